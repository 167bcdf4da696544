"""Rating scales, histories and transition matrices. Nothing here reads a file or a database."""

from .matrix import TransitionMatrix
from .scale import LETTER_SCALE, NOTCH_SCALE, Scale

__all__ = ["LETTER_SCALE", "NOTCH_SCALE", "Scale", "TransitionMatrix"]
