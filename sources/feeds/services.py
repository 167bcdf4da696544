"""FRED, the US Treasury and the SEC, as the files that a user would have downloaded from them."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import httpx
import pandas as pd

from ...errors import InputError, TransientError
from ...settings import FeedSettings
from ..options import ReadOptions
from ..tables.fred_series import known_series
from .web import Service

FRED_NOTICE = (
    "This product uses the FRED API, but is not endorsed or certified by the Federal Reserve Bank of St. Louis."
)
LastStored = Callable[[str, str | None], date | None]
"""The latest stored date of a kind, for one indicator or rating if it is named."""


@dataclass(frozen=True)
class Download:
    name: str
    data: bytes
    kind: str
    options: ReadOptions


def download(feed: str, settings: FeedSettings, last: LastStored, since: date | None) -> list[Download]:
    """Everything from ``since``; else from shortly before the latest stored date, so that revisions arrive too."""
    base, gap, fetch = {
        "fred": (settings.fred_url, 0.51, _fred),  # 120 requests a minute
        "treasury": (settings.treasury_url, 0.5, _treasury),
        "edgar": (settings.edgar_url, 0.11, _edgar),  # 10 a second
    }[feed]

    def start(kind: str, name: str | None, overlap: int) -> date:
        stored = last(kind, name)
        return since or (stored - timedelta(overlap) if stored else settings.since)

    headers = {"User-Agent": (settings.edgar_user_agent if feed == "edgar" else None) or "xtreme-credit"}
    with httpx.Client(timeout=settings.timeout_seconds, headers=headers) as client:
        return list(
            fetch(Service(feed, client, base, gap, settings.retries, settings.backoff_seconds), settings, start)
        )


_Start = Callable[[str, str | None, int], date]


def _page(data: bytes) -> tuple[int, list[tuple[str, str]]]:
    try:
        page: dict[str, Any] = json.loads(data)
        return int(page["count"]), [(row["date"], row["value"]) for row in page["observations"]]
    except (KeyError, TypeError) as error:
        raise ValueError from error


def _fred(service: Service, settings: FeedSettings, start: _Start) -> Iterator[Download]:
    if not settings.fred_key:
        raise InputError("FRED needs a key: set XTREME_FEEDS__FRED_KEY")
    for series in settings.fred_series:
        known = known_series(series)
        kind, name = (known.kind, known.name) if known else ("indicators", series)
        first = start(kind, None if kind == "curves" else name, 730 if kind == "indicators" else 14)
        query = {"series_id": series, "api_key": settings.fred_key.get_secret_value(), "file_type": "json"}
        rows: list[tuple[str, str]] = []
        while True:
            paging = {"observation_start": str(first), "limit": 100_000, "offset": len(rows)}
            count, page = service.get("/fred/series/observations", query | paging, _page)
            rows += page
            if len(rows) >= count:
                break
            if not page:
                raise TransientError(f"fred sent {len(rows)} of {count} rows of {series}; nothing was stored")
        if any(value != "." for _, value in rows):
            text = pd.DataFrame(rows, columns=["observation_date", series]).to_csv(index=False)
            yield Download(f"fred:{series}", text.encode(), kind, ReadOptions())


def _whole_csv(data: bytes) -> bytes:
    lines = data.strip().splitlines()
    if lines and (b"Date" not in lines[0] or lines[-1].count(b",") != lines[0].count(b",")):
        raise ValueError
    return data if len(lines) > 1 else b""


def _treasury(service: Service, settings: FeedSettings, start: _Start) -> Iterator[Download]:
    options = ReadOptions(units={"": "percent"}, rates="par", date_format="%m/%d/%Y")
    for year in range(start("curves", None, 14).year, date.today().year + 1):
        path = f"/resource-center/data-chart-center/interest-rates/daily-treasury-rates.csv/{year}/all"
        query = {"type": "daily_treasury_yield_curve", "field_tdr_date_value": year, "_format": "csv"}
        if data := service.get(path, query, _whole_csv):  # a year with no data has an empty body
            yield Download(f"treasury:{year}", data, "curves", options)


def _whole_json(data: bytes) -> bytes:
    json.loads(data)
    return data


def _edgar(service: Service, settings: FeedSettings, start: _Start) -> Iterator[Download]:
    if not re.search(r"\S+ +\S+@\S+", settings.edgar_user_agent or ""):
        raise InputError("the SEC wants a name and an e-mail address: set feeds.edgar_user_agent")
    if not settings.edgar_ciks:
        raise InputError("name the firms to fetch, as in --set feeds.edgar_ciks.OBLIGOR=CIK")
    for obligor, cik in settings.edgar_ciks.items():
        data = service.get(f"/api/xbrl/companyfacts/CIK{cik:010}.json", {}, _whole_json)
        yield Download(f"edgar:{cik}", data, "balance_sheets", ReadOptions(values={"obligor_id": obligor}))
