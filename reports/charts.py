"""Plotly figures, as plain data.

Lines differ by dash and marker, and cells carry their numbers, as well as by colour.
"""

from html import escape
from typing import Any

import numpy as np
import pandas as pd

from .figures import money, shown

Chart = dict[str, Any]
_BLUE, _ORANGE, _GREY = "#1f4e79", "#c55a11", "#7f8a96"


def _text(values: Any) -> list[str]:
    """Plotly reads tags in its labels, so a user's names are escaped."""
    return [escape(str(value), quote=False) for value in values]


def _numbers(values: Any) -> list[float | None]:
    return [float(value) if np.isfinite(value) else None for value in values]


def _chart(title: str, traces: list[dict[str, Any]], x: dict[str, Any], y: dict[str, Any], **layout: Any) -> Chart:
    axes = {
        name: axis
        | {
            "title": {"text": escape(axis.get("title", ""), quote=False), "standoff": 8},
            "automargin": True,
            "gridcolor": "#e8ebee",
            "fixedrange": True,
        }
        for name, axis in (("xaxis", x), ("yaxis", y))
    }
    legend = {"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 0}
    base = {"margin": {"l": 10, "r": 14, "t": 28, "b": 10}, "height": 310, "legend": legend, "font": {"size": 12}}
    return {"title": title, "data": traces, "layout": base | axes | layout}


def _unit(largest: float) -> tuple[float, str]:
    return next(
        ((size, name) for size, name in ((1e6, "millions"), (1e3, "thousands")) if largest >= 5 * size), (1, "money")
    )


def _line(name: str, x: list[Any], y: Any, second: bool = False, **more: Any) -> dict[str, Any]:
    style = {"color": _ORANGE if second else _BLUE, "dash": "dash" if second else "solid", "width": 2}
    marker = {"symbol": "diamond" if second else "circle", "size": 6}
    mode = "lines+markers" if len(x) < 40 else "lines"
    return {
        "name": escape(name, quote=False),
        "x": x,
        "y": _numbers(y),
        "mode": mode,
        "line": style,
        "marker": marker,
    } | more


def loss_chart(curves: pd.DataFrame, lead: pd.Series) -> Chart:
    size, unit = _unit(curves["loss"].max())
    curves, traces = curves[curves["exceedance"] > 0], []
    for basis, rows in sorted(curves.groupby("basis"), key=lambda pair: pair[0] != "ttc"):
        traces.append(_line(basis.upper(), _numbers(rows["loss"] / size), rows["exceedance"], basis == "pit"))
    beyond = curves[(curves["basis"] == "ttc") & (curves["loss"] >= lead["var"])]
    level = shown(lead["confidence"], "confidence")
    shaded: dict[str, Any] = {"fill": "tozeroy", "fillcolor": "rgba(31,78,121,0.18)", "mode": "none"}
    traces.append(
        _line(
            f"TTC tail beyond {level}",
            _numbers([lead["var"] / size, *beyond["loss"] / size]),
            [1 - lead["confidence"], *beyond["exceedance"]],
            **shaded,
        )
    )
    marks = [
        (lead[name] / size, text, height)
        for name, text, height in (("expected_loss", "EL", 0.12), ("var", "VaR", 0.98), ("cvar", "CVaR", 0.88))
    ]
    return _chart(
        "Chance that the year's loss exceeds an amount",
        traces,
        {"title": f"Loss ({unit})", "zeroline": False},
        {"title": "Probability (log scale)", "type": "log", "tickformat": ".2~%", "dtick": 1},
        shapes=[
            {
                "type": "line",
                "x0": x,
                "x1": x,
                "y0": 0,
                "y1": 1,
                "yref": "paper",
                "line": {"color": _GREY, "dash": "dot", "width": 1},
            }
            for x, _, _ in marks
        ],
        annotations=[
            {
                "x": x,
                "y": y,
                "yref": "paper",
                "text": f" {text} {money(x * size)}",
                "showarrow": False,
                "xanchor": "left",
            }
            for x, text, y in marks
        ],
        height=360,
    )


def bar_chart(title: str, labels: Any, values: pd.Series, axis: str) -> Chart:
    size, unit = _unit(values.abs().max())
    bars: dict[str, Any] = {
        "type": "bar",
        "orientation": "h",
        "y": _text(labels),
        "x": _numbers(values / size),
        "text": list(map(money, values)),
    }
    bars |= {
        "marker": {"color": [_BLUE if value >= 0 else _GREY for value in values]},
        "textposition": "auto",
        "cliponaxis": False,
    }
    return _chart(
        title,
        [bars],
        {"title": f"{axis} ({unit})"},
        {"autorange": "reversed", "type": "category"},
        height=90 + 26 * len(values),
    )


def share_chart(title: str, rows: pd.DataFrame) -> Chart:
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": _text(rows.iloc[:, 0]),
            "x": _numbers(rows[column]),
            "marker": marker,
        }
        for name, column, marker in (
            ("CVaR", "cvar_share", {"color": _BLUE}),
            ("Exposure", "exposure_share", {"color": _GREY, "pattern": {"shape": "/"}}),
        )
    ]
    return _chart(
        title,
        traces,
        {"title": "Share of the book", "tickformat": ".0%"},
        {"autorange": "reversed", "type": "category"},
        height=110 + 30 * len(rows),
    )


def matrix_chart(title: str, square: pd.DataFrame) -> Chart:
    cells = 100 * square.to_numpy()
    heat = {
        "type": "heatmap",
        "x": _text(square.columns),
        "y": _text(square.index),
        "z": np.log10(np.maximum(cells, 0.005)).tolist(),
    }
    heat |= {
        "text": [[f"{cell:.{1 if cell >= 10 else 2}f}" for cell in row] for row in cells],
        "texttemplate": "%{text}",
        "showscale": False,
    }
    heat |= {
        "colorscale": [[0, "#ffffff"], [0.55, "#dce9f5"], [0.85, "#9cc0e0"], [1, _BLUE]],
        "hovertemplate": "%{y} to %{x}: %{text}%<extra></extra>",
    }
    axes = (
        {"title": "To grade (cells in %)", "type": "category"},
        {"title": "From grade", "type": "category", "autorange": "reversed"},
    )
    return _chart(title, [heat], *axes, height=max(310, 22 * len(square)))


def distance_chart(sector: str, rows: pd.DataFrame, span: list[float]) -> Chart:
    days = [str(day) for day in rows["as_of"]]
    traces = [_line("DD", days, rows["dd"]), _line("CDD", days, rows["cdd"], second=True)]
    x = {"type": "category" if len(days) < 3 else "date"}
    return _chart(sector, traces, x, {"title": "Stdevs", "range": span}, height=190) | {"small": True}


def indicator_chart(name: str, indicator: pd.DataFrame, measures: dict[str, pd.DataFrame]) -> Chart:
    """Every series in its own standard deviations, so that one axis serves them all."""

    def scored(label: str, rows: pd.DataFrame, second: bool, **more: Any) -> dict[str, Any]:
        values = rows["value"]
        return _line(
            label,
            [str(day)[:10] for day in rows["as_of"]],
            (values - values.mean()) / (values.std() or 1),
            second,
            **more,
        )

    traces = [
        scored(name, indicator, False, line={"color": "#111", "width": 3}, marker={"symbol": "square", "size": 6})
    ]
    traces += [scored(label, rows, place > 0) for place, (label, rows) in enumerate(measures.items())]
    return _chart(name, traces, {"type": "date"}, {"title": "Stdevs from the series' mean"}, height=280)


def backtest_chart(rows: pd.DataFrame) -> Chart:
    size, unit = _unit(rows["cvar"].max())
    years = [str(day.year + 1) for day in rows["as_of"]]
    bars = {
        "type": "bar",
        "name": "Realised loss",
        "x": years,
        "y": _numbers(rows["realised_loss"] / size),
        "marker": {"color": _GREY},
    }
    bars |= {"text": ["breach" * breach for breach in rows["breach"]], "textposition": "outside"}
    traces = [bars, _line("VaR", years, rows["var"] / size), _line("CVaR", years, rows["cvar"] / size, second=True)]
    title = f"Forecast at {shown(rows['confidence'].iloc[0], 'confidence')} against the year's loss"
    return _chart(title, traces, {"type": "category"}, {"title": f"Loss ({unit})"})
