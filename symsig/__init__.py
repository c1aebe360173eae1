"""Exact signatures and checkable ordering proofs for coherent systems.

The names in ``__all__`` are the public interface. The subpackages' own contents are not.
"""

from symsig import comparison, export, lifetimes, proofs, readers, signatures, systems
from symsig.checker import check
from symsig.comparison import *  # noqa: F403
from symsig.comparison.order_graphs import order_graph
from symsig.comparison.search import Search, find_counterexample
from symsig.errors import LimitError, SymsigError, UndecidedError
from symsig.export import *  # noqa: F403
from symsig.kernel.limits import limits
from symsig.lifetimes import *  # noqa: F403
from symsig.proofs import *  # noqa: F403
from symsig.readers import *  # noqa: F403
from symsig.signatures import *  # noqa: F403
from symsig.signatures.family import Family
from symsig.systems import *  # noqa: F403

__version__ = "0.1.0"

__all__ = ["LimitError", "SymsigError", "UndecidedError", "check", "limits"]
__all__ += ["Family", "Search", "find_counterexample", "order_graph"]
__all__ += comparison.__all__
__all__ += readers.__all__
__all__ += export.__all__
__all__ += lifetimes.__all__
__all__ += proofs.__all__
__all__ += signatures.__all__
__all__ += systems.__all__
