"""Xtreme Credit: credit-transition risk.

These names are the public Python API. Each is imported when it is first used, so importing the package is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import __version__ as __version__

if TYPE_CHECKING:
    from .api import *  # noqa: F403


def __getattr__(name: str) -> Any:
    if name == "__all__" or not name.startswith("_"):
        if name in _PACKAGES:
            return import_module(f".{name}", __name__)
        api = import_module(".api", __name__)
        if name == "__all__" or name in api.__all__:
            return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))


_PACKAGES = (
    "cli",
    "errors",
    "jobs",
    "kinds",
    "migrations",
    "models",
    "ratings",
    "reports",
    "seeds",
    "settings",
    "sources",
    "store",
)
