"""Stored inputs come back as the frames that were written."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from xtreme.store import Inputs, bulk, fetching, open_database
from xtreme.store.schema.tables import INPUTS, LOADS

DAY = pd.Timestamp("2012-12-31")
TEXTS = ["NA", "", "null", "nan", 'a "b", c', "two\nlines", "\r\n", " é ", "\\.", "\\N", "007"]
NUMBERS = [0.1 + 0.2, 1 / 3, 5e-324, 1.7976931348623157e308, -1e-300, 1e22, 2.0**53 + 2, 0.0, 1.0, -7.0, 123456.789]


@pytest.fixture
def database(db, monkeypatch):
    """Batches are so small that every read and write takes several."""
    monkeypatch.setattr(fetching, "_BATCH_ROWS", 4)
    monkeypatch.setattr(bulk, "_CHUNK_ROWS", 3)
    with open_database(db, create=True) as opened:
        with opened.writing() as connection:
            connection.execute(LOADS.insert().values(created_at=DAY, version="1"))
            if not opened.path:
                name = connection.exec_driver_sql("SELECT current_database()").scalar()
                connection.exec_driver_sql(f"ALTER DATABASE {name} SET extra_float_digits = 0")
                connection.exec_driver_sql(f"ALTER DATABASE {name} SET DateStyle = 'SQL, DMY'")
        opened.engine.dispose()
        yield opened


def write(database, kind, rows):
    with database.writing() as connection:
        bulk.write(connection, INPUTS[kind], rows, load_id=1)


def test_awkward_values_gaps_and_keys_come_back_in_key_order(database):
    count = len(TEXTS)
    book = pd.DataFrame(
        {
            "date": DAY,
            "exposure_id": [*(f"L{number}" for number in range(count - 2)), "a", "Ä"],
            "obligor_id": TEXTS,
            "amount": NUMBERS,
            "portfolio": [None, *TEXTS[1:]],
            "frequency": [12, *[np.nan] * (count - 1)],
            "maturity": [*[pd.NaT] * (count - 1), pd.Timestamp("9999-12-31")],  # empty in all but the last batch
        }
    ).astype({"date": "datetime64[s]", "maturity": "datetime64[s]"})
    write(database, "exposures", book.iloc[::-1])
    found = Inputs(database).latest("exposures", date(2013, 1, 1))
    pd.testing.assert_frame_equal(found[book.columns], book, check_exact=True)
    empty = found.drop(columns=book.columns)
    assert empty.isna().all().all()
    assert list(map(str, empty[["lgd", "currency", "start", "stage"]].dtypes)) == [
        "float64",
        "str",
        "datetime64[s]",
        "float64",
    ]
    nothing = Inputs(database).latest("exposures", date(2000, 1, 1))
    assert nothing.empty and nothing.dtypes.equals(found.dtypes)

    del empty
    found.loc[0, ["lgd", "currency", "start", "amount"]] = [0.5, "USD", DAY, 1.0]
    assert found[["lgd_sd", "coupon", "product", "first_repayment"]].isna().all().all()

    sheets = pd.DataFrame({"obligor_id": "a", "period_end": DAY, "filed_on": [DAY, pd.NaT], "total_liabilities": 1.0})
    write(database, "balance_sheets", sheets.assign(current_liabilities=1.0, shares_outstanding=1.0))
    assert Inputs(database).read("balance_sheets")["filed_on"].tolist() == [pd.NaT, DAY]
    spreads = pd.DataFrame(
        {"date": DAY, "rating": "A", "tenor": [2, np.nan], "currency": ["EUR", None], "spread": 0.01}
    )
    write(database, "spreads", spreads)
    assert Inputs(database).read("spreads")[["tenor", "currency"]].isna().to_numpy().tolist() == [
        [True] * 2,
        [False] * 2,
    ]
