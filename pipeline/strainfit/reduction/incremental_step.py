"""The cyclic stress-strain curve from one specimen that was tested at many amplitudes, as in an incremental step test.

K' and n' come from the least-squares line ln εp = (ln σa − ln K') / n' through the loop tips, with εp = εa − σa/E.
"""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice
from strainfit.reduction.averages import median, rises, scatter
from strainfit.reduction.model import CyclicCurve, CyclicPoint
from strainfit.reduction.table import CycleTable

# Amplitudes within this fraction of each other, plus this many standard deviations of noise, are one level.
LEVEL_TOLERANCE, LEVEL_SIGMAS = 0.04, 4
# Below this plastic strain, or this fraction of the elastic strain, a small error in E is a large error in εp.
MIN_PLASTIC_STRAIN, MIN_PLASTIC_FRACTION = 1e-4, 0.1
# A line needs two levels, and a third to check it.
MIN_LEVELS = 3
# With this many cycles or fewer, noise cannot be distinguished from the steps.
MAX_CYCLES_WITHOUT_NOISE = 12
# These quantiles of the amplitude are the lowest and the highest level, so that outliers do not count.
LEVEL_QUANTILES = (0.02, 0.98)
# With this many rises to the top level, there is a whole block that does not include the start of the test.
MIN_BLOCKS = 3


def cyclic_curve(loaded: CycleTable, modulus: float | None) -> tuple[CyclicCurve | None, list[Notice]]:
    """`loaded` holds the cycles before fracture."""
    if not (points := _loop_tips(loaded)):
        return None, []
    stress = np.array([point.stress_amplitude for point in points])
    plastic = np.array([point.strain_amplitude for point in points]) - stress / (modulus or np.nan)
    used = plastic > np.maximum(MIN_PLASTIC_STRAIN, MIN_PLASTIC_FRACTION * stress / (modulus or np.nan))
    if np.count_nonzero(used) >= MIN_LEVELS and np.ptp(stress[used]) > 0:
        slope, intercept = np.polyfit(np.log(stress[used]), np.log(plastic[used]), 1)
        if slope > 1:
            return CyclicCurve(points=points, K=float(np.exp(-intercept / slope)), n=float(1 / slope)), []
    message = (
        f"K' and n' cannot be fitted to this test. The fit needs the modulus and at least {MIN_LEVELS} strain levels "
        "with clear plastic strain, and the stress must rise from level to level."
    )
    return CyclicCurve(points=points), [codes.NO_CYCLIC_CONSTANTS.notice(message)]


def _loop_tips(table: CycleTable) -> list[CyclicPoint]:
    """One point per level, from the last third of its cycles, which are the most stable ones."""
    strain, stress = table.strain_amplitude, table.stress_amplitude
    if strain is None or not len(rows := np.flatnonzero((strain > 0) & (stress > 0))):
        return []
    rows = rows[_stable_block(strain[rows])]
    # The steps are equal, so their differences are noise. `scatter` gives √3 times the noise of one amplitude.
    noise = scatter(np.diff(strain[rows])) / np.sqrt(3) if len(rows) > MAX_CYCLES_WITHOUT_NOISE else 0.0
    points = []
    while len(rows):
        same = np.abs(strain[rows] - strain[rows[-1]]) <= LEVEL_TOLERANCE * strain[rows[-1]] + LEVEL_SIGMAS * noise
        stable = rows[same][-max(int(same.sum()) // 3, 1) :]
        amplitudes = {"strain_amplitude": median(strain[stable]), "stress_amplitude": median(stress[stable])}
        points.append(CyclicPoint(cycle=int(table.cycle[rows[-1]]), **amplitudes))
        rows = rows[~same]
    return sorted(points, key=lambda point: point.strain_amplitude)


def _stable_block(amplitude: FloatArray) -> IntArray:
    """The rows of the block at half life, if blocks repeat. Otherwise all rows up to the end of the top level."""
    low, high = np.quantile(amplitude, LEVEL_QUANTILES)
    # A rise goes from the bottom quarter of the amplitudes to the top quarter.
    outer, upper = np.abs(amplitude - (low + high) / 2) >= (high - low) / 4, amplitude > (low + high) / 2
    starts = rises(outer & ~upper, outer & upper)
    if len(starts) >= MIN_BLOCKS:
        return np.arange(starts[len(starts) // 2 - 1], starts[len(starts) // 2])
    top_level = np.flatnonzero(amplitude >= (1 - LEVEL_TOLERANCE) * high)
    return np.arange(top_level[-1] + 1 if upper[outer][-1] or len(starts) else len(amplitude))
