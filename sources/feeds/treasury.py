"""Daily par yields from the US Treasury."""

from collections.abc import Iterator
from datetime import date

from ...settings import FeedSettings
from ..options import ReadOptions
from .downloads import Download, StartDates
from .web import Service


def treasury_files(service: Service, settings: FeedSettings, start: StartDates) -> Iterator[Download]:
    """A CSV file for each calendar year that has data, from the start's year to this one."""
    options = ReadOptions(units={"": "percent"}, rates="par", date_format="%m/%d/%Y")
    for year in range(start.of("curves").year, date.today().year + 1):
        path = f"/resource-center/data-chart-center/interest-rates/daily-treasury-rates.csv/{year}/all"
        query = {"type": "daily_treasury_yield_curve", "field_tdr_date_value": year, "_format": "csv"}
        data = service.get(path, query, _whole_csv)
        if data:
            yield Download(f"treasury:{year}", data, "curves", options)


def _whole_csv(data: bytes) -> bytes:
    """The file, or nothing if it has no rows. A year with no data has an empty body."""
    lines = data.strip().splitlines()
    if not lines:
        return b""
    header = lines[0]
    if b"Date" not in header or lines[-1].count(b",") != header.count(b","):
        raise ValueError("the reply is not a whole table")
    return data if len(lines) > 1 else b""
