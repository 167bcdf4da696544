import numpy as np
import pytest
from scipy import stats

from xtreme.errors import InputError
from xtreme.models.portfolio import parse_law

HEAVY = ["t:5", "nig:1", "gh:1,0.5", "mixture:0.35@0.9,6.85@0.1"]


@pytest.mark.parametrize(
    ("law", "peer"),
    [("t:3", stats.t(3)), ("nig:0.7", stats.genhyperbolic(-0.5, 0.7, 0)), ("gh:1,0.5", stats.genhyperbolic(1, 0.5, 0))],
)
def test_laws_match_scipy(law, peer):
    law = parse_law(law)
    chances = np.array([1e-7, 1e-3, 0.2, 0.5, 0.99])
    scale = np.sqrt(getattr(law, "shape", 1))  # SciPy's mixing variable is ours over the shape
    assert peer.cdf(law.quantile(chances) / scale) == pytest.approx(chances, rel=1e-5)
    assert law.cdf(law.quantile(chances)) == pytest.approx(chances, rel=1e-6)
    mixing = stats.invgamma(1.5, scale=1.5) if law.name == "t:3" else stats.geninvgauss(law.order, law.shape)
    assert mixing.cdf(law.mixing_quantile(stats.norm.ppf(chances))) == pytest.approx(chances, rel=1e-3)


@pytest.mark.parametrize("text", ["t", "t:0", "cauchy", "nig:-1", "gh:1", "mixture:1@0.5", "t:five"])
def test_bad_laws_are_refused(text):
    with pytest.raises(InputError):
        parse_law(text)


@pytest.mark.parametrize("law", HEAVY)
def test_theorem_1_mixtures_have_long_tails(law):
    law = parse_law(law)
    far = np.array([4, 5, 6])
    ratio = law.cdf(-far * np.sqrt(law.nodes[0] @ law.nodes[1])) / stats.norm.cdf(-far)
    assert ratio[0] > 1 and (np.diff(ratio) > 0).all()


def test_tail_dependence():
    w, weights = parse_law("t:4").nodes
    pair = stats.multivariate_normal(cov=[[1, 0.5], [0.5, 1]])
    joint = sum(
        weight * pair.cdf([stats.t.ppf(1e-6, 4) / np.sqrt(v)] * 2) for v, weight in zip(w, weights, strict=True)
    )
    assert parse_law("t:4").tail_dependence(0.5) == pytest.approx(joint / 1e-6, abs=0.002)
    assert [parse_law(law).tail_dependence(0.5) for law in ("normal", *HEAVY[1:])] == [0] * 4
