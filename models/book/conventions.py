"""What the models, the settings and the reports must agree on about allowances. It imports nothing, so all can."""

PERSISTENCE = 0.45
"""The autocorrelation of the shifts of S&P's yearly default rates, 1981 to 2024."""
USUAL_TERMS = ("change(unemployment_rate)", "bbb_spread")
"""Of the link from a scenario to the cycle."""
LONGEST_PROJECTION = 30
"""In years."""
WEIGHT_ROUNDING = 1e-6
"""By which the weights of scenarios may miss a sum of 1."""
THROUGH_THE_CYCLE = "(ttc)"
FORECAST = "(forecast)"
"""The names of the two outlooks that are no scenario."""
CAUSES = (
    "method",
    "new_lending",
    "repayment",
    "write_offs",
    "exchange_rates",
    "lgd",
    "time",
    "transfers",
    "grade",
    "outlook",
)
"""Of an allowance's movement, in the order in which they are taken. ``allowance_movement`` says what each is."""
