"""The book itself: its totals reconciled to the file's, and what is in default or late."""

import math

import pandas as pd

from ..models.book.reconciliation import LINES
from .content import Report, Section, Table
from .figures import money
from .names import with_headings
from .tables import print_named

_AS_BOOKED = ["drawn_in_currency", "undrawn_in_currency"]
_CONVERTED = ["drawn", "undrawn", "ead"]
_ALL = "All"
_LISTED_ROWS = 12


def reconciliation_table(lines: pd.DataFrame, currency: str | None) -> pd.DataFrame:
    """Each currency's lines and their total, which is the file's; and then the same of all, if there are several."""
    lines = lines.assign(currency=lines["currency"].fillna(""))
    codes = sorted(lines["currency"].unique(), key=lambda code: (code != currency, code))
    blocks = [_with_total(lines[lines["currency"] == code]).assign(currency=code) for code in codes]
    is_converted = bool(set(codes) - {currency, ""})
    if len(codes) > 1 and lines["drawn"].notna().all():
        blocks.append(_with_total(lines).drop(columns=_AS_BOOKED).assign(currency=_ALL))
    columns = ["currency", "line", "exposures", *(_AS_BOOKED if is_converted else []), *_CONVERTED]
    table = pd.concat(blocks, ignore_index=True)[columns].astype({"exposures": int})
    if not is_converted:
        return table
    in_reporting = f" in {currency}" if currency else ", converted"
    headings = {"drawn_in_currency": "Drawn", "undrawn_in_currency": "Undrawn", "ead": f"EAD{in_reporting}"}
    return with_headings(
        table, headings | {name: f"{name.capitalize()}{in_reporting}" for name in ("drawn", "undrawn")}
    )


def _with_total(lines: pd.DataFrame) -> pd.DataFrame:
    """A row with a negative amount is counted under its status already."""
    sums = lines.groupby("line")[["exposures", *_AS_BOOKED, *_CONVERTED]].agg(lambda column: math.fsum(column))
    sums = sums.loc[[line for line in LINES if line in sums.index]]
    if len(sums) > 1:
        total = sums.apply(math.fsum)
        total["exposures"] = sums["exposures"].drop("negative", errors="ignore").sum()
        sums.loc["total"] = total
    return sums.reset_index()


def print_book(lines: pd.DataFrame, currency: str | None, title: str, excluded: pd.Series | None = None) -> None:
    """The reconciliation, and under it how many rows are ``excluded`` for each reason."""
    print_named(reconciliation_table(lines, currency), title)
    if excluded is not None and len(excluded):
        print(f"Excluded: {'; '.join(f'{count:,} {reason}' for reason, count in excluded.items())}.")


def defaulted_text(report: Report) -> str:
    """What is in default already, or "" if nothing is."""
    lines = report.table("reconciliation", "line == 'defaulted'")
    if lines.empty:
        return ""
    return (
        f"A further {money(lines['ead'].sum())} is in default already, with a loss of "
        f"{money(lines['default_loss'].sum())} that is in no VaR."
    )


def book_section(report: Report) -> Section:
    """A run of release 0.1.0 has none of it."""
    title = "The book"
    lines = report.table("reconciliation")
    if lines.empty:
        return Section(title, needs="exposures, and a run by this release")
    sentences = [
        "Every row of the file is performing, defaulted or excluded, and each currency's total is the file's.",
        "Exposure at default (EAD) is the drawn balance, and the share of the undrawn that would be owed by then.",
    ]
    if (lines["line"] == "negative").any():
        sentences.append("A negative amount counts as 0, and is a line of its own.")
    tables = [Table("Reconciliation", reconciliation_table(lines, report.currency), most=len(lines) * 2 + 5)]
    rows = report.table("book")
    if len(rows):  # a pruned run has none
        tables += _listed_loans(report, rows)
    rates = report.table("exchange_rates", "currency != base")
    if len(rates):
        tables.append(Table("Exchange rates", rates, folded=True))
    return Section(title, " ".join(sentences), tables=tables)


def _listed_loans(report: Report, rows: pd.DataFrame) -> list[Table]:
    rows = rows.assign(default_loss=rows["lgd"] * rows["ead"]).sort_values("ead", ascending=False, kind="stable")
    first = ["obligor_id", "exposure_id", "grade", "days_past_due", "ead"]
    is_late = (rows["status"] == "performing") & (rows["days_past_due"] > 0)
    listed = {
        "In default": rows.loc[rows["status"] == "defaulted", [*first, "lgd", "default_loss", "reason"]],
        "Past due but performing": rows.loc[is_late, first],
    }
    return [
        Table(title, report.with_obligor_names(own), most=_LISTED_ROWS) for title, own in listed.items() if len(own)
    ]
