"""Regulatory capital, and the pool of small names against which deals are priced."""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import INTEGER, TEXT

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    op.add_column("run_projections", sa.Column("rwa", sa.Double))
    _add_weights()
    _create_summaries()
    _create("run_pools", [sa.Column("run_id", INTEGER)], *_columns(TEXT, "content"))


def _columns(column_type: sa.types.TypeEngine | type[sa.types.TypeEngine], names: str) -> list[sa.Column]:
    """A name that ends in ? may be empty."""
    return [sa.Column(name.removesuffix("?"), column_type, nullable=name.endswith("?")) for name in names.split()]


def _create(table: str, key: list[sa.Column], *values: sa.Column) -> None:
    primary_key = sa.PrimaryKeyConstraint(*(column.name for column in key), name=f"pk_{table}")
    op.create_table(table, *key, *values, primary_key, sqlite_with_rowid=False)


def _create_summary(table: str, key: list[sa.Column], *values: sa.Column) -> None:
    run_id = sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name=f"fk_{table}_run_id"))
    _create(table, [run_id, *key], *values)


def _add_weights() -> None:
    for column in (*_columns(INTEGER, "weights?"), *_columns(sa.Double, "advanced_maturity? advanced_weight?")):
        op.add_column("run_book_rows", column)
    _create(
        "run_book_weights",
        _columns(INTEGER, "run_id weights"),
        *_columns(TEXT, "asset_class?"),
        *_columns(sa.Double, "standardised_ccf? provided_share? standardised_weight? basel_pd?"),
        *_columns(sa.Double, "foundation_lgd? foundation_maturity? foundation_weight? advanced_ccf? advanced_lgd?"),
    )


def _create_summaries() -> None:
    _create_summary(
        "run_capital_totals",
        _columns(TEXT, "approach"),
        *_columns(INTEGER, "exposures"),
        *_columns(sa.Double, "ead rwa output_floor floored_rwa capital fully_floored_rwa"),
        *_columns(sa.Double, "expected_loss? allowance? shortfall?"),
    )
    _create_summary(
        "run_capital_groups",
        _columns(TEXT, "dimension name"),
        *_columns(TEXT, "approach"),
        *_columns(sa.Double, "ead rwa regulatory_capital confidence economic_capital"),
    )
    _create_summary(
        "run_large_exposures",
        [*_columns(TEXT, "group_id"), *_columns(INTEGER, "is_group")],
        *_columns(sa.Double, "ead share_of_tier1"),
        *_columns(INTEGER, "breach"),
        *_columns(sa.Double, "gross_ead"),
    )
    _create_summary(
        "run_capital_rules",
        _columns(TEXT, "rule"),
        *_columns(sa.Double, "value basel_value"),
        *_columns(TEXT, "paragraph"),
    )
