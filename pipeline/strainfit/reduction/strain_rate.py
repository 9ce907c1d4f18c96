"""The strain rate of a test."""

from collections.abc import Iterable

import numpy as np

from strainfit.core.numbers import finite
from strainfit.reduction.averages import median
from strainfit.reduction.record.rows import MIN_LOOP_SAMPLES
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.table import CycleTable

# The rate is measured through these central fractions of the strain range, which leave out the tips and any holds.
INNER, OUTER = 0.5, 0.86
# A sine's rate through the outer fraction, over its mean rate, and the tolerance within which that identifies a sine.
SINE_RATE_RATIO, SINE_TOLERANCE = OUTER / np.arcsin(OUTER) * np.pi / 2, 0.1
# The inner rate over the outer rate is 1 for a ramp and 1.15 for a sine.
MAX_RAMP_RATE_RATIO = 1.09
# A loop that starts at its valley peaks near its middle, before this fraction of its samples.
MAX_PEAK_POSITION = 0.6


def strain_rate(loops: Iterable[Samples], table: CycleTable, amplitude: float | None) -> float | None:
    """The rate of the ramps, without holds. For a sine or a peak log, the mean rate 4·εa / period."""
    inner, outer = map(median, np.array([_falling_rates(loop) for loop in loops]).reshape(-1, 2).T)
    period = np.nan if table.time is None else median(np.diff(table.time) / np.diff(table.cycle))
    mean = 4 * amplitude / period if amplitude and period > 0 else np.nan
    is_sine = inner > MAX_RAMP_RATE_RATIO * outer and abs(outer / mean / SINE_RATE_RATIO - 1) < SINE_TOLERANCE
    return finite(outer if outer > 0 and not is_sine else mean)


def _falling_rates(loop: Samples) -> list[float]:
    """The mean rates at which the strain falls through the inner and the outer fraction of its range."""
    if loop.strain is None or loop.time is None or len(loop) < MIN_LOOP_SAMPLES or not np.ptp(loop.strain) > 0:
        return [np.nan, np.nan]
    top, bottom = int(np.argmax(loop.strain)), int(np.argmin(loop.strain))
    starts_at_valley = bottom < top < MAX_PEAK_POSITION * len(loop)
    branch = slice(top, None) if starts_at_valley else slice(min(top, bottom), max(top, bottom) + 1)
    # Sorting makes a noisy branch monotonic, so that it crosses each level only once.
    strain, time = np.sort(loop.strain[branch]), loop.time[branch]
    span = strain[-1] - strain[0]
    rates = []
    for fraction in (INNER, OUTER):
        start, end = np.interp(strain[0] + span * (1 + np.array([-fraction, fraction])) / 2, strain, time)
        rates.append(fraction * span / (end - start) if end > start else np.nan)
    return rates
