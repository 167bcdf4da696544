"""Running CCruncher, a peer simulator of default losses, on the engine benchmark's book."""

import subprocess
import tempfile
import time
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

START = "01/01/2025"
HORIZON = "01/01/2026"


class Simulated(NamedTuple):
    """The time of a whole run, and each scenario's loss. Scenarios come in antithetic pairs."""

    seconds: float
    losses: np.ndarray


@dataclass(frozen=True, eq=False)
class CCruncher:
    """The program ``binary``, and a book with one loading for all obligors and one correlation between sectors.

    ``frame`` has a row for each obligor, with the columns rating, sector, pd, exposure and lgd.
    """

    binary: str
    frame: pd.DataFrame
    loading: float
    factor_correlation: float

    def run(self, copula: str, scenarios: int, seed: int = 1) -> Simulated:
        """Simulate on one thread. ``copula`` is in CCruncher's words: gaussian or t(5)."""
        with tempfile.TemporaryDirectory() as folder:
            book = Path(folder, "book.xml")
            book.write_text(self.input_xml(copula, scenarios, seed))
            started = time.perf_counter()
            subprocess.run([self.binary, "--threads=1", "-o", folder, str(book)], check=True, capture_output=True)
            seconds = time.perf_counter() - started
            losses = pd.read_csv(Path(folder, "portfolio.csv"), comment="#").iloc[:, 0]
        return Simulated(seconds, losses.to_numpy())

    def input_xml(self, copula: str, scenarios: int, seed: int) -> str:
        """CCruncher's input file for one year in default mode, with a factor for each sector."""
        pd_of_grade = self.frame.groupby("rating")["pd"].first()
        sectors = sorted(set(self.frame["sector"]))
        factor_of_sector = {sector: f"S{place}" for place, sector in enumerate(sectors)}
        factors = list(factor_of_sector.values())
        sections = [
            _parameters(copula, scenarios, seed),
            _ratings(pd_of_grade),
            _transitions(pd_of_grade),
            _factors(factors, self.loading),
            _correlations(factors, self.factor_correlation),
            _section("segmentations", ['<segmentation name="portfolio"/>']),
            _portfolio(self.frame, factor_of_sector),
        ]
        body = "\n".join(sections)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n<ccruncher>{body}</ccruncher>'


def _section(tag: str, elements: list[str], attributes: str = "") -> str:
    return f"<{tag}{attributes}>{''.join(elements)}</{tag}>"


def _parameters(copula: str, scenarios: int, seed: int) -> str:
    parameters = {
        "time.0": START,
        "time.T": HORIZON,
        "maxiterations": scenarios,
        "copula": copula,
        "rng.seed": seed,
        "antithetic": "true",
        "blocksize": 1024,
    }
    elements = [f'<parameter name="{name}" value="{value}"/>' for name, value in parameters.items()]
    return _section("parameters", elements)


def _ratings(pd_of_grade: pd.Series) -> str:
    grades = [*pd_of_grade.index, "D"]
    return _section("ratings", [f'<rating name="{grade}" description="grade {grade}"/>' for grade in grades])


def _transitions(pd_of_grade: pd.Series) -> str:
    """In twelve months a grade either stays or defaults."""

    def transition(start: str, end: str, probability: float) -> str:
        return f'<transition from="{start}" to="{end}" value="{probability:.12f}"/>'

    elements = []
    for grade, default_probability in pd_of_grade.items():
        elements.append(transition(grade, grade, 1 - default_probability))
        elements.append(transition(grade, "D", default_probability))
    elements.append(transition("D", "D", 1))
    return _section("transitions", elements, attributes=' period="12"')


def _factors(factors: list[str], loading: float) -> str:
    elements = [f'<factor name="{name}" loading="{loading}" description="{name}"/>' for name in factors]
    return _section("factors", elements)


def _correlations(factors: list[str], correlation: float) -> str:
    pairs = [(first, second) for first, second in product(factors, factors) if first < second]
    elements = [f'<correlation factor1="{first}" factor2="{second}" value="{correlation}"/>' for first, second in pairs]
    return _section("correlations", elements)


def _portfolio(frame: pd.DataFrame, factor_of_sector: dict[str, str]) -> str:
    elements = [
        f'<obligor rating="{row.rating}" factor="{factor_of_sector[row.sector]}" id="o{row.Index}">'
        f'<asset date="{START}" id="a{row.Index}"><data>'
        f'<values t="{HORIZON}" ead="{row.exposure}" lgd="{row.lgd}"/></data></asset></obligor>'
        for row in frame.itertuples()
    ]
    return _section("portfolio", elements)
