"""Scenarios, and each run's forecast, early warnings, allowances and projections."""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import INTEGER, TEXT

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column("run_portfolio_risk", sa.Column("horizon_years", sa.Double))
    op.add_column("run_watchlist", sa.Column("implied_grade", TEXT))
    op.add_column("run_watchlist", sa.Column("dd_percentile", sa.Double))
    op.add_column("backtest_migration_backtest", sa.Column("forecast_cycle", sa.Double))
    _create_scenarios()
    _create_forecasts()
    _create_allowances()
    _create_projections()
    _create_backtests()


def _columns(column_type: sa.types.TypeEngine | type[sa.types.TypeEngine], names: str) -> list[sa.Column]:
    """A name that ends in ? may be empty."""
    return [sa.Column(name.removesuffix("?"), column_type, nullable=name.endswith("?")) for name in names.split()]


def _link(table: str, name: str, target: str) -> sa.Column:
    return sa.Column(name, INTEGER, sa.ForeignKey(target, name=f"fk_{table}_{name}"))


def _create(table: str, key: list[sa.Column], *values: sa.Column) -> None:
    primary_key = sa.PrimaryKeyConstraint(*(column.name for column in key), name=f"pk_{table}")
    op.create_table(table, *key, *values, primary_key, sqlite_with_rowid=False)


def _create_summary(table: str, key: list[sa.Column], *values: sa.Column) -> None:
    _create(table, [_link(table, "run_id", "runs.run_id"), *key], *values)


def _create_scenarios() -> None:
    table = "input_scenarios"
    key = [*_columns(sa.Date, "vintage"), *_columns(TEXT, "scenario variable"), *_columns(sa.Date, "date")]
    _create(
        table,
        [*key, _link(table, "load_id", "loads.load_id")],
        *_columns(sa.Double, "value"),
        _link(table, "superseded_by", "loads.load_id"),
    )


def _create_forecasts() -> None:
    _create_summary(
        "run_cycle_forecast",
        _columns(TEXT, "signal"),
        *_columns(sa.Double, "signal_value shift shift_se"),
        *_columns(INTEGER, "years"),
        *_columns(sa.Double, "intercept slope"),
    )
    _create_summary("run_cycle_history", _columns(INTEGER, "year"), *_columns(sa.Double, "signal_value shift"))
    _create_summary(
        "run_cycle_signals",
        _columns(INTEGER, "year"),
        *_columns(sa.Double, "signal_value?"),
        *_columns(INTEGER, "firms"),
        *_columns(TEXT, "currency?"),
    )
    _create(
        "run_early_warning",
        [*_columns(INTEGER, "run_id"), *_columns(TEXT, "obligor_id")],
        *_columns(TEXT, "grade implied_grade"),
        *_columns(sa.Double, "dd"),
        *_columns(INTEGER, "dd_rank_in_grade"),
        *_columns(sa.Double, "dd_year_before? exposure?"),
        *_columns(INTEGER, "firms_in_grade"),
        *_columns(sa.Double, "dd_percentile dd_fall"),
    )


def _create_allowances() -> None:
    _create(
        "run_allowances",
        [*_columns(INTEGER, "run_id"), *_columns(TEXT, "exposure_id")],
        *_columns(TEXT, "obligor_id"),
        *_columns(INTEGER, "stage"),
        *_columns(TEXT, "reason"),
        *_columns(sa.Double, "ecl_12m ecl_lifetime allowance exposure"),
    )
    _create_summary(
        "run_allowance_groups",
        [*_columns(TEXT, "dimension name"), *_columns(INTEGER, "stage")],
        *_columns(INTEGER, "exposures"),
        *_columns(sa.Double, "exposure allowance coverage?"),
    )
    _create_summary(
        "run_allowance_outlooks",
        [*_columns(TEXT, "outlook"), *_columns(INTEGER, "stage")],
        *_columns(sa.Double, "weight allowance"),
    )
    _create_summary(
        "run_allowance_movements",
        [*_columns(sa.Date, "from_as_of"), *_columns(TEXT, "cause"), *_columns(INTEGER, "stage")],
        *_columns(sa.Double, "amount"),
        *_columns(INTEGER, "from_run_id"),
    )


def _create_projections() -> None:
    _create_summary(
        "run_scenario_link",
        _columns(INTEGER, "position"),
        *_columns(TEXT, "term"),
        *_columns(sa.Double, "coefficient"),
        *_columns(INTEGER, "years first_year last_year"),
        *_columns(sa.Double, "r_squared? left_out_error? shift_sd lowest_shift highest_shift"),
    )
    _create_summary(
        "run_projections",
        [*_columns(TEXT, "scenario"), *_columns(INTEGER, "year")],
        *_columns(sa.Double, "shift?"),
        *_columns(INTEGER, "extrapolated"),
        *_columns(sa.Double, "default_rate? credit_loss allowance exposure shift_se?"),
        *_columns(sa.Double, "default_rate_low? default_rate_high? credit_loss_low credit_loss_high"),
        *_columns(sa.Date, "vintage"),
    )
    _create_summary(
        "run_projected_grades",
        [*_columns(TEXT, "scenario"), *_columns(INTEGER, "year"), *_columns(TEXT, "grade")],
        *_columns(INTEGER, "grade_rank"),
        *_columns(sa.Double, "exposure share?"),
    )


def _create_backtests() -> None:
    table = "backtest_cycle_backtest"
    _create(
        table,
        [_link(table, "backtest_id", "backtests.backtest_id"), *_columns(INTEGER, "year"), *_columns(TEXT, "basis")],
        *_columns(sa.Double, "shift realised_shift? log_likelihood?"),
        *_columns(TEXT, "signal?"),
        *_columns(sa.Double, "shift_se?"),
        *_columns(INTEGER, "years?"),
    )
    table = "backtest_downgrade_backtest"
    _create(
        table,
        [_link(table, "backtest_id", "backtests.backtest_id"), *_columns(INTEGER, "year"), *_columns(TEXT, "score")],
        *_columns(INTEGER, "obligors downgrades"),
        *_columns(sa.Double, "auc? auc_se?"),
    )
