"""The report as one page that needs no network."""

from importlib.resources import files
from typing import Any

import jinja2
import pandas as pd
from plotly.offline import get_plotlyjs

from .content import Report, Section
from .figures import money, shown
from .sections import lead_of
from .summary import SYNTHETIC, warnings_of

_WORDS = {
    "cvar": "CVaR",
    "var": "VaR",
    "dd": "DD",
    "cdd": "CDD",
    "pd": "PD",
    "cpd": "CPD",
    "se": "error",
    "auc": "AUC",
    "cds": "CDS",
    "n": "n",
    "r": "r",
}


def _heading(column: str) -> str:
    words = " ".join(_WORDS.get(word, word) for word in str(column).split("_"))
    return words if column in _WORDS else words[:1].upper() + words[1:]


def _tiles(report: Report) -> list[dict[str, Any]]:
    now, then = lead_of(report), lead_of(report, "previous_risk")
    if now is None:
        return []
    level, pit = (
        shown(report.confidence, "confidence"),
        report.table(
            "portfolio_risk", "model == 'xtreme_t' and basis == 'pit' and method == 'copula' and confidence == @level"
        ),
    )
    tiles = []
    for name, title in (
        ("exposure", "Exposure"),
        ("expected_loss", "Expected loss"),
        ("var", f"VaR {level}"),
        ("cvar", f"CVaR {level}"),
    ):
        lines = [f"{now[name] / now['exposure']:.2%} of exposure"] if name != "exposure" else []
        lines += [f"PIT: {money(pit[name].iloc[0])}"] if len(pit) and name != "exposure" else []
        if then is not None and then[name] > 0:
            lines.append(f"{now[name] / then[name] - 1:+.1%} change")
        error = f"± {money(now[f'{name}_se'], like=now[name])}" if f"{name}_se" in now else ""
        tiles.append({"title": title, "value": money(now[name]), "error": error, "lines": lines})
    return tiles


def page(report: Report, parts: list[Section]) -> str:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    then = lead_of(report, "previous_risk")
    return template.render(
        report=report,
        sections=parts,
        tiles=_tiles(report),
        since="" if then is None else f" Changes are since {then['as_of']}.",
        warnings=warnings_of(report),
        synthetic=SYNTHETIC,
        plotly=get_plotlyjs(),
        shown=shown,
        heading=_heading,
        numeric=pd.api.types.is_numeric_dtype,
    )
