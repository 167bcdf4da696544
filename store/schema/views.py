"""The views: what analysts query.

They are made anew after every upgrade, so a view may only gain columns at its end.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import sqlalchemy as sa

from ...kinds import KINDS, Field, Kind
from ...models.capital.rules import APPROACHES
from . import tables
from .capital_results import APPROACH, ASSET_CLASS, BASEL_PD
from .columns import GLOSSARY, Column, Result, columns, integer, number, text
from .packed import PACKED
from .unpacking import unpacked

# The nightly refresh writes these too, as a study of its own kind. The other study views pass such studies over.
_REFRESHED_NIGHTLY = ("correlations", "study_differences", "study_pairs", "study_series")


@dataclass(frozen=True)
class View:
    """A view's name, what it shows, its columns in order, and the SELECT that makes it."""

    name: str
    meaning: str
    columns: tuple[Column, ...]
    query: str
    postgres_query: str | None = None
    """Where PostgreSQL needs another wording to find the same rows quickly."""


class _Item(NamedTuple):
    """One entry of a SELECT list: ``expression AS column``."""

    expression: str
    column: Column


_LATEST_OF_ITS_DATE = "JOIN latest_runs n ON n.as_of = r.as_of AND n.label = r.label"


def _item(alias: str, column: Column, in_key: bool = False) -> _Item:
    """A stored column as a view shows it. An empty key is stored as a stand-in, and shown as NULL."""
    stored = f"{alias}.{column.name}"
    if in_key and column.optional:
        empty = tables.EMPTY[column.type]
        literal = f"'{empty}'" if column.type in ("text", "date") else empty
        return _Item(f"NULLIF({stored}, {literal})", column)
    return _Item(stored, column)


def _items(alias: str, shown: tuple[Column, ...], in_key: bool = False) -> list[_Item]:
    return [_item(alias, column, in_key) for column in shown]


def _view(name: str, meaning: str, items: list[_Item], source: str) -> View:
    """``source`` is all that follows FROM."""
    listed = ", ".join(f"{item.expression} AS {item.column.name}" for item in items)
    shown = tuple(item.column for item in items)
    return View(name, meaning, shown, f"SELECT {listed} FROM {source}")


def _table_view(name: str, meaning: str, table: sa.Table) -> View:
    """A table as it is."""
    items = _items("t", table.info["key"], in_key=True) + _items("t", table.info["values"])
    return _view(name, meaning, items, f"{table.name} t")


def _result_view(result: Result) -> View:
    """A result's rows, ``t``, each led by the run, study or backtest, ``r``, that it belongs to."""
    if result.name in PACKED:
        return _packed_view(result)
    if result.owner == "run":
        owner = columns("run_id as_of label")
        source = _run_source(result)
    else:
        owner = columns(f"{result.owner}_id label")
        source = _review_source(result)
    items = [
        *_items("r", owner),
        *_items("t", result.key, in_key=True),
        *_items("t", result.values),
    ]
    return _view(f"v_{result.name}", result.meaning, items, source)


def _run_source(result: Result) -> str:
    runs = "runs" if result.every_owner else "latest_runs"
    # In SQLite CROSS JOIN fixes the order: first the few runs, and then their rows by key.
    return f"{runs} r CROSS JOIN {result.table} t WHERE t.run_id = r.run_id"


def _packed_view(result: Result) -> View:
    shown = columns(*result.key, result.borrows, *result.values)

    def view_on(dialect: str) -> View:
        rows = unpacked(result, shown, "latest_runs", dialect)
        items = _items("r", columns("run_id as_of label"))
        items += [_Item(rows.expressions[column.name], column) for column in shown]
        return _view(f"v_{result.name}", result.meaning, items, rows.source)

    return replace(view_on("sqlite"), postgres_query=view_on("postgresql").query)


def _review_source(result: Result) -> str:
    """The rows of the latest study or backtest, or of every one."""
    owners = tables.OWNERS[result.owner]
    owner_id = f"{result.owner}_id"
    source = f"{owners} r CROSS JOIN {result.table} t WHERE t.{owner_id} = r.{owner_id}"
    if result.every_owner:
        return source
    latest = f"SELECT max({owner_id}) FROM {owners}"
    if result.owner == "study" and result.name not in _REFRESHED_NIGHTLY:
        latest += " WHERE kind = 'study'"
    return f"{source} AND r.{owner_id} = ({latest})"


def _input_view(kind: Kind) -> View:
    """A kind's rows as they stand today, each with the load that brought it."""

    def items_of(added: bool) -> list[_Item]:
        return [_item("t", tables.input_column(field), field.key) for field in kind.fields if field.added == added]

    items = [*items_of(added=False), *_items("t", columns("load_id")), *items_of(added=True)]
    return _view(f"v_input_{kind.name}", kind.meaning, items, f"input_{kind.name} t WHERE t.superseded_by IS NULL")


def _restatements() -> View:
    """One row for each value that a load changed or removed."""
    shown = columns(
        "load_id kind",
        text("row_key", "The row's identifying columns; a tenor in 360ths of a year"),
        text("field", "The column that changed"),
        number("old_value?", "The number before"),
        number("new_value?", "The number after; empty if it was removed"),
        text("old_text?", "The text or date before"),
        text("new_text?", "The text or date after"),
        integer("old_load_id", "The load that brought the old value"),
    )
    queries = [_field_restatements(kind, field) for kind in KINDS.values() for field in kind.fields if not field.key]
    return View("v_restatements", "Every stored value that a load changed", shown, " UNION ALL ".join(queries))


def _field_restatements(kind: Kind, field: Field) -> str:
    """A query for one field's changes: ``o`` is the old row, and ``n`` the one that took its place, if any did."""
    old = f"o.{field.name}"
    new = f"n.{field.name}"
    if field.type in ("number", "integer"):
        old_value, new_value = old, new
        old_text = new_text = "NULL"
    else:
        old_value = new_value = "NULL"
        old_text, new_text = old, new
    same_key = " AND ".join(f"n.{name} = o.{name}" for name in kind.key)
    differs = f"COALESCE({old} <> {new}, ({old} IS NULL) <> ({new} IS NULL))"  # <> alone gives NULL if either is NULL
    return (
        f"SELECT o.superseded_by AS load_id, '{kind.name}' AS kind, "
        f"{_row_key(kind)} AS row_key, '{field.name}' AS field, "
        f"CAST({old_value} AS DOUBLE PRECISION) AS old_value, CAST({new_value} AS DOUBLE PRECISION) AS new_value, "
        f"CAST({old_text} AS TEXT) AS old_text, CAST({new_text} AS TEXT) AS new_text, o.load_id AS old_load_id "
        f"FROM input_{kind.name} o LEFT JOIN input_{kind.name} n ON {same_key} AND n.load_id = o.superseded_by "
        f"WHERE o.superseded_by IS NOT NULL AND {differs}"
    )


def _row_key(kind: Kind) -> str:
    """SQL for the old row's key as text, such as ``obligor_id=a date=2020-01-03``. An empty part is left out."""
    parts = []
    key_fields = [field for field in kind.fields if field.key]
    for place, field in enumerate(key_fields):
        if field.type == "number":  # a tenor, in whole 360ths because the two databases print fractions differently
            value = f"CAST(CAST(round(NULLIF(o.{field.name}, 0) * 360) AS INTEGER) AS TEXT) || '/360'"
        else:
            shown = _item("o", tables.input_column(field), in_key=True)
            value = f"CAST({shown.expression} AS TEXT)"
        space = "" if place == 0 else " "
        parts.append(f"COALESCE('{space}{field.name}=' || {value}, '')")
    return " || ".join(parts)


def _countercyclical_buffers() -> View:
    # A label has one run for a date, so ROWS changes no figure. It halves the time, which grows with the runs.
    so_far = "OVER (PARTITION BY label, model, method ORDER BY as_of ROWS UNBOUNDED PRECEDING)"
    peak_buffer = f"max(buffer) {so_far}"
    items = [
        *_items("t", columns("run_id as_of label model method multiple")),
        _Item(f"max(multiple) {so_far}", number("peak_multiple", "The highest multiple so far")),
        _Item(peak_buffer, number("buffer_to_build", "The buffer at that peak", "fraction")),
        _Item("buffer", number("buffer_in_use", "Today's buffer", "fraction")),
        _Item(f"buffer / NULLIF({peak_buffer}, 0)", number("share_in_use?", "In use over to build", "fraction")),
    ]
    meaning = "The buffer to build, from the peak among the label's runs up to this date, and how much of it is in use"
    return _view("v_countercyclical_buffers", meaning, items, "v_capital_buffers t")


def _regulatory_capital() -> View:
    """v_risk_weights in long form. ``w`` is its row, and ``a`` the approach."""

    def by_approach(standardised: str, foundation: str, advanced: str) -> str:
        return (
            f"CASE a.approach WHEN 'standardised' THEN {standardised} WHEN 'foundation' THEN {foundation} "
            f"ELSE {advanced} END"
        )

    gross = "(w.drawn + w.standardised_ccf * w.undrawn)"
    ead = by_approach(f"{gross} * (1 - w.provided_share)", gross, "w.drawn + w.advanced_ccf * w.undrawn")
    weight = by_approach("w.standardised_weight", "w.foundation_weight", "w.advanced_weight")
    items = [
        *_items("w", columns("run_id as_of label exposure_id obligor_id")),
        _item("a", APPROACH),
        _Item(
            ead, number("ead", "By the approach's ccf. Standardised takes off a defaulted loan's provision", "money")
        ),
        _Item(by_approach("NULL", "w.pd", "w.pd"), BASEL_PD),
        _Item(by_approach("NULL", "w.foundation_lgd", "w.advanced_lgd"), number("lgd?", "After floors", "fraction")),
        _Item(
            by_approach("NULL", "w.foundation_maturity", "w.advanced_maturity"),
            number("maturity?", "From 1 to 5", "years"),
        ),
        _Item(weight, number("risk_weight", "1 is 100%. It allows for any guarantee", "fraction")),
        _Item(f"({ead}) * ({weight})", GLOSSARY["rwa"]),
        _item("w", ASSET_CLASS),
    ]
    approaches = " UNION ALL ".join(f"SELECT CAST('{approach}' AS TEXT) AS approach" for approach in APPROACHES)
    meaning = "Each exposure's risk weight under each of Basel 3.1's approaches"
    return _view("v_regulatory_capital", meaning, items, f"v_risk_weights w CROSS JOIN ({approaches}) a")


def _portfolio_risk_history() -> View:
    risk = tables.RESULTS["portfolio_risk"]
    items = [
        *_items("r", columns("run_id as_of label finished_at last_load_id")),
        *_items("t", risk.key, in_key=True),
        *_items("t", risk.values),
    ]
    meaning = "v_portfolio_risk for every successful run, including those that a later one replaced"
    source = "runs r CROSS JOIN run_portfolio_risk t WHERE t.run_id = r.run_id"
    return _view("v_portfolio_risk_history", meaning, items, source)


def _run_loads() -> View:
    load_columns = {column.name: column for column in tables.LOADS.info["values"]}
    items = [
        *_items("r", columns("run_id as_of label")),
        *_items("l", columns("load_id created_at", load_columns["reverts"])),
        *_items("f", tables.LOAD_FILES.info["values"]),
        _item("l", tables.CREATED_BY),
    ]
    source = "runs r JOIN loads l ON l.load_id <= r.last_load_id LEFT JOIN load_files f ON f.load_id = l.load_id"
    return _view("v_run_loads", "The loads that every run could see, file by file", items, source)


def _approvals() -> View:
    _, approved_by = tables.APPROVALS.info["key"]
    items = [
        *_items("r", columns("run_id as_of label")),
        *_items("a", columns(approved_by, *tables.APPROVALS.info["values"])),
        _Item("NULLIF(n.run_id, r.run_id)", integer("replaced_by?", "The later run that the views show, if any")),
    ]
    source = f"approvals a JOIN runs r ON r.run_id = a.run_id {_LATEST_OF_ITS_DATE}"
    return _view("v_approvals", "Every sign-off. None can be changed or removed", items, source)


def _run_restatements() -> View:
    """``c`` is a later load's change to one kind."""
    by_year = ", ".join(f"'{kind.name}'" for kind in KINDS.values() if kind.dated_by == "year")
    with_a_later_book = "SELECT 1 FROM load_changes b WHERE b.load_id = c.load_id AND b.kind = 'exposures'"
    changes = {column.name: column for column in tables.LOAD_CHANGES.info["values"]}
    items = [
        *_items("r", columns("run_id as_of label")),
        *_items("l", columns("load_id created_at", tables.CREATED_BY)),
        *_items("c", columns("kind", changes["added"], changes["superseded"], changes["earliest"])),
        _Item(
            "(SELECT x.run_id FROM runs x WHERE x.run_id = n.run_id AND x.last_load_id >= l.load_id)",
            integer("replaced_by?", "The run that the views show for its date, if that saw this load"),
        ),
    ]

    def view_with(end_of_year: str) -> View:
        # A year is seen once it has ended. Obligors' facts have no date: a later book's are news, not corrections.
        could_be_seen = (
            f"CASE WHEN c.kind = 'obligors' THEN c.superseded > 0 AND NOT EXISTS ({with_a_later_book} "
            "AND b.earliest > r.as_of) WHEN c.earliest IS NULL THEN TRUE "
            f"WHEN c.kind IN ({by_year}) THEN {end_of_year} <= r.as_of "
            "ELSE c.earliest <= r.as_of OR c.earliest <= r.book_as_of END"
        )
        source = (
            "runs r JOIN loads l ON l.load_id > r.last_load_id JOIN load_changes c ON c.load_id = l.load_id "
            f"{_LATEST_OF_ITS_DATE} WHERE r.run_id IN (SELECT run_id FROM approvals) AND c.kind <> 'indicators' "
            f"AND {could_be_seen}"
        )
        meaning = "Each later load that changed the inputs of an approved run's date. v_restatements has the values"
        return _view("v_run_restatements", meaning, items, source)

    on_postgres = view_with("c.earliest + interval '1 year' - interval '1 day'")
    return replace(view_with("date(c.earliest, '+1 year', '-1 day')"), postgres_query=on_postgres.query)


VIEWS = {
    view.name: view
    for view in (
        _table_view("v_runs", "Every run", tables.RUNS),
        _table_view("v_latest_runs", "The run that the result views show for each date and label", tables.LATEST_RUNS),
        *map(_result_view, tables.RESULTS.values()),
        _countercyclical_buffers(),
        _portfolio_risk_history(),
        _regulatory_capital(),
        _table_view("v_transition_matrices", "Every matrix, on the model's scale and rescaled to 1", tables.MATRICES),
        _table_view("v_studies", "Every study", tables.STUDIES),
        _table_view("v_backtests", "Every backtest", tables.BACKTESTS),
        _table_view("v_scheduled_jobs", "What the scheduler has done", tables.SCHEDULED),
        _table_view("v_loads", "Every load", tables.LOADS),
        _table_view("v_load_files", "The files of every load", tables.LOAD_FILES),
        _table_view("v_load_changes", "What every load changed", tables.LOAD_CHANGES),
        _table_view("v_rejected_rows", "Rows that a load set aside", tables.REJECTED_ROWS),
        _table_view("v_load_warnings", "What every load left in doubt", tables.LOAD_WARNINGS),
        _table_view("v_load_options", "The options with which every load read its files", tables.LOAD_OPTIONS),
        _table_view("v_mappings", "The options that are saved under a name", tables.MAPPINGS),
        _run_loads(),
        _restatements(),
        _approvals(),
        _run_restatements(),
        *map(_input_view, KINDS.values()),
    )
}
"""Every view by its name, in the order of creation: a view comes after any that it reads."""
