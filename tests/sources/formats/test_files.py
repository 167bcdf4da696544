"""A file that is damaged, or past a limit, is refused with the cause."""

import gzip
import io

import pytest
import xlsxwriter
from support import cli, write

from xtreme.errors import InputError
from xtreme.sources.formats import files


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("obligors.csv", 'obligor_id,name\na,"Open\nb,B\n', "never closed"),
        ("obligors.csv", "obligor_id,name\na,中国石油天然气\n".encode("gbk"), "--encoding"),
        ("prices.csv", bytes(range(256)), "binary"),
        ("prices.csv.gz", gzip.compress(b"obligor_id,date,close\n" * 99, mtime=0)[:-9], "cut short"),
        ("prices.xlsx", b"PK\x03\x04 nothing", "Excel"),
        ("prices.parquet", b"PAR1 nothing", "Parquet"),
        ("prices.csv", ",".join(map(str, range(60_000))) + "\n1\n", "limit of 50,000 columns"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_faults_are_named(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


def test_limits(read, monkeypatch):
    with pytest.raises(InputError, match="unpacks to over"):
        read("prices.csv.gz", gzip.compress(bytes(2**24)) * 200)
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "obligor_id")
        sheet.write(1_000_000, 16_000, "far")
    with pytest.raises(InputError, match="spans 1,000,001 x 16,001 cells"):
        read("obligors.xlsx", data.getvalue())
    monkeypatch.setattr(files, "MOST_BYTES", 10)
    assert "the limit is 10" in cli("import", write("obligors.csv", "obligor_id\nabc\n"), code=2).err
