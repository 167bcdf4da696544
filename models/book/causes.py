"""Why an allowance moves between two dates."""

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
"""In the order in which they are taken. ``allowance_movement`` says what each is."""
