"""What proposed loans would add to a stored run, and earn: each alone, and all together. Nothing is stored."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...builds import this_build
from ...ids import is_among, looked_up, sorted_union
from ...models.book.reconciliation import UNMEASURABLE
from ...models.capital.book import floored
from ...models.capital.rules import NOT_COVERED
from ...models.portfolio.condensed import Condensed
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, read_result, stored_pool
from ...store.some_loans import SomeLoans, guarantees_in_book
from ...wording import counted
from ..intake.requests import Request
from ..matrices import model_scale
from ..night.given import NightInputs
from ..night.outcome import Skipped
from ..night.reading import read_night
from ..night.recipe import Recipe
from ..night.steps.allowances import RunAllowances, credit_allowances
from ..night.steps.capital import Capital, regulatory_capital
from ..night.steps.scenarios import scenario_paths
from .added_risk import added_risk
from .deal_limits import broken_limits
from .deals import Deals, obligors_in, read_deals, with_deals
from .income import NO_CURVE, income_of
from .rebuilding import Rebuilt, decision_recipe, disagreement, rebuilt, stored_headline

TOGETHER = "(all together)"
_MOST_NAMED = 3


@dataclass(frozen=True, eq=False)
class Prices:
    """The deals' figures, in the reporting currency."""

    rows: pd.DataFrame
    """One for each deal, and then one for all together if there are several."""
    broken_limits: pd.DataFrame
    """The columns exposure_id, limit and detail."""
    settings: Settings
    """The run's, with today's terms of pricing."""
    reading: str
    """How the file was understood."""
    notes: list[str]


def price_deals(db: Database, today: Settings, run: Run, request: Request) -> Prices:
    """Against the run's inputs and settings. The limits, the costs and Tier 1 capital are today's."""
    recipe = decision_recipe(db, run, today)
    settings = recipe.settings
    stored = stored_headline(db, run, settings.headline_level)
    inputs = Inputs(db, run.last_load_id)
    deals = read_deals(request, inputs, model_scale(inputs, settings.scale), recipe.book_date)

    text = stored_pool(db, run.run_id) if run.made_by == this_build() else None
    condensed = Condensed.from_json(text) if text else None
    before, names = _what_is_needed(inputs, recipe, deals, condensed)
    given = with_deals(before, deals, settings)
    book = rebuilt(db, run, given, settings)
    labels = given.book.booked.index[-len(deals.file.rows) :]
    _refuse_what_cannot_be_priced(deals, book.reconciliation.account.rows.loc[labels])

    sets = [labels[[place]] for place in range(len(labels))] + ([labels] if len(labels) > 1 else [])
    base, risk = added_risk(book, sets, settings, condensed, names)
    scenarios = scenario_paths(given.scenarios, given.cycle, given.as_of, settings)
    provided = credit_allowances(
        book.reconciliation, given.origination, given.risk_free, book.matrices, scenarios, settings
    )
    capital = regulatory_capital(book.reconciliation, given.ratings, given.risk_free, provided, settings)
    by_deal = income_of(book, given.risk_free, settings).loc[labels]
    by_deal = by_deal.join(book.reconciliation.account.rows[["obligor_id", "grade", "pd", "ead", "product", "amount"]])
    by_deal = by_deal.assign(
        exposure_id=deals.file.rows["exposure_id"].array,
        allowance=provided.v_allowances["allowance"] if isinstance(provided, RunAllowances) else np.nan,
        margin=by_deal["margin"].mask(by_deal["is_assumed"]),
        income=by_deal["income"].mask(by_deal["is_assumed"]),
    ).join(capital.loans[["rwa", "standardised_rwa"]] if isinstance(capital, Capital) else _no_weights(labels))

    rows = _with_returns(_with_total(by_deal).join(risk), settings)
    rows["regulatory_capital"] = _added_capital(rows, read_result(db, "capital_totals", run.run_id), capital, settings)
    broken, unchecked = broken_limits(db, run, book, capital, sets, stored["cvar"] + risk["cvar"], settings)
    notes = [
        *(f"Warning: {deals.file.file}: {warning}" for warning in deals.file.warnings),
        *disagreement(run, stored, base.cvar, base.cvar_se),
        *_notes_on_obligors(deals, before, book),
        *_notes_on_figures(by_deal),
        *unchecked,
    ]
    reading = "; ".join([f"{deals.file.file}: {counted(len(labels), 'deal')}", *deals.file.notes])
    broken = broken.assign(exposure_id=rows["exposure_id"].array[broken["row"]])
    rows["limits"] = broken.groupby("row")["limit"].agg(lambda limits: " ".join(limits.unique()))
    return Prices(rows[_COLUMNS], broken[["exposure_id", "limit", "detail"]], settings, reading, notes)


_COLUMNS = [
    *("exposure_id", "obligor_id", "grade", "pd", "ead", "expected_loss", "allowance", "cvar_change"),
    *("economic_capital", "economic_capital_se", "rwa", "regulatory_capital", "income", "margin"),
    *("return_on_capital", "break_even_margin", "limits"),
]


def _what_is_needed(
    inputs: Inputs, recipe: Recipe, deals: Deals, condensed: Condensed | None
) -> tuple[NightInputs, pd.Index | None]:
    """The run's inputs; and with a stored pool, the obligors that are drawn beside it, whose loans alone are read.

    Those are the run's large names, and the deals' parties with their groups. Whoever guarantees them, or is guaranteed
    by them, is read too, since its standing decides who bears that loan.
    """
    if condensed is None:
        return read_night(inputs, recipe), None
    groups = pd.concat([inputs.read("obligors"), deals.of_kind("obligors")])[["obligor_id", "group_id"]].dropna()
    their_groups = groups.loc[is_among(groups["obligor_id"], deals.parties), "group_id"]
    members = groups.loc[is_among(groups["group_id"], their_groups), "obligor_id"]
    names = sorted_union(pd.Index(condensed.drawn, dtype="str"), deals.parties, members)
    pairs = guarantees_in_book(inputs, recipe.book_date)
    pairs = pairs[is_among(pairs["obligor_id"], names) | is_among(pairs["guarantor_id"], names)]
    return read_night(SomeLoans(inputs, sorted_union(names, pairs["obligor_id"], pairs["guarantor_id"])), recipe), names


def _refuse_what_cannot_be_priced(deals: Deals, rows: pd.DataFrame) -> None:
    """``rows`` are the deals' in the account."""
    deals.refuse(rows["status"] == "defaulted", "obligor_id", "is in default")
    remedy = "Give a new borrower's in the file; for one that is in the book, import it and run again"
    deals.refuse(rows["reason"].isin(UNMEASURABLE), "obligor_id", f"has no grade or PD that the run can use. {remedy}")
    deals.refuse((rows["status"] != "performing") | (rows["ead"] == 0), "exposure_id", "has nothing at stake")


def _no_weights(labels: pd.Index) -> pd.DataFrame:
    return pd.DataFrame({"rwa": np.nan, "standardised_rwa": np.nan}, labels)


def _with_total(by_deal: pd.DataFrame) -> pd.DataFrame:
    """A sum is empty if any deal's figure is."""
    if len(by_deal) == 1:
        return by_deal.reset_index(drop=True)
    sums = by_deal[["ead", "allowance", "rwa", "standardised_rwa", "charged", "income", "other_income"]].sum(
        skipna=False
    )
    total = {"exposure_id": TOGETHER, **sums, "margin": (sums["income"] - sums["other_income"]) / sums["charged"]}
    return pd.concat([by_deal, pd.DataFrame([total])], ignore_index=True)


def _with_returns(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Return = (income - expected loss - cost) / economic capital, all but the capital for one year."""
    capital = rows["cvar"] - rows["expected_loss"]
    outgoings = rows["expected_loss"] / settings.horizon_years + settings.pricing.cost * rows["charged"]
    needed_income = outgoings + settings.pricing.hurdle * capital
    return rows.assign(
        cvar_change=rows["cvar"],
        economic_capital=capital,
        economic_capital_se=rows["cvar_se"],
        return_on_capital=(rows["income"] - outgoings) / capital.where(capital > 0),
        break_even_margin=(needed_income - rows["other_income"]) / rows["charged"],
    )


def _added_capital(
    rows: pd.DataFrame, totals: pd.DataFrame, capital: Capital | Skipped, settings: Settings
) -> pd.Series:
    """After the output floor: where that binds the book, it is a deal's standardised weight that counts."""
    if not isinstance(capital, Capital):
        return rows["rwa"]
    if totals.empty:
        return capital.rules["capital_ratio"] * rows["rwa"]
    by_approach = totals.set_index("approach")
    own, standardised = by_approach.loc[settings.capital_approach], by_approach.loc["standardised"]
    after = floored(own["rwa"] + rows["rwa"], standardised["rwa"] + rows["standardised_rwa"], own["output_floor"])
    return capital.rules["capital_ratio"] * (after - own["floored_rwa"])


def _notes_on_obligors(deals: Deals, before: NightInputs, book: Rebuilt) -> list[str]:
    """What the file says of an obligor that is in the book, and that is not used; and sectors that the run lacks."""
    account = book.reconciliation.account
    stated = deals.of_kind("obligors").set_index("obligor_id")
    ratings = deals.of_kind("ratings").set_index("obligor_id")["rating"]
    stated = stated.assign(
        rank=pd.Series(account.scale.ranks(ratings), ratings.index),
        pd=deals.of_kind("obligor_pds").set_index("obligor_id")["pd"],
    )
    is_known = is_among(stated.index, obligors_in(before.book))
    in_run = looked_up(stated.index, account.book.obligors).assign(
        rank=looked_up(stated.index, account.standing["rank"]), pd=looked_up(stated.index, account.pds)
    )
    notes = []
    for column in ("rank", "pd", "sector", "group_id", "obligor_type", "turnover"):
        differs = is_known & stated[column].notna() & (stated[column] != in_run[column])
        if differs.any():
            what = "grade" if column == "rank" else column
            notes.append(f"Warning: the file gives {_named(stated.index[differs])} another {what}. The run's stands")
    sectors = in_run["sector"].dropna()
    unknown = sectors[~is_among(sectors, before.book.sectors)]
    if len(unknown) and len(book.correlations.sectors):
        notes.append(f"Warning: the run knows no sector {_named(unknown.unique())}, so the market's factor serves")
    return notes


def _notes_on_figures(by_deal: pd.DataFrame) -> list[str]:
    cases = {
        "no return, since the file gives no rate": by_deal["is_assumed"],
        f"no return, since {NO_CURVE}": by_deal["margin"].isna() & ~by_deal["is_assumed"],
        "nothing drawn, so its margins are fees on its whole limit": by_deal["amount"] == 0,
        "no regulatory capital, since Basel has other rules for its product": by_deal["product"].isin(NOT_COVERED),
    }
    return [f"Note: {_named(by_deal['exposure_id'][holds])}: {what}" for what, holds in cases.items() if holds.any()]


def _named(names: pd.Index | pd.Series | np.ndarray) -> str:
    listed = ", ".join(list(names)[:_MOST_NAMED])
    return listed if len(names) <= _MOST_NAMED else f"{listed} and {counted(len(names) - _MOST_NAMED, 'other')}"
