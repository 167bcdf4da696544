"""What studies and backtests store."""

from functools import partial

from .columns import Result, columns, day, integer, number, text

_study = partial(Result, owner="study")
_backtest = partial(Result, owner="backtest")
_PAIR = "model basis? method measure indicator lag"
_CORRELATION = columns(
    "r? p_value? n stars?",
    integer("better_lag", "1 on the lag with the smaller p_value, else 0"),
    text("reason?", "Why there is no r"),
    text("firms?", "market for every fitted firm, weighted by default point; book for the book's own, by exposure"),
    number("effective_n?", "The independent pairs that n are worth, given the series' serial correlation"),
    number("adjusted_p?", "p_value on effective_n, with Holm's adjustment for the measure's other tests", "fraction"),
)
_MEASURES = columns(
    "first_year last_year obligors",
    number("plain", "Asset volatility, or VaR as a share of exposure", "fraction"),
    number("conditional", "Stressed volatility, or CVaR as a share of exposure", "fraction"),
    number("ratio?", "conditional over plain"),
    number("normal_ratio", "That ratio under a normal distribution"),
    number("f_statistic?", "The ratio's square"),
    "p_value? dd? cdd? pd? cpd? diversification",
)
_OTHER_MODEL = text("other_model", "The model that it is held against")
_OTHER_METHOD = text("other_method", "That model's method")
_SPAN = text("span", "A year, or a named period")
_SCORE = "Small values say that PD is too low"
_AUC = columns(
    number("auc?", "Area under the ROC curve", "fraction"),
    number("auc_se?", "Its standard error, by the ECB's formula", "fraction"),
)
_GREEN_NEEDS = "Green needs 80%"

STUDY_RESULTS = (
    _study("study_runs", "The runs behind every study", columns("as_of"), columns("run_id"), every_owner=True),
    _study(
        "correlations",
        "Each measure against each indicator, from the latest study or nightly refresh",
        columns(_PAIR),
        _CORRELATION,
    ),
    _study("period_correlations", "The same within each named period", columns("period", _PAIR), _CORRELATION),
    _study(
        "study_series",
        "The series that were correlated. An indicator's model is indicator",
        columns("as_of model basis? method?", text("measure", "The measure, or the indicator's name")),
        columns(
            number("value", "The model's value on the date, or the indicator's mean over the step"),
            integer("obligors?", "The firms that the model's value covers"),
        ),
    ),
    _study(
        "study_differences",
        "Tests of whether two measures, or two lags, track an indicator equally well. Distances' signs are reversed",
        columns(text("comparison", "What is held against what, such as s_against_t"), "indicator lag"),
        columns(
            "model basis? method measure",
            _OTHER_MODEL,
            text("other_basis?", "Its basis"),
            _OTHER_METHOD,
            text("other_measure", "Its measure"),
            integer("other_lag", "Its lag"),
            number("r?", "The first measure's correlation with the indicator"),
            number("other_r?", "The other's"),
            number("mutual_r?", "The correlation of the two measures, or of the indicator at the two lags"),
            "n",
            number("effective_n?", "The independent dates that n are worth, given the series' serial correlation"),
            number("low?", "The lower end of a 95% interval for r - other_r"),
            number("high?", "Its upper end"),
            number("p_value?", "Williams' test that r equals other_r, on effective_n", "fraction"),
            number("adjusted_p?", "With Holm's adjustment for the comparison's other rows", "fraction"),
            text("verdict", "alike (low and high within 0.1 of 0), different (adjusted_p < 5%), undecided or untested"),
            text("reason?", "Why it is untested"),
        ),
    ),
    _study(
        "study_pairs",
        "Xtreme-i against Xtreme-T, Xtreme-Q against Xtreme-S, and Monte Carlo against the historical method",
        columns("model basis? method measure", _OTHER_MODEL, _OTHER_METHOD),
        columns(
            "r? n",
            number("r_of_changes?", "The correlation of their changes from date to date"),
            number("lowest_gap?", "The lowest value / other - 1, if the other is always above 0", "fraction"),
            number("highest_gap?", "The highest", "fraction"),
        ),
    ),
    _study(
        "study_influence",
        "The correlations of the market's historical Xtreme-S CDD, without the firms that move it most",
        columns(integer("left_out", "How many firms are left out: this row's, and those before it"), "indicator lag"),
        columns(
            text("obligor_id?", "The last firm to be left out"),
            number("largest_share?", "Its largest share of the market's default points on any date", "fraction"),
            "r? n",
        ),
    ),
    _study(
        "study_measures",
        "Each model by year and by period. The structural models cover the market, and the others the book",
        columns(_SPAN, "model basis? method"),
        _MEASURES,
    ),
    _study(
        "study_book_measures",
        "The same with every model on the book's own firms, weighted by exposure",
        columns(_SPAN, "model basis? method"),
        _MEASURES,
    ),
    _study(
        "study_errors",
        "Standard errors of the market's mean daily asset return",
        columns(_SPAN),
        columns(
            "n",
            number("historical_se", "stdev / sqrt(n)", "fraction"),
            number("monte_carlo_se", "The stdev of the means of simulated samples of n", "fraction"),
        ),
    ),
    _study(
        "study_stability",
        "How many simulations make the market's daily VaR and CVaR stable",
        columns(_SPAN, text("measure", "var or cvar"), integer("simulations", "Draws in each of 1,000 sets")),
        columns(
            number("historical", "The historical figure", "fraction"),
            number("historical_se", "The standard error of that VaR or CVaR", "fraction"),
            number("monte_carlo_se", "The stdev across sets", "fraction"),
            number("share_within", "Sets within 1.96 historical standard errors; stable from 95%", "fraction"),
        ),
    ),
    _study(
        "study_sectors",
        "Sectors by period",
        columns("period sector", text("measure", "equity_cvar, dd, cdd, pd, cpd or equity_ratio")),
        columns(
            "obligors",
            number("value", "The measure"),
            integer("risk_rank", "1 for the lowest risk"),
            integer("movement?", "The first period's rank less this one: negative is worse"),
        ),
    ),
    _study(
        "study_rank_tests",
        "Spearman tests between sector rankings",
        columns(
            "period",
            text("measure", "The first ranking's measure"),
            text("other_period", "The second ranking's period"),
            text("other_measure", "Its measure"),
        ),
        columns(number("rho?", "Spearman's correlation of the risk ranks"), "p_value? n stars?"),
    ),
)

BACKTEST_RESULTS = (
    _backtest(
        "pd_backtest",
        "Each year's defaults against the PDs usable at its start",
        columns("year basis", text("grade", "The grade at the start, or all")),
        columns(
            integer("obligors", "Those rated at the start, less the withdrawn"),
            "defaults",
            number("pd", "The forecast PD, for the time and the names that were counted", "fraction"),
            number("jeffreys_p", f"The ECB's Jeffreys test. {_SCORE}", "fraction"),
            number("binomial_p", "The chance of so many defaults, if independent", "fraction"),
            text("light", "By jeffreys_p: amber below 5%, red below 0.1%, else green, or inconclusive by power"),
            number("correlated_p", "The chance of so many defaults at Basel's correlation", "fraction"),
            number("default_rate", "defaults / obligors", "fraction"),
            text("source", "ratings or default_rates"),
            "grade_rank?",
            integer("withdrawn?", "Names left out, as they ended unrated without a default. Empty for default_rates"),
            number("year_share?", "How much of the year the counts cover", "fraction"),
            number(
                "power?",
                f"The chance that the Jeffreys test rejects if the true PD is double. {_GREEN_NEEDS}",
                "fraction",
            ),
            "note?",
        ),
    ),
    _backtest(
        "discrimination",
        "How well each score ranked the year's defaulters",
        columns(
            integer("year?", "The calendar year; empty for all years pooled"),
            text("score", "grade, dd or cdd"),
            text("sample", "rated, or priced for the rated firms that have a DD"),
        ),
        columns(
            "obligors defaults",
            *_AUC,
            number("accuracy_ratio?", "2 auc - 1", "fraction"),
            number("brier?", "Mean squared error of the score's PD"),
            number("p_value?", "The ECB's test against the initial AUC", "fraction"),
            "note?",
        ),
    ),
    _backtest(
        "migration_backtest",
        "The realised matrix against the forecasts",
        columns("year from_rating to_rating"),
        columns(
            "from_rank to_rank obligors",
            number("realised", "Share of the row's obligors that were not withdrawn", "fraction"),
            number("forecast_pit?", "The PIT matrix usable at the year's start", "fraction"),
            number("forecast_ttc?", "The TTC matrix", "fraction"),
            number("z?", "The ECB's test against the cell one step nearer the diagonal"),
            "p_value?",
            number("forecast_cycle?", "The matrix of the forecast basis", "fraction"),
        ),
    ),
    _backtest(
        "cycle_backtest",
        "Each basis's shift, as it was known at the year's start, against the year's own",
        columns("year basis"),
        columns(
            "shift",
            number("realised_shift?", "The year's own, from the same TTC matrix; empty if nobody defaulted", "stdevs"),
            number("log_likelihood?", "Of the year's defaults under the basis's PDs, for each 1,000 obligors"),
            "signal? shift_se? years?",
        ),
    ),
    _backtest(
        "downgrade_backtest",
        "How well each score ranked the priced firms that were downgraded, or defaulted, within the year",
        columns(
            integer("year?", "The calendar year; empty for all years pooled"), text("score", "dd_in_grade, dd or grade")
        ),
        columns("obligors", integer("downgrades", "How many of them ended a notch or more lower"), *_AUC),
    ),
    _backtest(
        "var_backtest",
        "The copula's forecast against the next year's loss on the same book",
        columns("as_of model basis method confidence"),
        columns(
            "var cvar",
            number("realised_loss", "From the grades a year on, at the forecast's values", "money"),
            integer("breach", "1 if realised_loss exceeded var, else 0"),
            "run_id",
            day("horizon", "The date at which the loss was read"),
        ),
    ),
    _backtest(
        "backtest_tests",
        "Every summary test",
        columns(
            text("test", "The test's name"),
            text("subject", "The basis, grade, or model and level tested"),
            integer("year?", "The calendar year; empty for a test over all years"),
        ),
        columns(
            number("statistic?", "The test's statistic"),
            "p_value? n light? note?",
            number(
                "power?", f"The chance that the test rejects a model that is badly wrong. {_GREEN_NEEDS}", "fraction"
            ),
        ),
    ),
)
