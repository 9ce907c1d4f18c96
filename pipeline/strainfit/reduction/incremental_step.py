"""The cyclic stress-strain curve from one specimen that was tested at many amplitudes, as in an incremental step test.

K' and n' come from the least-squares line ln εp = (ln σa − ln K') / n' through the loop tips, with εp = εa − σa/E.
"""

from collections.abc import Iterator

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice
from strainfit.core.wording import counted, short_list
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.reduction.averages import median, rises, scatter
from strainfit.reduction.closed_loops import ClosedLoops, OuterTips, find_closed_loops
from strainfit.reduction.messages import cycle_list
from strainfit.reduction.model import CyclicCurve, CyclicPoint
from strainfit.reduction.table import CycleTable

# Amplitudes within this fraction of each other, plus this many standard deviations of noise, are one level.
LEVEL_TOLERANCE, LEVEL_SIGMAS = 0.04, 4
# If the amplitude steps from cycle to cycle by more than this fraction of its top level, each step is a level.
MIN_STEP = 0.005
# Below this plastic strain, or this fraction of the elastic strain, a small error in E is a large error in εp.
MIN_PLASTIC_STRAIN, MIN_PLASTIC_FRACTION = 1e-4, 0.1
# A line needs two levels, and a third to check it.
MIN_LEVELS = 3
# The third may have this fraction of that plastic strain, if the line gives its stress within this fraction.
MIN_CHECK_FRACTION, MAX_CHECK_ERROR = 0.5, 0.03
# A point that is further than this fraction of its stress from the fitted curve makes K' and n' doubtful.
MAX_POINT_ERROR = 0.08
# With this many cycles or fewer, noise cannot be distinguished from the steps.
MAX_CYCLES_WITHOUT_NOISE = 12
# A larger scatter of the strain amplitude comes from the loading, and not from the extensometer.
MAX_NOISE = 1e-4
# These quantiles of the amplitude are the lowest and the highest level, so that outliers do not count.
LEVEL_QUANTILES = (0.02, 0.98)
# With this many rises to the top level, there is a whole block that does not include the start of the test.
MIN_BLOCKS = 3
# A block represents the test if its levels cover this fraction of the loops. Other levels then need this many loops.
MIN_COVERAGE, MIN_LOOPS_OUTSIDE_BLOCK = 0.8, 2


def cyclic_curve(
    loaded: CycleTable, modulus: float | None, outer: OuterTips = (None, None)
) -> tuple[CyclicCurve | None, list[Notice]]:
    """`loaded` holds the cycles before fracture."""
    if (loops := find_closed_loops(loaded, outer)) is None:
        return None, []
    points, stray = _loop_tips(loops, _amplitude_noise(loaded)) if len(loops.cycle) else ([], [])
    notices = list(_omission_notices(loaded, loops.open_cycles, points, stray))
    law = _ramberg_osgood(points, modulus)
    if isinstance(law, str):
        notices.append(codes.NO_CYCLIC_CONSTANTS.notice(f"K' and n' cannot be fitted to this test, because {law}."))
        return CyclicCurve(points=points) if points else None, notices
    return CyclicCurve(points=points, K=float(law.K), n=float(law.n)), [*notices, *_scatter_notices(points, law)]


def _ramberg_osgood(points: list[CyclicPoint], modulus: float | None) -> RambergOsgood | str:
    """The fitted curve, or the reason why there is none."""
    if not points:
        return "none of its hysteresis loops closes"
    if not modulus:
        return "the modulus is unknown"
    strain, stress = np.transpose([(point.strain_amplitude, point.stress_amplitude) for point in points])
    plastic = strain - stress / modulus
    clear = np.maximum(MIN_PLASTIC_STRAIN, MIN_PLASTIC_FRACTION * stress / modulus)
    used, checks = plastic > clear, plastic > MIN_CHECK_FRACTION * clear
    too_few = (
        f"it has closed loops with clear plastic strain at {counted(int(used.sum()), 'level')}, and needs {MIN_LEVELS}"
    )
    if used.sum() < MIN_LEVELS - 1 or checks.sum() < MIN_LEVELS:
        return too_few
    slope, intercept = np.polyfit(np.log(stress[used]), np.log(plastic[used]), 1) if np.ptp(stress[used]) else (0, 0)
    if not slope > 1:
        return "its loop tips do not give an exponent n' between 0 and 1"
    law = RambergOsgood(modulus, float(np.exp(-intercept / slope)), float(1 / slope))
    if used.sum() < MIN_LEVELS and np.abs(law.stress(strain[checks]) / stress[checks] - 1).max() > MAX_CHECK_ERROR:
        return too_few
    return law


def _scatter_notices(points: list[CyclicPoint], law: RambergOsgood) -> Iterator[Notice]:
    errors = np.array([point.stress_amplitude / float(law.stress(point.strain_amplitude)) - 1 for point in points])
    if abs(errors[worst := int(np.argmax(np.abs(errors)))]) > MAX_POINT_ERROR:
        yield codes.CYCLIC_POINTS_SCATTER.notice(
            f"The loop of cycle {points[worst].cycle}, at {100 * points[worst].strain_amplitude:.3g} % strain, differs "
            f"from the fitted cyclic curve by {100 * errors[worst]:+.0f} % in stress. The material may still have been "
            "hardening or softening. Compare the points with the curve before you use K' and n'."
        )


def _amplitude_noise(table: CycleTable) -> float:
    """The standard deviation of a measured strain amplitude. Steps can only raise an estimate, so the least is used."""
    if table.peak_strain is None or table.valley_strain is None or len(table.cycle) <= MAX_CYCLES_WITHOUT_NOISE:
        return 0.0
    # Equal steps cancel in the differences, whose `scatter` is √3 times the noise. The mean has the same noise.
    halves = ((table.peak_strain + sign * table.valley_strain) / 2 for sign in (-1, 1))
    noise = np.min([scatter(np.diff(values)) for values in halves]) / np.sqrt(3)
    return float(noise) if noise <= MAX_NOISE else 0.0


def _loop_tips(loops: ClosedLoops, noise: float) -> tuple[list[CyclicPoint], list[CyclicPoint]]:
    """The points of the curve, and the stray levels that are left out of it."""
    strain = loops.strain
    tolerance = LEVEL_TOLERANCE * strain
    if (step := median(np.abs(np.diff(strain)))) > MIN_STEP * strain.max():
        tolerance = np.minimum(tolerance, step / 2)
    tolerance += LEVEL_SIGMAS * noise
    block = _stable_block(strain)
    levels = _levels(strain, block, tolerance)
    others = np.setdiff1d(np.arange(len(strain)), block)
    for rows in levels:
        others = others[np.abs(strain[others] - strain[rows[-1]]) > tolerance[rows[-1]]]
    fewest = MIN_LOOPS_OUTSIDE_BLOCK if 1 - len(others) / len(strain) >= MIN_COVERAGE else 1
    other_levels = _levels(strain, others, tolerance)
    levels += [rows for rows in other_levels if len(rows) >= fewest]
    return _points(loops, levels), _points(loops, [rows for rows in other_levels if len(rows) < fewest])


def _levels(strain: FloatArray, rows: IntArray, tolerance: FloatArray) -> list[IntArray]:
    """These rows, grouped by amplitude."""
    levels = []
    while len(rows):
        same = np.abs(strain[rows] - strain[rows[-1]]) <= tolerance[rows[-1]]
        levels.append(rows[same])
        rows = rows[~same]
    return levels


def _points(loops: ClosedLoops, levels: list[IntArray]) -> list[CyclicPoint]:
    """One point per level, from the last third of its loops, which are the most stable ones."""
    points = []
    for rows in levels:
        stable = rows[-max(len(rows) // 3, 1) :]
        strain, stress = median(loops.strain[stable]), median(loops.stress[stable])
        points.append(CyclicPoint(cycle=int(loops.cycle[rows[-1]]), strain_amplitude=strain, stress_amplitude=stress))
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


def _omission_notices(
    table: CycleTable, open_cycles: IntArray, points: list[CyclicPoint], stray: list[CyclicPoint]
) -> Iterator[Notice]:
    """Name what the curve leaves out. An open cycle at a level of the curve is no loss."""
    if (amplitude := table.strain_amplitude) is not None:
        amplitude = amplitude[np.searchsorted(table.cycle, open_cycles)]
        for point in points:
            missing = np.abs(amplitude / point.strain_amplitude - 1) > LEVEL_TOLERANCE
            open_cycles, amplitude = open_cycles[missing], amplitude[missing]
    if points and len(open_cycles):
        yield codes.LEVELS_LEFT_OUT.notice(
            f"The cyclic curve uses closed hysteresis loops only. It leaves out {cycle_list(open_cycles)}, where the "
            "strain does not return to close a loop."
        )
    if stray:
        levels = short_list([f"{100 * point.strain_amplitude:.3g} % (cycle {point.cycle})" for point in stray], 5)
        yield codes.LEVELS_LEFT_OUT.notice(
            f"The cyclic curve leaves out these strain amplitudes, which occur in a single loop outside the stable "
            f"part of the test: {levels}."
        )
