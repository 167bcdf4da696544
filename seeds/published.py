"""Published tables, each with its publisher's credit. Every public figure here is a fraction."""

from typing import NamedTuple

CREDITMETRICS_CREDIT = "Gupton, Finger and Bhatia (1997), CreditMetrics Technical Document, J.P. Morgan"
DEFAULT_RATES_CREDIT = "S&P Global Ratings, 2024 annual global corporate default study, from a transcription"
BANK_RATES_CREDIT = "Federal Reserve Board, delinquency and charge-off rates on all loans at US commercial banks"

GRADES = ("AAA", "AA", "A", "BBB", "BB", "B", "CCC")
"""The grades of every table here, from best to worst. Default is not among them."""


def _fractions(percentages: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(round(percent / 100, 4) for percent in percentages)


class Recovery(NamedTuple):
    """The mean and standard deviation of what is recovered in a default, as shares of face."""

    mean: float
    stdev: float


RECOVERY = {
    "senior secured": Recovery(mean=0.5380, stdev=0.2686),
    "senior unsecured": Recovery(mean=0.5113, stdev=0.2545),
    "senior subordinated": Recovery(mean=0.3852, stdev=0.2381),
    "subordinated": Recovery(mean=0.3274, stdev=0.2018),
    "junior subordinated": Recovery(mean=0.1709, stdev=0.1090),
}
"""CreditMetrics: recovery by seniority."""

_MATRIX_PERCENT = {
    "AAA": (90.81, 8.33, 0.68, 0.06, 0.12, 0.00, 0.00, 0.00),
    "AA": (0.70, 90.65, 7.79, 0.64, 0.06, 0.14, 0.02, 0.00),
    "A": (0.09, 2.27, 91.05, 5.52, 0.74, 0.26, 0.01, 0.06),
    "BBB": (0.02, 0.33, 5.95, 86.93, 5.30, 1.17, 0.12, 0.18),
    "BB": (0.03, 0.14, 0.67, 7.73, 80.53, 8.84, 1.00, 1.06),
    "B": (0.00, 0.11, 0.24, 0.43, 6.48, 83.46, 4.07, 5.20),
    "CCC": (0.22, 0.00, 0.22, 1.30, 2.38, 11.24, 64.86, 19.79),
}
MATRIX = {grade: _fractions(row) for grade, row in _MATRIX_PERCENT.items()}
"""CreditMetrics: one-year moves to each of GRADES and then default. As printed, B sums to 0.9999 and CCC to 1.0001."""

FORWARD_RATES: dict[str, tuple[float, ...]] = {
    "AAA": (0.0360, 0.0417, 0.0473, 0.0512),
    "AA": (0.0365, 0.0422, 0.0478, 0.0517),
    "A": (0.0372, 0.0432, 0.0493, 0.0532),
    "BBB": (0.0410, 0.0467, 0.0525, 0.0563),
    "BB": (0.0555, 0.0602, 0.0678, 0.0727),
    "B": (0.0605, 0.0702, 0.0803, 0.0852),
    "CCC": (0.1505, 0.1502, 0.1403, 0.1352),
}
"""CreditMetrics: zero rates for 1 to 4 years, starting in one year and compounded annually."""

# The default rate of each of GRADES, then delinquency, then charge-offs.
_YEARLY_PERCENT = {
    1995: (0.00, 0.00, 0.00, 0.17, 1.00, 4.57, 28.00, 2.50, 0.50),
    1996: (0.00, 0.00, 0.00, 0.00, 0.45, 2.90, 8.00, 2.44, 0.59),
    1997: (0.00, 0.00, 0.00, 0.25, 0.19, 3.50, 12.00, 2.30, 0.64),
    1998: (0.00, 0.00, 0.00, 0.41, 0.98, 4.65, 42.86, 2.21, 0.65),
    1999: (0.00, 0.17, 0.18, 0.19, 0.95, 7.45, 33.82, 2.16, 0.60),
    2000: (0.00, 0.00, 0.26, 0.36, 1.15, 7.67, 35.96, 2.20, 0.66),
    2001: (0.00, 0.00, 0.26, 0.33, 2.91, 11.34, 45.45, 2.61, 0.94),
    2002: (0.00, 0.00, 0.00, 0.99, 2.83, 8.11, 44.19, 2.69, 1.07),
    2003: (0.00, 0.00, 0.00, 0.22, 0.57, 4.03, 32.53, 2.33, 0.86),
    2004: (0.00, 0.00, 0.08, 0.00, 0.44, 1.45, 15.83, 1.80, 0.59),
    2005: (0.00, 0.00, 0.00, 0.07, 0.31, 1.74, 9.02, 1.57, 0.54),
    2006: (0.00, 0.00, 0.00, 0.00, 0.30, 0.81, 13.33, 1.57, 0.40),
    2007: (0.00, 0.00, 0.00, 0.00, 0.20, 0.25, 15.24, 2.05, 0.60),
    2008: (0.00, 0.38, 0.38, 0.49, 0.82, 4.09, 27.27, 3.67, 1.44),
    2009: (0.00, 0.00, 0.22, 0.55, 0.76, 10.87, 49.46, 6.56, 2.65),
    2010: (0.00, 0.00, 0.00, 0.00, 0.59, 0.86, 22.83, 6.96, 2.66),
    2011: (0.00, 0.00, 0.00, 0.07, 0.00, 1.68, 16.54, 5.83, 1.63),
    2012: (0.00, 0.00, 0.00, 0.00, 0.30, 1.57, 27.52, 5.02, 1.12),
    2013: (0.00, 0.00, 0.00, 0.00, 0.10, 1.52, 24.67, 3.96, 0.69),
    2014: (0.00, 0.00, 0.00, 0.00, 0.00, 0.78, 17.42, 3.00, 0.48),
    2015: (0.00, 0.00, 0.00, 0.00, 0.16, 2.41, 26.51, 2.34, 0.42),
    2016: (0.00, 0.00, 0.00, 0.06, 0.47, 3.74, 33.00, 2.10, 0.46),
    2017: (0.00, 0.00, 0.00, 0.00, 0.08, 1.00, 26.56, 1.85, 0.47),
    2018: (0.00, 0.00, 0.00, 0.00, 0.00, 0.94, 27.18, 1.62, 0.46),
    2019: (0.00, 0.00, 0.00, 0.11, 0.00, 1.50, 29.61, 1.48, 0.48),
    2020: (0.00, 0.00, 0.00, 0.00, 0.94, 3.55, 47.88, 1.56, 0.49),
    2021: (0.00, 0.00, 0.00, 0.00, 0.00, 0.52, 10.96, 1.35, 0.24),
    2022: (0.00, 0.00, 0.00, 0.00, 0.32, 1.10, 13.84, 1.22, 0.26),
    2023: (0.00, 0.00, 0.00, 0.11, 0.25, 1.25, 30.89, 1.29, 0.49),
    2024: (0.00, 0.00, 0.00, 0.05, 0.17, 1.72, 28.36, 1.49, 0.65),
}
DEFAULT_RATES = {year: _fractions(row[:-2]) for year, row in _YEARLY_PERCENT.items()}
"""S&P Global Ratings: the share of each of GRADES that defaulted in the year."""
DELINQUENCY = {year: _fractions(row)[-2] for year, row in _YEARLY_PERCENT.items()}
"""Federal Reserve Board: the year's mean delinquency rate."""
CHARGE_OFF = {year: _fractions(row)[-1] for year, row in _YEARLY_PERCENT.items()}
"""Federal Reserve Board: the year's mean charge-off rate."""
