"""The structural models' results."""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import INTEGER, TEXT

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "run_obligor_distance",
        sa.Column("run_id", INTEGER),
        sa.Column("obligor_id", TEXT),
        sa.Column("model", TEXT),
        sa.Column("method", TEXT),
        sa.Column("sector", TEXT),
        sa.Column("default_point", sa.Double, nullable=False),
        sa.Column("asset_value", sa.Double, nullable=False),
        sa.Column("asset_volatility", sa.Double, nullable=False),
        sa.Column("conditional_volatility", sa.Double, nullable=False),
        sa.Column("dd", sa.Double, nullable=False),
        sa.Column("cdd", sa.Double, nullable=False),
        sa.Column("pd", sa.Double, nullable=False),
        sa.Column("cpd", sa.Double, nullable=False),
        sa.Column("cdd_above_dd", INTEGER, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "obligor_id", "model", "method", name="pk_run_obligor_distance"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_obligor_market",
        sa.Column("run_id", INTEGER),
        sa.Column("obligor_id", TEXT),
        sa.Column("sector", TEXT),
        sa.Column("equity_value", sa.Double, nullable=False),
        sa.Column("equity_var", sa.Double, nullable=False),
        sa.Column("equity_cvar", sa.Double, nullable=False),
        sa.Column("equity_ratio", sa.Double),
        sa.Column("benchmark_volatility", sa.Double, nullable=False),
        sa.Column("benchmark_dd", sa.Double, nullable=False),
        sa.Column("default_point_rule", TEXT, nullable=False),
        sa.Column("period_end", sa.Date, nullable=False),
        sa.Column("daily_returns", INTEGER, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "obligor_id", name="pk_run_obligor_market"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_quantile_distance",
        sa.Column("run_id", INTEGER),
        sa.Column("obligor_id", TEXT),
        sa.Column("quantile", sa.Double),
        sa.Column("volatility", sa.Double, nullable=False),
        sa.Column("beta", sa.Double, nullable=False),
        sa.Column("dd", sa.Double, nullable=False),
        sa.Column("tail_beta", sa.Double),
        sa.PrimaryKeyConstraint("run_id", "obligor_id", "quantile", name="pk_run_quantile_distance"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_flags",
        sa.Column("run_id", INTEGER),
        sa.Column("obligor_id", TEXT),
        sa.Column("flag", TEXT),
        sa.Column("detail", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "obligor_id", "flag", name="pk_run_flags"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_sector_distance",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_sector_distance_run_id")),
        sa.Column("sector", TEXT),
        sa.Column("model", TEXT),
        sa.Column("method", TEXT),
        sa.Column("weighting", TEXT),
        sa.Column("obligors", INTEGER, nullable=False),
        sa.Column("dd", sa.Double, nullable=False),
        sa.Column("cdd", sa.Double, nullable=False),
        sa.Column("pd", sa.Double, nullable=False),
        sa.Column("cpd", sa.Double, nullable=False),
        sa.Column("diversification", sa.Double, nullable=False),
        sa.Column("diversified_dd", sa.Double, nullable=False),
        sa.Column("diversified_cdd", sa.Double, nullable=False),
        sa.Column("asset_volatility", sa.Double, nullable=False),
        sa.Column("conditional_volatility", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "sector", "model", "method", "weighting", name="pk_run_sector_distance"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_portfolio_distance",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_portfolio_distance_run_id")),
        sa.Column("model", TEXT),
        sa.Column("method", TEXT),
        sa.Column("weighting", TEXT),
        sa.Column("obligors", INTEGER, nullable=False),
        sa.Column("dd", sa.Double, nullable=False),
        sa.Column("cdd", sa.Double, nullable=False),
        sa.Column("pd", sa.Double, nullable=False),
        sa.Column("cpd", sa.Double, nullable=False),
        sa.Column("diversification", sa.Double, nullable=False),
        sa.Column("diversified_dd", sa.Double, nullable=False),
        sa.Column("diversified_cdd", sa.Double, nullable=False),
        sa.Column("asset_volatility", sa.Double, nullable=False),
        sa.Column("conditional_volatility", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "model", "method", "weighting", name="pk_run_portfolio_distance"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_sector_factors",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_sector_factors_run_id")),
        sa.Column("sector", TEXT),
        sa.Column("obligors", INTEGER, nullable=False),
        sa.Column("equity_var", sa.Double),
        sa.Column("equity_cvar", sa.Double),
        sa.Column("factor", sa.Double, nullable=False),
        sa.Column("factor_source", TEXT, nullable=False),
        sa.Column("median_dd", sa.Double),
        sa.Column("asset_correlation", sa.Double),
        sa.PrimaryKeyConstraint("run_id", "sector", name="pk_run_sector_factors"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_factor_correlations",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_factor_correlations_run_id")),
        sa.Column("sector", TEXT),
        sa.Column("other_sector", TEXT),
        sa.Column("correlation", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "sector", "other_sector", name="pk_run_factor_correlations"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_capital_buffers",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_capital_buffers_run_id")),
        sa.Column("model", TEXT),
        sa.Column("method", TEXT),
        sa.Column("multiple", sa.Double, nullable=False),
        sa.Column("required_ratio", sa.Double, nullable=False),
        sa.Column("buffer", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "model", "method", name="pk_run_capital_buffers"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_watchlist",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_watchlist_run_id")),
        sa.Column("obligor_id", TEXT),
        sa.Column("sector", TEXT),
        sa.Column("grade", TEXT),
        sa.Column("exposure", sa.Double),
        sa.Column("dd", sa.Double, nullable=False),
        sa.Column("cdd", sa.Double, nullable=False),
        sa.Column("benchmark_dd", sa.Double, nullable=False),
        sa.Column("dd_fall", sa.Double, nullable=False),
        sa.Column("dd_rank", INTEGER, nullable=False),
        sa.Column("fall_rank", INTEGER, nullable=False),
        sa.Column("reason", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "obligor_id", name="pk_run_watchlist"),
        sqlite_with_rowid=False,
    )
