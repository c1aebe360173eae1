"""Signatures and their relatives. Nothing here knows of systems."""

from symsig.signatures.conditional import conditional_ordered
from symsig.signatures.family import Family
from symsig.signatures.signature import Signature
from symsig.signatures.survival import SurvivalSignature

__all__ = ["Family", "Signature", "SurvivalSignature", "conditional_ordered"]
