"""Industry codes into sectors: NACE Rev. 2 (Eurostat), NAICS (US Census Bureau) and the US SIC of 1987."""

import re
from collections.abc import Mapping

import pandas as pd

from ...wording import counted
from ..options import Flag, ReadOptions
from .draft import Draft
from .headers import plain

# For each scheme, its sections' short names, each with the first two digits that fall in it.
_SECTIONS = {
    "NACE": {
        "Agriculture": range(1, 4),
        "Mining": range(5, 10),
        "Manufacturing": range(10, 34),
        "Energy supply": range(35, 36),
        "Water and waste": range(36, 40),
        "Construction": range(41, 44),
        "Trade": range(45, 48),
        "Transport and storage": range(49, 54),
        "Accommodation and food": range(55, 57),
        "Information and communication": range(58, 64),
        "Finance and insurance": range(64, 67),
        "Real estate": range(68, 69),
        "Professional services": range(69, 76),
        "Support services": range(77, 83),
        "Public administration": range(84, 85),
        "Education": range(85, 86),
        "Health and social work": range(86, 89),
        "Arts and recreation": range(90, 94),
        "Other services": range(94, 97),
        "Households": range(97, 99),
        "Extraterritorial bodies": range(99, 100),
    },
    "NAICS": {
        "Agriculture": range(11, 12),
        "Mining": range(21, 22),
        "Utilities": range(22, 23),
        "Construction": range(23, 24),
        "Manufacturing": range(31, 34),
        "Wholesale trade": range(42, 43),
        "Retail trade": range(44, 46),
        "Transport and storage": range(48, 50),
        "Information and communication": range(51, 52),
        "Finance and insurance": range(52, 53),
        "Real estate": range(53, 54),
        "Professional services": range(54, 55),
        "Management of companies": range(55, 56),
        "Support services": range(56, 57),
        "Education": range(61, 62),
        "Health and social work": range(62, 63),
        "Arts and recreation": range(71, 72),
        "Accommodation and food": range(72, 73),
        "Other services": range(81, 82),
        "Public administration": range(92, 93),
    },
    "SIC": {
        "Agriculture": range(1, 10),
        "Mining": range(10, 15),
        "Construction": range(15, 18),
        "Manufacturing": range(20, 40),
        "Transport and utilities": range(40, 50),
        "Wholesale trade": range(50, 52),
        "Retail trade": range(52, 60),
        "Finance and real estate": range(60, 68),
        "Services": range(70, 90),
        "Public administration": range(91, 98),
        "Not classified": range(99, 100),
    },
}
_NACE_LETTERS = dict(zip("ABCDEFGHIJKLMNOPQRSTU", _SECTIONS["NACE"], strict=True))
# The first that fits a heading. The national versions of NACE share its first four digits.
_SCHEME_OF_HEADING = {
    r"nace|ateco|cnae|^wz|^naf|^sbi|uksic|sic2007|sic07": "NACE",
    r"naics": "NAICS",
    r"^(us)?sic": "SIC",
}
_CODE = re.compile(r"(?P<letter>[A-U])?[ .]?(?P<digits>\d[\d.,]*)?[A-Z]?(?:(?: *[-:\u2013] *| +)\D.*|-\d\d)?")
_UK_SIC_DIGITS = 5


def roll_up_sectors(draft: Draft, options: ReadOptions) -> None:
    """Put sectors in place of a column of codes, by the scheme that its heading names or by the user's table."""
    codes = draft.cells["sector"]
    texts = [text for text in codes.unique() if text]
    scheme = _scheme(draft.heading("sector"), texts)
    is_asked_for = bool(options.sectors or options.sector_table)
    if draft.kind.name == "obligors" and "sector" in options.columns and scheme and not is_asked_for:
        draft.notes.append(f"sector keeps its {scheme} codes; --sectors top would roll them up")
        return
    if not texts or options.sectors == "code":
        return
    if scheme is None and not options.sector_table:
        if is_asked_for:
            draft.refuse(codes != "", "sector", "is of no known scheme. Put NACE, NAICS or SIC in the column's heading")
        return

    digits = _digits(texts, scheme)
    if options.sector_table:
        sectors = {text: _from_table(text, digits[text], options.sector_table) for text in texts}
        reason = "is not in the table of --sectors"
    else:
        sectors = {text: _named(text, digits[text], str(scheme), options.sectors or "top") for text in texts}
        reason = f"is not a {scheme} code. If it stands for none, say so with --missing"
    unknown = [text for text in texts if sectors[text] is None]
    draft.refuse(codes.isin(unknown), "sector", reason)
    if not options.sector_table:
        draft.remedies += [Flag("missing", f"sector={text}") for text in unknown]
    draft.cells["sector"] = pd.Series(codes.map(sectors | {"": ""}), dtype="str").fillna(codes)
    count = counted(len(set(sectors.values()) - {None}), "sector")
    draft.notes.append(f"{scheme or 'industry'} codes rolled up to {count}")


def _scheme(heading: str, texts: list[str]) -> str | None:
    """None too for a column of names, whatever its heading. The UK's SIC, which has five digits, is NACE."""
    scheme = next((name for words, name in _SCHEME_OF_HEADING.items() if re.search(words, plain(heading))), None)
    if scheme is None or sum(bool(_CODE.fullmatch(text)) for text in texts) <= len(texts) / 2:
        return None
    has_uk_codes = any(re.match(rf"\d{{{_UK_SIC_DIGITS}}}(?!\d)|\d\d\.\d", text) for text in texts)
    return "NACE" if scheme == "SIC" and has_uk_codes else scheme


def _digits(texts: list[str], scheme: str | None) -> dict[str, str]:
    """Each code's digits, with the leading 0 that a spreadsheet drops: 1.13 is 0113, and so is 113 among 2829s."""
    written = {text: (found["digits"] or "") if (found := _CODE.fullmatch(text)) else "" for text in texts}
    lengths = pd.Series([len(each) for each in written.values() if each.isdigit()], dtype=float)
    usual_length = lengths.mode().max()
    digits = {}
    for text, code in written.items():
        division, *rest = re.split(r"[.,]", code)
        lost_its_zero = len(division) == 1 or (not rest and len(division) == usual_length - 1 >= 3 and text == code)
        digits[text] = ("0" if lost_its_zero and scheme in ("NACE", "SIC") else "") + division + "".join(rest)
    return digits


def _named(text: str, digits: str, scheme: str, level: str) -> str | None:
    """The section's name; at a finer level, with that many of the code's digits after it."""
    if not digits:
        found = _CODE.fullmatch(text)
        return _NACE_LETTERS.get(found["letter"]) if found and scheme == "NACE" else None
    section = next((name for name, codes in _SECTIONS[scheme].items() if int(digits[:2]) in codes), None)
    if section is None or level == "top":
        return section
    if re.fullmatch(r"\d+\.\d", text):  # a spreadsheet has dropped the last 0 of 10.20
        digits += "0"
    return f"{section} {digits[: int(level)]}"


def _from_table(text: str, digits: str, table: Mapping[str, str]) -> str | None:
    """The sector of the code itself, or else of the longest code in the table that begins it."""
    if text in table:
        return table[text]
    by_digits = {re.sub(r"[ .]", "", code): sector for code, sector in table.items()}
    padded = digits + "0" if re.fullmatch(r"\d+\.\d", text) else digits
    beginnings = (padded[:length] for length in range(len(padded), 0, -1))
    return next((by_digits[beginning] for beginning in beginnings if beginning in by_digits), None)
