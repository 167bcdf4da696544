"""A loan tape into the store."""

import shlex
from pathlib import Path

import pandas as pd
import pytest
from bank_book import DAY, market, rates, tape
from support import QUICKLY, cli, load, write

import xtreme
from xtreme.jobs.intake.inbox import import_inbox
from xtreme.settings import Settings
from xtreme.store import open_database

EXPORT = """\
Facility No;Customer No;Customer Name;Group;NACE;Risk Grade;PD (%);Ccy;Limit;Outstanding;Product;Rate (%);Expiry;DPD
F1;007;Synthetic Steel;G1;24.10;3;0,5;EUR;1000;600,50;RCF;4,5;30.06.2018;0
F2;007;Synthetic Steel;G1;24.10;4;1,5;EUR;500;520;Overdraft;6;;0
F3;008;Synthetic Farms;-;1.13;1;0,1;EUR;300;0;Bank guarantee;1;31.12.2017;
F4;009;Synthetic Homes;-;68.2;9;100;EUR;200;200;Term loan;5;31.12.2019;200
"""


def stored(kind, db=None):
    return xtreme.query(f"select * from v_input_{kind} order by 1, 2", db=db)


def refusal(rows, *options, name="tape.csv"):
    rows.to_csv(name, index=False)
    error = cli("import", name, *options, code=2).err
    assert "Nothing was imported" in error
    return error


def workbook(name, **sheets):
    with pd.ExcelWriter(name, engine="xlsxwriter") as writer:
        for sheet, rows in sheets.items():
            rows.to_excel(writer, sheet_name=sheet, index=False)
    return name


def test_one_file_fills_the_book_the_obligors_their_grades_and_the_scale(db):
    done = cli("import", write("export.csv", EXPORT), "--value", f"date={DAY}", "--db", db)
    book = stored("exposures", db)
    assert list(book["undrawn"]) == [399.5, 0, 300, 0] and book["maturity"].isna().sum() == 1
    assert list(book["product"]) == ["commitment", "commitment", "guarantee", "term_loan"]
    obligors = stored("obligors", db).fillna("")
    assert list(obligors["sector"]) == ["Manufacturing", "Agriculture", "Real estate"]
    assert list(obligors["group_id"]) == ["G1", "", ""]
    assert list(stored("ratings", db)["rating"]) == ["4", "1", "9"] and "007 has 3 in row 2 and 4 in row 3" in done.err
    assert list(stored("obligor_pds", db)["pd"]) == [0.015, 0.001, 1]
    assert stored("scale", db)[["grade", "pd"]].to_numpy().tolist() == [
        ["1", 0.001],
        ["3", 0.005],
        ["4", 0.015],
        ["9", 1],
    ]
    assert "1,320.50" in done.out and "1 facility overdrawn" in done.out
    assert "Nothing changed" in cli("import", "export.csv", "--value", f"date={DAY}", "--db", db).out
    cli("revert", 1, "--db", db)
    assert stored("scale", db).empty and stored("exposures", db).empty


def test_the_first_refusal_tells_every_doubt_and_a_command_that_works():
    text = (
        "Loan ID,Borrower,Rating,Balance,Rate,LGD,Maturity\nL1,A,BB,100,5.5,45,01/02/2030\nL2,B,B,100,7,60,03/04/2031\n"
    )
    error = cli("import", write("loans 2015-12-31.csv", text), "--kind", "tape", code=2).err
    for doubt in ("lacks the column date", "may begin with the day", "column Rate", "column LGD"):
        assert doubt in error
    program, *arguments = shlex.split(error.splitlines()[-1])
    assert program == "xtreme" and f"date={DAY}" in arguments
    cli(*arguments)
    assert stored("exposures")[["coupon", "lgd"]].to_numpy().tolist() == [[0.055, 0.45], [0.07, 0.6]]


def test_no_sort_of_fault_hides_behind_many_of_another():
    loans = [{"product": "XYZ"}] * 40 + [{"ccf": 1.2}]
    error = refusal(tape(*loans, pd=0.01))
    assert "row 42, column ccf" in error and "--word product:XYZ=OURS" in error


@pytest.mark.parametrize("name", ["tape.csv", "exposures.csv"])
@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"balloon": 101}, "column balloon: '101.0' is above the balance"),
        ({"first_repayment": "2021-01-01"}, "column first_repayment: '2021-01-01' is after maturity"),
        ({"guarantor_id": "Nobody"}, "column guarantor_id: 'Nobody' is no known obligor"),
        ({"currency": "EUX"}, "column currency: 'EUX' is not the code of a currency"),
        ({"ccf": 1.5}, "column ccf: '1.5' is above 1"),
    ],
)
def test_a_bad_term_is_named_with_its_row(name, terms, cause):
    assert f"{name}, row 3, {cause}" in refusal(tape({}, terms, currency="EUR", pd=0.01), name=name)
    assert not Path("xtreme.db").exists()


def test_a_book_that_0_1_0_read_still_loads():
    strange = {
        "product": "Widget",
        "Margin": 2.5,
        "stage": "Won",
        "Balloon": "Y",
        "Guarantor": "Mum",
        "CCF": 50,
        "start": "?",
    }
    tape(strange).rename(columns={"obligor_id": "Country"}).to_csv("exposures.csv", index=False)
    warnings = cli("import", "exposures.csv").err
    assert all(f"column {heading} is not used" in warnings for heading in strange)
    book = stored("exposures")
    assert book["obligor_id"].item() == "C0" and book.loc[:, "currency":].isna().all(axis=None)


@pytest.mark.parametrize(
    ("grades", "pds", "scale"),
    [
        ("ABCDE", [0.001, 0.01, 0.03, 0.1, 0.2], ["A", "B", "C", "D", "E", "Default"]),
        ("ABCD", [0.001, 0.01, 0.03, 0.1], ["A", "B", "C", "D", "Default"]),
        ("1234", [0.01, 0.1, 1, 1], ["1", "2", "3"]),
        ("321", [0.001, 0.01, 0.1], ["3", "2", "1", "D"]),
        (["BBB", "Ba1", "NR"], [0.002, 0.01, 0.05], []),
    ],
)
def test_grades_and_pds_make_a_scale_unless_they_are_an_agencys(grades, pds, scale):
    load("xtreme.db", {"tape": tape(*({"rating": grade, "pd": each} for grade, each in zip(grades, pds, strict=True)))})
    assert list(stored("scale").sort_values("rank")["grade"]) == scale
    cli("run", "--as-of", DAY, *QUICKLY)


def test_a_later_tape_adds_a_grade_and_removes_none():
    load("xtreme.db", {"tape": tape({"rating": "1", "pd": 0.001}, {"rating": "3", "pd": 0.03})})
    load("xtreme.db", {"tape": tape({"rating": "2", "pd": 0.01}, day="2016-01-31")})
    assert list(stored("scale").sort_values("rank")["grade"]) == ["1", "2", "3", "D"]
    assert "row 2, column pd" in refusal(tape({"rating": "4", "pd": 0.02}, day="2016-02-29"))


def test_pds_that_fall_are_refused():
    loans = [{"rating": grade, "pd": each} for grade, each in {"1": 0.001, "2": 0.03, "3": 0.02, "4": 0.1}.items()]
    assert "row 4, column pd: '0.02' is the PD of grade 3" in refusal(tape(*loans))
    scale = pd.DataFrame(loans).rename(columns={"rating": "grade"})
    assert "row 4, column pd: '0.02' is under the PD of a better grade" in refusal(scale, name="scale.csv")


def test_a_scale_is_not_made_over_stored_agency_ratings():
    load("xtreme.db", {"tape": tape({"rating": "BB"})})
    assert "the stored ratings use BB" in refusal(tape({"rating": "1", "pd": 0.01}, day="2016-01-31"))


def test_a_tape_keeps_the_obligors_facts_that_it_does_not_give():
    load("xtreme.db", {"obligors": pd.DataFrame({"obligor_id": ["C0"], "name": "Synthetic", "sector": "Ships"})})
    load("xtreme.db", {"tape": tape({"group_id": "G"}, pd=0.01)})
    assert stored("obligors").loc[0, ["name", "sector", "group_id"]].tolist() == ["Synthetic", "Ships", "G"]
    load("xtreme.db", {"obligors": pd.DataFrame({"obligor_id": ["C0"], "name": "Synthetic", "sector": "Ports"})})
    assert stored("obligors").loc[0, ["sector", "group_id"]].tolist() == ["Ports", "G"]


def test_a_portfolio_replaces_itself_alone(db):
    xtreme.import_data(tape({}, {}, pd=0.01), portfolio="corporate", db=db)
    xtreme.import_data(tape({"exposure_id": "S1"}, pd=0.01), portfolio="shipping", db=db)
    xtreme.import_data(tape({"amount": 70}, pd=0.01), portfolio="corporate", db=db)
    book = stored("exposures", db)[["exposure_id", "portfolio", "amount", "load_id"]]
    assert book.to_numpy().tolist() == [["L0", "corporate", 70, 3], ["S1", "shipping", 100, 2]]
    assert "is stored in another portfolio" in refusal(tape({}, pd=0.01), "--portfolio", "other", "--db", db)
    cli("revert", 3, "--db", db)
    assert list(stored("exposures", db)["exposure_id"]) == ["L0", "L1", "S1"]


@pytest.mark.parametrize(
    ("heading", "codes", "options", "sectors"),
    [
        (
            "NAICS Code",
            ["336111", "48-49", "522110"],
            {},
            ["Manufacturing", "Transport and storage", "Finance and insurance"],
        ),
        ("SIC", ["100", "3711", "6021"], {}, ["Agriculture", "Manufacturing", "Finance and real estate"]),
        ("SIC", ["01130", "29100", "64191"], {}, ["Agriculture", "Manufacturing", "Finance and insurance"]),
        ("NACE", ["C28.29", "10.2", "F"], {"sectors": "2"}, ["Manufacturing 28", "Manufacturing 10", "Construction"]),
        (
            "NACE",
            ["28.29", "28.11", "1.13"],
            {"sector_table": {"28": "Tools", "28.1": "Engines", "01": "Farms"}},
            ["Tools", "Engines", "Farms"],
        ),
        ("NACE", ["28.29", "28.11", "01.13"], {"sectors": "code"}, ["28.29", "28.11", "01.13"]),
    ],
)
def test_industry_codes_roll_up(heading, codes, options, sectors):
    xtreme.import_data(tape(*({heading: code} for code in codes), pd=0.01), **options)
    assert list(stored("obligors")["sector"]) == sectors


def test_a_code_that_no_sector_has_is_refused():
    loans = tape({"NACE": "28.29"}, {"NACE": "34.10"}, pd=0.01)
    assert "row 3, column NACE: '34.10' is not a NACE code" in refusal(loans)
    assert "is not in the table" in refusal(loans, "--sectors", write("ours.csv", "code,sector\n28,Tools\n"))


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ({"Ccy": ["USD", "JPY"], "Units per EUR": [1.09, 131]}, None),
        ({"Ccy": ["USD", "JPY"], "EUR per unit": [1 / 1.09, 1 / 131]}, None),
        ({"Ccy": ["USD", "JPY"], "Units per EUR": [1.09, 1 / 131]}, "sheet FX, row 3, column Units per EUR: '0.0076"),
        ({"Ccy": ["USD", "JPY"], "Units per EUR": [1 / 1.09, 131]}, "sheet FX, row 2, column Units per EUR"),
        ({"Ccy": ["USD", "JPY"], "Units per EUR": [1.09, 131], "Date": [DAY, "2015-06-30"]}, "row 3, column Date"),
        ({"Ccy": ["USD"], "Units per EUR": [1.09]}, "row 3, column currency: 'JPY' has no exchange rate"),
        ({"Ccy": ["USD", "JPY"], "Rate": [1.09, 131]}, "--value base=CODE"),
    ],
)
def test_the_sheet_of_exchange_rates_beside_a_tape(sheet, cause):
    loans = tape({"currency": "USD"}, {"currency": "JPY"}, pd=0.01)
    done = cli("import", workbook("book.xlsx", Loans=loans, FX=pd.DataFrame(sheet)), code=2 if cause else 0)
    if cause:
        assert cause in done.err and not Path("xtreme.db").exists()
    else:
        assert list(stored("fx_rates").sort_values("currency")["rate"]) == pytest.approx([131, 1.09])


def test_a_rate_that_turns_its_own_history_round_is_refused_unless_it_is_meant():
    load("xtreme.db", {"fx_rates": rates("2015-11-30", KES=108)})
    assert "is inverted" in refusal(rates(KES=1 / 110), name="fx_rates.csv")
    cli("import", "fx_rates.csv", "--rates", "as-given")


def test_a_schedule_must_fit_its_loan():
    def schedule(**changes):
        return pd.DataFrame(
            {"date": DAY, "exposure_id": "L0", "due": ["2017-12-31", "2020-12-31"], "principal": 50} | changes
        )

    load("xtreme.db", {"tape": tape({}, pd=0.01)})
    for changes, cause in [
        ({"principal": 45}, "row 2, column exposure_id: 'L0' has repayments of 90.00, but a balance of 100.00"),
        ({"due": ["2017-12-31", "2021-12-31"]}, "row 3, column due: '2021-12-31' is after the exposure's maturity"),
        ({"due": [DAY, "2020-12-31"]}, "row 2, column due"),
        ({"exposure_id": "L9"}, "is not in the book"),
    ]:
        assert cause in refusal(schedule(**changes), name="repayments.csv")
    load("xtreme.db", {"repayments": schedule()})
    assert "Import its new schedule with the book" in refusal(tape({"amount": 80}, pd=0.01))
    cli(
        "import",
        workbook("tape.xlsx", Loans=tape({"amount": 80}, pd=0.01), Plan=schedule(principal=40).drop(columns="date")),
    )
    assert list(stored("repayments")["principal"]) == [40, 40]


def test_a_saved_mapping_is_kept_with_the_load_and_serves_the_inbox(db):
    def export(path, amount):
        return write(path, f"Nr,Kunde,Saldo,Art,Zins,Note,Status\n1,K,{amount},KK,0,BB,open\n2,K,5,KK,4,BB,closed\n")

    options = f"""--kind tape --map exposure_id=Nr --map obligor_id=Kunde --map amount=Saldo --map product=Art
        --map rating=Note --map coupon=Zins --unit percent --missing coupon=0 --word product:KK=cancellable
        --where Status=open --value date={DAY}"""
    cli("import", export(f"kredite_{DAY}.csv", 10), *options.split(), "--save-mapping", "core", "--db", db)
    cli("import", export("kredite_2016-01-31.csv", 20), "--mapping", "core", "--db", db)
    export("inbox/anything_20160229.csv", 30)
    with open_database(db) as database:
        assert import_inbox(database, Settings(db=db, schedule={"settle_seconds": 0}), Path("inbox")) == []

    book = stored("exposures", db)
    assert book[["date", "amount"]].astype(str).to_numpy().tolist() == [
        [DAY, "10.0"],
        ["2016-01-31", "20.0"],
        ["2016-02-29", "30.0"],
    ]
    assert set(book["product"]) == {"cancellable"} and book["coupon"].isna().all()
    assert set(xtreme.query("select mapping from v_load_files", db=db)["mapping"]) == {"core"}
    assert len(xtreme.query("select * from v_load_options where value = 'product:KK=cancellable'", db=db)) == 3
    assert "there are: core" in cli("import", "kredite_2016-01-31.csv", "--mapping", "cor", "--db", db, code=2).err


def test_an_ead_beside_a_balance_is_not_counted_with_the_undrawn():
    loans = tape({"Drawn": 60, "Undrawn": 40, "EAD": 76}, pd=0.01).drop(columns="amount")
    xtreme.import_data(loans)
    assert stored("exposures")[["amount", "undrawn"]].to_numpy().tolist() == [[60, 40]]


def test_the_published_matrix_never_replaces_a_users_own():
    cli("import", "--published-matrix")
    assert "Nothing changed" in cli("import", "--published-matrix").out
    load("xtreme.db", market("matrices"))
    assert "stored already" in cli("import", "--published-matrix", code=2).err


def test_the_import_lets_an_own_pd_lapse_as_a_run_does():
    load("xtreme.db", {"tape": tape({"rating": "D", "pd": 1.0})})
    tape({"rating": "BB"}, day="2016-12-31").to_csv("tape.csv", index=False)
    assert "Performing" in cli("import", "tape.csv").out
