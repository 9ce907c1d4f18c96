"""Young's modulus from the elastic parts of a record: the first loading and the start of each unloading."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Notice
from strainfit.reduction.averages import known, median, robust_mean, scatter
from strainfit.reduction.loops import starts_unloaded
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.shapes import outwardness
from strainfit.reduction.table import CycleTable

# Shares of the first peak. Some metals bend early, so the lower window stands where it is clean enough.
_FIRST_LOADING = ((0.05, 0.25), (0.1, 0.5))
_CLEAN = 0.005
_FEWEST_POINTS = 5
_FEW_BRANCHES = 5
_PRECISE = 0.025
_USELESS = 0.15
_DISAGREES = 0.12
# Shares of the stress range: the stretch below the one that gives the modulus, and the longest trusted first step.
_FURTHER_DOWN = np.array([0.2, 0.4])
_LONGEST_STEP = 1 / 3
# The compliance further down, over the measured one. No branch stiffens, and one that softens more is off by some 3 %.
_STRAIGHT_ENOUGH = (0.94, 1.17)
_LOOPS_EXAMINED = 30


@dataclass(frozen=True)
class MeasuredModulus:
    """`error` is the relative standard error. `doubt` is a sentence on why the value may be further off than that."""

    value: float
    error: float
    doubt: str | None = None


def measure_modulus(table: CycleTable, loops: dict[int, Samples], until: float) -> MeasuredModulus | None:
    """From the branches up to cycle `until`, which is to lie before any crack."""
    compliance = np.empty(0)
    if table.unloading_modulus is not None:
        compliance = known(1 / table.unloading_modulus[table.cycle <= max(until, table.cycle[0])])
    loading = _first_loading(loops.get(1))
    if loading is not None and len(compliance) < 2:
        return loading
    mean = robust_mean(compliance)
    if not mean > 0:
        return loading
    error = scatter(compliance) / np.sqrt(len(compliance)) / mean
    if not error < _USELESS:
        return loading
    doubt = _doubt_on_branches([loop for cycle, loop in loops.items() if cycle <= until][-_LOOPS_EXAMINED:], mean)
    if loading is not None:
        if abs(loading.value * mean - 1) > _DISAGREES + 3 * loading.error:
            doubt = f"The first loading alone gives {loading.value:.0f} MPa"
        # Plastic strain lowers the unloading modulus, so among few branches a clean first loading counts for half.
        weight = 0.5 if len(compliance) < _FEW_BRANCHES and loading.error < _PRECISE else 1 / (len(compliance) + 1)
        mean += weight * (1 / loading.value - mean)
    return MeasuredModulus(1 / mean, error, doubt)


def _doubt_on_branches(loops: list[Samples], compliance: float) -> str | None:
    """The slope that was measured must be well sampled, and hold for some way further down the branch."""
    steps, further = np.array([_unloading(loop) for loop in loops]).reshape(-1, 2).T
    if median(steps) > _LONGEST_STEP:
        return "Too few samples lie on them, so it may be too low"
    further = known(further) / compliance
    ratio, chance = robust_mean(further), 3 * scatter(further) / np.sqrt(max(len(further), 1))
    if ratio + chance < _STRAIGHT_ENOUGH[0] or ratio - chance > _STRAIGHT_ENOUGH[1]:
        return "They are curved or serrated, so it may be well off"
    return None


def _unloading(loop: Samples) -> tuple[float, float]:
    """The longest step at the start of unloading, as a share of the range, and the compliance further down."""
    if loop.strain is None or not np.isfinite(loop.strain).all():
        return np.nan, np.nan
    stress, strain = (np.roll(values, -int(np.argmax(loop.strain))) for values in (loop.stress, loop.strain))
    # Unloading starts at the end of any hold.
    end = int(np.argmin(stress)) + 1
    start = int(np.argmax(outwardness(stress[:end], strain[:end])))
    branch = slice(start, end)
    drop = stress[start] - np.minimum.accumulate(stress[branch])
    if len(drop) < 4 or not drop[-1] > 0:
        return np.nan, np.nan
    upper, lower = np.interp(_FURTHER_DOWN * drop[-1], drop, strain[branch])
    step = np.diff(drop)[drop[:-1] < _FURTHER_DOWN[0] * drop[-1]].max()
    return float(step / drop[-1]), float((upper - lower) / (np.ptp(_FURTHER_DOWN) * drop[-1]))


def _first_loading(loop: Samples | None) -> MeasuredModulus | None:
    if loop is None or loop.strain is None or not starts_unloaded(loop):
        return None
    lower, wider = (_slope_within(loop.stress, loop.strain, window) for window in _FIRST_LOADING)
    return lower if lower and lower.error < _CLEAN else wider


def _slope_within(stress: FloatArray, strain: FloatArray, window: tuple[float, float]) -> MeasuredModulus | None:
    low, high = (share * stress.max() for share in window)
    end = int(np.argmax(stress > high))
    if not end or stress[:end].min() < -2 * low:
        return None
    elastic = np.flatnonzero((stress[:end] > low) & np.isfinite(strain[:end]))
    stress, strain = stress[elastic], strain[elastic]
    if len(stress) < _FEWEST_POINTS or np.ptp(stress) == 0:
        return None
    (slope, _), covariance = np.polyfit(stress, strain, 1, cov=True)
    error = np.sqrt(covariance[0, 0])
    return MeasuredModulus(1 / slope, error / slope) if error < _USELESS * slope else None


def choose_modulus(
    given: float | None, measured: MeasuredModulus | None, has_loops: bool
) -> tuple[float | None, list[Notice]]:
    if given is not None:
        if measured is None or abs(given / measured.value - 1) <= _DISAGREES + 2 * measured.error:
            return given, []
        message = (
            f"The modulus given is {given:.0f} MPa, but the elastic branches of the record have {measured.value:.0f}. "
            "The given one was used. Check it, the cross-section and the extensometer."
        )
        return given, [Notice(code="modulus_disagrees", message=message)]
    if measured is None:
        cause = "the loops have too few clean samples on their elastic branches" if has_loops else "no loop shows it"
        message = (
            f"The modulus is unknown, since {cause}, so the strain cannot be split into elastic and plastic parts. "
            "Give it with --modulus, or `modulus` in config.yaml."
        )
        return None, [Notice(code="no_modulus", message=message)]
    message = f"The modulus, {measured.value:.0f} MPa, was measured on the elastic branches of the record."
    if measured.doubt:
        message += f" {measured.doubt}: give a value that you trust."
        return measured.value, [Notice(code="modulus_uncertain", message=message)]
    if measured.error <= _PRECISE:
        message += " Serrated or very round loops can move it by 5 % or more, so give E where you know it."
        return measured.value, [Notice(code="modulus_measured", message=message, severity="note")]
    message += f" It is uncertain by about {2 * measured.error:.0%}: give a better value if you have one."
    return measured.value, [Notice(code="modulus_uncertain", message=message)]
