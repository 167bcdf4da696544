"""VaR and CVaR over other horizons than a year."""

from datetime import date

import numpy as np
import plain_allowances as plain
import plain_loans
import pytest
from bank_book import DAY, GRADES, PDS, expected_losses, findings, grade_curve, market, run, tape, view
from support import cli

import xtreme

AS_OF = date.fromisoformat(DAY)
LOANS = [
    {"maturity": date(2020, 12, 31), "frequency": 2, "rating": "BB"},
    {"maturity": date(2027, 5, 17), "frequency": 4, "repayment": "annuity", "rating": "B"},
    {"maturity": date(2017, 8, 10), "frequency": 12, "repayment": "linear", "rating": "CCC"},
]


def plain_expected_loss(loan, horizon):
    loan = {"amount": 100.0, "coupon": 0.06, **loan}
    rank = GRADES.index(loan["rating"])
    _, times, _, interest, principal = map(
        np.array, zip(*plain_loans.payments(loan, AS_OF, grade_curve("AAA")), strict=True)
    )

    def value(grade, start, end):
        curve = grade_curve(GRADES[grade])
        discount = plain_loans.discount(curve, np.maximum(times, end)) / plain_loans.discount(curve, end)
        return ((interest + principal) * discount)[times > start].sum()

    alive = plain.survival(plain.yearly(), rank)
    loss, state = 0.0, np.eye(8)[rank]
    for start in range(int(np.ceil(horizon))):
        part = min(horizon - start, 1)
        step = part * plain.TTC
        step[:, -1] = 1 - (1 - plain.TTC[:, -1]) ** part
        np.fill_diagonal(step, 0)
        np.fill_diagonal(step, 1 - step.sum(axis=1))
        year_pd = ((state @ step)[-1] - state[-1]) / alive(start)
        state = state @ step
        due = times > start
        if due.any():
            in_default = max(value(rank, start, start + part) - 0.55 * principal[due].sum(), 0)
            share_of_span = np.minimum((times[due] - start) / part, 1)
            loss += in_default * alive(start) * np.average(1 - (1 - year_pd) ** share_of_span, weights=principal[due])
    return loss + sum(state[grade] * (value(rank, 0, horizon) - value(grade, 0, horizon)) for grade in range(7))


@pytest.mark.parametrize("horizon", [0.25, 1, 2.5, 10])
def test_expected_losses_against_a_plain_sum(horizon):
    run(tape=tape(*LOANS), **market(), horizon_years=horizon)
    assert list(expected_losses()) == pytest.approx([plain_expected_loss(loan, horizon) for loan in LOANS], rel=1e-9)
    assert set(view("portfolio_risk", "method")["horizon_years"]) == {horizon}
    assert ("basel_irb" in view("model_risk", "approach").index) == (horizon == 1)


def test_one_loans_tail_over_three_years_is_its_loss_in_default():
    run(tape=tape({"pd": 0.02, "rating": "BB"}), horizon_years=3, confidence=[0.9, 0.99])
    risk = view("portfolio_risk", "confidence").query("method == 'copula' and model == 'xtreme_t'")
    assert list(risk["var"]) == [0, 45]
    assert list(risk["cvar"]) == pytest.approx([45 * (1 - 0.98**3) / 0.1, 45], rel=0.01)


def test_rollover_renews_to_the_horizon():
    short = tape({"maturity": "2016-03-31", "pd": 0.02, "rating": "BB"})
    run(tape=short, horizon_years=2, rollover=True)
    assert expected_losses().item() == pytest.approx(45 * (1 - 0.98**2))
    assert view("allowances")["ecl_lifetime"].item() < 45 * (1 - 0.98**0.25)


def test_another_horizon_is_said_and_never_compared_with_a_year():
    run(tape=tape({"rating": "BB"}), **market())
    printed = cli("run", "--as-of", "2016-01-31", "--set", "horizon_years=5", "--set", "scenarios=2048").out
    assert "Over 5 years" in printed and "cvar_jump" not in findings()
    assert view("book")["pd"].item() == pytest.approx(PDS["BB"])
    with pytest.raises(xtreme.InputError, match="horizon_years"):
        run(horizon_years=11)
