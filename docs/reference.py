"""Writes the two reference pages from the declarations in the code: python docs/reference.py"""

from pathlib import Path

from xtreme.settings import Settings, described
from xtreme.store.schema.views import VIEWS

_SETTINGS = """# Settings

Settings come from `xtreme.toml` in the working folder (or `--config FILE`), then from variables such as
`XTREME_SEED` or `XTREME_CHECKS__CVAR_LIMIT`, and then from `--set seed=1` or `--set checks.cvar_limit=5e7`.
An unknown key is an error. `none` unsets one. `xtreme settings` prints the values in force.
Those above `db` change results, and every run stores them.

| Setting | Default | Meaning |
|---|---|---|
"""
_VIEWS = """# Views

The same text is in `xtreme sql --describe [VIEW]` and in PostgreSQL's comments. Timestamps are in UTC. `v_input_*` show
the inputs as they stand today, in the columns that `xtreme import` takes.
"""


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"


def pages() -> dict[str, str]:
    settings = _SETTINGS + "".join(_row(f"`{name}`", f"`{value}`", text) for name, value, text in described(Settings()))
    views = _VIEWS
    for view in VIEWS.values():
        views += f"\n## {view.name}\n\n{view.meaning}.\n\n| Column | Type | Unit | Meaning |\n|---|---|---|---|\n"
        views += "".join(_row(c.name, c.type + ", or empty" * c.optional, c.unit, c.meaning) for c in view.columns)
    return {"settings.md": settings, "views.md": views}


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8")
