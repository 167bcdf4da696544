"""How large a file may be. The limits keep memory bounded."""

from ...errors import InputError

MOST_BYTES = 4 * 2**30
MOST_COLUMNS = 50_000
MOST_PARQUET_CELLS = 500_000_000
MOST_WORKBOOK_BYTES = 2**30
MOST_WORKBOOK_CELLS = 50_000_000
_MOST_PACKING_RATIO = 200
_ALWAYS_UNPACKED_BYTES = 64 * 2**20


def check_unpacked_size(unpacked_bytes: int, packed_bytes: int, most_bytes: int) -> None:
    """Refuse a file that unpacks to more than ``most_bytes``, or to far more than a table of its packed size would."""
    plausible_bytes = max(_MOST_PACKING_RATIO * packed_bytes, _ALWAYS_UNPACKED_BYTES)
    limit = min(most_bytes, plausible_bytes)
    if unpacked_bytes > limit:
        raise InputError(
            f"it unpacks to over {limit:,} bytes, which is past the limit for a file of its size; split it"
        )
