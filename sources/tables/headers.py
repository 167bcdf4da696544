"""What a column's heading means."""

import re
import unicodedata
from functools import cache, lru_cache

from .money import Money, money_unit
from .numbers import NARROW

_PARTIES = ("obligor", "borrower", "customer", "client", "counterparty", "issuer", "debtor", "cust", "cpty")
_PARTY_HEADINGS = [
    f"{party}_{suffix}" for suffix in ("id", "no", "nr", "num", "number", "code", "ref", "key") for party in _PARTIES
] + [f"{party}_name" for party in (*_PARTIES, "company", "entity")]
_INDUSTRY_SCHEMES = (
    "nace",
    "nace_rev2",
    "nace2",
    "naics",
    "sic",
    "us_sic",
    "uk_sic",
    "sic_2007",
    "uk_sic_2007",
    "ateco",
    "wz",
    "naf",
)
_BOOK_DATES = "end_of_period cut_off_date extract_date data_date reference_date"
# Other headings for each of our columns, parted by spaces, best first.
_SYNONYMS = {
    "obligor_id": "obligor borrower_id counterparty_id issuer_id customer_id client_id company_id firm_id entity_id "
    "ticker symbol legal_entity_identifier lei central_index_key cik borrower counterparty issuer customer client "
    "obligor_name issuer_name company firm entity corporation country id " + " ".join(_PARTY_HEADINGS),
    "name": "obligor_name company_name issuer_name borrower_name entity_name company corporation security "
    "customer_name client_name counterparty_name debtor_name cust_name cpty_name",
    "sector": "gics_sector industry industry_sector sector_name "
    + " ".join(f"{scheme}{suffix}" for scheme in _INDUSTRY_SCHEMES for suffix in ("", "_code", "_sector"))
    + " industry_code sector_code",
    "date": "as_of as_of_date rating_date rating_action_date action_date effective_date observation_date report_date "
    "reporting_date book_date snapshot_date trade_date price_date valuation_date datetime timestamp day quarter month "
    "time_period position_date " + _BOOK_DATES + " fx_date rate_date",
    "rating": "grade credit_rating long_term_rating rating_grade rating_class rating_symbol internal_grade "
    "internal_rating risk_grade risk_rating credit_grade obligor_rating obligor_grade borrower_rating borrower_grade "
    "customer_rating current_rating current_grade pd_grade master_scale_grade master_rating orr crr",
    "agency": "rating_agency rating_agency_name agency_name",
    "exposure_id": "loan_id facility_id deal_id contract_id position_id bond_id instrument_id loan facility isin cusip "
    "loan_no loan_number facility_no facility_number facility_ref facility_reference loan_ref loan_reference deal_no "
    "deal_number contract_no contract_number contract_ref account_id account_no account_number acct_no note_number",
    "amount": "exposure ead face face_value face_amount notional principal balance outstanding par_amount "
    "par_value nominal drawn drawn_balance drawn_amount outstanding_balance current_balance principal_balance "
    "outstanding_amount amount_outstanding outstanding_principal principal_outstanding amount_drawn loan_balance "
    "utilised utilized utilised_amount utilized_amount os_balance upb",
    "exposure": "amount ead notional",
    "pd": "probability_of_default default_probability pd_1y 1y_pd pd_12m 12m_pd one_year_pd ttc_pd pd_ttc obligor_pd",
    "coupon": "coupon_rate interest_rate rate current_rate all_in_rate nominal_rate contractual_rate note_rate",
    "maturity": "maturity_date due_date end_date final_maturity final_maturity_date last_repayment_date expiry_date "
    "expiry expiration_date mat_date",
    "lgd": "loss_given_default",
    "frequency": "coupon_frequency payment_frequency repayment_frequency interest_frequency instalment_frequency freq "
    "frequency_months payment_frequency_months repayment_frequency_months",
    "undrawn": "undrawn_amount undrawn_balance undrawn_commitment undisbursed undisbursed_amount unused unused_amount "
    "unused_commitment unutilised unutilized unfunded unfunded_amount unfunded_commitment available available_amount "
    "available_credit headroom off_balance off_balance_amount",
    "limit": "credit_limit facility_limit limit_amount approved_limit sanctioned_limit total_limit commitment "
    "commitment_amount committed_amount total_commitment facility_amount",
    "ccf": "credit_conversion_factor conversion_factor",
    "product": "product_type facility_type product_name",
    "rate_type": "interest_type interest_rate_type coupon_type fixed_floating fixed_or_floating fixed_variable",
    "margin": "spread interest_margin credit_margin margin_over_index loan_margin",
    "repayment": "repayment_type repayment_method repayment_profile amortisation amortization amortisation_type "
    "amortization_type amort_type",
    "first_repayment": "first_repayment_date first_instalment_date first_installment_date first_principal_date "
    "amortisation_start amortisation_start_date amortization_start_date",
    "balloon": "balloon_amount balloon_payment",
    "start": "start_date origination_date drawdown_date disbursement_date issue_date open_date inception_date "
    "agreement_signing_date signing_date",
    "days_past_due": "dpd days_overdue days_in_arrears arrears_days overdue_days past_due_days days_delinquent",
    "collateral_type": "collateral collateral_class collateral_category",
    "collateral_value": "collateral_amount collateral_market_value collateral_val coll_value",
    "collateral_haircut": "haircut",
    "guarantor_id": "guarantor_no guarantor_number guarantor_code guarantor_ref guarantor guarantor_name guaranteed_by",
    "guaranteed_share": "guarantee_share guarantee_cover guarantee_coverage guaranteed",
    "effective_rate": "eir effective_interest_rate",
    "origination_rating": "origination_grade rating_at_origination grade_at_origination original_rating",
    "stage": "ifrs9_stage ifrs_stage impairment_stage",
    "group_id": "group_no group_number group_code group group_name customer_group client_group borrower_group "
    "obligor_group connected_group ultimate_parent ultimate_parent_id gcc",
    "country": "country_code country_of_risk risk_country domicile",
    "obligor_type": "counterparty_type borrower_type",
    "turnover": "annual_turnover annual_sales annual_revenue",
    "due": "due_date payment_date repayment_date instalment_date installment_date",
    "principal": "principal_amount principal_due principal_repayment repayment_amount amount repayment",
    "base": "base_currency base_ccy from from_currency from_ccy currency_denom",
    "currency": "ccy currency_code quote quote_currency quote_ccy to to_currency to_ccy iso_code",
    "from_rating": "from from_grade start_rating starting_rating initial_rating",
    "to_rating": "to to_grade end_rating ending_rating final_rating",
    "probability": "prob transition_probability p",
    "count": "n cnt number",
    "default_rate": "default_rates rate dr",
    "obligors": "issuers n count",
    "tenor": "maturity term years tenor_years data_type_fm key series_key",
    "rate": "zero_rate spot_rate par_yield yield zero obs_value fx_rate exchange_rate fx closing_rate",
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
    "scenario": "scenario_name scenario_id",
    "variable": "variable_name indicator series factor",
    "unit": "units",
    "vintage": "vintage_date",
    "factor": "sector_factor industry_factor",
    "grade": "rating",
    "rank": "order",
}
# The synonyms that can mean nothing else. Any other is in doubt if a second column could be the one.
_SURE_SYNONYMS = {
    "amount": "face face_value face_amount par_amount par_value",
    "exposure": "ead",
    "coupon": "coupon_rate",
    "maturity": "maturity_date",
    "rating": "credit_rating long_term_rating",
    "rate": "zero_rate spot_rate",
    "spread": "credit_spread oas",
    "close": "close_price closing_price close_last",
    "adj_close": "adjusted_close",
    "period_end": "period_end_date quarter_end fiscal_period_end balance_sheet_date",
    "shares_outstanding": "outstanding_shares common_shares_outstanding",
    "total_assets": "assets",
    "tenor": "tenor_years data_type_fm",
}
_SURE_DATES = {
    "exposures": "as_of as_of_date report_date reporting_date snapshot_date valuation_date position_date "
    + _BOOK_DATES,
    "ratings": "rating_date rating_action_date action_date",
    "prices": "trade_date price_date",
}
# The synonyms that often mean something else, so that --value does not yield to them.
_LOOSE_SYNONYMS = {
    "obligor_id": "ticker symbol country id",
    "date": "effective_date trade_date rating_date rating_action_date action_date price_date book_date datetime "
    "timestamp day quarter month",
    "indicator": "series name",
    "tenor": "maturity term key",
    "sector": "industry",
}
# A unit that closes a heading: "Rate (%)", "spread_bps", "PD in percent".
_UNIT = re.compile(r"[\s_]*[(\[]?\s*(?:\bin )?(%|(?<![a-z])(?:percent|pct|bps?|basis points))\s*[)\]]?$")
# Brackets that close a heading, which may hold a unit of money: "Amount (USD)".
_BRACKETS = re.compile(r"[\s_]*[(\[]([^()\[\]]{1,24})[)\]]$")
_TENOR = re.compile(
    r"(?:sveny|svenpy|d?gs)?\s*"  # the Fed's and FRED's series
    r"(?P<number>\d+(?:[.,]\d+)?)[\s-]*"
    r"(?P<period>y|yrs?|years?|m|mo|mos|months?|w|wk|weeks?|)"
)


@lru_cache(maxsize=65_536)
def plain(heading: str) -> str:
    """The heading without case, spacing, punctuation, or a closing unit or currency."""
    text = unicodedata.normalize("NFKC", heading).strip()
    brackets = _BRACKETS.search(text)
    if brackets and money_unit(brackets[1]):
        text = text[: brackets.start()]
    text = _UNIT.sub("", text.lower())
    return re.sub(r"[\W_]", "", text)


def unit_of(heading: str) -> str | None:
    """The unit that closes the heading, if any: percent or bp."""
    found = _UNIT.search(heading.translate(NARROW).lower().strip())
    if not found:
        return None
    return "bp" if found[1].startswith("b") else "percent"


def money_of(heading: str) -> Money | None:
    """The unit of money that closes the heading, if any: "Amount (USD m)", "Balance in EUR" or "amount_eur"."""
    brackets = _BRACKETS.search(heading.translate(NARROW).strip())
    if brackets:
        return money_unit(brackets[1])
    words = re.split(r"[\s_]+", heading.strip())
    for count in (2, 1):
        unit = money_unit(" ".join(words[-count:])) if len(words) > count else None
        if unit and unit.currency and words[-1] != "p":
            return unit
    return None


def without_unit(heading: str) -> str:
    """The heading as it is written, less a closing unit."""
    found = _UNIT.search(heading.translate(NARROW).lower())
    return heading[: found.start()] if found else heading


@cache
def spellings(column: str) -> tuple[str, ...]:
    """The plain headings that mean one of our columns: its own name, and then its synonyms, best first."""
    synonyms = _SYNONYMS.get(column, "").split()
    return tuple(dict.fromkeys(plain(name) for name in (column, *synonyms)))


def is_sure(heading: str, column: str, kind: str) -> bool:
    """Whether the heading can only mean this column of ours, in a table of this kind."""
    kind = "exposures" if kind == "tape" else kind
    synonyms = _SURE_DATES.get(kind, "as_of observation_date") if column == "date" else _SURE_SYNONYMS.get(column, "")
    return plain(heading) in map(plain, (column, *synonyms.split()))


def is_loose(heading: str, column: str, kind: str) -> bool:
    """Whether the heading, though a synonym of this column of ours, often means something else."""
    return plain(heading) in map(plain, _LOOSE_SYNONYMS.get(column, "").split()) and not is_sure(heading, column, kind)


def names_a_party(heading: str) -> bool:
    """Whether the heading is one such as Customer No or Borrower Name."""
    return plain(heading) in map(plain, _PARTY_HEADINGS)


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
