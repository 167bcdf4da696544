import gc
import os
import uuid
from pathlib import Path

import pytest
import sqlalchemy as sa
from hypothesis import settings
from support import POSTGRES, ROOT, unavailable

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # at Python's default, looking for cycles takes 6% of the tests' time
DATA = Path(os.environ.get("XTREME_TEST_DATA", ROOT.parent / "shared" / "data")).resolve()
# The manual's demo compiles the kernels, while the other worker runs the tests of reading, which need few of them.
# The longest files come next, since at the end they would leave a core idle.
FIRST = ("test_docs.py", "sources", "jobs/intake", "jobs/night", "store", "jobs")


def pytest_collection_modifyitems(items):
    def place_of(item):
        places = [place for place, name in enumerate(FIRST) if item.path.is_relative_to(ROOT / "tests" / name)]
        return min(places, default=len(FIRST))

    items.sort(key=place_of)


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    """No test sees the developer's database, settings file or variables."""
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.startswith("XTREME_") and not name.startswith("XTREME_TEST_"):
            monkeypatch.delenv(name)


@pytest.fixture(scope="session")
def data():
    if not DATA.is_dir():
        unavailable("the third-party test data is missing; set XTREME_TEST_DATA")
    return DATA


@pytest.fixture(scope="session")
def new_database(tmp_path_factory):
    """A function that gives the address of a new, empty database: "sqlite" or "postgres"."""
    made = []

    def on_server(statement):
        url = sa.make_url(POSTGRES).set(drivername="postgresql+psycopg")
        with sa.create_engine(url, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool).connect() as connection:
            connection.exec_driver_sql(statement)

    def make(backend, options=""):
        if backend == "sqlite":
            return str(tmp_path_factory.mktemp("db") / "test.db")
        if not POSTGRES:
            unavailable("XTREME_TEST_POSTGRES holds no PostgreSQL URL")
        made.append(f"xtreme_test_{uuid.uuid4().hex[:12]}")
        on_server(f"CREATE DATABASE {made[-1]} {options}")
        return sa.make_url(POSTGRES).set(database=made[-1]).render_as_string(hide_password=False)

    yield make
    for name in made:
        on_server(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgres"])
def db(request, new_database):
    """The address of an empty database of each kind in turn."""
    return new_database(request.param)
