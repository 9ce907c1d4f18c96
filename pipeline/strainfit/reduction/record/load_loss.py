"""How the load ends in the last samples of a record: with the specimen breaking, or with the machine stopping."""

from typing import get_args

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.reduction.model import LoadLoss
from strainfit.reduction.record.gaps import MAX_COUNTER_STEP
from strainfit.reduction.record.samples import Samples

# The load is lost if it falls from above the first fraction of the recent peaks to below the second, and stays there.
LOADED_FRACTION, UNLOADED_FRACTION = 0.5, 0.25
# A sudden drop takes at most this fraction of a cycle, or this many samples if that is more.
MAX_FRACTURE_DURATION, MAX_FRACTURE_SAMPLES = 0.03, 3
# A slower loss may still be a fracture if it takes less than this fraction of a cycle.
MAX_TEARING_DURATION = 0.25
# A sudden drop is also this many times as fast as the fastest unloading in the cycle before it.
MIN_SPEED_RATIO = 1.5
# It comes within this many cycles of the last load. A later one is the machine being switched off.
MAX_DELAY = 2
# A peak below this fraction of the stress range is too small for its loss to show a fracture.
MIN_PEAK_FRACTION = 0.25
# The extension must correlate with the stress, since a faulty one does not decrease on unloading either.
MIN_CORRELATION = 0.2
# An intact specimen springs back by between these multiples of the drop times its secant compliance. With less, its
# halves have separated. With more, the extensometer was knocked off.
SPRINGBACK_LIMITS = (0.1, 2.0)
# The halves have also separated if the extension grows by this fraction of its range while the load is lost.
MIN_OPENING = 0.25
# A machine that counts this many more cycles without load has not been stopped.
MIN_LATER_COUNTS = 2
# A stopped machine keeps the stress within this fraction of its range for a whole cycle.
MAX_RESTING_RANGE = 0.2
# With fewer samples per cycle, a fracture between two samples can look like ordinary unloading.
MIN_RESOLVING_SAMPLES = 14


def find_load_loss(samples: Samples, peak: float, valley: float, length: float) -> LoadLoss:
    """`peak`, `valley` and `length` are the stress extremes and the number of samples of the last cycles."""
    if not (length >= 2 and peak > valley):
        return "none"
    size, stress_range = round(length), peak - valley
    found: list[LoadLoss] = ["none"]
    for sign, level in ((1, peak), (-1, -valley)):
        if level > MIN_PEAK_FRACTION * stress_range:
            found.append(_loss_of(samples, sign, level, stress_range, size))
    # A stop that follows a smooth ramp, at any load, leaves the stress at rest or on a slow way to zero.
    if len(samples) > size >= MIN_RESOLVING_SAMPLES:
        at_rest = np.ptp(samples.stress[-size:]) < MAX_RESTING_RANGE * stress_range
        found += ["stop"] if at_rest and _is_continuous(samples[-(MAX_DELAY + 2) * size :]) else []
    return max(found, key=get_args(LoadLoss).index)


def _loss_of(samples: Samples, sign: int, level: float, stress_range: float, size: int) -> LoadLoss:
    """The loss of the tensile load (`sign` is 1) or of the compressive load (−1), whose usual peak is `level`."""
    loaded = np.flatnonzero(sign * samples.stress > LOADED_FRACTION * level)
    if not len(loaded):
        return "none"
    duration = max(int(MAX_FRACTURE_DURATION * size), MAX_FRACTURE_SAMPLES)
    first = max(int(loaded[-1]) - size - duration, 0)
    last, later = int(loaded[-1]) - first, samples[first:]
    load = sign * later.stress[: last + MAX_DELAY * size] / level
    unloaded = last + np.flatnonzero(np.abs(load[last:]) < UNLOADED_FRACTION)
    if not len(unloaded) or last < duration:
        return "none"
    before = slice(last + 1)
    extension = _extension(later[: len(load) + size], sign, load[before])
    drop = _sudden_drop(load, last, duration)
    start, end = drop or (last, int(unloaded[0]))
    if not _is_continuous(later[: end + 1]):
        return "unclear" if np.abs(load[end:]).max() < LOADED_FRACTION else "none"
    was_cycling = level * np.ptp(load[max(start - size, 0) : start + 1]) > LOADED_FRACTION * stress_range
    if extension is None:
        if not was_cycling:
            return "none"
        if drop is None:
            # A specimen that tears loses its load more slowly, as a quick stop does. A reversed test ends in
            # compression when it completes its last cycle.
            rests = len(load) - end > size / 4 and np.abs(load[end:]).max() < LOADED_FRACTION
            quick = end - start < MAX_TEARING_DURATION * size
            return "unclear" if rests and quick and (sign > 0 or level > stress_range) else "none"
        counted = later.cycle is not None and later.cycle[-1] - later.cycle[end] >= MIN_LATER_COUNTS
        return "fracture" if counted else "sudden" if samples.strain is None else "unclear"
    span, moved = np.ptp(extension[before]), extension[end] - extension[start]
    if drop is None:
        return "fracture" if moved > MIN_OPENING * span else "none"
    springback = -moved / (span * (load[start] - load[end]) / np.ptp(load[before]))
    # Some loggers close a file with rows of zeros.
    if not extension[end:].any():
        return "unclear"
    if springback < SPRINGBACK_LIMITS[0] or np.fmax.reduce(extension[end : end + size]) > extension[start] + span:
        return "fracture"
    if not was_cycling:
        return "none"
    return "unclear" if springback < SPRINGBACK_LIMITS[1] else "sudden"


def _extension(samples: Samples, sign: int, load: FloatArray) -> FloatArray | None:
    """The strain or the travel, in the direction of the `load` of the first samples. None if it does not follow it."""
    values = samples.travel if samples.strain is None else samples.strain
    if values is None:
        return None
    # The correlation is that of the signs of the changes, so that the fracture itself does not decide it.
    lag = max(len(load) // 4, 1)
    steps = np.array([load[lag:] - load[:-lag], values[lag : len(load)] - values[: len(load) - lag]])
    correlation = np.mean(np.prod(np.sign(steps), axis=0))
    if not abs(correlation) > MIN_CORRELATION or (samples.strain is not None and sign * correlation < 0):
        return None
    return values if correlation > 0 else -values


def _sudden_drop(load: FloatArray, last: int, duration: int) -> tuple[int, int] | None:
    """The first and the last sample of a drop to no load that is faster than the cycles before sample `last`."""
    for width in np.unique(np.geomspace(1, duration, 4).round().astype(int)):
        fall = load[:-width] - load[width:]
        earliest = max(last - duration, 1)
        usual = np.abs(fall[: max(earliest - width, 1)]).max()
        sudden = (fall > max(UNLOADED_FRACTION, MIN_SPEED_RATIO * usual)) & (np.abs(load[width:]) < UNLOADED_FRACTION)
        for start in np.flatnonzero(sudden[last - width + 1 :]) + last - width + 1:
            # A stress that only passes through zero is not lost.
            if np.median(np.abs(load[start + width : start + width + 2 * duration + 1])) < UNLOADED_FRACTION:
                return int(start), int(start + width)
    return None


def _is_continuous(samples: Samples) -> bool:
    """Whether the logger neither skipped cycles nor paused, in the second half of these samples."""
    half = len(samples) // 2
    if samples.cycle is not None and np.any(np.abs(np.diff(samples.cycle[half:])) > MAX_COUNTER_STEP):
        return False
    if samples.time is None or half < 2:
        return True
    steps = np.diff(samples.time)
    return not np.any(np.abs(steps[half:]) > MAX_FRACTURE_SAMPLES * np.max(steps[:half]))
