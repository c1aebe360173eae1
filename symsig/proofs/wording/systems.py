"""How a statement introduces a system."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symsig.lifetimes.copulas import Copula, copula_from
from symsig.lifetimes.descriptions import Describer
from symsig.lifetimes.origins import Assembled, Origin, walk
from symsig.notation import algebra
from symsig.notation.blocks import Text, series_of, text
from symsig.notation.labels import function
from symsig.signatures.signature import Signature
from symsig.systems.mixtures import as_signature
from symsig.systems.system import System


def signature_notation(signature: Signature, label: str | None) -> Text:
    """ "signature s_A = (...)", or its order when it is too long to read."""
    name = function("s", label)
    if len(signature) <= 16 and all(not x.is_Rational or x.q < 10**12 for x in signature):
        return text("the signature $# = #$", name, algebra.vector(signature))
    return text("a signature $#$ of order # (which the checker prints)", name, len(signature))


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
        facts.append(signature_notation(as_signature(design), label))
    if copula is not None:
        facts.append(dependence(design, copula))
    return series_of(facts)


def _some(items: Sequence[sp.Symbol | Text]) -> Text:
    return series_of(items if len(items) <= 12 else [*items[:10], text("# more", len(items) - 10)])


def dependence(design: System | Signature, copula: Copula) -> Text:
    """The copula with its dimension, and which variable is which where that matters."""
    model = copula._model_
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
            own = label if system is outermost else None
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
        return text(f"a system that has #, of {count} {kind}", made)

    return Describer(outline, t)(origin)
