"""Xtreme Credit: credit-transition risk."""

__version__ = "0.1.0"
