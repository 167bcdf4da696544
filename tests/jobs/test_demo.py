import re
from pathlib import Path

from support import QUICK, cli, load, small_book

import xtreme
from xtreme.seeds.demo import demo_book


def test_the_demo_never_touches_other_data():
    load("demo.db", {"obligors": small_book()["obligors"]})
    assert "left alone" in cli("demo", "--folder", ".", "--firms", 30, code=2).err
    assert len(xtreme.query("select * from v_loads", db="demo.db")) == 1
    assert not Path("xtreme.toml").exists()


def test_the_demos_book_has_every_kind_of_loan():
    book = demo_book(0, 120, 2011, 2012, bank_terms=True)
    load("xtreme.db", book)
    xtreme.run("2012-12-31", **QUICK)
    loans = xtreme.query("select * from v_input_exposures where date = '2012-12-31'")
    assert set(loans["repayment"]) == {"bullet", "linear", "annuity", "schedule"}
    assert set(loans["rate_type"]) == {"fixed", "floating", "fee"} and loans["maturity"].isna().any()
    assert loans[["balloon", "first_repayment", "collateral_value"]].notna().any().all()
    account = xtreme.query("select * from v_book")
    assert set(account["currency"]) == {"USD", "EUR", "GBP"} and set(account["status"]) == {"performing", "defaulted"}
    assert (account[["undrawn", "guaranteed", "days_past_due"]] > 0).any().all() and account["group_id"].notna().any()
    assert "borrowed_curves" not in set(xtreme.query("select finding from v_findings")["finding"])

    cli("report")
    page = Path("xtreme-report.html").read_text(encoding="utf-8")
    assert "a group counts as one obligor" in page and "without the borrowers in none" in page
    drawn = "".join(re.findall(r'<script type="application/json".*?</script>', page, flags=re.DOTALL))
    assert account["group_id"].dropna().iloc[0] in drawn and "(none)" in page and "(none)" not in drawn
