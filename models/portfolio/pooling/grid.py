"""A grid over one factor and w, and polynomials through its nearest nodes.

They give a pool's mean loss to 1 part in 100,000 on average over a tail, and to 1 in 5,000 of that in any scenario.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...cluster import blocks
from ...compiled import kernel
from ..falls import ChanceCurves
from ..kernels import KernelInputs, fill_limits, noise_scale
from ..laws import Law

_NODES_AT_ONCE = 256
"""As many as keep a family's sums in the processor's nearest cache."""
_STENCIL = 8
"""The nodes along each axis that a value is interpolated from."""
# Normal scores beyond which a scenario is read at the grid's edge. Their chances are 1e-12 and 4e-11.
_FACTOR_REACH = 7.0
_W_REACH = 6.5
# A conditional chance is N(x). These are the most that x moves from one node to the next, wherever it matters.
_STEP_ALONG_FACTOR = 0.33
_STEP_ALONG_W = 0.55
_LONGEST_FACTOR_STEP = 1.0
# Those of Lagrange's polynomials: for each node, 1 over the product of its distances from the others.
_SCALES = np.array([1 / math.prod(j - k for k in range(_STENCIL) if k != j) for j in range(_STENCIL)])


class Axis(NamedTuple):
    """Evenly spaced nodes. One node alone stands for a value that never varies."""

    first: float
    step: float
    nodes: int

    @classmethod
    def over(cls, low: float, high: float, step: float) -> "Axis":
        """With a whole stencil around every value from ``low`` to ``high``."""
        if low == high:
            return cls(low, step, nodes=1)
        return cls(low - (_STENCIL // 2 - 1) * step, step, math.floor((high - low) / step) + _STENCIL)

    def values(self) -> Floats:
        """At the nodes."""
        return self.first + self.step * np.arange(self.nodes)


class Grid(NamedTuple):
    """Its nodes are numbered along the factor first."""

    factor: Axis
    log_inverse_scale: Axis
    """Of ln(1 / sqrt(w))."""

    @property
    def size(self) -> int:
        """The number of nodes."""
        return self.factor.nodes * self.log_inverse_scale.nodes

    def chances(self, curves: ChanceCurves, nodes: Integers) -> np.ndarray:
        """(curves, nodes), in single precision: the very chances that the engine gives a name that it draws."""
        along_w, along_factor = np.divmod(nodes, self.factor.nodes)
        factor = self.factor.values()[along_factor]
        inverse_scale = np.exp(self.log_inverse_scale.values()[along_w])
        sharpness = 1 / noise_scale(curves.loading)
        arrays = (curves.threshold * sharpness, curves.loading * sharpness, inverse_scale, factor)
        return _chances(*[array.astype(np.float32) for array in arrays])


def strips(nodes: Integers) -> list[Integers]:
    """The nodes in parts that are worked on one after another."""
    return [nodes[strip] for strip in blocks(len(nodes), _NODES_AT_ONCE)]


def grid_for(highest_loading: float, law: Law) -> Grid:
    """The higher the loading, the more sharply a chance turns, and the finer the grid must be."""
    lift = float(highest_loading / noise_scale(np.array(highest_loading)))
    factor_step = _STEP_ALONG_FACTOR / max(lift, _STEP_ALONG_FACTOR / _LONGEST_FACTOR_STEP)
    # x moves with ln(1 / sqrt(w)) at the rate x + lift x factor. In a tail that is up to about 2 + lift x 4.
    w_step = _STEP_ALONG_W / (2 + 4 * lift)
    lowest, highest = -np.log(law.mixing_quantile(np.array([_W_REACH, -_W_REACH]))) / 2
    return Grid(Axis.over(-_FACTOR_REACH, _FACTOR_REACH, factor_step), Axis.over(lowest, highest, w_step))


@kernel()
def _chances(slope: Any, lift: Any, inverse_scale: Any, factor: Any) -> Any:
    chances = np.empty((len(slope), len(factor)), dtype=np.float32)
    limits = np.empty(len(factor), dtype=np.int32)
    scratch = np.empty(len(factor), dtype=np.float32)
    for curve in range(len(slope)):
        fill_limits(limits, slope[curve], lift[curve], inverse_scale, factor, scratch)
        for node in range(len(factor)):
            chances[curve, node] = limits[node] * 2.0**-32 + 0.5
    return chances


@kernel(inline="always", fastmath={"contract"})
def _fill_stencil(weights: Floats, axis: Axis, value: float) -> int:
    """Lagrange's weight of each node around the value. Returns the first of those nodes."""
    if axis.nodes == 1:
        weights[0] = 1.0
        return 0
    middle = _STENCIL // 2 - 1
    place = min(max((value - axis.first) / axis.step, middle), axis.nodes - middle - 1)
    first = min(int(place) - middle, axis.nodes - _STENCIL)
    place -= first
    # A node's weight is the product of the value's distances from the nodes before it, and from those after it.
    product = 1.0
    for node in range(_STENCIL):
        weights[node] = product * _SCALES[node]
        product *= place - node
    product = 1.0
    for node in range(_STENCIL - 1, -1, -1):
        weights[node] *= product
        product *= place - node
    return first


@kernel(fastmath={"reassoc", "contract"})
def interpolated(tables: Floats, factors: Integers, grid: Grid, inputs: KernelInputs) -> Floats:
    """(4, scenarios): the sums of ``tables`` (factors, 4, nodes), each read at its own one of ``factors``."""
    scenarios = len(inputs.inverse_scale)
    sums = np.empty((4, scenarios))
    along_factor = np.empty(_STENCIL)
    along_w = np.empty(min(grid.log_inverse_scale.nodes, _STENCIL))
    for scenario in range(scenarios):
        first_row = _fill_stencil(along_w, grid.log_inverse_scale, math.log(inputs.inverse_scale[scenario]))
        first = second = third = fourth = 0.0
        for table in range(len(factors)):
            first_column = _fill_stencil(along_factor, grid.factor, inputs.factors[factors[table], scenario])
            for row in range(len(along_w)):
                start = np.uint64((first_row + row) * grid.factor.nodes + first_column)
                for column in range(_STENCIL):
                    weight = along_w[row] * along_factor[column]
                    node = start + np.uint64(column)  # Numba need not allow for a negative index
                    first += weight * tables[table, 0, node]
                    second += weight * tables[table, 1, node]
                    third += weight * tables[table, 2, node]
                    fourth += weight * tables[table, 3, node]
        sums[0, scenario] = first
        sums[1, scenario] = second
        sums[2, scenario] = third
        sums[3, scenario] = fourth
    return sums


@kernel(fastmath={"contract"})
def add_to_nodes(at_nodes: Any, weights: Floats, factors: Integers, grid: Grid, inputs: KernelInputs) -> None:
    """Move ``weights`` (scenarios, sets) to the nodes (factors, nodes, sets) that each scenario is read from.

    A weighted sum of interpolated values is then the same sum over the nodes, for any table.
    """
    along_factor = np.empty(_STENCIL)
    along_w = np.empty(min(grid.log_inverse_scale.nodes, _STENCIL))
    for scenario in range(len(weights)):
        first_row = _fill_stencil(along_w, grid.log_inverse_scale, math.log(inputs.inverse_scale[scenario]))
        for table in range(len(factors)):
            first_column = _fill_stencil(along_factor, grid.factor, inputs.factors[factors[table], scenario])
            for row in range(len(along_w)):
                for column in range(_STENCIL):
                    node = np.uint64((first_row + row) * grid.factor.nodes + first_column + column)
                    share = along_w[row] * along_factor[column]
                    for index in range(weights.shape[1]):
                        at_nodes[table, node, index] += share * weights[scenario, index]
