"""The closed hysteresis loops of a block, with their local stresses and strains and their lives.

Let f(x) be the local stress after a first loading to the load x, by the cyclic curve or by a notch rule. The block
starts at its largest absolute load x₀, with the stress f(x₀). By Masing's rule and material memory, a reversal at the
load x on the branch that starts at (xₒ, σₒ) has the stress

    σ = σₒ + 2·f((x − xₒ)/2)

The strain follows in the same way. A loop's two tips are on one branch, so its amplitude is f(half its range).
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from strainfit.assessment.constants import cyclic_curve_of
from strainfit.assessment.mean_stress import Correction
from strainfit.assessment.notch.root import NotchRoot
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, IntArray, floats
from strainfit.laws.rainflow import RepeatedBlock
from strainfit.model.settings.assessment import CyclicCurve

Loading = Callable[[FloatArray], FloatArray]

# A history with more reversals than this has f interpolated in a table of this size. The error is about 10⁻⁷.
_TABLE_CELLS = 1 << 15
# Arrays of this length stay in the processor's cache, which makes a long calculation about twice as fast.
_PIECE = 1 << 14


@dataclass(frozen=True)
class CountedLoops:
    """One entry for each closed loop of a block, in no particular order.

    `load_amplitude` and `mean_load` are in the quantity of the history, and the other values are local. The stresses
    are None for a card without a cyclic curve, and the strains for one with only an S-N curve. `cycles` is the life
    under this loop alone, and `damage` its inverse.
    """

    load_amplitude: FloatArray
    mean_load: FloatArray
    strain_amplitude: FloatArray | None
    stress_amplitude: FloatArray | None
    mean_stress: FloatArray | None
    cycles: FloatArray
    _mean_strain: Callable[[], FloatArray | None] = field(repr=False, compare=False)

    @cached_property
    def mean_strain(self) -> FloatArray | None:
        """The damage does not depend on it, so it is calculated only on request."""
        return self._mean_strain()

    @cached_property
    def damage(self) -> FloatArray:
        with np.errstate(divide="ignore"):
            return 1 / self.cycles


@dataclass(frozen=True)
class FirstLoading:
    """f(x) for x ≥ 0. The load is the local strain, or the nominal stress if there is a `root`.

    With an S-N curve, the load is the nominal stress, there is no `root`, and f(x) = Kt·x.
    """

    cyclic_curve: CyclicCurve
    peak: float
    root: NotchRoot | None = None
    kt: float = 1.0

    def stress(self, card: Card, load: FloatArray) -> FloatArray:
        curve = cyclic_curve_of(card, self.cyclic_curve)
        return self.root.stress(curve, load, floats(self.kt), floats(self.peak)) if self.root else curve.stress(load)

    def strain(self, card: Card, load: FloatArray) -> FloatArray:
        return cyclic_curve_of(card, self.cyclic_curve).strain(self.stress(card, load)) if self.root else load


def loop_lives(
    correction: Correction, card: Card, strain: FloatArray, stress: FloatArray, mean: FloatArray
) -> FloatArray:
    return correction.cycles(card, correction.law(card), strain, stress, mean if correction.named else 0.0)


def loads_of(block: RepeatedBlock) -> tuple[FloatArray, FloatArray]:
    """The amplitude and the mean of each loop, in the quantity of the history."""
    first, means = block.values[block.first], block.values[block.second]
    amplitudes = np.abs(means - first)
    amplitudes /= 2
    means += first
    means /= 2
    return amplitudes, means


def odd_extension(function: Loading, block: RepeatedBlock) -> Loading:
    """f(x) for loads of either sign."""
    if len(block.values) > _TABLE_CELLS:
        return _tabulated(function, abs(block.values[0]))
    return lambda load: np.copysign(function(np.abs(load)), load)


def amplitudes_and_means(block: RepeatedBlock, first_loading: Loading) -> tuple[FloatArray, FloatArray]:
    """The amplitude and the mean of each loop, in the quantity that `first_loading` gives."""
    f, values = odd_extension(first_loading, block), block.values
    steps = in_pieces(lambda own, origin: 2 * f((own - values[origin]) / 2), values, block.origin)
    steps[0] = f(values[:1])[0]
    half_steps = steps[block.second]
    half_steps /= 2
    means = block.accumulate(steps)[block.second]
    means -= half_steps
    return np.abs(half_steps, out=half_steps), means


def in_pieces(function: Callable[..., FloatArray], *arrays: FloatArray | IntArray) -> FloatArray:
    """The result of a function that works entry by entry."""
    result = np.empty(len(arrays[0]))
    for start in range(0, len(result), _PIECE):
        piece = slice(start, start + _PIECE)
        result[piece] = function(*(array[piece] for array in arrays))
    return result


def _tabulated(function: Loading, largest: float) -> Loading:
    """The odd extension of the function, by linear interpolation of f(x)/x. An even grid needs no search."""
    cell = largest / _TABLE_CELLS
    grid = cell * np.maximum(np.arange(_TABLE_CELLS + 2), 1e-3)
    secants = function(grid) / grid
    slopes = np.diff(secants)

    def interpolated(load: FloatArray) -> FloatArray:
        position = np.abs(load) / cell
        index = position.astype(np.intp)
        return load * (secants[index] + (position - index) * slopes[index])

    return interpolated
