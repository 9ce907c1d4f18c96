"""How a specimen was loaded: the control mode, the ramp-in, and whether the amplitude was constant."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice
from strainfit.reduction.averages import NOISE_SIGMAS, drop_missing, median, median_of_groups, scatter, subsample
from strainfit.reduction.model import Control
from strainfit.reduction.table import CycleTable

# Fractions of the test by which a ramp-in is usually over, most hardening is over, and a crack may have grown.
AFTER_RAMP_IN, AFTER_HARDENING, BEFORE_CRACK = 0.1, 0.3, 0.9
# One or two cycles can be outliers, so each check needs this many cycles.
MIN_CYCLES = 3
# The stress or the strain must change by this fraction of its amplitude to count as changing.
MIN_CHANGE = 0.02
# A ramp-in starts below the first fraction of the usual amplitude, and ends at the second.
RAMP_START, RAMP_END = 0.9, 0.95
# A rise that takes a larger fraction of the test is a change of amplitude, and not a ramp-in.
MAX_RAMP_FRACTION = 0.35
# The amplitude is not constant if it deviates by more than the first fraction in more than the second of the cycles.
MAX_DEVIATION, MAX_DEVIATING_FRACTION = 0.12, 0.15
# A real change of the strain amplitude changes the stress too. A fault of the extensometer does not.
MIN_CORRELATION = 0.5
# Hardening can hide that. A change by this factor is real if the stress changes by this fraction and E stays the same.
MAX_DRIFT_FACTOR, MIN_STRESS_RESPONSE = 2, 0.05
# If the stress amplitude scatters less than this, scatter of the strain amplitude is measurement noise.
MAX_STRESS_SCATTER = 0.01
# Single cycles that deviate by more than this fraction are overloads or underloads, and not a control error.
OVERLOAD_DEVIATION = 0.2
# Without strain: a late rise by this factor, in more than this fraction of the cycles, is too large for hardening.
STEP_FACTOR, STEP_FRACTION = 1.4, 0.3
# Without strain: a late rise above this fraction can be either hardening or a raised amplitude.
MAX_LATE_RISE = 0.1
# Without strain: under strain control, hardening or softening usually changes the stress by more than this fraction.
MIN_STRESS_CHANGE = 0.005
# Under load control the stress peaks stay within this fraction of the amplitude, and the strain moves this much more.
MAX_CONTROL_ERROR, MIN_CHANGE_RATIO = 0.05, 3
# A machine may miss its load by up to the first fraction, if the strain peaks move by the second multiple of that.
MAX_POOR_CONTROL_ERROR, MIN_CLEAR_CHANGE_RATIO = 0.25, 8
# Fewer cycles are too few to estimate their scatter or to smooth them.
MIN_CYCLES_TO_SMOOTH = 30
# With fewer cycles, scatter could be taken for a change, so these limits replace MAX_CONTROL_ERROR and MIN_CHANGE.
STRICT_LIMITS = (0.025, 0.1)
# The range of up to 2000 medians of normal noise is about this many standard errors of a mean.
NOISE_RANGE_SIGMAS = 9
# Just before fracture a machine may not reach its load, so the test is also judged without its last 2 %.
TEST_FRACTIONS = (1.0, 0.98)
_SUBSAMPLED_ROWS = 20_000


@dataclass(frozen=True)
class Loading:
    """`first_full_cycle` is the first cycle after the ramp-in."""

    control: Control
    constant_amplitude: bool
    first_full_cycle: int
    notices: list[Notice]


def find_loading(loaded: CycleTable, control: Control | None) -> Loading:
    """`loaded` holds the cycles before fracture. The control mode is detected only if `control` is None."""
    notices = []
    table = _subsampled(loaded)
    if control is None and any(_is_load_controlled(table, fraction) for fraction in TEST_FRACTIONS):
        message = (
            f"The stress peaks stay constant while the {'travel' if table.peak_strain is None else 'strain'} changes, "
            "so the test was treated as load-controlled. If it was strain-controlled, use --control strain, or set "
            "`control` in config.yaml."
        )
        control, notices = "load", [codes.LOAD_CONTROL_DETECTED.notice(message)]
    control = control or "strain"
    controlled = table.stress_amplitude if control == "load" else table.strain_amplitude
    if controlled is None or np.count_nonzero(usable := np.isfinite(controlled + table.stress_amplitude)) < 2:
        return Loading(control, not _has_stress_steps(table), int(table.cycle[0]), notices)
    cycle, amplitude, stress = table.cycle[usable], controlled[usable], table.stress_amplitude[usable]
    usual, last = median(amplitude[cycle / cycle[-1] >= AFTER_RAMP_IN]), loaded.cycle[-1]
    ramp = int(np.argmax(amplitude >= RAMP_END * usual))
    if ramp > 0 and (cycle[ramp - 1] > MAX_RAMP_FRACTION * last or last - cycle[ramp] < MIN_CYCLES):
        ramp = 0
    steady = slice(ramp, max(int(np.searchsorted(cycle, np.ceil(BEFORE_CRACK * cycle[-1]), side="right")), ramp + 2))
    irregular = control == "strain" and _is_irregular(table.rows(usable).rows(steady))
    if irregular or _amplitude_changes(amplitude[steady], stress[steady]):
        follows = irregular or np.corrcoef(amplitude[steady], stress[steady])[0, 1] > MIN_CORRELATION
        if follows or (control == "strain" and _is_real_change(table.rows(usable).rows(steady))):
            return Loading(control, False, int(loaded.cycle[0]), notices)
        message = (
            f"The strain amplitude drifts between {amplitude[steady].min():.3g} and {amplitude[steady].max():.3g}, "
            "but the stress does not follow it. Check the extensometer and the control mode of the test."
        )
        notices.append(codes.AMPLITUDE_DRIFTS.notice(message))
    notices += _overload_notices(cycle[ramp:], amplitude[ramp:], stress[ramp:], usual)
    ramped = ramp > 0 and amplitude[0] < RAMP_START * usual - NOISE_SIGMAS * scatter(amplitude)
    if ramped:
        before, full = cycle[ramp - 1], cycle[ramp]
        until = f"cycle {full}" if full == before + 1 else f"a cycle between {before} and {full}"
        message = f"The amplitude is ramped up until {until}. The cycles of the ramp count in the life."
        notices.append(codes.RAMP_IN.notice(message, "caution" if before > AFTER_RAMP_IN * last else "note"))
    return Loading(control, True, int(cycle[ramp] if ramped else loaded.cycle[0]), notices)


def _subsampled(table: CycleTable) -> CycleTable:
    """Both ends of a long table and some rows between. A table in which most rows lack a strain is kept whole."""
    count, strain = len(table.cycle), table.peak_strain
    if count <= 3 * _SUBSAMPLED_ROWS or (strain is not None and np.isfinite(strain).mean() < 0.5):
        return table
    ends = np.arange(_SUBSAMPLED_ROWS // 10)
    return table.rows(np.unique(np.concatenate([ends, subsample(count, _SUBSAMPLED_ROWS), count - 1 - ends])))


def _amplitude_changes(amplitude: FloatArray, stress: FloatArray) -> bool:
    if len(amplitude) < 2 or np.ptp(stress) == 0:
        return False
    noise = NOISE_SIGMAS * scatter(amplitude) if scatter(stress) / median(stress) < MAX_STRESS_SCATTER else 0
    usual = median(amplitude)
    return bool(np.mean(np.abs(amplitude - usual) > MAX_DEVIATION * usual + noise) > MAX_DEVIATING_FRACTION)


def _is_real_change(table: CycleTable) -> bool:
    """Whether the strain amplitude changes greatly. A faulty extensometer would change the modulus with it."""
    if (strain := table.strain_amplitude) is None or (modulus := table.unloading_modulus) is None:
        return False
    low, high = np.quantile(strain, [0.1, 0.9])
    stress = table.stress_amplitude
    if not (high > MAX_DRIFT_FACTOR * low > 0 and np.ptp(stress) > MIN_STRESS_RESPONSE * median(stress)):
        return False
    return bool(median(modulus[strain <= low]) < np.sqrt(high / low) * median(modulus[strain >= high]))


def _is_irregular(table: CycleTable) -> bool:
    """Whether the strain range jumps from cycle to cycle, as under random loading, and the stress jumps with it.

    Hardening and a flat stress-strain curve hide this from the correlation of the amplitudes themselves.
    """
    if table.peak_strain is None or table.valley_strain is None or len(table.cycle) <= MIN_CYCLES:
        return False
    falling, rising = table.peak_strain - table.valley_strain, table.peak_strain[1:] - table.valley_strain[:-1]
    if not max(scatter(falling), scatter(rising)) > MAX_DEVIATION * median(falling):
        return False
    stress = table.stress_amplitude
    if scatter(stress) > MAX_STRESS_SCATTER * median(stress):
        return True
    signs = np.sign(np.diff(falling)) * np.sign(np.diff(stress))
    return bool(signs.sum() > NOISE_SIGMAS * np.sqrt(len(signs)))


def _overload_notices(cycle: IntArray, amplitude: FloatArray, stress: FloatArray, usual: float) -> Iterator[Notice]:
    """Find a few cycles at another amplitude. The stress must deviate the same way, or the extensometer is at fault."""
    deviation = amplitude - usual
    other = np.abs(deviation) > OVERLOAD_DEVIATION * usual + NOISE_SIGMAS * scatter(amplitude)
    other &= (deviation * (stress - median(stress)) > 0) & (np.abs(stress / median(stress) - 1) > MIN_CHANGE)
    # A failing specimen may not reach its amplitude.
    other &= (deviation > 0) | (cycle < BEFORE_CRACK * cycle[-1])
    if np.count_nonzero(other) >= MIN_CYCLES:
        yield codes.OTHER_AMPLITUDE.notice(
            f"Between cycles {cycle[other][0]} and {cycle[other][-1]}, some cycles ran at about "
            f"{median(amplitude[other]) / usual:.2g} times the usual amplitude. They are counted like all other "
            "cycles, so the life is not a constant-amplitude life. Consider excluding the specimen."
        )


def _has_stress_steps(table: CycleTable) -> bool:
    """Whether the stress amplitude of a test without strain steps up in the middle of the life."""
    middle = (table.cycle > AFTER_HARDENING * table.cycle[-1]) & (table.cycle < BEFORE_CRACK * table.cycle[-1])
    amplitude = drop_missing(table.stress_amplitude[middle])
    raised = amplitude > STEP_FACTOR * np.minimum.accumulate(amplitude)
    return len(amplitude) > MIN_CYCLES and bool(np.mean(raised) > STEP_FRACTION)


def _is_load_controlled(table: CycleTable, fraction: float) -> bool:
    """Whether the stress peaks stay constant while softening, ratcheting or a crack moves the strain peaks."""
    if (extension := table.extension) is None:
        return False
    settled = (table.cycle > AFTER_RAMP_IN * table.cycle[-1]) & (table.cycle < fraction * table.cycle[-1])
    stresses, strains = (
        np.array([peak, valley])[:, settled & np.isfinite(peak + valley)]
        for peak, valley in ((table.peak_stress, table.valley_stress), extension)
    )
    if min(stresses.shape[1], strains.shape[1]) < MIN_CYCLES:
        return False
    (stress_change, stress_noise), (strain_change, strain_noise) = _peak_change(*stresses), _peak_change(*strains)
    few = strains.shape[1] < MIN_CYCLES_TO_SMOOTH
    max_stress_change, min_change = STRICT_LIMITS if few else (MAX_CONTROL_ERROR, MIN_CHANGE)
    min_strain_change = max(min_change, MIN_CHANGE_RATIO * (stress_change - stress_noise))
    if not strain_change - strain_noise > min_strain_change:
        return False
    # Under strain control the mean strain can be moved too, but the strain range then stays the more constant one.
    stress_range, strain_range = (_peak_change(*np.outer([1, -1], np.subtract(*each))) for each in (stresses, strains))
    if stress_range[0] - stress_range[1] > max(MIN_STRESS_CHANGE, MIN_CHANGE_RATIO * strain_range[0]):
        return False
    poorly_controlled = stress_change < min(MAX_POOR_CONTROL_ERROR, strain_change / MIN_CLEAR_CHANGE_RATIO) and not few
    return stress_change < max_stress_change or (poorly_controlled and strain_range[0] > stress_range[0])


def _peak_change(peak: FloatArray, valley: FloatArray) -> tuple[float, float]:
    """How far the smoothed peak or valley moves, and how far noise alone could move it, relative to the amplitude."""
    amplitude, many = median(peak - valley) / 2, len(peak) >= MIN_CYCLES_TO_SMOOTH
    if not amplitude > 0:
        return 0.0, 0.0
    size = int(np.clip(len(peak) // 200, 3 if many else 1, 25))
    change = max(np.ptp(median_of_groups(values, size)) for values in (peak, valley))
    noise = NOISE_RANGE_SIGMAS * max(scatter(peak), scatter(valley)) / np.sqrt(size) if many else 0.0
    return float(change / amplitude), float(noise / amplitude)


def stress_only_notices(loaded: CycleTable, control: Control | None) -> Iterator[Notice]:
    """What the stress suggests, but cannot prove, about a test whose strain is neither logged nor given."""
    amplitude = drop_missing(loaded.stress_amplitude[loaded.cycle > AFTER_HARDENING * loaded.cycle[-1]])
    if len(amplitude) < MIN_CYCLES or not amplitude.min() > 0:
        return
    smooth = median_of_groups(amplitude, min(len(amplitude) // 10, 25))
    if (rise := np.max(smooth / np.minimum.accumulate(smooth)) - 1) > MAX_LATE_RISE:
        yield codes.AMPLITUDE_MAY_VARY.notice(
            f"The stress amplitude rises by {100 * rise:.0f} % in the later part of the test. No strain was logged, "
            "so the rise was treated as cyclic hardening. If the amplitude was raised instead, do not use the life."
        )
    elif control is None and np.ptp(smooth) < MIN_STRESS_CHANGE * median(smooth):
        yield codes.CONTROL_ASSUMED.notice(
            "The stress amplitude is constant, which suggests load control. The stress cannot show a crack in that "
            "mode. No strain was logged, so strain control was assumed. Set --control, or `control` in config.yaml."
        )
