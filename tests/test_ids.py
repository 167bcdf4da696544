import numpy as np
import pandas as pd
import pytest

from xtreme.ids import is_among, looked_up, mapped, positions_among, sorted_union


@pytest.mark.parametrize(
    ("ids", "others", "found"),
    [
        (["a", "b", None, "a"], ["a", "c", "a"], [True, False, False, True]),
        (["a"], pd.array([], dtype="str"), [False]),
        ([1, 2], [2.0, 3.0], [False, True]),
    ],
)
def test_ids_among_others(ids, others, found):
    assert is_among(pd.Series(ids), pd.Index(others)).tolist() == found


def test_an_empty_or_unknown_label_has_no_number():
    found = mapped(pd.Series(["b", None, "z", "a", "b"]), {"a": 1.0, "b": 2.0})
    np.testing.assert_array_equal(found, [2, np.nan, np.nan, 1, 2])


@pytest.mark.parametrize("dtype", ["str", object])
def test_lookups_agree_with_pandas(dtype):
    table = pd.DataFrame(
        {"rank": [3, 1, 2], "name": ["x", None, "z"], "day": pd.to_datetime(["2020-01-01", None, "2021-01-01"])},
        pd.Index(["é", "b", "B"], dtype=dtype),
    )
    for wanted in (["b", None, "q", "é", "b"], ["B", "b"], []):
        ids = pd.Series(wanted, index=range(10, 10 + len(wanted)), dtype=dtype)
        assert positions_among(ids, table.index).tolist() == table.index.get_indexer(ids).tolist()
        pd.testing.assert_frame_equal(looked_up(ids, table), table.reindex(ids).set_axis(ids.index))
        assert looked_up(ids, table.iloc[:0]).isna().all(axis=None)
    with pytest.raises(pd.errors.InvalidIndexError):
        looked_up(table.index, table.iloc[[0, 0]])


def test_a_union_has_each_id_once_and_in_order():
    assert sorted_union(pd.Series(["b", None, "é", "b"]), pd.Index(["a", "B", "b"])).tolist() == ["B", "a", "b", "é"]
