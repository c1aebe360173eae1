"""Signatures and their relatives. Nothing here knows of systems."""

from symsig.signatures.conditional import conditional_ordered
from symsig.signatures.signature import Signature
from symsig.signatures.survival import SurvivalSignature

__all__ = ["Signature", "SurvivalSignature", "conditional_ordered"]
