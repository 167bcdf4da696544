"""The name that a reader sees for each key that the database holds: Xtreme-S for xtreme_s.

A key is known by the column that it is in, never by how it looks, so a sector called ttc stays ttc. A key that is not
listed here is spelled out: balance_sheets is "Balance sheets", and stale_matrix is "Stale matrix".
"""

import json
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from ..models.book.conventions import FORECAST, THROUGH_THE_CYCLE
from ..models.capital.rules import APPROACHES
from .figures import level_text

if TYPE_CHECKING:
    import pandas as pd

_ABBREVIATIONS = {
    "auc": "AUC",
    "cdd": "CDD",
    "ccf": "CCF",
    "cds": "CDS",
    "cpd": "CPD",
    "cvar": "CVaR",
    "dd": "DD",
    "ead": "EAD",
    "fx": "FX",
    "kmv": "KMV",
    "lgd": "LGD",
    "pd": "PD",
    "pds": "PDs",
    "pit": "PIT",
    "rwa": "RWA",
    "se": "error",
    "sme": "SME",
    "ttc": "TTC",
    "var": "VaR",
}
_MODELS = {"xtreme_s": "Xtreme-S", "xtreme_q": "Xtreme-Q", "xtreme_t": "Xtreme-T", "xtreme_i": "Xtreme-i"}
_BASES = {"ttc": "TTC", "pit": "PIT", "forecast": "Forecast"}
_STANDARDS = {"ifrs9": "IFRS 9", "cecl": "CECL"}
_OUTLOOKS = {THROUGH_THE_CYCLE: "TTC matrix", FORECAST: "Forecast"}
_FORMULAS = {
    "vasicek_limit": "Vasicek limit",
    "vasicek_granular": "Vasicek with granularity adjustment",
    "creditriskplus": "CreditRisk+",
    "basel_irb": "Basel IRB",
    "basel_irb_maturity": "Basel IRB with maturity adjustment",
}
_INDICATORS = {"cds_spread": "CDS spread", "charge_off": "Charge-off rate", "delinquency": "Delinquency rate"}

_LISTED_NAMES: dict[str, Mapping[str, str]] = {
    "accounting": _STANDARDS,
    "asset_class": {},
    "basis": _BASES,
    "book": {},
    "cause": {"write_offs": "Write-offs and recoveries", "time": "Time and terms", "transfers": "Stage transfers"},
    "comparison": {
        "s_against_t": "S against T",
        "s_against_copula": "S against T's copula",
        "q_against_s": "Q against S",
        "i_against_t": "i against T",
        "lag_of_s": "S, lag 1 against 0",
        "lag_of_t": "T, lag 1 against 0",
    },
    "dimension": {},
    "finding": {
        "excluded_share": "Exposure left out",
        "zero_pd": "PD of zero",
        "no_defaults": "Matrix with no defaults",
        "borrowed_rows": "Borrowed matrix rows",
        "not_weighted": "Not risk-weighted",
    },
    "firms": {},
    "kind": {},
    "limit": {},
    "line": {},
    "losses": {"migration": "Defaults and migration", "default": "Defaults only"},
    "measure": {},
    "method": {"monte_carlo": "Monte Carlo"},
    "model": _MODELS,
    "other_measure": {},
    "other_method": {"monte_carlo": "Monte Carlo"},
    "other_model": _MODELS,
    "part": {},
    "product": {},
    "sample": {"rated": "Rated firms", "priced": "Rated and priced firms"},
    "score": {"dd_in_grade": "DD against its grade's"},
    "severity": {},
    "signal": {"dd": "Distances to default", "last_shift": "Last year's shift"},
    "source": {
        "derived": "Derived from default rates",
        "estimated": "Estimated from rating histories",
        "mean": "Mean of the yearly matrices",
        "mapped": "Mapped from an agency's",
        "pds": "PDs alone",
    },
    "status": {},
    "step": {"long_run_assets": "Long-run asset values"},
    "test": {
        "acerbi_szekely": "Acerbi-Szekely",
        "bandwidth": "Migration bandwidth",
        "shift_rmse": "Error of the shift",
        "log_likelihood": "Log-likelihood",
        "basel_light": "Basel traffic light",
        "hosmer_lemeshow": "Hosmer-Lemeshow",
        "matrix_chi_square": "Chi-square of the matrix",
    },
    "verdict": {},
    "weighting": {},
}
"""The columns that hold nothing but keys, each with those of its names that are not the key spelled out."""

_SETTING_CHOICES: dict[str, Mapping[str, str]] = {
    "accounting": _STANDARDS,
    "capital_approach": {},
    "withdrawn_ratings": {},
    "drift": {"mean": "Mean return", "risk_free": "Risk-free rate"},
    "matrix_estimator": {"aalen_johansen": "Aalen-Johansen"},
    "merton_estimator": {"two_equation": "Two equations"},
    "scale": {"auto": "Automatic", "letter": "Letter grades", "notch": "Notches"},
    "seniority": {},
}
"""The same for the settings whose value is one of a few keys."""

_HEADINGS = {
    "basel_value": "The Committee's",
    "break_even_margin": "Break-even margin",
    "brier": "Brier score",
    "created_by": "By",
    "economic_capital_se": "Its error",
    "floored_rwa": "RWA after the floor",
    "fully_floored_rwa": "After the floor of 2028",
    "gross_exposure": "Before collateral and guarantees",
    "last_load_id": "Last load",
    "share_of_tier1": "Share of Tier 1",
    "cds_spread_pct": _INDICATORS["cds_spread"],
    "charge_off_pct": _INDICATORS["charge_off"],
    "change_pct": "Against the reported",
    "default_rate_pct": "Default rate",
    "ecl_12m": "12-month ECL",
    "ecl_lifetime": "Lifetime ECL",
    "log_likelihood": "Log-likelihood",
    "r_squared": "R squared",
    "shift_rmse": "Error of the shift",
    "weight_pct": "Weight",
    "created_at": "Imported at",
    "cvar_95_pit_pct": "CVaR 95%, PIT",
    "cvar_95_ttc_pct": "CVaR 95%, TTC",
    "cvar_and_repricing": "CVaR and repricing",
    "cvar_base": "Base CVaR",
    "cvar_change_pct": "CVaR change",
    "cvar_stressed": "Stressed CVaR",
    "default_loss": "Loss",
    "dimension": "By",
    "expected_loss_base": "Base expected loss",
    "expected_loss_stressed": "Stressed expected loss",
    "exposure_id": "Exposure",
    "from_rating": "From grade",
    "group_id": "Group",
    "herfindahl": "Herfindahl index",
    "highest_gap_pct": "Highest gap",
    "line": "Status",
    "load_id": "Load",
    "lowest_gap_pct": "Lowest gap",
    "monte_carlo_se": "Monte Carlo error",
    "n": "n",
    "obligor_id": "Obligor",
    "p_value": "p-value",
    "parts": "Count",
    "r": "r",
    "r_of_changes": "r of changes",
    "run_id": "Run",
    "sha256": "SHA-256",
    "span": "Period",
    "stars": "Significance",
    "var_base": "Base VaR",
    "var_stressed": "Stressed VaR",
}
"""The headings that are not the column's key spelled out."""

_OWN_HEADINGS = "headings"
"""Where a frame's ``attrs`` keep what ``with_headings`` gave it."""


def _spelled_out(key: str) -> str:
    words = " ".join(_ABBREVIATIONS.get(word, word) for word in key.split("_"))
    return words[:1].upper() + words[1:]


def _number(text: str) -> str:
    """A law's parameter with no exponent: 1,000,000 for 1e+06."""
    return f"{float(text):,.10g}"


def law_name(law: str) -> str:
    """The name of a law of the copula, however it was typed: "Student's t, 5 degrees of freedom" for t:5."""
    from ..models.portfolio import parse_law  # loads Numba, which a command that only prints rows need not wait for

    family, _, parameters = parse_law(law).name.partition(":")
    match family:
        case "t":
            degrees = "degree" if parameters == "1" else "degrees"
            return f"Student's t, {_number(parameters)} {degrees} of freedom"
        case "nig":
            return f"Normal inverse Gaussian, shape {_number(parameters)}"
        case "gh":
            order, shape = parameters.split(",")
            return f"Generalised hyperbolic, lambda {_number(order)}, shape {_number(shape)}"
        case "mixture":
            terms = [term.split("@") for term in parameters.split(",")]
            parts = [f"variance {_number(variance)} ({100 * float(chance):g}%)" for variance, chance in terms]
            return f"Normal mixture, {', '.join(parts)}"
    return _spelled_out(family)


def _approach_name(approach: str) -> str:
    """A challenger's, or one of Basel's three."""
    if approach in APPROACHES:
        return approach.capitalize()
    return _FORMULAS.get(approach) or law_name(approach)


def _indicator_name(indicator: str) -> str:
    """An indicator that is not one of the known three is the user's own text."""
    return _INDICATORS.get(indicator, indicator)


def _outlook_name(outlook: str) -> str:
    """A scenario's is the user's own text."""
    return _OUTLOOKS.get(outlook, outlook)


def _subject_name(subject: str) -> str:
    """What a backtest tested: "MODEL BASIS LEVEL", "BASIS GRADE", or one key."""
    first, _, rest = subject.partition(" ")
    if first in _MODELS:
        basis, level = rest.split()
        return f"{_MODELS[first]}, {_BASES[basis]}, {level_text(float(level))}"
    if first in _BASES and rest == "all":
        return f"{_BASES[first]}, all grades"
    if first in _BASES and rest:
        return f"{_BASES[first]}, grade {rest}"
    return _spelled_out(subject)


_NAMING_RULES: dict[str, Callable[[str], str]] = {
    "approach": _approach_name,
    "indicator": _indicator_name,
    "outlook": _outlook_name,
    "subject": _subject_name,
}
"""The columns whose keys cannot all be listed."""


def name_of(column: str, value: Any) -> Any:
    """The name of a value in this column. Anything but a key comes back as it is."""
    if not isinstance(value, str):
        return value
    if column in _NAMING_RULES:
        return _NAMING_RULES[column](value)
    if column in _LISTED_NAMES:
        return _LISTED_NAMES[column].get(value) or _spelled_out(value)
    return value


def setting_value_name(setting: str, stored: str) -> str:
    """A setting's value, which is stored as JSON, with its laws and choices by name."""
    value = json.loads(stored)
    if value is None or value in ([], {}):
        return "Not set"
    if setting == "distribution":
        return law_name(value)
    if setting == "model_risk_laws":
        return "; ".join(law_name(law) for law in value)
    if setting == "stress":
        return "; ".join(f"{_spelled_out(part)} {_as_typed(size)}" for part, size in value.items())
    if setting in _SETTING_CHOICES:
        return _SETTING_CHOICES[setting].get(value) or _spelled_out(value)
    return _as_typed(value)


def _as_typed(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def with_headings(rows: "pd.DataFrame", headings: Mapping[Any, str]) -> "pd.DataFrame":
    """The same rows, carrying the headings of the columns that were made from values, such as one for each grade.

    Such a column's label may be the user's own text, so it is not spelled out, and its cells are never taken for keys.
    """
    rows = rows.copy(deep=False)
    rows.attrs[_OWN_HEADINGS] = dict(headings)
    return rows


def heading_of(rows: "pd.DataFrame", column: Any) -> str:
    """What a reader sees above this column of the rows."""
    own = rows.attrs.get(_OWN_HEADINGS, {})
    if column in own:
        return str(own[column])
    return _HEADINGS.get(column) or _spelled_out(str(column))


def named_values(rows: "pd.DataFrame", column: Any) -> list[Any]:
    """One column's values, with a name in place of each key."""
    if column in rows.attrs.get(_OWN_HEADINGS, {}):
        return list(rows[column])
    if column == "value" and list(rows) == ["name", "value"]:  # the table of a run's settings
        return [setting_value_name(setting, stored) for setting, stored in rows.itertuples(index=False)]
    return [name_of(column, value) for value in rows[column]]
