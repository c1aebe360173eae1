"""Systems: structure functions, the standard ones, and what is computed from them."""

from symsig.systems.catalogue import coherent_systems, systems_with_signature
from symsig.systems.mixtures import mixture
from symsig.systems.sharing import joint_signature, shared_precedence
from symsig.systems.standard import bridge, consecutive, k_out_of_n, lattice, parallel, series
from symsig.systems.system import System
from symsig.systems.voting import AtLeast
from symsig.systems.weighted_votes import weighted

__all__ = [
    "AtLeast",
    "System",
    "bridge",
    "coherent_systems",
    "consecutive",
    "joint_signature",
    "k_out_of_n",
    "lattice",
    "mixture",
    "parallel",
    "series",
    "shared_precedence",
    "systems_with_signature",
    "weighted",
]
