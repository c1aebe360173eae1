"""The inside of a system: its gates, and what is computed from them once."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

import sympy as sp
from flint import fmpq_poly, fmpz_poly, nmod

from symsig._exact import in_order, to_expression, to_fmpq, to_rational
from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError
from symsig.guards.limits import exceeded, limits
from symsig.kernel import counting
from symsig.kernel.chances import Chances
from symsig.kernel.circuit import Builder, Circuit
from symsig.kernel.minimal_sets import MinimalSets
from symsig.kernel.modules import decompose
from symsig.lifetimes.copulas import CopulaModel
from symsig.lifetimes.model import K, Model, T
from symsig.notation.blocks import Math
from symsig.signatures.entries import entries_of, tidied
from symsig.signatures.signature import Signature, signature_from
from symsig.systems import booleans, evaluation
from symsig.systems.assembly import Parts, Vote
from symsig.systems.labels import Labels, few
from symsig.systems.voting import AtLeast


class Structure(Model):
    def __init__(self, source: Parts | Vote, name: str | None = None) -> None:
        self.source, self.name = source, name

    def __reduce__(self) -> Recipe:
        return recipe(Structure, self.parts, self.name)

    def named(self, name: str | None) -> Structure:
        twin = Structure(self.parts, name)
        vars(twin).update({k: v for k, v in vars(self).items() if k in ("tree", "polynomial")})
        return twin

    @property
    def parts(self) -> Parts:
        if isinstance(self.source, Vote):
            self.source = self.source.flattened()
        return self.source

    @property
    def components(self) -> tuple[sp.Symbol, ...]:
        return self.parts.components

    @cached_property
    def tree(self) -> Circuit:
        """The circuit in independent modules."""
        return decompose(self.parts.circuit)

    @cached_property
    def polynomial(self) -> fmpz_poly:
        return counting.reliability_polynomial(self.tree)

    @cached_property
    def signature(self) -> Signature:
        entries = entries_of(fmpq_poly(self.polynomial), len(self.components))
        return signature_from(map(to_rational, entries), self.name)

    @cached_property
    def cuts(self) -> MinimalSets:
        return MinimalSets(self.tree.dual())

    @cached_property
    def paths(self) -> MinimalSets:
        return MinimalSets(self.tree)

    @cached_property
    def labels(self) -> Labels:
        return Labels(self.components, self.parts.keys)

    @cached_property
    def fingerprint(self) -> int:
        """The reliability at fixed points modulo a prime, which equal functions share."""
        prime = 2**61 - 1
        points = [nmod(hash((c,)) % prime, prime) for c in self.components]
        return int(counting.probability(self.tree, points, nmod(1, prime)))

    def compact(self) -> sp.Basic:
        """The structure function with its voting gates kept."""
        return booleans.expression(self.parts.circuit, self.components, sp.And, sp.Or, AtLeast)

    def formula(self, most: int = 200) -> Math | None:
        """The structure function in Boolean notation, if it is short."""
        return booleans.formula(self.parts.circuit, self.components, most)

    def h(self, p: sp.Expr) -> sp.Expr:
        if p.is_Rational:
            return to_rational(self.polynomial(to_fmpq(p)))
        return to_expression(self.polynomial, p)

    def tail(self) -> tuple[sp.Expr, ...]:
        return self.signature.tail()

    def by_component(self, mapping: Mapping[K, T], what: str) -> dict[sp.Symbol, T]:
        given = self.labels.keyed(mapping, what)
        absent = [i for i, c in enumerate(self.components) if c not in given]
        if absent and (missing := sorted(self.tree.used().intersection(absent))):
            names = few([self.components[i] for i in missing])
            raise SymsigError(
                f"The mapping has no {what} for {names}. Give one for each component."
            )
        return {c: given[c] for c in self.components if c in given}

    def unequal(self, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
        if len(distinct := set(values.values())) == 1:
            return self.h(distinct.pop())
        return evaluation.reliability(
            self.tree, [values.get(c, sp.S.Zero) for c in self.components]
        )

    def dual(self) -> Model:
        return self._dual

    @cached_property
    def _dual(self) -> Structure:
        twin = Structure(self.parts.dual())
        twin.tree = self.tree.dual()
        return twin

    def failure(self, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
        if len(distinct := set(values.values())) == 1:
            return self._dual.h(distinct.pop())
        given = [values.get(c, sp.S.Zero) for c in self.components]
        return evaluation.rare(self._dual.tree, given)

    @property
    def members(self) -> tuple[sp.Symbol, ...]:
        return self.components

    def chances(self, given: Chances | Mapping[sp.Symbol, Chances], logs: bool = False) -> Chances:
        from symsig.kernel.arrays import circuits  # Importing NumPy is slow.

        if isinstance(given, Chances):
            leaves = [given] * len(self.components)
        else:
            spare = next(iter(given.values()))  # Anything will do for an irrelevant component.
            leaves = [given.get(c, spare) for c in self.components]
        if all(x is leaves[0] for x in leaves) and self._repays_signature(leaves[0]):
            return self.signature._model_.chances(leaves[0], logs)
        return circuits.chances(self.tree, leaves, logs)

    def _repays_signature(self, each: Chances) -> bool:
        """A fold costs a step for each node and point, and a signature one for each entry."""
        n = len(self.components)
        nodes = sum(x.diagram().size for x, _ in self.tree.gates if not isinstance(x, int))
        return nodes > 2 * n and getattr(each.works, "size", 1) > n * n // 50

    def distortion(self, copula: CopulaModel, p: sp.Expr) -> sp.Expr:
        copula.require(len(self.components))
        if copula.exchangeable:
            return self.signature._model_.distortion(copula, p)
        # Each product of states in the structure function is the event that those all work.
        states = evaluation.as_polynomials(self.components)[0]
        polynomial = evaluation.expanded(self.tree, states, limits.terms)
        if polynomial is None:
            raise exceeded("terms", "Under this copula the reliability has more terms")
        terms = (
            to_rational(c) * copula.at([p if e else 1 for e in up]) for up, c in polynomial.terms()
        )
        return tidied(sp.Add(*terms))


def aligned(a: Structure, b: Structure) -> tuple[tuple[sp.Symbol, ...], Circuit, Circuit]:
    """The components of either system, and both circuits over them."""
    builder = Builder()
    roots = [structure.parts.add_to(builder) for structure in (a, b)]
    components = in_order(builder.variables)
    return components, builder.finish(roots[0], components), builder.finish(roots[1], components)
