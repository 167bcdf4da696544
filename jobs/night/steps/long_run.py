"""The fitted firms' asset values over several years."""

from dataclasses import dataclass

from ....models.arrays import Floats
from ....models.structural.merton import Benchmark
from ....settings import Settings
from ..given import Market, ReadPrices
from ..outcome import Outcome, Skipped
from .firms import Firms
from .fitting import fit_batches


@dataclass(frozen=True, eq=False)
class LongRun(Outcome):
    """Of the firms in ``Firms.facts``, in that order. Some fits may not have converged."""

    benchmark: Benchmark
    """Xtreme-Q's."""
    returns: list[Floats]
    """Each firm's assets' daily returns, from which the copula on the TTC basis takes its correlations."""


def long_run_assets(
    firms: Firms | Skipped, read_prices: ReadPrices, market: Market, settings: Settings
) -> LongRun | Skipped:
    """The year's Merton fit again, over as much of each long span as has prices. The debt stays as it is today."""
    if isinstance(firms, Skipped):
        return Skipped(lacks="asset values")
    found = fit_batches(read_prices(*market.benchmark_span), firms.facts, firms.fit.rate, settings)
    benchmark = Benchmark(found.asset_volatility, found.mean_return)
    if market.correlation_span != market.benchmark_span:  # usually they are one and the same
        del found  # so that two spans' returns are never held together
        found = fit_batches(read_prices(*market.correlation_span), firms.facts, firms.fit.rate, settings)
    return LongRun(benchmark, found.returns)
