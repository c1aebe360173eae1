"""How a statement introduces a system."""

from __future__ import annotations

from symsig.notation import algebra
from symsig.notation.blocks import Text, text
from symsig.notation.labels import function
from symsig.signatures.signature import Signature
from symsig.systems.mixtures import as_signature
from symsig.systems.system import System


def signature_notation(signature: Signature, label: str | None) -> Text:
    """ "signature s_A = (...)", or its order when it is too long to read."""
    name = function("s", label)
    if len(signature) <= 16 and all(not x.is_Rational or x.q < 10**12 for x in signature):
        return text("the signature $# = #$", name, algebra.vector(signature))
    return text("a signature $#$ of order # (given in the certificate)", name, len(signature))


def introduced(
    design: System | Signature, label: str | None, by_signature: bool = True, most: int = 40
) -> Text:
    """ "the structure ... and the signature ..."."""
    signature = signature_notation(as_signature(design), label)
    formula = design._model_.formula(most) if isinstance(design, System) else None
    if formula is None:
        return signature
    structure = text("the structure $#(x) = #$", function("phi", label), formula)
    return text("# and #", structure, signature) if by_signature else structure
