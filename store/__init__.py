"""Tables, views, as-of reads and bulk writes: the only code that uses a database driver."""

from .database import Database
from .inputs import Inputs
from .revisions import open_database

__all__ = ["Database", "Inputs", "open_database"]
