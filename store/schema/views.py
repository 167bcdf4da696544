"""The views: what analysts query.

They are made anew after every upgrade, so a view may only gain columns at its end.
"""

from dataclasses import dataclass

import sqlalchemy as sa

from ...kinds import KINDS, Kind
from . import tables
from .columns import Column, Result, columns, number, text


@dataclass(frozen=True)
class View:
    name: str
    meaning: str
    columns: tuple[Column, ...]
    query: str


def _shown(alias: str, column: Column, keyed: bool) -> str:
    if not (keyed and column.optional):
        return f"{alias}.{column.name}"
    empty = tables.EMPTY[column.type]
    literal = f"'{empty}'" if column.type in ("text", "date") else empty
    return f"NULLIF({alias}.{column.name}, {literal})"


def _view(name: str, meaning: str, selected: list[tuple[str, Column]], source: str) -> View:
    listed = ", ".join(f"{expression} AS {column.name}" for expression, column in selected)
    return View(name, meaning, tuple(column for _, column in selected), f"SELECT {listed} FROM {source}")


def _selected(alias: str, key: tuple[Column, ...], values: tuple[Column, ...] = ()) -> list[tuple[str, Column]]:
    return [(_shown(alias, column, column in key), column) for column in key + values]


def _whole(name: str, meaning: str, table: sa.Table) -> View:
    return _view(name, meaning, _selected("t", table.info["key"], table.info["values"]), f"{table.name} t")


def _result_view(result: Result) -> View:
    own = _selected("t", result.key, result.values)
    if result.owner == "run":
        # In SQLite CROSS JOIN fixes the order: first the few runs, and then their rows by key.
        source = f"{'runs' if result.every_owner else 'latest_runs'} r CROSS JOIN {result.table} t"
        if result.borrows:
            source += " JOIN run_exposures e ON e.run_id = t.run_id AND e.exposure_id = t.exposure_id"
            own[len(result.key) : len(result.key)] = _selected("e", (), columns(result.borrows))
        lead, source = columns("run_id as_of label"), f"{source} WHERE t.run_id = r.run_id"
    else:
        owners, number_ = tables.OWNERS[result.owner], f"{result.owner}_id"
        lead = columns(number_, "label")
        source = f"{owners} r CROSS JOIN {result.table} t WHERE t.{number_} = r.{number_}"
        if not result.every_owner:
            whole = result.owner == "study" and result.name not in ("correlations", "study_series")
            only = " WHERE kind = 'study'" if whole else ""
            source += f" AND r.{number_} = (SELECT max({number_}) FROM {owners}{only})"
    return _view(f"v_{result.name}", result.meaning, _selected("r", (), lead) + own, source)


def _input_view(kind: Kind) -> View:
    selected = [(_shown("t", tables.input_column(f), f.key), tables.input_column(f)) for f in kind.fields]
    source = f"input_{kind.name} t WHERE t.superseded_by IS NULL"
    return _view(f"v_input_{kind.name}", kind.meaning, selected + _selected("t", columns("load_id")), source)


def _restatements() -> View:
    """One row for each value that a load changed or removed."""
    parts = []
    for kind in KINDS.values():
        same = " AND ".join(f"n.{name} = o.{name}" for name in kind.key)
        key = " || ".join(
            f"COALESCE('{' ' * (place > 0)}{field.name}=' || "
            f"CAST({_shown('o', tables.input_column(field), True)} AS TEXT), '')"
            if field.type != "number"
            else f"COALESCE(' {field.name}=' || CAST(CAST(round(NULLIF(o.{field.name}, 0) * 360) AS INTEGER) AS TEXT)"
            " || '/360', '')"
            for place, field in enumerate(field for field in kind.fields if field.key)
        )
        for field in (field for field in kind.fields if not field.key):
            old, new, numeric = f"o.{field.name}", f"n.{field.name}", field.type in ("number", "integer")
            texts, numbers = (("NULL", "NULL"), (old, new)) if numeric else ((old, new), ("NULL", "NULL"))
            casts = [f"CAST({v} AS DOUBLE PRECISION)" for v in numbers] + [f"CAST({v} AS TEXT)" for v in texts]
            parts.append(
                f"SELECT o.superseded_by AS load_id, '{kind.name}' AS kind, {key} AS row_key, "
                f"'{field.name}' AS field, {casts[0]} AS old_value, {casts[1]} AS new_value, {casts[2]} AS old_text, "
                f"{casts[3]} AS new_text, o.load_id AS old_load_id "
                f"FROM input_{kind.name} o LEFT JOIN input_{kind.name} n ON {same} AND n.load_id = o.superseded_by "
                f"WHERE o.superseded_by IS NOT NULL AND COALESCE({old} <> {new}, ({old} IS NULL) <> ({new} IS NULL))"
            )
    described = columns(
        "load_id kind",
        text("row_key", "The row's identifying columns; a tenor in 360ths of a year"),
        text("field", "The column that changed"),
        number("old_value?", "The number before"),
        number("new_value?", "The number after; empty if it was removed"),
        text("old_text?", "The text or date before"),
        text("new_text?", "The text or date after"),
        Column("old_load_id", "integer", "The load that brought the old value"),
    )
    return View("v_restatements", "Every stored value that a load changed", described, " UNION ALL ".join(parts))


_PEAK = "OVER (PARTITION BY label, model, method ORDER BY as_of)"
_BUFFERS = _view(
    "v_countercyclical_buffers",
    "The buffer to build, from the peak among the label's runs up to this date, and how much of it is in use",
    [
        *_selected("t", columns("run_id as_of label model method multiple")),
        (f"max(multiple) {_PEAK}", number("peak_multiple", "The highest multiple so far")),
        (f"max(buffer) {_PEAK}", number("buffer_to_build", "The buffer at that peak", "fraction")),
        ("buffer", number("buffer_in_use", "Today's buffer", "fraction")),
        (f"buffer / NULLIF(max(buffer) {_PEAK}, 0)", number("share_in_use?", "In use over to build", "fraction")),
    ],
    "v_capital_buffers t",
)
_RUN_LOADS = _view(
    "v_run_loads",
    "The loads that every run could see, file by file",
    [
        *_selected("r", columns("run_id as_of label")),
        *_selected("l", columns("load_id created_at"), tables.LOADS.info["values"][-1:]),
        *_selected("f", (), tables.LOAD_FILES.info["values"]),
    ],
    "runs r JOIN loads l ON l.load_id <= r.last_load_id LEFT JOIN load_files f ON f.load_id = l.load_id",
)
_RISK = tables.RESULTS["portfolio_risk"]
_HISTORY = _view(
    "v_portfolio_risk_history",
    "v_portfolio_risk for every successful run, including those that a later one replaced",
    [
        *_selected("r", columns("run_id as_of label finished_at last_load_id")),
        *_selected("t", _RISK.key, _RISK.values),
    ],
    "runs r CROSS JOIN run_portfolio_risk t WHERE t.run_id = r.run_id",
)
VIEWS = {
    view.name: view
    for view in (
        _whole("v_runs", "Every run", tables.RUNS),
        _whole("v_latest_runs", "The run that the result views show for each date and label", tables.LATEST_RUNS),
        *map(_result_view, tables.RESULTS.values()),
        _BUFFERS,
        _HISTORY,
        _whole("v_transition_matrices", "Every matrix, on the model's scale and rescaled to 1", tables.MATRICES),
        _whole("v_studies", "Every study", tables.STUDIES),
        _whole("v_backtests", "Every backtest", tables.BACKTESTS),
        _whole("v_scheduled_jobs", "What the scheduler has done", tables.SCHEDULED),
        _whole("v_loads", "Every load", tables.LOADS),
        _whole("v_load_files", "The files of every load", tables.LOAD_FILES),
        _whole("v_load_changes", "What every load changed", tables.LOAD_CHANGES),
        _whole("v_rejected_rows", "Rows that a load set aside", tables.REJECTED_ROWS),
        _RUN_LOADS,
        _restatements(),
        *map(_input_view, KINDS.values()),
    )
}
