import pandas as pd
import pytest

from xtreme.reports.charts import bar_chart, distance_chart, indicator_chart


@pytest.mark.parametrize(
    ("days", "labels"),
    [
        (pd.date_range("2000", "2013", freq="YE"), ["Dec 2002", "Dec 2007", "Dec 2012"]),
        (pd.date_range("2006", "2009-05", freq="ME"), ["Dec 2006", "Dec 2007", "Dec 2008"]),
        (pd.date_range("2008", "2009", freq="QE"), ["Jun 2008", "Dec 2008"]),
        (pd.date_range("2008-12-29", "2009-01-02"), ["2008-12-29", "2008-12-31", "2009-01-02"]),
        (pd.DatetimeIndex(["2008-12-31"]), ["Dec 2008"]),
    ],
)
def test_a_tick_stands_at_the_date_that_it_names(days, labels):
    chart = distance_chart("Banks", pd.DataFrame({"as_of": days.date, "dd": 5.0, "cdd": 2.0}), [0, 6])
    axis = chart["layout"]["xaxis"]
    assert axis["ticktext"] == labels and set(axis["tickvals"]) <= set(chart["data"][0]["x"])


def test_an_indicators_year_ends_keep_their_year():
    series = pd.DataFrame({"as_of": pd.date_range("2007", "2010", freq="YE"), "value": [1.0, 3.0, 2.0]})
    axis = indicator_chart("Charge-offs", series, {"CVaR": series})["layout"]["xaxis"]
    assert dict(zip(axis["tickvals"], axis["ticktext"], strict=True))["2008-12-31"] == "Dec 2008"


@pytest.mark.parametrize(("amount", "length", "unit"), [(18e9, 18, "billions"), (2.7e9, 2700, "millions")])
def test_an_axis_names_its_unit(amount, length, unit):
    chart = bar_chart("", ["loss"], pd.Series([amount]), "Loss")
    assert (chart["data"][0]["x"], chart["layout"]["xaxis"]["title"]["text"]) == ([length], f"Loss ({unit})")
