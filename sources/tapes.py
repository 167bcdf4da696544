"""A loan tape into the kinds that it holds."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..kinds import KINDS
from ..ratings import NOTCH_SCALE, Scale
from ..ratings.scale import NOT_RATED
from ..wording import counted
from .reading import Reading
from .tables.draft import Fault

_OBLIGOR_AND_DATE = ["obligor_id", "date"]
_MOST_NAMED = 3


def parts_of_tape(tape: Reading, scale: Scale) -> list[Reading]:
    """Its exposures, which carry its notes and faults, and then its obligors, ratings and PDs, where it has any."""
    rows = tape.rows
    ratings = _given(rows, "rating")
    unknown = ratings["rating"].isin([symbol for symbol in ratings["rating"].unique() if scale.find(symbol) is None])
    reason = "is not a known rating. Give its PD, or import a scale that has it"
    faults = tape.faults + tape.faults_at(ratings[unknown], "rating", reason) + _two_groups(tape)
    ratings = ratings[~unknown]
    pds = _given(rows, "pd")
    warnings = [
        *tape.warnings,
        *_disagreements(tape, ratings, "rating", "The worse stands"),
        *_disagreements(tape, pds, "pd", "The higher stands"),
        *_disagreements(tape, rows, "sector", "That of its largest exposure stands"),
        *_off_the_scale(tape, scale),
    ]
    tables = {
        "obligors": _obligors(rows),
        "ratings": _last_of_each(ratings, _badness(ratings["rating"], scale)).assign(agency=np.nan),
        "obligor_pds": _last_of_each(pds, pds["pd"].to_numpy()),
    }
    book = replace(
        tape, kind=KINDS["exposures"], rows=rows[KINDS["exposures"].columns], warnings=warnings, faults=faults
    )
    return [book, *(part_of(tape, kind, table) for kind, table in tables.items() if len(table))]


def part_of(tape: Reading, kind: str, rows: pd.DataFrame) -> Reading:
    """A further reading of the tape's file, with nothing to tell of its own."""
    rows = rows[KINDS[kind].columns].astype({"agency": "str"} if kind == "ratings" else {})
    return replace(tape, kind=KINDS[kind], rows=rows, notes=[], warnings=[], faults=[], set_aside=[], remedies=[])


def _given(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """The cells of a column that are not empty, with their obligors and dates."""
    return rows[[*_OBLIGOR_AND_DATE, name]][rows[name].notna()]


def _badness(symbols: pd.Series, scale: Scale) -> np.ndarray:
    """A number that rises as the rating worsens, by grade and then by notch. Not rated is the least."""
    notch = {symbol: NOTCH_SCALE.find(symbol) or 0 for symbol in symbols.unique()}
    rank = scale.ranks(symbols)
    return np.where(rank == NOT_RATED, -1, rank * len(NOTCH_SCALE.grades) + symbols.map(notch).to_numpy(np.int64))


def _last_of_each(rows: pd.DataFrame, order: np.ndarray) -> pd.DataFrame:
    return rows.iloc[np.argsort(order, kind="stable")].drop_duplicates(_OBLIGOR_AND_DATE, keep="last")


def _obligors(rows: pd.DataFrame) -> pd.DataFrame:
    """Each one's facts from its latest date, and there from its largest exposure that gives them."""
    obligor, _ = pd.factorize(rows["obligor_id"])
    is_latest = rows["date"] == rows["date"].groupby(obligor).transform("max")
    amounts = pd.Series(rows["amount"].to_numpy())[is_latest.to_numpy()]
    by_size = amounts.sort_values(ascending=False, kind="stable").index.to_numpy()  # positions among the rows

    def first_of_each(positions: np.ndarray) -> np.ndarray:
        return positions[~pd.Series(obligor[positions]).duplicated().to_numpy()]

    largest = first_of_each(by_size)
    facts = {}
    for name in KINDS["obligors"].columns:
        has_value = rows[name].notna().to_numpy()
        largest_giving = first_of_each(by_size[has_value[by_size]])
        by_obligor = rows[name].iloc[largest_giving].set_axis(obligor[largest_giving])
        facts[name] = by_obligor.reindex(obligor[largest])
    return pd.DataFrame(facts).set_axis(rows.index[largest])


def _with_several(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """The first row of each value, for the obligors that have more than one on a date."""
    distinct = _given(rows, name).drop_duplicates()
    return distinct[distinct.duplicated(_OBLIGOR_AND_DATE, keep=False)]


def _two_groups(tape: Reading) -> list[Fault]:
    return tape.faults_at(_with_several(tape.rows, "group_id"), "group_id", "is one of two groups of one obligor")


def _disagreements(tape: Reading, rows: pd.DataFrame, name: str, outcome: str) -> list[str]:
    several = _with_several(rows, name)
    if several.empty:
        return []
    obligors = several["obligor_id"].unique()
    cases = [_case(several[several["obligor_id"] == obligor], name) for obligor in obligors[:_MOST_NAMED]]
    who = counted(len(obligors), "obligor has", "obligors have")
    return [f"{who} more than one value in column {tape.heading(name)}: {'; '.join(cases)}. {outcome}"]


def _case(rows: pd.DataFrame, name: str) -> str:
    values = " and ".join(f"{value} in row {row}" for row, value in rows[name].head(_MOST_NAMED).items())
    return f"{rows['obligor_id'].iloc[0]} has {values}"


def _off_the_scale(tape: Reading, scale: Scale) -> list[str]:
    unknown = [symbol for symbol in tape.rows["origination_rating"].dropna().unique() if scale.find(symbol) is None]
    if not unknown:
        return []
    named = ", ".join(unknown[:_MOST_NAMED])
    return [
        f"column {tape.heading('origination_rating')} has {named}, which the scale lacks. Import a scale that has it"
    ]
