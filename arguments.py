"""What a caller gives to a model, as arrays of numbers.

The models pair arrays by position and work along the last axis. pandas pairs by label, and has its days or scenarios
down the rows. So where labels show that position would be wrong, the argument is turned or refused here.
"""

import re
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .errors import InputError

_WRITTEN_DATE = re.compile(
    r"(19|20)\d\d-[01]\d|\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}"  # 2024-01, 31/01/2024, 31-Jan-24
    r"|(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d$"  # 20240131
    r"|([A-Za-z]{3,9}\.? \d{1,2},?|\d{1,2} [A-Za-z]{3,9}) (19|20)\d\d"  # Jan 31, 2024 and 31 Jan 2024
)


def as_numbers(name: str, values: Any) -> NDArray[np.float64]:
    """The values as an array of floats, in their own shape. A missing one is NaN."""
    if isinstance(values, pd.DataFrame):
        for column, dtype in values.dtypes.items():
            if not pd.api.types.is_numeric_dtype(dtype):
                as_numbers(f"column {column} of {name}", values[column])
    is_labelled = isinstance(values, pd.Series | pd.DataFrame)
    if getattr(getattr(values, "dtype", None), "kind", None) in ("M", "m"):
        raise InputError(f"{name} holds dates or times, not numbers; a table's dates belong in its index")
    try:
        return values.to_numpy(np.float64, na_value=np.nan) if is_labelled else np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold only numbers, in rows of one length: {error}") from None


def without_nan(name: str, values: Any) -> NDArray[np.float64]:
    """``as_numbers``, with none missing. An infinite one will do."""
    array = as_numbers(name, values)
    if np.isnan(array).any():
        raise InputError(f"{name} must be a number, not NaN")
    return array


def as_list(name: str, values: Any, of: str) -> NDArray[np.float64]:
    """The values along one axis, with an entry for each ``of``, such as "period". A table of one column will do."""
    array = np.atleast_1d(as_numbers(name, values))
    if array.ndim == 2 and array.shape[1] == 1:
        return array[:, 0]
    if array.ndim > 1:
        raise InputError(
            f"{name} has shape {array.shape}, but takes one axis, with a row for each {of}; give one column at a time"
        )
    return array


def as_number(name: str, value: Any) -> float:
    """A single finite number."""
    array = as_numbers(name, value)
    if array.size != 1 or not np.isfinite(array).all():
        given = f"has shape {array.shape}" if array.size != 1 else f"is {value}"
        raise InputError(f"{name} {given}; it must be one finite number")
    return float(array.item())


def check_paired(**arguments: Any) -> None:
    """Refuse arguments that cannot be paired entry by entry. A single value goes with any."""
    several = {name: values for name, values in arguments.items() if as_numbers(name, values).size != 1}
    lengths = {name: _paired_shape(values) for name, values in several.items()}
    try:
        np.broadcast_shapes(*lengths.values())
    except ValueError:
        found = ", ".join(f"{name} has {' by '.join(map(str, shape))}" for name, shape in lengths.items())
        raise InputError(f"the lengths differ: {found}") from None
    check_same_labels(**{name: _paired_labels(values) for name, values in several.items()})


def entry_by_entry(**arguments: Any) -> tuple[NDArray[np.float64], ...]:
    """The arguments as arrays of one shape, for a formula that takes each entry alone. Plain arrays broadcast."""
    arrays = {name: np.atleast_1d(as_numbers(name, values)) for name, values in arguments.items()}
    tables = {name: values for name, values in arguments.items() if isinstance(values, pd.DataFrame)}
    check_same_labels(**{name: table.index for name, table in tables.items()})
    check_same_labels(**{name: _paired_labels(values) for name, values in arguments.items()})
    shapes = ", ".join(f"{name} has shape {array.shape}" for name, array in arrays.items())
    try:
        broadcast = np.broadcast_arrays(*arrays.values())
    except ValueError:
        raise InputError(f"the lengths differ: {shapes}") from None
    if tables and broadcast[0].shape not in [array.shape for array in arrays.values()]:
        raise InputError(f"a table's rows would be paired with another axis: {shapes}; give its column as a Series")
    return tuple(broadcast)


def check_same_labels(**axes: pd.Index | None) -> None:
    """Refuse labelled axes of one length that would be paired wrongly by position. None is an axis without labels."""
    labelled = [(name, labels) for name, labels in axes.items() if labels is not None]
    for position, (name, labels) in enumerate(labelled):
        for other_name, other in labelled[:position]:
            if len(labels) != len(other) or labels.equals(other):
                continue
            is_reordered = set(labels) == set(other)
            if not is_reordered and (_is_unlabelled(labels) or _is_unlabelled(other)):
                continue
            for label, other_label in zip(labels, other, strict=True):
                if str(label) != str(other_label):
                    raise InputError(
                        f"the labels of {other_name} and {name} differ: {other_label} stands against {label}. "
                        "Align their indexes with reindex, or pass arrays to pair them by position"
                    )


def index_of(values: Any) -> pd.Index | None:
    """The labels down the rows, if it has any."""
    return values.index if isinstance(values, pd.Series | pd.DataFrame) else None


def runs_down(name: str, values: Any, of: str) -> bool:
    """Whether this is a DataFrame with a row for each ``of``, such as "day", so that it must be turned.

    One that is plainly turned already, as by ``frame.T``, is not. One that could be either is refused.
    """
    if not isinstance(values, pd.DataFrame):
        return False
    rows, columns = values.axes
    if of == "day" and _holds_dates(rows) != _holds_dates(columns):
        return _holds_dates(rows)
    if len(columns) == 1 or (not _is_unlabelled(columns) and len(rows) >= len(columns)):
        return True
    counted_across = _is_unlabelled(columns) or _holds_dates(columns)
    if counted_across and not _is_unlabelled(rows) and len(columns) > len(rows):
        return False
    raise InputError(
        f"{name} has {len(rows)} rows and {len(columns)} columns, and its labels do not show which axis has the {of}s. "
        f"Pass an array with a column for each {of}: frame.to_numpy().T if they run down the rows"
    )


def check_dates_rise(name: str, days: pd.Index | None) -> None:
    """Refuse an axis of dates that is not in order of time."""
    if days is None or not _holds_dates(days):
        return
    readings = _readings_of(days)
    if readings and not any(reading.is_monotonic_increasing and reading.is_unique for reading in readings):
        raise InputError(f"the dates on the axis of {name} must rise, with none repeated; sort them with sort_index")


def _readings_of(days: pd.Index) -> list[pd.Index]:
    """Written dates with the month first and with the day first, where that reads them all."""
    if isinstance(days[0], date | pd.Period):
        return [days]
    texts = days.astype(str)
    readings = [pd.to_datetime(texts, format="ISO8601", errors="coerce", utc=True)]
    if readings[0].hasnans:
        readings = [
            pd.to_datetime(texts, format="mixed", dayfirst=day_first, errors="coerce", utc=True)
            for day_first in (False, True)
        ]
    return [reading for reading in readings if not reading.hasnans]


def _paired_shape(values: Any) -> tuple[int, ...]:
    """A table of one column counts as a list."""
    shape = np.shape(values)
    return shape[:1] if shape[1:] == (1,) else shape


def _paired_labels(values: Any) -> pd.Index | None:
    """Those of the last axis, along which NumPy pairs."""
    if isinstance(values, pd.DataFrame) and values.shape[1] > 1:
        return values.columns
    return index_of(values)


def _is_unlabelled(labels: pd.Index) -> bool:
    """Whether they are the 0, 1, 2, ... that pandas gives by default."""
    return labels.equals(pd.RangeIndex(len(labels)))


def _holds_dates(labels: pd.Index) -> bool:
    return len(labels) > 0 and all(
        isinstance(label, date | pd.Period) or (isinstance(label, str | int) and _WRITTEN_DATE.match(str(label)))
        for label in labels
    )
