"""FRED, the US Treasury and the SEC, as the files that a user would have downloaded."""

from .services import FRED_NOTICE, download

__all__ = ["FRED_NOTICE", "download"]
