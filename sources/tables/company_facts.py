"""Balance sheets from the SEC's company facts."""

import json
from collections import defaultdict
from typing import Any

import pandas as pd

from ...errors import InputError
from ..formats.files import cell_text
from .draft import Draft
from .headers import ticker_in_name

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


def company_facts(data: bytes, file: str, obligor_id: str | None) -> Draft:
    """A row for each period's first filing, and for each later one that restates it."""
    try:
        document = json.loads(data)
        obligor_id = obligor_id or ticker_in_name(file) or str(int(document["cik"]))
        rows, currencies, shareless = _filings(document["facts"])
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"it is not the SEC's company facts JSON, or is cut short ({error!r})") from None
    cells = pd.DataFrame([{name: cell_text(value) for name, value in row.items()} for row in rows], dtype="str")
    draft = Draft(file, cells.fillna("").assign(obligor_id=obligor_id).set_axis(range(1, len(rows) + 1)))
    draft.currencies = currencies
    draft.notes.append(f"SEC company facts of {document.get('entityName')}, stored as obligor {obligor_id}")
    draft.notes += [f"periods with no share count are left out: {', '.join(sorted(shareless))}"] if shareless else []
    shares = pd.Series({row["period_end"]: float(row["shares_outstanding"]) for row in rows}).sort_index()
    if jumps := list(shares.index[~(shares / shares.shift()).fillna(1).between(0.55, 1.8)]):
        draft.notes.append(
            f"the share count jumps at {', '.join(jumps)}. The SEC's counts are not adjusted for splits, "
            "so before then they must be paired with unadjusted closes"
        )
    return draft


def _filings(facts: dict[str, Any]) -> tuple[list[dict[str, Any]], set[str], set[str]]:
    found: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    currencies = set()
    for column, tags in _TAGS.items():
        for tag in tags:
            for unit, items in facts.get("us-gaap", {}).get(tag, {}).get("units", {}).items():
                currencies |= {unit} - {"shares"}
                for item in items:
                    found[item["filed"], item["end"]].setdefault(column, item["val"])
    sheets = {key: row for key, row in sorted(found.items()) if {"current_liabilities", "total_liabilities"} & set(row)}
    cover = facts.get("dei", {}).get("EntityCommonStockSharesOutstanding", {}).get("units", {}).get("shares", [])
    counted, newest = {item["filed"]: item["val"] for item in cover}, dict(sheets.keys())
    rows, known, shareless = [], dict[str, dict[str, Any]](), set()
    for (filed, end), given in sheets.items():
        row = known.get(end, {}) | given
        # The cover page counts the shares of the filing's own period. A later filing's count may follow a split.
        shares = counted.get(filed) if newest[filed] == end else known.get(end, {}).get("shares_outstanding")
        row["shares_outstanding"] = shares or row.get("shares_outstanding")
        if not row["shares_outstanding"]:
            shareless.add(end)
        elif row != known.get(end):
            known[end] = row
            rows.append({"period_end": end, "filed_on": filed} | row)
    return rows, currencies, shareless - set(known)
