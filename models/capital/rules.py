"""The Basel Committee's parameters. The setting ``basel`` overrides any of them, for a country's own rules."""

import difflib
import math
from collections.abc import Mapping
from typing import Literal, NamedTuple, get_args

from ...errors import InputError

Approach = Literal["standardised", "foundation", "advanced"]
APPROACHES: tuple[Approach, ...] = get_args(Approach)
NOT_COVERED = ("retail", "specialised", "securitisation", "derivative")
"""The products that have rules of their own, and so get no weight here."""
BANDS = {"aa": "AAA to AA-", "a": "A", "bbb": "BBB", "bb": "BB", "b": "B", "ccc": "below B-", "unrated": "unrated"}
"""The columns of the standardised tables."""
PHASE_IN_YEARS = range(2023, 2028)
"""Those that have an output floor of their own."""
_HIGHEST_WEIGHT = 12.5
Rules = Mapping[str, float]
"""Each rule's value, by its name."""


class Rule(NamedTuple):
    """One parameter."""

    value: float
    paragraph: str
    """Of the Basel Framework."""
    meaning: str
    highest: float = 1.0
    """The most that a user may set it to. The least is 0."""


def _weight(value: float, paragraph: str, of: str) -> Rule:
    return Rule(value, paragraph, f"Standardised weight of {of}", _HIGHEST_WEIGHT)


def _by_band(name: str, paragraph: str, of: str, *weights: float) -> dict[str, Rule]:
    pairs = zip(BANDS.items(), weights, strict=False)
    return {f"{name}_{band}": _weight(weight, paragraph, f"{of}: {ratings}") for (band, ratings), weight in pairs}


def _collateral(name: str, secured_lgd: float, haircut: float, lgd_floor: float) -> dict[str, Rule]:
    kind = f"{name.replace('_', ' ')} collateral"
    return {
        f"lgd_{name}": Rule(secured_lgd, "CRE32.11", f"Foundation LGD of what is secured on {kind}"),
        f"haircut_{name}": Rule(haircut, "CRE32.11", f"Least haircut of {kind}"),
        f"lgd_floor_{name}": Rule(lgd_floor, "CRE32.16", f"Least advanced LGD of what is secured on {kind}"),
    }


RULES = {
    "capital_ratio": Rule(0.08, "RBC20.1", "Capital as a share of risk-weighted assets"),
    "output_floor": Rule(0.725, "RBC20.4", "Least share of the standardised total, from 2028"),
    **{
        f"output_floor_{year}": Rule(share, "RBC90.1", f"The same in {year}")
        for year, share in zip(PHASE_IN_YEARS, (0.5, 0.55, 0.6, 0.65, 0.7), strict=True)
    },
    "large_exposure": Rule(0.1, "LEX10.8", "Share of Tier 1 from which an exposure is large"),
    "large_exposure_limit": Rule(0.25, "LEX20.1", "The most for one obligor or group"),
    "ccf_commitment": Rule(0.4, "CRE20.98", "Conversion factor of a commitment or a term loan"),
    "ccf_cancellable": Rule(0.1, "CRE20.100", "Of what can be cancelled at any time"),
    "ccf_guarantee": Rule(1.0, "CRE20.95", "Of a guarantee of debt"),
    "ccf_performance_guarantee": Rule(0.5, "CRE20.97", "Of a performance guarantee"),
    "ccf_trade_credit": Rule(0.2, "CRE20.99", "Of a short trade letter of credit"),
    "ccf_floor": Rule(0.5, "CRE32.36", "Least advanced conversion factor, as a share of those"),
    **_by_band("sovereign", "CRE20.7", "a sovereign", 0.0, 0.2, 0.5, 1.0, 1.0, 1.5, 1.0),
    **_by_band("bank", "CRE20.18", "a financial firm", 0.2, 0.3, 0.5, 1.0, 1.0, 1.5),
    "bank_unrated": _weight(0.75, "CRE20.21", "an unrated financial firm: grade B's. A has 0.4, and C 1.5"),
    **_by_band("short_bank", "CRE20.19", "a financial firm, for three months", 0.2, 0.2, 0.2, 0.5, 0.5, 1.5),
    "short_bank_unrated": _weight(0.5, "CRE20.21", "the same if it is unrated: grade B's. A has 0.2, and C 1.5"),
    **_by_band("corporate", "CRE20.43", "a corporate", 0.2, 0.5, 0.75, 1.0, 1.5, 1.5, 1.0),
    "sme_unrated": _weight(0.85, "CRE20.47", "an unrated SME"),
    "subordinated": _weight(1.5, "CRE20.60", "subordinated debt"),
    "defaulted": _weight(1.5, "CRE20.106", "a loan in default"),
    "defaulted_provided": _weight(1.0, "CRE20.106", "one that is provided for"),
    "provided_share": Rule(0.2, "CRE20.106", "The provision, as a share of the loan, that this takes"),
    "pd_floor": Rule(0.0005, "CRE32.4", "Least PD of any obligor but a sovereign", 0.1),
    "lgd_corporate": Rule(0.4, "CRE32.6", "Foundation LGD of a senior, unsecured loan to a corporate"),
    "lgd_other": Rule(0.45, "CRE32.6", "The same to a sovereign or a financial firm"),
    "lgd_subordinated": Rule(0.75, "CRE32.7", "The same of any subordinated loan"),
    "lgd_floor": Rule(0.25, "CRE32.16", "Least advanced LGD of what is unsecured"),
    **_collateral("financial", secured_lgd=0.0, haircut=0.0, lgd_floor=0.0),
    **_collateral("receivables", secured_lgd=0.2, haircut=0.4, lgd_floor=0.1),
    **_collateral("real_estate", secured_lgd=0.2, haircut=0.4, lgd_floor=0.1),
    **_collateral("other_physical", secured_lgd=0.25, haircut=0.4, lgd_floor=0.15),
    "foundation_maturity": Rule(2.5, "CRE32.44", "In years; 0 takes the measured maturity in its place", 5),
    "sme_turnover": Rule(50e6, "CRE31.8", "Yearly sales of the largest SME, in euros", math.inf),
    "sme_correlation": Rule(0.04, "CRE31.8", "By which the correlation falls at a tenth of those sales", 0.1),
    "financial_correlation": Rule(1.25, "CRE31.7", "Multiplies a large financial firm's correlation", 2),
    "advanced_turnover": Rule(500e6, "CRE30.34", "Sales, in euros, above which advanced is barred", math.inf),
}


def checked_overrides(overrides: Mapping[str, float]) -> dict[str, float]:
    """A user's own values, under the rules' names. An unknown name or an impossible value is an error."""
    found = {}
    for given, value in overrides.items():
        name = str(given).lower()
        if name not in RULES:
            nearest = difflib.get_close_matches(name, RULES, n=1)
            advice = f"; did you mean {nearest[0]}?" if nearest else ""
            raise InputError(f"there is no rule {given!r}{advice}")
        highest = RULES[name].highest
        if not isinstance(value, int | float) or not 0 <= value <= highest:
            raise InputError(f"the rule {name} is {value}; it must be a number from 0 to {highest:g}")
        found[name] = float(value)
    return found


def rules_with(overrides: Mapping[str, float]) -> Rules:
    """The Committee's values, with these in place of some."""
    return {name: rule.value for name, rule in RULES.items()} | checked_overrides(overrides)
