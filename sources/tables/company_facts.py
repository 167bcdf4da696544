"""The SEC's company facts into a draft of balance sheets."""

import json
import math
import re
from collections import defaultdict
from itertools import chain
from typing import Any, NamedTuple

import pandas as pd

from ...errors import InputError
from ...file_names import ticker_in_name
from ...kinds import KINDS
from ...wording import counted
from ..formats.sheet import cell_text
from .draft import Draft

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
# Of those tags, only this one is defined to include the part that is due within a year, which is a current liability.
_WHOLE_DEBT = "LongTermDebt"
_CURRENT_PORTION = ("LongTermDebtCurrent", "LongTermDebtAndCapitalLeaseObligationsCurrent")
_ALL_CURRENT_DEBT = "DebtCurrent"  # which has short-term borrowings too
_COVER_SHARES = "EntityCommonStockSharesOutstanding"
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
    debt_in_doubt: bool
    """Whether its long-term debt may hold a current portion that could not be taken out."""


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
        last_ifrs_filing = _last_ifrs_filing(document["facts"])
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"it is not the SEC's company facts JSON, or is cut short ({error!r})") from None
    if not rows:
        raise InputError(_why_no_rows(reports, last_ifrs_filing))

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
    warnings = _debt_warnings(reports, rows)
    if last_ifrs_filing > reports[-1].filed_on:
        warnings.append(
            f"its filings after {reports[-1].filed_on} are under IFRS, and are not read; give them as a table"
        )
    return Draft(file, KINDS["balance_sheets"], cells, notes=notes, warnings=warnings, currencies=currencies)


def _why_no_rows(reports: list[_Report], last_ifrs_filing: str) -> str:
    advice = "Give its balance sheets as a table; see xtreme template balance_sheets"
    if last_ifrs_filing:
        return (
            "the firm reports under IFRS, and only US GAAP facts are read, since a foreign filer's currency and shares "
            f"are often not those of its US price. {advice}"
        )
    if reports:
        return f"it has no share count, as happens with several classes of shares. {advice}"
    return f"it has no US GAAP facts of liabilities. {advice}"


def _last_ifrs_filing(facts: dict[str, Any]) -> str:
    """Its date, or "" if there is none."""
    by_unit = [items for tag in facts.get("ifrs-full", {}).values() for items in tag["units"].values()]
    return max((item["filed"] for items in by_unit for item in items), default="")


def _facts_by_unit(facts: dict[str, Any], taxonomy: str, tag: str) -> dict[str, Any]:
    return facts.get(taxonomy, {}).get(tag, {}).get("units", {})


def _number(item: dict[str, Any], tag: str) -> float | None:
    """A fact's value, or None if it has none."""
    value = item["val"]
    if value is None:
        return None
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if isinstance(value, bool) or not math.isfinite(number):
        raise InputError(f"{tag} of {item['end']}, filed on {item['filed']}: {value!r} is not a number")
    return number


def _reports(facts: dict[str, Any]) -> tuple[list[_Report], set[str]]:
    """The reports that give liabilities, by filing date and then by period; and the currencies of the facts."""
    tagged: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    units = set()
    for tag in (*chain.from_iterable(_TAGS.values()), *_CURRENT_PORTION, _ALL_CURRENT_DEBT):
        for unit, items in _facts_by_unit(facts, "us-gaap", tag).items():
            units.add(unit)
            for item in items:
                number = _number(item, tag)
                if number is not None:
                    tagged[item["filed"], item["end"]].setdefault(tag, number)

    reports = []
    portions: dict[tuple[str, float], float] = {}  # by period and whole debt, which a later filing may repeat alone
    for (filed_on, period_end), values in sorted(tagged.items()):
        used = {column: _first_given(tags, values) for column, tags in _TAGS.items()}
        figures = {column: values[tag] for column, tag in used.items() if tag}
        in_doubt = False
        if used["long_term_debt"] == _WHOLE_DEBT:
            portion_tag = _first_given(_CURRENT_PORTION, values)
            if portion_tag and values[portion_tag] <= values[_WHOLE_DEBT]:
                portions[period_end, values[_WHOLE_DEBT]] = values[portion_tag]
            portion = portions.get((period_end, values[_WHOLE_DEBT]))
            figures["long_term_debt"] -= portion or 0
            in_doubt = portion is None and _may_hold_current_debt(figures, values)
        if "current_liabilities" in figures or "total_liabilities" in figures:
            reports.append(_Report(filed_on, period_end, figures, in_doubt))
    return reports, units - {"shares"}


def _first_given(tags: tuple[str, ...], values: dict[str, float]) -> str | None:
    return next((tag for tag in tags if tag in values), None)


def _may_hold_current_debt(figures: _Figures, values: dict[str, float]) -> bool:
    """Some firms use the tag of the whole debt for its later part alone, so current debt cannot just be taken out."""
    if "current_liabilities" not in figures:
        return False
    other_liabilities = figures.get("total_liabilities", math.inf) - figures["current_liabilities"]
    return values.get(_ALL_CURRENT_DEBT, 0) > 0 or figures["long_term_debt"] > other_liabilities


def _debt_warnings(reports: list[_Report], rows: list[_Figures]) -> list[str]:
    stored = {(row["filed_on"], row["period_end"]) for row in rows}
    periods = sorted(
        {each.period_end for each in reports if each.debt_in_doubt and (each.filed_on, each.period_end) in stored}
    )
    if not periods:
        return []
    return [
        f"for {counted(len(periods), 'period')} up to {periods[-1]}, long_term_debt is the tag {_WHOLE_DEBT}, whose "
        "current portion is not given. If the firm includes that portion, current_liabilities counts it again; import "
        "those balance sheets as a table to correct it"
    ]


def _cover_shares(facts: dict[str, Any]) -> dict[str, Any]:
    """The share count on each filing's cover page, by filing date."""
    items = _facts_by_unit(facts, "dei", _COVER_SHARES).get("shares", [])
    return {item["filed"]: _number(item, _COVER_SHARES) for item in items}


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
