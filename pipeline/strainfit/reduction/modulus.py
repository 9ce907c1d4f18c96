"""Young's modulus E from the elastic parts of a record: the first loading and the start of each unloading.

Each branch gives a compliance, the least-squares slope of strain on stress. E is the inverse of their robust mean.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice
from strainfit.reduction.averages import NOISE_SIGMAS, drop_missing, median, robust_mean, scatter
from strainfit.reduction.loops import starts_unloaded
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.shapes import corner_score
from strainfit.reduction.table import CycleTable

# Fractions of the first peak. Some metals yield early, so the lower window is used if its slope is precise enough.
FIRST_LOADING_WINDOWS, MAX_LOWER_WINDOW_ERROR = ((0.05, 0.25), (0.1, 0.5)), 0.005
# A specimen that was first compressed by more than this multiple of the window's start may have yielded already.
MAX_COMPRESSION = 2
# Fewer points, or fewer branches, give no reliable standard error.
MIN_POINTS = MIN_BRANCHES = 5
# Relative standard errors. The first gives E to about ±5 %. At the second, ±30 %, the value is of no use.
MAX_PRECISE_ERROR, MAX_USABLE_ERROR = 0.025, 0.15
# The uncertainty of a measured modulus is this many standard errors, which is about a 95 % interval.
MARGIN_SIGMAS = 2
# Plastic strain lowers the unloading modulus, so two correct values of E may differ by this fraction.
MAX_DIFFERENCE = 0.12
# The part of the unloading branch just below the fitted part, in fractions of the stress range.
CHECK_WINDOW = (0.2, 0.4)
# Its compliance divided by the fitted one. Outside these limits, the branch is too curved to give a reliable E.
COMPLIANCE_RATIO_LIMITS = (0.94, 1.17)
# If one step between samples covers more of the stress range, the slope includes plastic strain.
MAX_STEP_FRACTION = 1 / 3
# The error of E that is assumed for such a branch. It is the largest that was seen on real loops.
CURVED_BRANCH_ERROR = 0.1
# An uncertain E needs the user's action if it may be off by the first fraction, or the plastic strain by the second.
MAX_MODULUS_MARGIN, MAX_PLASTIC_MARGIN = 0.15, 0.1
_LOOPS_CHECKED = 30


class Caveat(NamedTuple):
    """A sentence that says why E may have a systematic error, and that error as a fraction of E."""

    text: str
    error: float


@dataclass(frozen=True)
class MeasuredModulus:
    """`error` is the relative standard error."""

    value: float
    error: float
    caveat: Caveat | None = None


def measure_modulus(table: CycleTable, loops: dict[int, Samples], until: float) -> MeasuredModulus | None:
    """Use the branches up to cycle `until`, which must be before any crack."""
    moduli, first = table.unloading_modulus, _first_loading(loops.get(1))
    until = max(until, table.cycle[0])
    compliance = drop_missing(None if moduli is None else 1 / moduli[table.cycle <= until])
    mean = robust_mean(compliance)
    error = scatter(compliance) / np.sqrt(len(compliance)) / mean if mean > 0 else np.nan
    if not error < MAX_USABLE_ERROR or (first is not None and len(compliance) < 2):
        return first
    caveat = _branch_caveat([loop for cycle, loop in loops.items() if cycle <= until][-_LOOPS_CHECKED:], mean)
    if first is not None:
        if (difference := abs(first.value * mean - 1)) > MAX_DIFFERENCE + NOISE_SIGMAS * first.error:
            text = f"The first loading alone gives {first.value:.0f} MPa."
            caveat = Caveat(text, max(difference, caveat.error if caveat else 0))
        # Plastic strain lowers the unloading modulus, so among few branches a precise first loading counts for half.
        few = len(compliance) < MIN_BRANCHES and first.error < MAX_PRECISE_ERROR
        mean += (0.5 if few else 1 / (len(compliance) + 1)) * (1 / first.value - mean)
    return MeasuredModulus(1 / mean, error, caveat)


def _branch_caveat(loops: list[Samples], compliance: float) -> Caveat | None:
    """The fitted part of the branches must have enough samples, and its slope must hold in the part below it."""
    steps, lower = np.array([_unloading(loop) for loop in loops]).reshape(-1, 2).T
    if median(steps) > MAX_STEP_FRACTION:
        return Caveat("These branches have too few samples, so the value may be too low.", np.inf)
    ratios = drop_missing(lower) / compliance
    ratio, noise = robust_mean(ratios), NOISE_SIGMAS * scatter(ratios) / np.sqrt(max(len(ratios), 1))
    if ratio + noise < COMPLIANCE_RATIO_LIMITS[0] or ratio - noise > COMPLIANCE_RATIO_LIMITS[1]:
        return Caveat("These branches are curved or serrated, so the value may be inaccurate.", CURVED_BRANCH_ERROR)
    return None


def _unloading(loop: Samples) -> tuple[float, float]:
    """The longest stress step at the start of unloading, relative to the range, and the compliance in CHECK_WINDOW."""
    if loop.strain is None or not np.isfinite(loop.strain).all():
        return np.nan, np.nan
    stress, strain = (np.roll(values, -int(np.argmax(loop.strain))) for values in (loop.stress, loop.strain))
    end = int(np.argmin(stress)) + 1
    # Unloading starts at the end of any hold.
    start = int(np.argmax(corner_score(stress[:end], strain[:end])))
    drop = stress[start] - np.minimum.accumulate(stress[start:end])
    if len(drop) < 4 or not drop[-1] > 0:
        return np.nan, np.nan
    upper, lower = np.interp(np.multiply(CHECK_WINDOW, drop[-1]), drop, strain[start:end])
    step = np.diff(drop)[drop[:-1] < CHECK_WINDOW[0] * drop[-1]].max()
    return float(step / drop[-1]), float((upper - lower) / (np.ptp(CHECK_WINDOW) * drop[-1]))


def _first_loading(loop: Samples | None) -> MeasuredModulus | None:
    if loop is None or loop.strain is None or not starts_unloaded(loop):
        return None
    lower, wider = (_slope_within(loop.stress, loop.strain, window) for window in FIRST_LOADING_WINDOWS)
    return lower if lower and lower.error < MAX_LOWER_WINDOW_ERROR else wider


def _slope_within(stress: FloatArray, strain: FloatArray, window: tuple[float, float]) -> MeasuredModulus | None:
    low, high = (fraction * stress.max() for fraction in window)
    end = int(np.argmax(stress > high))
    elastic = np.flatnonzero((stress[:end] > low) & np.isfinite(strain[:end]))
    if len(elastic) < MIN_POINTS or stress[:end].min() < -MAX_COMPRESSION * low or np.ptp(stress[elastic]) == 0:
        return None
    (slope, _), covariance = np.polyfit(stress[elastic], strain[elastic], 1, cov=True)
    error = np.sqrt(covariance[0, 0])
    return MeasuredModulus(1 / slope, error / slope) if error < MAX_USABLE_ERROR * slope else None


def modulus_notices(
    given: float | None, measured: MeasuredModulus | None, loaded: CycleTable, has_loops: bool, needed: bool
) -> Iterator[Notice]:
    """Check a given modulus against the measured one. If none is given, say how reliable the measured one is.

    E is not `needed` in a load-controlled test without strain.
    """
    remedy = "Give a known value with --modulus, or with `modulus` in config.yaml."
    if given is not None:
        if measured and not abs(given / measured.value - 1) <= MAX_DIFFERENCE + MARGIN_SIGMAS * measured.error:
            yield codes.MODULUS_DISAGREES.notice(
                f"The given modulus is {given:.0f} MPa, but the elastic branches of the record give "
                f"{measured.value:.0f} MPa. The given value was used. Check it, the cross-section and the extensometer."
            )
    elif measured is None:
        cause = "the elastic branches have too few clean samples" if has_loops else "there is no hysteresis loop"
        yield codes.NO_MODULUS.notice(
            f"The modulus cannot be measured, because {cause}. The strain therefore cannot be split into elastic "
            f"and plastic parts. {remedy}",
            "caution" if needed else "note",
        )
    else:
        found = f"The modulus, {measured.value:.0f} MPa, was measured on the elastic branches of the record."
        if measured.caveat or measured.error > MAX_PRECISE_ERROR:
            margin = MARGIN_SIGMAS * measured.error
            caveat = measured.caveat or Caveat(f"It is uncertain by about {100 * margin:.0f} %.", margin)
            if _matters(max(margin, caveat.error), measured.value, loaded):
                yield codes.MODULUS_UNCERTAIN.notice(f"{found} {caveat.text} {remedy}")
            else:
                message = f"{found} {caveat.text} This has little effect on the plastic strain of this test."
                yield codes.MODULUS_UNCERTAIN.notice(message, "note")
        else:
            yield codes.MODULUS_MEASURED.notice(
                f"{found} Serrated or very round loops can cause an error of 5 % or more, so give E if you know it."
            )


def _matters(margin: float, modulus: float, loaded: CycleTable) -> bool:
    """A relative error of E changes the plastic strain by that fraction of the elastic strain."""
    elastic = median(loaded.stress_amplitude) / modulus
    plastic = median(loaded.strain_amplitude) - elastic
    return not (margin <= MAX_MODULUS_MARGIN and margin * elastic <= MAX_PLASTIC_MARGIN * plastic)
