"""Nonlinear censored regression of εa = (σf'/E)·(2N)^b + εf'·(2N)^c, on total strain and life alone.

`nonlinear_likelihood` has the likelihood and the profile intervals of the constants. The correlations and the bands
come from the linearised covariance scatter²·(Jᵀ·W·J)⁻¹. J is the gradient of the fitted response, and W holds the
weight of each test: 1 for a failure, and `runout_weight` for a runout.
"""

from itertools import combinations

import numpy as np

from strainfit.calibration.diagnostics.levels import count_levels
from strainfit.calibration.model import EXPONENTS, DirectFit, all_constants
from strainfit.calibration.regression.censored import runout_weight
from strainfit.calibration.regression.line import MIN_SCATTER
from strainfit.calibration.regression.nonlinear_likelihood import BOUNDS, TotalStrainLikelihood, at_bounds
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.distribution import LineUncertainty, PowerLaw, Uncertainty
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import regression as codes
from strainfit.core.models import Estimate, Notice
from strainfit.core.warning_type import WarningType
from strainfit.core.wording import SYMBOLS, counted, listing

# Four constants need four levels, and a fifth failure to estimate the scatter.
MIN_FAILURES, MIN_LEVELS = 5, 4
# Only the upper bound of b is physical (elastic strain cannot rise with life), so only it may end an interval.
_PHYSICAL_BOUND = np.array([[False] * 4, [False, True, False, False]])


def fit_direct(specimens: Specimens, seed: int) -> tuple[DirectFit, Uncertainty | None]:
    """The fit, and the uncertainty of its two terms if they can be separated."""
    chosen = specimens.chosen("strain_life")
    strain, life = np.log(specimens.strain[chosen]), np.log(2 * specimens.cycles[chosen])
    runout = specimens.runout[chosen]
    failures, levels = int(np.sum(~runout)), count_levels(np.exp(strain[~runout]))
    if failures < MIN_FAILURES or levels < MIN_LEVELS:
        message = (
            f"A fit to total strain alone needs at least {MIN_FAILURES} failures at {MIN_LEVELS} strain levels. "
            f"These tests have {counted(failures, 'failure')} at {counted(levels, 'level')}. "
            "Test more specimens, at further strain amplitudes."
        )
        return _no_fit(codes.TOO_FEW_POINTS if failures < MIN_FAILURES else codes.TOO_FEW_LEVELS, message), None
    pivot = float(life[~runout].mean())
    if strain[~runout] @ (life[~runout] - pivot) > -MIN_SCATTER:
        message = (
            "Life does not decrease as the strain amplitude increases, so no strain-life curve can be fitted. "
            "Check that each life belongs to the strain in its row."
        )
        return _no_fit(codes.LIFE_NOT_FALLING, message), None
    likelihood = TotalStrainLikelihood(strain, life - pivot, runout, pivot, specimens.settings.regress == "life")
    return _fit(likelihood, specimens.modulus, seed)


def _no_fit(warning: WarningType, message: str) -> DirectFit:
    return DirectFit(constants=all_constants({}), warnings=[warning.notice(message, "critical")])


@np.errstate(all="ignore")
def _fit(likelihood: TotalStrainLikelihood, modulus: float | None, seed: int) -> tuple[DirectFit, Uncertainty | None]:
    best, fitted_scatter = likelihood.maximise()
    residuals, gradient = likelihood.residuals(best)
    scatter = fitted_scatter * np.sqrt(likelihood.failures / likelihood.dof)
    information = (gradient.T * np.where(likelihood.runout, runout_weight(residuals / fitted_scatter), 1.0)) @ gradient
    unscaled = floats(np.linalg.inv(information + 1e-9 * np.eye(4)))
    on_bounds = [name for name, held in zip(BOUNDS, at_bounds(best).T, strict=True) if held.any()]

    forms = _linear_forms(likelihood.pivot)
    constants, separable = {}, not on_bounds
    for name, form in forms.items():
        ends, is_free = ([], False) if on_bounds else _interval(likelihood, best, scatter**2 * unscaled, form)
        separable &= is_free
        values = np.append(form @ best, ends)
        if name not in EXPONENTS:
            values = np.exp(values) * ((modulus or np.nan) if name == "sigma_f" else 1)
        if np.all(np.isfinite(values)):
            constants[name] = Estimate(**dict(zip(("value", "low", "high"), values, strict=False)))

    slope = 1.0 if likelihood.inverse else np.mean(np.abs(gradient[:, [0, 2]] @ best[[1, 3]]))
    fit = DirectFit(
        constants=all_constants(constants),
        separable=separable,
        on_bounds=on_bounds,
        correlations=_correlations(forms, unscaled),
        scatter=scatter / slope / np.log(10),
        warnings=[] if separable else [_inseparable(on_bounds)],
    )
    if not separable:
        return fit, None
    lines, correlation = _lines(best + floats([np.log(modulus or 1), 0, 0, 0]), unscaled, likelihood, float(scatter))
    return fit, Uncertainty(
        lines=lines, correlation=correlation.tolist(), modulus=modulus or 1.0, scatter=scatter / slope, seed=seed
    )


def _linear_forms(pivot: float) -> dict[str, FloatArray]:
    """The vectors whose products with the parameters give each exponent, and the logarithm of each coefficient."""
    to_reversal, to_cycle = -pivot, np.log(2) - pivot
    elastic, b, plastic, c = np.eye(4)
    per_reversal = {"sigma_f": elastic + to_reversal * b, "b": b, "epsilon_f": plastic + to_reversal * c, "c": c}
    return per_reversal | {"B": elastic + to_cycle * b, "C": plastic + to_cycle * c}


def _interval(
    likelihood: TotalStrainLikelihood, best: FloatArray, covariance: FloatArray, form: FloatArray
) -> tuple[list[float], bool]:
    """The profile interval (empty if an arbitrary bound sets an end), and whether both ends are off all bounds."""
    ends, is_free = [], True
    for sign in (-1, 1):
        limit = likelihood.profile_limit(best, covariance, sign * form)
        if limit is None or np.any(at_bounds(limit) & ~_PHYSICAL_BOUND):
            return [], False
        is_free &= not at_bounds(limit).any()
        ends.append(sign * max(float(sign * form @ limit), float(sign * form @ best)))
    return ends, is_free


def _correlations(forms: dict[str, FloatArray], covariance: FloatArray) -> dict[str, float]:
    correlations = {}
    for first, second in combinations(BOUNDS, 2):
        u, v = forms[first], forms[second]
        correlation = u @ covariance @ v / np.sqrt((u @ covariance @ u) * (v @ covariance @ v))
        correlations[f"{first}, {second}"] = float(np.clip(correlation, -1, 1))
    return correlations


def _lines(
    parameters: FloatArray, unscaled: FloatArray, likelihood: TotalStrainLikelihood, scatter: float
) -> tuple[dict[PowerLaw, LineUncertainty], FloatArray]:
    """The linearised uncertainty of the two terms, and the correlation of their normal scores u."""
    lines: dict[PowerLaw, LineUncertainty] = {}
    spreads = np.zeros((4, 4))
    terms: dict[PowerLaw, slice] = {"basquin": slice(0, 2), "coffin_manson": slice(2, 4)}
    for law, own in terms.items():
        spreads[own, own] = np.linalg.cholesky(unscaled[own, own])
        centre, spread = parameters[own].tolist(), spreads[own, own].tolist()
        lines[law] = LineUncertainty(
            inverse=False, pivot=likelihood.pivot, centre=centre, spread=spread, scatter=scatter, freedom=likelihood.dof
        )
    whiten = np.linalg.inv(spreads)
    return lines, whiten @ unscaled @ whiten.T


def _inseparable(on_bounds: list[str]) -> Notice:
    cause = "very different constants fit the tests equally well, so the confidence intervals are wide or unbounded"
    if symbols := [SYMBOLS[name] for name in on_bounds]:
        cause = f"{listing(symbols)} reached the limit that the fit allows, so no constant has a confidence interval"
    return codes.CONSTANTS_NOT_SEPARABLE.notice(
        f"Total strain alone cannot separate the elastic term from the plastic term: {cause}. Do not use any "
        "constant by itself, and do not derive a stress from them. If you need the constants, add the stress "
        "amplitudes, or test at shorter and longer lives."
    )
