"""The shapes in which each kind of table may come."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...file_names import ticker_in_name
from .draft import ROW_OBLIGORS
from .exchange_rates import base_of_columns, quotation_in
from .fred_series import known_series
from .headers import plain, spellings, tenor_years
from .layouts import Layout, WideColumn
from .money import currency_code
from .trials import TrialHeader, WideShape

_NOT_TICKERS = {"open", "high", "low", "volume", "close", "adjclose", "dividends", "stocksplits", "openint"}
_ROW_OBLIGORS_HEADINGS = {"noutstanding", "cnt", "count", "n", "obligors", "issuers", "numberofratingsoutstanding"}
_YFINANCE_CORNERS = {"price", "ticker", "attributes", "symbols", "date", ""}
_YFINANCE_COLUMNS = {"close": "close", "adjclose": "adj_close"}
_PERIOD = re.compile(r"(?i)(19|20)\d\d([ :-]?Q[1-4]|-\d\d(-\d\d)?)?|Q[1-4][ :-]?(19|20)\d\d")


def possible_layouts(trial: TrialHeader) -> Iterator[Layout]:
    """Each way to read the row as a header, best first."""
    long = trial.long()
    yield long
    match trial.kind.name:
        case "matrices":
            yield from _square_matrix(trial)
        case "curves":
            yield _curves_by_tenor(trial)
        case "fx_rates":
            yield from _exchange_rates(trial, long)
        case "default_rates":
            yield _default_rates_by_grade(trial)
        case "spreads":
            yield _spreads_by_grade(trial)
        case "indicators":
            if "indicator" in long.values or "indicator" in long.columns:
                yield _indicator_by_grade(trial)
            yield _indicators_by_name(trial)
        case "scenarios":
            yield from _wide_scenarios(trial, long)
        case "prices":
            yield from _yfinance_prices(trial)
            ticker = ticker_in_name(trial.clues.file)
            if ticker:
                yield replace(long, values={"obligor_id": ticker, **long.values})
            if _may_be_tickers(long):
                yield _prices_by_ticker(trial)


def _square_matrix(trial: TrialHeader) -> Iterator[Layout]:
    shape = WideShape(
        keys=["basis", "year", "from_rating"],
        side="from_rating",
        labels="to_rating",
        cells="probability",
        is_label=trial.is_grade,
    )
    layout = trial.wide(shape)
    for place, heading in enumerate(trial.headings):
        if plain(heading) in _ROW_OBLIGORS_HEADINGS and place not in layout.across:
            layout.columns[ROW_OBLIGORS] = [place]
        elif plain(heading) in spellings("rating") and "from_rating" not in trial.clues.options.columns:
            layout.columns["from_rating"] = [place]
    if len(layout.across) > 1:
        yield layout


def _curves_by_tenor(trial: TrialHeader) -> Layout:
    def is_tenor(heading: str) -> bool:
        series = known_series(heading)
        if series:
            return series.kind == "curves" and not (series.rates == "par" and has_zero_rates)
        return bool(tenor_years(heading))  # a tenor of 0 is none

    # The Fed's file has par yields beside the zero rates that they come from.
    has_zero_rates = any(plain(heading).startswith("sveny") for heading in trial.headings)
    return trial.wide(WideShape(keys=["date"], side="date", labels="tenor", cells="rate", is_label=is_tenor))


def _exchange_rates(trial: TrialHeader, long: Layout) -> Iterator[Layout]:
    """The base may be named in the rate's heading, or be the ECB's, which has a column for each currency."""
    for place, heading in enumerate(trial.headings):
        quotation = quotation_in(heading)
        if quotation and long.columns.get("rate", [place]) == [place]:
            yield replace(long, columns=long.columns | {"rate": [place]}, values=long.values | {"base": quotation.base})

    def is_currency(heading: str) -> bool:
        return len(heading) == 3 and currency_code(heading) is not None

    wide = trial.wide(WideShape(["date", "base"], side="date", labels="currency", cells="rate", is_label=is_currency))
    base = base_of_columns(trial.headings)
    yield replace(wide, values={"base": base, **wide.values}) if base else wide


def _default_rates_by_grade(trial: TrialHeader) -> Layout:
    shape = WideShape(keys=["year"], side="year", labels="rating", cells="default_rate", is_label=trial.is_grade)
    return trial.wide(shape)


def _spreads_by_grade(trial: TrialHeader) -> Layout:
    def is_grade_or_series(heading: str) -> bool:
        series = known_series(heading)
        return series.kind == "spreads" if series else trial.is_grade(heading)

    shape = WideShape(keys=["date", "tenor"], side="date", labels="rating", cells="spread", is_label=is_grade_or_series)
    return trial.wide(shape)


def _indicator_by_grade(trial: TrialHeader) -> Layout:
    shape = WideShape(keys=["date", "indicator"], side="date", labels="rating", cells="value", is_label=trial.is_grade)
    return trial.wide(shape)


def _indicators_by_name(trial: TrialHeader) -> Layout:
    def is_name(heading: str) -> bool:
        return plain(heading) != "value"

    shape = WideShape(keys=["date", "rating"], side="date", labels="indicator", cells="value", is_label=is_name)
    return trial.wide(shape)


def _wide_scenarios(trial: TrialHeader, long: Layout) -> Iterator[Layout]:
    """A column for each variable, as the Federal Reserve has it; or a row for each, and a column for each period."""

    def is_variable(heading: str) -> bool:
        return plain(heading) != "value"

    def is_period(heading: str) -> bool:
        return bool(_PERIOD.fullmatch(heading.strip()))

    if "variable" in long.columns:
        keys = ["vintage", "scenario", "variable", "unit"]
        yield trial.wide(WideShape(keys, side="variable", labels="date", cells="value", is_label=is_period))
    else:
        keys = ["vintage", "scenario", "date", "unit"]
        yield trial.wide(WideShape(keys, side="date", labels="variable", cells="value", is_label=is_variable))


def _may_be_tickers(long: Layout) -> bool:
    """Any word may be a ticker, so the headings are taken for tickers only if none is a field of a price file."""
    has_price_field = any(plain(heading) in _NOT_TICKERS for heading in long.header)
    return not has_price_field and "close" not in long.columns and "obligor_id" not in long.columns


def _prices_by_ticker(trial: TrialHeader) -> Layout:
    def is_ticker(heading: str) -> bool:
        return heading != ""

    return trial.wide(WideShape(keys=["date"], side="date", labels="obligor_id", cells="close", is_label=is_ticker))


def _yfinance_prices(trial: TrialHeader) -> Iterator[Layout]:
    """yfinance's header: a row of fields and a row of tickers, in either order, and then perhaps one for the date."""
    head = trial.sheet.head
    start = trial.row + 2
    if start > len(head):
        return
    fields, tickers = head[trial.row : start]
    if len(fields) != len(tickers):
        return
    if "close" in map(plain, tickers):
        fields, tickers = tickers, fields
    if plain(fields[0]) not in _YFINANCE_CORNERS or plain(tickers[0]) not in _YFINANCE_CORNERS:
        return
    across = {
        place: WideColumn(tickers[place], _YFINANCE_COLUMNS[plain(name)])
        for place, name in enumerate(fields)
        if plain(name) in _YFINANCE_COLUMNS
    }
    if not all(column.label for column in across.values()):
        return
    if start < len(head) and plain("".join(head[start])) in ("date", "datetime"):
        start += 1
    header = ["Date"] + [f"{name} {ticker}" for name, ticker in zip(fields[1:], tickers[1:], strict=True)]
    yield Layout(
        trial.kind, start, header, {"date": [0]}, values={}, across=across, label_column="obligor_id", is_stacked=True
    )
