"""The large figures at the top of a run's report."""

from .book import defaulted_text
from .content import Report, Tile
from .figures import level_text, money, rounds_to_zero


def tiles(report: Report) -> list[Tile]:
    """None if the run has no loss forecast."""
    if report.headline() is None:
        return []
    level = level_text(report.confidence)
    return [
        _tile(report, "exposure", "Exposure"),
        _tile(report, "expected_loss", "Expected loss"),
        _tile(report, "var", f"VaR {level}"),
        _tile(report, "cvar", f"CVaR {level}"),
    ]


def _tile(report: Report, column: str, title: str) -> Tile:
    """One figure of the headline row, beside the same on the other bases and in the previous run."""
    lead = report.headline()
    assert lead is not None
    pit, forecast = report.headline("pit"), report.headline("forecast")
    previous = report.previous_headline()
    amount = lead[column]
    lines = []
    if column == "exposure":
        lines.append("Performing, at default (EAD)")
    else:
        lines.append(f"{amount / lead['exposure']:.2%} of exposure")
        if pit is not None:
            lines.append(f"PIT: {money(pit[column])}")
        if forecast is not None:
            lines.append(f"Forecast: {money(forecast[column])}")
    if previous is not None and previous[column] > 0:
        lines.append(_change_text(amount / previous[column] - 1))
    error = ""
    if f"{column}_se" in lead:
        error = f"± {money(lead[f'{column}_se'], like=amount)}"
    return Tile(title, money(amount), error, lines)


def _change_text(change: float) -> str:
    if change == 0:
        return "No change"
    if rounds_to_zero(change):
        return "Under 0.1% change"
    return f"{change:+.1%} change"


def tiles_note(report: Report) -> str:
    """What they mean, or why there are none."""
    if report.headline() is None:
        return "There is no loss forecast: it needs exposures, and their obligors' PDs or else ratings and a matrix."
    note = f"{report.horizon.capitalize()} of {report.cause_of_loss}. Xtreme-T by the copula, through the cycle (TTC)"
    if report.headline("pit") is not None:
        note += "; PIT is on the latest year's matrix"
    if report.headline("forecast") is not None:
        note += "; Forecast is on the next year's"
    note += ". ± is one standard error of the simulation."
    previous = report.previous_headline()
    if previous is not None:
        note += f" Changes are since {previous['as_of']}."
    return f"{note} {defaulted_text(report)}".rstrip()
