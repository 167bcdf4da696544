"""What is known of a table besides its cells."""

from dataclasses import dataclass

from ...ratings import Scale
from ..options import ReadOptions


@dataclass(frozen=True)
class Clues:
    """The file's name, which may give a kind or a ticker; the user's options; and the scale that ratings are on."""

    file: str
    options: ReadOptions
    scale: Scale

    def is_rating(self, symbol: str) -> bool:
        """Whether the scale knows the symbol."""
        return self.scale.find(symbol) is not None
