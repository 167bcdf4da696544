"""Studies and backtests."""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import INTEGER, TEXT

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "studies",
        sa.Column("study_id", INTEGER),
        sa.Column("kind", TEXT, nullable=False),
        sa.Column("label", TEXT, nullable=False),
        sa.Column("first_year", INTEGER, nullable=False),
        sa.Column("last_year", INTEGER, nullable=False),
        sa.Column("step", TEXT, nullable=False),
        sa.Column(
            "last_load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_studies_last_load_id"), nullable=False
        ),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("version", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("study_id", name="pk_studies"),
    )
    op.create_table(
        "study_runs",
        sa.Column("study_id", INTEGER, sa.ForeignKey("studies.study_id", name="fk_study_runs_study_id")),
        sa.Column("as_of", sa.Date),
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_study_runs_run_id"), nullable=False),
        sa.PrimaryKeyConstraint("study_id", "as_of", name="pk_study_runs"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "study_correlations",
        sa.Column("study_id", INTEGER, sa.ForeignKey("studies.study_id", name="fk_study_correlations_study_id")),
        sa.Column("model", TEXT),
        sa.Column("basis", TEXT),
        sa.Column("method", TEXT),
        sa.Column("measure", TEXT),
        sa.Column("indicator", TEXT),
        sa.Column("lag", INTEGER),
        sa.Column("r", sa.Double),
        sa.Column("p_value", sa.Double),
        sa.Column("n", INTEGER, nullable=False),
        sa.Column("stars", TEXT),
        sa.Column("better_lag", INTEGER, nullable=False),
        sa.Column("reason", TEXT),
        sa.PrimaryKeyConstraint(
            "study_id", "model", "basis", "method", "measure", "indicator", "lag", name="pk_study_correlations"
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "study_period_correlations",
        sa.Column("study_id", INTEGER, sa.ForeignKey("studies.study_id", name="fk_study_period_correlations_study_id")),
        sa.Column("period", TEXT),
        sa.Column("model", TEXT),
        sa.Column("basis", TEXT),
        sa.Column("method", TEXT),
        sa.Column("measure", TEXT),
        sa.Column("indicator", TEXT),
        sa.Column("lag", INTEGER),
        sa.Column("r", sa.Double),
        sa.Column("p_value", sa.Double),
        sa.Column("n", INTEGER, nullable=False),
        sa.Column("stars", TEXT),
        sa.Column("better_lag", INTEGER, nullable=False),
        sa.Column("reason", TEXT),
        sa.PrimaryKeyConstraint(
            "study_id",
            "period",
            "model",
            "basis",
            "method",
            "measure",
            "indicator",
            "lag",
            name="pk_study_period_correlations",
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "study_series",
        sa.Column("study_id", INTEGER, sa.ForeignKey("studies.study_id", name="fk_study_series_study_id")),
        sa.Column("as_of", sa.Date),
        sa.Column("model", TEXT),
        sa.Column("basis", TEXT),
        sa.Column("method", TEXT),
        sa.Column("measure", TEXT),
        sa.Column("value", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("study_id", "as_of", "model", "basis", "method", "measure", name="pk_study_series"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "study_measures",
        sa.Column("study_id", INTEGER, sa.ForeignKey("studies.study_id", name="fk_study_measures_study_id")),
        sa.Column("span", TEXT),
        sa.Column("model", TEXT),
        sa.Column("basis", TEXT),
        sa.Column("method", TEXT),
        sa.Column("first_year", INTEGER, nullable=False),
        sa.Column("last_year", INTEGER, nullable=False),
        sa.Column("obligors", INTEGER, nullable=False),
        sa.Column("plain", sa.Double, nullable=False),
        sa.Column("conditional", sa.Double, nullable=False),
        sa.Column("ratio", sa.Double),
        sa.Column("normal_ratio", sa.Double, nullable=False),
        sa.Column("f_statistic", sa.Double),
        sa.Column("p_value", sa.Double),
        sa.Column("dd", sa.Double),
        sa.Column("cdd", sa.Double),
        sa.Column("pd", sa.Double),
        sa.Column("cpd", sa.Double),
        sa.Column("diversification", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("study_id", "span", "model", "basis", "method", name="pk_study_measures"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "study_errors",
        sa.Column("study_id", INTEGER, sa.ForeignKey("studies.study_id", name="fk_study_errors_study_id")),
        sa.Column("span", TEXT),
        sa.Column("n", INTEGER, nullable=False),
        sa.Column("historical_se", sa.Double, nullable=False),
        sa.Column("monte_carlo_se", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("study_id", "span", name="pk_study_errors"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "study_stability",
        sa.Column("study_id", INTEGER, sa.ForeignKey("studies.study_id", name="fk_study_stability_study_id")),
        sa.Column("span", TEXT),
        sa.Column("measure", TEXT),
        sa.Column("simulations", INTEGER),
        sa.Column("historical", sa.Double, nullable=False),
        sa.Column("historical_se", sa.Double, nullable=False),
        sa.Column("monte_carlo_se", sa.Double, nullable=False),
        sa.Column("share_within", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("study_id", "span", "measure", "simulations", name="pk_study_stability"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "study_sectors",
        sa.Column("study_id", INTEGER, sa.ForeignKey("studies.study_id", name="fk_study_sectors_study_id")),
        sa.Column("period", TEXT),
        sa.Column("sector", TEXT),
        sa.Column("measure", TEXT),
        sa.Column("obligors", INTEGER, nullable=False),
        sa.Column("value", sa.Double, nullable=False),
        sa.Column("risk_rank", INTEGER, nullable=False),
        sa.Column("movement", INTEGER),
        sa.PrimaryKeyConstraint("study_id", "period", "sector", "measure", name="pk_study_sectors"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "study_rank_tests",
        sa.Column("study_id", INTEGER, sa.ForeignKey("studies.study_id", name="fk_study_rank_tests_study_id")),
        sa.Column("period", TEXT),
        sa.Column("measure", TEXT),
        sa.Column("other_period", TEXT),
        sa.Column("other_measure", TEXT),
        sa.Column("rho", sa.Double),
        sa.Column("p_value", sa.Double),
        sa.Column("n", INTEGER, nullable=False),
        sa.Column("stars", TEXT),
        sa.PrimaryKeyConstraint(
            "study_id", "period", "measure", "other_period", "other_measure", name="pk_study_rank_tests"
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "backtests",
        sa.Column("backtest_id", INTEGER),
        sa.Column("label", TEXT, nullable=False),
        sa.Column("first_year", INTEGER, nullable=False),
        sa.Column("last_year", INTEGER, nullable=False),
        sa.Column(
            "last_load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_backtests_last_load_id"), nullable=False
        ),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("version", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("backtest_id", name="pk_backtests"),
    )
    op.create_table(
        "backtest_pd_backtest",
        sa.Column(
            "backtest_id", INTEGER, sa.ForeignKey("backtests.backtest_id", name="fk_backtest_pd_backtest_backtest_id")
        ),
        sa.Column("year", INTEGER),
        sa.Column("basis", TEXT),
        sa.Column("grade", TEXT),
        sa.Column("obligors", INTEGER, nullable=False),
        sa.Column("defaults", INTEGER, nullable=False),
        sa.Column("pd", sa.Double, nullable=False),
        sa.Column("jeffreys_p", sa.Double, nullable=False),
        sa.Column("binomial_p", sa.Double, nullable=False),
        sa.Column("light", TEXT, nullable=False),
        sa.Column("correlated_p", sa.Double, nullable=False),
        sa.Column("default_rate", sa.Double, nullable=False),
        sa.Column("source", TEXT, nullable=False),
        sa.Column("grade_rank", INTEGER),
        sa.PrimaryKeyConstraint("backtest_id", "year", "basis", "grade", name="pk_backtest_pd_backtest"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "backtest_discrimination",
        sa.Column(
            "backtest_id",
            INTEGER,
            sa.ForeignKey("backtests.backtest_id", name="fk_backtest_discrimination_backtest_id"),
        ),
        sa.Column("year", INTEGER),
        sa.Column("score", TEXT),
        sa.Column("sample", TEXT),
        sa.Column("obligors", INTEGER, nullable=False),
        sa.Column("defaults", INTEGER, nullable=False),
        sa.Column("auc", sa.Double),
        sa.Column("auc_se", sa.Double),
        sa.Column("accuracy_ratio", sa.Double),
        sa.Column("brier", sa.Double),
        sa.Column("p_value", sa.Double),
        sa.Column("note", TEXT),
        sa.PrimaryKeyConstraint("backtest_id", "year", "score", "sample", name="pk_backtest_discrimination"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "backtest_migration_backtest",
        sa.Column(
            "backtest_id",
            INTEGER,
            sa.ForeignKey("backtests.backtest_id", name="fk_backtest_migration_backtest_backtest_id"),
        ),
        sa.Column("year", INTEGER),
        sa.Column("from_rating", TEXT),
        sa.Column("to_rating", TEXT),
        sa.Column("from_rank", INTEGER, nullable=False),
        sa.Column("to_rank", INTEGER, nullable=False),
        sa.Column("obligors", INTEGER, nullable=False),
        sa.Column("realised", sa.Double, nullable=False),
        sa.Column("forecast_pit", sa.Double),
        sa.Column("forecast_ttc", sa.Double),
        sa.Column("z", sa.Double),
        sa.Column("p_value", sa.Double),
        sa.PrimaryKeyConstraint(
            "backtest_id", "year", "from_rating", "to_rating", name="pk_backtest_migration_backtest"
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "backtest_var_backtest",
        sa.Column(
            "backtest_id", INTEGER, sa.ForeignKey("backtests.backtest_id", name="fk_backtest_var_backtest_backtest_id")
        ),
        sa.Column("as_of", sa.Date),
        sa.Column("model", TEXT),
        sa.Column("basis", TEXT),
        sa.Column("method", TEXT),
        sa.Column("confidence", sa.Double),
        sa.Column("var", sa.Double, nullable=False),
        sa.Column("cvar", sa.Double, nullable=False),
        sa.Column("realised_loss", sa.Double, nullable=False),
        sa.Column("breach", INTEGER, nullable=False),
        sa.Column(
            "run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_backtest_var_backtest_run_id"), nullable=False
        ),
        sa.Column("horizon", sa.Date, nullable=False),
        sa.PrimaryKeyConstraint(
            "backtest_id", "as_of", "model", "basis", "method", "confidence", name="pk_backtest_var_backtest"
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "backtest_tests",
        sa.Column("backtest_id", INTEGER, sa.ForeignKey("backtests.backtest_id", name="fk_backtest_tests_backtest_id")),
        sa.Column("test", TEXT),
        sa.Column("subject", TEXT),
        sa.Column("year", INTEGER),
        sa.Column("statistic", sa.Double),
        sa.Column("p_value", sa.Double),
        sa.Column("n", INTEGER, nullable=False),
        sa.Column("light", TEXT),
        sa.Column("note", TEXT),
        sa.PrimaryKeyConstraint("backtest_id", "test", "subject", "year", name="pk_backtest_tests"),
        sqlite_with_rowid=False,
    )
