"""The models' series against outside indicators."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from ..models.validation.comparison import FEWEST_PAIRS, correlation
from ..ratings import Scale
from ..settings import Settings
from ..store import Database, Inputs
from ..store.runs import find_runs, read_runs, store_review
from .matrices import last_ended_year, model_scale

SERIES_KEY = ["model", "basis", "method", "measure"]
_FREQUENCY = {"year": "Y", "quarter": "Q", "month": "M"}


def model_series(db: Database, run_ids: Mapping[date, int], confidence: float) -> pd.DataFrame:
    """One row for each date and measure. Structural models have the basis ""."""
    risk = read_runs(db, "portfolio_risk", run_ids).query("confidence == @confidence")
    shares = risk.assign(**{name: risk[name] / risk["exposure"] for name in ("var", "cvar", "normal_var")})
    distance = read_runs(db, "portfolio_distance", run_ids).assign(basis="")
    book = distance[distance["weighting"] == "exposure"].rename(columns={"dd": "book_dd", "cdd": "book_cdd"})
    parts = {("var", "cvar", "normal_var"): shares, ("dd", "cdd"): distance[distance["weighting"] != "exposure"]}
    parts[("book_dd", "book_cdd")] = book
    return pd.concat([rows.melt(["as_of", *SERIES_KEY[:3]], list(names), "measure") for names, rows in parts.items()])


class Indicators:
    """Each indicator's mean over a step. One given by rating is weighted by the grades of the model date's book."""

    def __init__(
        self, inputs: Inputs, scale: Scale, run_ids: Mapping[date, int], step: str, until: date | None
    ) -> None:
        rows = inputs.read("indicators", until)
        self.frequency, self.names = _FREQUENCY[step], sorted(rows["indicator"].unique())
        rows["step"], rated = rows["date"].dt.to_period(self.frequency), rows["rating"].notna()
        self.plain = rows[~rated].groupby(["indicator", "step"])["value"].mean().to_dict()
        graded = rows[rated].assign(grade=np.append(scale.grades, "")[scale.ranks(rows["rating"][rated])])
        means = graded.groupby(["indicator", "step", "grade"])["value"].mean()
        self.graded = {key: part.droplevel([0, 1]) for key, part in means.groupby(level=[0, 1])}
        books = read_runs(inputs.db, "group_contributions", run_ids, dimension="grade").drop_duplicates(
            ["as_of", "name"]
        )
        self.books = {day: book.set_index("name")["exposure"] for day, book in books.groupby("as_of")}

    def value(self, name: str, day: date, lag: int) -> float:
        key = name, pd.Period(day, self.frequency) + lag * {"Y": 1, "Q": 4, "M": 12}[self.frequency]
        if key in self.graded and day in self.books:
            weights = self.books[day].reindex(self.graded[key].index, fill_value=0.0)
            if weights.sum() > 0:
                return float((weights * self.graded[key]).sum() / weights.sum())
        return float(self.plain.get(key, np.nan))

    def frame(self, days: list[date]) -> pd.DataFrame:
        rows = [(day, "indicator", "", "", name, self.value(name, day, 0)) for name in self.names for day in days]
        return pd.DataFrame(rows, columns=["as_of", *SERIES_KEY, "value"]).dropna()


def correlate(series: pd.DataFrame, indicators: Indicators) -> pd.DataFrame:
    table = series.pivot(index="as_of", columns=SERIES_KEY, values="value")
    rows: list[dict[str, Any]] = []
    for name in indicators.names:
        outside = [[indicators.value(name, day, lag) for day in table.index] for lag in (0, 1)]
        unweighted = not indicators.books and all(key[0] != name for key in indicators.plain)
        for key, values in table.items():
            found = [correlation(values, each) for each in outside]
            tested = [(each.p_value, lag) for lag, each in enumerate(found) if each.reason is None]
            for lag, each in enumerate(found):
                row = dict(zip(SERIES_KEY, key, strict=True)) | each._asdict() | {"indicator": name, "lag": lag}
                row |= {"reason": "it is given by rating, and there is no book to weight it by"} if unweighted else {}
                rows.append(row | {"better_lag": int(bool(tested) and min(tested)[1] == lag)})
    return pd.DataFrame(rows)


def refresh_correlations(db: Database, settings: Settings, label: str, as_of: date) -> int | None:
    """From the label's stored year ends, and only the years that had ended. Nothing is stored with too few of them."""
    last, ends = last_ended_year(as_of), dict[date, int]()
    # A schedule of weekdays has no run on a 31 December that falls on a weekend.
    for run in find_runs(db, label=label, before=date(last + 1, 1, 1)):
        if (run.as_of.month, run.as_of.day) >= (12, 29):
            ends.setdefault(date(run.as_of.year, 12, 31), run.run_id)
    if len(ends) < FEWEST_PAIRS:
        return None
    inputs = Inputs(db)
    series = model_series(db, ends, min(settings.confidence))
    indicators = Indicators(inputs, model_scale(inputs, settings.scale), ends, "year", date(last, 12, 31))
    if series.empty or not indicators.names:
        return None
    frames = {
        "correlations": correlate(series, indicators),
        "study_series": pd.concat([series, indicators.frame(list(ends))]),
        "study_runs": pd.DataFrame({"as_of": list(ends), "run_id": list(ends.values())}),
    }
    facts = {"label": label, "first_year": min(ends).year, "last_year": max(ends).year, "last_load_id": inputs.load_id}
    return store_review(db, "study", frames, kind="refresh", step="year", **facts)
