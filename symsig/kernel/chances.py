"""The chances of working and of failing, kept apart so that neither is found by subtraction."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Floats: TypeAlias = "NDArray[np.float64]"


class Chances(NamedTuple):
    """Of a component or a system, at each of some points."""

    works: Floats
    fails: Floats
    density: Floats | None = None
    """The rate at which ``fails`` grows, if that is wanted."""

    def dual(self) -> Chances:
        return Chances(self.fails, self.works, self.density)
