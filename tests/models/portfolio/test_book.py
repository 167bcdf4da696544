from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import mixed_book

from xtreme.errors import InputError
from xtreme.models.portfolio import Portfolio, nearest_correlation


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"pd": [0.1, np.nan]}, "pd of obligor b"),
        ({"pd": [2, 0.1]}, "pd of obligor a"),
        ({"loading": [0.1, 1.1]}, "loading of obligor b"),
        ({"obligor_id": ["a", "a"]}, "a is a duplicate"),
        ({"lgd_sd": [0.5, 0.1]}, "lgd_sd of exposure a"),
    ],
)
def test_bad_books_are_refused_by_name(change, message):
    frame = pd.DataFrame({"obligor_id": ["a", "b"], "exposure": 1, "pd": 0.1, "lgd": 0.4} | change)
    with pytest.raises(InputError, match=message):
        Portfolio.from_frame(frame, loading=0.3)
    with pytest.raises(InputError, match="empty"):
        Portfolio.from_frame(frame[:0], loading=0.3)


def test_an_impossible_correlation_matrix_is_refused_or_repaired():
    wrong = np.array([[1, 1, 0], [1, 1, 1], [0, 1, 1.0]])
    with pytest.raises(InputError, match=r"smallest eigenvalue is -0\.414"):
        replace(mixed_book(2), factor_correlation=wrong)
    assert nearest_correlation(wrong)[0] == pytest.approx([1, 0.7607, 0.1573], abs=1e-4)  # Higham's example
