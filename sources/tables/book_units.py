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
