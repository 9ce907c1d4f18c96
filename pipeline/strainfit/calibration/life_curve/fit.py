"""The life curve of a set of tests: its median, and the limits of life about that median.

A few tests cannot show whether the scatter grows with life. So both cases are fitted, and the wider limit is used at
each amplitude, unless the tests favour one of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from strainfit.calibration.design.limits import life_limits
from strainfit.calibration.life_curve.data import LifeData
from strainfit.calibration.life_curve.model import LIMITS, LifeBands, LifeCurve, Terms
from strainfit.calibration.life_curve.posterior import CurveDraws, posterior
from strainfit.calibration.life_curve.sampling import DRAWS
from strainfit.calibration.life_curve.shared_errors import error_of_constants, error_of_curve
from strainfit.calibration.uncertainty.quasi_random import normal_scores
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.numbers import finite
from strainfit.core.statistics import TAILS, Z_95
from strainfit.laws.powers import solve_power_sum
from strainfit.model.settings.calibration import CalibrationSettings

# One model of the scatter is used alone if it explains the tests this many times better than the other (the Bayes
# factor). A small growth fits constant scatter nearly as well, so the evidence for constant scatter is never strong.
GROWTH_EVIDENCE, CONSTANT_EVIDENCE = 10.0, 1.5
# The curve of the constants is rejected if it is this far from the lives, both in standard errors and as a factor.
MAX_DEPARTURE_SCORE, MAX_DEPARTURE_FACTOR = 3.0, 1.3
# The cost of an untypical shape: an error in log life for each squared standard deviation from the median shape.
_TYPICAL_WEIGHT = 0.01
_POINTS_INSIDE = 13
# The table continues to these factors in life beyond each end of the tests.
_BEYOND = floats([1.5, 3, 10, 100])
# Log lives are kept within this distance of the median, so that every limit is a finite number.
_MAX_LOG_FACTOR = 50


@dataclass(frozen=True)
class FittedLifeCurve:
    """`draws` are those of the more probable model of the scatter.

    `departure` is the largest factor in life between the constants and the curve, if the constants were rejected.
    """

    curve: LifeCurve
    data: LifeData
    draws: CurveDraws
    departure: float | None
    effective_size: float


@np.errstate(all="ignore")
def fit_life_curve(
    data: LifeData, constants: Terms | None, settings: CalibrationSettings, shifted: Sequence[Terms] = ()
) -> FittedLifeCurve:
    """`constants` are the terms of the separate regressions, if these are valid. They are the median if they agree.

    `shifted` holds them again for each error that all tests share, which is moved by one standard deviation.
    """
    constant, growing = posterior(data, growing=False), posterior(data, growing=True)
    log_odds = growing.log_evidence - constant.log_evidence
    grows = bool(log_odds > np.log(GROWTH_EVIDENCE))
    probable = (growing if log_odds > 0 else constant).draws

    tested = np.geomspace(*data.valid_amplitudes[::-1], _POINTS_INSIDE)
    log_lives = probable.at(tested)[0]
    departure = _departure(constants, tested, log_lives) if constants else None
    terms = constants if constants and not departure else _median_terms(probable, tested, log_lives)

    shortest, longest = solve_power_sum(terms, tested[[0, -1]])
    median = np.concatenate([shortest / _BEYOND[::-1], np.geomspace(shortest, longest, len(tested)), longest * _BEYOND])
    is_constant = -log_odds > np.log(CONSTANT_EVIDENCE)
    models = [probable] if grows or is_constant else [growing.draws, constant.draws]
    amplitudes = floats([coefficient * median**exponent for coefficient, exponent in terms]).sum(axis=0)
    if terms is constants:
        life_error = error_of_constants(terms, shifted, amplitudes)
    else:
        life_error = error_of_curve(terms, data, settings.errors, amplitudes)
    table = _table(models, amplitudes, median, life_error, settings)
    curve = LifeCurve(
        model="two_term" if len(terms) == 2 else "power_law",
        basis=data.basis,
        terms=terms,
        from_constants=terms is constants,
        stress_error=_stress_error(data, terms),
        valid_range=data.valid_range,
        valid_amplitudes=data.valid_amplitudes,
        failures=data.failures,
        runouts=int(data.runout.sum()),
        scatter=(table.scatter[len(_BEYOND)], table.scatter[-1 - len(_BEYOND)]),
        scatter_grows=grows,
        label=settings.design.label,
        **dict(settings.design),
        table=table,
    )
    return FittedLifeCurve(curve, data, probable, departure, min(constant.effective_size, growing.effective_size))


def _departure(constants: Terms, amplitudes: FloatArray, log_lives: FloatArray) -> float | None:
    low, median, high = np.quantile(log_lives, [TAILS[0], 0.5, TAILS[1]], axis=1)
    gap = np.abs(np.log(solve_power_sum(constants, amplitudes)) - median)
    allowed = np.maximum(MAX_DEPARTURE_SCORE * (high - low) / (2 * Z_95), np.log(MAX_DEPARTURE_FACTOR))
    return None if np.all(gap <= allowed) else float(np.exp(min(gap.max(), _MAX_LOG_FACTOR)))


def _median_terms(draws: CurveDraws, amplitudes: FloatArray, log_lives: FloatArray) -> Terms:
    """The terms that reproduce the median of the draws at each amplitude: the best drawn shape, and its best line."""
    median = np.median(log_lives, axis=1)
    if draws.shape is None:
        slope, height = np.polyfit(np.log(amplitudes), median, 1)
        return [(float(np.exp(-height / slope)), float(1 / slope))]
    u = draws.shape.coordinate(amplitudes)
    centred = u - u.mean(axis=0)
    slopes = median @ centred / np.sum(centred**2, axis=0)
    heights = median.mean() - slopes * u.mean(axis=0)
    errors = np.max(np.abs(heights + slopes * u - median[:, None]), axis=0)
    # Many shapes fit within the tests. The most typical of them is the best one to extrapolate.
    shapes = np.array([np.log(draws.shape.n), draws.shape.log_transition])
    distances = np.sum(((shapes - np.median(shapes, axis=1)[:, None]) / shapes.std(axis=1)[:, None]) ** 2, axis=0)
    best = np.argmin(errors + _TYPICAL_WEIGHT * np.nan_to_num(distances))
    return [
        (float(coefficient), float(exponent)) for coefficient, exponent in draws.shape.terms(heights, slopes)[..., best]
    ]


def _stress_error(data: LifeData, terms: Terms) -> float | None:
    known = data.elastic > 0
    if data.basis != "strain" or not (data.has_stress and known.any()):
        return None
    coefficient, exponent = terms[0]
    errors = np.log(coefficient * solve_power_sum(terms, data.amplitude[known]) ** exponent / data.elastic[known])
    return finite(np.sqrt(np.mean(errors**2)))


def _table(
    models: list[CurveDraws],
    amplitudes: FloatArray,
    median: FloatArray,
    life_error: FloatArray,
    settings: CalibrationSettings,
) -> LifeBands:
    rows = floats([_limits(*draws.at(amplitudes), np.log(median), life_error, settings) for draws in models])
    limits = {}
    for name, offsets in zip(LIMITS, np.clip(rows, -_MAX_LOG_FACTOR, _MAX_LOG_FACTOR).swapaxes(0, 1), strict=False):
        # Life cannot fall with the amplitude, so a lower limit holds at all smaller amplitudes, and the reverse.
        if name.endswith("high"):
            limits[name] = np.minimum.accumulate((median * np.exp(offsets.max(axis=0)))[::-1])[::-1].tolist()
        else:
            limits[name] = np.maximum.accumulate(median * np.exp(offsets.min(axis=0))).tolist()
    return LifeBands(median=median.tolist(), scatter=(rows[:, -1].max(axis=0) / np.log(10)).tolist(), **limits)


def _limits(
    log_lives: FloatArray, scatter: FloatArray, printed: FloatArray, error: FloatArray, settings: CalibrationSettings
) -> list[FloatArray]:
    """The LIMITS as differences from the `printed` median log life, and then the median scatter.

    The draws are centred on the printed median. Its distance from their own median widens them, as does `error`.
    """
    specimen, other = normal_scores(2, DRAWS, 0)
    own = np.median(log_lives, axis=1)
    offsets = log_lives - own[:, None] + np.hypot(own - printed, error)[:, None] * other
    return [*life_limits(offsets, scatter, specimen, settings.design), np.median(scatter, axis=1)]
