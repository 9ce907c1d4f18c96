"""The round amplitudes at which lives are tabulated, for the report and the terminal. This module draws nothing."""

import math
from collections.abc import Sequence

from strainfit.calibration.life_curve.model import LifeCurve, LifePoint
from strainfit.calibration.model import Calibration

# A round amplitude this close to the tested range counts as tested, since a test never has exactly its nominal value.
_RANGE_TOLERANCE = 0.02
_MIN_ROWS = 5
# The round numbers in a decade, from coarse to fine.
_SERIES: tuple[Sequence[float], ...] = (
    (1, 2, 5),
    (1, 2, 3, 5),
    (1, 1.5, 2, 3, 4, 5, 6, 8),
    *([step / 100 for step in range(100, 1000, spacing)] for spacing in (50, 25, 10, 5, 2, 1)),
)


def round_amplitudes(low: float, high: float) -> list[float]:
    """The roundest numbers that give enough rows between these amplitudes, from the largest down."""
    low, high = (1 - _RANGE_TOLERANCE) * low, (1 + _RANGE_TOLERANCE) * high
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    found: list[float] = []
    for series in _SERIES:
        found = [number for power in powers for step in series if low <= (number := float(f"{step}e{power}")) <= high]
        if len(found) >= _MIN_ROWS:
            break
    return found[::-1]


def _limit_of(fit: Calibration, curve: LifeCurve) -> float:
    if fit.fatigue_limit is None or curve.basis == "plastic_strain":
        return 0
    limit = fit.fatigue_limit.stress_amplitude if curve.basis == "stress" else fit.fatigue_limit.strain_amplitude
    return limit.value or 0


def round_lives(fit: Calibration) -> list[LifePoint]:
    """The life curve at round amplitudes within the tests. Below the fatigue limit there is no median life."""
    if (curve := fit.life_curve) is None:
        return []
    (low, high), limit = curve.valid_amplitudes, _limit_of(fit, curve)
    amplitudes = [amplitude for amplitude in round_amplitudes(max(low, limit), high) if amplitude > limit]
    return curve.points(amplitudes) if amplitudes else []


def tabulated_lives(fit: Calibration) -> list[LifePoint]:
    """The lives at round amplitudes, and at those that the settings ask for."""
    others = [p for p in round_lives(fit) if not any(math.isclose(p.amplitude, own.amplitude) for own in fit.lives)]
    return sorted([*others, *fit.lives], key=lambda point: -point.amplitude)
