import numpy as np
import pandas as pd
import pytest

from xtreme.ids import is_among, mapped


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
