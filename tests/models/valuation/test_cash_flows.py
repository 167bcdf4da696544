"""Loans' payments, against a plain twin and against published schedules."""

import json
from datetime import date, timedelta

import numpy as np
import pandas as pd
import plain_loans
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xtreme

RISK_FREE = ([1, 5, 20], [0.01, 0.025, 0.04])
RISKY = ([1, 5, 20], [0.05, 0.06, 0.09])
AS_OF = date(2020, 12, 31)


def flows(as_of=AS_OF, repayments=None, **terms):
    loans = pd.DataFrame([terms])
    return xtreme.cash_flows(loans, as_of=as_of, risk_free=xtreme.Curve(*RISK_FREE), repayments=repayments)


@st.composite
def dated_loans(draw):
    as_of = draw(st.sampled_from([date(2020, 12, 31), date(2024, 2, 29), date(2021, 3, 30), date(2021, 6, 15)]))
    days = draw(st.integers(1, 4000))
    rates = draw(st.sampled_from([["coupon"], ["margin"], ["coupon", "margin"]]))
    loan = {name: draw(st.floats(0.001, 0.15)) for name in rates} | {
        "amount": 250.0,
        "maturity": as_of + timedelta(days),
        "frequency": draw(st.sampled_from([1, 2, 3, 4, 6, 12])),
        "rate_type": "floating" if "margin" in rates else draw(st.sampled_from(["fixed", "floating"])),
        "repayment": draw(st.sampled_from(["bullet", "linear", "annuity"])),
        "balloon": draw(st.sampled_from([0, 100, 250])),
        "first_repayment": as_of + timedelta(draw(st.integers(-400, days))),
    }
    return as_of, loan


@given(dated_loans())
def test_payments_and_values_are_the_plain_twins(dated_loan):
    as_of, loan = dated_loan
    expected = plain_loans.payments(loan, as_of, RISK_FREE)
    found = flows(as_of, **loan)
    assert list(found["date"].dt.date) == [row[0] for row in expected]
    numbers = found[["years", "opening", "interest", "principal"]].to_numpy()
    assert numbers == pytest.approx(np.array([row[1:] for row in expected], dtype=float), abs=1e-7)
    curves = {"curves": [xtreme.Curve(*RISKY)], "risk_free": xtreme.Curve(*RISK_FREE)}
    value = xtreme.loan_values(pd.DataFrame([loan]), as_of=as_of, **curves)
    assert value.item() == pytest.approx(plain_loans.horizon_value(expected, RISKY))


def test_an_annuity_pays_what_adobes_formcalc_reference_prints():
    found = flows(amount=150_000, coupon=0.0475, frequency=12, maturity="2045-12-31", repayment="annuity")
    assert (found["interest"] + found["principal"]).to_numpy() == pytest.approx([855.17604207164] * 300, abs=1e-8)


def test_each_loans_rows_stand_under_its_own_label():
    loans = pd.DataFrame({"repayment": ["annuity", "linear"]}, ["a", "l"])
    found = xtreme.cash_flows(loans.assign(amount=100_000, coupon=0.06, maturity="2025-12-31"), as_of=AS_OF)
    assert found["interest"].groupby(level=0).sum().to_dict() == pytest.approx({"a": 18_698.20, "l": 18_000}, abs=0.005)
    assert list(found.loc["l", "closing"]) == pytest.approx([80_000, 60_000, 40_000, 20_000, 0])


def test_an_instalment_between_payment_dates_brings_its_own_interest():
    dues = ["2021-03-31", "2021-12-31", "2022-12-31"]
    schedule = pd.DataFrame({"exposure_id": "L", "due": dues, "principal": [400, 100, 500]})
    found = flows(exposure_id="L", amount=1000, coupon=0.1, maturity="2022-12-31", repayments=schedule)
    assert list(found["date"].astype(str)) == dues
    assert found[["interest", "principal"]].to_numpy() == pytest.approx(np.array([[10, 400], [60, 100], [50, 500]]))


def test_a_fee_is_no_interest():
    assert not flows(amount=100, coupon=0.02, margin=0.02, rate_type="fee", maturity="2023-06-30")["interest"].any()


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"balloon": 101}, "loan L: balloon"),
        ({"first_repayment": "2030-01-01"}, "first_repayment"),
        ({"maturity": "2020-12-31"}, "maturity must be after"),
        ({"maturity": 5}, "must hold dates"),
        ({"coupon": None}, "a coupon or a margin"),
        ({"repayment": "amortising"}, "must be one of"),
        ({"repayment": "schedule"}, "has no repayments"),
        ({"frequency": 5}, "frequency"),
        ({"repayments": pd.DataFrame({"exposure_id": ["L"], "due": "2022-01-01", "principal": 99})}, "add up"),
        ({"repayments": pd.DataFrame({"exposure_id": ["M"], "due": "2022-01-01", "principal": 100})}, "loan M"),
    ],
)
def test_impossible_terms_are_refused(terms, cause):
    with pytest.raises(xtreme.InputError, match=cause):
        flows(**{"exposure_id": "L", "amount": 100, "coupon": 0.05, "maturity": "2025-12-31"} | terms)


_STUB = "a long last period, and interest by the days of a period"
ACTUS_TERMS_LACKED = {
    **dict.fromkeys(["pam05", "pam06", "pam07", "pam08", "pam09", "pam10", "pam11"], _STUB),
    "pam19": "capitalised interest",
    "lam31": "a short last period",
    "ann28": "a level payment that sets the maturity, and business days",
}


def actus_cases(data):
    for kind in ("pam", "lam", "ann"):
        for name, case in json.loads((data / f"actus/actus-tests-{kind}.json").read_text()).items():
            terms = case["terms"]
            if terms.get("dayCountConvention") == "30E360" and not any("RateReset" in term for term in terms):
                yield name, terms, pd.DataFrame(case["results"])


def agrees_with_actus(name, terms, events):
    events = events.assign(
        date=pd.to_datetime(events["eventDate"].str[:10]), payoff=events["payoff"].astype(float).abs()
    )
    start = pd.Timestamp(terms["initialExchangeDate"])
    events = events[events["date"] > start]
    months = {"P1M": 1, "P6M": 6, "P1Y": 12}[terms["cycleOfInterestPayment"][:3]]
    found = flows(
        start.date(),
        amount=float(terms["notionalPrincipal"]),
        coupon=float(terms["nominalInterestRate"]),
        frequency=12 // months,
        maturity=terms.get("maturityDate") or terms.get("amortizationDate") or events["date"].max(),
        repayment={"pam": "bullet", "lam": "linear", "ann": "annuity"}[name[:3]],
    ).set_index("date")
    found = found[found.index <= events["date"].max()]  # one case lists only its first six years
    for column, types in {"interest": ["IP"], "principal": ["PR", "MD"]}.items():
        theirs = events[events["eventType"].isin(types)].groupby("date")["payoff"].sum()
        if (found[column].sub(theirs, fill_value=0).abs() > 0.005).any():
            return False
    return True


def test_the_actus_cases_agree_to_the_cent_but_for_the_terms_that_we_lack(data):
    outcomes = {case[0]: agrees_with_actus(*case) for case in actus_cases(data)}
    assert len(outcomes) == 16
    assert {name for name, agrees in outcomes.items() if not agrees} == set(ACTUS_TERMS_LACKED)
