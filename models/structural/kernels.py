"""Compiled solvers for Merton's model. Money is in units of the default point, so F = 1, and the horizon is one year.

The solvers share these arguments, of which the arrays have an entry for each of one firm's days:

    equity        E, the market value of the shares
    rate          r, the risk-free rate a year, continuously compounded
    sigma         the assets' volatility a year
    ceiling       ln(E + exp(-r)), which is ln V if the debt has no risk. No solution lies above it.
    log_assets    ln V. It is overwritten at each sigma that is tried, and is then the first guess for the next.
"""

import math

import numpy as np

from ..arrays import Floats
from ..compiled import kernel

TRADING_DAYS = 250

# The estimators, as numbers that a kernel can take.
KMV = 0
DUAN = 1
TWO_EQUATION = 2

_MOST_ITERATIONS = 500
_FEWEST_DAYS = 3  # a sample stdev needs two returns
_FLAT_VOLATILITY = 1e-10  # a price with no more than this never moved
_RISKLESS_D2 = 8  # beyond it N(d2) is 1 to machine precision
_SMALLEST_DELTA = 1e-200  # below it N(d1) is too small to divide by
_KMV_TOLERANCE = 1e-8  # of sigma
_DUAN_TOLERANCE = 1e-7  # of ln sigma
_DUAN_REACH = 20  # the factor by which the search may go above or below KMV's sigma
_BISECTIONS = 60  # enough to reach machine precision


@kernel()
def _normal_cdf(x: float) -> float:
    return 0.5 * math.erfc(-x * math.sqrt(0.5))


@kernel()
def _d1(log_asset: float, rate: float, sigma: float) -> float:
    """Black and Scholes's d1 = (ln V + r) / sigma + sigma / 2."""
    return (log_asset + rate) / sigma + sigma / 2


@kernel()
def _first_volatility(equity: float, equity_volatility: float) -> float:
    """sigma_V = sigma_E x E / (E + F), where KMV's iteration starts: equation 4 of Powell and Allen (2009)."""
    return equity_volatility * equity / (equity + 1)


@kernel()
def _volatility(log_values: Floats) -> float:
    """The sample stdev of the daily changes, scaled to a year."""
    steps = len(log_values) - 1
    mean = (log_values[-1] - log_values[0]) / steps
    squares = 0.0
    for day in range(steps):
        squares += (log_values[day + 1] - log_values[day] - mean) ** 2
    return math.sqrt(squares / (steps - 1) * TRADING_DAYS)


@kernel()
def _implied_log_asset(equity: float, rate: float, sigma: float, ceiling: float, guess: float) -> float:
    """One day's ln V such that E = V N(d1) - exp(-r) N(d2), by Halley's method. NaN if it is not found.

    With f the call's value less E, as a function of ln V, Newton's step is f / f'. Halley's divides it by 1 - bend,
    where bend = f f'' / (2 f'^2).
    """
    d2_at_ceiling = (ceiling + rate) / sigma - sigma / 2
    if d2_at_ceiling > _RISKLESS_D2:
        return ceiling
    discounted_debt = math.exp(-rate)
    log_asset = guess
    for _ in range(_MOST_ITERATIONS):
        d1 = _d1(log_asset, rate, sigma)
        asset = math.exp(log_asset)
        delta = _normal_cdf(d1)
        if delta < _SMALLEST_DELTA:
            log_asset = ceiling
            continue
        call = asset * delta - discounted_debt * _normal_cdf(d1 - sigma)
        step = (call - equity) / (asset * delta)
        curvature = 1 + math.exp(-d1 * d1 / 2) / (math.sqrt(2 * math.pi) * sigma * delta)  # f'' / f'
        bend = 0.5 * step * curvature
        if abs(bend) < 0.5:  # further from the root the correction could overshoot, so Newton's step stands
            step = step / (1 - bend)
        log_asset = min(log_asset - step, ceiling)
        if abs(bend) < 1e-4:  # the error left is about step x bend^2
            return log_asset
    return math.nan


@kernel()
def _imply_assets(equity: Floats, rate: float, sigma: float, ceiling: Floats, log_assets: Floats) -> float:
    """Overwrite ``log_assets`` with each day's ln V at this sigma, and return their own volatility."""
    for day in range(len(log_assets)):
        log_assets[day] = _implied_log_asset(equity[day], rate, sigma, ceiling[day], log_assets[day])
    return _volatility(log_assets)


@kernel()
def _kmv_volatility(equity: Floats, rate: float, sigma: float, ceiling: Floats, log_assets: Floats) -> float:
    """KMV's iteration from ``sigma`` to the one whose implied assets have that same volatility. NaN if it fails."""
    last_sigma = 0.0
    last_move = 0.0
    for _ in range(_MOST_ITERATIONS):
        implied = _imply_assets(equity, rate, sigma, ceiling, log_assets)
        move = implied - sigma
        if not implied > 0:  # zero or NaN
            break
        # Below a sigma of 0.1 the tolerance is relative, since a nearly worthless firm's sigma is tiny.
        if abs(move) < _KMV_TOLERANCE * min(1.0, 10 * sigma):
            return implied
        next_sigma = implied
        if abs(move) < abs(last_move):  # converging: a secant step goes to the same point in half the iterations
            secant = sigma - move * (sigma - last_sigma) / (move - last_move)
            if 0.8 * implied < secant < 1.25 * implied:  # it is trusted only near the plain step
                next_sigma = secant
        last_sigma = sigma
        last_move = move
        sigma = next_sigma
    return math.nan


@kernel()
def _duan_likelihood(equity: Floats, rate: float, sigma: float, ceiling: Floats, log_assets: Floats) -> float:
    """Duan's log-likelihood of the equity values, at the best drift and less a constant.

    For n returns whose implied assets have the volatility s, it is

        -n ln sigma - (n - 1) / 2 x (s / sigma)^2 - the sum over days of ln(V N(d1))

    The sum changes the variable from ln V, which is normal, to E, which is observed.
    """
    steps = len(log_assets) - 1
    implied = _imply_assets(equity, rate, sigma, ceiling, log_assets)
    total = -steps * math.log(sigma) - 0.5 * (steps - 1) * (implied / sigma) ** 2
    for day in range(1, len(log_assets)):
        delta = _normal_cdf(_d1(log_assets[day], rate, sigma))
        total -= log_assets[day] + math.log(delta)
    return total


@kernel()
def _duan_volatility(equity: Floats, rate: float, start: float, ceiling: Floats, log_assets: Floats) -> float:
    """The sigma that maximises Duan's likelihood, by golden-section search. NaN if it lies on the search's edge.

    The points low < left < right < high are values of ln(sigma / start).
    """
    golden = (math.sqrt(5) - 1) / 2
    reach = math.log(_DUAN_REACH)
    low, high = -reach, reach
    left = high - golden * (high - low)
    right = low + golden * (high - low)
    at_left = _duan_likelihood(equity, rate, start * math.exp(left), ceiling, log_assets)
    at_right = _duan_likelihood(equity, rate, start * math.exp(right), ceiling, log_assets)
    while high - low > _DUAN_TOLERANCE:
        if at_left > at_right:
            high = right
            right, at_right = left, at_left
            left = high - golden * (high - low)
            at_left = _duan_likelihood(equity, rate, start * math.exp(left), ceiling, log_assets)
        else:
            low = left
            left, at_left = right, at_right
            right = low + golden * (high - low)
            at_right = _duan_likelihood(equity, rate, start * math.exp(right), ceiling, log_assets)
    is_inside = abs(low) < 0.999 * reach
    if is_inside and math.isfinite(at_left):
        return start * math.exp(low)
    return math.nan


@kernel()
def solve_two_equations(equity: float, equity_volatility: float, rate: float) -> tuple[float, float]:
    """ln V and sigma that price one day's equity and also satisfy sigma_E x E = N(d1) x sigma x V.

    It bisects ln sigma between the answer for debt with no risk and that for no debt.
    """
    ceiling = math.log(equity + math.exp(-rate))
    low = equity_volatility * equity / math.exp(ceiling)
    high = equity_volatility
    log_asset = ceiling
    for _ in range(_BISECTIONS):
        sigma = math.sqrt(low * high)
        log_asset = _implied_log_asset(equity, rate, sigma, ceiling, log_asset)
        delta = _normal_cdf(_d1(log_asset, rate, sigma))
        if delta * sigma * math.exp(log_asset) < equity_volatility * equity:
            low = sigma
        else:
            high = sigma
    return log_asset, high


@kernel()
def fit_firms(
    equity: Floats,
    default_point: Floats,
    rate: float,
    estimator: int,
    asset_volatility: Floats,
    asset_value: Floats,
    returns: Floats,
) -> None:
    """Fill in the last three arguments: each firm's sigma, its last V, and its assets' daily log returns.

    Here ``equity`` is (firms, days), with NaN on missing days, and money is in the caller's unit. A firm that has no
    fit is left as it was.
    """
    for firm in range(len(equity)):
        days = np.flatnonzero(~np.isnan(equity[firm]))
        if len(days) < _FEWEST_DAYS or not default_point[firm] > 0:
            continue
        scaled_equity = equity[firm][days] / default_point[firm]
        equity_volatility = _volatility(np.log(scaled_equity))
        if not equity_volatility > _FLAT_VOLATILITY:
            continue

        ceiling = np.log(scaled_equity + math.exp(-rate))
        log_assets = ceiling.copy()
        if estimator == TWO_EQUATION:
            _, sigma = solve_two_equations(scaled_equity[-1], equity_volatility, rate)
            _imply_assets(scaled_equity, rate, sigma, ceiling, log_assets)
        else:
            start = _first_volatility(scaled_equity[-1], equity_volatility)
            sigma = _kmv_volatility(scaled_equity, rate, start, ceiling, log_assets)
            if estimator == DUAN and sigma > 0:
                sigma = _duan_volatility(scaled_equity, rate, sigma, ceiling, log_assets)

        if sigma > 0 and math.isfinite(log_assets.sum()):
            asset_volatility[firm] = sigma
            asset_value[firm] = math.exp(log_assets[-1]) * default_point[firm]
            for step in range(1, len(days)):
                returns[firm, days[step]] = log_assets[step] - log_assets[step - 1]
