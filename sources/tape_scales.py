"""The master scale that tapes' grades and PDs make, or add to."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from ..ratings import NOTCH_SCALE, Scale
from ..ratings.scale import default_name
from ..ratings.symbols import DEFAULT, WITHDRAWN, standard_symbol
from .reading import Reading
from .tables.draft import Fault

_NUMBERED = re.compile(r"(?P<prefix>\D*?)(?P<number>\d+(?:\.\d+)?)\D*")
_COULD_BE_A_BANKS_OWN = ("A+", "A", "A-", "B+", "B", "B-", "C", DEFAULT)
_LOOKS_LIKE_A_BANKS_OWN = re.compile(r"[ABC][-+123]?|D")
_ROUNDING = 1e-9


class TapeScale(NamedTuple):
    """What the tapes say of the scale."""

    rows: pd.DataFrame | None = None
    """Of the input scale, if they make one or add to the stored one."""
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    faults: Sequence[Fault] = ()


def scale_of_tapes(tapes: Sequence[Reading], master: Scale | None) -> TapeScale:
    """A grade's PD is the median of its obligors'. Grades are ordered by PD, and the one with a PD of 1 is default.

    Agency symbols make no scale. A ``master`` scale with PDs gains the grades that it lacks, and never loses one.
    """
    cells = pd.concat([tape.all_rows[["obligor_id", "rating", "pd"]] for tape in tapes])
    graded = cells[cells["pd"].between(0, 1)].dropna().drop_duplicates()
    pds = graded.groupby("rating")["pd"].median()
    symbols = set(cells["rating"].dropna().unique())
    if master is None and not _are_agency_symbols(symbols, pds):
        return _new_scale(tapes, pds, symbols)

    scale = master or NOTCH_SCALE
    rank = pd.Series([scale.find(symbol) for symbol in pds.index], pds.index, dtype=float)
    # Own PDs may cross their grades. But where each grade has one, which obligors share, they are a scale's.
    by_grade = graded.groupby("rating")["pd"]
    is_table = (by_grade.nunique() == 1).all() and (by_grade.size() > 1).any()
    is_living = rank.between(0, scale.default - 1)
    faults = _falling(tapes, pds[is_living], rank[is_living])
    if not is_table:
        doubts = [f"{fault._replace(file='')}. They are taken as obligors' own PDs" for fault in faults[:1]]
        found = TapeScale(warnings=doubts)
    else:
        found = TapeScale(faults=faults)
    if master is None and len(pds) and all(map(_LOOKS_LIKE_A_BANKS_OWN.fullmatch, symbols)):
        doubt = f"the grades {', '.join(sorted(symbols))} are taken for an agency's. If they are yours, import a scale"
        found = found._replace(warnings=[*found.warnings, doubt])
    if master is None or master.pds is None or rank.notna().all():
        return found
    return _extended(master, pds[rank.isna()], tapes, found)


def _are_agency_symbols(symbols: set[str], pds: pd.Series) -> bool:
    """A bank's own A to E are not, and nor is a D that is no default. Among many agency symbols, another is a slip."""
    standard = {symbol: standard_symbol(symbol) for symbol in symbols}
    known = [symbol for symbol in symbols if standard[symbol] not in (None, WITHDRAWN)]
    unknown = [symbol for symbol in symbols if standard[symbol] is None]
    if any(standard[symbol] not in _COULD_BE_A_BANKS_OWN for symbol in known):
        return len(known) > len(unknown)
    d_is_default = pds.get(DEFAULT, 1.0) == 1
    return d_is_default and not unknown


def _new_scale(tapes: Sequence[Reading], pds: pd.Series, symbols: set[str]) -> TapeScale:
    pds = pds[[standard_symbol(symbol) != WITHDRAWN for symbol in pds.index]]
    unpriced_defaults = sorted(symbol for symbol in symbols - set(pds.index) if standard_symbol(symbol) == DEFAULT)
    in_order = pds[sorted(pds.index, key=lambda symbol: (pds[symbol], _natural_key(symbol)))]
    living = in_order[in_order < 1]
    if living.empty:
        return TapeScale()
    defaults = [*in_order.index[in_order == 1], *unpriced_defaults]
    default = defaults[0] if defaults else default_name(living.index)
    rows = _scale_rows([*living.index, default], [*living, 1.0], {default: defaults[1:]})
    note = f"a master scale is made from its grades and PDs: {living.index[0]} is the best, and {default} is default"

    number = _numbers(in_order.index)
    if number is None:
        return TapeScale(rows, notes=[note])
    is_descending = len(in_order) > 2 and _falling_pairs(in_order, -number) == []
    if is_descending:
        warning = "the grades' PDs fall as their numbers rise, so the highest number is taken for the best grade"
        return TapeScale(rows, notes=[note], warnings=[warning])
    mostly_rises = len(_falling_pairs(in_order, number)) <= len(_falling_pairs(in_order, -number)) or len(in_order) == 2
    return TapeScale(rows, notes=[note], faults=_falling(tapes, in_order, number if mostly_rises else -number))


def _extended(master: Scale, new_pds: pd.Series, tapes: Sequence[Reading], found: TapeScale) -> TapeScale:
    assert master.pds is not None
    living = pd.concat([pd.Series(master.pds, master.grades[:-1]), new_pds[new_pds < 1]]).sort_values(kind="stable")
    others: dict[str, list[str]] = {grade: [] for grade in master.grades}
    for symbol, grade in master.members.items():
        if symbol != grade:
            others[grade].append(symbol)
    others[master.grades[-1]] += list(new_pds.index[new_pds == 1])
    rows = _scale_rows([*living.index, master.grades[-1]], [*living, 1.0], others)
    warning = f"the master scale gains {', '.join(new_pds.index)}, placed by PD. If that is a slip, revert this load"
    number = _numbers(living.index)
    faults = found.faults
    if number is not None:
        old = living[list(master.grades[:-1])]
        for direction in (number, -number):
            if not _falling_pairs(old, direction):  # the stored grades are in order, so the new ones must be too
                faults = faults or _against_stored(tapes, living, direction, new_pds.index)
                break
    return TapeScale(rows, warnings=[*found.warnings, warning], faults=faults)


def _against_stored(tapes: Sequence[Reading], pds: pd.Series, order: pd.Series, new: pd.Index) -> list[Fault]:
    """At the rows of the new grades, since a stored grade's PD is not this tape's."""
    advice = ". A stored grade keeps its PD; if that was a slip, revert its load or import a scale"
    of_new = [replace(tape, rows=tape.rows[tape.rows["rating"].isin(new)]) for tape in tapes]
    return [fault._replace(reason=fault.reason + advice) for fault in _falling(of_new, pds, order)]


def _scale_rows(grades: list[str], pds: list[float], other_symbols: dict[str, list[str]]) -> pd.DataFrame:
    symbols = pd.array(["|".join(other_symbols.get(grade, [])) or None for grade in grades], dtype="str")
    return pd.DataFrame({"grade": grades, "rank": range(1, len(grades) + 1), "symbols": symbols, "pd": pds})


def _natural_key(symbol: str) -> tuple[float, str]:
    found = _NUMBERED.fullmatch(symbol)
    return (float(found["number"]) if found else 0.0, symbol)


def _numbers(symbols: pd.Index) -> pd.Series | None:
    """The number in each grade such as 4, R4 or 4+, if all but default's name have one after the same prefix."""
    found = {symbol: _NUMBERED.fullmatch(symbol) for symbol in symbols if standard_symbol(symbol) != DEFAULT}
    numbered = {symbol: match for symbol, match in found.items() if match}
    if len(numbered) < len(found) or len({match["prefix"] for match in numbered.values()}) != 1:
        return None
    if any(re.search(r"\.\d+0$", match["number"]) for match in numbered.values()):  # 1.10 may come after 1.9
        return None
    return pd.Series({symbol: float(match["number"]) for symbol, match in numbered.items()})


def _falling_pairs(pds: pd.Series, order: pd.Series) -> list[tuple[str, str]]:
    """Each grade whose PD is under that of the grade just before it in this order, with that grade."""
    grades = sorted(set(pds.index) & set(order.index), key=lambda symbol: (order[symbol], pds[symbol]))
    pairs = zip(grades[1:], grades, strict=False)
    return [(worse, better) for worse, better in pairs if pds[worse] < pds[better] * (1 - _ROUNDING)]


def _falling(tapes: Sequence[Reading], pds: pd.Series, order: pd.Series) -> list[Fault]:
    """Either of two such grades may be the wrong one, so the first row of each is named."""
    faults = []
    for worse, better in _falling_pairs(pds, order):
        reasons = {
            worse: f"is the PD of grade {worse}, and under the {pds[better]:g} of the better grade {better}",
            better: f"is the PD of grade {better}, and above the {pds[worse]:g} of the worse grade {worse}",
        }
        for grade, reason in reasons.items():
            for tape in tapes:
                rows = tape.all_rows[["rating", "pd"]]
                first = rows[(rows["rating"] == grade) & rows["pd"].notna()].head(1)
                faults += tape.faults_at(first, "pd", reason)
    return faults
