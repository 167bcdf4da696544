"""What the reader of some deals' prices should be told."""

import pandas as pd

from ...ids import is_among, looked_up
from ...models.capital.rules import NOT_COVERED
from ...settings import Settings
from ...wording import first_few
from ..night.given import RiskFree
from .deals import Deals, obligors_in
from .income import NO_CURVE
from .needed import Needed
from .rebuilding import Rebuilt


def notes_on_obligors(deals: Deals, before: Needed, book: Rebuilt) -> list[str]:
    """What the file says of an obligor that is in the book, and that is not used."""
    account = book.reconciliation.account
    stated = deals.of_kind("obligors").set_index("obligor_id")
    ratings = deals.of_kind("ratings").set_index("obligor_id")["rating"]
    stated = stated.assign(
        rank=pd.Series(account.scale.ranks(ratings), ratings.index),
        pd=deals.of_kind("obligor_pds").set_index("obligor_id")["pd"],
    )
    is_known = is_among(stated.index, obligors_in(before.given.book))
    in_run = looked_up(stated.index, account.book.obligors).assign(
        rank=looked_up(stated.index, account.standing["rank"]), pd=looked_up(stated.index, account.pds)
    )
    notes = []
    for column in ("rank", "pd", "sector", "group_id", "obligor_type", "turnover"):
        differs = is_known & stated[column].notna() & (stated[column] != in_run[column])
        if differs.any():
            what = "grade" if column == "rank" else column
            notes.append(f"Warning: the file gives {first_few(stated.index[differs])} another {what}. The run's stands")
    return notes


def notes_on_new_names(deals: Deals, before: Needed, book: Rebuilt) -> list[str]:
    """A misspelt name would be priced as a stranger, and count towards no limit of the name that was meant."""
    known = before.given.book
    borrowers = pd.Index(deals.file.rows["obligor_id"].unique())
    facts = looked_up(borrowers, book.reconciliation.account.book.obligors)
    groups, sectors = (pd.Index(facts[name].dropna().unique()) for name in ("group_id", "sector"))
    new = {
        "borrower": borrowers[~is_among(borrowers, obligors_in(known))],
        "group": groups[~is_among(groups, known.obligors["group_id"])],
    }
    notes = [f"Note: the book has no {what} {first_few(names)}" for what, names in new.items() if len(names)]
    new_sectors = sectors[~is_among(sectors, before.sectors)]
    if len(new_sectors) and len(before.sectors):
        effect = ", so the market's factor serves" if len(book.correlations.sectors) else ""
        notes.append(f"Warning: the run knows no sector {first_few(new_sectors)}{effect}")
    return notes


def notes_on_terms(deals: Deals, risk_free: RiskFree) -> list[str]:
    """What a deal leaves open, or says to no effect."""
    rows = deals.file.rows
    has_schedule = is_among(rows["exposure_id"], deals.of_kind("repayments")["exposure_id"])
    lacks_curve = rows["currency"].notna() & ~rows["currency"].isin(list(risk_free.by_currency))
    is_fixed_twice = (rows["rate_type"] == "fixed") & rows["coupon"].notna() & rows["margin"].notna()
    cases = {
        "priced on another currency's curve. Import its own, and run again": lacks_curve & (risk_free.home is not None),
        "taken as a bullet, since the file has no repayments of it": (rows["repayment"] == "schedule") & ~has_schedule,
        "no maturity, so the setting open_maturity_years gives it one": rows["maturity"].isna() & ~has_schedule,
        "its income is from its margin, and not from its fixed coupon": is_fixed_twice,
        "origination_rating is not used, since a deal is made at today's grade": rows["origination_rating"].notna(),
    }
    return _about_each("Warning", rows, cases)


def notes_on_figures(by_deal: pd.DataFrame, settings: Settings) -> list[str]:
    """Why a deal's figure is empty, or means something else than usual."""
    is_undrawn = by_deal["amount"] == 0
    cases = {
        "no return, since the file gives no rate": by_deal["is_assumed"],
        f"no return, since {NO_CURVE}": by_deal["margin"].isna() & ~by_deal["is_assumed"],
        "nothing drawn, so its margins are fees on its whole limit": is_undrawn & by_deal["states_a_fee"],
        "nothing drawn, so it earns only pricing.undrawn_fee. Give what you expect to be drawn, or the rate_type fee": (
            is_undrawn & ~by_deal["states_a_fee"]
        ),
        "no regulatory capital, since Basel has other rules for its product": by_deal["product"].isin(NOT_COVERED),
    }
    notes = _about_each("Note", by_deal, cases)
    if settings.horizon_years != 1:
        notes.append(
            f"Note: expected loss and economic capital are over {settings.horizon_years:g} years. The income is a "
            "yearly mean, and the return sets it against a year's share of that loss"
        )
    return notes


def _about_each(level: str, rows: pd.DataFrame, cases: dict[str, pd.Series]) -> list[str]:
    """``cases`` has, for each remark, the mask of the rows that it is true of."""
    return [f"{level}: {first_few(rows['exposure_id'][holds])}: {what}" for what, holds in cases.items() if holds.any()]
