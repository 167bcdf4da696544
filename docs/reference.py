"""Writes the reference pages from the declarations in the code: python docs/reference.py"""

from pathlib import Path

from xtreme.models.capital.rules import RULES
from xtreme.settings import Settings, described
from xtreme.store.schema.views import VIEWS, View

_SETTINGS = """# Settings

To change how something is computed, checked or scheduled, find its setting below. `--set seed=1` changes one for a
single command, and the line `seed = 1` in `xtreme.toml` changes it for all.

Settings come from `xtreme.toml` in the working folder (or `--config FILE`), then from variables such as
`XTREME_SEED` or `XTREME_CHECKS__CVAR_LIMIT`, and then from `--set seed=1` or `--set checks.cvar_limit=5e7`.
An unknown key is an error. `none` unsets one. `xtreme settings` prints the values in force.
Those above `db` change results, and every run stores them, and those of `checks`.

| Setting | Default | Meaning |
|---|---|---|
"""
_VIEWS = """# Views

To write a [query](sql.md), find the view and its columns here. Most start from `v_portfolio_risk`,
`v_risk_contributions` or `v_obligor_distance`.

The same text is in `xtreme sql --describe [VIEW]` and in PostgreSQL's comments. Timestamps are in UTC. `v_input_*` show
the inputs as they stand today, in the columns that `xtreme import` takes.
"""
_BASEL = """# Basel's parameters

These decide [regulatory capital](capital.md). The values are the Basel Committee's, from the Framework in force
since 1 January 2023, where 1 is 100%. For your country's, name any under `[basel]` in `xtreme.toml`, or give
`--set basel.pd_floor=0.001`.

| Rule | Value | Paragraph | Meaning |
|---|---|---|---|
"""
_COLUMN_HEADINGS = """| Column | Type | Unit | Meaning |
|---|---|---|---|
"""


def _row(*cells: str) -> str:
    escaped = [cell.replace("|", "\\|") for cell in cells]
    return "| " + " | ".join(escaped) + " |\n"


def _settings_page() -> str:
    page = _SETTINGS
    for setting in described(Settings()):
        page += _row(f"`{setting.name}`", f"`{setting.value}`", setting.meaning)
    return page


def _basel_page() -> str:
    rows = [_row(f"`{name}`", f"{rule.value:,.10g}", rule.paragraph, rule.meaning) for name, rule in RULES.items()]
    return _BASEL + "".join(rows)


def _view_section(view: View) -> str:
    section = f"\n## {view.name}\n\n{view.meaning}.\n\n{_COLUMN_HEADINGS}"
    for column in view.columns:
        column_type = f"{column.type}, or empty" if column.optional else column.type
        section += _row(column.name, column_type, column.unit, column.meaning)
    return section


def pages() -> dict[str, str]:
    """The text of each page, by its file's name."""
    views_page = _VIEWS + "".join(_view_section(view) for view in VIEWS.values())
    return {"settings.md": _settings_page(), "basel.md": _basel_page(), "views.md": views_page}


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8")
