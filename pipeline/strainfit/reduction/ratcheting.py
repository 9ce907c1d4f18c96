"""Ratcheting (cyclic creep): under load control, the mean strain moves from cycle to cycle."""

import numpy as np

from strainfit.reduction.model import MeanStrainPoint, Ratcheting
from strainfit.reduction.table import CycleTable

# The rate is high at first and again before failure, so the steady rate is fitted between these fractions of the test.
STEADY_RANGE = (0.25, 0.75)
# The curve is sampled at this many cycles on a linear scale, and at as many on a logarithmic one.
POINTS = 16


def measure_ratcheting(loaded: CycleTable, broke: bool) -> Ratcheting | None:
    """The mean strain is (peak + valley) / 2. The last cycle of a broken specimen is left out, as it has the break."""
    if loaded.peak_strain is None or loaded.valley_strain is None:
        return None
    mean = ((loaded.peak_strain + loaded.valley_strain) / 2)[: -1 if broke else None]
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
