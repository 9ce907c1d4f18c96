"""How fast a specimen was strained."""

from collections.abc import Iterable

import numpy as np

from strainfit.core.numbers import finite
from strainfit.reduction.averages import median
from strainfit.reduction.record.rows import FEWEST_SAMPLES_FOR_SHAPE
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.table import CycleTable

# A sine's rate through the middle 86 % of its range, over its mean rate.
_SINE_TO_MEAN = 0.86 / np.arcsin(0.86) * np.pi / 2


def strain_rate(loops: Iterable[Samples], table: CycleTable, amplitude: float | None) -> float | None:
    """The rate of the ramps, leaving out any holds; for a sine or a peak log, the mean over the cycle."""
    rates = np.array([_falling_rates(loop) for loop in loops]).reshape(-1, 2)
    middle, whole = median(rates[:, 0]), median(rates[:, 1])
    period = np.nan if table.time is None else median(np.diff(table.time) / np.diff(table.cycle))
    mean = 4 * amplitude / period if amplitude and period > 0 else np.nan
    is_sine = middle > 1.09 * whole and abs(whole / mean / _SINE_TO_MEAN - 1) < 0.1
    return finite(whole if whole > 0 and not is_sine else mean)


def _falling_rates(loop: Samples) -> tuple[float, float]:
    """The mean rates at which the strain falls through the middle 50 % and 86 % of its range."""
    if loop.strain is None or loop.time is None or len(loop) < FEWEST_SAMPLES_FOR_SHAPE or not np.ptp(loop.strain) > 0:
        return np.nan, np.nan
    top, bottom = int(np.argmax(loop.strain)), int(np.argmin(loop.strain))
    opens_at_valley = bottom < top < 0.6 * len(loop)
    branch = slice(top, None) if opens_at_valley else slice(min(top, bottom), max(top, bottom) + 1)
    # Sorted, a noisy branch keeps its course and loses its false crossings.
    strain, time = np.sort(loop.strain[branch]), loop.time[branch]
    span = strain[-1] - strain[0]
    rates = []
    for share in (0.5, 0.86):
        start, end = np.interp(strain[0] + span * (1 + np.array([-share, share])) / 2, strain, time)
        rates.append(share * span / (end - start) if end > start else np.nan)
    return rates[0], rates[1]
