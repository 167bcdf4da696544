"""The SEC's company facts into a draft of balance sheets."""

import json
import re
from collections import defaultdict
from typing import Any, NamedTuple

import pandas as pd

from ...errors import InputError
from ...kinds import KINDS
from ..formats.sheet import cell_text
from .draft import Draft
from .file_names import ticker_in_name

# Each of our columns, from the first of these tags that a filing uses.
_TAGS = {
    "current_liabilities": ("LiabilitiesCurrent",),
    "long_term_debt": (
        "LongTermDebtNoncurrent",
        "LongTermDebtAndCapitalLeaseObligations",
        "LongTermDebt",
        "ConvertibleDebtNoncurrent",
    ),
    "total_liabilities": ("Liabilities",),
    "total_assets": ("Assets",),
    "shares_outstanding": ("CommonStockSharesOutstanding",),
}
# A share count outside these multiples of the period before suggests a split.
_LOWEST_SHARE_RATIO = 0.55
_HIGHEST_SHARE_RATIO = 1.8

_Figures = dict[str, Any]
"""Values by the names of our columns."""


class _Report(NamedTuple):
    """What one filing says of one period. A filing also repeats earlier periods, for comparison."""

    filed_on: str
    period_end: str
    figures: _Figures


def is_json_object(data: bytes) -> bool:
    """Whether the text begins as a JSON object does. The only JSON that can be read is company facts."""
    return bool(re.match(rb'\s*\{\s*"', data))


def company_facts(data: bytes, file: str, obligor_id: str | None) -> Draft:
    """A row for each period's first filing, and for each later one that restates it.

    The obligor is ``obligor_id``; else the ticker in the file's name; else the firm's central index key.
    """
    try:
        document = json.loads(data)
        obligor_id = obligor_id or ticker_in_name(file) or str(int(document["cik"]))
        reports, currencies = _reports(document["facts"])
        rows = _new_or_restated(reports, _cover_shares(document["facts"]))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"it is not the SEC's company facts JSON, or is cut short ({error!r})") from None

    texts = [{name: cell_text(value) for name, value in row.items()} for row in rows]
    cells = pd.DataFrame(texts, dtype="str").fillna("").assign(obligor_id=obligor_id)
    cells = cells.set_axis(range(1, len(rows) + 1))

    notes = [f"SEC company facts of {document.get('entityName')}, stored as obligor {obligor_id}"]
    left_out = {report.period_end for report in reports} - {row["period_end"] for row in rows}
    if left_out:
        notes.append(f"periods with no share count are left out: {', '.join(sorted(left_out))}")
    jumps = _share_count_jumps(rows)
    if jumps:
        notes.append(
            f"the share count jumps at {', '.join(jumps)}. The SEC's counts are not adjusted for splits, "
            "so before then they must be paired with unadjusted closes"
        )
    return Draft(file, KINDS["balance_sheets"], cells, notes=notes, currencies=currencies)


def _facts_by_unit(facts: dict[str, Any], taxonomy: str, tag: str) -> dict[str, Any]:
    return facts.get(taxonomy, {}).get(tag, {}).get("units", {})


def _reports(facts: dict[str, Any]) -> tuple[list[_Report], set[str]]:
    """The reports that give liabilities, by filing date and then by period; and the currencies of the facts."""
    found: dict[tuple[str, str], _Figures] = defaultdict(dict)
    units = set()
    for column, tags in _TAGS.items():
        for tag in tags:
            for unit, items in _facts_by_unit(facts, "us-gaap", tag).items():
                units.add(unit)
                for item in items:
                    found[item["filed"], item["end"]].setdefault(column, item["val"])
    reports = [
        _Report(filed_on, period_end, figures)
        for (filed_on, period_end), figures in sorted(found.items())
        if "current_liabilities" in figures or "total_liabilities" in figures
    ]
    return reports, units - {"shares"}


def _cover_shares(facts: dict[str, Any]) -> dict[str, Any]:
    """The share count on each filing's cover page, by filing date."""
    items = _facts_by_unit(facts, "dei", "EntityCommonStockSharesOutstanding").get("shares", [])
    return {item["filed"]: item["val"] for item in items}


def _new_or_restated(reports: list[_Report], cover_shares: dict[str, Any]) -> list[_Figures]:
    """A row for each report that changes what is known of its period, once that period has a share count."""
    own_period = {report.filed_on: report.period_end for report in reports}  # a filing's last is its own
    known: dict[str, _Figures] = {}
    rows = []
    for report in reports:
        earlier = known.get(report.period_end, {})
        figures = earlier | report.figures
        # The cover page counts the shares of the filing's own period. A later filing's count may follow a split.
        if report.period_end == own_period[report.filed_on]:
            shares = cover_shares.get(report.filed_on)
        else:
            shares = earlier.get("shares_outstanding")
        figures["shares_outstanding"] = shares or figures.get("shares_outstanding")
        if figures["shares_outstanding"] and figures != earlier:
            known[report.period_end] = figures
            rows.append({"period_end": report.period_end, "filed_on": report.filed_on, **figures})
    return rows


def _share_count_jumps(rows: list[_Figures]) -> list[str]:
    """The ends of the periods in which a split may have happened."""
    shares = pd.Series({row["period_end"]: float(row["shares_outstanding"]) for row in rows}).sort_index()
    ratios = (shares / shares.shift()).fillna(1)
    return list(shares.index[~ratios.between(_LOWEST_SHARE_RATIO, _HIGHEST_SHARE_RATIO)])
