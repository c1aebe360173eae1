import sys

import pytest

import symsig as ss


def test_every_value_is_kept():
    table = ss.bridge().survival_signature({"outer": [1, 2, 4, 5], 7: [3]})
    frame = table.to_pandas()
    assert list(frame.columns) == ["outer", 7, "probability", "exact"]
    assert frame.set_index(["outer", 7])["exact"].to_dict() == dict(table)
    assert frame["probability"].tolist() == [float(x) for x in table.values()]
    assert frame["probability"].dtype == float


def test_a_type_cannot_hide_a_column():
    with pytest.raises(ss.SymsigError, match="'exact' would hide"):
        ss.series(1).survival_signature({"exact": [1]}).to_pandas()


def test_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ss.SymsigError, match="pip install pandas"):
        ss.series(1).survival_signature({"pump": [1]}).to_pandas()
