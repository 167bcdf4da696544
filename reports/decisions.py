"""Deals' prices and a better book, laid out for reading."""

import pandas as pd

from ..settings import Settings
from . import charts
from .content import Document, Notice, Report, Section, Table, Tile
from .figures import level_text, money, share_text
from .names import with_headings
from .tables import print_named

_RISK = ["exposure_id", "obligor_id", "grade", "exposure", "expected_loss", "allowance", "economic_capital"]
_RISK += ["economic_capital_se", "regulatory_capital"]
_RETURNS = ["exposure_id", "income", "margin", "break_even_margin", "return_on_capital"]
_AS_DEALS = {"exposure_id": "Deal"}
_TRADES_IN_TERMINAL = 15
_TRADES_ON_THE_PAGE = 500
_MOST_BINDING = 6


def print_prices(rows: pd.DataFrame, broken_limits: pd.DataFrame, report: Report, settings: Settings) -> None:
    """What the deals add, what they earn, and the limits that they break."""
    rows = rows.rename(columns={"ead": "exposure"})
    print(
        f"Amounts are in {report.currency or 'the currency of the book'}. Economic capital is what a deal adds to CVaR "
        f"at {level_text(report.confidence)}, less its expected loss."
    )
    title = f"What each adds; regulatory capital is the {settings.capital_approach} approach's, after the output floor"
    print_named(with_headings(rows[_RISK], _AS_DEALS), title)
    terms = settings.pricing
    title = f"What each earns in a year, against a hurdle of {share_text(terms.hurdle)} and a cost of {terms.cost:.2%}"
    print_named(with_headings(rows[_RETURNS], _AS_DEALS), title)
    if len(broken_limits):
        print_named(with_headings(broken_limits, _AS_DEALS), "Limits that would be broken")
    else:
        print("\nNo limit that is set would be broken.")


def outcome_text(books: pd.DataFrame, level: float) -> str:
    """From today's book to the optimised one, in a sentence."""
    today, optimised = books.iloc[0], books.iloc[1]
    return (
        f"CVaR at {level_text(level)} goes from {money(today['cvar'])} to {money(optimised['cvar'])} "
        f"({optimised['cvar'] / today['cvar'] - 1:+.1%}), and income from {money(today['income'])} to "
        f"{money(optimised['income'])} a year. Both CVaRs are from scenarios that the book was not fitted to."
    )


def binding_text(binding: list[str]) -> str:
    """The limits that hold the optimised book back, or "" if only the bounds do."""
    if not binding:
        return ""
    more = f"; and {len(binding) - _MOST_BINDING:,} more" if len(binding) > _MOST_BINDING else ""
    return f"It is held back by: {'; '.join(binding[:_MOST_BINDING])}{more}."


def print_better_book(books: pd.DataFrame, trades: pd.DataFrame, binding: list[str], report: Report) -> None:
    """The two books, and the first trades."""
    print(f"\n{outcome_text(books, report.confidence)} {binding_text(binding)}".rstrip())
    print_named(books.head(2), "The books")
    title = "Trades, in order of benefit"
    if len(trades) > _TRADES_IN_TERMINAL:
        title += f": the first {_TRADES_IN_TERMINAL} of {len(trades):,}"
    print_named(trades.head(_TRADES_IN_TERMINAL), title)


def better_book_document(
    books: pd.DataFrame, trades: pd.DataFrame, binding: list[str], report: Report, notes: list[str]
) -> Document:
    """The frontier, and every trade. Each note begins with Note: or Warning:."""
    today, optimised = books.iloc[0], books.iloc[1]
    names = {"cvar": f"CVaR {level_text(report.confidence)}", "income": "Income a year", "exposure": "Exposure"}
    names["expected_loss"] = "Expected loss"
    tiles = [Tile(name, money(optimised[key]), "", [f"Today: {money(today[key])}"]) for key, name in names.items()]
    frontier = Section(
        "The frontier",
        "Each point is the book with the least CVaR for its income, within the same bounds and limits. Income is "
        "spreads and fees over the risk-free rate, before losses and costs.",
        charts=[charts.frontier_chart(books, report.confidence)],
        tables=[Table("Books", books)],
    )
    named = report.with_obligor_names(trades) if "obligor_id" in trades else trades
    trading = Section(
        "Trades",
        "A scale of 1 is today's size. A trade's benefit is the CVaR that it saves, plus the income that it adds at "
        "the frontier's rate of CVaR for income. Trades are taken to be at today's margins, and to cost nothing.",
        tables=[Table("Trades", named, most=_TRADES_ON_THE_PAGE, searchable=True)],
    )
    notices = [Notice(severity.lower(), text) for severity, _, text in (note.partition(": ") for note in notes)]
    introduction = f"{outcome_text(books, report.confidence)} {binding_text(binding)}"
    title = f"A better book on {report.as_of}"
    return Document(title, report, report.subtitle, [frontier, trading], notices, tiles, introduction)
