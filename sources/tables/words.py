"""A file's own words into ours: those that the user gives, and then those that banks commonly use."""

import re

import numpy as np
import pandas as pd

from ...wording import counted
from ..formats.sheet import as_text
from ..options import ReadOptions
from .draft import Draft
from .headers import plain
from .numbers import lenient_numbers

_NONE = r"none|na|nil|null|no|nan|notapplicable|"
# For each column, over plain text: what each of our words may be written as. "" is for a cell that says there is none.
# A word that could be two of ours, such as "amortising", is left out, and so refused.
_USUAL_WORDS = {
    "product": {
        "term_loan": r"((senior|fixed|investment|amorti[sz]ing|bullet|mortgage|bridge|capex)?(term)?loans?[a-c]?"
        r"|term(facility|credit)?|tl[a-c]?|bonds?|notes?|mortgage|(finance)?lease|leasing|schuldschein|darlehen)",
        "commitment": r"revolver|revolving(credit|loan)?(facility|line)?|rcf|overdraft(facility)?|od|currentaccount"
        r"|(committed)?(creditline|lineofcredit)|committed(line|facility)?|workingcapital(line|facility|loan)?",
        "cancellable": r"uncommitted(credit)?(line|facility)?|(unconditionally)?cancell?able(line|facility)?|ucc",
        "guarantee": r"(bank|financial|payment)?guarant(ee|y)s?(given|issued|facility)?|aval|sblc"
        r"|standby(lc|letterofcredit)",
        "performance_guarantee": r"(performance|bid|tender|warranty|advancepayment|retention)(bond|guarant(ee|y))",
        "trade_credit": r"(import|documentary|trade)?(lc|letterofcredit)|documentarycredit",
        "specialised": r"speciali[sz]ed(lending)?|(project|object|commodities)finance",
        "securitisation": r"securiti[sz]ation",
        "derivative": r"derivatives|swap",
        "": _NONE,
    },
    "rate_type": {
        "fixed": r"fix(ed)?(rate)?|fest",
        "floating": r"(float(ing|er)?|variable?|variabel|var|adjustable)(rate)?|frn|indexed"
        r"|(\d+m)?(euribor|libor|sofr|sonia|estr|saron|prime)(\d+m)?",
        "fee": r"fees?(only|based)?|commission",
        "": _NONE,
    },
    "repayment": {
        "bullet": r"bullet(repayment)?|interestonly|io|atmaturity|infine|nonamorti[sz]ing|revolving|ondemand",
        "linear": r"linear(amorti[sz]ation)?|(equal|constant|fixed)principal|straightline",
        "annuity": r"annuity|french|level(payments?|pay)|emi",
        "schedule": r"scheduled?|custom(i[sz]ed)?|irregular|bespoke|sculpted",
        "": _NONE,
    },
    "collateral_type": {
        "financial": r"financial(collateral)?|cash(deposits?|collateral)?|deposits?",
        "receivables": r"(trade|accounts?)?receivables?",
        "real_estate": r"(commercial|residential)?(realestate|property|mortgage)|cre|rre|land|(landand)?buildings?",
        "other_physical": r"(other)?physical(collateral|assets)?|(plant(and)?)?(machinery|equipment)|vehicles?"
        r"|inventory|inventories|aircraft|ships?|vessels?",
        "": f"unsecured|nocollateral|clean|{_NONE}",
    },
    "obligor_type": {
        "corporate": r"(large)?corp(orate|oration)?s?|sme|nfc|nonfinancial(corporat(e|ion)s?)?",
        "financial": r"financials?(institution)?|banks?|fi|institution|insurer",
        "sovereign": r"sovereigns?|(central)?government",
        "": _NONE,
    },
    "group_id": {"": f"0+|nogroup|standalone|independent|single|ungrouped|{_NONE}"},
    "stage": {"1": "(stage|s)1", "2": "(stage|s)2", "3": "(stage|s)3"},
}


def usual_word(column: str, text: str) -> str:
    """Ours for a word that banks commonly use in this column; any other text as it is."""
    patterns = _USUAL_WORDS.get(column, {})
    return next((word for word, pattern in patterns.items() if re.fullmatch(pattern, plain(text))), text)


def has_usual_words(column: str) -> bool:
    """Whether ``usual_word`` knows any for the column."""
    return column in _USUAL_WORDS


def says_none(text: str) -> bool:
    """Whether a cell such as - or n/a only says that there is nothing to give."""
    return bool(re.fullmatch(_NONE, plain(text)))


def take_given_words(draft: Draft, name: str, options: ReadOptions) -> None:
    """Empty the column's cells that --missing names, and put ours for the words that --word names."""
    cells = draft.cells[name]
    if name in options.missing:
        is_missing = _holds_any(cells, [str(value) for value in options.missing[name]], options.decimal)
        cells = cells.mask(is_missing, np.nan if cells.dtype.kind == "f" else "")
        draft.notes.append(f"{name} is not given in {counted(is_missing.sum(), 'row')}, as --missing says")
    if name in options.words:
        ours = {str(theirs).casefold(): str(word) for theirs, word in options.words[name].items()}
        texts = as_text(cells)
        cells = texts.map({text: ours.get(text.casefold(), text) for text in texts.unique()}).astype("str")
    draft.cells[name] = cells


def _holds_any(cells: pd.Series, values: list[str], decimal: str | None) -> np.ndarray:
    """A number stands for itself however it is written: 0 for 0.00 too."""
    holds = as_text(cells).str.casefold().isin([value.casefold() for value in values]).to_numpy()
    numbers = lenient_numbers(pd.Series(values, dtype="str"), ".")
    if np.isnan(numbers).all():
        return holds
    with_point = lenient_numbers(cells, decimal or ".")
    read = np.where(np.isnan(with_point), lenient_numbers(cells, ","), with_point)
    return holds | np.isin(read, numbers)
