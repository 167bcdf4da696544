"""Runs, their records, and the transition models' results."""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import INTEGER, TEXT

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "runs",
        sa.Column("run_id", INTEGER),
        sa.Column("as_of", sa.Date, nullable=False),
        sa.Column("label", TEXT, nullable=False),
        sa.Column("status", TEXT, nullable=False),
        sa.Column("started_at", sa.DateTime, nullable=False),
        sa.Column("finished_at", sa.DateTime),
        sa.Column("error", TEXT),
        sa.Column("book_as_of", sa.Date),
        sa.Column("last_load_id", INTEGER, sa.ForeignKey("loads.load_id", name="fk_runs_last_load_id"), nullable=False),
        sa.Column("seed", INTEGER, nullable=False),
        sa.Column("version", TEXT, nullable=False),
        sa.Column("fingerprint", TEXT, nullable=False),
        sa.Column("pruned", INTEGER, nullable=False),
        sa.PrimaryKeyConstraint("run_id", name="pk_runs"),
        sa.CheckConstraint("status IN ('running', 'succeeded', 'failed')", name="ck_runs_status"),
    )
    op.create_index("ix_runs_status", "runs", ["status"])
    op.create_table(
        "latest_runs",
        sa.Column("as_of", sa.Date),
        sa.Column("label", TEXT),
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_latest_runs_run_id"), nullable=False),
        sa.PrimaryKeyConstraint("as_of", "label", name="pk_latest_runs"),
        sqlite_with_rowid=False,
    )
    op.create_index("ix_latest_runs_run_id", "latest_runs", ["run_id"], unique=True)
    op.create_table(
        "scheduled_jobs",
        sa.Column("job", TEXT),
        sa.Column("due", sa.Date),
        sa.Column("status", TEXT, nullable=False),
        sa.Column("finished_at", sa.DateTime, nullable=False),
        sa.Column("error", TEXT),
        sa.PrimaryKeyConstraint("job", "due", name="pk_scheduled_jobs"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "transition_matrices",
        sa.Column("basis", TEXT),
        sa.Column("year", INTEGER),
        sa.Column("from_rating", TEXT),
        sa.Column("to_rating", TEXT),
        sa.Column("source", TEXT, nullable=False),
        sa.Column("probability", sa.Double, nullable=False),
        sa.Column("from_rank", INTEGER, nullable=False),
        sa.Column("to_rank", INTEGER, nullable=False),
        sa.PrimaryKeyConstraint("basis", "year", "from_rating", "to_rating", name="pk_transition_matrices"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_exclusions",
        sa.Column("run_id", INTEGER),
        sa.Column("step", TEXT),
        sa.Column("obligor_id", TEXT),
        sa.Column("reason", TEXT),
        sa.Column("exposure", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "step", "obligor_id", "reason", name="pk_run_exclusions"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_settings",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_settings_run_id")),
        sa.Column("name", TEXT),
        sa.Column("value", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "name", name="pk_run_settings"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_steps",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_steps_run_id")),
        sa.Column("position", INTEGER),
        sa.Column("step", TEXT, nullable=False),
        sa.Column("status", TEXT, nullable=False),
        sa.Column("seconds", sa.Double, nullable=False),
        sa.Column("detail", TEXT),
        sa.PrimaryKeyConstraint("run_id", "position", name="pk_run_steps"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_findings",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_findings_run_id")),
        sa.Column("position", INTEGER),
        sa.Column("severity", TEXT, nullable=False),
        sa.Column("finding", TEXT, nullable=False),
        sa.Column("detail", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "position", name="pk_run_findings"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_ratings",
        sa.Column("run_id", INTEGER),
        sa.Column("obligor_id", TEXT),
        sa.Column("grade", TEXT, nullable=False),
        sa.Column("grade_rank", INTEGER, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "obligor_id", name="pk_run_ratings"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_exposures",
        sa.Column("run_id", INTEGER),
        sa.Column("exposure_id", TEXT),
        sa.Column("obligor_id", TEXT, nullable=False),
        sa.Column("sector", TEXT),
        sa.Column("portfolio", TEXT),
        sa.Column("grade", TEXT, nullable=False),
        sa.Column("exposure", sa.Double, nullable=False),
        sa.Column("lgd", sa.Double, nullable=False),
        sa.Column("maturity", sa.Date, nullable=False),
        sa.Column("asset_correlation", sa.Double),
        sa.PrimaryKeyConstraint("run_id", "exposure_id", name="pk_run_exposures"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_matrices",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_matrices_run_id")),
        sa.Column("basis", TEXT),
        sa.Column("from_rating", TEXT),
        sa.Column("to_rating", TEXT),
        sa.Column("year", INTEGER),
        sa.Column("source", TEXT, nullable=False),
        sa.Column("probability", sa.Double, nullable=False),
        sa.Column("from_rank", INTEGER, nullable=False),
        sa.Column("to_rank", INTEGER, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "basis", "from_rating", "to_rating", name="pk_run_matrices"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_forward_curves",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_forward_curves_run_id")),
        sa.Column("grade", TEXT),
        sa.Column("tenor", sa.Double),
        sa.Column("zero_rate", sa.Double, nullable=False),
        sa.Column("forward_rate", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "grade", "tenor", name="pk_run_forward_curves"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_revaluations",
        sa.Column("run_id", INTEGER),
        sa.Column("exposure_id", TEXT),
        sa.Column("end_grade", TEXT),
        sa.Column("value", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "exposure_id", "end_grade", name="pk_run_revaluations"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_portfolio_risk",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_portfolio_risk_run_id")),
        sa.Column("model", TEXT),
        sa.Column("basis", TEXT),
        sa.Column("method", TEXT),
        sa.Column("confidence", sa.Double),
        sa.Column("exposure", sa.Double, nullable=False),
        sa.Column("expected_loss", sa.Double, nullable=False),
        sa.Column("stdev", sa.Double, nullable=False),
        sa.Column("var", sa.Double, nullable=False),
        sa.Column("cvar", sa.Double, nullable=False),
        sa.Column("normal_var", sa.Double, nullable=False),
        sa.Column("diversification", sa.Double, nullable=False),
        sa.Column("var_se", sa.Double),
        sa.Column("cvar_se", sa.Double),
        sa.Column("economic_capital", sa.Double),
        sa.Column("undiversified_var", sa.Double, nullable=False),
        sa.Column("undiversified_cvar", sa.Double, nullable=False),
        sa.Column("scenarios", INTEGER),
        sa.PrimaryKeyConstraint("run_id", "model", "basis", "method", "confidence", name="pk_run_portfolio_risk"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_risk_contributions",
        sa.Column("run_id", INTEGER),
        sa.Column("model", TEXT),
        sa.Column("basis", TEXT),
        sa.Column("confidence", sa.Double),
        sa.Column("exposure_id", TEXT),
        sa.Column("expected_loss", sa.Double, nullable=False),
        sa.Column("stdev_contribution", sa.Double, nullable=False),
        sa.Column("cvar_contribution", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint(
            "run_id", "model", "basis", "confidence", "exposure_id", name="pk_run_risk_contributions"
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_group_contributions",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_group_contributions_run_id")),
        sa.Column("model", TEXT),
        sa.Column("basis", TEXT),
        sa.Column("confidence", sa.Double),
        sa.Column("dimension", TEXT),
        sa.Column("name", TEXT),
        sa.Column("exposure", sa.Double, nullable=False),
        sa.Column("expected_loss", sa.Double, nullable=False),
        sa.Column("stdev_contribution", sa.Double, nullable=False),
        sa.Column("cvar_contribution", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint(
            "run_id", "model", "basis", "confidence", "dimension", "name", name="pk_run_group_contributions"
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_loss_distribution",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_loss_distribution_run_id")),
        sa.Column("model", TEXT),
        sa.Column("basis", TEXT),
        sa.Column("position", INTEGER),
        sa.Column("loss", sa.Double, nullable=False),
        sa.Column("exceedance", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "model", "basis", "position", name="pk_run_loss_distribution"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_model_risk",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_model_risk_run_id")),
        sa.Column("basis", TEXT),
        sa.Column("approach", TEXT),
        sa.Column("losses", TEXT),
        sa.Column("confidence", sa.Double),
        sa.Column("expected_loss", sa.Double, nullable=False),
        sa.Column("var", sa.Double, nullable=False),
        sa.Column("cvar", sa.Double),
        sa.Column("cvar_se", sa.Double),
        sa.Column("capital", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "basis", "approach", "losses", "confidence", name="pk_run_model_risk"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_concentration",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_run_concentration_run_id")),
        sa.Column("dimension", TEXT),
        sa.Column("parts", INTEGER, nullable=False),
        sa.Column("herfindahl", sa.Double, nullable=False),
        sa.Column("effective_number", sa.Double, nullable=False),
        sa.Column("gini", sa.Double, nullable=False),
        sa.Column("largest_share", sa.Double, nullable=False),
        sa.Column("top_ten_share", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "dimension", name="pk_run_concentration"),
        sqlite_with_rowid=False,
    )
