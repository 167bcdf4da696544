"""Text in any encoding into UTF-8."""

import codecs
import re
from typing import NamedTuple

from ...errors import InputError

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DOS_END_OF_FILE = b"\x1a"
_UTF16_SAMPLE_BYTES = 2000
_CODE_PAGE_SAMPLE_BYTES = 32 * 2**20
_CODE_PAGE_SAMPLE_WORDS = 5000
_ACCENTED_UTF8_LETTER = rb"[a-z]\xc3[\x80-\xbf]"
_NON_ASCII_WORD = rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*"
# These are letters in Central Europe, and signs that no Western word has inside it.
_CENTRAL_EUROPEAN_WORD = rb"[A-Za-z][\xa3\xa5\xaf\xb3\xb9\xbe\xbf\x9d\x9f][A-Za-z\xc0-\xff]|^[\xa3\xaf][a-z\xf3]"


class Utf8Text(NamedTuple):
    """Text in UTF-8 with no byte-order mark, and a note if it was in any other encoding."""

    data: bytes
    notes: list[str]


def as_utf8(data: bytes, encoding: str | None) -> Utf8Text:
    """The text in UTF-8. ``encoding`` is the user's word; without it, the bytes themselves must tell."""
    found = encoding or _detected_encoding(data)
    notes = []
    if found:
        try:
            data = data.decode(found).encode()
        except (LookupError, UnicodeError) as error:
            raise InputError(f"it cannot be read as {found} ({error}); name its encoding with --encoding") from None
        notes.append(f"encoding {found}" if encoding else f"encoding {found} (--encoding names another)")
    if b"\0" in data:
        raise InputError("it is not a table: it holds binary data. CSV, Excel, Parquet and SEC JSON can be read")
    return Utf8Text(data.removeprefix(codecs.BOM_UTF8).removesuffix(_DOS_END_OF_FILE), notes)


def _detected_encoding(data: bytes) -> str | None:
    """None if there is nothing to convert: the data is UTF-8 already, or is not text at all."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # In UTF-16 every ASCII character has a zero byte: the second if it is little-endian, else the first.
    sample = data[:_UTF16_SAMPLE_BYTES]
    if sample.count(0) > len(sample) / 4:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    if data.isascii() or b"\0" in data:
        return None
    try:
        data.decode()
    except UnicodeDecodeError as error:
        if data.startswith(codecs.BOM_UTF8) or re.search(_ACCENTED_UTF8_LETTER, data):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} is not UTF-8, though other lines are; save it in one encoding") from None
        return _code_page(data)
    return None


def _code_page(data: bytes) -> str:
    """No byte tells one Windows code page from another, so the choice is always printed."""
    words = re.findall(_NON_ASCII_WORD, data[:_CODE_PAGE_SAMPLE_BYTES])[:_CODE_PAGE_SAMPLE_WORDS]
    text = b" ".join(words)
    # Latin words have an accented letter here and there. Other alphabets fill whole words with such bytes.
    non_ascii_bytes = len(re.findall(rb"[\x80-\xff]", text))
    bytes_in_runs = sum(len(run) for run in re.findall(rb"[\x80-\xff]{3,}", text))
    if 2 * bytes_in_runs > non_ascii_bytes:
        return _non_latin_code_page(text)
    if any(re.search(_CENTRAL_EUROPEAN_WORD, word) for word in words):
        return "cp1250"
    return "cp1252"


def _non_latin_code_page(text: bytes) -> str:
    """Russian and Greek have the shape of words. East Asian pages read as each other without a fault."""
    from charset_normalizer import from_bytes

    best = from_bytes(text, cp_isolation=["cp1251", "cp1253"]).best()
    if best:
        runs = re.findall(r"[^\x00-\x7f«»№]+", str(best))
        if all(_has_shape_of_word(run) for run in runs):
            return best.encoding
    raise InputError("it is not UTF-8, and its code page cannot be told. Give one, as in --encoding cp932 or gbk")


def _has_shape_of_word(text: str) -> bool:
    """Letters only, and either all capitals or no capital after the first."""
    return text.isalpha() and (text[1:] == text[1:].lower() or text.isupper())
