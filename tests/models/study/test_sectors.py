import numpy as np
import pandas as pd
import pytest

from xtreme import group_distance
from xtreme.models.structural import Distance
from xtreme.models.study import rank_sectors, rank_tests


def test_powell_and_allens_tables():
    cvar = [1387, 868, 1208, 1085, 865, 1822, 1412, 787, 664, 746]
    cvar += [897, 1041, 1405, 1059, 1321, 897, 1167, 497, 1020, 710]
    dd = [0.8042, 0.5993, 2.1466, 4.0492, 3.8112, 0.3978, 4.3734, 3.9090, 6.7108, 8.2336]
    dd += [1.3450, 3.3284, 2.6429, 5.1111, 2.1613, 3.0494, 4.7943, 5.6834, 3.1007, 5.7225]
    cdd = [0.1728, 0.1962, 0.5895, 1.1854, 1.0959, 0.1092, 1.1983, 1.1334, 2.0991, 2.5280]
    cdd += [0.4061, 0.9484, 0.7484, 1.5365, 0.6576, 1.0165, 1.3302, 1.5827, 0.9334, 1.7619]
    prior = [3.2563, 5.1948, 4.9938, 4.5327, 5.1630, 5.1679, 5.3553, 5.3267, 5.0638, 5.8645]
    prior += [3.3801, 5.0000, 5.8637, 4.5370, 6.2634, 4.3520, 3.8445, 6.5891, 4.3088, 6.1668]
    sectors = Distance(np.ones(20), 1 / np.array(dd), 1 / np.array(cdd))
    assert (sectors.pd[0], sectors.cpd[0]) == pytest.approx((0.2106, 0.4314), abs=1e-4)
    whole = group_distance(sectors, np.ones(20))
    assert (whole.pd, whole.cpd) == pytest.approx((0.0479, 0.1843), abs=1e-4)
    now = pd.DataFrame(
        {"period": "2008", "equity_cvar": cvar, "dd": dd, "cdd": cdd, "pd": sectors.pd, "cpd": sectors.cpd}
    )
    table = pd.concat([now.assign(period="prior", cdd=prior), now]).reset_index(names="sector")
    values = table.melt(["period", "sector"], var_name="measure")
    ranks, tests = rank_sectors(values), rank_tests(values)
    tests = tests.set_index(["period", "measure", "other_period", "other_measure"])[["rho", "p_value"]]
    assert list(tests.loc["2008", "equity_cvar", "2008", "cpd"]) == pytest.approx([0.576, 0.008], abs=6e-4)
    assert list(tests.loc["prior", "cdd", "2008", "cdd"]) == pytest.approx([0.320, 0.17], abs=2e-3)
    assert list(
        ranks.query("period == '2008' and measure == 'cdd' and sector == 5").iloc[0][["risk_rank", "movement"]]
    ) == [20, -11]
