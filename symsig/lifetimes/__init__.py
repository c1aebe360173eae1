"""Component laws and copulas, and the lifetime of a system whose reliability is known."""

from symsig.lifetimes.copulas import Copula

__all__ = ["Copula"]
