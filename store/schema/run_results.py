"""What a run stores."""

from .capital_results import CAPITAL_RESULTS
from .columns import Result, columns, day, integer, number, text
from .outlook_results import OUTLOOK_RESULTS

_GROUP_DISTANCE = columns(
    "obligors dd cdd pd cpd diversification diversified_dd diversified_cdd asset_volatility conditional_volatility"
)

_LONG_RUN_CORRELATION = number(
    "long_run_asset_correlation?", "The same from correlation_years, as the copula on the TTC basis has it", "fraction"
)

_CURVE_KEY = columns("grade", number("tenor", "Time to payment", "years"))
_CURVE_RATES = columns(
    number("zero_rate", "From today, compounded annually", "fraction"),
    number("forward_rate", "From the one-year horizon, compounded annually", "fraction"),
)
_BOOKED_IN = text("currency?", "The currency that it is booked in; empty if the book names none")
_DD_FALL = number("dd_fall", "1 - dd / dd_year_before, at most 1; benchmark_dd serves where that is empty", "fraction")

RUN_RESULTS = (
    Result(
        "book",
        "Every row of the book, once. Amounts are in the reporting currency",
        columns("exposure_id"),
        columns(
            "obligor_id group_id?",
            _BOOKED_IN,
            text("status", "performing, defaulted or excluded"),
            number("drawn", "The balance; 0 if it is negative", "money"),
            number("undrawn", "What may still be drawn; 0 if it is negative", "money"),
            "ead",
            number("pd?", "The borrower's, for one year on the TTC basis; 1 in default", "fraction"),
            number("lgd", "Mean loss given default, after collateral", "fraction"),
            text("reason?", "Why it is defaulted or excluded"),
            "grade? portfolio?",
            text("product?", "As it was imported"),
            number("ccf", "The share of the undrawn that is owed at default", "fraction"),
            integer("days_past_due", "As imported, or since its maturity if that is longer"),
            text("guarantor_id?", "The guarantor, if part of the exposure follows it"),
            number("guaranteed", "That part of the ead", "money"),
        ),
        detail=True,
    ),
    Result(
        "reconciliation",
        "The book by currency. A currency's lines add up to its total in the file",
        columns(_BOOKED_IN, text("line", "performing, defaulted, excluded, or negative for the amounts below 0")),
        columns(
            integer("exposures", "How many. A negative amount's row is counted under its status too"),
            number("drawn_in_currency", "The balances, as they are booked", "money"),
            number("undrawn_in_currency", "The undrawn amounts, as they are booked", "money"),
            number("drawn", "The balances in the reporting currency", "money"),
            number("undrawn", "The undrawn amounts in the reporting currency", "money"),
            "ead",
            number("default_loss", "lgd times ead of what is in default already. It is in no VaR", "money"),
        ),
    ),
    Result(
        "exchange_rates",
        "The rates at which the book was converted",
        columns(text("currency", "A currency of the book, or the reporting currency")),
        columns(
            text("base", "The reporting currency"),
            number("rate", "Units of currency for one of base"),
            day("date?", "The rate's; of a crossed rate, its older leg's"),
        ),
    ),
    Result("ratings", "Each rated obligor's grade", columns("obligor_id"), columns("grade grade_rank"), detail=True),
    Result(
        "exposures",
        "The exposures that the transition models valued",
        columns("exposure_id"),
        columns(
            "obligor_id sector? portfolio? grade exposure",
            number("lgd", "Mean loss given default", "fraction"),
            day("maturity", "When the last of it is repaid; the horizon if it has none, is past due or is rolled over"),
            number("asset_correlation?", "The square of the obligor's loading, from the last year", "fraction"),
            _LONG_RUN_CORRELATION,
        ),
        detail=True,
    ),
    Result(
        "run_matrices",
        "The matrices that the run used",
        columns("basis from_rating to_rating"),
        columns("year? source probability from_rank to_rank"),
    ),
    Result("forward_curves", "Each grade's curve in the reporting currency", _CURVE_KEY, _CURVE_RATES),
    Result(
        "currency_curves",
        "The same in each other currency that has a curve or spreads of its own",
        columns(text("currency", "The currency"), *_CURVE_KEY),
        _CURVE_RATES,
    ),
    Result(
        "revaluations",
        "The value of each exposure's balance in each end grade",
        columns("exposure_id end_grade"),
        columns(number("value", "Value at the horizon, with the cash paid until then", "money")),
        detail=True,
        borrows="obligor_id grade",
    ),
    Result(
        "portfolio_risk",
        "Xtreme-T and Xtreme-i. The historical and monte_carlo rows are indices for comparing years",
        columns("model basis method confidence"),
        columns(
            "exposure expected_loss stdev var cvar normal_var diversification var_se? cvar_se?",
            number("economic_capital?", "The copula's VaR less expected loss", "money"),
            number("undiversified_var", "The sum of the obligors' own VaRs", "money"),
            number("undiversified_cvar", "The sum of the obligors' own CVaRs", "money"),
            "scenarios?",
            number("horizon_years?", "The time that the losses cover; empty is one year", "years"),
        ),
    ),
    Result(
        "risk_contributions",
        "Each exposure's share of the copula's risk",
        columns("model basis confidence exposure_id"),
        columns("expected_loss stdev_contribution cvar_contribution cvar_contribution_se?"),
        detail=True,
        borrows="obligor_id sector grade portfolio exposure",
    ),
    Result(
        "group_contributions",
        "The same shares by sector, grade and portfolio; and by group, product and currency where the book has them",
        columns("model basis confidence dimension", text("name", "Which sector, grade or other part")),
        columns("exposure expected_loss stdev_contribution cvar_contribution cvar_contribution_se?"),
    ),
    Result(
        "loss_distribution",
        "Points on the copula's loss distribution",
        columns("model basis position"),
        columns(number("loss", "A loss", "money"), number("exceedance", "The chance of a greater one", "fraction")),
    ),
    Result(
        "model_risk",
        "Xtreme-T's book under other laws and formulas",
        columns(
            "basis",
            text(
                "approach",
                "A law of the copula, vasicek_limit, vasicek_granular, creditriskplus, basel_irb or basel_irb_maturity",
            ),
            text("losses", "migration counts every change of grade, and default only defaults"),
            "confidence",
        ),
        columns("expected_loss var cvar? cvar_se?", number("capital", "var less expected_loss", "money")),
    ),
    Result(
        "concentration",
        "How unevenly exposure is spread over obligors and sectors. A group counts as one obligor",
        columns("dimension"),
        columns(
            integer("parts", "How many obligors or sectors there are"),
            number("herfindahl", "The sum of squared shares", "fraction"),
            number("effective_number", "Equal parts that would give the same index"),
            number("gini", "Gini's coefficient", "fraction"),
            number("largest_share", "The largest part", "fraction"),
            number("top_ten_share", "The ten largest", "fraction"),
        ),
    ),
    Result(
        "obligor_distance",
        "Xtreme-S and Xtreme-Q for each priced firm",
        columns("obligor_id model method"),
        columns(
            "sector? default_point asset_value asset_volatility conditional_volatility dd cdd pd cpd",
            integer("cdd_above_dd", "1 where cdd lies above dd, as it does when both are negative; else 0"),
        ),
        detail=True,
    ),
    Result(
        "obligor_market",
        "Each priced firm's market risk, and what its fit rests on",
        columns("obligor_id"),
        columns(
            "sector?",
            number("equity_value", "Close times shares", "money"),
            "equity_var equity_cvar equity_ratio? benchmark_volatility benchmark_dd",
            text("default_point_rule", "long_term_debt, other_liabilities or total_liabilities (banks)"),
            day("period_end", "The balance sheet's date"),
            integer("daily_returns", "Returns in the window"),
        ),
        detail=True,
    ),
    Result(
        "quantile_distance",
        "Xtreme-Q at each level, by the historical method",
        columns("obligor_id", number("quantile", "The level of loss", "fraction")),
        columns(
            number("volatility", "sigma_q", "fraction a year"),
            number("beta", "sigma_q over the benchmark's volatility"),
            "dd",
            number("tail_beta?", "Slope of the quantile regression on the portfolio's asset returns"),
        ),
        detail=True,
    ),
    Result(
        "flags",
        "Firms that were computed, but whose data looks wrong",
        columns(
            "obligor_id",
            text(
                "flag",
                "possible_split, price_jump, share_count_jump, odd_balance_sheet, out_of_scale or unadjusted_prices",
            ),
        ),
        columns("detail"),
        detail=True,
    ),
    Result(
        "sector_distance",
        "Weighted means by sector. Each firm's CDD counts as the lower of its DD and CDD",
        columns("sector model method weighting"),
        _GROUP_DISTANCE,
    ),
    Result("portfolio_distance", "The same over all firms", columns("model method weighting"), _GROUP_DISTANCE),
    Result(
        "sector_factors",
        "Each sector's market risk, Xtreme-i factor and correlation",
        columns("sector"),
        columns(
            "obligors equity_var? equity_cvar?",
            number("factor", "i: multiplies downgrades and divides upgrades"),
            text("factor_source", "computed, imported, or too_few_firms where it is 1"),
            number("median_dd?", "The median firm's DD", "stdevs"),
            number("asset_correlation?", "Between two of its firms; empty where Basel's formula serves", "fraction"),
            _LONG_RUN_CORRELATION,
        ),
    ),
    Result(
        "factor_correlations",
        "Correlations between the factors; (market) serves obligors without one of their own",
        columns("sector", text("other_sector", "The second factor")),
        columns(
            number("correlation", "Between the two factors, from the last year", "fraction"),
            number("long_run_correlation?", "The same from correlation_years", "fraction"),
        ),
    ),
    Result(
        "capital_buffers",
        "The capital that today's stress calls for",
        columns("model method"),
        columns(
            "multiple",
            number("required_ratio", "capital_ratio times the multiple", "fraction"),
            number("buffer", "Its excess over capital_ratio, never negative", "fraction"),
        ),
    ),
    Result(
        "watchlist",
        "Firms whose DD is lowest, or has fallen furthest in a year, in the market or in the book",
        columns("obligor_id"),
        columns(
            "sector? grade? exposure? dd cdd benchmark_dd",
            _DD_FALL,
            integer("dd_rank", "1 for the lowest DD of all firms"),
            integer("fall_rank", "1 for the furthest fall of all firms"),
            "reason",
            "dd_year_before? implied_grade? dd_percentile?",
        ),
    ),
    Result(
        "early_warning",
        "Each priced firm against the others of its grade. A low DD for its grade foretells a downgrade",
        columns("obligor_id"),
        columns(
            "grade implied_grade dd",
            integer("dd_rank_in_grade", "1 for the lowest DD in its grade"),
            "dd_year_before? exposure?",
            integer("firms_in_grade", "The priced firms of that grade"),
            "dd_percentile",
            _DD_FALL,
        ),
        detail=True,
    ),
    Result(
        "exclusions",
        "Obligors that a step left out",
        columns("step obligor_id reason"),
        columns(number("exposure", "Exposure left out; 0 for a firm outside the book", "money")),
        detail=True,
    ),
    *OUTLOOK_RESULTS,
    *CAPITAL_RESULTS,
)

RUN_RECORDS = (
    Result(
        "run_settings",
        "The settings and stress of every run",
        columns(text("name", "The setting")),
        columns(text("value", "Its value, as JSON")),
        every_owner=True,
    ),
    Result(
        "run_steps",
        "The steps of every run",
        columns("position"),
        columns("step", text("status", "done, skipped or failed"), "seconds", text("detail?", "What it lacked")),
        every_owner=True,
    ),
    Result(
        "findings",
        "What the checks found in every run",
        columns("position"),
        columns(text("severity", "note, warning or breach"), text("finding", "The check's name"), "detail"),
        every_owner=True,
    ),
)
"""About the run and not results of it: a failed run keeps them, and a replay does not compare them."""
