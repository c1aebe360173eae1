"""How a statement introduces a system."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import sympy as sp

from symsig.lifetimes.copulas import Copula, copula_from
from symsig.lifetimes.descriptions import Describer
from symsig.lifetimes.origins import Assembled, Origin, walk
from symsig.notation import algebra
from symsig.notation.blocks import Text, Topic, series_of, text
from symsig.notation.brevity import recap
from symsig.notation.labels import function
from symsig.signatures.signature import Signature
from symsig.systems.mixtures import as_signature
from symsig.systems.system import System

_SHORT = 16
"""The most entries of a signature that are written out."""


def topic_of(design: System | Signature, label: str) -> Topic:
    """What it is to know the system that goes by this label. Its signature is then known too."""
    facts: set[Hashable] = set()
    if isinstance(design, System):
        facts.add((design.components, design._model_.formula() or id(design._model_.parts)))
    if isinstance(design, Signature) or design.order <= _SHORT:
        facts.add(tuple(as_signature(design)))
    named = design.name == label
    return Topic(("system", label), frozenset(facts), assumed=named, fleeting=not named)


def _once(full: Text, design: System | Signature, label: str | None, noun: str) -> Text:
    """A system's "structure" or "signature", which is only named once the reader knows it."""
    if label is None or not full.parts:
        return full
    topic = topic_of(design, label)._replace(introduction=text("System # has #.", label, full))
    name = function("phi" if noun == "structure" else "s", label)
    return recap(full, text(f"the {noun} $#${' above' * topic.fleeting}", name), topic)


def _if_known(full: Text, short: Text, *phrases: Text) -> Text:
    """``short`` will do for a reader who knows the systems that the phrases introduce."""
    if not all(phrase.recaps for phrase in phrases):
        return full
    return recap(full, short, *(phrase.recaps[0].topics[0] for phrase in phrases))


def _signature(signature: Signature, label: str | None) -> Text:
    name = function("s", label)
    if len(signature) <= _SHORT and all(not x.is_Rational or x.q < 10**12 for x in signature):
        return text("the signature $# = #$", name, algebra.vector(signature))
    return text("a signature $#$ of order # (given in the certificate)", name, len(signature))


def signature_notation(signature: Signature, label: str | None) -> Text:
    """ "signature s_A = (...)", or its order when it is too long to read."""
    return _once(_signature(signature, label), signature, label, "signature")


def introduced(
    design: System | Signature,
    label: str | None,
    copula: Copula | None = None,
    most: int = 40,
    by_signature: bool = True,
) -> Text:
    """ "the structure ... and the signature ...", or with a copula how it joins the components."""
    facts = []
    if isinstance(design, System):
        if (formula := design._model_.formula(most)) is not None:
            facts.append(text("the structure $#(x) = #$", function("phi", label), formula))
        elif copula is not None or not by_signature:
            facts.append(text("a structure function of # components", design.order))
        relevant = design._model_.tree.used()
        idle = [c for i, c in enumerate(design.components) if i not in relevant]
        if idle and facts:
            noun = "component" if len(idle) == 1 else "components"
            facts.append(text(f"the irrelevant {noun} #", _some(idle)))
    if (copula is None and by_signature) or not isinstance(design, System):
        facts.append(_signature(as_signature(design), label))
    noun = "structure" if isinstance(design, System) else "signature"
    said = _once(series_of(facts), design, label, noun)
    return said if copula is None else text("# and #", said, dependence(design, copula))


def introduction(design: System | Signature, label: str, copula: Copula | None = None) -> Text:
    """ "System A has ... ." A reader who knows the system is told only of a copula."""
    said = introduced(design, label, copula)
    full = text("System # has #.", label, said)
    if copula is not None:
        return _if_known(full, text("System # has #.", label, dependence(design, copula)), said)
    above = text("System # is as above.", label)
    return _if_known(full, text("") if design.name == label else above, said)


def where(
    designs: Sequence[System | Signature], labels: Sequence[str], copula: Copula | None = None
) -> Text:
    """ ", where system A has ..., and system B has ...", less what the reader knows."""
    a, b = (introduced(x, label, copula) for x, label in zip(designs, labels, strict=True))
    first, second = (text("system # has #", *pair) for pair in zip(labels, (a, b), strict=True))
    named = [x.name == label for x, label in zip(designs, labels, strict=True)]
    if copula is not None and all(named):
        first, second = (
            _if_known(full, text("system # has #", label, dependence(x, copula)), said)
            for full, said, x, label in zip((first, second), (a, b), designs, labels, strict=True)
        )
    clause = text(", where #, and #", first, second)
    if copula is not None:
        return clause
    if named[0]:
        clause = _if_known(clause, text(", where #", second), a)
    if named[1]:
        clause = _if_known(clause, text(", where #", first), b)
    return _if_known(clause, text("" if all(named) else ", for the systems above"), a, b)


def _some(items: Sequence[sp.Symbol | Text]) -> Text:
    return series_of(items if len(items) <= 12 else [*items[:10], text("# more", len(items) - 10)])


def dependence(design: System | Signature, copula: Copula) -> Text:
    """The copula with its dimension, and which variable is which where that matters."""
    model = copula._model_
    if model.kind == "exchangeable":
        return text("#, the same in every system", model.description())
    said = text("# in dimension #", model.description(), design.order)
    if model.exchangeable or not isinstance(design, System):
        return said
    pairs = zip(model.variables, design.components, strict=True)
    return text("# (with #)", said, series_of(text("# for #", *pair) for pair in pairs))


def lifetime_of(origin: Origin, t: sp.Symbol, label: str | None = None) -> Text:
    """A lifetime with the structure of each system in it. ``label`` names the outermost."""
    outermost = next((node for node in walk(origin) if isinstance(node, Assembled)), None)

    def outline(system: Assembled) -> Text:
        design, count = system.design, len(system.model.members)
        if isinstance(design, System | Signature):
            copula = None if system.copula is None else copula_from(system.copula)
            own = design.name or (label if system is outermost else None)
            made = introduced(design, own, copula, by_signature=False)
        else:
            made = text("a survival signature (given in the certificate)")
            made = text("# and #", made, system.copula.description()) if system.copula else made
        kind = (
            "component"
            if count == 1
            else "components"
            if system.copula
            else "independent components"
        )
        whole = text("a system that has #", made)
        if system.name and not system.copula:
            whole = _if_known(whole, text("system #", system.name), made)
        return text(f"#, of {count} {kind}", whole)

    return Describer(outline, t)(origin)
