"""Turns a draft's cells into checked values, column by column, as their kind declares them."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError
from ...kinds import Field
from ...memory import release_arrow_memory
from ...models.arrays import Floats
from ...wording import counted
from ..formats.sheet import as_text
from ..options import Flag, ReadOptions
from .clues import Clues
from .date_evidence import read_dates
from .dates import DAY_ZERO, DateStyle, day_first
from .draft import RISK_FREE, ROW_OBLIGORS, Draft
from .headers import plain, tenor_years
from .industries import roll_up_sectors
from .money import currency_code
from .numbers import Numbers, decimal_mark, is_missing, parse_numbers
from .scenarios import scenario_values, year_as_its_end
from .spreadsheet_cells import refuse_errors, warn_of_rounded_ids
from .terms import coupons_a_year, is_open_ended, seniority
from .units import check_few_above_one, check_typical_rate, divided, in_fractions, likely_unit, unit_advice
from .words import has_usual_words, says_none, take_given_words, usual_word

_NUMERIC_TYPES = ("number", "integer")
_LEAST_PLAIN_PERCENTAGE = 5  # a share that reaches this is in percent, and no slip
_SHARES = ("lgd", "lgd_sd", "ccf", "guaranteed_share", "collateral_haircut")
_MOST_WORDS_SUGGESTED = 12
_MAY_BE_UNTIDY = r"[^ -~]|^[ =]| $"  # anything but printable ASCII, a space at either end, or a formula
_LARGEST_WHOLE_NUMBER = 1e15  # not far beyond it, a float skips integers


class _Style(NamedTuple):
    """How a whole file writes its numbers and dates."""

    decimal_mark: str
    dates: DateStyle


def converted(draft: Draft, clues: Clues) -> pd.DataFrame:
    """A row of dates, numbers and texts for each of the draft's. Those with a fault are marked in ``draft.bad``."""
    fields = _fields(draft)
    firm_fields = [field for field in fields if field.name not in draft.dispensable]
    for field in firm_fields:
        _prepare(draft, field, clues.options)
    style = _style(draft, firm_fields, clues.options)

    rows = pd.DataFrame(index=draft.cells.index)
    for field in firm_fields:
        rows[field.name] = _column(draft, field, style, clues)
        release_arrow_memory()
    for field in fields:
        if field.name in draft.dispensable:
            values = _dispensable_column(draft, field, firm_fields, clues)
            if values is not None:
                rows[field.name] = values
    return rows


def _prepare(draft: Draft, field: Field, options: ReadOptions) -> None:
    take_given_words(draft, field.name, options)
    refuse_errors(draft, field)
    warn_of_rounded_ids(draft, field)
    _tidy_column(draft, field)
    if field.name == "sector" and draft.kind.name in ("obligors", "tape"):
        roll_up_sectors(draft, options)


def _style(draft: Draft, fields: list[Field], options: ReadOptions) -> _Style:
    mark = options.decimal or decimal_mark(_headed_columns(draft, fields, _NUMERIC_TYPES), draft.separator)
    if mark == ",":
        draft.notes.append("decimal commas")
    return _Style(mark, _date_style(draft, fields, options.date_format))


def _column(draft: Draft, field: Field, style: _Style, clues: Clues) -> pd.Series:
    if field.name in draft.fills:
        gaps = _empty_the_gaps(draft, field)
        field = replace(field, required=False)
    if field.type == "date":
        values = _dates(draft, field, style.dates)
    elif field.type in _NUMERIC_TYPES:
        values = _numbers(draft, field, style.decimal_mark, clues.options)
    else:
        values = _texts(draft, field, clues)
    column = pd.Series(values, draft.cells.index, name=field.name)
    return _filled(column, gaps, draft, clues, style.dates) if field.name in draft.fills else column


def _dispensable_column(draft: Draft, field: Field, firm_fields: list[Field], clues: Clues) -> pd.Series | None:
    """None if it cannot be understood. It is read on a copy of the draft, which is kept only if it can."""
    trial = replace(
        draft, cells=draft.cells.copy(deep=False), faults=[], notes=[], warnings=[], remedies=[], currencies=set()
    )
    try:
        _prepare(trial, field, clues.options)
        values = _column(trial, field, _style(trial, [*firm_fields, field], clues.options), clues)
    except InputError as error:
        draft.leave_unused(field.name, f"in {error}")
        return None
    if trial.faults and not (draft.must_be_right(field.name) and _is_understood(values, trial, field)):
        first = trial.faults[0]
        draft.leave_unused(field.name, f"in row {first.file_row}, {first.value!r} {first.reason}")
        return None
    draft.bad |= trial.bad
    draft.faults += trial.faults
    draft.notes += trial.notes
    draft.warnings += trial.warnings
    return values


def _is_understood(values: pd.Series, trial: Draft, field: Field) -> bool:
    """Whether a column's faults are of numbers out of range, and cannot be for want of a unit."""
    if field.type != "number" or values[trial.bad].isna().any():
        return False
    is_rate = field.low is not None and field.low < 0
    return field.unit != "fraction" or not (is_rate or values.max() >= _LEAST_PLAIN_PERCENTAGE)


def _date_style(draft: Draft, fields: list[Field], given: str | None) -> DateStyle:
    day_numbers = given.lower() if given and given.lower() in DAY_ZERO else None
    if given and not day_numbers:
        return DateStyle(given, days_first=None)
    days_first = day_first(_headed_columns(draft, fields, ("date",)))
    if days_first is not None:
        draft.notes.append("dates begin with the day" if days_first else "dates begin with the month")
    return DateStyle(None, days_first, day_numbers)


def _empty_the_gaps(draft: Draft, field: Field) -> np.ndarray:
    """Which cells of a column --value fills: those with no value, and maturities that are open-ended."""
    cells = draft.cells[field.name]
    gaps = (cells == "").to_numpy() if field.type in ("text", "rating") else is_missing(cells)
    if field.name == "maturity":
        gaps = gaps | _open_ended(cells)
        draft.cells[field.name] = cells.mask(gaps, "")
    return gaps


def _filled(values: pd.Series, gaps: np.ndarray, draft: Draft, clues: Clues, style: DateStyle) -> pd.Series:
    """A column with what --value gives in its gaps. That is read by itself: the column's heading is not its unit."""
    name = str(values.name)
    text = draft.fills[name]
    alone = Draft("", draft.kind, pd.DataFrame({name: [text]}, dtype="str"), separator=",")
    pattern = style.pattern
    if pattern is None and style.days_first is not None and "/" in text:
        pattern = "%d/%m/%Y" if style.days_first else "%m/%d/%Y"
    value = converted(alone, replace(clues, options=replace(clues.options, date_format=pattern)))[name].iloc[0]
    if alone.faults:
        raise InputError(f"--value {name}={text} {alone.faults[0].reason}")
    if gaps.any():
        draft.notes.append(f"{name} is {text} in {counted(gaps.sum(), 'empty cell')}")
    elif (values != value).any():
        draft.warnings.append(
            f"--value {name}={text} is not used, since column {draft.heading(name)} gives every row its own. "
            "To replace those, take the column out of the file"
        )
    return values.mask(gaps, value)


def _fields(draft: Draft) -> list[Field]:
    """The declaration of each column that the draft has."""
    fields = [field for field in draft.kind.fields if field.name in draft.cells]
    extras = [name for name in draft.cells if name in (ROW_OBLIGORS, RISK_FREE)]
    return fields + [Field(name, "number", meaning="", required=False) for name in extras]


def _headed_columns(draft: Draft, fields: list[Field], types: tuple[str, ...]) -> list[tuple[str, pd.Series]]:
    return [(draft.heading(field.name), draft.cells[field.name]) for field in fields if field.type in types]


def _tidy_column(draft: Draft, field: Field) -> None:
    """Clean a column of text, and put numbers for the words that a frequency or a tenor may be written in."""
    name = field.name
    cells = draft.cells[name]
    if field.type not in _NUMERIC_TYPES:
        draft.cells[name] = _tidied(as_text(cells))
        if name == "date" and draft.kind.name == "scenarios":
            draft.cells[name] = _each_distinct(draft.cells[name], year_as_its_end)
    elif name == "frequency":
        draft.cells[name] = _each_distinct(as_text(cells), coupons_a_year)
        draft.frequencies_in_figures = list(cells.index[draft.cells[name] == as_text(cells)])
    elif name == "stage":
        draft.cells[name] = _each_distinct(as_text(cells), lambda text: usual_word(name, text))
    elif name == "tenor" and cells.dtype.kind != "f" and cells.str.contains("[A-Za-z]").any():
        years = cells.map({text: tenor_years(text) for text in cells.unique()}).astype(np.float64)
        draft.refuse(years.isna() & (cells != ""), name, "is not a tenor such as 5, 5Y or 6M")
        draft.cells[name] = years


def _each_distinct(cells: pd.Series, change: Callable[[str], str]) -> pd.Series:
    """The changed cells. A column repeats its texts, so each distinct one is changed only once."""
    codes, distinct = pd.factorize(cells)
    texts = distinct.tolist()
    changed = [change(text) for text in texts]
    if changed == texts:
        return cells
    return pd.Series(pd.array(changed, dtype="str").take(codes), cells.index)


def _tidied(cells: pd.Series) -> pd.Series:
    """Ids and names may be millions of distinct texts, so only those that could change are looked at one by one."""
    if not pd.Series(cells.unique()).str.contains(_MAY_BE_UNTIDY).any():
        return cells
    is_suspect = cells.str.contains(_MAY_BE_UNTIDY).to_numpy()
    tidied = cells.copy()
    tidied[is_suspect] = _each_distinct(cells[is_suspect], _tidy).array
    return tidied


def _tidy(text: str) -> str:
    """Without what spreadsheets put around a cell and the eye does not see."""
    text = unicodedata.normalize("NFC", text)
    text = re.sub(r'^="(.*)"$', r"\1", text)  # ="007" keeps Excel from dropping the zeros
    text = re.sub("[\u200b\ufeff]", "", text)  # spaces of no width
    return text.replace("\u00a0", " ").strip()


def _dates(draft: Draft, field: Field, style: DateStyle) -> np.ndarray:
    if field.name in ("maturity", "first_repayment", "start"):
        _empty_open_ends(draft, field.name)
    days = read_dates(draft, field.name, style)
    unread = np.isnat(days)
    if unread.any():
        wrong = unread if field.required else unread & ~is_missing(draft.cells[field.name])
        draft.refuse(wrong, field.name, "is not a date such as 2010-03-31")
    return days


def _empty_open_ends(draft: Draft, name: str) -> None:
    """A word such as perpetual, or a date such as 9999-12-31 or 1900-01-01, stands for no date."""
    cells = draft.cells[name]
    is_open = _open_ended(cells)
    if not is_open.any():
        return
    draft.cells[name] = cells.mask(is_open, "")
    if name == "maturity":
        draft.warnings.append(
            f"column {draft.heading(name)} has {cells[is_open].iloc[0]}, which stands for no date, in "
            f"{counted(is_open.sum(), 'row')}, first in row {cells.index[is_open][0]}. Such an exposure is open-ended, "
            "and lasts open_maturity_years. To assume another maturity, give --value maturity=DATE"
        )


def _open_ended(cells: pd.Series) -> np.ndarray:
    return cells.isin([text for text in cells.unique() if is_open_ended(text)]).to_numpy()


def _texts(draft: Draft, field: Field, clues: Clues) -> pd.Series:
    cells = draft.cells[field.name]
    if field.required:
        draft.refuse(cells == "", field.name, "is empty")
    if field.name == "seniority":
        cells = _each_distinct(cells, seniority)
    elif has_usual_words(field.name):
        cells = _each_distinct(cells, lambda text: usual_word(field.name, text))
    elif field.name in ("currency", "base"):
        cells = _currency_codes(draft, field)
    elif field.name in ("rating", "origination_rating") and draft.kind.name == "tape":
        cells = _grades_of_tape(cells, clues)
    empty = (cells == "").to_numpy()
    if field.choices:
        choices = {plain(str(choice)): str(choice) for choice in field.choices}
        cells = _each_distinct(cells, lambda text: choices.get(plain(text), text))
        _refuse_words(draft, field, ~empty & ~cells.isin(field.choices).to_numpy())
    if field.type == "rating":
        unknown = [text for text in cells.unique() if text and not clues.is_rating(text)]
        draft.refuse(cells.isin(unknown), field.name, "is not a known rating; for a scale of your own, import it first")
    return cells.mask(empty) if empty.any() else cells


def _refuse_words(draft: Draft, field: Field, is_unknown: np.ndarray) -> None:
    draft.refuse(is_unknown, field.name, f"is not one of {', '.join(map(str, field.choices))}")
    words = as_text(draft.cells[field.name])[is_unknown].unique()
    if len(words) <= _MOST_WORDS_SUGGESTED:
        draft.remedies += [Flag("word", f"{field.name}:{word}=OURS") for word in words]


def _currency_codes(draft: Draft, field: Field) -> pd.Series:
    def code_of(text: str) -> str:
        return currency_code(text) or ("" if not field.required and says_none(text) else text)

    cells = _each_distinct(draft.cells[field.name], code_of)
    unknown = [text for text in cells.unique() if text and currency_code(text) is None]
    draft.refuse(cells.isin(unknown), field.name, "is not the code of a currency")
    draft.remedies += [Flag("word", f"{field.name}:{text}=CODE") for text in unknown[:_MOST_WORDS_SUGGESTED]]
    return cells


def _grades_of_tape(cells: pd.Series, clues: Clues) -> pd.Series:
    """A dash is no grade. Where every grade is written as 4.0, they were taken for numbers on the way."""
    cells = _each_distinct(cells, lambda text: "" if says_none(text) and not clues.is_rating(text) else text)
    if all(re.fullmatch(r"(\d+\.0)?", text) and not clues.is_rating(text) for text in cells.unique()):
        return cells.str.removesuffix(".0")
    return cells


def _numbers(draft: Draft, field: Field, mark: str, options: ReadOptions) -> Floats:
    numbers = parse_numbers(draft, field.name, mark)
    if field.required and np.isnan(numbers.values).any():
        empty = is_missing(draft.cells[field.name])
        if field.name == "probability" and draft.is_wide:  # a square matrix leaves its zeros empty
            _warn_of_unknown_cells(draft, empty)
            numbers = Numbers(np.where(empty, 0.0, numbers.values), numbers.divisors)
        else:
            draft.refuse(empty, field.name, "is no value, and one is needed")
    if draft.kind.name == "scenarios":
        return scenario_values(numbers, draft, options)
    if field.unit == "fraction" or field.name in ("value", RISK_FREE):
        return _fractions(numbers, draft, field, options)
    has_sign = np.broadcast_to(numbers.divisors != 1, numbers.values.shape)
    draft.refuse(has_sign, field.name, "cannot be a percentage")
    _check_allowed(numbers.values, draft, field)
    if field.name in draft.multiples:
        return divided(numbers.values, 1 / draft.multiples[field.name])
    return numbers.values


def _warn_of_unknown_cells(draft: Draft, empty: np.ndarray) -> None:
    """A dash in a matrix is a zero, but a word such as n/a may be a value that is not known."""
    cells = as_text(draft.cells["probability"])
    has_values = cells.index.isin(cells.index[~empty])
    unknown = cells[empty & has_values & ~draft.bad & cells.str.contains("[A-Za-z]").to_numpy()]
    if len(unknown):
        draft.warnings.append(
            f"cells that hold {unknown.iloc[0]!r} are read as 0, the first in row {unknown.index[0]}. "
            "Write 0 if that is meant, or else the probability"
        )


def _fractions(numbers: Numbers, draft: Draft, field: Field, options: ReadOptions) -> Floats:
    values, unit_was_given = in_fractions(numbers, field.name, draft, options)
    if field.name == "probability":  # its rows' sums settle its unit, so no upper bound holds yet
        draft.refuse(values < 0, field.name, "is negative")
    elif unit_was_given:
        _check_allowed(values, draft, field)
    else:
        check_typical_rate(values, field, draft)
        if options.skip_bad:
            check_few_above_one(values, field, draft)
        _check_allowed(values, draft, field, advice=unit_advice(field.name))
        if _is_in_another_unit(values, field):
            draft.remedies.append(likely_unit(values, field))
    return values


def _is_in_another_unit(values: Floats, field: Field) -> bool:
    """Whether values above the bound show a unit, and no slip. PDs and rates in percent may well be under 1."""
    if field.name in _SHARES:
        return bool((values >= _LEAST_PLAIN_PERCENTAGE).sum() > (values > 0).sum() / 2)
    return bool(field.high and (values > field.high).sum() > (values > 0).sum() / 4)


def _check_allowed(values: Floats, draft: Draft, field: Field, advice: str = "") -> None:
    """Refuse each value that the field's declaration does not allow."""
    name = field.name
    if field.type == "integer":
        draft.refuse((values % 1 > 0) | (abs(values) > _LARGEST_WHOLE_NUMBER), name, "is not a whole number")
    if field.choices:
        is_given = ~is_missing(draft.cells[name])
        _refuse_words(draft, field, is_given & ~np.isin(values, field.choices))
    if field.low is not None:
        advice_if_low = advice if field.low < 0 else ""  # no unit mends a sign
        draft.refuse(values < field.low, name, f"is below {field.low:g}{advice_if_low}")
    if field.above is not None:
        draft.refuse(values <= field.above, name, f"must be above {field.above:g}")
    if field.high is not None:
        draft.refuse(values > field.high, name, f"is above {field.high:g}{advice}")
