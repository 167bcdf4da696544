"""The matrices that say where each grade may go."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ....ratings import TransitionMatrix
from ...findings import Finding
from ...matrices import Sourced, cells_of
from ..given import MatrixChoice
from ..outcome import Outcome, Skipped

_FEW_OBLIGORS = 30


@dataclass(frozen=True, eq=False)
class RunMatrices(Outcome):
    """The matrices as the transition models use them."""

    by_basis: Mapping[str, TransitionMatrix]
    """ttc, and pit if there is one."""
    v_run_matrices: pd.DataFrame


def transition_matrices(choice: MatrixChoice | None) -> RunMatrices | Skipped:
    """Each basis's matrix, with the TTC matrix's rows where it has none of its own, and then shifted.

    Despite its name it fills v_run_matrices. v_transition_matrices lists every usable matrix, and is no result.
    """
    if choice is None:
        return Skipped(lacks="a matrix, or a rating history from which to estimate one")
    findings = []
    if "pit" not in choice.by_basis:
        detail = "There is no usable PIT matrix, so only the TTC basis was computed"
        findings.append(Finding("note", "no_pit_matrix", detail))

    by_basis = {}
    cells = []
    for basis, chosen in choice.by_basis.items():
        matrix = chosen.matrix.completed_by(choice.long_run.matrix)
        if choice.shift:
            matrix = matrix.shifted(choice.shift)
        by_basis[basis] = matrix
        cells.append(cells_of(replace(chosen, matrix=matrix)).assign(basis=basis))
        findings += _weak_rows(basis, chosen, choice.long_run.matrix)
        if not matrix.default_probabilities.any():
            detail = f"The {basis.upper()} matrix ({chosen.source}) holds no default at all"
            findings.append(Finding("warning", "no_defaults", detail))
    return RunMatrices(by_basis, v_run_matrices=pd.concat(cells), findings=tuple(findings))


def _weak_rows(basis: str, chosen: Sourced, long_run: TransitionMatrix) -> list[Finding]:
    """Rows that rest on no data, or on little."""
    matrix = chosen.matrix
    grades = np.array(matrix.scale.grades)
    findings = []
    borrowed = grades[long_run.observed & ~matrix.observed]
    if len(borrowed):
        detail = f"The {chosen.year} matrix has no row for {', '.join(borrowed)}; the TTC row serves"
        findings.append(Finding("note", "borrowed_rows", detail))
    if matrix.obligors is not None and chosen.source != "imported":
        thin = grades[(matrix.obligors > 0) & (matrix.obligors < _FEW_OBLIGORS)]
        if len(thin):
            detail = f"The {basis.upper()} matrix rests on under {_FEW_OBLIGORS} obligors for {', '.join(thin)}"
            findings.append(Finding("warning", "thin_matrix", detail))
    return findings
