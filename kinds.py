"""The input kinds. Each declaration gives a kind its checks, its table, its view and its documentation."""

from dataclasses import dataclass, replace
from typing import Literal

from .models.book.products import COLLATERAL_TYPES, OBLIGOR_TYPES, PRODUCTS, SENIORITIES

HISTORY = "actual"
"""The scenario that holds what happened."""


@dataclass(frozen=True)
class Field:
    """One column of an input kind, with the values that it may hold."""

    name: str
    type: Literal["text", "rating", "date", "integer", "number"]
    meaning: str
    unit: str = ""
    key: bool = False
    """Whether it identifies the row: a new row with the same key supersedes the stored one."""
    required: bool = True
    """Whether every row must give a value."""
    low: float | None = None
    """A value must be at least this."""
    above: float | None = None
    """A value must be greater than this."""
    high: float | None = None
    """A value must be at most this."""
    choices: tuple[str | int, ...] = ()
    """The only values allowed, if any are listed."""
    may_be_withdrawn: bool = False
    """Whether the store may hold no value, though a file of the kind must give one."""
    added: bool = False
    """Whether it came after its kind was first released. The view then has it after load_id."""


@dataclass(frozen=True)
class Kind:
    """One sort of input, such as prices or ratings, stored in ``input_<name>`` and shown in ``v_input_<name>``."""

    name: str
    meaning: str
    fields: tuple[Field, ...]
    dated_by: str | None = None
    """The column that says which date or year a row is about."""
    replaced_by: tuple[str, ...] | None = None
    """For a kind that is replaced whole: a load replaces all the stored rows that share these columns.

    With no columns, ``()``, it replaces every stored row. With None, rows are corrected one at a time.
    """
    bulky: bool = False
    """Millions of rows, for which PostgreSQL's row-by-row check of a foreign key would cost more than the import."""

    @property
    def columns(self) -> list[str]:
        """The names of all the fields, in order."""
        return [field.name for field in self.fields]

    @property
    def key(self) -> list[str]:
        """The names of the fields that together identify a row."""
        return [field.name for field in self.fields if field.key]


def _money(name: str, meaning: str) -> Field:
    """An amount that may be missing, and cannot be negative."""
    return Field(name, "number", meaning, "money", required=False, low=0)


def _share(name: str, meaning: str) -> Field:
    """A fraction from 0 to 1 that may be missing."""
    return Field(name, "number", meaning, "fraction", required=False, low=0, high=1)


def _rate(name: str, meaning: str) -> Field:
    """A rate of interest a year that may be missing."""
    return Field(name, "number", meaning, "fraction", required=False, low=-0.1, high=1)


def _added(*fields: Field) -> tuple[Field, ...]:
    """Columns that a released kind has gained. They are optional, so that its files still load."""
    return tuple(replace(field, added=True, required=False) for field in fields)


_LOAN_TERMS = _added(
    Field("currency", "text", "Of all the row's amounts; empty for the reporting currency"),
    Field("undrawn", "number", "What may still be drawn, or called under a guarantee", "money"),
    _share("ccf", "The share of the undrawn that is owed at default; else Basel's for the product"),
    Field("product", "text", "Sets the ccf; empty is commitment", choices=PRODUCTS),
    Field("rate_type", "text", "A fee is no interest", choices=("fixed", "floating", "fee")),
    _rate("margin", "Over the risk-free rate, for a floating loan"),
    Field("repayment", "text", "Empty is bullet", choices=("bullet", "linear", "annuity", "schedule")),
    Field("first_repayment", "date", "No principal is repaid before it"),
    _money("balloon", "The part of the amount that is left until maturity"),
    Field("start", "date", "When it was granted"),
    Field("days_past_due", "integer", "Of its oldest unpaid amount", low=0),
    Field("collateral_type", "text", "Sets the haircut, and the loss on what is secured", choices=COLLATERAL_TYPES),
    _money("collateral_value", "Lowers lgd, where that is empty"),
    _share("collateral_haircut", "Taken off the collateral's value; else Basel's for its type"),
    Field("guarantor_id", "text", "The obligor that guarantees it, by id or by name"),
    _share("guaranteed_share", "Empty is all of it"),
    _rate("effective_rate", "The accounts' effective interest rate"),
    Field("origination_rating", "rating", "The rating when it was granted"),
    Field("stage", "integer", "Your own IFRS 9 stage", choices=(1, 2, 3)),
)
_OBLIGOR_FACTS = _added(
    Field("group_id", "text", "Its group of connected obligors"),
    Field("country", "text", "Where it is"),
    Field("obligor_type", "text", "Basel's class", choices=OBLIGOR_TYPES),
    _money("turnover", "Yearly sales, in the reporting currency"),
)
_CURVE_CURRENCY = _added(Field("currency", "text", "Empty for the reporting currency", key=True))
_OBLIGOR = Field("obligor_id", "text", "The borrower or issuer", key=True)
_DATE = Field("date", "date", "The date that the row is about", key=True)
_RATING = Field("rating", "rating", "The rating symbol, as given", key=True)

KINDS = {
    kind.name: kind
    for kind in (
        Kind(
            "scale",
            "A master scale, which replaces the agencies' grades in every model",
            (
                Field("grade", "text", "The grade's name", key=True),
                Field("rank", "integer", "Its place: lowest for the best grade, highest for default"),
                Field("symbols", "text", "Other symbols that mean this grade, parted by |", required=False),
                *_added(_share("pd", "The grade's one-year PD, through the cycle")),
            ),
            replaced_by=(),
        ),
        Kind(
            "obligors",
            "Borrowers and issuers",
            (
                _OBLIGOR,
                Field("name", "text", "The obligor's name", required=False),
                Field("sector", "text", "Its industry", required=False),
                *_OBLIGOR_FACTS,
            ),
        ),
        Kind(
            "ratings",
            "Rating actions",
            (
                _OBLIGOR,
                _DATE,
                Field("agency", "text", "Who gave the rating", key=True, required=False),
                Field("rating", "rating", "The rating symbol, as given"),
            ),
            dated_by="date",
        ),
        Kind(
            "exposures",
            "The loan book: the rows of one date are the whole book on that date",
            (
                _DATE,
                Field("exposure_id", "text", "The loan or bond", key=True),
                Field("obligor_id", "text", "The borrower or issuer"),
                Field("amount", "number", "The drawn balance, or a bond's face amount", "money"),
                _rate("coupon", "Interest a year; of a floating loan, that of the running period"),
                Field("maturity", "date", "When the last of it is repaid", required=False),
                Field("seniority", "text", "Sets recovery where lgd is empty", required=False, choices=SENIORITIES),
                _share("lgd", "Mean loss given default, net of any collateral"),
                Field("lgd_sd", "number", "Standard deviation of lgd", "fraction", required=False, low=0, high=0.5),
                Field("frequency", "integer", "Payments a year", required=False, choices=(1, 2, 3, 4, 6, 12)),
                Field("portfolio", "text", "A sub-portfolio, for grouping results", required=False),
                *_LOAN_TERMS,
            ),
            dated_by="date",
            replaced_by=("date",),
        ),
        Kind(
            "repayments",
            "Loans' own schedules: the rows of one date and exposure are all that it has left to repay",
            (
                Field("date", "date", "The book's date", key=True),
                Field("exposure_id", "text", "The loan or bond", key=True),
                Field("due", "date", "When the instalment is repaid", key=True),
                Field("principal", "number", "The instalment, in the exposure's currency", "money", low=0),
            ),
            dated_by="date",
            replaced_by=("date", "exposure_id"),
        ),
        Kind(
            "obligor_pds",
            "Obligors' own PDs, which take the place of their grades'",
            (
                _OBLIGOR,
                _DATE,
                Field(
                    "pd",
                    "number",
                    "Over one year, through the cycle. It is empty where a tape has withdrawn it",
                    "fraction",
                    low=0,
                    high=1,
                    may_be_withdrawn=True,
                ),
            ),
            dated_by="date",
        ),
        Kind(
            "fx_rates",
            "Exchange rates",
            (
                _DATE,
                Field("base", "text", "The currency that is priced", key=True),
                Field("currency", "text", "The currency that it is priced in", key=True),
                Field("rate", "number", "Units of currency for one of base", above=0),
            ),
            dated_by="date",
        ),
        Kind(
            "matrices",
            "One-year transition matrices, one row a cell",
            (
                Field("basis", "text", "Point in time or through the cycle", key=True, choices=("pit", "ttc")),
                Field("year", "integer", "A PIT matrix's year", key=True, required=False, low=1800, high=2200),
                Field("from_rating", "rating", "The rating at the start of the year", key=True),
                Field("to_rating", "rating", "The rating at its end", key=True),
                Field("probability", "number", "The cell's share of its row", "fraction", low=0, high=1),
                Field("count", "number", "Obligors that made this move", required=False, low=0),
            ),
            dated_by="year",
            replaced_by=("basis", "year"),
        ),
        Kind(
            "default_rates",
            "Yearly default rates by rating",
            (
                Field("year", "integer", "The calendar year", key=True, low=1800, high=2200),
                _RATING,
                Field("default_rate", "number", "The share that defaulted in the year", "fraction", low=0, high=1),
                Field("obligors", "integer", "Obligors with the rating at the year's start", required=False, low=0),
            ),
            dated_by="year",
        ),
        Kind(
            "curves",
            "Risk-free zero curves",
            (
                _DATE,
                Field("tenor", "number", "Time to payment", "years", key=True, above=0, high=100),
                Field("rate", "number", "Zero rate, compounded annually", "fraction", low=-0.1, high=1),
                *_CURVE_CURRENCY,
            ),
            dated_by="date",
        ),
        Kind(
            "spreads",
            "Credit spreads over the risk-free curve",
            (
                _DATE,
                _RATING,
                Field("tenor", "number", "Empty for all tenors", "years", key=True, required=False, above=0, high=100),
                Field("spread", "number", "Added to the zero rate", "fraction", low=-0.1, high=1),
                *_CURVE_CURRENCY,
            ),
            dated_by="date",
        ),
        Kind(
            "prices",
            "Daily share prices",
            (
                _OBLIGOR,
                _DATE,
                Field("close", "number", "Closing price, on the split basis of shares_outstanding", "money", above=0),
                Field("adj_close", "number", "Adjusted for splits and dividends", "money", required=False, above=0),
            ),
            dated_by="date",
            bulky=True,
        ),
        Kind(
            "balance_sheets",
            "Reported balance sheets. A period may be filed more than once",
            (
                _OBLIGOR,
                Field("period_end", "date", "The balance sheet's date", key=True),
                Field("filed_on", "date", "When it became public", key=True, required=False),
                Field("shares_outstanding", "number", "Shares, in the unit of the amounts", above=0),
                _money("current_liabilities", "Due within a year"),
                _money("long_term_debt", "Debt due later"),
                _money("total_liabilities", "All liabilities"),
                _money("total_assets", "Book value of the assets"),
            ),
            dated_by="period_end",
        ),
        Kind(
            "indicators",
            "Series that the study correlates with the models",
            (
                Field("indicator", "text", "cds_spread, delinquency, charge_off or any other name", key=True),
                _DATE,
                Field("rating", "rating", "For a series given by rating", key=True, required=False),
                Field("value", "number", "The observation; rates as fractions"),
            ),
            dated_by="date",
        ),
        Kind(
            "scenarios",
            "Economic scenarios, and their history as the scenario actual. A vintage of one is replaced whole",
            (
                Field(
                    "vintage",
                    "date",
                    "When it became known; else the eve of a scenario, or the history's end",
                    key=True,
                ),
                Field("scenario", "text", "Its name", key=True),
                Field(
                    "variable", "text", "Any series, such as Unemployment rate; cycle_shift states the shift", key=True
                ),
                Field("date", "date", "The end of the quarter, month or year", key=True),
                Field("value", "number", "The figure; rates as fractions"),
            ),
            dated_by="vintage",
            replaced_by=("vintage", "scenario"),
        ),
        Kind(
            "sector_factors",
            "Your own Xtreme-i factors, which override the computed ones",
            (
                _DATE,
                Field("sector", "text", "The industry", key=True),
                Field("factor", "number", "Multiplies downgrades and divides upgrades", above=0),
            ),
            dated_by="date",
        ),
    )
}
"""The kinds that are stored."""

TAPE = Kind(
    "tape",
    "A loan tape: a row for each exposure, with its obligor's columns. It is stored as the kinds that it holds",
    (
        *(replace(field, added=False) for field in KINDS["exposures"].fields),
        *(replace(field, added=False) for field in KINDS["obligors"].fields if not field.key),
        Field("rating", "text", "The obligor's grade or rating", required=False),
        _share("pd", "The obligor's one-year PD, through the cycle"),
    ),
    dated_by="date",
    replaced_by=("date",),
)
FILE_KINDS = {**KINDS, TAPE.name: TAPE}
"""The kinds that a file can be."""
BOOK_KINDS = ("exposures", "tape")
