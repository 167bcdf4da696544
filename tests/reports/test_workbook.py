from datetime import date

import pandas as pd

from xtreme.reports.content import Report, Section, Table
from xtreme.reports.workbook import write_report_workbook


def test_the_workbook_keeps_its_keys_and_names_them_last(tmp_path):
    report = Report(7, date(2009, 12, 31), "official", "0.2.0", 0.99, 1e6, False, {}, [], "0123", "numpy 2.1")
    rows = pd.DataFrame({"model": ["xtreme_t", "xtreme_t"], "sector": ["ttc", "Energy"], "cvar": [1.5, 2.5]})
    write_report_workbook(tmp_path / "report.xlsx", report, [Section("Losses", tables=[Table("Risk", rows)])])
    sheets = pd.read_excel(tmp_path / "report.xlsx", sheet_name=None, engine="calamine", dtype={"build": str})
    assert list(sheets) == ["About", "Risk", "Names"]
    assert list(sheets["About"].loc[0, ["run_id", "build", "libraries"]]) == [7, "0123", "numpy 2.1"]
    pd.testing.assert_frame_equal(sheets["Risk"], rows)
    names = sheets["Names"].set_index("key")
    assert list(names.loc["xtreme_t"]) == ["Xtreme-T", "model"]
    assert list(names.loc["cvar"]) == ["CVaR", "(heading)"]
    assert "ttc" not in names.index
