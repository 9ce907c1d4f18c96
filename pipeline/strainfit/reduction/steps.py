"""The cyclic curve from one specimen that was run at many amplitudes: in incremental steps, or ever rising."""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.models import Notice
from strainfit.reduction.averages import median, scatter
from strainfit.reduction.criteria.ending import find_ending
from strainfit.reduction.model import CyclicCurve, CyclicPoint
from strainfit.reduction.table import CycleTable

_SAME_LEVEL = 0.04
_LEAST_PLASTIC_STRAIN = 1e-4
_FEWEST_POINTS = 3
_ROWS_TO_SHOW_NOISE = 12


def cyclic_curve(table: CycleTable, modulus: float | None) -> tuple[CyclicCurve | None, list[Notice]]:
    points = _points(table)
    if not points:
        return None, []
    stress = np.array([point.stress_amplitude for point in points])
    plastic = np.array([point.strain_amplitude for point in points]) - stress / (modulus or np.nan)
    # Near the elastic line a small error in the modulus is a large one in the plastic strain.
    used = plastic > np.maximum(_LEAST_PLASTIC_STRAIN, 0.1 * stress / (modulus or np.nan))
    if np.count_nonzero(used) >= _FEWEST_POINTS and np.ptp(stress[used]) > 0:
        slope, intercept = np.polyfit(np.log(stress[used]), np.log(plastic[used]), 1)
        if slope > 1:
            return CyclicCurve(points=points, K=float(np.exp(-intercept / slope)), n=float(1 / slope)), []
    message = (
        f"K' and n' need the modulus and {_FEWEST_POINTS} levels with clear plastic strain, at which the stress "
        "rises. The record does not give them."
    )
    return CyclicCurve(points=points), [Notice(code="no_cyclic_constants", message=message)]


def _points(table: CycleTable) -> list[CyclicPoint]:
    """The last cycles at each level, which are the most settled ones."""
    table = table.rows(slice(find_ending(table).rows))
    strain, stress = table.strain_amplitude, table.stress_amplitude
    if strain is None or not np.any((strain > 0) & (stress > 0)):
        return []
    rows = np.flatnonzero((strain > 0) & (stress > 0))
    rows = rows[_settled_block(strain[rows])]
    # Steps are even, so what is left of second differences is noise.
    noise = scatter(np.diff(strain[rows])) / np.sqrt(3) if len(rows) > _ROWS_TO_SHOW_NOISE else 0.0
    points = []
    while len(rows):
        same = np.abs(strain[rows] - strain[rows[-1]]) <= _SAME_LEVEL * strain[rows[-1]] + 4 * noise
        settled = rows[same][-max(int(same.sum()) // 3, 1) :]
        amplitudes = {"strain_amplitude": median(strain[settled]), "stress_amplitude": median(stress[settled])}
        points.append(CyclicPoint(cycle=int(table.cycle[rows[-1]]), **amplitudes))
        rows = rows[~same]
    return sorted(points, key=lambda point: point.strain_amplitude)


def _settled_block(amplitude: FloatArray) -> IntArray:
    """The rows of the block at half life where blocks repeat; else all of them, up to the end of the top level."""
    low, high = np.quantile(amplitude, [0.02, 0.98])
    outer = np.flatnonzero(np.abs(amplitude - (low + high) / 2) >= (high - low) / 4)
    on_top = amplitude[outer] > (low + high) / 2
    rises = outer[1:][on_top[1:] & ~on_top[:-1]]
    if len(rises) >= 3:
        return np.arange(rises[len(rises) // 2 - 1], rises[len(rises) // 2])
    return np.arange(
        np.flatnonzero(amplitude >= (1 - _SAME_LEVEL) * high)[-1] + 1 if on_top[-1] or len(rises) else len(amplitude)
    )
