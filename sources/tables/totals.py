"""The rows of a book that add up others."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from ...kinds import BOOK_KINDS
from .numbers import is_missing
from .page import Page

_WORDS = (
    r"(?:(?:grand|sub)[ -]?)?(?:totals?|totale|totaal|totaux|sum|summe|suma|somme|razem)"
    r"|gesamt(?:summe)?|insgesamt|zwischensumme|sous-total|итого|合計|合计"
)
_HAS_WORD = re.compile(rf"(?i)(?<!\w)(?:{_WORDS})(?!\w)")
# Total (2 loans), but not Total SA.
_ONLY_A_LABEL = rf"(?i)(?:portfolio |book )?(?:{_WORDS})(?: portfolio| book| exposure| loans)?:?(?: *\(?\d.*)?"
# Energy Total, Subtotal Energy and Total / average: hardly a firm's name, as Total Gabon may be.
_NO_NAME = re.compile(
    rf"(?i).*\W(?:{_WORDS})\W*|(?:grand|sub|sous|zwischen|gesamt).*|(?:{_WORDS}) *(?:[/:(\u2013]|- |(?:of|for|all)\b).*"
)
_LEGAL_FORM = re.compile(r"(?i)\b(?:s\.?a|s\.?e|ag|plc|ltd|limited|inc|corp|co|llc|gmbh|[nb]\.?v|s\.?p\.?a)\.?$")
_WHOLE_BOOK = r"(?:all|overall|(?:whole |entire )?(?:portfolio|book)|all (?:obligors|loans|sectors))"
_FEW_ROWS = 20
_MOST_GROUPS = 30
_FEWEST_IN_A_BOOK = 3
_MOST_ROUNDING = 0.001  # as a share of the total


def total_rows(page: Page, keep: np.ndarray) -> np.ndarray:
    """Which of the rows to ``keep`` are totals. One that the rows do not add up to is a warning.

    A firm may be called Total, so a label alone is not enough: the row must also lack what a loan has, or hold a sum.
    """
    is_total = np.zeros(len(keep), dtype=bool)
    amount_name = "exposure" if page.kind == "portfolio" else "amount"
    if page.kind not in (*BOOK_KINDS, "portfolio") or amount_name not in page.layout.columns:
        return is_total
    places = {name: places[0] for name, places in page.layout.columns.items()}
    # A total may have a date or an average, but has no id and no maturity.
    marks_of_a_loan = [name for name in ("exposure_id", "obligor_id", "maturity", "pd") if name in places]
    marks_lacked = np.zeros(len(keep), dtype=int)
    for name in marks_of_a_loan:
        marks_lacked += np.all([is_missing(page.body[place]) for place in page.layout.columns[name]], axis=0)
    suspects = keep & (marks_lacked > 0)
    if page.kind == "portfolio" and "obligor_id" in places:
        suspects |= keep & _may_be_labels(page.text(places["obligor_id"]))
    if not suspects.any():
        return is_total

    amounts = np.where(keep, np.nan_to_num(page.numbers(places[amount_name])), 0.0)
    labels = _labels(page, suspects)
    is_bare = marks_lacked == len(marks_of_a_loan)
    has_one_mark_at_most = marks_lacked >= max(len(marks_of_a_loan) - 1, 2)
    is_plainly_total = (labels != "") & has_one_mark_at_most  # it is no loan, whatever its amount
    loans = np.where(is_plainly_total, 0.0, amounts)
    is_labelled = labels != ""
    is_clear = _are_clear_labels(page, labels, amounts)
    has_several_clear = is_clear.sum() > 1
    unlabelled = np.where(is_labelled, 0.0, amounts)
    may_be_sum = suspects & (is_bare | has_one_mark_at_most)
    if may_be_sum.sum() > max(keep.sum() / 2, _FEW_ROWS):  # then they are loans that lack their ids
        may_be_sum = is_plainly_total
    candidates = np.flatnonzero(is_labelled | may_be_sum).tolist()
    starts = [0]  # of the groups that a total may close: a total of totals goes back over several
    for position, following in pairwise([*candidates, len(keep)]):
        parts = [loans[start:position] for start in (0, *starts[-_MOST_GROUPS:])] + [loans[position + 1 :]]
        if is_clear[position]:  # it may stand above its rows
            parts += [loans[position + 1 : following], unlabelled[position + 1 :]]
        is_sure = is_clear[position] or may_be_sum[position]
        is_sure_label = is_sure and is_labelled[position] and (marks_lacked[position] or has_several_clear)
        fewest = 1 if is_bare[position] or is_sure_label else 2
        is_sum = is_plainly_total[position] or any(_adds_up(part, amounts[position], fewest) for part in parts)
        is_last = not loans[position + 1 :].any()
        closes_book = is_last and _adds_up(loans[:position], amounts[position], _FEWEST_IN_A_BOOK)
        if is_sum and (is_sure or is_plainly_total[position] or closes_book):
            is_total[position] = True
            loans[position] = 0.0
            starts.append(position + 1)
            page.notes.append(f"row {page.body.index[position]} is a total")
        elif not marks_lacked[position]:
            # Total alone is also an oil company, and no total is less than the row above it.
            may_be_firm = labels[position].lower() == "total" and amounts[position] <= unlabelled.max()
            may_be_firm |= position > 0 and amounts[position] < unlabelled[position - 1]
            if is_sum or (is_clear[position] and not may_be_firm):
                _warn_of_possible_total(page, position, labels[position], is_sum)
    _check_grand_total(page, amounts, is_total)
    return is_total


def _is_label(text: str) -> bool:
    has_word = _HAS_WORD.search(text) and not _LEGAL_FORM.search(text)
    return bool(has_word or re.fullmatch(_WHOLE_BOOK, text, re.IGNORECASE))


def _may_be_labels(ids: pd.Series) -> np.ndarray:
    near = ids[ids.str.contains(f"{_WORDS}|^{_WHOLE_BOOK}$", case=False)]  # quick, and leaves few
    return ids.isin([text for text in near.unique() if _is_label(text)]).to_numpy()


def _are_clear_labels(page: Page, labels: np.ndarray, amounts: np.ndarray) -> np.ndarray:
    """Which labels are no firm's name: by their wording, by naming a group, or as one of a series of subtotals."""
    positions = np.flatnonzero(labels != "").tolist()
    closing = [
        position
        for previous, position in pairwise([-1, *positions])
        if _adds_up(amounts[previous + 1 : position], amounts[position], 1)
    ]
    is_clear = np.zeros(len(labels), dtype=bool)
    if len(closing) > 1 and np.count_nonzero(amounts[: closing[-1]]) >= 2 * len(closing):
        is_clear[closing] = True
    for position in positions:
        label = labels[position]
        group = _HAS_WORD.sub("", label).strip()
        names_group = bool(group) and position > 0 and group in page.body.iloc[position - 1].tolist()
        if names_group or re.fullmatch(_ONLY_A_LABEL, label) or _NO_NAME.fullmatch(label):
            is_clear[position] = True
    return is_clear


def _warn_of_possible_total(page: Page, position: int, label: str, is_sum: bool) -> None:
    evidence = "holds the sum of other rows" if is_sum else "reads like a total that the rows do not add up to"
    page.warnings.append(
        f"row {page.body.index[position]} is counted as an obligor, but {label!r} {evidence}. "
        "If it is a total, take it out of the file; if not, give it another id"
    )


def _labels(page: Page, rows: np.ndarray) -> np.ndarray:
    """For each of the marked rows, a cell that speaks of a total; "" for every other row."""
    labels = np.full(len(rows), "", dtype=object)
    for _, column in page.body.select_dtypes("str").items():
        cells = column[rows]
        texts = [text for text in cells.unique().tolist() if _is_label(text)]
        is_label = cells.isin(texts).to_numpy()
        labels[np.flatnonzero(rows)[is_label]] = cells[is_label]
    return labels


def _adds_up(amounts: np.ndarray, total: float, fewest: int) -> bool:
    """Each amount may have been rounded to a whole number."""
    count = np.count_nonzero(amounts)
    return bool(count >= fewest and abs(amounts.sum() - total) <= min(count / 2, _MOST_ROUNDING * abs(total)))


def _check_grand_total(page: Page, amounts: np.ndarray, is_total: np.ndarray) -> None:
    """The file's own total is a control: it shows rows that were lost."""
    stated = amounts[is_total & (amounts != 0)]
    loans = amounts[~is_total]
    if not len(stated) or _adds_up(loans, stated.max(), 1) or _adds_up(loans, stated.sum(), 1):
        return
    are_subtotals = len(stated) > 1 and stated.max() < loans.sum()
    if not are_subtotals:
        row = page.body.index[is_total & (amounts == stated.max())][-1]
        page.warnings.append(
            f"row {row} gives a total of {stated.max():,.2f}, but the rows add up to {loans.sum():,.2f}. "
            "Check that none is missing"
        )
