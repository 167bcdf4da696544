"""Whether a book's limits, undrawn amounts, balloons and collateral are in the unit of its balances."""

from ..options import Flag, Unsettled
from .draft import Draft
from .headers import money_of
from .money import currency_code, distinct_currencies


def check_same_units(draft: Draft, money_columns: list[str]) -> None:
    """A row has one currency, so a column whose heading names another cannot be used."""
    row_currencies = distinct_currencies(draft.currencies)
    for name in money_columns:
        if name == "amount":
            continue
        heading = draft.heading(name)
        unit = money_of(heading)
        if (
            unit
            and unit.currency
            and row_currencies
            and distinct_currencies({unit.currency, *row_currencies}) != {min(row_currencies)}
        ):
            cause = (
                f"it is in {currency_code(unit.currency)}, but the balances are in {', '.join(sorted(row_currencies))}"
            )
            if name not in draft.dispensable:
                raise Unsettled(f"column {heading} cannot be used, since {cause}", [Flag("map", f"{name}=")])
            draft.leave_unused(name, cause)
        elif unit is None and "amount" in draft.multiples and name not in draft.multiples:
            draft.warnings.append(
                f"column {draft.heading('amount')} is in multiples, but {heading} is read as it is written. "
                "If it is in the same unit, put that in its heading too"
            )


def warn_of_unconverted_columns(draft: Draft, money_columns: list[str], currency_heading: str) -> None:
    """For a book whose balances are converted to one currency, beside a column of several."""
    unmarked = [draft.heading(name) for name in money_columns if money_of(draft.heading(name)) is None]
    if unmarked:
        draft.warnings.append(
            f"{', '.join(unmarked)} is taken to be converted as {draft.heading('amount')} is, and not to be in the "
            f"currency of column {currency_heading}. If it is not converted, name the unconverted balances with --map"
        )


def warn_of_turnovers_currency(draft: Draft) -> None:
    """Turnover is stored with no currency. One in its heading is in doubt, unless every balance is in it too."""
    unit = money_of(draft.heading("turnover")) if "turnover" in draft.cells else None
    if unit is None or unit.currency is None:
        return
    if not draft.currencies or len(distinct_currencies({unit.currency, *draft.currencies})) > 1:
        draft.warnings.append(
            f"column {draft.heading('turnover')} is taken to be in the reporting currency, and decides who is an SME. "
            f"If you do not report in {currency_code(unit.currency)}, convert it"
        )
