"""What a column's heading means."""

import re
import unicodedata
from functools import lru_cache

# Other headings for each of our columns, parted by spaces, best first.
_SYNONYMS = {
    "obligor_id": "obligor borrower_id counterparty_id issuer_id customer_id client_id company_id firm_id entity_id "
    "ticker symbol legal_entity_identifier lei central_index_key cik borrower counterparty issuer customer client "
    "obligor_name issuer_name company firm entity corporation country id",
    "name": "obligor_name company_name issuer_name borrower_name entity_name company corporation security",
    "sector": "gics_sector industry industry_sector sector_name",
    "date": "as_of as_of_date rating_date rating_action_date action_date effective_date observation_date report_date "
    "reporting_date book_date snapshot_date trade_date price_date valuation_date datetime timestamp day quarter month",
    "rating": "grade credit_rating long_term_rating rating_grade rating_class rating_symbol",
    "agency": "rating_agency rating_agency_name agency_name",
    "exposure_id": "loan_id facility_id deal_id contract_id position_id bond_id instrument_id loan facility isin cusip",
    "amount": "exposure ead face face_value face_amount notional principal balance outstanding par_amount",
    "exposure": "amount ead notional",
    "pd": "probability_of_default default_probability",
    "coupon": "coupon_rate interest_rate rate",
    "maturity": "maturity_date due_date end_date",
    "lgd": "loss_given_default",
    "frequency": "coupon_frequency payment_frequency",
    "from_rating": "from from_grade start_rating starting_rating initial_rating",
    "to_rating": "to to_grade end_rating ending_rating final_rating",
    "probability": "prob transition_probability p",
    "count": "n cnt number",
    "default_rate": "default_rates rate dr",
    "obligors": "issuers n count",
    "tenor": "maturity term years tenor_years",
    "rate": "zero_rate spot_rate par_yield yield zero",
    "spread": "credit_spread oas yield",
    "close": "close_price closing_price price close_last last px_last",
    "adj_close": "adjusted_close adjusted adj_close_price",
    "period_end": "period_end_date quarter_end fiscal_period_end balance_sheet_date date",
    "filed_on": "filed filing_date filed_date",
    "shares_outstanding": "shares outstanding_shares common_shares_outstanding",
    "current_liabilities": "liabilities_current total_current_liabilities",
    "long_term_debt": "lt_debt ltd long_term_debt_noncurrent",
    "total_liabilities": "liabilities",
    "total_assets": "assets",
    "indicator": "series name",
    "factor": "sector_factor industry_factor",
    "grade": "rating",
    "rank": "order",
}
# A unit that closes a heading: "Rate (%)", "spread_bps", "PD in percent".
_UNIT = re.compile(r"[\s_]*[(\[]?\s*(?:\bin )?(%|(?<![a-z])(?:percent|pct|bps?|basis points))\s*[)\]]?$")
# A currency in brackets that closes a heading: "Amount (USD)".
_CURRENCY = re.compile(r"[\s_]*[(\[](usd|eur|gbp|chf|jpy|\$|€|£)[)\]]$")
_TENOR = re.compile(
    r"(?:sveny|svenpy|d?gs)?\s*"  # the Fed's and FRED's series
    r"(?P<number>\d+(?:[.,]\d+)?)[\s-]*"
    r"(?P<period>y|yrs?|years?|m|mo|mos|months?|w|wk|weeks?|)"
)


@lru_cache(maxsize=65_536)
def plain(heading: str) -> str:
    """The heading without case, spacing, punctuation, or a closing unit or currency."""
    text = unicodedata.normalize("NFKC", heading).lower().strip()
    text = _CURRENCY.sub("", text)
    text = _UNIT.sub("", text)
    return re.sub(r"[\W_]", "", text)


def unit_of(heading: str) -> str | None:
    """The unit that closes the heading, if any: percent or bp."""
    found = _UNIT.search(heading.lower().strip())
    if not found:
        return None
    return "bp" if found[1].startswith("b") else "percent"


def currency_of(heading: str) -> str | None:
    """The currency's code or sign that closes the heading, if any."""
    found = _CURRENCY.search(heading.lower().strip())
    return found[1].upper() if found else None


def without_unit(heading: str) -> str:
    """The heading as it is written, less a closing unit."""
    found = _UNIT.search(heading.lower())
    return heading[: found.start()] if found else heading


def spellings(column: str) -> list[str]:
    """The plain headings that mean one of our columns: its own name, and then its synonyms, best first."""
    synonyms = _SYNONYMS.get(column, "").split()
    return [plain(name) for name in (column, *synonyms)]


def tenor_years(text: str) -> float | None:
    """Years from "5", "5Y", "3 Mo", "1.5 Month", "SVENY05" or "DGS3MO". None if the text is no tenor."""
    found = _TENOR.fullmatch(without_unit(text).strip().lower())
    if not found:
        return None
    number = float(found["number"].replace(",", "."))
    if found["period"].startswith("m"):
        return number / 12
    if found["period"].startswith("w"):
        return number / 52
    return number
