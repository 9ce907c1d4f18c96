"""The nonlinear fit of the two terms to total strain and life alone."""

from itertools import combinations

import numpy as np

from strainfit.calibration.diagnostics.levels import count_levels
from strainfit.calibration.model import EXPONENTS, SYMBOLS, DirectFit, all_constants
from strainfit.calibration.regression.censored import bound_weight
from strainfit.calibration.regression.line import LEAST_SCATTER
from strainfit.calibration.regression.nonlinear_likelihood import BOUNDS, TotalStrainTests, at_bounds
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.distribution import LineUncertainty, PowerLaw, Uncertainty
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.models import Estimate, Notice
from strainfit.model.settings.calibration import CalibrationSettings

_LEAST_FAILURES = 5
_LEAST_LEVELS = 4
# Among the bounds, the one that stands for a fact: the elastic term cannot rise with life.
_FLAT_ELASTIC_TERM = np.array([[False] * 4, [False, True, False, False]])


def fit_direct(specimens: Specimens, settings: CalibrationSettings, seed: int) -> tuple[DirectFit, Uncertainty | None]:
    """The fit, and the uncertainty of its two terms where they can be told apart."""
    chosen = specimens.with_life(settings) & (specimens.strain > 0)
    strain, life, runout = (
        np.log(specimens.strain[chosen]),
        np.log(2 * specimens.cycles[chosen]),
        specimens.runout[chosen],
    )
    failures, levels = int(np.sum(~runout)), count_levels(np.exp(strain[~runout]))
    if failures < _LEAST_FAILURES or levels < _LEAST_LEVELS:
        message = (
            f"The four constants cannot be fitted to total strain alone: that takes {_LEAST_FAILURES} failures at "
            f"{_LEAST_LEVELS} levels of amplitude, and these tests have {failures} at {levels}."
        )
        return _no_fit("too_few_points" if failures < _LEAST_FAILURES else "too_few_levels", message), None
    pivot = float(life[~runout].mean())
    if strain[~runout] @ (life[~runout] - pivot) > -LEAST_SCATTER:
        message = "Life does not fall as the strain rises, so no strain-life curve fits."
        return _no_fit("life_not_falling", message), None
    tests = TotalStrainTests(strain, life - pivot, runout, pivot, settings.regress == "life")
    with np.errstate(all="ignore"):
        return _fit(tests, specimens.modulus, seed)


def _no_fit(code: str, message: str) -> DirectFit:
    return DirectFit(constants=all_constants({}), warnings=[Notice(code=code, message=message, severity="critical")])


def _fit(tests: TotalStrainTests, modulus: float | None, seed: int) -> tuple[DirectFit, Uncertainty | None]:
    best, likeliest = tests.maximise()
    residuals, gradient = tests.residuals(best)
    scatter = likeliest * np.sqrt(tests.failures / tests.freedom)
    information = (gradient.T * np.where(tests.runout, bound_weight(residuals / likeliest), 1.0)) @ gradient
    unscaled = floats(np.linalg.inv(information + 1e-9 * np.eye(4)))
    on_bounds = [name for name, held in zip(BOUNDS, at_bounds(best).T, strict=True) if held.any()]

    forms = _linear_forms(tests.pivot)
    constants, separable = {}, not on_bounds
    for name, form in forms.items():
        ends, is_free = ([], False) if on_bounds else _interval(tests, best, scatter**2 * unscaled, form)
        separable &= is_free
        values = np.append(form @ best, ends)
        if name not in EXPONENTS:
            values = np.exp(values) * ((modulus or np.nan) if name == "sigma_f" else 1)
        if np.all(np.isfinite(values)):
            constants[name] = Estimate(**dict(zip(("value", "low", "high"), values, strict=False)))

    steepness = 1.0 if tests.of_life else np.mean(np.abs(gradient[:, [0, 2]] @ best[[1, 3]]))
    fit = DirectFit(
        constants=all_constants(constants),
        separable=separable,
        on_bounds=on_bounds,
        correlations=_correlations(forms, unscaled),
        scatter=scatter / steepness / np.log(10),
        warnings=[] if separable else [_inseparable(on_bounds)],
    )
    if not separable:
        return fit, None
    lines, correlation = _lines(best + floats([np.log(modulus or 1), 0, 0, 0]), unscaled, tests, float(scatter))
    joint = Uncertainty(
        lines=lines, correlation=correlation.tolist(), modulus=modulus or 1.0, scatter=scatter / steepness, seed=seed
    )
    return fit, joint


def _linear_forms(pivot: float) -> dict[str, FloatArray]:
    """Each exponent, and the logarithm of each coefficient, is linear in the parameters."""
    back, to_cycle = -pivot, np.log(2) - pivot
    elastic, b, plastic, c = np.eye(4)
    per_reversal = {"sigma_f": elastic + back * b, "b": b, "epsilon_f": plastic + back * c, "c": c}
    return per_reversal | {"B": elastic + to_cycle * b, "C": plastic + to_cycle * c}


def _interval(
    tests: TotalStrainTests, best: FloatArray, covariance: FloatArray, form: FloatArray
) -> tuple[list[float], bool]:
    """The two ends, unless one is set by an arbitrary bound, and whether both are clear of every bound."""
    ends, is_free = [], True
    for sign in (-1, 1):
        furthest = tests.furthest(best, covariance, sign * form)
        if furthest is None or np.any(at_bounds(furthest) & ~_FLAT_ELASTIC_TERM):
            return [], False
        is_free &= not at_bounds(furthest).any()
        ends.append(sign * max(float(sign * form @ furthest), float(sign * form @ best)))
    return ends, is_free


def _correlations(forms: dict[str, FloatArray], covariance: FloatArray) -> dict[str, float]:
    def product(first: str, second: str) -> float:
        return float(forms[first] @ covariance @ forms[second])

    return {
        f"{first}, {second}": np.clip(
            product(first, second) / np.sqrt(product(first, first) * product(second, second)), -1, 1
        )
        for first, second in combinations(BOUNDS, 2)
    }


def _lines(
    parameters: FloatArray, unscaled: FloatArray, tests: TotalStrainTests, scatter: float
) -> tuple[dict[PowerLaw, LineUncertainty], FloatArray]:
    """The linearised uncertainty of the two terms, and the correlation of their z."""
    lines: dict[PowerLaw, LineUncertainty] = {}
    spreads = np.zeros((4, 4))
    terms: dict[PowerLaw, slice] = {"basquin": slice(0, 2), "coffin_manson": slice(2, 4)}
    for law, own in terms.items():
        spreads[own, own] = np.linalg.cholesky(unscaled[own, own])
        centre, spread = parameters[own].tolist(), spreads[own, own].tolist()
        lines[law] = LineUncertainty(
            inverse=False, pivot=tests.pivot, centre=centre, spread=spread, scatter=scatter, freedom=tests.freedom
        )
    whiten = np.linalg.inv(spreads)
    return lines, whiten @ unscaled @ whiten.T


def _inseparable(on_bounds: list[str]) -> Notice:
    if on_bounds:
        names = " and ".join(SYMBOLS[name] for name in on_bounds)
        evidence = f"{names} ran to the limit of what the fit allows, so no constant has an interval"
    else:
        evidence = "very different constants fit these tests as well, so their intervals are wide or unbounded"
    message = (
        f"Total strain alone cannot separate the elastic from the plastic term here: {evidence}. Together the "
        "constants trace the tests, but none means anything by itself, and the curve must not be extended. "
        "Separating them takes the stress amplitudes, or tests at shorter and longer lives."
    )
    return Notice(code="constants_not_separable", message=message, severity="critical")
