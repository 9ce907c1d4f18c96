"""The closed hysteresis loops of a test at changing amplitude, from the strain reversals in its table of cycles.

A peak and the next valley need not be the tips of one loop. After a small loop has closed, the material returns to the
larger loop that it interrupted. Rainflow counting of the strain pairs the tips as the material does.
"""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.laws import rainflow
from strainfit.reduction.table import CycleTable

# A loop counts as closed if the strain returns to its tip within this fraction of its range.
CLOSURE_TOLERANCE = 0.03
# The strain and the stress of the valley before the first cycle, and of the peak after the last one, if they exist.
OuterTips = tuple[tuple[float, float] | None, tuple[float, float] | None]


@dataclass(frozen=True)
class ClosedLoops:
    """The amplitudes of the loops in the order of the test. `open_cycles` have no reversal that is the tip of one."""

    cycle: IntArray
    strain: FloatArray
    stress: FloatArray
    open_cycles: IntArray


def find_closed_loops(table: CycleTable, outer: OuterTips = (None, None)) -> ClosedLoops | None:
    """None if no cycle has both its strain range and its stress range."""
    if table.peak_strain is None or table.valley_strain is None:
        return None
    rows = np.flatnonzero((table.peak_strain > table.valley_strain) & (table.peak_stress > table.valley_stress))
    if not len(rows):
        return None
    cycle = np.repeat(table.cycle[rows], 2)
    strain = np.column_stack([table.peak_strain[rows], table.valley_strain[rows]]).ravel()
    stress = np.column_stack([table.peak_stress[rows], table.valley_stress[rows]]).ravel()
    if 2 * np.count_nonzero(np.diff(table.cycle[rows]) == 1) < len(rows):
        # Where cycles are skipped, the path between the rows is unknown, and each row is taken for a loop.
        first, second = np.arange(len(strain)).reshape(-1, 2).T
    else:
        before, after = outer
        if rows[-1] + 1 < len(table.cycle):  # the record ends before the valley of this cycle
            after = table.peak_strain[rows[-1] + 1], table.peak_stress[rows[-1] + 1]
        if after and after[0] > strain[-1]:
            cycle, strain, stress = (
                np.append(cycle, cycle[-1]),
                np.append(strain, after[0]),
                np.append(stress, after[1]),
            )
        if before := before if before and before[0] < strain[0] else None:
            cycle, strain, stress = (
                np.append(cycle[0], cycle),
                np.append(before[0], strain),
                np.append(before[1], stress),
            )
        first, second = _paired_tips(strain, first_peak=1 if before else 0)
    order = np.argsort(np.maximum(first, second))
    first, second = first[order], second[order]
    return ClosedLoops(
        cycle[np.maximum(first, second)],
        np.abs(strain[first] - strain[second]) / 2,
        np.abs(stress[first] - stress[second]) / 2,
        np.setdiff1d(cycle, cycle[np.append(first, second)]),
    )


def _paired_tips(strain: FloatArray, first_peak: int) -> tuple[IntArray, IntArray]:
    """The two tips of each loop.

    Concentric cycles are paired first. If their amplitude rises or falls, as in an incremental step test, they do not
    quite close, but their tips lie on the cyclic curve. The other tips are paired by rainflow counting.
    """
    concentric = _concentric_cycles(strain, first_peak)
    # The first loading behaves like a branch from the mirror image of its tip. That image is no tip of a loop.
    extended = np.append(-strain[0], strain)
    used = np.arange(len(extended)) == 0
    used[concentric + 1] = used[concentric + 2] = True
    turns = rainflow.reversal_indices(extended)
    counted = rainflow.count(extended[turns])
    residue = turns[counted.residue[1:]]
    nearly = _nearly_closed(extended[residue])
    first = np.append(turns[counted.first], residue[nearly])
    second = np.append(turns[counted.second], residue[nearly + 1])
    free = ~used[first] & ~used[second]
    return np.append(concentric, first[free] - 1), np.append(concentric + 1, second[free] - 1)


def _concentric_cycles(strain: FloatArray, first_peak: int) -> IntArray:
    """The first tip of each cycle with the mean strain of its two neighbours.

    The cycles start in tension, unless they are clearly more symmetric if they start in compression.
    """
    mean, size = (strain[1:] + strain[:-1]) / 2, np.abs(np.diff(strain))
    tips, others = (np.arange(start, len(mean), 2) for start in (first_peak, 1 - first_peak))
    if len(others) and np.abs(mean[others]).mean() < np.abs(mean[tips]).mean() / 2:
        tips = others
    same = np.abs(np.diff(mean[tips])) <= CLOSURE_TOLERANCE * np.minimum(size[tips][1:], size[tips][:-1])
    if len(same) < 2:
        return tips if same.all() else tips[:0]
    # Three in a row are needed, since in a random path two can agree by chance.
    three = np.convolve(same[1:] & same[:-1], np.ones(3)) > 0
    return tips[three]


def _nearly_closed(residue: FloatArray) -> IntArray:
    """The first tip of each range of the rainflow residue that repeats the last one, or that is fully reversed."""
    ranges = np.abs(np.diff(residue))
    repeated = np.abs(np.diff(ranges, prepend=np.inf)) <= CLOSURE_TOLERANCE * ranges
    fully_reversed = np.abs(residue[1:] + residue[:-1]) <= CLOSURE_TOLERANCE * ranges
    found: list[int] = []
    for index in np.flatnonzero(repeated | fully_reversed).tolist():
        if not found or index > found[-1] + 1:
            found.append(index)
    return np.array(found, dtype=np.int64)
