"""A web feed into the store."""

from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date
from functools import partial

from ...errors import InputError
from ...kinds import KINDS
from ...settings import Settings
from ...sources import NamedBytes, read_source
from ...store import Database, Inputs
from ...store.revisions import is_ready
from ..logs import log
from .importing import Imported, import_sources
from .requests import Request


def _log_warning(text: str) -> None:
    log.warning("Warning: %s", text)


def fetch_feed(
    settings: Settings, feed: str, since: date | None = None, warn: Callable[[str], None] = _log_warning
) -> Imported | None:
    """Download everything first, so that a failure changes nothing. None if the service had nothing.

    The SEC's firms do not depend on each other, so one that it lacks, or that cannot be read, is told to ``warn`` and
    the others are stored.
    """
    from ...sources.feeds import download

    with Database(settings.db) as db:
        inputs = Inputs(db) if is_ready(db) else None
        files, missing = download(feed, settings.feeds, partial(_last_stored, inputs), since)
        if feed == "edgar" and inputs is not None:
            for text in _ids_in_another_case(settings.feeds.edgar_ciks, inputs):
                warn(text)
    requests = [Request(NamedBytes(file.name, file.data), file.kind, file.options) for file in files]
    if feed == "edgar":
        requests, unreadable = _readable_firms(requests)
        left_out = [f"{obligor} is left out: {reason}" for obligor, reason in (missing | unreadable).items()]
        if not requests:
            raise InputError("\n".join([*left_out, "Nothing was imported."]))
        for text in left_out:
            warn(text)
    return import_sources(settings, requests) if requests else None


def _readable_firms(requests: list[Request]) -> tuple[list[Request], dict[str, str]]:
    """The firms' files that can be imported together; and by obligor, why each of the others cannot."""
    by_obligor = {request.options.values["obligor_id"]: request for request in requests}
    currencies = {}
    reasons = {}
    for obligor, request in by_obligor.items():
        try:
            reading = read_source(request.source, KINDS["balance_sheets"], request.options)
        except InputError as error:
            reasons[obligor] = str(error)
            continue
        if reading.faults:
            reasons[obligor] = str(reading.faults[0])
        else:
            currencies[obligor] = ", ".join(reading.currencies)
    if currencies:
        usual, _ = Counter(currencies.values()).most_common(1)[0]
        for obligor, currency in currencies.items():
            if currency != usual:
                reasons[obligor] = f"it reports in {currency}, and the firms that are stored in {usual}"
    return [request for obligor, request in by_obligor.items() if obligor not in reasons], reasons


def _ids_in_another_case(obligors: Iterable[str], inputs: Inputs) -> list[str]:
    """Windows puts the names of variables in capitals, and such an id would match no price and no exposure."""
    known = {*inputs.read("obligors")["obligor_id"], *inputs.latest("exposures", date.max)["obligor_id"]}
    by_folded = {obligor.casefold(): obligor for obligor in known}
    return [
        f"feeds.edgar_ciks names {obligor}, but the stored obligor is {by_folded[obligor.casefold()]}; case matters"
        for obligor in obligors
        if obligor not in known and obligor.casefold() in by_folded
    ]


def _last_stored(inputs: Inputs | None, kind: str, series: str | None) -> date | None:
    """Where the stored data ends: that of one indicator or one rating's spread, or with no series the whole kind's."""
    if inputs is None:
        return None
    if series is None:
        return inputs.latest_date(kind)
    rows = inputs.read(kind)
    column = "indicator" if kind == "indicators" else "rating"
    dates = rows.loc[rows[column] == series, "date"]
    return dates.max().date() if len(dates) else None
