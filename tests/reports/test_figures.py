import pytest

from xtreme.reports.figures import shown


@pytest.mark.parametrize(
    ("share", "text"),
    [(0.4567, "45.7%"), (0.01, "1.0%"), (0.001866, "0.19%"), (-0.000187, "-0.019%"), (1e-12, "0.0000%"), (0.0, "0.0%")],
)
def test_a_large_books_small_parts_keep_two_digits(share, text):
    assert shown(share, "cvar_share") == text
