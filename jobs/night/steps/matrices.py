"""The matrices that say where each grade may go."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ....models.arrays import Floats, Integers
from ....models.outlook import Outlook
from ....ratings import TransitionMatrix
from ....ratings.evidence import with_pd_floor
from ....ratings.master import known_pds
from ....settings import MethodSettings
from ...findings import Finding
from ...matrices import Sourced, cells_of, shift_from
from ..given import MatrixChoice
from ..outcome import Outcome, Skipped


@dataclass(frozen=True, eq=False)
class RunMatrices(Outcome):
    """The matrices as the transition models use them."""

    by_basis: Mapping[str, TransitionMatrix]
    """ttc; and pit and forecast, where they can be made."""
    long_run: TransitionMatrix
    """The TTC matrix under no stress and no floor."""
    has_moves: bool
    """False if there are only PDs."""
    outlooks: Mapping[str, Outlook]
    """By basis: its matrix for the first year, and then a return to the long run."""
    has_stress_matrix: bool
    pd_floor: float
    v_run_matrices: pd.DataFrame

    def ttc_pds(self, obligors: pd.DataFrame) -> pd.Series:
        """From each one's rank and own_pd: its PD on the TTC basis. NaN if it is unrated, or its grade has no row."""
        matrix = self.by_basis["ttc"]
        pds = obligors["rank"].map(dict(enumerate([*known_pds(matrix), 1.0]))).astype(float)
        has_own_pd = (obligors["own_pd"].notna() & obligors["rank"].between(0, matrix.scale.default - 1)).to_numpy()
        own = obligors[has_own_pd]
        pds[has_own_pd] = self.own_rows("ttc", own["rank"].to_numpy(), own["own_pd"].to_numpy())[:, -1]
        return pds

    def outlook_of(self, shifts: list[float], errors: list[float]) -> Outlook:
        """A scenario's path under the run's floor and stress. A stress's matrix takes the place of its first year."""
        ttc = self.outlooks["ttc"]
        if self.has_stress_matrix:
            return replace(ttc, shifts=[*ttc.shifts, *shifts[1:]], errors=[*ttc.errors, *errors[1:]])
        return replace(ttc, shifts=shifts, errors=errors, first_year_matrix=None)

    def long_run_pd(self, obligors: pd.DataFrame) -> Floats:
        """From each one's rank and own_pd: its TTC PD under no stress, at which Basel's correlation is taken."""
        grade_pd = self.long_run.probabilities[obligors["rank"], -1]
        return np.maximum(np.where(obligors["own_pd"].isna(), grade_pd, obligors["own_pd"]), self.pd_floor)

    def own_rows(self, basis: str, rank: Integers, own_pd: Floats) -> Floats:
        """The end-grade probabilities of obligors with PDs of their own, which are TTC figures.

        Each goes into its grade's TTC row, which then takes the basis's shift, the floor and any stress. One that is
        just its grade's PD changes nothing.
        """
        return next(self.outlooks[basis].yearly_rows(rank, own_pd)).of_obligors


def transition_matrices(choice: MatrixChoice | None, settings: MethodSettings) -> RunMatrices | Skipped:
    """Each basis's matrix, with the TTC matrix's rows where it has none of its own, then floored, then shifted.

    Despite its name it fills v_run_matrices. v_transition_matrices lists every usable matrix, and is no result.
    """
    if choice is None:
        return Skipped(lacks="a matrix, a rating history from which to estimate one, or PDs")
    findings = []
    has_moves = choice.long_run.source != "pds"
    if has_moves and "pit" not in choice.by_basis:
        detail = "There is no usable PIT matrix, so only the TTC basis was computed"
        findings.append(Finding("note", "no_pit_matrix", detail))

    by_basis = {}
    cells = []
    for basis, chosen in choice.by_basis.items():
        matrix = with_pd_floor(chosen.matrix.completed_by(choice.long_run.matrix), settings.pd_floor)
        if choice.shift:
            matrix = matrix.shifted(choice.shift)
        by_basis[basis] = matrix
        cells.append(cells_of(replace(chosen, matrix=matrix)).assign(basis=basis))
        findings += _weak_rows(basis, chosen, choice.long_run.matrix, settings.min_row_obligors)
        if has_moves and not matrix.default_probabilities.any():
            detail = f"The {basis.upper()} matrix ({chosen.source}) holds no default at all"
            findings.append(Finding("warning", "no_defaults", detail))
    return RunMatrices(
        by_basis=by_basis,
        long_run=choice.long_run.matrix,
        has_moves=has_moves,
        outlooks={basis: _outlook(choice, basis, matrix, settings) for basis, matrix in by_basis.items()},
        has_stress_matrix=choice.stress_matrix is not None,
        pd_floor=settings.pd_floor,
        v_run_matrices=pd.concat(cells),
        findings=tuple(findings),
    )


def _outlook(choice: MatrixChoice, basis: str, matrix: TransitionMatrix, settings: MethodSettings) -> Outlook:
    long_run, chosen = choice.long_run.matrix, choice.by_basis[basis]
    return Outlook(
        long_run,
        shifts=[shift_from(long_run, chosen)],
        errors=[chosen.error],
        persistence=settings.cycle_persistence,
        pd_floor=settings.pd_floor,
        stress_shift=choice.shift,
        first_year_matrix=matrix,
    )


def _weak_rows(basis: str, chosen: Sourced, long_run: TransitionMatrix, fewest: int) -> list[Finding]:
    """Rows that rest on no data, or on little."""
    matrix = chosen.matrix
    grades = np.array(matrix.scale.grades)
    findings = []
    borrowed = grades[long_run.observed & ~matrix.observed]
    if len(borrowed):
        detail = f"The {chosen.year} matrix has no row for {', '.join(borrowed)}; the TTC row serves"
        findings.append(Finding("note", "borrowed_rows", detail))
    if matrix.obligors is not None and chosen.source != "imported":
        thin = grades[(matrix.obligors > 0) & (matrix.obligors < fewest)]
        if len(thin):
            detail = f"The {basis.upper()} matrix rests on under {fewest} obligors for {', '.join(thin)}"
            if chosen.source == "estimated":
                detail += "; those rows are topped up from the TTC matrix"
            findings.append(Finding("warning", "thin_matrix", detail))
    return findings
