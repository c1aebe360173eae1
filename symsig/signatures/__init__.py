"""Signatures and their relatives. Nothing here knows of systems."""

from symsig.signatures.signature import Signature

__all__ = ["Signature"]
