"""Each cause of a movement, from a pair of books that differ in that alone."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from bank_book import GRADES, MATRIX, tape

import xtreme

AS_OF = date(2015, 12, 31)
TTC = xtreme.TransitionMatrix.from_rows(MATRIX)
BOOK = tape(
    {},
    {"rating": "B", "days_past_due": 40, "repayment": "linear"},
    {"rating": "D"},
    rating="BB",
    origination_rating="BB",
    days_past_due=0,
    fx_rate=1.0,
)


def measure(book, as_of=AS_OF, outlook=TTC, **options):
    return xtreme.allowances(book, as_of=as_of, outlook=outlook, **options)


def changed(row, **values):
    book = BOOK.copy()
    for name, value in values.items():
        book.loc[row, name] = value
    return book


def assert_adds_up(before, after):
    moved = xtreme.allowance_movement(before, after)

    def by_stage(rows, column):
        return rows.groupby("stage")[column].sum().reindex([1, 2, 3], fill_value=0.0)

    change = by_stage(after.by_exposure, "allowance") - by_stage(before.by_exposure, "allowance")
    assert list(by_stage(moved, "amount")) == pytest.approx(list(change), abs=1e-9)
    return moved


@pytest.mark.parametrize(
    ("cause", "stages", "book", "options"),
    [
        ("new_lending", [1], pd.concat([BOOK, BOOK[:1].assign(exposure_id="new")]), {}),
        ("new_lending", [2], changed(1, amount=130), {}),
        ("repayment", [1], BOOK[1:], {}),
        ("repayment", [2], changed(1, amount=70), {}),
        ("write_offs", [3], BOOK[:2], {}),
        ("exchange_rates", [1, 2, 3], BOOK.assign(amount=100 / 1.25, fx_rate=1.25), {}),
        ("lgd", [1, 2, 3], BOOK.assign(lgd=0.3), {}),
        ("time", [2], BOOK, {"as_of": date(2016, 12, 31)}),
        ("time", [2], changed(1, maturity="2025-12-31"), {}),
        ("transfers", [1, 2], changed(0, days_past_due=35), {}),
        ("transfers", [1, 3], changed(0, rating="D"), {}),
        ("transfers", [1, 3], changed(2, rating="BB"), {}),
        ("grade", [1], changed(0, rating="BBB"), {}),
        ("grade", [2], changed(1, pd=0.09), {}),
        ("grade", [1], changed(0, guarantor_rating="AA"), {}),
        ("outlook", [1, 2], BOOK, {"outlook": xtreme.Outlook(TTC, [0.4], [0.3])}),
        ("method", [1], BOOK, {"accounting": "cecl"}),
        ("method", [1, 2], BOOK, {"staging": xtreme.Staging(days_past_due=45, pd_ratio=9)}),
    ],
)
def test_one_difference_has_one_cause(cause, stages, book, options):
    moved = assert_adds_up(measure(BOOK), measure(book, **options))
    assert set(moved["cause"]) == {cause} and list(moved["stage"]) == stages


def test_under_cecl_a_drawing_on_a_cancellable_line_is_new_lending():
    line = BOOK[:1].assign(product="cancellable", amount=10, undrawn=1000)
    before, after = (measure(book, accounting="cecl") for book in (line, line.assign(amount=110, undrawn=900)))
    assert list(assert_adds_up(before, after)["cause"]) == ["new_lending"]


def test_nothing_moves_between_like_books_in_any_order():
    assert xtreme.allowance_movement(measure(BOOK), measure(BOOK[::-1])).empty


def test_a_downgrade_is_transferred_at_its_old_grade():
    before, after = measure(BOOK), measure(changed(0, rating="CCC"))
    old, new = before.by_exposure.iloc[0], after.by_exposure.iloc[0]
    moved = assert_adds_up(before, after).set_index(["cause", "stage"])["amount"].to_dict()
    assert moved == pytest.approx(
        {
            ("transfers", 1): -old["ecl_12m"],
            ("transfers", 2): old["ecl_lifetime"],
            ("grade", 2): new["ecl_lifetime"] - old["ecl_lifetime"],
        }
    )


@pytest.mark.parametrize("seed", range(5))
def test_the_causes_add_up_when_everything_changes(seed):
    random = np.random.default_rng(seed)

    def book():
        def some(*values):
            return random.choice(values, 200)

        loans = tape(*[{}] * 200).assign(
            amount=some(0, 50, 100.0),
            undrawn=some(0, 0, 40),
            product=some("cancellable", "commitment"),
            lgd=some(0, 0.3, 0.5),
            rating=some(*GRADES, "D"),
            origination_rating=some(*GRADES),
            guarantor_rating=some(None, None, "A"),
            pd=some(np.nan, 0.02),
            stage=some(*[np.nan] * 9, 1, 2, 3),
            fx_rate=some(1, 1.1),
        )
        return loans.sample(frac=0.9, random_state=random)

    accounting = random.choice(["ifrs9", "cecl"], 2)
    later = measure(book(), date(2016, 8, 17), xtreme.Outlook(TTC, [0.2]), accounting=accounting[1])
    assert assert_adds_up(measure(book(), accounting=accounting[0]), later)["cause"].nunique() >= 9


def test_loans_need_ids_to_be_matched():
    with pytest.raises(xtreme.InputError, match="matches loans by exposure_id"):
        xtreme.allowance_movement(measure(BOOK), measure(BOOK.assign(exposure_id="same")))
