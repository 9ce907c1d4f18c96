"""How a specimen was driven: which channel the machine held, and at which amplitude."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.models import Notice
from strainfit.reduction.averages import known, median, median_of_groups, probe, scatter
from strainfit.reduction.model import Control
from strainfit.reduction.table import CycleTable

_LONGEST_RAMP = 0.35
_HARMLESS_RAMP = 0.1
_AT_FULL_AMPLITUDE = 0.95
_OFF_LEVEL = 0.12
_SHARE_OFF_LEVEL = 0.15
_CLEAR_DRIFT = 0.02
_HELD = 0.05
_STEADY = 0.005
_LATE_RISE = 0.1
_OTHER_LEVEL = 0.2
_FEWEST_ROWS = 3
# Just before fracture a machine may fail to reach its load, so the test is also judged without its end.
_BEFORE_THE_END = (1.0, 0.98)
_MANY_LOOPS = 30
_ROWS_EXAMINED = 20_000


@dataclass(frozen=True)
class Loading:
    """`full_from` is the first cycle after the ramp-in."""

    control: Control
    constant: bool
    full_from: int
    notices: list[Notice]


def find_loading(loaded: CycleTable, control: Control | None) -> Loading:
    """`loaded` holds the cycles before fracture. A `control` that is given stands."""
    notices = []
    table = _abridged(loaded)
    if control is None:
        control = "load" if any(_holds_load(table, share) for share in _BEFORE_THE_END) else "strain"
        if control == "load":
            message = (
                "The stress peaks stay as they are while the strain changes, so the test was taken for "
                "load-controlled. If it was not, use --control strain, or `control` in config.yaml."
            )
            notices.append(Notice(code="load_control_detected", message=message, severity="note"))
    driven = table.stress_amplitude if control == "load" else table.strain_amplitude
    usable = np.zeros(len(table.cycle), dtype=bool) if driven is None else np.isfinite(driven + table.stress_amplitude)
    if driven is None or np.count_nonzero(usable) < 2:
        return Loading(control, not _stress_steps(table), int(table.cycle[0]), notices)
    cycle, amplitude, stress = table.cycle[usable], driven[usable], table.stress_amplitude[usable]
    level = median(amplitude[cycle >= cycle[-1] / 10])
    ramp = int(np.argmax(amplitude >= _AT_FULL_AMPLITUDE * level))
    if ramp > 0 and (cycle[ramp - 1] > _LONGEST_RAMP * loaded.cycle[-1] or loaded.cycle[-1] - cycle[ramp] < 3):
        ramp = 0
    steady = slice(ramp, max(int(np.searchsorted(cycle, np.ceil(0.9 * cycle[-1]), side="right")), ramp + 2))
    if _leaves_its_level(amplitude[steady], stress[steady]):
        if np.corrcoef(amplitude[steady], stress[steady])[0, 1] > 0.5:
            return Loading(control, False, int(loaded.cycle[0]), notices)
        message = (
            f"The strain amplitude drifts between {amplitude[steady].min():.3g} and {amplitude[steady].max():.3g}, "
            "and the stress does not follow it. Check the extensometer, and what the machine controlled."
        )
        notices.append(Notice(code="amplitude_drifts", message=message))
    notices += _other_level_notices(cycle[ramp:], amplitude[ramp:], stress[ramp:], level)
    ramped = ramp > 0 and amplitude[0] < 0.9 * level - 3 * scatter(amplitude)
    if ramped:
        message = f"The amplitude is ramped in, and is full by cycle {cycle[ramp]}. The cycles before count as life."
        long = cycle[ramp - 1] > _HARMLESS_RAMP * loaded.cycle[-1]
        notices.append(Notice(code="ramp_in", message=message, severity="caution" if long else "note"))
    return Loading(control, True, int(cycle[ramp] if ramped else loaded.cycle[0]), notices)


def _abridged(table: CycleTable) -> CycleTable:
    """Of a long table, both ends whole and some rows between, with any rare rows that have a strain."""
    count = len(table.cycle)
    if count <= 3 * _ROWS_EXAMINED or (table.peak_strain is not None and np.isfinite(table.peak_strain).mean() < 0.5):
        return table
    ends = np.arange(_ROWS_EXAMINED // 10)
    return table.rows(np.unique(np.concatenate([ends, probe(count, _ROWS_EXAMINED), count - 1 - ends])))


def _leaves_its_level(amplitude: FloatArray, stress: FloatArray) -> bool:
    if len(amplitude) < 2 or np.ptp(stress) == 0:
        return False
    # Noise in the strain moves the amplitude from cycle to cycle, but not the stress.
    noise = 3 * scatter(amplitude) if scatter(stress) / median(stress) < 0.01 else 0
    return bool(
        np.mean(np.abs(amplitude - median(amplitude)) > _OFF_LEVEL * median(amplitude) + noise) > _SHARE_OFF_LEVEL
    )


def _other_level_notices(cycle: IntArray, amplitude: FloatArray, stress: FloatArray, level: float) -> list[Notice]:
    """A few cycles at another amplitude, such as overloads. The stress must follow, or it is the extensometer."""
    off = amplitude - level
    other = (np.abs(off) > _OTHER_LEVEL * level + 3 * scatter(amplitude)) & (off * (stress - median(stress)) > 0)
    # A failing specimen may not reach its amplitude.
    other &= (off > 0) | (cycle < 0.9 * cycle[-1])
    other &= np.abs(stress / median(stress) - 1) > _CLEAR_DRIFT
    if np.count_nonzero(other) < _FEWEST_ROWS:
        return []
    message = (
        f"Between cycles {cycle[other][0]} and {cycle[other][-1]}, some cycles ran at about "
        f"{median(amplitude[other]) / level:.2g} times the usual amplitude. They count as life like any other, so "
        "this is no life at one amplitude: consider excluding the specimen."
    )
    return [Notice(code="other_amplitude", message=message)]


def _stress_steps(table: CycleTable) -> bool:
    """With no strain to tell, an amplitude that leaps up in the middle of the life was set to do so."""
    middle = (table.cycle > 0.3 * table.cycle[-1]) & (table.cycle < 0.9 * table.cycle[-1])
    amplitude = known(table.stress_amplitude[middle])
    return len(amplitude) > 3 and bool(np.mean(amplitude > 1.4 * np.minimum.accumulate(amplitude)) > 0.3)


def _holds_load(table: CycleTable, share: float) -> bool:
    """Whether the stress peaks stay put while the strain peaks move, by softening, ratcheting or a crack."""
    if table.peak_strain is None or table.valley_strain is None:
        return False
    # The first cycles may be a ramp-in, and the very last one a fracture.
    settled = (table.cycle > 0.1 * table.cycle[-1]) & (table.cycle < share * table.cycle[-1])
    stresses, strains = (
        np.array([peak, valley])[:, settled & np.isfinite(peak + valley)]
        for peak, valley in ((table.peak_stress, table.valley_stress), (table.peak_strain, table.valley_strain))
    )
    if min(stresses.shape[1], strains.shape[1]) < 3:
        return False
    stress_moves, stress_scatters = _movement(*stresses)
    strain_moves, strain_scatters = _movement(*strains)
    # A few loops can differ by chance, as serrated ones do.
    held, drift = (_HELD, _CLEAR_DRIFT) if strains.shape[1] >= _MANY_LOOPS else (_HELD / 2, 5 * _CLEAR_DRIFT)
    return stress_moves < held and strain_moves - strain_scatters > max(drift, 3 * (stress_moves - stress_scatters))


def _movement(peak: FloatArray, valley: FloatArray) -> tuple[float, float]:
    """How far either extreme moves, and how far scatter alone could move it, as shares of the amplitude."""
    amplitude = median(peak - valley) / 2
    if not amplitude > 0:
        return 0.0, 0.0
    size = int(np.clip(len(peak) // 200, 1 if len(peak) < _MANY_LOOPS else 3, 25))
    distance = max(np.ptp(median_of_groups(values, size)) for values in (peak, valley))
    chance = 9 * max(scatter(peak), scatter(valley)) / np.sqrt(size) if len(peak) >= _MANY_LOOPS else 0.0
    return float(distance / amplitude), float(chance / amplitude)


def stress_only_notices(loaded: CycleTable, control: Control | None) -> list[Notice]:
    """What the stress suggests of a test whose strain is neither logged nor given, and cannot prove."""
    later = loaded.rows(loaded.cycle > 0.3 * loaded.cycle[-1])
    amplitude = known(later.stress_amplitude)
    if len(amplitude) < _FEWEST_ROWS or not amplitude.min() > 0:
        return []
    smooth = median_of_groups(amplitude, min(len(amplitude) // 10, 25))
    rise = np.max(smooth / np.minimum.accumulate(smooth)) - 1
    if rise > _LATE_RISE:
        message = (
            f"The stress amplitude rises by {rise:.0%} in the later part of the test. With no strain, that was taken "
            "for hardening. If the amplitude was raised instead, these cycles are no fatigue life."
        )
        return [Notice(code="amplitude_may_vary", message=message)]
    if control is None and np.ptp(smooth) < _STEADY * median(smooth):
        message = (
            "The stress amplitude never changes, as under load control, where the stress cannot show a crack. With no "
            "strain to tell, strain control was assumed: say which with --control, or `control` in config.yaml."
        )
        return [Notice(code="control_assumed", message=message)]
    return []
