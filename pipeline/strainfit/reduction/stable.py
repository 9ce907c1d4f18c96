"""The stable loop at half of a life, and how the metal changed on the way there."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Notice
from strainfit.core.numbers import finite
from strainfit.reduction.averages import known, median, median_of_groups, robust_mean, scatter
from strainfit.reduction.joining import nearest
from strainfit.reduction.loading import Loading
from strainfit.reduction.model import Behaviour, StableLoop
from strainfit.reduction.record.rows import FEWEST_SAMPLES_FOR_SHAPE
from strainfit.reduction.table import CycleTable

_FEW_CYCLES = 5
_PRECISION = 0.002
_MOST_ROWS = 5000
# The most cycles that are averaged on each side, as a share of half the life.
_WIDEST = 0.5
_WIDEST_FOR_STRESS = 0.05
# A cycle stands in well for half life within this share of it.
_NEAR = 0.4
_SAME_AMPLITUDE = 0.15
_CLEAR_CHANGE = 0.03


@dataclass(frozen=True)
class StableLoops:
    """`strain_amplitude` is the nominal one. It stands in wherever the strain was not logged in every cycle."""

    table: CycleTable
    modulus: float | None
    strain_amplitude: float | None
    plastic_strain: Literal["difference", "loop_width"]

    def at_half_of(self, life: int) -> StableLoop:
        half = max(round(life / 2), 1)
        table = self._cycles_near(half, life)
        stress, _ = _around(table, table.stress_amplitude, half, _WIDEST_FOR_STRESS)
        mean, _ = _around(table, (table.peak_stress + table.valley_stress) / 2, half, _WIDEST_FOR_STRESS, stress)
        strain, _ = _around(table, table.strain_amplitude, half, _WIDEST)
        width, loop_cycle = _around(table, table.loop_width, half, _WIDEST, interpolate=False)
        energy, _ = _around(table, table.loop_energy, half, _WIDEST, interpolate=False)
        nominal = self.strain_amplitude
        if nominal is not None and not abs(strain / nominal - 1) > _SAME_AMPLITUDE and not self._logs_strain:
            strain = nominal
        elastic = stress / self.modulus if self.modulus else np.nan
        plastic = {"difference": finite(strain - elastic), "loop_width": finite(width / 2)}
        return StableLoop(
            cycle=half,
            stress_amplitude=finite(stress),
            mean_stress=finite(mean),
            strain_amplitude=finite(strain),
            elastic_strain_amplitude=finite(elastic),
            plastic_strain_amplitude=plastic[self.plastic_strain],
            loop_width=finite(width),
            loop_energy=finite(energy),
            loop_cycle=loop_cycle,
            plastic_strain_by_difference=plastic["difference"],
            plastic_strain_by_loop_width=plastic["loop_width"],
        )

    def _cycles_near(self, half: int, life: int) -> CycleTable:
        """The cycles of the life; of a long table only those around its half, unless they lack a value."""
        table = self.table.rows(slice(max(int(np.searchsorted(self.table.cycle, life, side="right")), 1)))
        middle = int(np.searchsorted(table.cycle, half))
        near = table.rows(slice(max(middle - _MOST_ROWS, 0), middle + _MOST_ROWS + 1))
        return near if all(column is None or np.isfinite(column).any() for column in vars(near).values()) else table

    @cached_property
    def _logs_strain(self) -> bool:
        return len(known(self.table.peak_strain)) > len(self.table.cycle) / 2

    def notices(self, loops: list[StableLoop]) -> list[Notice]:
        """What the stable loops lack, and what in them cannot be right."""
        if not loops:
            return []
        found = [self._on_strain(loops[0]), self._on_shape(loops), self._on_stresses(loops), _on_plastic_strain(loops)]
        return [notice for notice in found if notice]

    def _on_strain(self, loop: StableLoop) -> Notice | None:
        if loop.strain_amplitude is None:
            message = (
                "No strain was logged, so the strain amplitudes are unknown. Give the test's amplitude (half of its "
                "range) with --strain-amplitude, or in the specimen sheet."
            )
            return Notice(code="no_strain_amplitude", message=message)
        nominal = self.strain_amplitude
        if nominal is None or abs(loop.strain_amplitude / nominal - 1) <= _SAME_AMPLITUDE:
            return None
        hint = " It looks like the range." if abs(nominal / loop.strain_amplitude - 2) < 0.3 else ""
        message = (
            f"The strain amplitude given is {nominal:.4g}, but the one logged is {loop.strain_amplitude:.4g}, "
            f"and that was used.{hint}"
        )
        return Notice(code="strain_amplitude_disagrees", message=message)

    def _on_shape(self, loops: list[StableLoop]) -> Notice | None:
        if any(loop.loop_cycle is None or loop.loop_energy is None for loop in loops):
            needed = self.plastic_strain == "loop_width"
            message = (
                f"Loop width and energy need a whole loop of stress and strain, of {FEWEST_SAMPLES_FOR_SHAPE} samples "
                f"or more. There is none{', so the plastic strain is unknown too' if needed else ''}."
            )
            return Notice(code="no_loops", message=message, severity="caution" if needed else "note")
        borrowed = {loop.cycle: loop.loop_cycle or 0 for loop in loops if loop.loop_cycle != loop.cycle}
        if not borrowed:
            return None
        sources = sorted(set(borrowed.values()))
        pairs = "; ".join(
            f"cycle {source} for {', '.join(str(half) for half in sorted(borrowed) if borrowed[half] == source)}"
            for source in sources
        )
        far = any(abs(source - half) > _NEAR * half + 1 for half, source in borrowed.items())
        needed = self.plastic_strain == "loop_width" or self.strain_amplitude is None
        message = f"The shape of a stable loop comes from the nearest loop that was logged: {pairs}."
        return Notice(code="nearest_loop", message=message, severity="caution" if far and needed else "note")

    def _on_stresses(self, loops: list[StableLoop]) -> Notice | None:
        for loop in loops:
            distance = abs(int(self.table.cycle[nearest(self.table.cycle, np.array([loop.cycle]))[0]]) - loop.cycle)
            if distance > _NEAR * loop.cycle + 1:
                message = (
                    f"No cycle was logged within {distance} cycles of half life, which is cycle {loop.cycle}, so the "
                    "stable stresses are taken from far away."
                )
                return Notice(code="half_life_not_logged", message=message)
        return None


def _on_plastic_strain(loops: list[StableLoop]) -> Notice | None:
    for loop in loops:
        if loop.plastic_strain_by_difference is not None and loop.plastic_strain_by_difference < 0:
            message = (
                f"The plastic strain comes out negative: stress / modulus is {loop.elastic_strain_amplitude:.4g}, "
                f"and the whole strain amplitude only {loop.strain_amplitude:.4g}. Either the cycles are elastic, or "
                "the modulus, the cross-section or the strain is wrong."
            )
            return Notice(code="negative_plastic_strain", message=message)
        if loop.loop_width is not None and loop.loop_width < -0.01 * (loop.strain_amplitude or 0):
            message = (
                "The loop runs the wrong way round, so its width is negative. Either the stress channel lags behind "
                "the strain channel, or their signs are opposite."
            )
            return Notice(code="negative_loop_width", message=message)
    return None


def _around(
    table: CycleTable,
    column: FloatArray | None,
    half: int,
    widest: float,
    scale: float | None = None,
    interpolate: bool = True,
) -> tuple[float, int | None]:
    """A column's mean over a few cycles on each side of `half`, and the nearest cycle that has a value.

    Where the column scatters, more cycles are taken: evenly on both sides, so that a trend cancels.
    """
    if column is None or not np.isfinite(column).any():
        return np.nan, None
    present = np.isfinite(column)
    cycle, values = table.cycle[present], column[present]
    distance = np.abs(cycle - half)
    closest = int(np.argmin(distance))
    reach = min(_FEW_CYCLES, half // 10)
    wide = distance <= widest * half
    if np.count_nonzero(wide) >= _FEW_CYCLES:
        size = abs(scale if scale is not None else median(values[wide]))
        needed = (scatter(values[wide]) / max(_PRECISION * size, 1e-30)) ** 2
        if needed > 1:
            reach = max(reach, int(np.sort(distance[wide], kind="stable")[int(min(needed, int(wide.sum()) - 1))]))
    if distance[closest] <= reach:
        return robust_mean(values[distance <= reach]), int(cycle[closest])
    return float(np.interp(half, cycle, values) if interpolate else values[closest]), int(cycle[closest])


def cyclic_behaviour(table: CycleTable, loading: Loading, half: int) -> tuple[Behaviour | None, float | None]:
    """How the resistance changed from the first full cycle to cycle `half`, in a word and as a share."""
    table = table.rows(slice(*np.searchsorted(table.cycle, [loading.full_from, half + 1])))
    resistance = table.stress_amplitude
    if loading.control == "load":
        if table.strain_amplitude is None:
            return None, None
        resistance = resistance / np.where(table.strain_amplitude > 0, table.strain_amplitude, np.nan)
    course = known(resistance)
    if len(course) < 2 or not course[0] > 0:
        return None, None
    smooth = median_of_groups(course, 1 if len(course) < 30 else 9) / course[0]
    change = float(smooth[-1] - 1)
    margin = _CLEAR_CHANGE + 3 * scatter(smooth)
    if smooth.max() > max(smooth[-1], 1) + margin or smooth.min() < min(smooth[-1], 1) - margin:
        return "mixed", change
    return "hardening" if change > _CLEAR_CHANGE else "softening" if change < -_CLEAR_CHANGE else "neutral", change
