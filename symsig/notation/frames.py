"""Tables for pandas, which is optional."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING

from symsig.errors import SymsigError

if TYPE_CHECKING:
    import pandas


def data_frame(columns: Sequence[Hashable], rows: Iterable[Sequence[object]]) -> pandas.DataFrame:
    try:
        import pandas
    except ImportError:
        raise SymsigError("to_pandas needs pandas. Install it with: pip install pandas") from None
    return pandas.DataFrame(list(rows), columns=list(columns))
