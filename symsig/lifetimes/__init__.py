"""Component laws and copulas, and the lifetime of a system whose reliability is known."""

from symsig.lifetimes.copulas import Copula
from symsig.lifetimes.distribution import Distribution, standby

__all__ = ["Copula", "Distribution", "standby"]
