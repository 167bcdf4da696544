"""What a run stores of regulatory capital."""

from .columns import Result, columns, integer, number, text

APPROACH = text("approach", "standardised, foundation or advanced")
ASSET_CLASS = text("asset_class", "corporate, sme, financial, large_financial or sovereign")
BASEL_PD = number(
    "pd?", "The borrower's TTC PD, after Basel's floor; empty where the weight is standardised", "fraction"
)
_LEADING_APPROACH = text("approach", "The setting capital_approach")
_OF_FORMULA = "of the loans that the formula weights"

CAPITAL_RESULTS = (
    Result(
        "risk_weights",
        "Each exposure's weights under Basel 3.1, side by side. 1 is 100%. A weight allows for any guarantee",
        columns("exposure_id"),
        columns(
            "obligor_id",
            ASSET_CLASS,
            number("drawn", "The balance", "money"),
            number("undrawn", "What may still be drawn", "money"),
            number("standardised_ccf", "Basel's conversion factor, which foundation takes too", "fraction"),
            number("provided_share", "Of a loan in default: the part that standardised takes off", "fraction"),
            number("standardised_weight", "After financial collateral", "fraction"),
            BASEL_PD,
            number("foundation_lgd?", "The supervisor's, after collateral", "fraction"),
            number("foundation_maturity?", "The supervisor's", "years"),
            number("foundation_weight", "The standardised one, if there is no PD", "fraction"),
            number("advanced_ccf", "The row's own, floored", "fraction"),
            number("advanced_lgd?", "The row's own, floored", "fraction"),
            number("advanced_maturity?", "The measured one, from 1 to 5", "years"),
            number("advanced_weight", "The foundation one, if the advanced approach is barred", "fraction"),
        ),
        detail=True,
    ),
    Result(
        "capital_totals",
        "The book's risk-weighted assets under each approach, with the output floor",
        columns(APPROACH),
        columns(
            integer("exposures", "How many are weighted"),
            "ead rwa",
            number("output_floor", "The least share of the standardised rwa, on this date", "fraction"),
            number("floored_rwa", "rwa after that floor", "money"),
            number("capital", "8% of floored_rwa", "money"),
            number("fully_floored_rwa", "rwa after the floor of 2028 on", "money"),
            number("expected_loss?", f"Basel's PD x LGD x EAD, {_OF_FORMULA}", "money"),
            number("allowance?", f"The run's, {_OF_FORMULA}", "money"),
            number("shortfall?", "expected_loss less allowance. If positive, it comes off capital", "money"),
        ),
    ),
    Result(
        "capital_groups",
        "Regulatory beside economic capital by sector and grade, of the performing loans that have a weight",
        columns("dimension", text("name", "Which sector or grade")),
        columns(
            _LEADING_APPROACH,
            "ead rwa",
            number("regulatory_capital", "8% of rwa", "money"),
            number("confidence", "That of economic_capital: the run's level nearest 99.9%", "fraction"),
            number("economic_capital", "Its share of the headline model's VaR less expected loss", "money"),
        ),
    ),
    Result(
        "large_exposures",
        "The obligors and groups that are large against tier1_capital. Sovereigns are exempt",
        columns(
            text("group_id", "The group; or the obligor, if it is in none"),
            integer("is_group", "1 for a group, and 0 for an obligor"),
        ),
        columns(
            number("ead", "After financial collateral and guarantees, and with those that it gives", "money"),
            number("share_of_tier1", "ead over tier1_capital", "fraction"),
            integer("breach", "1 if that is over the limit, else 0"),
            number("gross_ead", "What it has borrowed, with Basel's share of the undrawn", "money"),
        ),
    ),
    Result(
        "capital_rules",
        "The parameters of regulatory capital that the run had",
        columns(text("rule", "Its name in the setting basel")),
        columns(
            number("value", "In force"),
            number("basel_value", "The Basel Committee's"),
            text("paragraph", "Of the Basel Framework"),
        ),
    ),
)
