"""Tables, views, as-of reads and bulk writes: the only code that uses a database driver.

``Inputs`` is imported when it is first used, so that ``xtreme status`` and ``xtreme sql`` need not wait for pandas.
"""

from typing import TYPE_CHECKING, Any

from .database import Database
from .revisions import open_database

if TYPE_CHECKING:
    from .inputs import Inputs

__all__ = ["Database", "Inputs", "open_database"]


def __getattr__(name: str) -> Any:
    if name == "Inputs":
        from .inputs import Inputs

        return Inputs
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
