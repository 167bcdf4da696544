"""A web feed into the store."""

from datetime import date
from functools import partial

from ...settings import Settings
from ...sources import NamedBytes
from ...store import Database, Inputs
from ...store.revisions import is_ready
from .checking import Request
from .importing import Imported, import_sources


def fetch_feed(settings: Settings, feed: str, since: date | None = None) -> Imported | None:
    """Download everything first, so that a failure changes nothing. None if the service had nothing."""
    from ...sources.feeds import download

    with Database(settings.db) as db:
        inputs = Inputs(db) if is_ready(db) else None
        files = download(feed, settings.feeds, partial(_last_stored, inputs), since)
    if not files:
        return None
    return import_sources(
        settings, [Request(NamedBytes(file.name, file.data), file.kind, file.options) for file in files]
    )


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
