"""The kinds of facility."""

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
