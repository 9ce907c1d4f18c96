"""The tests that a life curve is fitted to, and the evidence that life falls with amplitude."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr
from scipy.stats import kendalltau

from strainfit.calibration.life_curve.model import BASES, Basis
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.statistics import Z_95

MIN_FAILURES, MIN_LEVELS = 3, 2
# The one-sided p-value below which the failures show that life falls with amplitude.
FALLING_P = 0.05
# An amplitude that only a few specimens have, such as the strain in an S-N series, is not the basis of the curve.
_MIN_KNOWN_FRACTION = 0.5


@dataclass(frozen=True)
class LifeData:
    """One entry per test. `elastic` is the measured elastic strain, or NaN.

    `conversion_error` is the change of each log amplitude for one standard deviation of a fitted Walker exponent.
    """

    basis: Basis
    amplitude: FloatArray
    cycles: FloatArray
    runout: BoolArray
    elastic: FloatArray
    has_stress: bool
    valid_range: tuple[float, float]
    conversion_error: FloatArray | None = None

    @property
    def failures(self) -> int:
        return int(np.sum(~self.runout))

    @property
    def valid_amplitudes(self) -> tuple[float, float]:
        return float(self.amplitude[~self.runout].min()), float(self.amplitude[~self.runout].max())


def amplitudes_of(specimens: Specimens, basis: Basis) -> tuple[FloatArray, BoolArray]:
    """The amplitudes of this basis, and which specimens can be used with them."""
    if basis == "plastic_strain":
        return specimens.plastic, specimens.chosen("coffin_manson")
    amplitudes = specimens.strain if basis == "strain" else specimens.stress
    return amplitudes, specimens.with_life & ~specimens.beyond_knee & (amplitudes > 0)


def life_data(specimens: Specimens) -> LifeData | None:
    """The tests against total strain, else plastic strain, else stress. None if they show no falling life."""
    counts = {basis: np.sum(amplitudes_of(specimens, basis)[1]) for basis in BASES}
    basis = next(basis for basis in BASES if counts[basis] >= _MIN_KNOWN_FRACTION * max(counts.values()))
    amplitudes, chosen = amplitudes_of(specimens, basis)
    failed = chosen & ~specimens.runout
    valid_range = specimens.life_range(failed)
    if valid_range is None or failed.sum() < MIN_FAILURES or specimens.levels(failed) < MIN_LEVELS:
        return None
    if not _falls(np.log(amplitudes[failed]), np.log(specimens.cycles[failed])):
        return None
    amplitudes, cycles, elastic = amplitudes[chosen], specimens.cycles[chosen], specimens.elastic[chosen]
    error = None
    if (conversion := specimens.conversion) and conversion.gamma_error:
        shifted = conversion.applied(specimens, conversion.gamma_error / Z_95)
        error = np.log(getattr(shifted, basis.removesuffix("_strain"))[chosen] / amplitudes)
    runout = specimens.runout[chosen]
    return LifeData(basis, amplitudes, cycles, runout, elastic, specimens.has_stress, valid_range, error)


def _falls(x: FloatArray, y: FloatArray) -> bool:
    """The t test of the correlation coefficient r, with t = r·√(dof/(1 − r²)), or else Kendall's rank test.

    The rank test also finds a fall that is strongly curved, or that one gross outlier hides.
    """
    x, y, dof = x - x.mean(), y - y.mean(), len(x) - 2
    r = x @ y / (np.linalg.norm(x) * np.linalg.norm(y) + 1e-9)
    if stdtr(dof, r * np.sqrt(dof / (1 - r**2))) < FALLING_P:
        return True
    return bool(r < 0 and kendalltau(x, y, alternative="less").pvalue < FALLING_P)
