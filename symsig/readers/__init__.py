"""Systems and networks from files."""

from symsig.readers.fault_trees import FaultTree, read_fault_tree
from symsig.readers.networks import read_network
from symsig.readers.sets import read_sets

__all__ = ["FaultTree", "read_fault_tree", "read_network", "read_sets"]
