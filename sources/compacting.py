"""Keeping the memory of a large import near the size of its rows."""

import pandas as pd
import pyarrow as pa

from ..memory import release_arrow_memory


def compact(rows: pd.DataFrame) -> None:
    """Put each column of text in one piece, in place.

    A text file's columns come in many small pieces that lie among each other, so the memory of those that have become
    numbers cannot be given back until the rest have moved.
    """
    for name in rows.select_dtypes("str").columns:
        pieces = pa.chunked_array(pa.array(rows[name].array))
        if pieces.num_chunks > 1:
            rows[name] = pd.array(pieces.combine_chunks(), dtype="str")
        del pieces  # or the old ones could not be released
        release_arrow_memory()
