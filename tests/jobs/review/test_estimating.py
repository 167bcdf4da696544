import numpy as np
import pytest
from support import cli, load

DB = "xtreme.db"


def test_matrix_commands():
    load(DB)

    def table(*arguments):
        return cli("matrix", *arguments, "--format", "csv").rows

    square = table("show").set_index("from_rating").to_numpy()
    assert table("show", "--horizon", 2).set_index("from_rating").to_numpy() == pytest.approx(square @ square)
    assert table("pd").query("grade == 'B' and years == 3")["cumulative_pd"].item() == pytest.approx(
        np.linalg.matrix_power(square, 3)[5, 7]
    )
    assert table("thresholds").set_index("from_rating").loc["BB", "D"] == pytest.approx(-2.3044, abs=1e-4)
    assert table("generator").set_index("from_rating").sum(axis=1).abs().max() < 1e-12
    assert table("cycle").set_index("year")["cycle_index"].idxmin() == 2001
    assert table("bounds")["pd_bound"].is_monotonic_increasing
    parts, whole = (
        table("estimate", "--yearly", "--by-sector", "--to", 2008),
        table("estimate", "--bootstrap", 50, "--to", 2008),
    )
    assert parts["count"].sum() == whole["count"].sum() and (whole["lower"] <= whole["upper"]).all()
    assert "probability" in cli("matrix", "estimate", "--estimator", "aalen_johansen").out
