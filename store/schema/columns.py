"""What each column means. A name means the same in every view, unless its declaration says otherwise."""

from dataclasses import dataclass, replace
from typing import Literal

Type = Literal["text", "date", "timestamp", "integer", "number"]


@dataclass(frozen=True)
class Column:
    """A column of a table or view, with the meaning and unit that the docs show.

    A name that is declared with ? at its end, such as ``error?``, loses the mark and is optional: it may be empty.
    """

    name: str
    type: Type
    meaning: str
    unit: str = ""
    optional: bool = False

    def __post_init__(self) -> None:
        if self.name.endswith("?"):
            object.__setattr__(self, "name", self.name.removesuffix("?"))
            object.__setattr__(self, "optional", True)


_TEXT = {
    "label": "The series that a run belongs to: official, frozen-DATE or your own",
    "obligor_id": "The borrower or issuer",
    "exposure_id": "The loan or bond",
    "sector": "The industry",
    "portfolio": "The sub-portfolio",
    "group_id": "The obligor's group of connected obligors",
    "grade": "The composite grade",
    "end_grade": "The grade at the horizon",
    "from_rating": "The grade at the start of the year",
    "to_rating": "The grade at its end",
    "model": "xtreme_s, xtreme_q, xtreme_t or xtreme_i",
    "method": "historical, monte_carlo or copula. Only copula gives a quantile of the portfolio's loss",
    "basis": "pit (point in time), ttc (through the cycle) or forecast; empty for structural models",
    "weighting": "default_point describes the market, and exposure your book",
    "source": "imported, derived (from default rates), estimated (from histories), mean (of the PIT matrices), "
    "mapped (from an agency's onto the master scale), pds (PDs alone, with no migration) or forecast",
    "implied_grade": "The grade whose priced firms' median DD is nearest the firm's",
    "scenario": "The economic scenario",
    "signal": "dd (the market's distances to default) or last_shift (last year's shift, which is weaker)",
    "step": "The step of the run",
    "reason": "Why",
    "status": "running, succeeded or failed",
    "error": "Why it failed",
    "version": "The software's version",
    "kind": "The input kind",
    "file": "The file's name, as given",
    "indicator": "The outside series",
    "measure": "var, cvar or normal_var as shares of exposure; dd or cdd by default point; book_dd or book_cdd",
    "period": "A named period of the study",
    "dimension": "What the book is split by",
    "stars": "* if significant at 95%, and ** at 99%",
    "light": "amber (rejected at 95%), red (at 99.9%; Basel's light, 99.99%), else green, or inconclusive by power",
    "note": "What a reader should know",
    "detail": "What was found",
}
_DATES = {
    "as_of": "The date that the run is for",
    "book_as_of": "The date at which the book was frozen, if it was",
}
_TIMES = {"started_at": "When it began", "finished_at": "When it ended", "created_at": "When it was stored"}
_INTEGERS = {
    "run_id": "The run",
    "load_id": "The load: one import",
    "last_load_id": "The last load that it could see",
    "study_id": "The study",
    "backtest_id": "The backtest",
    "position": "The row's place in its list",
    "year": "The calendar year",
    "first_year": "The first year covered",
    "last_year": "The last year covered",
    "obligors": "How many obligors",
    "defaults": "How many of them defaulted",
    "scenarios": "Scenarios simulated",
    "n": "Observations",
    "years": "How many past years were fitted",
    "stage": "IFRS 9's stage: 1, 2 or 3. Under CECL it is shown, but only 3 changes the allowance",
    "lag": "Years by which the indicator follows the model",
    "grade_rank": "The grade's place on the scale, from 0 for the best",
    "from_rank": "from_rating's place on the scale, from 0 for the best",
    "to_rank": "to_rating's place on the scale",
}
_NUMBERS_BY_UNIT = {
    "money": {
        "exposure": "Exposure at default: the balance, plus ccf times the undrawn",
        "ead": "Exposure at default: drawn, plus ccf times undrawn",
        "expected_loss": "Mean loss over the horizon",
        "stdev": "Standard deviation of the loss",
        "var": "Value at risk: the smallest loss whose cumulative probability reaches the confidence level",
        "cvar": "Conditional value at risk: the mean of the worst 1 - confidence of outcomes",
        "normal_var": "The normal quantile times stdev",
        "var_se": "Simulation standard error of var",
        "cvar_se": "Simulation standard error of cvar",
        "stdev_contribution": "Share of the portfolio's stdev; the shares add up to it",
        "cvar_contribution": "Mean loss in the portfolio's tail; these add up to its CVaR",
        "cvar_contribution_se": "Simulation standard error of cvar_contribution. Errors do not add up",
        "allowance": "The expected credit loss that the stage calls for",
        "rwa": "Risk-weighted assets",
        "default_point": "The liabilities below which the firm defaults",
        "asset_value": "Market value of the assets",
    },
    "fraction": {
        "confidence": "Level of VaR and CVaR",
        "probability": "The chance of this move in one year",
        "pd": "Probability of default, N(-dd)",
        "cpd": "Conditional probability of default, N(-cdd)",
        "diversification": "The whole's stdev over the sum of its parts' stdevs",
        "dd_percentile": "Where its DD stands among the priced firms of its grade: (rank - 0.5) / firms",
        "equity_var": "Daily equity VaR: the normal quantile times the stdev of log returns",
        "equity_cvar": "Daily equity CVaR: the mean of the worst log returns",
        "equity_ratio": "Book equity over book assets",
        "p_value": "The chance of so extreme a result if the hypothesis holds",
    },
    "fraction a year": {
        "asset_volatility": "Volatility of the assets; for Xtreme-Q, sigma_q at 50%",
        "conditional_volatility": "CStdev; for Xtreme-Q, sigma_q at the tail level",
        "benchmark_volatility": "Asset volatility over the long benchmark window",
    },
    "stdevs": {
        "dd": "Distance to default",
        "dd_year_before": "DD a year before, if the firm could be fitted then",
        "signal_value": "N^-1 of the fitted firms' mean PD; for last_shift, that shift",
        "shift": "By which the TTC matrix's thresholds move towards default: positive is a bad year",
        "shift_se": "The standard error of that prediction",
        "cdd": "Conditional distance to default: under the stressed volatility",
        "benchmark_dd": "DD under the benchmark's volatility",
        "diversified_dd": "A positive dd divided by diversification",
        "diversified_cdd": "A positive cdd divided by diversification",
    },
    "seconds": {"seconds": "Time taken"},
    "": {"r": "Pearson's correlation", "multiple": "Stressed risk over benchmark risk"},
}


def _glossary() -> dict[str, Column]:
    unitless: dict[Type, dict[str, str]] = {"text": _TEXT, "date": _DATES, "timestamp": _TIMES, "integer": _INTEGERS}
    glossary = {}
    for column_type, meanings in unitless.items():
        for name, meaning in meanings.items():
            glossary[name] = Column(name, column_type, meaning)
    for unit, meanings in _NUMBERS_BY_UNIT.items():
        for name, meaning in meanings.items():
            glossary[name] = Column(name, "number", meaning, unit)
    return glossary


GLOSSARY = _glossary()
"""The columns that a declaration can give by name alone."""


def columns(*parts: str | Column) -> tuple[Column, ...]:
    """Columns of their own, and strings of the glossary's names. A name that ends in ? may be empty.

    ``columns("as_of error?", integer("seed", "Seed of the simulations"))`` gives three columns.
    """
    found: list[Column] = []
    for part in parts:
        if isinstance(part, Column):
            found.append(part)
        else:
            found.extend(_from_glossary(name) for name in part.split())
    return tuple(found)


def _from_glossary(name: str) -> Column:
    column = GLOSSARY[name.removesuffix("?")]
    return replace(column, optional=name.endswith("?"))


def text(name: str, meaning: str) -> Column:
    """A column of text."""
    return Column(name, "text", meaning)


def integer(name: str, meaning: str) -> Column:
    """A column of whole numbers."""
    return Column(name, "integer", meaning)


def number(name: str, meaning: str, unit: str = "") -> Column:
    """A column of double-precision numbers."""
    return Column(name, "number", meaning, unit)


def day(name: str, meaning: str) -> Column:
    """A column of dates."""
    return Column(name, "date", meaning)


@dataclass(frozen=True)
class Result:
    """A table of results and its view, ``v_<name>``.

    Its rows belong to one ``owner``, whose id the table puts before the ``key``.
    """

    name: str
    meaning: str
    key: tuple[Column, ...]
    values: tuple[Column, ...]
    owner: Literal["run", "study", "backtest"] = "run"
    detail: bool = False
    """Rows by obligor or exposure, which pruning removes."""
    borrows: str = ""
    """Columns that the view of a folded result adds from the run's exposures."""
    every_owner: bool = False
    """The view shows every run or study, and not only the latest."""

    @property
    def table(self) -> str:
        """The table's name, which begins with its owner's: run_portfolio_risk, study_sectors.

        The results of ``packed.py`` have no such table.
        """
        if self.name.startswith(self.owner):
            return self.name
        return f"{self.owner}_{self.name}"
