"""Rating scales, histories and transition matrices. Nothing here reads a file or a database."""

from .cycle import cycle_index
from .estimators import Estimate, estimate_matrix
from .history import RatingHistory
from .horizons import generator, horizon_matrix, mobility, pd_term_structure
from .low_default import pluto_tasche
from .matrix import TransitionMatrix
from .scale import LETTER_SCALE, NOTCH_SCALE, Scale

__all__ = [
    "LETTER_SCALE",
    "NOTCH_SCALE",
    "Estimate",
    "RatingHistory",
    "Scale",
    "TransitionMatrix",
    "cycle_index",
    "estimate_matrix",
    "generator",
    "horizon_matrix",
    "mobility",
    "pd_term_structure",
    "pluto_tasche",
]
