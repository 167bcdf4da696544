"""Result tables by name, as jobs hand them to the store."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import pandas as pd


def joined(parts: Iterable[Mapping[str, pd.DataFrame]]) -> dict[str, pd.DataFrame]:
    """The parts' tables of each name, one below the other. A name that has no rows in any part is left out."""
    by_name = defaultdict(list)
    for part in parts:
        for name, rows in part.items():
            if len(rows):
                by_name[name].append(rows)
    return {name: pd.concat(frames, ignore_index=True) for name, frames in by_name.items()}
