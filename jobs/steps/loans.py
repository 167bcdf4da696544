"""Each grade's curve, and each exposure's value in each end grade."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ...errors import InputError
from ...models.arrays import Floats
from ...models.valuation import Curve, horizon_values
from ...ratings import LETTER_SCALE, Scale
from ...ratings.scale import NOT_RATED
from ...seeds.published import RECOVERY
from ...settings import MethodSettings
from ..night import Lacks, Night

_TENORS = np.array([1.0, 2, 3, 4, 5, 7, 10, 20, 30])


@dataclass(frozen=True, eq=False)
class Loans:
    exposures: pd.DataFrame
    """Those that can be valued, with the columns rank, lgd and lgd_sd filled in."""
    values: Floats
    """(exposures, end grades)"""
    left_out: pd.DataFrame
    """The others, with the column reason."""


def forward_curves(night: Night) -> None:
    spreads, scale = night.inputs.read("spreads", night.as_of), night.scale
    if night.risk_free is None or spreads.empty:
        lacking = ["curves"] * (night.risk_free is None) + ["spreads"] * spreads.empty
        raise Lacks(f"{' and '.join(lacking)} dated on or before {night.as_of}")
    spreads["rank"] = scale.ranks(spreads["rating"])
    spreads = spreads[spreads["date"] == spreads.groupby("rank")["date"].transform("max")]
    by_rank = dict(iter(spreads.groupby("rank")))
    # A notch with no spread of its own takes its letter grade's.
    for rank, grade in enumerate(scale.grades[:-1]):
        letter = LETTER_SCALE.find(grade)
        if (
            rank not in by_rank
            and letter is not None
            and (shared := scale.find(LETTER_SCALE.grades[letter])) in by_rank
        ):
            by_rank[rank] = by_rank[shared]
    night.quoted = np.array([rank in by_rank for rank in range(scale.default)] + [True])
    if not night.quoted[:-1].any():
        raise Lacks(f"spreads of a grade above default, dated on or before {night.as_of}")
    night.dated["spreads"] = min(rows["date"].iloc[0] for rows in by_rank.values()).date()
    night.curves = []
    for rank, grade in enumerate(scale.grades[:-1]):
        if rank not in by_rank:  # a placeholder: revaluation goes on only if nothing can reach the grade
            night.curves.append(night.risk_free)
            continue
        rows = by_rank[rank] if by_rank[rank]["tenor"].isna().all() else by_rank[rank].dropna(subset="tenor")
        mean = rows.groupby(rows["tenor"].fillna(1.0))["spread"].mean()
        curve = night.risk_free + Curve(mean.index, mean * night.stress.spread_multiple + night.stress.spread_add)
        night.curves.append(curve)
        rates = {
            "zero_rate": curve.rate(_TENORS),
            "forward_rate": curve.forward_discount(_TENORS) ** (-1 / _TENORS) - 1,
        }
        night.add("forward_curves", pd.DataFrame({"grade": grade, "tenor": _TENORS} | rates))


def valued(
    book: pd.DataFrame, book_date: date, ranks: pd.Series, curves: list[Curve], scale: Scale, observed: np.ndarray,
    settings: MethodSettings,
) -> Loans:  # fmt: skip
    rank = ranks.reindex(book["obligor_id"], fill_value=NOT_RATED).to_numpy()
    reasons = {
        "matured": (book["maturity"] <= pd.Timestamp(book_date)).to_numpy(),
        "unrated": rank == NOT_RATED,
        "already in default": rank == scale.default,
        "no matrix has a row for its grade": ~observed[rank],
    }
    reason = np.select(list(reasons.values()), list(reasons), "")
    kept = book[reason == ""].assign(rank=rank[reason == ""]).reset_index(drop=True)
    seniority = kept["seniority"].fillna(settings.seniority)
    mean, spread = (
        seniority.map({name: pair[part] for name, pair in RECOVERY.items()}).astype(float) for part in (0, 1)
    )
    usual_sd = spread.where(kept["lgd"].isna() & settings.random_recovery, 0.0)
    kept["lgd"], kept["lgd_sd"] = kept["lgd"].fillna(1 - mean), kept["lgd_sd"].fillna(usual_sd)
    for row in kept[(kept["lgd_sd"] > 0) & (kept["lgd_sd"] ** 2 >= kept["lgd"] * (1 - kept["lgd"]))][:1].itertuples():
        raise InputError(f"lgd_sd of exposure {row.exposure_id} is too large for a mean lgd of {row.lgd:.4g}")
    values = np.zeros((0, len(scale.grades)))
    if len(kept):
        terms = (kept["amount"], kept["coupon"], kept["maturity"], 1 - kept["lgd"])
        values = horizon_values(
            *terms, as_of=book_date, curves=curves, frequency=kept["frequency"].fillna(1).astype(int)
        )
    return Loans(kept, values, book[reason != ""].assign(reason=reason[reason != ""]))


def revaluation(night: Night) -> None:
    if night.book.empty:
        raise Lacks(f"exposures dated on or before {night.as_of} (--book-as-of takes a later book)")
    if night.ranks is None or night.curves is None:
        raise Lacks("ratings" if night.ranks is None else "forward curves")
    scale = night.scale
    observed = night.matrices["ttc"].observed if night.matrices else np.ones(len(scale.grades), dtype=bool)
    loans = valued(night.book, night.book_date, night.ranks, night.curves, scale, observed, night.settings)
    left_out = loans.left_out.groupby(["obligor_id", "reason"], as_index=False).agg(exposure=("amount", "sum"))
    night.add("exclusions", left_out.assign(step="revaluation"))
    kept = loans.exposures
    if not kept["amount"].sum() > 0:
        raise Lacks("an exposure that can be valued; see v_exclusions")
    needed = np.isin(np.arange(len(scale.grades)), kept["rank"])
    needed |= np.any([matrix.probabilities[needed].any(axis=0) for matrix in night.matrices.values()], axis=0)
    if missing := list(np.array(scale.grades)[needed & ~night.quoted]):
        raise Lacks(f"spreads for {', '.join(missing)} dated on or before {night.as_of}")
    night.loans = loans
    night.add("exposures", kept.assign(grade=np.array(scale.grades)[kept["rank"]], exposure=kept["amount"]))
    rows, grades = np.divmod(np.arange(loans.values.size), len(scale.grades))
    long = {
        "exposure_id": pd.Categorical(kept["exposure_id"]).take(rows),
        "end_grade": pd.Categorical(scale.grades).take(grades),
    }
    night.add("revaluations", pd.DataFrame(long | {"value": loans.values.ravel()})[night.quoted[grades]])
