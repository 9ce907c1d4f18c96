"""The confidence and prediction bands and the lower tolerance limits, across the tested range."""

import numpy as np

from strainfit.calibration.design.limits import life_limits
from strainfit.calibration.life_curve.model import LifeCurve, LifePoint
from strainfit.calibration.model import CURVE_OF, Calibration, Curve
from strainfit.calibration.uncertainty.distribution import JointDraws, PowerLaw
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate
from strainfit.model.settings.calibration import DesignSettings

BAND_POINTS = 25
# Each straight line's law, and its constants per cycle.
_LINES: dict[Curve, tuple[PowerLaw, str, str]] = {
    "elastic": ("basquin", "B", "b"),
    "plastic": ("coffin_manson", "C", "c"),
}


def bands_of(fit: Calibration, draws: JointDraws | None, design: DesignSettings) -> dict[Curve, list[LifePoint]]:
    """The bands of the elastic line, the plastic line and the life curve, each from short to long life."""
    bands: dict[Curve, list[LifePoint]] = {}
    if draws and fit.valid_range and fit.method == "regression":
        lives = np.geomspace(*fit.valid_range, BAND_POINTS)
        for curve, (_, coefficient, exponent) in _LINES.items():
            amplitudes = (fit.value(coefficient) or np.nan) * lives ** (fit.value(exponent) or np.nan)
            bands[curve] = line_points(curve, amplitudes, fit.constants, draws, design)
    if fit.life_curve:
        bands[CURVE_OF[fit.life_curve.basis]] = life_band(fit.life_curve)
    return {curve: points for curve, points in bands.items() if points}


def life_band(curve: LifeCurve) -> list[LifePoint]:
    """The band spans the tested amplitudes as well as the tested lives."""
    ends = np.concatenate([curve.valid_range, curve.cycles(curve.valid_amplitudes)])
    return curve.points(curve.amplitude(np.geomspace(ends.min(), ends.max(), BAND_POINTS)))


@np.errstate(all="ignore")
def line_points(
    curve: Curve, amplitudes: FloatArray, constants: dict[str, Estimate], draws: JointDraws, design: DesignSettings
) -> list[LifePoint]:
    """The lives on the elastic or the plastic line, or an empty list if that line is not known.

    Without runouts, the limits approach the exact t and noncentral t limits of a regression with constant scatter.
    """
    law, *names = _LINES[curve]
    coefficient, exponent = (constants[name].value for name in names)
    scale = draws.modulus if curve == "elastic" else 1.0
    if law not in draws.laws or not coefficient or not exponent or scale is None:
        return []
    line, median = draws.laws[law], (amplitudes / coefficient) ** (1 / exponent)
    log_lives = (np.log(amplitudes[:, None] * scale) - line.log_coefficient) / line.exponent - np.log(2)
    low, high, *others = np.exp(life_limits(log_lives, line.scatter, draws.specimen, design))
    columns = [amplitudes, median, np.minimum(low, median), np.maximum(high, median), *others]
    return [LifePoint.of(*row) for row in zip(*columns, strict=True)]
