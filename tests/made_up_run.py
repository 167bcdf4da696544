"""A run's results by exposure with made-up figures, in the long form that the views must give back."""

from datetime import date
from itertools import product

import numpy as np
import pandas as pd

from xtreme.by_exposure import ByExposure, Case
from xtreme.store import open_database, runs
from xtreme.store.schema.tables import LOADS

KEYS = {
    "book": ["exposure_id"],
    "exposures": ["exposure_id"],
    "allowances": ["exposure_id"],
    "revaluations": ["exposure_id", "end_grade"],
    "risk_contributions": ["model", "basis", "confidence", "exposure_id"],
}
BORROWED = {
    "revaluations": ["obligor_id", "grade"],
    "risk_contributions": ["obligor_id", "sector", "grade", "portfolio", "exposure"],
}


def made_up_run(count=12, levels=(0.9, 0.95, 0.99, 0.999), grades=11, differing=("pit",), seed=0):
    """Rows are in no order. Xtreme-i differs from Xtreme-T, in one figure, only on the bases ``differing``."""
    random = np.random.default_rng(seed)
    obligor = np.arange(count) // 3
    status = np.where(np.arange(count) % 19 == 5, "excluded", "performing")
    status[7::23] = "defaulted"

    def by_obligor(values):
        return values[obligor]

    drawn = random.lognormal(13, 1, count)
    rows = pd.DataFrame(
        {
            "exposure_id": [f"SYN-L{number:07}" for number in range(count)],
            "obligor_id": [f"SYN-U{number:06}" for number in obligor],
            "group_id": by_obligor(random.choice(["G1", "NA", None, None], count)),
            "currency": random.choice(["USD", "EUR"], count),
            "status": status,
            "drawn": drawn,
            "undrawn": 0.0,
            "ead": drawn,
            "pd": by_obligor(random.random(count)),
            "lgd": random.random(count),
            "reason": np.where(status == "performing", None, "in default"),
            "grade": by_obligor(random.choice(["A", "BB"], count)),
            "portfolio": random.choice(['Müller, "Bau"\n', "", None], count),
            "product": "term_loan",
            "ccf": random.choice([0.4, 0.0, -0.0], count),
            "days_past_due": random.choice([0, 0, 45], count),
            "guarantor_id": np.where(np.arange(count) % 30 == 1, "SYN-U000009", None),
            "guaranteed": 0.0,
        }
    )
    book = rows.iloc[random.permutation(count)].reset_index(drop=True)
    exposures = book.loc[book["status"] == "performing", ["exposure_id", "obligor_id", "portfolio", "grade", "lgd"]]
    exposures = exposures.assign(
        sector=book["group_id"].map({"G1": "Financials", "NA": "Health Care"}),
        exposure=book["ead"],
        maturity=pd.Timestamp("2013-01-01") + pd.to_timedelta(random.integers(0, 3000, len(exposures)), "D"),
        asset_correlation=book["pd"] / 3,
        long_run_asset_correlation=book["pd"] / 4,
    )
    allowances = book.loc[book["status"] != "excluded", ["exposure_id", "obligor_id"]]
    allowances = allowances.assign(
        stage=random.integers(1, 4, len(allowances)),
        reason="no grade at origination",
        **{name: random.random(len(allowances)) for name in ("ecl_12m", "ecl_lifetime", "allowance")},
        exposure=np.nextafter(book["ead"], 0),
    )

    def figures(*names):
        return {name: random.normal(size=len(exposures)) for name in names}

    ids = exposures[["exposure_id"]]
    values = [ids.assign(end_grade=f"G{grade}", **figures("value")) for grade in range(grades)]
    shares = []
    for basis in ("ttc", "pit", "forecast"):
        of_basis = ids.assign(basis=basis, **figures("expected_loss", "stdev_contribution"))
        at_level = {level: figures("cvar_contribution", "cvar_contribution_se") for level in levels}
        for model, level in product(("xtreme_t", "xtreme_i"), levels):
            case = of_basis.assign(model=model, confidence=level, **at_level[level])
            if model == "xtreme_i" and basis in differing and level == levels[0]:
                case.loc[case.index[-1], "cvar_contribution_se"] = np.nan
            shares.append(case)
    results = [book, exposures, allowances, pd.concat(values), pd.concat(shares)]
    return {name: rows.reset_index(drop=True) for name, rows in zip(KEYS, results, strict=True)}


def as_steps_give(results):
    handed = dict(results)
    for name in set(BORROWED) & set(results):
        key = [column for column in KEYS[name] if column != "exposure_id"]
        cases = []
        for values, rows in results[name].groupby(key, sort=False):
            figures = {column: rows[column].to_numpy() for column in rows if column not in KEYS[name]}
            cases.append(Case(dict(zip(key, values, strict=True)), figures))
        handed[name] = ByExposure(rows["exposure_id"], tuple(cases))
    return handed


def store(address, results, day=date(2012, 12, 31)):
    with open_database(address, create=True) as db:
        with db.writing() as connection:
            load = LOADS.insert().values(created_at=pd.Timestamp(day), version="1").returning(LOADS.c.load_id)
            load_id = connection.scalar(load)
        run_id = runs.begin_run(db, {}, as_of=day, label="official", seed=0, fingerprint="", last_load_id=load_id)
        runs.end_run(db, run_id, as_steps_give(results))
    return run_id


def cells(rows, key, signed_zeros):
    """Each column as a list of texts, in key order. A number's text has all its digits."""

    def text(value):
        if pd.isna(value):
            return None
        if isinstance(value, float):
            return repr(value if signed_zeros else value + 0.0)
        return str(value).removesuffix(" 00:00:00")

    return {name: [text(value) for value in column.tolist()] for name, column in rows.sort_values(key).items()}


def assert_gives_back(address, run_id, results):
    """Both the views and ``read_result`` have just these rows, bit for bit. SQLite keeps no -0."""
    with open_database(address) as db:
        signed_zeros = not db.path
        for name, key in KEYS.items():
            shown = db.frame(f"select * from v_{name} where run_id = {run_id}")
            read = runs.read_result(db, name, run_id)
            if name not in results:
                assert shown.empty and read.empty
                continue
            expected = results[name]
            assert read[key].equals(read[key].sort_values(key))
            assert cells(read, key, signed_zeros) == cells(expected, key, signed_zeros), name
            if name in BORROWED:
                expected = expected.merge(results["exposures"][["exposure_id", *BORROWED[name]]])
            shown = shown.drop(columns=["run_id", "as_of", "label"])
            assert cells(shown, key, signed_zeros) == cells(expected, key, signed_zeros), name
