"""The report as a workbook.

Its sheets keep the views' column names and keys, because people's formulas look them up. The last sheet names them.
"""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from .content import Report, Section
from .excel import write_workbook
from .names import heading_of, named_values

_HEADING = "(heading)"


def write_report_workbook(path: Path, report: Report, sections: list[Section]) -> None:
    """Write the sheet About, a sheet for each of the sections' tables, and the sheet Names."""
    sheets = {"About": _about(report)}
    for section in sections:
        for table in section.tables:
            sheets[table.title] = table.rows
    sheets["Names"] = _names(sheets.values())
    write_workbook(path, {title: (list(rows), [rows.itertuples(index=False)]) for title, rows in sheets.items()})


def _about(report: Report) -> pd.DataFrame:
    facts = {
        "as_of": pd.Timestamp(report.as_of),
        "label": report.label,
        "run_id": report.run_id,
        "version": report.version,
    }
    if report.synthetic:
        facts["data"] = "SYNTHETIC: the firms are invented"
    facts["build"] = report.build
    facts["libraries"] = report.libraries
    facts["currency"] = report.currency
    return pd.DataFrame([facts])


def _names(sheets: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Each key that the sheets use, its name, and the column that it is found in. The headings come last."""
    values = set()
    headings = set()
    for rows in sheets:
        for column in rows:
            heading = heading_of(rows, column)
            if heading != column:
                headings.add((column, heading, _HEADING))
            for key, name in zip(rows[column], named_values(rows, column), strict=True):
                if isinstance(key, str) and name != key:
                    values.add((key, name, column))
    columns = ["key", "name", "column"]
    by_column = pd.DataFrame(sorted(values), columns=columns).sort_values("column", kind="stable")
    return pd.concat([by_column, pd.DataFrame(sorted(headings), columns=columns)])
