"""Result tables by name, as jobs hand them to the store."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ..by_exposure import ByExposure, ResultRows, stacked


def joined(parts: Iterable[Mapping[str, ResultRows]]) -> dict[str, Any]:
    """The parts' tables of each name, one below the other and in the form that they came in.

    A name that has no rows in any part is left out.
    """
    by_name = defaultdict(list)
    for part in parts:
        for name, rows in part.items():
            if len(rows):
                by_name[name].append(rows)
    return {name: _one_below_the_other(tables) for name, tables in by_name.items()}


def _one_below_the_other(tables: list[ResultRows]) -> ResultRows:
    if isinstance(tables[0], ByExposure):
        return stacked(tables)
    return pd.concat(tables, ignore_index=True)
