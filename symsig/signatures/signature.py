"""The signature of a coherent or mixed system."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import overload

import sympy as sp
from flint import fmpq_poly

from symsig._exact import Number, exact, integer, listed, plainly, refuse_rounded, total_of
from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError, shown
from symsig.guards.limits import require
from symsig.lifetimes.methods import HasLifetime
from symsig.notation.algebra import vector
from symsig.notation.blocks import Block, math, text
from symsig.notation.plain import plain
from symsig.signatures.entries import Entries, entries_of, linearly
from symsig.signatures.integrals import ordered_entries, polynomial_of
from symsig.signs.bernstein import binomials


def checked_name(name: str | None) -> str | None:
    if name is not None and not (isinstance(name, str) and name.strip()):
        raise SymsigError(f"A name must be text that is not blank, not {shown(name)}.")
    return name


class Signature(HasLifetime, Sequence[sp.Expr]):
    """The vector s with s_i = P(T = X_(i:n)): the i-th component failure ends the system.

    It is an immutable sequence, so ``s[0]`` is s_1.

    Parameters
    ----------
    values
        Rationals, decimals, text such as ``"1/3"``, or expressions with parameters. None
        may be negative, and they must sum to exactly 1.
    name
        What proofs and tables call it.

    References
    ----------
    Kochar, Mukerjee and Samaniego, Naval Research Logistics 46 (1999), 507-523.

    Examples
    --------
    >>> import symsig as ss
    >>> s = ss.Signature([0.25, "1/4", 0.5, 0])
    >>> s
    Signature((1/4, 1/4, 1/2, 0))
    >>> s.reliability(0.9)
    8991/10000
    """

    __slots__ = ("_model_",)
    _model_: Entries

    def __init__(self, values: Iterable[Number] | str, *, name: str | None = None) -> None:
        if isinstance(values, Set):
            raise SymsigError("The entries of a signature have an order: give a list, not a set.")
        if hasattr(values, "signature"):
            raise SymsigError("For the signature of a system, call system.signature().")
        if isinstance(values, str):
            inner = values.strip()
            values = (inner[1:-1] if inner[:1] + inner[-1:] in ("()", "[]") else inner).split(",")
        given = listed(values, "A signature")
        require("components", len(given), "The signature has {} entries")
        entries = tuple(
            plainly(exact(x, f"Entry {i} of the signature")) for i, x in enumerate(given, 1)
        )
        total = total_of(entries)
        for i, entry in enumerate(entries, 1):
            if entry.is_negative or entry.is_extended_real is False:
                raise SymsigError(
                    f"Entry {i} of the signature is {shown(entry)}, but a probability cannot be "
                    f"negative or complex. The entries sum to {shown(total)}."
                )
        if total != 1:
            close = total.is_Rational and abs(total - 1) < sp.Rational(1, 50)
            hint = " Write a rounded entry exactly, as text such as '1/3'." if close else ""
            raise SymsigError(
                f"The entries of a signature must sum to 1, but these sum to {shown(total)}.{hint}"
            )
        refuse_rounded(*given)
        self._model_ = Entries.of(entries, checked_name(name), None)

    @staticmethod
    def _of(entries: Iterable[sp.Expr], name: str | None, valid: Iterable[sp.Expr]) -> Signature:
        """Opens a pickle of 0.1.0."""
        return signature_from(entries, name, valid)

    @classmethod
    def from_reliability(
        cls, h: sp.Expr | sp.Poly, p: sp.Symbol, order: int | None = None
    ) -> Signature:
        """The signature whose reliability polynomial is ``h``; ``order`` defaults to its degree.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> p = sp.Symbol("p")
        >>> ss.Signature.from_reliability(2*p**2 - p**3, p, 4)
        Signature((1/4, 5/12, 1/3, 0))
        """
        h = exact(h, "The reliability polynomial")
        if isinstance(p, sp.Symbol) and not h.is_polynomial(p) and h.is_rational_function(p):
            h = sp.cancel(h)
        if not isinstance(p, sp.Symbol) or not h.has(p) or not h.is_polynomial(p):
            raise SymsigError(f"{shown(h)} is not a polynomial in the symbol {shown(p)}.")
        coefficients = [plainly(c) for c in reversed(sp.Poly(h, p).all_coeffs())]
        while len(coefficients) > 1 and coefficients[-1] == 0:
            coefficients.pop()
        degree = max(1, len(coefficients) - 1)
        n = degree if order is None else integer(order, "The order", degree)
        require("components", n, "The signature has {} entries")
        ends = coefficients[0], total_of(coefficients)
        if ends != (0, 1):
            raise SymsigError(
                f"A reliability polynomial has h(0) = 0 and h(1) = 1, not {ends[0]} and {ends[1]}."
            )
        try:
            return cls(linearly(lambda row: entries_of(fmpq_poly(row), n), coefficients))
        except SymsigError as error:
            raise SymsigError(f"No mixed system of order {n} has this h(p). {error}") from None

    @property
    def order(self) -> int:
        """The number of components."""
        return len(self._model_.values)

    @property
    def name(self) -> str | None:
        """What proofs and tables call it."""
        return self._model_.name

    def named(self, name: str) -> Signature:
        """The same signature under another name.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.Signature([0, 1]).named("spare").name
        'spare'
        """
        return signature_from(self._model_.values, checked_name(name), self._model_.conditions)

    def subs(self, values: Mapping[sp.Symbol, Number]) -> Signature:
        """The signature with values in place of its parameters.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> w = sp.Symbol("w")
        >>> ss.Signature([w, 1 - w]).subs({w: 0.25})
        Signature((1/4, 3/4))
        """
        if not isinstance(values, Mapping) or not all(isinstance(x, sp.Symbol) for x in values):
            raise SymsigError(f"Give a mapping from symbols to values, not {shown(values)}.")
        refuse_rounded(*values.values())
        at = {x: exact(value, f"The value of {x}") for x, value in values.items()}
        conditions = [plainly(x.xreplace(at)) for x in self._model_.conditions]
        if any(x.is_negative for x in conditions):
            raise SymsigError(f"At {at} an entry or a mixing weight is negative.")
        return signature_from(Signature([x.xreplace(at) for x in self]), self.name, conditions)

    def tail(self) -> tuple[sp.Expr, ...]:
        """The sums s_j + ... + s_n, for j from 1 to n.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.bridge().signature().tail()
        (1, 1, 4/5, 1/5, 0)
        """
        return self._model_.tail()

    def dual(self) -> Signature:
        """The signature of the dual system: the entries in reverse.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.Signature(["1/3", "2/3", 0]).dual()
        Signature((0, 2/3, 1/3))
        """
        return signature_from(reversed(self._model_.values), None, self._model_.conditions)

    def extend(self, n: int) -> Signature:
        """The signature of order ``n`` with the same lifetime law.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.Signature([0, 1]).extend(3)
        Signature((0, 1/3, 2/3))
        """
        n = integer(n, "The order to extend to", self.order)
        require("components", n, "The signature has {} entries")
        if n == self.order:
            return self
        entries = linearly(lambda row: entries_of(polynomial_of(row), n), self._model_.values)
        return signature_from(entries, self.name, self._model_.conditions)

    def minimal(self) -> tuple[sp.Expr, ...]:
        """The minimal signature (a_1, ..., a_n): P(T > t) = Σ a_i P(X_(1:i) > t).

        These are the coefficients of p, ..., p^n in h(p).

        Examples
        --------
        >>> import symsig as ss
        >>> ss.bridge().signature().minimal()
        (0, 2, 2, -5, 2)
        """
        return self._model_.minimal()

    def maximal(self) -> tuple[sp.Expr, ...]:
        """The maximal signature (b_1, ..., b_n): P(T > t) = Σ b_i P(X_(i:i) > t).

        Examples
        --------
        >>> import symsig as ss
        >>> ss.series(2).signature().maximal()
        (2, -1)
        """
        return self.dual().minimal()

    def dynamic(self, failures: int) -> Signature:
        """The signature of the n - i components left when the system has survived i failures.

        Its entries are s_k / (s_(i+1) + ... + s_n), for k from i + 1 to n.

        References
        ----------
        Samaniego, Balakrishnan and Navarro, Naval Research Logistics 56 (2009), 577-591.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.bridge().signature().dynamic(2)
        Signature((3/4, 1/4, 0))
        """
        i = integer(failures, "The number of failures", 0, self.order - 1)
        alive = plainly(self.tail()[i])
        if alive == 0:
            raise SymsigError(f"This system never survives {i} failures.")
        return signature_from(
            (sp.cancel(x / alive) for x in self[i:]), None, self._model_.conditions
        )

    def pseudo(self, n: int) -> Signature:
        """The pseudo-signature of order ``n``: (0, ..., 0, s_1, ..., s_m).

        It counts n - m dummy components, in parallel and failed from the start. Unlike
        ``extend``, it does not keep the lifetime law, so its ``reliability`` is not this one's.

        References
        ----------
        Roychowdhury, Reliability comparison of systems of different orders using
        pseudo-signatures (2012), equation (4).

        Examples
        --------
        >>> import symsig as ss
        >>> ss.Signature(["1/3", "2/3", 0]).pseudo(4)
        Signature((0, 1/3, 2/3, 0))
        """
        n = integer(n, "The order of the pseudo-signature", self.order)
        require("components", n, "The signature has {} entries")
        return signature_from(
            [sp.S.Zero] * (n - self.order) + list(self), None, self._model_.conditions
        )

    def ordered(self, i: int, n: int) -> Signature:
        """The signature of the i-th to fail of ``n`` independent systems like this one.

        Entry j is s_j n C(n-1, i-1) ∫ g_j' (1 - h)^(i-1) h^(n-i) over (0, 1), where g_j is the
        reliability polynomial of the j-th order statistic. It says which failure stopped that
        system; its ``reliability`` is not the law of that system's lifetime.

        References
        ----------
        Balakrishnan and Volterman, Journal of Applied Probability (2014), Section 2.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.Signature(["1/3", "2/3", 0]).ordered(1, 2)
        Signature((7/15, 8/15, 0))
        """
        n = integer(n, "The number of systems n", 1)
        i = integer(i, f"The rank i among {n} systems", 1, n)
        return signature_from(
            ordered_entries(self._model_.values, i, n), None, self._model_.conditions
        )

    def psi(self, u: Number) -> sp.Expr:
        """The system's failure rate over a component's, at the odds of failure u = F / Fbar.

        ψ(u) = Σ (n - i) s_(i+1) C(n, i) u^i / Σ (s_(i+1) + ... + s_n) C(n, i) u^i, which is
        p h'(p) / h(p) at p = 1 / (1 + u). The system keeps IFR exactly when ψ increases.

        References
        ----------
        Kochar, Mukerjee and Samaniego, Naval Research Logistics 46 (1999), (25) and (26).

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> ss.Signature(["1/3", "2/3", 0]).psi(sp.Symbol("u"))
        (4*u + 1)/(2*u + 1)
        """
        odds, n = plainly(exact(u, "The odds u")), self.order
        if odds.is_negative or odds.is_extended_real is False:
            raise SymsigError(f"The odds u = F / (1 - F) cannot be {shown(u)}.")
        ways = [int(c) for c in binomials(n)]
        top = sp.Add(*((n - i) * x * ways[i] * odds**i for i, x in enumerate(self)))
        bottom = sp.Add(*(x * ways[i] * odds**i for i, x in enumerate(self.tail())))
        return sp.cancel(top / bottom) if odds.is_Symbol else top / bottom

    def __len__(self) -> int:
        return len(self._model_.values)

    def __iter__(self) -> Iterator[sp.Expr]:
        return iter(self._model_.values)

    @overload
    def __getitem__(self, index: int) -> sp.Expr: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[sp.Expr, ...]: ...
    def __getitem__(self, index: int | slice) -> sp.Expr | tuple[sp.Expr, ...]:
        return self._model_.values[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Signature | tuple | list):
            return NotImplemented
        return self._model_.values == tuple(other)

    def __hash__(self) -> int:
        return hash(self._model_.values)

    def __reduce__(self) -> Recipe:
        return recipe(signature_from, self._model_.values, self.name, self._model_.conditions)

    def _sympy_(self) -> sp.Tuple:
        return sp.Tuple(*self._model_.values)

    def _document_(self) -> Sequence[Block]:
        letter = math("s_{#}", self.name) if self.name else math("s")
        return [text("$# = #$", letter, vector(self))]

    def __str__(self) -> str:
        return plain(vector(self))

    def __repr__(self) -> str:
        return f"Signature({self}" + (f", name={self.name!r})" if self.name else ")")


def signature_from(
    entries: Iterable[sp.Expr], name: str | None = None, conditions: Iterable[sp.Expr] | None = None
) -> Signature:
    """From entries that are known to be a signature, under the conditions that ``Entries`` has."""
    signature = object.__new__(Signature)
    signature._model_ = Entries.of(entries, name, conditions)
    return signature
