"""Loads, and the inputs that they bring."""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import INTEGER, TEXT

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "loads",
        sa.Column("load_id", INTEGER),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("version", TEXT, nullable=False),
        sa.Column("reverts", INTEGER, sa.ForeignKey("loads.load_id", name="fk_loads_reverts")),
        sa.PrimaryKeyConstraint("load_id", name="pk_loads"),
    )
    op.create_table(
        "load_files",
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_load_files_load_id")),
        sa.Column("position", INTEGER),
        sa.Column("file", TEXT, nullable=False),
        sa.Column("kind", TEXT, nullable=False),
        sa.Column("sha256", TEXT),
        sa.Column("rows_read", INTEGER, nullable=False),
        sa.Column("inferred", TEXT),
        sa.PrimaryKeyConstraint("load_id", "position", name="pk_load_files"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "load_changes",
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_load_changes_load_id")),
        sa.Column("kind", TEXT),
        sa.Column("added", INTEGER, nullable=False),
        sa.Column("superseded", INTEGER, nullable=False),
        sa.Column("earliest", sa.Date),
        sa.PrimaryKeyConstraint("load_id", "kind", name="pk_load_changes"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "rejected_rows",
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_rejected_rows_load_id")),
        sa.Column("position", INTEGER),
        sa.Column("file", TEXT, nullable=False),
        sa.Column("file_row", INTEGER),
        sa.Column("file_column", TEXT),
        sa.Column("value", TEXT),
        sa.Column("reason", TEXT, nullable=False),
        sa.Column("content", TEXT),
        sa.PrimaryKeyConstraint("load_id", "position", name="pk_rejected_rows"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_scale",
        sa.Column("grade", TEXT),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_scale_load_id")),
        sa.Column("rank", INTEGER, nullable=False),
        sa.Column("symbols", TEXT),
        sa.Column("superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_scale_superseded_by")),
        sa.PrimaryKeyConstraint("grade", "load_id", name="pk_input_scale"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_obligors",
        sa.Column("obligor_id", TEXT),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_obligors_load_id")),
        sa.Column("name", TEXT),
        sa.Column("sector", TEXT),
        sa.Column("superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_obligors_superseded_by")),
        sa.PrimaryKeyConstraint("obligor_id", "load_id", name="pk_input_obligors"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_ratings",
        sa.Column("obligor_id", TEXT),
        sa.Column("date", sa.Date),
        sa.Column("agency", TEXT),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_ratings_load_id")),
        sa.Column("rating", TEXT, nullable=False),
        sa.Column("superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_ratings_superseded_by")),
        sa.PrimaryKeyConstraint("obligor_id", "date", "agency", "load_id", name="pk_input_ratings"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_exposures",
        sa.Column("date", sa.Date),
        sa.Column("exposure_id", TEXT),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_exposures_load_id")),
        sa.Column("obligor_id", TEXT, nullable=False),
        sa.Column("amount", sa.Double, nullable=False),
        sa.Column("coupon", sa.Double, nullable=False),
        sa.Column("maturity", sa.Date, nullable=False),
        sa.Column("seniority", TEXT),
        sa.Column("lgd", sa.Double),
        sa.Column("lgd_sd", sa.Double),
        sa.Column("frequency", INTEGER),
        sa.Column("portfolio", TEXT),
        sa.Column("superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_exposures_superseded_by")),
        sa.PrimaryKeyConstraint("date", "exposure_id", "load_id", name="pk_input_exposures"),
        sa.CheckConstraint("amount >= 0", name="ck_input_exposures_amount"),
        sa.CheckConstraint("coupon >= -0.1 AND coupon <= 1", name="ck_input_exposures_coupon"),
        sa.CheckConstraint("lgd >= 0 AND lgd <= 1", name="ck_input_exposures_lgd"),
        sa.CheckConstraint("lgd_sd >= 0 AND lgd_sd <= 0.5", name="ck_input_exposures_lgd_sd"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_matrices",
        sa.Column("basis", TEXT),
        sa.Column("year", INTEGER),
        sa.Column("from_rating", TEXT),
        sa.Column("to_rating", TEXT),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_matrices_load_id")),
        sa.Column("probability", sa.Double, nullable=False),
        sa.Column("count", sa.Double),
        sa.Column("superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_matrices_superseded_by")),
        sa.PrimaryKeyConstraint("basis", "year", "from_rating", "to_rating", "load_id", name="pk_input_matrices"),
        sa.CheckConstraint("count >= 0", name="ck_input_matrices_count"),
        sa.CheckConstraint("probability >= 0 AND probability <= 1", name="ck_input_matrices_probability"),
        sa.CheckConstraint("year >= 1800 AND year <= 2200 OR year = 0", name="ck_input_matrices_year"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_default_rates",
        sa.Column("year", INTEGER),
        sa.Column("rating", TEXT),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_default_rates_load_id")),
        sa.Column("default_rate", sa.Double, nullable=False),
        sa.Column("obligors", INTEGER),
        sa.Column(
            "superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_default_rates_superseded_by")
        ),
        sa.PrimaryKeyConstraint("year", "rating", "load_id", name="pk_input_default_rates"),
        sa.CheckConstraint("default_rate >= 0 AND default_rate <= 1", name="ck_input_default_rates_default_rate"),
        sa.CheckConstraint("obligors >= 0", name="ck_input_default_rates_obligors"),
        sa.CheckConstraint("year >= 1800 AND year <= 2200", name="ck_input_default_rates_year"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_curves",
        sa.Column("date", sa.Date),
        sa.Column("tenor", sa.Double),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_curves_load_id")),
        sa.Column("rate", sa.Double, nullable=False),
        sa.Column("superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_curves_superseded_by")),
        sa.PrimaryKeyConstraint("date", "tenor", "load_id", name="pk_input_curves"),
        sa.CheckConstraint("rate >= -0.1 AND rate <= 1", name="ck_input_curves_rate"),
        sa.CheckConstraint("tenor > 0 AND tenor <= 100", name="ck_input_curves_tenor"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_spreads",
        sa.Column("date", sa.Date),
        sa.Column("rating", TEXT),
        sa.Column("tenor", sa.Double),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_spreads_load_id")),
        sa.Column("spread", sa.Double, nullable=False),
        sa.Column("superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_spreads_superseded_by")),
        sa.PrimaryKeyConstraint("date", "rating", "tenor", "load_id", name="pk_input_spreads"),
        sa.CheckConstraint("spread >= -0.1 AND spread <= 1", name="ck_input_spreads_spread"),
        sa.CheckConstraint("tenor > 0 AND tenor <= 100 OR tenor = 0", name="ck_input_spreads_tenor"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_prices",
        sa.Column("obligor_id", TEXT),
        sa.Column("date", sa.Date),
        sa.Column("load_id", INTEGER),
        sa.Column("close", sa.Double, nullable=False),
        sa.Column("adj_close", sa.Double),
        sa.Column("superseded_by", INTEGER),
        sa.PrimaryKeyConstraint("obligor_id", "date", "load_id", name="pk_input_prices"),
        sa.CheckConstraint("adj_close > 0", name="ck_input_prices_adj_close"),
        sa.CheckConstraint("close > 0", name="ck_input_prices_close"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_balance_sheets",
        sa.Column("obligor_id", TEXT),
        sa.Column("period_end", sa.Date),
        sa.Column("filed_on", sa.Date),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_balance_sheets_load_id")),
        sa.Column("shares_outstanding", sa.Double, nullable=False),
        sa.Column("current_liabilities", sa.Double),
        sa.Column("long_term_debt", sa.Double),
        sa.Column("total_liabilities", sa.Double),
        sa.Column("total_assets", sa.Double),
        sa.Column(
            "superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_balance_sheets_superseded_by")
        ),
        sa.PrimaryKeyConstraint("obligor_id", "period_end", "filed_on", "load_id", name="pk_input_balance_sheets"),
        sa.CheckConstraint("current_liabilities >= 0", name="ck_input_balance_sheets_current_liabilities"),
        sa.CheckConstraint("long_term_debt >= 0", name="ck_input_balance_sheets_long_term_debt"),
        sa.CheckConstraint("shares_outstanding > 0", name="ck_input_balance_sheets_shares_outstanding"),
        sa.CheckConstraint("total_assets >= 0", name="ck_input_balance_sheets_total_assets"),
        sa.CheckConstraint("total_liabilities >= 0", name="ck_input_balance_sheets_total_liabilities"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_indicators",
        sa.Column("indicator", TEXT),
        sa.Column("date", sa.Date),
        sa.Column("rating", TEXT),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_indicators_load_id")),
        sa.Column("value", sa.Double, nullable=False),
        sa.Column("superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_indicators_superseded_by")),
        sa.PrimaryKeyConstraint("indicator", "date", "rating", "load_id", name="pk_input_indicators"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "input_sector_factors",
        sa.Column("date", sa.Date),
        sa.Column("sector", TEXT),
        sa.Column("load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_sector_factors_load_id")),
        sa.Column("factor", sa.Double, nullable=False),
        sa.Column(
            "superseded_by", INTEGER, sa.ForeignKey("loads.load_id", name="fk_input_sector_factors_superseded_by")
        ),
        sa.PrimaryKeyConstraint("date", "sector", "load_id", name="pk_input_sector_factors"),
        sa.CheckConstraint("factor > 0", name="ck_input_sector_factors_factor"),
        sqlite_with_rowid=False,
    )
