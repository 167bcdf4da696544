"""Figures that are each allowed, but cannot be believed as a whole. They are stored, with a warning."""

from collections.abc import Callable, Iterator
from datetime import date

import pandas as pd

from ...ids import is_among
from ...ratings import Scale
from ...ratings.scale import NOT_RATED
from ...wording import counted
from ..formats.sheet import as_text
from .clues import Clues
from .draft import RISK_FREE, Draft
from .fred_series import known_series
from .yields import best_letter, letters, look_like_yields, typical_by_letter

# If no value reaches this, the column was probably divided by 100 once too often.
_LOWEST_PEAK = {
    "lgd": 0.01,
    "ccf": 0.0101,
    "guaranteed_share": 0.0101,
    "coupon": 0.0025,
    "margin": 0.001,
    "pd": 0.001,
    "rate": 0.001,
    "spread": 0.001,
    "default_rate": 0.003,
}
# If the median is above this, the column is probably in percent.
_HIGHEST_MEDIAN = {"coupon": 0.25, "margin": 0.25, "pd": 0.25, "rate": 0.2, "spread": 0.2}
_FEWEST_FOR_A_MEDIAN = {"pd": 5, "spread": 3}
_HIGH_GRADES = ("AAA", "AA", "A")
_LOW_GRADES = ("B", "CCC", "CC", "C")
_HIGHEST_HIGH_GRADE_SPREAD = 0.025
_LOWEST_SPREAD_MULTIPLE = 1.6  # of BBB's over the best grade's. In a crisis all are high, but not alike.
_HIGHEST_HIGH_GRADE_DEFAULT_RATE = 0.01
_LONGEST_TENOR_YEARS = 50
# A curve whose rates differ by both this much and this multiple is steeper than any government's.
_WIDEST_CURVE = 0.07
_MOST_CURVE_MULTIPLE = 3
_LOWEST_RATE = -0.02
_MOST_LIABILITIES_OVER_ASSETS = 20
_MOST_NEGATIVE_SHARE = 1e-6
_MOST_IN_A_GROUP = 10
_MOST_SHARE_IN_A_GROUP = 0.15
_USUAL_DAYS_LATE = 90
_DAYS_AHEAD = 31  # the current month may be dated by its last day
_OBSERVED_KINDS = ("ratings", "prices", "balance_sheets")


def doubts_of_whole(rows: pd.DataFrame, draft: Draft, clues: Clues) -> list[str]:
    """The warnings about a source's good rows, which have all their kind's columns."""
    if rows.empty:
        return []
    check = _CHECKS.get(draft.kind.name)
    doubts = [*_of_units(rows, draft, clues), *(check(rows, draft, clues) if check else ())]
    if draft.kind.name in _OBSERVED_KINDS and draft.kind.dated_by:
        latest = rows[draft.kind.dated_by].max()
        if (latest.date() - date.today()).days > _DAYS_AHEAD:
            doubts.append(f"it has rows of {latest:%Y-%m-%d}, which is still to come. Check the dates' format")
    return doubts


def _of_units(rows: pd.DataFrame, draft: Draft, clues: Clues) -> Iterator[str]:
    """A unit that the user gives for a column by name is not doubted, and nor is that of a published series."""
    if any(map(known_series, draft.series)) or draft.kind.name == "fx_rates":
        return
    for name in _LOWEST_PEAK:
        values = rows[name].dropna() if name in rows and name not in clues.options.units else pd.Series()
        if values.empty:
            continue
        was_divided = (clues.options.unit_for(name) or draft.units.get(name)) in ("percent", "bp")
        peak = values.abs().max()
        # Tiny PDs and rates are real enough, unless we made them so. An LGD of 0 throughout is no risk at all.
        may_be_real = name != "lgd" and (peak == 0 or not (was_divided or name in ("coupon", "spread")))
        if peak < _LOWEST_PEAK[name] and not may_be_real:
            yield (
                f"every {name} is under {_LOWEST_PEAK[name]:.2%}, the highest being {peak:.4%}, as if fractions had "
                f"been divided by 100. Settle the unit with --unit {name}=fraction or --unit {name}=percent"
            )
        has_unit = was_divided or clues.options.unit_for(name) or name in draft.shown_as_percent
        is_high = values.median() > _HIGHEST_MEDIAN.get(name, 1) and len(values) >= _FEWEST_FOR_A_MEDIAN.get(name, 1)
        if is_high and not has_unit:
            yield (
                f"the typical {name} is {values.median():.0%}, as if percentages had been read as fractions. "
                f"Settle the unit with --unit {name}=percent or --unit {name}=fraction"
            )


def _exposures(rows: pd.DataFrame, draft: Draft, clues: Clues) -> Iterator[str]:
    if not rows["amount"].any() and not (rows["undrawn"] > 0).any():
        yield "every amount is 0. Name the right column with --map amount=THEIRS"
    yield from _of_negative_amounts(rows["amount"])
    owed = rows[["maturity", "date"]][rows["amount"] != 0]
    if (owed["maturity"] < owed["date"]).mean() > 0.5:
        yield (
            "most loans mature before the book's date. Check both columns; --map names another, "
            "and --date-format says how they are written"
        )
    named = {*draft.cells, *clues.options.columns}
    if "maturity" not in named:
        yield "no column gives the maturity, so every exposure is open-ended. Name it with --map maturity=THEIRS"
    if not named & {"coupon", "margin", "rate_type"}:
        yield "no column gives the rate, so every loan is taken to be worth about par. Name it with --map coupon=THEIRS"
    has_idle_balloon = rows["repayment"].isna() & (rows["balloon"] > 0) & (rows["balloon"] < rows["amount"])
    if has_idle_balloon.any():
        yield (
            f"row {has_idle_balloon.idxmax()} has a balloon but no repayment, so it is a bullet unless it has a "
            "schedule. Say how such loans repay, as in --value repayment=annuity"
        )
    if draft.kind.name == "tape":
        yield from _of_groups(rows[["obligor_id", "group_id"]].drop_duplicates("obligor_id"), draft, clues)
        yield from _of_impaired_loans(rows, draft, clues)


def _of_impaired_loans(rows: pd.DataFrame, draft: Draft, clues: Clues) -> Iterator[str]:
    default_grades = [
        each for each in rows["rating"].dropna().unique() if clues.scale.find(each) == clues.scale.default
    ]
    shows_default = (
        (rows["pd"] == 1) | rows["rating"].isin(default_grades) | (rows["days_past_due"] >= _USUAL_DAYS_LATE)
    )
    impaired = rows["obligor_id"][rows["stage"] == 3]
    performing = impaired[~is_among(impaired, rows["obligor_id"][shows_default])]
    if len(performing):
        yield (
            f"column {draft.heading('stage')} has stage 3 in {counted(len(performing), 'row')}, first in row "
            f"{performing.index[0]}, which sets its allowance, but is no default to VaR. Give the obligor a default "
            "grade, or a PD of 1"
        )


def _of_negative_amounts(amounts: pd.Series) -> Iterator[str]:
    """Residues of cents are only a line of the reconciliation."""
    negative = amounts[amounts < 0]
    if -negative.sum() > _MOST_NEGATIVE_SHARE * amounts[amounts > 0].sum():
        yield (
            f"{counted(len(negative), 'balance is', 'balances are')} negative, first in row {negative.index[0]}, and "
            f"count as 0. They sum to {negative.sum():,.2f}. If they are owed to you, turn their sign"
        )


def _of_groups(obligors: pd.DataFrame, draft: Draft, clues: Clues) -> Iterator[str]:
    sizes = obligors["group_id"].value_counts()
    heads = obligors["obligor_id"][obligors["group_id"].isna() & is_among(obligors["obligor_id"], sizes.index)]
    if len(heads):
        yield f"obligor {heads.iloc[0]} is in no group, though a group has its id. If it is the parent, put it in"
    is_vast = (sizes > _MOST_IN_A_GROUP) & (sizes > _MOST_SHARE_IN_A_GROUP * len(obligors))
    if is_vast.any() and "group_id" not in clues.options.columns:
        yield (
            f"{sizes.iloc[0]:,} of {len(obligors):,} obligors are in the group {sizes.index[0]!r}, and so will default "
            f"together. If column {draft.heading('group_id')} is no group of connected obligors, give --map group_id="
        )


def _curves(rows: pd.DataFrame, draft: Draft, clues: Clues) -> Iterator[str]:
    tenors = rows["tenor"].drop_duplicates()
    if tenors.max() > _LONGEST_TENOR_YEARS and (tenors[tenors >= 12] % 6 == 0).all():
        yield f"its tenors run to {tenors.max():g} years, as if they were months. If they are, write them as in 60M"
    has_unit = clues.options.unit_for("rate") or "rate" in draft.units or "rate" in draft.shown_as_percent
    if has_unit or rows["rate"].median() > _HIGHEST_MEDIAN["rate"]:  # the second has its own warning
        return
    by_date = rows.groupby("date")["rate"]
    lowest, highest = by_date.min(), by_date.max()
    is_too_steep = (highest - lowest > _WIDEST_CURVE) & (highest > _MOST_CURVE_MULTIPLE * lowest)
    is_doubtful = is_too_steep | (lowest < _LOWEST_RATE)
    if is_doubtful.mean() > 0.5 and not as_text(draft.cells["rate"]).str.contains("%|bp").any():
        day = is_doubtful.idxmax()
        yield (
            f"the rates of {day:%Y-%m-%d} run from {lowest[day]:.0%} to {highest[day]:.0%}, as if percentages had been "
            "read as fractions. Settle the unit with --unit rate=percent or --unit rate=fraction"
        )


def _spreads(rows: pd.DataFrame, draft: Draft, clues: Clues) -> Iterator[str]:
    is_published = any(map(known_series, draft.series))
    is_settled = is_published or clues.options.rates_for("spreads") or draft.rates == "yield"
    if not is_settled:
        yield from _of_high_spreads(rows, is_called_spreads=draft.rates == "spread")
    if draft.rates != "yield" and (rows["spread"] < 0).mean() > 0.5:
        if RISK_FREE in draft.cells:
            yield "most spreads are below 0. If the risk-free rate was taken from spreads, give --rates spread"
        else:
            yield "most spreads are below 0. Check their sign, or give --rates yield if they are yields"
    if not is_published and _is_upside_down(rows["spread"], rows["rating"], clues.scale):
        yield "the best grade has a wider spread than the worst. Check the grades, and the order of the scale"


def _of_high_spreads(rows: pd.DataFrame, is_called_spreads: bool) -> Iterator[str]:
    """Where the file says that they are spreads, it takes more to doubt it."""
    typical = typical_by_letter(rows["spread"], rows["rating"])
    best = best_letter(typical)
    if best is None:
        return
    is_high = typical[best] > _HIGHEST_HIGH_GRADE_SPREAD
    if is_called_spreads:
        is_doubtful = is_high and look_like_yields(typical)
    elif best in _HIGH_GRADES and is_high:
        widens_as_spreads_do = typical.get("BBB", 0) > _LOWEST_SPREAD_MULTIPLE * typical[best]
        is_doubtful = not widens_as_spreads_do or typical[best] > 2 * _HIGHEST_HIGH_GRADE_SPREAD
    else:
        is_doubtful = look_like_yields(typical)
    if is_doubtful:
        yield (
            f"the spread of {best} is typically {typical[best]:.2%}, as if these were yields, or percentages. "
            "Give --rates yield or --unit spread=percent; or --rates spread if they are right"
        )


def _is_upside_down(values: pd.Series, ratings: pd.Series, scale: Scale) -> bool:
    """Whether, of three grades or more, the best has a higher value than the worst."""
    by_rank = values.groupby(scale.ranks(ratings)).mean().drop([NOT_RATED, scale.default], errors="ignore")
    return len(by_rank) > 2 and by_rank.iloc[0] > by_rank.iloc[-1]


def _default_rates(rows: pd.DataFrame, draft: Draft, clues: Clues) -> Iterator[str]:
    high_grades = rows["default_rate"][letters(rows["rating"]).isin(_HIGH_GRADES)]
    if high_grades.mean() > _HIGHEST_HIGH_GRADE_DEFAULT_RATE and not clues.options.unit_for("default_rate"):
        yield (
            f"grades of A and better default at {high_grades.mean():.1%} a year, as if percentages had been read as "
            "fractions. Settle the unit with --unit default_rate=percent or --unit default_rate=fraction"
        )


def _matrices(rows: pd.DataFrame, draft: Draft, clues: Clues) -> Iterator[str]:
    scale = clues.scale
    living = rows[scale.ranks(rows["from_rating"]) != scale.default]
    defaults = living[scale.ranks(living["to_rating"]) == scale.default]
    has_risky_grades = letters(living["from_rating"]).isin((*_LOW_GRADES, "")).any()
    if has_risky_grades and not defaults["probability"].any():
        yield "every PD is 0, so no loan can default. Check its default column, and that it is not transposed"
    elif _is_upside_down(defaults["probability"], defaults["from_rating"], scale):
        yield "the best grade has a higher PD than the worst. Check the rows' grades, and the order of the scale"


def _balance_sheets(rows: pd.DataFrame, draft: Draft, clues: Clues) -> Iterator[str]:
    parts = rows[["current_liabilities", "long_term_debt"]].sum(axis=1, min_count=1)
    ratios = (rows["total_liabilities"].fillna(parts) / rows["total_assets"].where(rows["total_assets"] > 0)).dropna()
    if len(ratios) and ratios.median() > _MOST_LIABILITIES_OVER_ASSETS:
        yield f"liabilities are typically {ratios.median():,.0f} times the assets. Put all amounts in one unit"


_CHECKS: dict[str, Callable[[pd.DataFrame, Draft, Clues], Iterator[str]]] = {
    "exposures": _exposures,
    "tape": _exposures,
    "obligors": _of_groups,
    "curves": _curves,
    "spreads": _spreads,
    "default_rates": _default_rates,
    "matrices": _matrices,
    "balance_sheets": _balance_sheets,
}
