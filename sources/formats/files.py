"""A file's bytes, from the disk and out of gzip."""

import gzip
import io
import zlib
from pathlib import Path

from ...errors import InputError
from .limits import MOST_BYTES, check_unpacked_size

_GZIP_MARK = b"\x1f\x8b"
_PIECE_BYTES = 4 * 2**20
# A larger file is measured before it is kept, so that one past the limit never fills the memory.
_MOST_BYTES_IN_ONE_PASS = 256 * 2**20


def file_bytes(path: Path) -> bytes:
    """All of a file's bytes. An error gives the cause, and leaves it to the caller to name the file."""
    try:
        if not path.is_file():
            raise InputError("there is no such file")
        size = path.stat().st_size
        if size > MOST_BYTES:
            raise InputError(f"it has {size:,} bytes, and the limit is {MOST_BYTES:,}; split it")
        return path.read_bytes()
    except OSError as error:
        raise InputError(str(error.strerror)) from None


def unpacked(data: bytes) -> bytes:
    """What gzip data holds. Any other data is given back as it is."""
    if not data.startswith(_GZIP_MARK):
        return data
    pieces = []
    size = 0
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            while piece := stream.read(_PIECE_BYTES):
                size += len(piece)
                check_unpacked_size(size, len(data), MOST_BYTES)
                if size <= _MOST_BYTES_IN_ONE_PASS:
                    pieces.append(piece)
        return b"".join(pieces) if size <= _MOST_BYTES_IN_ONE_PASS else gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from None
