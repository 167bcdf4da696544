"""Ordinary files give the rows of a clean one, doubtful ones are refused, and faults are named."""

import gzip
import io
from datetime import date

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from support import cli, write

import xtreme
from xtreme.errors import InputError
from xtreme.kinds import KINDS
from xtreme.sources import ReadOptions, files, merged, read_source


def read(name, content, **options):
    reading = read_source(
        (name, content if isinstance(content, bytes) else content.encode()), None, ReadOptions(**options)
    )
    rows, clashes, _ = merged([reading])
    if reading.faults or clashes:
        raise InputError("\n".join(map(str, reading.faults + clashes)))
    return rows


LOANS = st.lists(
    st.tuples(
        st.sampled_from(["007", "NA", "TRUE", "1E5", "Müller & Söhne", "O'Neil, Inc", "null", "a;b"]),
        st.integers(1, 10**10).map(lambda cents: cents / 100),
        st.integers(1, 2500).map(lambda points: points / 10_000),
        st.dates(date(2021, 1, 1), date(2060, 1, 1)),
    ),
    min_size=1,
    max_size=6,
)
HEADERS = [
    "date,exposure_id,obligor_id,amount,coupon,maturity",
    "As Of, Loan ID ,BORROWER,Notional,Coupon Rate,Maturity Date",
    "DATE,Exposure-Id,Obligor Id,Amount (USD),Interest rate,maturity",
]
DATES = [
    "%Y-%m-%d",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d.%m.%Y",
    "%Y%m%d",
    "%d-%b-%y",
    "%B %d, %Y",
    "%Y-%m-%d 00:00:00",
    "serial",
]


@settings(max_examples=150)
@given(
    LOANS,
    st.sampled_from(HEADERS),
    st.sampled_from(DATES),
    st.sampled_from(",;\t|"),
    st.sampled_from([("", "."), (",", "."), (".", ","), ("\u00a0", ","), ("'", "."), ("", ",")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sets(st.sampled_from(["percent", "title", "footnote", "blank", "gzip", "quoted"])),
)
def test_every_spelling_gives_the_same_rows(loans, header, dates, separator, marks, encoding, ending, habits):
    def day(value):
        return str((value - date(1899, 12, 30)).days) if dates == "serial" else value.strftime(dates)

    def number(text):
        return text.translate({ord(","): marks[0], ord("."): marks[1]})

    def line(cells):
        return separator.join(f'"{cell}"' if separator in cell or "quoted" in habits else cell for cell in cells)

    lines = ["Loan book at year end", ""] * ("title" in habits) + [line(header.split(","))]
    for place, (name, amount, coupon, maturity) in enumerate(loans):
        rate = f"{100 * coupon:.2f}%" if "percent" in habits else f"{coupon:.4f}"
        lines += [
            line([day(date(2020, 12, 31)), f"0{place}", name, number(f"{amount:,.2f}"), number(rate), day(maturity)])
        ]
        lines += [""] * ("blank" in habits)
    data = ending.join(lines + ["Source: the ledger"] * ("footnote" in habits)).encode(encoding)
    rows = read("exposures.csv", gzip.compress(data) if "gzip" in habits else data)
    expected = [
        (pd.Timestamp("2020-12-31"), f"0{place}", *loan[:3], pd.Timestamp(loan[3])) for place, loan in enumerate(loans)
    ]
    assert list(rows.iloc[:, :6].itertuples(index=False, name=None)) == expected


@given(LOANS, st.sampled_from(["frame", "parquet", "excel"]))
def test_typed_containers_give_the_same_rows(loans, container):
    frame = pd.DataFrame(loans, columns=["obligor_id", "amount", "coupon", "maturity"])
    frame = frame.assign(date=date(2020, 12, 31), exposure_id=range(len(frame)))
    data = io.BytesIO()
    frame.to_parquet(data) if container == "parquet" else frame.to_excel(
        data, index=False, startrow=2, engine="xlsxwriter"
    )
    reading = read_source(frame if container == "frame" else ("x", data.getvalue()), KINDS["exposures"], ReadOptions())
    pd.testing.assert_frame_equal(merged([reading])[0], read("exposures.csv", frame.to_csv(index=False)))


BOOK = "date,exposure_id,obligor_id,amount,coupon,maturity\n2020-12-31,1,a,{},{},2025-01-01\n"


@pytest.mark.parametrize(
    ("name", "text", "message", "options", "column", "value"),
    [
        (
            "prices.csv",
            "obligor_id,date,close\na,03/04/2010,1\n",
            "--date-format",
            {"date_format": "%d/%m/%Y"},
            "date",
            pd.Timestamp("2010-04-03"),
        ),
        ("exposures.csv", BOOK.format(1, 6), "--unit coupon=percent", {"units": {"coupon": "percent"}}, "coupon", 0.06),
        (
            "spreads.csv",
            "date,rating,spread\n2020-01-01,A,1.5\n",
            "--unit",
            {"units": {"": "percent"}},
            "spread",
            0.015,
        ),
        (
            "spreads.csv",
            "date,rating,spread\n2020-01-01,A,0.9\n",
            "may be a percentage",
            {"units": {"": "percent"}},
            "spread",
            0.009,
        ),
        ("prices.csv", "obligor_id;date;close\na;2010-01-01;1.234\n", "--decimal", {"decimal": ","}, "close", 1234),
        (
            "matrices.csv",
            "from,A,D\nA,0.9,0.05\n",
            "TTC row A sums to 0.95",
            {"rescale": True},
            "probability",
            0.9 / 0.95,
        ),
        (
            "ratings.csv",
            "who,date,rating\na,2010-01-01,A\n",
            "--map obligor_id=",
            {"columns": {"obligor_id": "who"}},
            "obligor_id",
            "a",
        ),
        (
            "prices.csv",
            "id,date,close,ccy\na,2010-01-01,1,USD\nb,2010-01-01,2,EUR\n",
            "mixes currencies",
            {"where": {"ccy": "eur"}},
            "close",
            2,
        ),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(name, text, message, options, column, value):
    with pytest.raises(InputError, match=message):
        read(name, text)
    found = read(name, text, **options)[column][0]
    assert found == (pytest.approx(value) if isinstance(value, float) else value)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("exposures.csv", BOOK.format("abc", 0.05), "row 2, column amount: 'abc' is not a number"),
        ("exposures.csv", BOOK.format("inf", 0.05), "'inf' is not a finite number"),
        ("exposures.csv", BOOK.format("", 0.05), "column amount: '' is no value"),
        ("exposures.csv", BOOK.format("1,000", 0.05), "row 2: does not have the header's 6 cells"),
        ("exposures.csv", BOOK.format("$1", 0.05) + "2020-12-31,2,a,€1,0.05,2025-01-01", "mixes currencies"),
        ("exposures.csv", BOOK.format(1, 0.05) + "2020-12-31,1,a,1,0.05,2025-01-01", "row 3.*duplicate of row 2"),
        (
            "ratings.csv",
            "obligor_id,date,rating\n\n\na,2010-02-30,A\n",
            "row 4, column date: '2010-02-30' is not a date",
        ),
        ("ratings.csv", "obligor_id,date,rating\na,2010-02-03,ZZ\n", "'ZZ' is not a known rating"),
        ("prices.csv", "obligor_id,date,close,adj_close\na,2010-01-01,12.5,12.5\na,2010-01-02,1", "row 3.*cut short"),
        (
            "prices.csv",
            "obligor_id,date,close\na,2010-01-01,1\na,2010-01-01,2\n",
            "duplicate of row 2, with other values",
        ),
        ("obligors.csv", 'obligor_id,name\na,"Open\nb,B\n', "never closed"),
        ("matrices.csv", "from,A,B\nA,0.9,0.1\n", "no column for default"),
        ("prices.csv", "", "empty"),
        ("obligors.csv", "obligor_id,name\na,中国石油天然气\n".encode("gbk"), "--encoding"),
        ("prices.csv", "obligor_id,date,close\n", "no rows"),
        ("prices.csv", bytes(range(256)), "binary"),
        ("prices.csv.gz", gzip.compress(b"obligor_id,date,close\n" * 99)[:-9], "cut short"),
        ("prices.xlsx", b"PK\x03\x04 nothing", "Excel"),
        ("prices.parquet", b"PAR1 nothing", "Parquet"),
        ("notes.csv", "x,y\n1,2\n", "--kind"),
        ("prices.csv", ",".join(map(str, range(60_000))) + "\n1\n", "limit of 50,000 columns"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_faults_are_named(name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


def test_limits(monkeypatch):
    with pytest.raises(InputError, match="unpacks to over"):
        read("prices.csv.gz", gzip.compress(bytes(2**24)) * 200)
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "obligor_id")
        sheet.write(1_000_000, 16_000, "far")
    with pytest.raises(InputError, match="spans 1,000,001 x 16,001 cells"):
        read("obligors.xlsx", data.getvalue())
    monkeypatch.setattr(files, "MOST_BYTES", 10)
    assert "the limit is 10" in cli("import", write("obligors.csv", "obligor_id\nabc\n"), code=2).err


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("Société Générale", "cp1252"), ("Газпром нефть, Сбербанк России", "cp1251"), ("Spółka Łódź", "cp1250")],
)
def test_code_pages(text, encoding):
    assert read("obligors.csv", f'obligor_id,name\na,"{text}"\n'.encode(encoding))["name"][0] == text


@pytest.mark.parametrize(
    "square",
    ["from,A,B,D\nA,90,10,-\nB,5,75,20\n", ",A,B,Default\nA,90%,10%,\nB,5%,75%,20%\n", "x,A,B,D\nA,18,2,0\nB,2,30,8\n"],
)
def test_square_matrices(square):
    assert list(read("matrix.csv", square)["probability"]) == [0.9, 0.1, 0, 0.05, 0.75, 0.2]


@pytest.mark.parametrize(
    ("name", "wide", "long"),
    [
        ("curves.csv", "Date,6M,2Y\n2020-01-31,1%,2%\n", "date,tenor,rate\n2020-01-31,0.5,0.01\n2020-01-31,2,0.02\n"),
        ("spreads.csv", "date,A (bp),BB (bp)\n2020-01-31,70,\n", "date,rating,spread\n2020-01-31,A,0.007\n"),
        ("spreads.csv", "date,Treasury,A\n2020-01-31,0.02,0.027\n", "date,rating,spread\n2020-01-31,A,0.007\n"),
        ("prices.csv", "Date,NA,007\n2020-01-31,5,6\n", "obligor_id,date,close\n007,2020-01-31,6\nNA,2020-01-31,5\n"),
        ("indicators.csv", "date,npl\n2020Q1,0.02\n", "indicator,date,value\nnpl,2020-03-31,0.02\n"),
        (
            "ratings.csv",
            "rating_agency_name,issuer_name,legal_entity_identifier,central_index_key,rating,rating_action_date,"
            "rating_action_class,rating_type_term\nFitch,X,,01,A,2020-01-31,NW,Long-term\nFitch,X,,01,F1,2020-01-31,NW,Short-term\n"
            "Fitch,X,,01,,2021-01-31,WO,Long-term\n",
            "obligor_id,date,agency,rating\n01,2020-01-31,Fitch,A\n01,2021-01-31,Fitch,NR\n",
        ),
    ],
)
def test_other_layouts(name, wide, long):
    pd.testing.assert_frame_equal(read(name, wide), read(name, long))


def test_par_yields_reprice_their_bonds():
    tenors = np.arange(1, 11) / 2
    par = 0.02 + tenors / 200
    text = pd.DataFrame({"date": "2020-01-31", "tenor": tenors, "rate": par}).to_csv(index=False)
    discount = (1 + read("curves.csv", text, rates="par")["rate"]) ** -tenors
    assert list(par / 2 * discount.cumsum() + discount) == pytest.approx([1] * 10)


def test_yields_become_spreads_over_the_stored_curve():
    cli("import", write("curves.csv", "date,tenor,rate\n2020-01-31,1,0.01\n2020-01-31,9,0.03\n"))
    write("spreads.csv", "date,rating,yield\n2020-02-03,A,0.035\n")
    assert "--value tenor=5" in cli("import", "spreads.csv", code=2).err
    cli("import", "spreads.csv", "--value", "tenor=5")
    assert xtreme.query("select spread from v_input_spreads").iat[0, 0] == pytest.approx(0.015)


@pytest.mark.parametrize("kind", KINDS)
def test_each_template_imports(kind):
    text = cli("template", kind).out
    assert cli("import", write(f"{kind}.csv", text), "--format", "csv").rows["added"][0] == text.count("\n") - 1
    assert set(text.splitlines()[0].split(",")) == set(KINDS[kind].columns)
