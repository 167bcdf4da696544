"""Ordinary files, however they are written, give the rows of a clean one."""

import gzip
import io
from datetime import date

import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from xtreme.kinds import KINDS
from xtreme.sources import NamedBytes, ReadOptions, merged, read_source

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
def test_every_spelling_gives_the_same_rows(read, loans, header, dates, separator, marks, encoding, ending, habits):
    def day(value):
        return str((value - date(1899, 12, 30)).days) if dates == "serial" else value.strftime(dates)

    def number(text):
        thousands, decimal = marks
        return text.translate({ord(","): thousands, ord("."): decimal})

    def line(cells):
        return separator.join(f'"{cell}"' if separator in cell or "quoted" in habits else cell for cell in cells)

    lines = ["Loan book at year end", ""] if "title" in habits else []
    lines.append(line(header.split(",")))
    for place, (name, amount, coupon, maturity) in enumerate(loans):
        rate = f"{100 * coupon:.2f}%" if "percent" in habits else f"{coupon:.4f}"
        cells = [day(date(2020, 12, 31)), f"0{place}", name, number(f"{amount:,.2f}"), number(rate), day(maturity)]
        lines.append(line(cells))
        if "blank" in habits:
            lines.append("")
    if "footnote" in habits:
        lines.append("Source: the ledger")
    data = ending.join(lines).encode(encoding)
    rows = read("exposures.csv", gzip.compress(data) if "gzip" in habits else data)
    expected = [
        (pd.Timestamp("2020-12-31"), f"0{place}", name, amount, coupon, pd.Timestamp(maturity))
        for place, (name, amount, coupon, maturity) in enumerate(loans)
    ]
    assert list(rows.iloc[:, :6].itertuples(index=False, name=None)) == expected


@given(LOANS, st.sampled_from(["frame", "parquet", "excel"]))
def test_typed_containers_give_the_same_rows(read, loans, container):
    frame = pd.DataFrame(loans, columns=["obligor_id", "amount", "coupon", "maturity"])
    frame = frame.assign(date=date(2020, 12, 31), exposure_id=range(len(frame)))
    data = io.BytesIO()
    if container == "parquet":
        frame.to_parquet(data)
    elif container == "excel":
        frame.to_excel(data, index=False, startrow=2, engine="xlsxwriter")
    source = frame if container == "frame" else NamedBytes("x", data.getvalue())
    reading = read_source(source, KINDS["exposures"], ReadOptions())
    pd.testing.assert_frame_equal(merged([reading]).rows, read("exposures.csv", frame.to_csv(index=False)))
