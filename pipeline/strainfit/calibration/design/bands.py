"""Confidence and prediction bands, lower tolerance limits, and the design curve as four constants.

Each joint draw of the constants gives a median log life μ at an amplitude, and a scatter σ. Over all draws:

    confidence interval     the 2.5 % and 97.5 % quantiles of μ
    prediction interval     the same quantiles of μ + σ·e, where e is standard normal
    lower tolerance limit   the (1 − confidence) quantile of μ − Φ⁻¹(reliability)·σ

For a straight line without runouts, these approach the exact t and noncentral t limits. All limits are pointwise.
"""

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import ndtri

from strainfit.calibration.model import Calibration, Curve, DesignConstants, LifePoint, strain_life_of
from strainfit.calibration.uncertainty.distribution import JointDraws, PowerLaw
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate
from strainfit.core.numbers import finite
from strainfit.core.statistics import TAILS
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.calibration import DesignSettings

BAND_POINTS = 25
# The search range of the design curve's exponent q. At q = 1, the design life is a fixed fraction of the median life.
_Q_RANGE = (0.25, 4)
# Each straight line's law, and its constants per cycle.
_LINES: dict[Curve, tuple[PowerLaw, str, str]] = {
    "elastic": ("basquin", "B", "b"),
    "plastic": ("coffin_manson", "C", "c"),
}


def bands_of(fit: Calibration, draws: JointDraws, design: DesignSettings) -> dict[Curve, list[LifePoint]]:
    """Each curve from short to long life. The total curve spans the tested strains as well as the tested lives."""
    if fit.valid_range is None:
        return {}
    lives = np.geomspace(*fit.valid_range, BAND_POINTS)
    amplitudes: dict[Curve, FloatArray] = {}
    if fit.method == "regression":
        for curve, (_, coefficient, exponent) in _LINES.items():
            amplitudes[curve] = (fit.value(coefficient) or np.nan) * lives ** (fit.value(exponent) or np.nan)
    if median := strain_life_of(fit.constants):
        ends = np.concatenate([fit.valid_range, median.cycles(fit.valid_strain_range or [])])
        amplitudes["total"] = median.strain(np.geomspace(ends.min(), ends.max(), BAND_POINTS))
    bands = {curve: curve_points(curve, strains, fit.constants, draws, design) for curve, strains in amplitudes.items()}
    return {curve: points for curve, points in bands.items() if points}


def curve_points(
    curve: Curve, amplitudes: FloatArray, constants: dict[str, Estimate], draws: JointDraws, design: DesignSettings
) -> list[LifePoint]:
    """The lives at these strain amplitudes, or an empty list if the curve is not known."""
    with np.errstate(all="ignore"):
        drawn = _log_lives(curve, amplitudes, constants, draws)
        if drawn is None:
            return []
        median, log_lives, scatter = drawn
        low, high = np.exp(np.quantile(log_lives, TAILS, axis=1))
        shortest, longest = np.exp(np.quantile(log_lives + scatter * draws.specimen, TAILS, axis=1))
        reliable = log_lives - ndtri(design.reliability) * scatter
        limit = np.exp(np.quantile(reliable, 1 - design.confidence, axis=1))
    columns = [amplitudes, median, np.minimum(low, median), np.maximum(high, median), shortest, longest, limit]
    return [_point(*row) for row in zip(*columns, strict=True)]


def _point(amplitude: float, *lives: float) -> LifePoint:
    value, low, high, shortest, longest, limit = (finite(life) or None for life in lives)
    cycles = Estimate(value=value, low=low, high=high)
    return LifePoint(amplitude=amplitude, cycles=cycles, prediction_low=shortest, prediction_high=longest, design=limit)


def _log_lives(
    curve: Curve, amplitudes: FloatArray, constants: dict[str, Estimate], draws: JointDraws
) -> tuple[FloatArray, FloatArray, FloatArray] | None:
    """The fitted lives, a row of drawn log lives for each amplitude, and the drawn scatter of log life."""
    if curve == "total":
        median, drawn = strain_life_of(constants), draws.strain_life()
        if median is None or drawn is None or draws.scatter is None:
            return None
        return median.cycles(amplitudes), np.log(drawn.cycles(amplitudes[:, None])), draws.scatter
    law, *names = _LINES[curve]
    coefficient, exponent = (constants[name].value for name in names)
    scale = draws.modulus if curve == "elastic" else 1.0
    if law not in draws.laws or not coefficient or not exponent or scale is None:
        return None
    line = draws.laws[law]
    log_reversals = (np.log(amplitudes[:, None] * scale) - line.log_coefficient) / line.exponent
    return (amplitudes / coefficient) ** (1 / exponent), log_reversals - np.log(2), line.scatter


def log_lives_and_limits(band: list[LifePoint]) -> FloatArray:
    return np.log(np.array([[point.cycles.value for point in band], [point.design for point in band]], float))


def design_curve(
    band: list[LifePoint], constants: dict[str, Estimate], modulus: float | None, design: DesignSettings
) -> DesignConstants | None:
    """The closest curve N = k·(median life)^q that never gives a longer life than the tolerance limit.

    q minimises the range of ln(limit) − q·ln(median life) over the band, and ln k is the smallest of those differences.
    The curve keeps the form of both power laws, with exponents b/q and c/q, so the compatible K' and n' are unchanged.
    """
    median = strain_life_of(constants)
    lives, limits = log_lives_and_limits(band)
    if median is None or not band or not np.all(np.isfinite(lives + limits)):
        return None
    q = minimize_scalar(lambda q: np.ptp(limits - q * lives), bounds=_Q_RANGE, method="bounded").x
    differences = limits - q * lives
    log_k = differences.min()
    b, c = median.b / q, median.c / q
    with np.errstate(over="ignore"):
        B, C = median.B * np.exp(-b * log_k), median.C * np.exp(-c * log_k)
        curve = StrainLife.per_cycle(modulus or 1.0, float(B), float(b), float(C), float(c))
        shortest, longest, shortfall = np.exp([*(log_k + q * lives[[0, -1]]), np.ptp(differences)])
    values = {"sigma_f": curve.sigma_f, "b": b, "epsilon_f": curve.epsilon_f, "c": c, "B": B, "C": C}
    if not np.all(np.isfinite([*values.values(), longest, shortfall])):
        return None
    return DesignConstants(
        label=design.label,
        reliability=design.reliability,
        confidence=design.confidence,
        constants={name: float(value) for name, value in values.items() if modulus or name != "sigma_f"},
        valid_range=(shortest, longest),
        largest_shortfall=shortfall,
    )
