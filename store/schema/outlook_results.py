"""What a run stores of the years ahead: its forecast, its allowances and its projections."""

from .columns import Result, columns, day, integer, number, text

_PROJECTED_YEAR = integer("year", "Counted from the run's date: 1 is the next twelve months")
_LOW = "The same if every year's shift were at the 10% point of its error"
_HIGH = "And at the 90% point"

OUTLOOK_RESULTS = (
    Result(
        "cycle_forecast",
        "The forecast of the next twelve months: shift = intercept + slope x signal_value",
        columns("signal"),
        columns(
            "signal_value shift shift_se years",
            number("intercept", "Of the fitted line", "stdevs"),
            number("slope", "Of the fitted line"),
        ),
    ),
    Result(
        "cycle_history",
        "What the forecast was fitted on: each year's shift, and the signal at its start",
        columns("year"),
        columns("signal_value shift"),
    ),
    Result(
        "cycle_signals",
        "The market's signal at the end of each past year; empty where too few firms were fitted",
        columns("year"),
        columns(
            "signal_value?",
            integer("firms", "How many were fitted"),
            text("currency?", "The reporting currency, whose curve the fit took"),
        ),
    ),
    Result(
        "scenario_link",
        "The regression of each year's shift on the economy. The columns after coefficient describe the whole fit",
        columns("position"),
        columns(
            text("term", "(intercept), or one of scenario_variables"),
            number("coefficient", "The shift for one unit of the term"),
            "years first_year last_year",
            number("r_squared?", "The share of the shifts' variance that it explains", "fraction"),
            number("left_out_error?", "Root mean square error of each year's shift, fitted without it", "stdevs"),
            number("shift_sd", "The shifts' own standard deviation: the error with no link", "stdevs"),
            number("lowest_shift", "Of the fitted years", "stdevs"),
            number("highest_shift", "Of the fitted years", "stdevs"),
        ),
    ),
    Result(
        "allowances",
        "The allowance of each exposure that is performing or in default, weighted over scenarios if there are weights",
        columns("exposure_id"),
        columns(
            "obligor_id stage",
            text("reason", "Why it is in that stage"),
            number("ecl_12m", "Expected credit loss from defaults within twelve months", "money"),
            number("ecl_lifetime", "The same until maturity", "money"),
            "allowance exposure",
        ),
        detail=True,
    ),
    Result(
        "allowance_groups",
        "Allowances by sector, grade and portfolio, and within each by stage",
        columns("dimension", text("name", "Which sector, grade or portfolio"), "stage"),
        columns(
            integer("exposures", "How many"),
            "exposure allowance",
            number("coverage?", "allowance / exposure", "fraction"),
        ),
    ),
    Result(
        "allowance_outlooks",
        "The allowance that each outlook would call for at a weight of 100%",
        columns(text("outlook", "(ttc), (forecast) or a scenario"), "stage"),
        columns(number("weight", "Its weight in the run's allowance", "fraction"), "allowance"),
    ),
    Result(
        "projections",
        "The expected path, under each scenario, of the exposures that are not in stage 3",
        columns("scenario", _PROJECTED_YEAR),
        columns(
            number("shift?", "Empty after the scenario's end, as its matrix returns to the TTC one", "stdevs"),
            integer("extrapolated", "1 where the shift lies outside those of the fitted years, else 0"),
            number("default_rate?", "The year's PD, weighted by the exposure that performs at its start", "fraction"),
            number("credit_loss", "lgd x EAD of the year's defaults, not discounted", "money"),
            number("allowance", "At the year's end, of what still performs", "money"),
            number("exposure", "What still performs then", "money"),
            "shift_se?",
            number("default_rate_low?", _LOW, "fraction"),
            number("default_rate_high?", _HIGH, "fraction"),
            number("credit_loss_low", _LOW, "money"),
            number("credit_loss_high", _HIGH, "money"),
            day("vintage", "The scenario's"),
            number(
                "rwa?", "Of what still performs and has a PD, under capital_approach and with no output floor", "money"
            ),
        ),
    ),
    Result(
        "projected_grades",
        "The mix of grades at the end of each of those years",
        columns("scenario", _PROJECTED_YEAR, "grade"),
        columns("grade_rank exposure", number("share?", "Of the exposure that still performs", "fraction")),
    ),
)

MOVEMENTS = Result(
    "allowance_movements",
    "The change in the allowance since the label's previous run. Each stage's amounts add up to its change",
    columns(
        day("from_as_of", "That run's date"),
        text(
            "cause",
            "new_lending, repayment, write_offs, exchange_rates, lgd, time, transfers, grade, outlook or method",
        ),
        "stage",
    ),
    columns(number("amount", "Added to the stage's allowance", "money"), integer("from_run_id", "That run")),
)
"""It rests on another run as well as on the inputs, so a replay does not compare it."""
