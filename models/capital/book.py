"""What the rules ask of a whole book: the output floor, and the size of its claims on each counterparty."""

from datetime import date

import numpy as np
import pandas as pd

from ..arrays import Floats
from .claims import SOVEREIGN, Claims, Guarantees
from .rules import PHASE_IN_YEARS, Rules
from .weights import Weighted

_LEAST_CCF = 0.1
"""Of a large exposure's undrawn amount (LEX30.6)."""


def output_floor_on(day: date, rules: Rules) -> float:
    """The share that is in force on the day. A day before the rules began takes their first year's."""
    year = max(day.year, PHASE_IN_YEARS[0])
    return rules[f"output_floor_{year}" if year in PHASE_IN_YEARS else "output_floor"]


def floored(rwa: Floats | float, standardised_rwa: Floats | float, floor: float) -> Floats:
    """A whole bank's risk-weighted assets are at least this share of its standardised ones (RBC20.4)."""
    return np.maximum(rwa, floor * np.asarray(standardised_rwa))


def stakes_of(claims: Claims, guarantees: Guarantees, standardised: Weighted) -> pd.DataFrame:
    """What each loan adds to large exposures: the columns loan (its position), on_guarantor, gross_ead and ead.

    The ead is after the guarantees and the financial collateral that the standardised approach counts. What a
    guarantee takes off is a further row, on the guarantor. Claims on sovereigns are exempt, and have no row.
    """
    gross = claims.drawn + np.maximum(claims.standard_ccf, _LEAST_CCF) * claims.undrawn
    unsecured = np.maximum(gross - claims.financial_cover, 0.0)
    share = standardised.guaranteed_share
    relief = share * unsecured
    on_borrowers = pd.DataFrame(
        {"loan": np.arange(len(gross)), "on_guarantor": False, "gross_ead": gross, "ead": unsecured - relief}
    )
    loan = guarantees.loan[(share[guarantees.loan] > 0) & (guarantees.claims.obligor_type != SOVEREIGN)]
    on_guarantors = pd.DataFrame({"loan": loan, "on_guarantor": True, "gross_ead": 0.0, "ead": relief[loan]})
    return pd.concat([on_borrowers[claims.obligor_type != SOVEREIGN], on_guarantors], ignore_index=True)
