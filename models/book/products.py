"""The kinds of facility, of claim, of collateral and of obligor."""

PRODUCTS = (
    "term_loan",
    "commitment",
    "cancellable",
    "guarantee",
    "performance_guarantee",
    "trade_credit",
    "retail",
    "specialised",
    "securitisation",
    "derivative",
)
SENIORITIES = ("senior secured", "senior unsecured", "senior subordinated", "subordinated", "junior subordinated")
COLLATERAL_TYPES = ("financial", "receivables", "real_estate", "other_physical")
OBLIGOR_TYPES = ("corporate", "financial", "large_financial", "sovereign")
