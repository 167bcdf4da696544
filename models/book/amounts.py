"""What is at stake in each row, by the Basel Framework's conversion factors (CRE20) and collateral rules (CRE32)."""

import numpy as np
import pandas as pd

from ...ids import mapped
from ..arrays import Floats

CONVERSION_FACTORS = {"guarantee": 1.0, "performance_guarantee": 0.5, "trade_credit": 0.2, "cancellable": 0.1}
_COMMITMENT_FACTOR = 0.4
"""Of every other product."""
_SECURED_LGD = {"financial": 0.0, "receivables": 0.2, "real_estate": 0.2, "other_physical": 0.25}
_HAIRCUTS = {"financial": 0.0, "receivables": 0.4, "real_estate": 0.4, "other_physical": 0.4}
"""Financial collateral is taken for cash."""


def at_stake(rows: pd.DataFrame, rate: Floats) -> pd.DataFrame:
    """The rows with their amounts divided by each one's exchange rate, a ccf in each, and the column ead.

    EAD = amount + ccf x undrawn. A negative amount counts as 0, and nothing can be drawn after maturity.
    """
    amount = _converted(rows["amount"], rate)
    undrawn = _converted(rows["undrawn"], rate)
    ccf = conversion_factors(rows).mask((rows["maturity"] < rows["date"]) & (undrawn > 0), 0.0)
    return rows.assign(
        amount=amount,
        undrawn=undrawn,
        ccf=ccf,
        ead=amount + ccf * undrawn,
        balloon=np.minimum(_converted(rows["balloon"], rate), amount),
        collateral_value=_converted(rows["collateral_value"], rate),
    )


def conversion_factors(rows: pd.DataFrame) -> pd.Series:
    """Each row's own ccf, or else its product's."""
    return (
        rows["ccf"].where(rows["ccf"].notna(), mapped(rows["product"], CONVERSION_FACTORS)).fillna(_COMMITMENT_FACTOR)
    )


def _converted(amounts: pd.Series, rate: Floats) -> pd.Series:
    """Nothing is nothing in any currency, even one with no rate."""
    return (amounts / rate).where(amounts > 0, 0.0)


def secured_lgd(rows: pd.DataFrame, unsecured_lgd: pd.Series) -> pd.Series:
    """LGD = (1 - s) x the unsecured LGD + s x the collateral's, where s = min(1, value x (1 - haircut) / EAD)."""
    collateral = rows["collateral_type"]
    haircut = rows["collateral_haircut"].where(rows["collateral_haircut"].notna(), mapped(collateral, _HAIRCUTS))
    secured_share = (rows["collateral_value"] * (1 - haircut) / rows["ead"]).clip(upper=1)
    blend = (1 - secured_share) * unsecured_lgd + secured_share * mapped(collateral, _SECURED_LGD)
    return blend.where((rows["ead"] > 0) & collateral.notna(), unsecured_lgd)


def narrowed_lgd_sd(unsecured_lgd: pd.Series, unsecured_sd: pd.Series, lgd: pd.Series) -> pd.Series:
    """Collateral shrinks the standard deviation as it does the mean, since what cash covers cannot be lost."""
    return unsecured_sd * (lgd / unsecured_lgd)


def varies_too_much(rows: pd.DataFrame) -> pd.Series:
    """Whether lgd_sd is impossible: no distribution from 0 to 1 has a variance above mean x (1 - mean)."""
    return (rows["lgd_sd"] > 0) & (rows["lgd_sd"] ** 2 >= rows["lgd"] * (1 - rows["lgd"]))
