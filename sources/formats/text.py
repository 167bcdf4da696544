"""Delimited text: its encoding, its separator and its rows."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from ...errors import InputError
from .sheet import HEAD_ROWS, Sheet

MOST_COLUMNS = 50_000
_HEAD_BYTES = 8 * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
UNEVEN = "\0uneven"
"""Put in the last column of a row that has more cells than the rest, or that the file's end cut short."""


def _code_page(data: bytes) -> str:
    """No byte tells one Windows code page from another, so the choice is always printed."""
    words = re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[: 4 * _HEAD_BYTES])[:5000]
    text = b" ".join(words)
    if 2 * len(b"".join(re.findall(rb"[\x80-\xff]{3,}", text))) > len(re.findall(rb"[\x80-\xff]", text)):
        from charset_normalizer import from_bytes

        # Not Latin. Russian and Greek have the shape of words; East Asian pages read as each other without a fault.
        best = from_bytes(text, cp_isolation=["cp1251", "cp1253"]).best()
        runs = re.findall(r"[^\x00-\x7f«»№]+", str(best or ""))
        if best and all(run.isalpha() and (run[1:] == run[1:].lower() or run.isupper()) for run in runs):
            return best.encoding
        raise InputError("it is not UTF-8, and its code page cannot be told. Give one, as in --encoding cp932 or gbk")
    # These are letters in Central Europe, and signs that no Western word has inside it.
    central = rb"[A-Za-z][\xa3\xa5\xaf\xb3\xb9\xbe\xbf\x9d\x9f][A-Za-z\xc0-\xff]|^[\xa3\xaf][a-z\xf3]"
    return "cp1250" if any(re.search(central, word) for word in words) else "cp1252"


def as_utf8(data: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text in UTF-8 with no mark, and a note if it was anything else."""
    found, start = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None), data[:2000]
    if not found and start.count(0) > len(start) / 4:
        found = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if not found and not data.isascii() and b"\0" not in data:
        try:
            data.decode()
        except UnicodeDecodeError as error:
            if data.startswith(codecs.BOM_UTF8) or re.search(rb"[a-z]\xc3[\x80-\xbf]", data):
                line = data.count(b"\n", 0, error.start) + 1
                raise InputError(f"line {line} is not UTF-8, though other lines are; save it in one encoding") from None
            found = _code_page(data)
    try:
        data = data.decode(found).encode() if found else data
    except (LookupError, UnicodeError) as error:
        raise InputError(f"it cannot be read as {found} ({error}); name its encoding with --encoding") from None
    if b"\0" in data:
        raise InputError("it is not a table: it holds binary data. CSV, Excel, Parquet and SEC JSON can be read")
    notes = [f"encoding {found}" + (" (--encoding names another)" if not encoding else "")] if found else []
    return data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a"), notes


def _split(text: str, separator: str, most: int | None = HEAD_ROWS) -> list[list[str]]:
    try:
        return list(islice(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True), most))
    except csv.Error as error:
        raise InputError(f"a quotation mark is never closed, or a cell is too long ({error})") from None


def _usual_width(rows: list[list[str]]) -> tuple[int, int]:
    """The commonest number of cells above one, and how many rows have it."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(widths.items(), key=lambda item: item[::-1], default=(1, 0))


def _separator(text: str) -> str:
    """The one that parts the most rows evenly. Decimal commas can do that too, so commas lose a tie."""
    if declared := re.match(r'"?sep=(.)"?\s', text):
        return declared[1]
    scores = {}
    for separator in (separator for separator in _SEPARATORS if separator in text):
        try:
            scores[separator] = (_usual_width(_split(text, separator))[1], separator != ",")
        except InputError:
            continue
    return max(scores, key=lambda separator: scores[separator], default=",")


def _fred_text(text: str) -> bytes:
    """FRED's text layout as CSV, with its title block blanked so that rows keep their numbers."""
    title, rows = re.split(r"(?m)^DATE +VALUE *\r?$", text, maxsplit=1)
    series = re.findall(r"(?m)^Series ID: *(\S+)", title)[0]
    percent = " (%)" if re.search(r"(?m)^Units: *Percent", title) else ""
    rows = re.sub(r"(?m)^ *(\S+) +", r"\1,", rows)
    return ("\n" * title.count("\n") + f"observation_date,{series}{percent}" + rows).encode()


def text_sheet(data: bytes, notes: list[str]) -> Sheet:
    if re.search(rb"(?m)^Series ID: *\S", data[:2000]) and re.search(rb"(?m)^DATE +VALUE *\r?$", data[:20_000]):
        data = _fred_text(data.decode())
    text = data[:_HEAD_BYTES].decode(errors="ignore")
    text = "".join(islice(io.StringIO(text, newline=""), 5 * HEAD_ROWS))
    separator = _separator(text)
    head = [[cell.strip() for cell in row] for row in _split(text, separator)]
    if max(map(len, head), default=0) > MOST_COLUMNS or (len(data) > _HEAD_BYTES and len(head) < 2):
        raise InputError(f"a row is past the limit of {MOST_COLUMNS:,} columns or {_HEAD_BYTES:,} bytes")

    def body(start: int) -> pd.DataFrame:
        reader = csv.reader(lines := io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        list(islice(reader, start))
        return _rows(data, len(text[: lines.tell()].encode()), separator, len(head[start - 1]), start + 1)

    named = [f"parted by {_SEPARATORS.get(separator, separator)}"] if separator != "," else []
    return Sheet(head, body, "", separator, (*notes, *named))


def _rows(data: bytes, offset: int, separator: str, width: int, first: int) -> pd.DataFrame:
    """Every row from this byte on, as text. Arrow reads those of the header's width, and Python the few others."""
    odd: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd[row.number + first - 1] = row.text
        return "skip"

    names, quoted = [str(place) for place in range(width)], data.find(b'"', offset) >= 0
    if offset >= len(data):
        return pd.DataFrame(columns=range(width), dtype="str")
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(data)[offset:]),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=_HEAD_BYTES),
            pyarrow.csv.ParseOptions(
                delimiter=separator, newlines_in_values=quoted, ignore_empty_lines=False, invalid_row_handler=set_aside
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid as error:
        raise InputError(f"it cannot be parted into rows; a quotation mark may not be closed ({error})") from None
    rows = table.to_pandas().set_axis(range(width), axis=1)
    rows.index = pd.RangeIndex(first, first + len(rows))
    if odd:
        rows.index = np.setdiff1d(np.arange(first, first + len(rows) + len(odd)), list(odd))
        cut = -1 if data.endswith((b"\n", b"\r")) else first + len(rows) + len(odd) - 1
        mended = {number: _mended(text, separator, width, number == cut) for number, text in odd.items()}
        rows = pd.concat([rows, pd.DataFrame.from_dict(mended, orient="index", dtype="str")]).sort_index()
    if quoted and re.search(re.escape(separator).encode() + rb' +"', data):  # Arrow keeps quotes that follow a space
        rows = rows.apply(lambda column: column.str.replace(r'^ +"(.*)" *$', r"\1", regex=True))
    if quoted and len(rows) and data.count(b'"', offset) % 2 and rows.iloc[-1].str.contains("\n").any():
        raise InputError(f"row {rows.index[-1]} opens a quotation mark that is never closed")
    return rows


def _mended(text: str, separator: str, width: int, cut_short: bool) -> list[str]:
    cells = next(iter(_split(text, separator, 1)), [])
    if any(cell.strip() for cell in cells[width:]) or (cut_short and 1 < len(cells) < width):
        return [*(cells + [""] * width)[: width - 1], UNEVEN]
    return (cells + [""] * width)[:width]
