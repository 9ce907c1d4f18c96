"""The stable hysteresis loop at half life, and the cyclic hardening or softening up to it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice, most_severe_first
from strainfit.core.numbers import finite
from strainfit.reduction.averages import NOISE_SIGMAS, drop_missing, median, median_of_groups, robust_mean, scatter
from strainfit.reduction.loading import MIN_CYCLES_TO_SMOOTH
from strainfit.reduction.model import Behaviour, Control, Reduction, StableLoop, StableLoopSettings
from strainfit.reduction.record.rows import MIN_LOOP_SAMPLES
from strainfit.reduction.table import CycleTable

# A value is the mean over this many cycles on each side of half life, and over more if its relative error is larger.
AVERAGED_CYCLES, TARGET_ERROR = 5, 0.002
# The widest window on each side, as a fraction of half life. It is narrow for the stress, which drifts with softening.
MAX_WINDOW, MAX_STRESS_WINDOW = 0.5, 0.05
# A logged cycle within this fraction of half life is still in the stable part of the test.
MAX_DISTANCE = 0.4
# This fraction allows for control errors and coarse sampling. A larger difference points to a wrong amplitude.
MAX_AMPLITUDE_DIFFERENCE = 0.15
# Noise can make the width of an elastic loop negative, by up to this fraction of the strain amplitude.
WIDTH_TOLERANCE = 0.01
# An error of a few per cent in E makes the plastic strain of an elastic test negative, by this fraction of the total.
PLASTIC_TOLERANCE = 0.03
# A smaller relative change of the stress amplitude is reported as neither hardening nor softening.
MIN_HARDENING = 0.03
_MAX_ROWS = 5000
_WARNINGS = (
    codes.NO_STRAIN_AMPLITUDE,
    codes.STRAIN_AMPLITUDE_DISAGREES,
    codes.NO_LOOPS,
    codes.NEAREST_LOOP,
    codes.HALF_LIFE_NOT_LOGGED,
    codes.NEGATIVE_PLASTIC_STRAIN,
    codes.NEGATIVE_LOOP_WIDTH,
)


def with_stable_loops(summary: Reduction, table: CycleTable, settings: StableLoopSettings) -> Reduction:
    """The summary with the stable loop of each life, the cyclic behaviour up to the first one, and their warnings."""
    loops = StableLoops(table, summary.modulus, settings.strain_amplitude, settings.plastic_strain, summary.control)
    lives = dict.fromkeys(life.cycles for life in summary.lives.values() if life.cycles)
    stable = {cycles: loops.at_half_of(cycles) for cycles in lives}
    behaviour, hardening = None, None
    if first := next(iter(stable.values()), None):
        behaviour, hardening = cyclic_behaviour(table, summary.control, settings.first_full_cycle, first.cycle)
    others = [notice for notice in summary.warnings if all(notice.code != each.code for each in _WARNINGS)]
    return summary.model_copy(
        update={
            "lives": {
                name: life.model_copy(update={"stable": stable.get(life.cycles or 0)})
                for name, life in summary.lives.items()
            },
            "behaviour": behaviour,
            "hardening": finite(hardening),
            "warnings": most_severe_first([*others, *loops.notices(list(stable.values()))]),
        }
    )


@dataclass(frozen=True)
class StableLoops:
    table: CycleTable
    modulus: float | None
    strain_amplitude: float | None
    plastic_strain: Literal["difference", "loop_width"]
    control: Control = "strain"

    def at_half_of(self, life: int) -> StableLoop:
        half = max(round(life / 2), 1)
        table = self._cycles_near(half, life)
        stress, _ = _mean_near(table, table.stress_amplitude, half, MAX_STRESS_WINDOW)
        mean, _ = _mean_near(table, (table.peak_stress + table.valley_stress) / 2, half, MAX_STRESS_WINDOW, stress)
        strain, _ = _mean_near(table, table.strain_amplitude, half, MAX_WINDOW)
        amplitude, valley = table.strain_amplitude, table.valley_strain
        middle = None if amplitude is None or valley is None else valley + amplitude
        mean_strain, _ = _mean_near(table, middle, half, MAX_WINDOW, strain)
        width, loop_cycle = _mean_near(table, table.loop_width, half, MAX_WINDOW, interpolate=False)
        energy, _ = _mean_near(table, table.loop_energy, half, MAX_WINDOW, interpolate=False)
        nominal = self.strain_amplitude
        few_strains = len(drop_missing(self.table.peak_strain)) <= len(self.table.cycle) / 2
        if nominal is not None and few_strains and not abs(strain / nominal - 1) > MAX_AMPLITUDE_DIFFERENCE:
            strain = nominal
        elastic = stress / self.modulus if self.modulus else np.nan
        plastic = {"difference": finite(strain - elastic), "loop_width": finite(width / 2)}
        return StableLoop(
            cycle=half,
            stress_amplitude=finite(stress),
            mean_stress=finite(mean),
            mean_strain=finite(mean_strain),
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
        """The cycles of the life. For speed, only those near half life are used if they have every column."""
        table = self.table.rows(slice(max(int(np.searchsorted(self.table.cycle, life, side="right")), 1)))
        middle = int(np.searchsorted(table.cycle, half))
        near = table.rows(slice(max(middle - _MAX_ROWS, 0), middle + _MAX_ROWS + 1))
        return near if all(column is None or np.isfinite(column).any() for column in vars(near).values()) else table

    def notices(self, loops: list[StableLoop]) -> Iterator[Notice]:
        """Report missing and implausible values of the stable loops. Each check reports only its first finding."""
        if loops:
            checks = self._strain_notices, self._shape_notices, self._distance_notices, _plastic_strain_notices
            yield from filter(None, (next(check(loops), None) for check in checks))

    def _strain_notices(self, loops: list[StableLoop]) -> Iterator[Notice]:
        logged, nominal = loops[0].strain_amplitude, self.strain_amplitude
        if logged is None and self.control == "load":
            yield codes.NO_STRAIN_AMPLITUDE.notice(
                "No strain was logged, so this load-controlled test gives a point of the S-N curve only.", "note"
            )
        elif logged is None:
            yield codes.NO_STRAIN_AMPLITUDE.notice(
                "No strain was logged, so the strain amplitude is unknown. Give the amplitude of the test (half of "
                "its strain range) with --strain-amplitude, or in the specimen sheet."
            )
        elif nominal is not None and abs(logged / nominal - 1) > MAX_AMPLITUDE_DIFFERENCE:
            is_range = abs(nominal / 2 - logged) < MAX_AMPLITUDE_DIFFERENCE * logged
            remedy = "The given value looks like the range, so halve it." if is_range else "Check both values."
            yield codes.STRAIN_AMPLITUDE_DISAGREES.notice(
                f"The given strain amplitude is {nominal:.4g}, but the logged one is {logged:.4g}. "
                f"The logged amplitude was used. {remedy}"
            )

    def _shape_notices(self, loops: list[StableLoop]) -> Iterator[Notice]:
        needed = self.plastic_strain == "loop_width"
        if any(loop.loop_cycle is None or loop.loop_energy is None for loop in loops):
            yield codes.NO_LOOPS.notice(
                f"{'Plastic strain, loop' if needed else 'Loop'} width and loop energy are unknown. They need a "
                f"complete stress-strain loop with at least {MIN_LOOP_SAMPLES} samples, and none was logged.",
                "caution" if needed else "note",
            )
        elif sources := {loop.cycle: loop.loop_cycle or 0 for loop in loops if loop.loop_cycle != loop.cycle}:
            pairs = ", ".join(f"cycle {source} instead of {half}" for half, source in sorted(sources.items()))
            far = any(abs(source - half) > MAX_DISTANCE * half + 1 for half, source in sources.items())
            yield codes.NEAREST_LOOP.notice(
                f"No loop was logged at half life, so the nearest one gives the loop width and energy: {pairs}.",
                "caution" if far and (needed or self.strain_amplitude is None) else "note",
            )

    def _distance_notices(self, loops: list[StableLoop]) -> Iterator[Notice]:
        for loop in loops:
            if (distance := np.abs(self.table.cycle - loop.cycle).min()) > MAX_DISTANCE * loop.cycle + 1:
                yield codes.HALF_LIFE_NOT_LOGGED.notice(
                    f"Half life is cycle {loop.cycle}, but the nearest logged cycle is {distance} cycles away. "
                    "The stresses of the stable loop may therefore be inaccurate."
                )


def _plastic_strain_notices(loops: list[StableLoop]) -> Iterator[Notice]:
    lowest = min(loops, key=lambda loop: loop.plastic_strain_by_difference or 0)
    negative = -(lowest.plastic_strain_by_difference or 0)
    if negative > PLASTIC_TOLERANCE * (lowest.strain_amplitude or 0):
        yield codes.NEGATIVE_PLASTIC_STRAIN.notice(
            "The plastic strain is negative: the elastic strain amplitude σa/E is "
            f"{lowest.elastic_strain_amplitude:.4g}, but the total is only {lowest.strain_amplitude:.4g}. Check the "
            "modulus, the cross-section and the strain."
        )
    for loop in loops:
        if loop.loop_width is not None and loop.loop_width < -WIDTH_TOLERANCE * (loop.strain_amplitude or 0):
            yield codes.NEGATIVE_LOOP_WIDTH.notice(
                "The hysteresis loop runs anticlockwise, so its width is negative. Check whether the stress channel "
                "lags behind the strain channel, and whether their signs are opposite."
            )
    if negative > 0:
        yield codes.NEGATIVE_PLASTIC_STRAIN.notice(
            f"The plastic strain amplitude is slightly negative ({-negative:.1e}), as is normal for elastic cycles.",
            "note",
        )


def _mean_near(
    table: CycleTable,
    column: FloatArray | None,
    half: int,
    max_window: float,
    scale: float | None = None,
    interpolate: bool = True,
) -> tuple[float, int | None]:
    """The mean of a column over the cycles around cycle `half`, and the nearest cycle that has a value.

    With the scatter s of the column, n = (s / (TARGET_ERROR·scale))² cycles are needed. The default `scale` is the
    median. The window is symmetric, so that a linear trend cancels.
    """
    if column is None or not (present := np.isfinite(column)).any():
        return np.nan, None
    cycle, values = table.cycle[present], column[present]
    distance = np.abs(cycle - half)
    closest = int(np.argmin(distance))
    # In a very short test, the window starts at a tenth of half life.
    window = min(AVERAGED_CYCLES, half // 10)
    allowed = distance <= max(max_window * half, min(AVERAGED_CYCLES, half // 4))
    if np.count_nonzero(allowed) >= AVERAGED_CYCLES:
        target = TARGET_ERROR * abs(scale if scale is not None else median(values[allowed]))
        if (n := (scatter(values[allowed]) / max(target, 1e-30)) ** 2) > 1:
            window = max(window, int(np.sort(distance[allowed], kind="stable")[int(min(n, int(allowed.sum()) - 1))]))
    if distance[closest] <= window:
        return robust_mean(values[distance <= window]), int(cycle[closest])
    return float(np.interp(half, cycle, values) if interpolate else values[closest]), int(cycle[closest])


def cyclic_behaviour(
    table: CycleTable, control: Control, first: int, half: int
) -> tuple[Behaviour | None, float | None]:
    """Classify the change from cycle `first` to cycle `half`, and return it as a fraction too.

    The quantity that changes is the stress amplitude σa, or the secant modulus σa/εa under load control.
    """
    table = table.rows(slice(*np.searchsorted(table.cycle, [first, half + 1])))
    response, strain = table.stress_amplitude, table.strain_amplitude
    if control == "load":
        response = response / (np.nan if strain is None else np.where(strain > 0, strain, np.nan))
    response = drop_missing(response)
    if len(response) < 2 or not response[0] > 0:
        return None, None
    smooth = median_of_groups(response, 1 if len(response) < MIN_CYCLES_TO_SMOOTH else 9) / response[0]
    change, margin = float(smooth[-1] - 1), MIN_HARDENING + NOISE_SIGMAS * scatter(smooth)
    if smooth.max() > max(smooth[-1], 1) + margin or smooth.min() < min(smooth[-1], 1) - margin:
        return "mixed", change
    return "hardening" if change > MIN_HARDENING else "softening" if change < -MIN_HARDENING else "neutral", change
