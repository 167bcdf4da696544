import pytest

from xtreme.errors import InputError
from xtreme.sources import NamedBytes, ReadOptions, merged, read_source


@pytest.fixture(scope="session")
def read():
    """A function that gives the rows of a file with this name and content, and raises any fault in them."""

    def rows_of(name, content, **options):
        data = content if isinstance(content, bytes) else content.encode()
        reading = read_source(NamedBytes(name, data), None, ReadOptions(**options))
        table = merged([reading])
        faults = reading.faults + table.faults
        if faults:
            raise InputError("\n".join(map(str, faults)))
        return table.rows

    return rows_of
