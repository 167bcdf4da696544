"""Loans' terms, currencies, groups, obligors' own PDs, saved mappings, and each run's account of its book."""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import INTEGER, TEXT

revision = "0010"
down_revision = "0009"

# Each new column of the book: its name, its type and its check.
_LOAN_TERMS: tuple[tuple[str, sa.types.TypeEngine, str | None], ...] = (
    ("currency", TEXT, None),
    ("undrawn", sa.Double(), None),
    ("ccf", sa.Double(), "ccf >= 0 AND ccf <= 1"),
    ("product", TEXT, None),
    ("rate_type", TEXT, None),
    ("margin", sa.Double(), "margin >= -0.1 AND margin <= 1"),
    ("repayment", TEXT, None),
    ("first_repayment", sa.Date(), None),
    ("balloon", sa.Double(), "balloon >= 0"),
    ("start", sa.Date(), None),
    ("days_past_due", INTEGER, "days_past_due >= 0"),
    ("collateral_type", TEXT, None),
    ("collateral_value", sa.Double(), "collateral_value >= 0"),
    ("collateral_haircut", sa.Double(), "collateral_haircut >= 0 AND collateral_haircut <= 1"),
    ("guarantor_id", TEXT, None),
    ("guaranteed_share", sa.Double(), "guaranteed_share >= 0 AND guaranteed_share <= 1"),
    ("effective_rate", sa.Double(), "effective_rate >= -0.1 AND effective_rate <= 1"),
    ("origination_rating", TEXT, None),
    ("stage", INTEGER, None),
)


def upgrade() -> None:
    _loosen_exposures()
    _key_curves_by_currency()
    for name, column_type, check in _LOAN_TERMS:
        _add_column("input_exposures", name, column_type, check)
    _add_column("input_scale", "pd", sa.Double(), "pd >= 0 AND pd <= 1")
    for name in ("group_id", "country", "obligor_type"):
        _add_column("input_obligors", name, TEXT)
    _add_column("input_obligors", "turnover", sa.Double(), "turnover >= 0")
    for name in ("currency", "mapping"):
        _add_column("load_files", name, TEXT)
    _create_inputs()
    _create_options()
    _create_results()


def _is_sqlite() -> bool:
    return op.get_bind().dialect.name == "sqlite"


def _add_column(table: str, name: str, column_type: sa.types.TypeEngine, check: str | None = None) -> None:
    """SQLite can gain a check only together with its column."""
    definition = f"{name} {column_type.compile(op.get_bind().dialect)}"
    if check:
        definition += f" CONSTRAINT ck_{table}_{name} CHECK ({check})"
    op.execute(f"ALTER TABLE {table} ADD COLUMN {definition}")


def _link(table: str, name: str, target: str = "loads.load_id") -> sa.Column:
    return sa.Column(name, INTEGER, sa.ForeignKey(target, name=f"fk_{table}_{name}"))


def _create_input(table: str, key: list[sa.Column], *rest: sa.schema.SchemaItem) -> None:
    op.create_table(
        table,
        *key,
        _link(table, "load_id"),
        *rest,
        _link(table, "superseded_by"),
        sa.PrimaryKeyConstraint(*(column.name for column in key), "load_id", name=f"pk_{table}"),
        sqlite_with_rowid=False,
    )


def _rebuild_input(table: str, key: list[sa.Column], *rest: sa.schema.SchemaItem) -> None:
    """SQLite cannot alter a constraint. Nor can it rename a table while an analyst's view awaits one of ours."""
    old_columns = ", ".join(column["name"] for column in sa.inspect(op.get_bind()).get_columns(table))
    op.execute(f"CREATE TABLE rows_before_0010 AS SELECT * FROM {table}")
    op.drop_table(table)
    _create_input(table, key, *rest)
    op.execute(f"INSERT INTO {table} ({old_columns}) SELECT {old_columns} FROM rows_before_0010")
    op.drop_table("rows_before_0010")


def _loosen_exposures() -> None:
    """A coupon and a maturity become optional, and a balance may be negative."""
    if not _is_sqlite():
        op.drop_constraint("ck_input_exposures_amount", "input_exposures")
        op.alter_column("input_exposures", "coupon", nullable=True)
        op.alter_column("input_exposures", "maturity", nullable=True)
        return
    _rebuild_input(
        "input_exposures",
        [sa.Column("date", sa.Date), sa.Column("exposure_id", TEXT)],
        sa.Column("obligor_id", TEXT, nullable=False),
        sa.Column("amount", sa.Double, nullable=False),
        sa.Column("coupon", sa.Double),
        sa.Column("maturity", sa.Date),
        sa.Column("seniority", TEXT),
        sa.Column("lgd", sa.Double),
        sa.Column("lgd_sd", sa.Double),
        sa.Column("frequency", INTEGER),
        sa.Column("portfolio", TEXT),
        sa.CheckConstraint("coupon >= -0.1 AND coupon <= 1", name="ck_input_exposures_coupon"),
        sa.CheckConstraint("lgd >= 0 AND lgd <= 1", name="ck_input_exposures_lgd"),
        sa.CheckConstraint("lgd_sd >= 0 AND lgd_sd <= 0.5", name="ck_input_exposures_lgd_sd"),
    )


def _curve_currency() -> sa.Column:
    return sa.Column("currency", TEXT, nullable=False, server_default="")


def _key_curves_by_currency() -> None:
    """The stored curves and spreads get the empty currency, which stands for the reporting one."""
    if not _is_sqlite():
        for table, key in {"input_curves": ["date", "tenor"], "input_spreads": ["date", "rating", "tenor"]}.items():
            op.add_column(table, _curve_currency())
            op.drop_constraint(f"pk_{table}", table)
            op.create_primary_key(f"pk_{table}", table, [*key, "currency", "load_id"])
        return
    _rebuild_input(
        "input_curves",
        [sa.Column("date", sa.Date), sa.Column("tenor", sa.Double), _curve_currency()],
        sa.Column("rate", sa.Double, nullable=False),
        sa.CheckConstraint("rate >= -0.1 AND rate <= 1", name="ck_input_curves_rate"),
        sa.CheckConstraint("tenor > 0 AND tenor <= 100", name="ck_input_curves_tenor"),
    )
    _rebuild_input(
        "input_spreads",
        [sa.Column("date", sa.Date), sa.Column("rating", TEXT), sa.Column("tenor", sa.Double), _curve_currency()],
        sa.Column("spread", sa.Double, nullable=False),
        sa.CheckConstraint("spread >= -0.1 AND spread <= 1", name="ck_input_spreads_spread"),
        sa.CheckConstraint("tenor > 0 AND tenor <= 100 OR tenor = 0", name="ck_input_spreads_tenor"),
    )


def _create_inputs() -> None:
    _create_input(
        "input_repayments",
        [sa.Column("date", sa.Date), sa.Column("exposure_id", TEXT), sa.Column("due", sa.Date)],
        sa.Column("principal", sa.Double, nullable=False),
        sa.CheckConstraint("principal >= 0", name="ck_input_repayments_principal"),
    )
    _create_input(
        "input_obligor_pds",
        [sa.Column("obligor_id", TEXT), sa.Column("date", sa.Date)],
        sa.Column("pd", sa.Double),
        sa.CheckConstraint("pd >= 0 AND pd <= 1", name="ck_input_obligor_pds_pd"),
    )
    _create_input(
        "input_fx_rates",
        [sa.Column("date", sa.Date), sa.Column("base", TEXT), sa.Column("currency", TEXT)],
        sa.Column("rate", sa.Double, nullable=False),
        sa.CheckConstraint("rate > 0", name="ck_input_fx_rates_rate"),
    )


def _create_options() -> None:
    op.create_table(
        "load_options",
        _link("load_options", "load_id"),
        sa.Column("position", INTEGER),
        sa.Column("file", TEXT, nullable=False),
        sa.Column("option_name", TEXT, nullable=False),
        sa.Column("value", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("load_id", "position", name="pk_load_options"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "mappings",
        sa.Column("mapping", TEXT),
        sa.Column("position", INTEGER),
        sa.Column("option_name", TEXT, nullable=False),
        sa.Column("value", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("mapping", "position", name="pk_mappings"),
        sqlite_with_rowid=False,
    )


def _numbers(*names: str) -> list[sa.Column]:
    return [sa.Column(name, sa.Double, nullable=False) for name in names]


def _create_results() -> None:
    op.create_table(
        "run_book",
        sa.Column("run_id", INTEGER),
        sa.Column("exposure_id", TEXT),
        sa.Column("obligor_id", TEXT, nullable=False),
        sa.Column("group_id", TEXT),
        sa.Column("currency", TEXT),
        sa.Column("status", TEXT, nullable=False),
        *_numbers("drawn", "undrawn", "ead"),
        sa.Column("pd", sa.Double),
        *_numbers("lgd"),
        sa.Column("reason", TEXT),
        sa.Column("grade", TEXT),
        sa.Column("portfolio", TEXT),
        sa.Column("product", TEXT),
        *_numbers("ccf"),
        sa.Column("days_past_due", INTEGER, nullable=False),
        sa.Column("guarantor_id", TEXT),
        *_numbers("guaranteed"),
        sa.PrimaryKeyConstraint("run_id", "exposure_id", name="pk_run_book"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_reconciliation",
        _link("run_reconciliation", "run_id", "runs.run_id"),
        sa.Column("currency", TEXT),
        sa.Column("line", TEXT),
        sa.Column("exposures", INTEGER, nullable=False),
        *_numbers("drawn_in_currency", "undrawn_in_currency", "drawn", "undrawn", "ead", "default_loss"),
        sa.PrimaryKeyConstraint("run_id", "currency", "line", name="pk_run_reconciliation"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_exchange_rates",
        _link("run_exchange_rates", "run_id", "runs.run_id"),
        sa.Column("currency", TEXT),
        sa.Column("base", TEXT, nullable=False),
        *_numbers("rate"),
        sa.Column("date", sa.Date),
        sa.PrimaryKeyConstraint("run_id", "currency", name="pk_run_exchange_rates"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_currency_curves",
        _link("run_currency_curves", "run_id", "runs.run_id"),
        sa.Column("currency", TEXT),
        sa.Column("grade", TEXT),
        sa.Column("tenor", sa.Double),
        *_numbers("zero_rate", "forward_rate"),
        sa.PrimaryKeyConstraint("run_id", "currency", "grade", "tenor", name="pk_run_currency_curves"),
        sqlite_with_rowid=False,
    )
