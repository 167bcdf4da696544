"""The input kinds. Each declaration gives a kind its checks, its table, its view and its documentation."""

from dataclasses import dataclass
from typing import Literal

SENIORITIES = ("senior secured", "senior unsecured", "senior subordinated", "subordinated", "junior subordinated")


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
                Field("amount", "number", "Face amount, repaid at maturity", "money", low=0),
                Field("coupon", "number", "Fixed interest a year", "fraction", low=-0.1, high=1),
                Field("maturity", "date", "When the amount is repaid"),
                Field("seniority", "text", "Sets recovery where lgd is empty", required=False, choices=SENIORITIES),
                Field("lgd", "number", "Mean loss given default", "fraction", required=False, low=0, high=1),
                Field("lgd_sd", "number", "Standard deviation of lgd", "fraction", required=False, low=0, high=0.5),
                Field("frequency", "integer", "Coupons a year", required=False, choices=(1, 2, 3, 4, 6, 12)),
                Field("portfolio", "text", "A sub-portfolio, for grouping results", required=False),
            ),
            dated_by="date",
            replaced_by=("date",),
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
