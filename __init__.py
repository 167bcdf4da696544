"""Xtreme Credit: credit-transition risk.

The names in ``api.py`` are the public Python API. They are imported when one is first used, so that importing the
package, and with it the command line, is quick.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from . import builds as builds  # first, so that the build id is taken before any other code is loaded
from .version import __version__ as __version__

if TYPE_CHECKING:
    from .api import *  # noqa: F403


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return import_module(".api", __name__).__all__
    if name.isidentifier() and not name.startswith("_"):
        if find_spec(f".{name}", __name__):  # a module or subpackage, as in `from xtreme import ratings`
            return import_module(f".{name}", __name__)
        api = import_module(".api", __name__)
        if name in api.__all__:
            return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))
