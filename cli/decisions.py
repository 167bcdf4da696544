"""Commands that weigh a change to the book: a deal's price, and a better book."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from .app import command
from .options import Format, Label, StoredDate, Style, pairs
from .reading import (
    DateFormat,
    Decimal,
    Encoding,
    Map,
    Mapping,
    Missing,
    Sectors,
    Sheet,
    Unit,
    Value,
    Where,
    Word,
    read_options,
    suggesting,
)
from .terminal import progress_bar, say

if TYPE_CHECKING:
    from ..settings import Settings

By = StrEnum("By", "sector obligor")
_USUAL_PAGE = Path("xtreme-optimised.html")


@command(quick=True)
def price(
    settings: "Settings",
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Proposed loans, laid out as a tape is.")],
    as_of: StoredDate = None,
    label: Label = None,
    columns: Map = None,
    value: Value = None,
    where: Where = None,
    word: Word = None,
    missing: Missing = None,
    sectors: Sectors = None,
    mapping: Mapping = None,
    sheet: Sheet = None,
    unit: Unit = None,
    date_format: DateFormat = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    style: Format = Style.table,
) -> None:
    """Show what proposed loans would add to a stored run, and earn. Nothing is stored.

    The settings pricing.hurdle, pricing.cost and pricing.undrawn_fee are your terms.
    """
    from ..jobs.decisions.pricing import price_deals
    from ..jobs.intake.mappings import requests_with
    from ..jobs.review.reporting import heading
    from ..jobs.review.stored import chosen_run
    from ..reports.decisions import print_prices
    from ..reports.summary import SYNTHETIC_NOTICE, print_heading
    from ..reports.tables import print_frame
    from ..store import open_database

    options = read_options(
        columns=columns,
        value=value,
        where=where,
        word=word,
        missing=missing,
        unit=unit,
        sectors=sectors,
        sheet=sheet,
        date_format=date_format,
        decimal=decimal,
        encoding=encoding,
    )
    with open_database(settings.db) as db, suggesting():
        run = chosen_run(db, as_of, label)
        [request] = requests_with(settings, [file], "tape", options, mapping)
        found = price_deals(db, settings, run, request)
        report = heading(db, run)
    say(found.reading)
    if style == Style.table:
        print_heading(report)
        print_prices(found.rows, found.broken_limits, report, found.settings)
    else:
        print_frame(found.rows, style)
        if report.synthetic:
            say(SYNTHETIC_NOTICE)
    if found.notes:
        say("\n".join(["", *found.notes]))


@command()
def optimise(
    settings: "Settings",
    by: Annotated[By, typer.Option(help="What is scaled.")] = By.sector,
    bounds: Annotated[
        str, typer.Option(metavar="LOW:HIGH", help="Of every scale, where 1 is today's size.")
    ] = "0.5:1.5",
    bound: Annotated[
        list[str] | None, typer.Option(metavar="NAME=LOW:HIGH", help="One sector's or obligor's own. 1:1 holds it.")
    ] = None,
    income: Annotated[float | None, typer.Option(metavar="AMOUNT", help="The least, a year. Default: today's.")] = None,
    exposure: Annotated[float | None, typer.Option(min=0, metavar="AMOUNT", help="The most. Default: today's.")] = None,
    as_of: StoredDate = None,
    label: Label = None,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="The page with the frontier. The workbook is written beside it.")
    ] = _USUAL_PAGE,
    style: Format = Style.table,
) -> None:
    """Find the book with the least CVaR for its income, and the trades that lead there.

    It keeps within the settings checks.sector_limit, checks.obligor_limit and tier1_capital.
    """
    from ..jobs.decisions.optimising import Wish, optimise_book
    from ..jobs.review.reporting import report_paths, summary, write_document
    from ..jobs.review.stored import chosen_run
    from ..reports.decisions import better_book_document, print_better_book
    from ..reports.summary import print_heading
    from ..reports.tables import print_frame
    from ..store import open_database

    own_bounds = {name: _range("--bound", text) for name, text in pairs("--bound", bound).items()}
    wish = Wish("sector" if by == By.sector else "obligor", _range("--bounds", bounds), own_bounds, income, exposure)
    paths = report_paths(out, named=out != _USUAL_PAGE)
    with open_database(settings.db) as db, progress_bar() as progress:
        run = chosen_run(db, as_of, label)
        found = optimise_book(db, settings, run, wish, progress)
        report = summary(db, run)
    write_document(better_book_document(found.books, found.trades, found.binding, report, found.notes), paths)
    if style == Style.table:
        print_heading(report)
        print_better_book(found.books, found.trades, found.binding, report)
    else:
        print_frame(found.trades, style)
    say("\n".join(["", *found.notes, f"The frontier and every trade are in {paths[0]} and {paths[1]}."]))


def _range(option: str, text: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.split(":"))
    except ValueError:
        raise InputError(f"{option} {text}: write the scales as LOW:HIGH, such as 0.5:1.5") from None
    if not 0 <= low <= high < float("inf"):
        raise InputError(f"{option} {text}: the scales must be at least 0, with the lower first")
    return low, high
