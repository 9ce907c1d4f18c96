"""The round amplitudes at which lives are tabulated, for the report and the terminal. This module draws nothing."""

import math

from strainfit.calibration.life_curve.model import LifeCurve, LifePoint
from strainfit.calibration.model import Calibration

# A round amplitude this close to the tested range counts as tested, since a test never has exactly its nominal value.
_RANGE_TOLERANCE = 0.02
_MIN_ROWS = 5
# The round numbers in a decade, from coarse to fine.
_SERIES = ((1, 2, 5), (1, 2, 3, 5), (1, 1.5, 2, 3, 4, 5, 6, 8), (1, 1.2, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9))
# A narrow range is divided evenly instead, by one of these fractions of the decade of its upper end.
_STEPS = (0.5, 0.25, 0.2, 0.1, 0.05, 0.02, 0.01)


def round_amplitudes(low: float, high: float) -> list[float]:
    """The roundest numbers that give enough rows between these amplitudes, from the largest down."""
    low, high = (1 - _RANGE_TOLERANCE) * low, (1 + _RANGE_TOLERANCE) * high
    first, last = math.floor(math.log10(low)), math.floor(math.log10(high))
    candidates = [[step * 10.0**power for power in range(first, last + 1) for step in series] for series in _SERIES]
    candidates += [[count * step * 10.0**last for count in range(1, round(10 / step))] for step in _STEPS]
    found: list[float] = []
    for numbers in candidates:
        found = [float(f"{number:.6g}") for number in numbers if low <= number <= high]
        if len(found) >= _MIN_ROWS:
            break
    return found[::-1]


def limit_of(fit: Calibration, curve: LifeCurve) -> float:
    if fit.fatigue_limit is None or curve.basis == "plastic_strain":
        return 0
    limit = fit.fatigue_limit.stress_amplitude if curve.basis == "stress" else fit.fatigue_limit.strain_amplitude
    return limit.value or 0


def round_lives(fit: Calibration) -> list[LifePoint]:
    """The life curve at round amplitudes within the tests. Below the fatigue limit there is no median life."""
    if (curve := fit.life_curve) is None:
        return []
    (low, high), limit = curve.valid_amplitudes, limit_of(fit, curve)
    amplitudes = [amplitude for amplitude in round_amplitudes(max(low, limit), high) if amplitude > limit]
    return curve.points(amplitudes) if amplitudes else []


def tabulated_lives(fit: Calibration) -> list[LifePoint]:
    """The lives at round amplitudes, and at those that the settings ask for."""
    others = [p for p in round_lives(fit) if not any(math.isclose(p.amplitude, own.amplitude) for own in fit.lives)]
    return sorted([*others, *fit.lives], key=lambda point: -point.amplitude)
