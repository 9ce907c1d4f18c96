"""Checks that the constants are typical of a metal, and that the tests cover enough levels and lives."""

from collections.abc import Iterator

import numpy as np

from strainfit.calibration.model import Calibration
from strainfit.calibration.regression.power_laws import MIN_LEVELS
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF
from strainfit.core.catalogue import diagnostics as codes
from strainfit.core.catalogue.regression import EXTRAPOLATION
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.wording import SYMBOLS

# The longest life divided by the shortest. Less than one decade determines a slope poorly.
MIN_LIFE_SPAN = 10.0
# A valid range is usually set in round numbers, so it may reach this factor in life beyond the failures.
EXTRAPOLATION_FACTOR = 2.0
# The range of each exponent that contains nearly all published steels. Most sound fits leave the textbook ranges.
PUBLISHED_RANGES = {"b": (-0.2, -0.04), "c": (-1.05, -0.32), "n": (0.04, 0.43)}


def unusual_constants(calibration: Calibration) -> Iterator[Notice]:
    """Only constants that can be used are checked, because the others already have a critical warning."""
    for law, (_, name) in CONSTANTS_OF.items():
        estimate, (lowest, highest) = calibration.constants[name], PUBLISHED_RANGES[name]
        is_below = estimate.high is not None and estimate.high < lowest
        is_above = estimate.low is not None and estimate.low > highest
        if calibration.can_use(law) and (is_below or is_above):
            usual = " to ".join(f"{end:g}" for end in sorted((lowest, highest), key=abs))
            yield codes.UNUSUAL_CONSTANT.notice(
                f"{SYMBOLS[name]} = {format_number(estimate.value, 3)}, and its whole confidence interval is outside "
                f"the range of nearly all published steels, which is {usual}. Check the units and the test conditions."
            )


def few_levels(levels: int, calibration: Calibration) -> Iterator[Notice]:
    """A line has two constants, and a valid fit to total strain alone has four."""
    dof = levels - (4 if calibration.method == "total_strain" and not calibration.flagged else 2)
    if dof <= 1 and (levels >= MIN_LEVELS or calibration.life_curve):
        yield codes.FEW_LEVELS.notice(
            f"The failures are at only {levels} levels of amplitude, so the shape of the curve "
            f"{'can only be checked roughly' if dof == 1 else 'cannot be checked'}. Test at further amplitudes.",
            "note" if dof == 1 else "caution",
        )


def extrapolation(specimens: Specimens, calibration: Calibration) -> Iterator[Notice]:
    """Warnings about lives that the failures do not cover."""
    failures = specimens.cycles[specimens.with_life & ~specimens.runout]
    if len(failures) < 2 or not (calibration.life_curve or calibration.value("b") or calibration.value("c")):
        return
    if calibration.fatigue_limit and not calibration.life_curve:  # a staircase series is meant to be narrow
        return
    shortest, longest = failures.min(), failures.max()
    tested = f"The failures range from {format_number(shortest, 2)} to {format_number(longest, 2)} cycles"
    if longest < MIN_LIFE_SPAN * shortest:
        yield codes.NARROW_RANGE.notice(
            f"{tested}, which is only a factor of {longest / shortest:.1f} in life. The results are valid only in "
            "this range. Test at a higher and at a lower amplitude."
        )
    low, high = specimens.settings.valid_range or (shortest, longest)
    if low * EXTRAPOLATION_FACTOR < shortest or high > EXTRAPOLATION_FACTOR * longest:
        yield EXTRAPOLATION.notice(
            f"{tested}, but the `valid_range` that was set reaches beyond them. The curve is extrapolated there. "
            "Set a narrower range, or test at further amplitudes."
        )
    elif dominant := _dominant_strain(calibration, shortest, longest):
        yield EXTRAPOLATION.notice(
            f"{tested}, and the {dominant} strain is the larger part of the total strain over this whole range. The "
            f"transition life and all {'longer' if dominant == 'plastic' else 'shorter'} lives are extrapolated.",
            "note",
        )


def _dominant_strain(calibration: Calibration, shortest: float, longest: float) -> str | None:
    """The part of the strain that is larger over the whole range of lives, or None if the transition is inside it."""
    B, b, C, c = (calibration.value(name) for name in ("B", "b", "C", "c"))
    if not B or not C or b is None or c is None or not c < b < 0:
        return None
    log_ratio = np.log(C / B) + (c - b) * np.log([shortest, longest])  # of plastic to elastic strain
    return "plastic" if log_ratio.min() > 0 else "elastic" if log_ratio.max() < 0 else None
