"""Plotly figures, as plain data.

Lines differ by dash and marker, and cells carry their numbers, as well as by colour. Heights are in pixels.
"""

import math
import textwrap
from collections.abc import Iterable, Mapping
from html import escape
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from ..headline import BASIS
from .content import Chart
from .figures import level_text, money
from .names import name_of

Trace = dict[str, Any]
Axis = dict[str, Any]

_BLUE = "#1f4e79"
_ORANGE = "#c55a11"
_GREEN = "#2e7d4f"
_PURPLE = "#6b4c9a"
_GREY = "#7f8a96"
_FIRST_LINE = {"line": {"color": _BLUE, "dash": "solid", "width": 2}, "marker": {"symbol": "circle", "size": 6}}
_SECOND_LINE = {"line": {"color": _ORANGE, "dash": "dash", "width": 2}, "marker": {"symbol": "diamond", "size": 6}}
_THIRD_LINE = {"line": {"color": _GREEN, "dash": "dashdot", "width": 2}, "marker": {"symbol": "square", "size": 6}}
_FOURTH_LINE = {"line": {"color": _PURPLE, "dash": "dot", "width": 2}, "marker": {"symbol": "triangle-up", "size": 7}}
_INDICATOR_LINE = {"line": {"color": "#111", "width": 3}, "marker": {"symbol": "square", "size": 6}}
_CATEGORIES_DOWN = {"autorange": "reversed", "type": "category"}

_FEWEST_PERIOD_ENDS = 3  # for a date axis to have its ticks at year ends or month ends alone
_USUAL_HEIGHT = 310
_TOO_MANY_MARKERS = 40
_LABEL_WIDTH = 26
"""Characters in a line of a bar's label. More would leave no room for the bars on a phone."""
_FAINTEST_CELL = 0.005
"""In percent. A matrix is shaded on a log scale, which cannot show 0."""


def _escaped(text: Any) -> str:
    """Plotly reads tags in its labels, so a user's text is escaped."""
    return escape(str(text), quote=False)


def _numbers(values: Iterable[float]) -> list[float | None]:
    """JSON has no NaN or infinity."""
    return [float(value) if np.isfinite(value) else None for value in values]


def _axis_unit(largest: float) -> tuple[float, str]:
    """What to divide amounts by on an axis, and the word for it."""
    if largest >= 5e9:
        return 1e9, "billions"
    if largest >= 5e6:
        return 1e6, "millions"
    if largest >= 5e3:
        return 1e3, "thousands"
    return 1, "money"


def _axis(title: str = "", **options: Any) -> Axis:
    return {
        "title": {"text": _escaped(title), "standoff": 8},
        "automargin": True,
        "gridcolor": "#e8ebee",
        "fixedrange": True,
        **options,
    }


def _date_axis(dates: pd.Series, most_ticks: int) -> Axis:
    """Ticks at dates that have data. Plotly's own begin each period, where 31 December reads as the next year."""
    days = pd.DatetimeIndex(dates).unique().sort_values()
    for period_ends in (days[days.is_year_end], days[days.is_month_end]):
        if len(period_ends) >= min(_FEWEST_PERIOD_ENDS, len(days)):
            days = period_ends
            break
    step = math.ceil(len(days) / most_ticks)
    ticks = days[::-step][::-1]  # counted back from the latest
    return _axis(
        type="date",
        tickvals=list(ticks.strftime("%Y-%m-%d")),
        ticktext=list(ticks.strftime("%b %Y" if ticks.is_month_end.all() else "%Y-%m-%d")),
        hoverformat="%Y-%m-%d",
    )


def _chart(title: str, traces: list[Trace], x_axis: Axis, y_axis: Axis, height: int = _USUAL_HEIGHT) -> Chart:
    layout = {
        "margin": {"l": 10, "r": 14, "t": 28, "b": 10},
        "height": height,
        "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 0},
        "font": {"size": 12},
        "xaxis": x_axis,
        "yaxis": y_axis,
    }
    return {"title": title, "data": traces, "layout": layout}


def _line(name: str, x: list[Any], y: Iterable[float], style: dict[str, Any]) -> Trace:
    mode = "lines+markers" if len(x) < _TOO_MANY_MARKERS else "lines"
    return {"name": _escaped(name), "x": x, "y": _numbers(y), "mode": mode, **style}


def loss_chart(curves: pd.DataFrame, lead: pd.Series, horizon: str = "one year") -> Chart:
    """The chance of exceeding each loss on each basis, with the figures of the headline row ``lead`` marked."""
    divisor, unit = _axis_unit(curves["loss"].max())
    curves = curves[curves["exceedance"] > 0]  # the axis is logarithmic
    traces = []
    for basis, style in (("ttc", _FIRST_LINE), ("pit", _SECOND_LINE), ("forecast", _THIRD_LINE)):
        rows = curves[curves["basis"] == basis]
        if len(rows):
            traces.append(_line(name_of("basis", basis), _numbers(rows["loss"] / divisor), rows["exceedance"], style))
    traces.append(_shaded_tail(curves, lead, divisor))
    chart = _chart(
        f"Chance that the loss over {horizon} exceeds an amount",
        traces,
        _axis(f"Loss ({unit})", zeroline=False),
        _axis("Probability (log scale)", type="log", tickformat=".2~%", dtick=1),
        height=360,
    )
    _mark_loss(chart, "EL", lead["expected_loss"], divisor, label_height=0.12)
    _mark_loss(chart, "VaR", lead["var"], divisor, label_height=0.98)
    _mark_loss(chart, "CVaR", lead["cvar"], divisor, label_height=0.88)
    return chart


def _shaded_tail(curves: pd.DataFrame, lead: pd.Series, divisor: float) -> Trace:
    """The area under the headline curve from VaR on."""
    beyond = curves[(curves["basis"] == BASIS) & (curves["loss"] >= lead["var"])]
    losses = [lead["var"] / divisor, *(beyond["loss"] / divisor)]
    chances = [1 - lead["confidence"], *beyond["exceedance"]]
    name = f"{name_of('basis', BASIS)} tail beyond {level_text(lead['confidence'])}"
    shading = {**_FIRST_LINE, "fill": "tozeroy", "fillcolor": "rgba(31,78,121,0.18)", "mode": "none"}
    return _line(name, _numbers(losses), chances, shading)


def _mark_loss(chart: Chart, label: str, loss: float, divisor: float, label_height: float) -> None:
    """Add a dotted upright at a loss. Its label stands at a share of the plot's height."""
    x = loss / divisor
    dotted = {"color": _GREY, "dash": "dot", "width": 1}
    upright = {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper", "line": dotted}
    text = f" {label} {money(loss)}"
    annotation = {"x": x, "y": label_height, "yref": "paper", "text": text, "showarrow": False, "xanchor": "left"}
    chart["layout"].setdefault("shapes", []).append(upright)
    chart["layout"].setdefault("annotations", []).append(annotation)


def bar_chart(title: str, labels: list[str], amounts: pd.Series, axis_title: str) -> Chart:
    """A bar for each amount of money, grey where it is negative. A long label takes several lines."""
    divisor, unit = _axis_unit(amounts.abs().max())
    wrapped = [textwrap.wrap(label, _LABEL_WIDTH) for label in labels]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": ["<br>".join(map(_escaped, lines)) for lines in wrapped],
        "x": _numbers(amounts / divisor),
        "text": [money(amount) for amount in amounts],
        "marker": {"color": [_BLUE if amount >= 0 else _GREY for amount in amounts]},
        "textposition": "auto",
        "cliponaxis": False,
    }
    bar_height = 10 + 16 * max(map(len, wrapped))
    x_axis = _axis(f"{axis_title} ({unit})")
    if amounts.min() < 0 < amounts.max():  # room for the label of a short bar to the left
        span = (amounts.max() - amounts.min()) / divisor
        x_axis["range"] = [amounts.min() / divisor - 0.25 * span, amounts.max() / divisor + 0.1 * span]
    return _chart(title, [bars], x_axis, _axis("", **_CATEGORIES_DOWN), height=90 + bar_height * len(amounts))


def _paired_bars(title: str, labels: Iterable[str], amounts: Mapping[str, pd.Series], x_axis: Axis) -> Chart:
    """Two bars for each label: a solid one for the first of the named amounts, and a hatched one for the second."""
    names = [_escaped(label) for label in labels]
    markers = ({"color": _BLUE}, {"color": _GREY, "pattern": {"shape": "/"}})
    traces = [
        {"type": "bar", "orientation": "h", "name": name, "y": names, "x": _numbers(values), "marker": marker}
        for (name, values), marker in zip(amounts.items(), markers, strict=True)
    ]
    return _chart(title, traces, x_axis, _axis("", **_CATEGORIES_DOWN), height=110 + 30 * len(names))


def share_chart(title: str, groups: pd.DataFrame, dimension: str) -> Chart:
    """Each sector's or grade's share of CVaR, beside its share of exposure."""
    shares = {"CVaR": groups["cvar_share"], "Exposure": groups["exposure_share"]}
    return _paired_bars(title, groups[dimension], shares, _axis("Share of the book", tickformat=".3~%"))


def capital_chart(title: str, groups: pd.DataFrame, dimension: str) -> Chart:
    """Each sector's or grade's economic capital, beside its regulatory capital."""
    divisor, unit = _axis_unit(groups[["economic_capital", "regulatory_capital"]].max(axis=None))
    amounts = {"Economic": groups["economic_capital"] / divisor, "Regulatory": groups["regulatory_capital"] / divisor}
    return _paired_bars(title, groups[dimension], amounts, _axis(f"Capital ({unit})"))


def frontier_chart(books: pd.DataFrame, level: float) -> Chart:
    """The most income for each CVaR, with today's book and the optimised one marked."""
    x_divisor, x_unit = _axis_unit(books["cvar"].max())
    y_divisor, y_unit = _axis_unit(books["income"].abs().max())

    def line(book: str, name: str, style: dict[str, Any]) -> Trace:
        rows = books[books["book"] == book]
        return _line(name, _numbers(rows["cvar"] / x_divisor), rows["income"] / y_divisor, style)

    traces = [
        line("frontier", "The best books", _FIRST_LINE),
        line(
            "today", "Today's book", {"mode": "markers", "marker": {"symbol": "diamond", "size": 13, "color": _ORANGE}}
        ),
        line(
            "optimised", "Optimised", {"mode": "markers", "marker": {"symbol": "square", "size": 11, "color": _GREEN}}
        ),
    ]
    x_axis = _axis(f"CVaR at {level_text(level)} ({x_unit})")
    return _chart("Income against risk", traces, x_axis, _axis(f"Income a year ({y_unit})"), height=400)


def history_chart(title: str, rows: pd.DataFrame, columns: Mapping[str, str], unit: str = "money") -> Chart:
    """Up to four of a borrower's figures over time, by their columns and names. ``unit`` is money, pd or stdevs."""
    divisor, word = _axis_unit(rows[list(columns)].abs().max(axis=None)) if unit == "money" else (1.0, unit)
    days = [f"{day:%Y-%m-%d}" for day in rows["as_of"]]
    styles = (_FIRST_LINE, _SECOND_LINE, _THIRD_LINE, _FOURTH_LINE)
    traces = [
        _line(name, days, rows[column] / divisor, style)
        for (column, name), style in zip(columns.items(), styles, strict=False)
        if rows[column].notna().any()
    ]
    y_axis = (
        _axis(tickformat=".3~%", rangemode="tozero") if unit == "pd" else _axis(word.capitalize(), rangemode="tozero")
    )
    return _chart(title, traces, _date_axis(rows["as_of"], most_ticks=5), y_axis, height=260)


def _cell_text(percent: float) -> str:
    return f"{percent:.1f}" if percent >= 10 else f"{percent:.2f}"


def matrix_chart(title: str, matrix: pd.DataFrame) -> Chart:
    """A heat map of probabilities, with the start grades down the side and the end grades along the foot."""
    percents = 100 * matrix.to_numpy()
    heat_map = {
        "type": "heatmap",
        "x": [_escaped(grade) for grade in matrix.columns],
        "y": [_escaped(grade) for grade in matrix.index],
        "z": np.log10(np.maximum(percents, _FAINTEST_CELL)).tolist(),
        "text": [[_cell_text(percent) for percent in row] for row in percents],
        "texttemplate": "%{text}",
        "showscale": False,
        "colorscale": [[0, "#ffffff"], [0.55, "#dce9f5"], [0.85, "#9cc0e0"], [1, _BLUE]],
        "hovertemplate": "%{y} to %{x}: %{text}%<extra></extra>",
    }
    x_axis = _axis("To grade (cells in %)", type="category")
    y_axis = _axis("From grade", **_CATEGORIES_DOWN)
    return _chart(title, [heat_map], x_axis, y_axis, height=max(_USUAL_HEIGHT, 22 * len(matrix)))


def distance_chart(sector: str, rows: pd.DataFrame, span: list[float]) -> Chart:
    """One sector's DD and CDD over time, on an axis whose ``span`` all sectors share."""
    days = [str(day) for day in rows["as_of"]]
    traces = [_line("DD", days, rows["dd"], _FIRST_LINE), _line("CDD", days, rows["cdd"], _SECOND_LINE)]
    chart = _chart(sector, traces, _date_axis(rows["as_of"], most_ticks=3), _axis("Stdevs", range=span), height=190)
    return {**chart, "small": True}


def _standardised_line(name: str, series: pd.DataFrame, style: dict[str, Any]) -> Trace:
    values = series["value"]
    stdev = values.std() or 1  # a constant series is drawn at 0
    days = [f"{day:%Y-%m-%d}" for day in series["as_of"]]
    return _line(name, days, (values - values.mean()) / stdev, style)


def indicator_chart(name: str, indicator: pd.DataFrame, measures: dict[str, pd.DataFrame]) -> Chart:
    """An indicator beside the models' measures, each in its own standard deviations, so that one axis serves all."""
    traces = [_standardised_line(name, indicator, _INDICATOR_LINE)]
    for place, (label, series) in enumerate(measures.items()):
        traces.append(_standardised_line(label, series, _FIRST_LINE if place == 0 else _SECOND_LINE))
    x_axis = _date_axis(pd.concat([indicator, *measures.values()])["as_of"], most_ticks=5)
    return _chart(name, traces, x_axis, _axis("Stdevs from the series' mean"), height=280)


def backtest_chart(forecasts: pd.DataFrame) -> Chart:
    """Each year's loss, against the VaR and CVaR of the year end before it."""
    divisor, unit = _axis_unit(forecasts["cvar"].max())
    years = [str(day.year + 1) for day in forecasts["as_of"]]
    bars = {
        "type": "bar",
        "name": "Realised loss",
        "x": years,
        "y": _numbers(forecasts["realised_loss"] / divisor),
        "marker": {"color": _GREY},
        "text": ["breach" if breach else "" for breach in forecasts["breach"]],
        "textposition": "outside",
    }
    traces = [
        bars,
        _line("VaR", years, forecasts["var"] / divisor, _FIRST_LINE),
        _line("CVaR", years, forecasts["cvar"] / divisor, _SECOND_LINE),
    ]
    title = f"Forecast at {level_text(forecasts['confidence'].iloc[0])} against the year's loss"
    return _chart(title, traces, _axis(type="category"), _axis(f"Loss ({unit})"))


def _band(x: list[Any], low: pd.Series, high: pd.Series, style: dict[str, Any]) -> Trace:
    """The area between two lines, in a pale tone of the style's colour."""
    return {
        "x": [*x, *x[::-1]],
        "y": _numbers([*low, *high[::-1]]),
        "mode": "none",
        "fill": "toself",
        "fillcolor": style["line"]["color"],
        "opacity": 0.14,
        "showlegend": False,
        "hoverinfo": "skip",
    }


def cycle_chart(record: pd.DataFrame, synthetic: bool) -> Chart:
    """Each year's shift, against what the forecast and the latest PIT matrix said at the end of the year before."""
    by_basis = {basis: rows.sort_values("year") for basis, rows in record.groupby("basis")}
    years = by_basis["ttc"]
    bars = {"type": "bar", "name": "What happened", "marker": {"color": "#b9c1c9"}}
    traces = [{**bars, "x": years["year"].tolist(), "y": _numbers(years["realised_shift"])}]
    if "pit" in by_basis:
        rows = by_basis["pit"]
        traces.append(_line("Latest PIT matrix", rows["year"].tolist(), rows["shift"], _SECOND_LINE))
    if "forecast" in by_basis:
        rows = by_basis["forecast"]
        x, shift, error = rows["year"].tolist(), rows["shift"], rows["shift_se"]
        traces.append(_band(x, shift - error, shift + error, _FIRST_LINE))
        traces.append(_line("Forecast, ± one standard error", x, shift, _FIRST_LINE))
    title = "Each year's forecast, made the year before, against what happened"
    x_axis = _axis(tickformat="d", dtick=math.ceil(len(years) / 14))
    y_axis = _axis("Shift (0 is TTC; more is worse)")
    return _chart(f"{title} (synthetic firms)" if synthetic else title, traces, x_axis, y_axis, height=340)


def fan_chart(title: str, projections: pd.DataFrame, column: str) -> Chart:
    """One figure's path under each scenario, with its band where it has one."""
    is_rate = column == "default_rate"
    divisor, unit = (1.0, "") if is_rate else _axis_unit(projections[column].max())
    styles = cycle((_FIRST_LINE, _SECOND_LINE, _THIRD_LINE, _FOURTH_LINE))
    traces = []
    for (scenario, rows), style in zip(projections.dropna(subset=column).groupby("scenario"), styles, strict=False):
        years = rows["year"].tolist()
        if f"{column}_low" in rows:
            traces.append(_band(years, rows[f"{column}_low"] / divisor, rows[f"{column}_high"] / divisor, style))
        traces.append(_line(scenario, years, rows[column] / divisor, style))
    y_axis = _axis(rangemode="tozero", tickformat=".2~%") if is_rate else _axis(unit.capitalize(), rangemode="tozero")
    x_axis = _axis("Years ahead", tickformat="d", dtick=math.ceil(projections["year"].max() / 10))
    return _chart(title, traces, x_axis, y_axis)
