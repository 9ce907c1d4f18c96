"""Ratcheting (cyclic creep): under load control, the mean strain moves from cycle to cycle."""

import numpy as np

from strainfit.reduction.averages import median
from strainfit.reduction.criteria.ending import RUNAWAY_ROWS, extension_runs_away
from strainfit.reduction.model import MeanStrainPoint, Ratcheting
from strainfit.reduction.table import CycleTable

# The rate is high at first and again before failure, so the steady rate is fitted between these fractions of the test.
STEADY_RANGE = (0.25, 0.75)
# The curve is sampled at this many cycles on a linear scale, and at as many on a logarithmic one.
POINTS = 16
# The machine has left its load if a stress peak is further from its usual value than this fraction of the amplitude.
MAX_LOAD_ERROR = 0.25


def measure_ratcheting(loaded: CycleTable, broke: bool) -> Ratcheting | None:
    """The mean strain is (peak + valley) / 2. The last cycles are left out if they hold a break or a stop."""
    if loaded.peak_strain is None or loaded.valley_strain is None:
        return None
    mean = ((loaded.peak_strain + loaded.valley_strain) / 2)[: _steady_rows(loaded, broke)]
    known = np.flatnonzero(np.isfinite(mean))
    cycle, mean = loaded.cycle[known], mean[known]
    # A log of amplitudes alone is read with a mean strain of zero.
    if len(cycle) < 2 or not mean.any():
        return None
    wanted = np.concatenate([space(cycle[0], cycle[-1], POINTS) for space in (np.linspace, np.geomspace)])
    rows = np.unique(np.searchsorted(cycle, np.rint(wanted)))
    steady = (cycle >= STEADY_RANGE[0] * cycle[-1]) & (cycle <= STEADY_RANGE[1] * cycle[-1])
    x = cycle[steady] - cycle[steady].sum() / max(steady.sum(), 1)
    return Ratcheting(
        strain=mean[-1] - mean[0],
        rate=x @ mean[steady] / (x @ x) if len(x) > 1 else None,
        points=[MeanStrainPoint(cycle=cycle[row], mean_strain=mean[row]) for row in rows],
    )


def _steady_rows(loaded: CycleTable, broke: bool) -> int:
    errors = [np.abs(stress - median(stress)) for stress in (loaded.peak_stress, loaded.valley_stress)]
    at_load = np.flatnonzero(np.maximum(*errors) <= MAX_LOAD_ERROR * median(loaded.stress_amplitude))
    rows = len(loaded.cycle) - (RUNAWAY_ROWS if extension_runs_away(loaded) else broke)
    return min(rows, int(at_load.max(initial=-1)) + 1)
