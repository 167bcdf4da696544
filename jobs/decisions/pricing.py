"""What proposed loans would add to a stored run, and earn: each alone, and all together. Nothing is stored."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...ids import is_among
from ...models.book.reconciliation import UNMEASURABLE
from ...models.capital.book import floored
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, read_result
from ...wording import counted
from ..accounts import Account
from ..intake.requests import Request
from ..matrices import model_scale
from ..night.given import NightInputs
from ..night.outcome import Skipped
from ..night.steps.allowances import RunAllowances, credit_allowances
from ..night.steps.capital import Capital, regulatory_capital
from ..night.steps.capital_terms import impaired_obligors
from ..night.steps.scenarios import scenario_paths
from .added_risk import added_risk
from .deal_limits import broken_limits
from .deal_notes import notes_on_figures, notes_on_new_names, notes_on_obligors, notes_on_terms
from .deals import DealRows, Deals, read_deals, with_deals
from .income import income_of
from .leaders import note_on_leaders
from .needed import read_what_is_needed
from .rebuilding import Rebuilt, decision_recipe, disagreement, rebuilt, settings_of_the_run, stored_headline

TOGETHER = "(all together)"
_COLUMNS = [
    *("exposure_id", "obligor_id", "grade", "pd", "ead", "expected_loss", "allowance", "cvar_change"),
    *("economic_capital", "economic_capital_se", "rwa", "regulatory_capital", "income", "margin"),
    *("return_on_capital", "break_even_margin", "limits"),
]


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

    before = read_what_is_needed(inputs, run, recipe, deals)
    given = with_deals(before.given, deals, settings)
    book = rebuilt(db, run, given, settings)
    deal_rows = DealRows(given.book.booked.index[-len(deals.file.rows) :])
    _refuse_what_cannot_be_priced(deals, book.reconciliation.account, deal_rows)

    risk = added_risk(book, deal_rows, settings, before.pooled)
    scenarios = scenario_paths(given.scenarios, given.cycle, given.as_of, settings)
    provided = credit_allowances(
        book.reconciliation, given.origination, given.risk_free, book.matrices, scenarios, settings
    )
    capital = regulatory_capital(book.reconciliation, given.ratings, given.risk_free, provided, settings)
    by_deal = _figures_by_row(book, given, provided, capital, settings).loc[deal_rows.labels]
    by_deal = by_deal.assign(exposure_id=deals.file.rows["exposure_id"].array)
    rows = _with_returns(_with_total(by_deal).join(risk.by_case), settings)
    rows["regulatory_capital"] = _added_capital(rows, read_result(db, "capital_totals", run.run_id), capital, settings)

    cvar_after = stored["cvar"] + rows["cvar_change"]
    broken = broken_limits(db, run, book, capital, deal_rows, cvar_after, settings)
    broken = broken.assign(exposure_id=rows["exposure_id"].array[broken["case"]])
    rows["limits"] = broken.groupby("case")["limit"].agg(lambda limits: " ".join(limits.unique()))
    notes = [
        *(f"Warning: {deals.file.file}: {warning}" for warning in deals.file.warnings),
        *disagreement(run, stored, risk.without_deals.cvar, risk.without_deals.cvar_se),
        *notes_on_obligors(deals, before, book),
        *notes_on_new_names(deals, before, book),
        *notes_on_terms(deals, given.risk_free),
        *notes_on_figures(by_deal, settings),
        *note_on_leaders(risk.groups_led_anew),
        *settings_of_the_run(settings, today),
    ]
    if settings.tier1_capital is None:
        notes.append("Note: large exposures were not checked, for lack of the setting tier1_capital")
    reading = "; ".join([f"{deals.file.file}: {counted(len(by_deal), 'deal')}", *deals.file.notes])
    return Prices(rows[_COLUMNS], broken[["exposure_id", "limit", "detail"]], settings, reading, notes)


def _refuse_what_cannot_be_priced(deals: Deals, account: Account, deal_rows: DealRows) -> None:
    rows = account.rows.loc[deal_rows.labels]
    deals.refuse(rows["status"] == "defaulted", "obligor_id", "is in default")
    deals.refuse(is_among(rows["obligor_id"], impaired_obligors(account)), "obligor_id", "has a loan in stage 3")
    remedy = "Give a new borrower's in the file; for one that is in the book, import it and run again"
    deals.refuse(rows["reason"].isin(UNMEASURABLE), "obligor_id", f"has no grade or PD that the run can use. {remedy}")
    deals.refuse((rows["status"] != "performing") | (rows["ead"] == 0), "exposure_id", "has nothing at stake")


def _figures_by_row(
    book: Rebuilt, given: NightInputs, provided: RunAllowances | Skipped, capital: Capital | Skipped, settings: Settings
) -> pd.DataFrame:
    """Those that need no simulation, of each performing row. A margin that had to be assumed is left empty."""
    rows = income_of(book, given.risk_free, settings)
    rows = rows.join(book.reconciliation.account.rows[["obligor_id", "grade", "pd", "ead", "product", "amount"]])
    rows.loc[rows["is_assumed"], ["margin", "income"]] = np.nan
    rows["allowance"] = provided.v_allowances["allowance"] if isinstance(provided, RunAllowances) else np.nan
    for name in ("rwa", "standardised_rwa"):
        rows[name] = capital.loans[name] if isinstance(capital, Capital) else np.nan
    return rows


def _with_total(by_deal: pd.DataFrame) -> pd.DataFrame:
    """A sum is empty if any deal's figure is."""
    if len(by_deal) == 1:
        return by_deal.reset_index(drop=True)
    amounts = by_deal[["ead", "allowance", "rwa", "standardised_rwa", "charged", "income", "other_income"]]
    sums = amounts.sum(skipna=False)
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
