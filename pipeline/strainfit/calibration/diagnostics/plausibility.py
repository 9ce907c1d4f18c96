"""Whether the constants look like a metal's, and whether the tests span enough to carry them."""

from dataclasses import dataclass

import numpy as np

from strainfit.calibration.model import SYMBOLS, Calibration
from strainfit.calibration.specimens import Specimens
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.model.settings.calibration import CalibrationSettings

_FLAGGED_LEVELS = 2
_ENOUGH_SPAN = 10.0  # the longest life over the shortest
# A valid range is usually set in round numbers, so it may reach this factor in life beyond the failures.
EXTRAPOLATION_FACTOR = 2.0


@dataclass(frozen=True)
class _Exponent:
    """`usual` is the textbook range. All but a few published steels lie within `known`."""

    usual: tuple[float, float]
    known: tuple[float, float]


_EXPONENTS = {
    "b": _Exponent((-0.15, -0.05), (-0.2, -0.04)),
    "c": _Exponent((-0.8, -0.5), (-1.05, -0.32)),
    "n": _Exponent((0.05, 0.25), (0.04, 0.43)),
}


def unusual_constants(calibration: Calibration) -> list[Notice]:
    """An exponent of the wrong sign is the fit's own flag, and is not repeated here."""
    notices = []
    for name, exponent in _EXPONENTS.items():
        value = calibration.value(name)
        if value is None or value * exponent.usual[0] <= 0 or exponent.usual[0] <= value <= exponent.usual[1]:
            continue
        estimate = calibration.constants[name]
        low, high = (
            (-np.inf if estimate.low is None else estimate.low),
            (np.inf if estimate.high is None else estimate.high),
        )
        odd = high < exponent.known[0] or low > exponent.known[1]
        usual = " to ".join(f"{end:g}" for end in sorted(exponent.usual, key=abs))
        advice = " Even its interval lies beyond nearly all published steels: check the units and the test conditions."
        message = f"{SYMBOLS[name]} = {format_number(value, 3)} lies outside the usual {usual}.{advice if odd else ''}"
        notices.append(Notice(code="unusual_constant", message=message, severity="caution" if odd else "note"))
    return notices


def few_levels(levels: int, constants: int) -> list[Notice]:
    """For a law of so many constants. With fewer than three levels the fit itself is flagged."""
    if not _FLAGGED_LEVELS < levels <= constants + 1:
        return []
    blind = levels <= constants
    message = (
        f"The failures lie at only {levels} levels, so the tests {'cannot' if blind else 'can hardly'} show whether "
        "the curve has the right shape. Test at further amplitudes."
    )
    return [Notice(code="few_levels", message=message, severity="caution" if blind else "note")]


def extrapolation(specimens: Specimens, calibration: Calibration, settings: CalibrationSettings) -> list[Notice]:
    failures = specimens.cycles[specimens.with_life(settings) & ~specimens.runout]
    if len(failures) < 2 or not (calibration.value("b") or calibration.value("c")):
        return []
    shortest, longest = failures.min(), failures.max()
    tested = f"from {format_number(shortest, 2)} to {format_number(longest, 2)} cycles"
    notices = []
    if longest < _ENOUGH_SPAN * shortest:
        message = (
            f"The failures span only a factor of {longest / shortest:.1f} in life, {tested}. The constants describe "
            "that stretch and nothing beyond it. Test at a higher and a lower amplitude."
        )
        notices.append(Notice(code="narrow_range", message=message))
    if settings.valid_range and (
        settings.valid_range[0] * EXTRAPOLATION_FACTOR < shortest
        or settings.valid_range[1] > EXTRAPOLATION_FACTOR * longest
    ):
        message = (
            f"The valid range that was set reaches beyond the failures, which run {tested}. Outside them the curve is "
            "an extrapolation that no test supports."
        )
        notices.append(Notice(code="extrapolation", message=message))
    elif beyond := _transition_beyond(calibration, shortest, longest):
        message = (
            f"The failures run {tested}, and {beyond} strain is the larger part in all of them. The transition life, "
            "and every life on its far side, is an extrapolation."
        )
        notices.append(Notice(code="extrapolation", message=message, severity="note"))
    return notices


def _transition_beyond(calibration: Calibration, shortest: float, longest: float) -> str | None:
    """Which strain dominates the whole tested range, if one does."""
    B, b, C, c = (calibration.value(name) for name in ("B", "b", "C", "c"))
    if not B or not C or b is None or c is None or not c < b < 0:
        return None
    plastic_excess = np.log(C / B) + (c - b) * np.log([shortest, longest])
    return "plastic" if plastic_excess.min() > 0 else "elastic" if plastic_excess.max() < 0 else None
