"""A family as the rules of a proof see it. The last variable is a position in its signature."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from symsig._exact import NotRational, to_fmpq
from symsig.proofs.reductions.hypergeometric import Term, linear
from symsig.signatures.family_models import ClosedForm, FamilyModel
from symsig.signatures.signature import Signature
from symsig.signatures.standard_families import Dual, Run, Spared, Vote, run_entries
from symsig.signs.integers.polyhedra import Polyhedron, real_region
from symsig.signs.integers.products import Product, Sum, at_index, binomial, plain, times, where
from symsig.signs.polynomials import axes, read, written


class Neighbours(NamedTuple):
    """The system fails when k neighbours have; or, unless ``failing``, it works when they do."""

    k: fmpq_mpoly
    circular: bool
    failing: bool


@dataclass(frozen=True)
class Shape:
    size: fmpq_mpoly
    first: fmpq_mpoly
    last: fmpq_mpoly
    """No entry outside these two positions is positive."""
    entries: Sum | None
    neighbours: Neighbours | None
    data: Mapping[str, object]
    coherent: bool = True

    def dual(self) -> Shape:
        end, run = self.size + 1, self.neighbours
        entries = self.entries and at_index(self.entries, end - _index(end))
        turned = run and run._replace(failing=not run.failing)
        data = {"kind": "dual", "of": self.data}
        ends = end - self.last, end - self.first
        return Shape(self.size, *ends, entries, turned, data, self.coherent)

    def parameters(self) -> set[int]:
        forms = [self.size, *(f for term in self.entries or () for f in term.polynomials)]
        forms += [self.neighbours.k] if self.neighbours else []
        return {axis for f in forms for axis in axes(f)} - {self.size.context().nvars() - 1}

    def member(self, point: Sequence[int]) -> list[fmpq]:
        """Raises ``ZeroDivisionError`` where a closed form is undefined."""
        n = int(self.size(*point, 0).p)
        if self.neighbours is not None:
            k, circular, failing = self.neighbours
            return run_entries(int(k(*point, 0).p), n, circular)[:: 1 if failing else -1]
        first, last = (int(f(*point, 0).p) for f in (self.first, self.last))
        terms = self.entries or []
        return [
            sum((term.at([*point, i]) for term in terms if first <= i <= last), fmpq(0))
            for i in range(1, n + 1)
        ]

    def overhangs(self, region: Polyhedron) -> list[Polyhedron]:
        """Where a closed form may give an entry before the first position, or after the last."""
        (term,), r = self.entries or [], region.index
        live = region.between(self.first, self.last).assuming(*(f for f, _ in term.factorials))
        return [part for g in (-r, r - self.size - 1) if not (part := live.assuming(g)).is_empty()]

    def extended(self, size: fmpq_mpoly, width: int, region: Polyhedron) -> Shape:
        """With irrelevant components. Their number, or the support, is within ``width``."""
        n, r = self.size, region.index
        if region.implies(n - size):
            return self
        few = region.implies(width - (size - n))
        entries = []
        for i in (r - j if few else self.first + j for j in range(width + 1)):
            spread = binomial(r - 1, i - 1) * binomial(size - r, n - i) * binomial(size, n, -1)
            reach = where(r - i, i + size - n - r)
            entries += times(at_index(self.entries or [], i), spread * reach)
        return replace(self, size=size, last=self.last + size - n, entries=entries)


def _index(f: fmpq_mpoly) -> fmpq_mpoly:
    return f.context().gens()[-1]


def _only_at(position: fmpq_mpoly) -> Product:
    return where(_index(position) - position, position - _index(position))


def _vote(k: fmpq_mpoly, n: fmpq_mpoly) -> Shape:
    i = n - k + 1
    return Shape(n, i, i, [_only_at(i)], None, {"kind": "vote", "k": written(k), "n": written(n)})


def run(n: fmpq_mpoly, neighbours: Neighbours) -> Shape:
    k, circular, failing = neighbours
    data = {"kind": "run", "k": written(k), "n": written(n), "circular": circular}
    shape = Shape(n, k, k if k == 1 else n, None, Neighbours(k, circular, True), data)
    return shape if failing else shape.dual()


def read_run(data: Mapping[str, object], context: fmpq_mpoly_ctx) -> Shape:
    """The inverse of ``run``."""
    match data:
        case {"of": Mapping() as inner}:
            return read_run(inner, context).dual()
        case {"k": str() | list() as k, "n": str() | list() as n, "circular": bool(circular)}:
            return run(read(n, context), Neighbours(read(k, context), circular, True))
    raise ValueError(data)


def _density(i: fmpq_mpoly, n: fmpq_mpoly, power: int) -> Product:
    """The constant in the density of the i-th of n failures."""
    return Product(factorials=((n, power), (i - 1, -power), (n - i, -power)))


def _doubled(k: fmpq_mpoly, n: fmpq_mpoly, level: str) -> Shape:
    """A vote with a spare. Its slope h' comes from the chain rule and the binomial theorem."""
    i, r = n - k + 1, _index(n)
    if level == "system":
        ways = binomial(n, r - i)
    else:
        ways = binomial(n - i, r - 2 * i) * Product(exponentials=((fmpq(2), r - 2 * i),))
    term = plain(2 * n**0) * _density(i, n, 1) * ways * _density(r, 2 * n, -1)
    data = {"kind": "doubled", "k": written(k), "n": written(n), "level": level}
    return Shape(2 * n, 2 * i, n + i, [term * where(r - 2 * i, n + i - r)], None, data)


def _fixed(signature: Signature, context: fmpq_mpoly_ctx) -> Shape:
    values = {i: to_fmpq(x) for i, x in enumerate(signature, 1) if x != 0}
    entries = [
        _only_at(context.constant(i)) * plain(context.constant(x)) for i, x in values.items()
    ]
    size, first, last = map(context.constant, (len(signature), min(values), max(values)))
    data = {"kind": "fixed", "system": [str(to_fmpq(x)) for x in signature]}
    return Shape(size, first, last, entries, None, data, coherent=False)


def _closed(
    model: ClosedForm, parameters: Sequence[sp.Symbol], region: Polyhedron, start: Sequence[int]
) -> Shape:
    symbols, r = (*parameters, model.index), region.index
    size, offset = linear(model.order, symbols), linear(model.offset, symbols)
    term = Term.of(model.term, model.first, model.last, symbols)
    term = term.tightened(real_region(region.forms, len(symbols)))
    term = term.oriented([*start, term.first(*start, 0)])
    entries = times(at_index([term.product()], r - offset), where(r - 1, size - r))
    data = {"kind": "term", "size": written(size), "offset": written(offset), "term": term.data()}
    return Shape(size, term.first + offset, term.last + offset, entries, None, data, False)


def shape_of(
    model: FamilyModel | Signature,
    parameters: Sequence[sp.Symbol],
    region: Polyhedron,
    start: Sequence[int],
) -> Shape:
    """``start`` is a point of the region. Raises ``NotRational`` if no certificate can state it."""

    def sizes(own: Vote | Run) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        symbols = (*parameters, sp.Dummy())
        return linear(own.k, symbols), linear(own.order, symbols)

    match model:
        case Signature():
            return _fixed(model, region.context)
        case ClosedForm():
            return _closed(model, parameters, region, start)
        case Vote():
            return _vote(*sizes(model))
        case Run():
            k, n = sizes(model)
            return run(n, Neighbours(k, model.circular, model.kind == "F"))
        case Dual():
            return shape_of(model.of, parameters, region, start).dual()
        case Spared(of=Vote() as vote, copies=2):
            return _doubled(*sizes(vote), model.level)
    raise NotRational("A proof can have redundancy only as two copies in a k-out-of-n system.")
