"""The nonlinear fit of the two terms to total strain and life alone."""

from dataclasses import dataclass
from itertools import combinations, product

import lmfit
import numpy as np
from scipy.optimize import brentq, nnls
from scipy.special import log_ndtr, stdtrit

from strainfit.calibration.censored import bound_weight, hazard
from strainfit.calibration.diagnostics.levels import count_levels
from strainfit.calibration.line import LEAST_SCATTER
from strainfit.calibration.model import SYMBOLS, DirectFit, all_constants
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty import TAILS, LineUncertainty, PowerLaw, Uncertainty
from strainfit.campaign.settings.calibration import CalibrationSettings
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.models import Estimate, Notice
from strainfit.laws.powers import solve_power_sum

# The exponents' ranges do not overlap, which is all that tells the elastic term from the plastic one.
B_BOUNDS = (-0.25, -0.005)
C_BOUNDS = (-2.0, -0.25)
_HEIGHT_BOUNDS = (-25.0, 0.0)
_PARAMETERS = {"sigma_f": _HEIGHT_BOUNDS, "b": B_BOUNDS, "epsilon_f": _HEIGHT_BOUNDS, "c": C_BOUNDS}
_LEAST_FAILURES = 5
_LEAST_LEVELS = 4
_MOST_ROUNDS = 30


@dataclass(frozen=True)
class _Tests:
    """Log strain against log reversals from `pivot`. The parameters are each term's log height there, and its slope."""

    strain: FloatArray
    life: FloatArray
    runout: BoolArray
    pivot: float
    of_life: bool

    def residuals(self, parameters: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Observed less fitted, and the gradient of the fitted."""
        elastic, b, plastic, c = parameters
        life = self.life
        if self.of_life:
            life = np.log(solve_power_sum([(np.exp(elastic), b), (np.exp(plastic), c)], np.exp(self.strain)))
        total = np.logaddexp(elastic + b * life, plastic + c * life)
        share = np.exp(elastic + b * life - total)
        gradient = np.column_stack([share, share * life, 1 - share, (1 - share) * life])
        if self.of_life:
            return self.life - life, gradient / -(b * share + c * (1 - share))[:, None]
        return self.strain - total, gradient

    def deviances(self, parameters: FloatArray, scatter: float) -> tuple[FloatArray, FloatArray]:
        """Residuals whose squares sum to −2σ² times the log likelihood at this σ, and their gradient."""
        residuals, gradient = self.residuals(parameters)
        excess = residuals / scatter
        root = np.sqrt(-2 * log_ndtr(-excess)) + 1e-150
        rates = np.where(self.runout, hazard(excess) / root, 1.0)
        return np.where(self.runout, scatter * root, residuals), -gradient * rates[:, None]

    def likeliest_scatter(self, parameters: FloatArray) -> float:
        residuals, _ = self.residuals(parameters)
        failures, bounds = residuals[~self.runout], residuals[self.runout]

        def score(log_scatter: float) -> float:
            excess = bounds / np.exp(log_scatter)
            squares = (failures @ failures + LEAST_SCATTER**2) / np.exp(2 * log_scatter)
            return float(
                squares - len(failures) + np.where(excess > 1e3, excess, hazard(np.minimum(excess, 1e3))) @ excess
            )

        return float(np.exp(brentq(score, np.log(LEAST_SCATTER) - 10, 20)))

    def start(self) -> FloatArray:
        """The best of a grid of exponents, for each of which the heights follow by linear least squares."""
        trials = []
        for b, c in product(np.geomspace(-0.2, -0.02, 6), np.geomspace(-1.4, -0.35, 6)):
            terms = np.exp(np.outer(self.life, [b, c]) - self.strain[:, None])[~self.runout]
            heights, misfit = nnls(terms, np.ones(len(terms)))
            elastic, plastic = np.log(np.maximum(heights, 0.02 / terms.max(axis=0)))
            trials.append((misfit, elastic, b, plastic, c))
        return floats(min(trials)[1:])


def _maximise(tests: _Tests) -> tuple[FloatArray, float]:
    """The likeliest parameters and scatter. With runouts each depends on the other, so they are found in turn."""
    parameters = lmfit.Parameters()
    for (name, (low, high)), value in zip(_PARAMETERS.items(), tests.start(), strict=True):
        parameters.add(name, value=value, min=low, max=high)

    def values(current: lmfit.Parameters) -> FloatArray:
        return floats([current[name].value for name in _PARAMETERS])

    scatter = tests.likeliest_scatter(values(parameters))
    for _ in range(_MOST_ROUNDS):
        parameters = lmfit.minimize(
            lambda current, scatter: tests.deviances(values(current), scatter)[0],
            parameters,
            method="least_squares",
            args=(scatter,),
            jac=lambda current, scatter: tests.deviances(values(current), scatter)[1],
            x_scale=[1, 0.1, 1, 0.3],
            ftol=1e-10,
            max_nfev=600,
        ).params
        before, scatter = scatter, tests.likeliest_scatter(values(parameters))
        if not tests.runout.any() or abs(scatter / before - 1) < 1e-4:
            break
    return values(parameters), scatter


def fit_direct(specimens: Specimens, settings: CalibrationSettings, seed: int) -> tuple[DirectFit, Uncertainty | None]:
    """The fit, and the uncertainty of its two terms where they can be told apart."""
    chosen = specimens.with_life(settings) & (specimens.strain > 0)
    failed = chosen & ~specimens.runout
    failures, levels = int(failed.sum()), count_levels(specimens.strain[failed])
    if failures < _LEAST_FAILURES or levels < _LEAST_LEVELS:
        message = (
            f"The four constants cannot be fitted to total strain alone: that takes {_LEAST_FAILURES} failures at "
            f"{_LEAST_LEVELS} levels of amplitude, and these tests have {failures} at {levels}."
        )
        code = "too_few_points" if failures < _LEAST_FAILURES else "too_few_levels"
        return _no_fit(code, message), None
    strain, life = np.log(specimens.strain), np.log(2 * np.where(chosen, specimens.cycles, 1))
    pivot = float(life[failed].mean())
    if strain[failed] @ (life[failed] - pivot) > -LEAST_SCATTER:
        return _no_fit(
            "life_not_falling", "Life does not fall as the strain rises, so no strain-life curve fits."
        ), None
    tests = _Tests(strain[chosen], life[chosen] - pivot, specimens.runout[chosen], pivot, settings.regress == "life")
    with np.errstate(all="ignore"):
        parameters, likeliest = _maximise(tests)
    return _describe(tests, parameters, likeliest, specimens.modulus, seed)


def _no_fit(code: str, message: str) -> DirectFit:
    return DirectFit(constants=all_constants({}), warnings=[Notice(code=code, message=message, severity="critical")])


def _describe(
    tests: _Tests, parameters: FloatArray, likeliest: float, modulus: float | None, seed: int
) -> tuple[DirectFit, Uncertainty | None]:
    residuals, gradient = tests.residuals(parameters)
    failures = int(np.sum(~tests.runout))
    freedom = failures - len(parameters)
    scatter = likeliest * np.sqrt(failures / freedom)
    information = (gradient.T * np.where(tests.runout, bound_weight(residuals / likeliest), 1.0)) @ gradient
    unscaled = np.linalg.inv(information + 1e-12 * np.eye(4))
    reach = stdtrit(freedom, TAILS[1]) * scatter

    # Each constant, or its logarithm, is linear in the parameters.
    back, to_cycle = -tests.pivot, np.log(2) - tests.pivot
    rows = {"sigma_f": [1, back, 0, 0], "b": [0, 1, 0, 0], "epsilon_f": [0, 0, 1, back], "c": [0, 0, 0, 1]}
    rows |= {"B": [1, to_cycle, 0, 0], "C": [0, 0, 1, to_cycle]}
    forms = floats(list(rows.values()))
    covariance = forms @ unscaled @ forms.T
    errors = np.sqrt(np.abs(np.diag(covariance)))
    limits = dict(zip(rows, (forms @ parameters)[:, None] + np.outer(reach * errors, [0, -1, 1]), strict=True))
    on_bounds = [
        name
        for (name, bounds), value in zip(_PARAMETERS.items(), parameters, strict=True)
        if np.isclose(value, bounds, rtol=1e-3, atol=1e-5).any()
    ]
    separable = not on_bounds and bool(limits["c"][2] < limits["b"][1] and limits["b"][2] < 0)

    constants = {}
    for name, limit in limits.items():
        scale = modulus if name == "sigma_f" else 1.0
        if scale is not None:
            shown = limit if separable else limit[:1]
            shown = shown if name in ("b", "c") else scale * np.exp(shown)
            constants[name] = Estimate(**dict(zip(("value", "low", "high"), shown, strict=False)))
    correlation = np.clip(covariance / np.outer(errors, errors), -1, 1)
    pairs = combinations(enumerate(_PARAMETERS), 2)
    steepness = 1.0 if tests.of_life else np.mean(np.abs(gradient[:, [0, 2]] @ parameters[[1, 3]]))
    fit = DirectFit(
        constants=all_constants(constants),
        separable=separable,
        on_bounds=on_bounds,
        correlations={f"{first}, {second}": correlation[i, j] for (i, first), (j, second) in pairs},
        scatter=scatter / steepness / np.log(10),
        warnings=[] if separable else [_inseparable(on_bounds)],
    )
    if not separable:
        return fit, None
    heights = parameters + floats([np.log(modulus or 1.0), 0, 0, 0])
    lines, correlation = _lines(heights, unscaled, tests.pivot, float(scatter), freedom)
    joint = Uncertainty(
        lines=lines, correlation=correlation.tolist(), modulus=modulus or 1.0, scatter=scatter / steepness, seed=seed
    )
    return fit, joint


def _lines(
    parameters: FloatArray, unscaled: FloatArray, pivot: float, scatter: float, freedom: int
) -> tuple[dict[PowerLaw, LineUncertainty], FloatArray]:
    """The linearised uncertainty of the two terms, and the correlation of their z."""
    lines: dict[PowerLaw, LineUncertainty] = {}
    spreads = np.zeros((4, 4))
    terms: dict[PowerLaw, slice] = {"basquin": slice(0, 2), "coffin_manson": slice(2, 4)}
    for law, own in terms.items():
        spreads[own, own] = np.linalg.cholesky(unscaled[own, own])
        centre, spread = parameters[own].tolist(), spreads[own, own].tolist()
        lines[law] = LineUncertainty(
            inverse=False, pivot=pivot, centre=centre, spread=spread, scatter=scatter, freedom=freedom
        )
    whiten = np.linalg.inv(spreads)
    return lines, whiten @ unscaled @ whiten.T


def _inseparable(on_bounds: list[str]) -> Notice:
    if on_bounds:
        names = " and ".join(SYMBOLS[name] for name in on_bounds)
        evidence = f"{names} ran to the limit of what the fit allows"
    else:
        evidence = "very different sets of constants fit these tests as well"
    message = (
        f"Total strain alone cannot separate the elastic from the plastic term here: {evidence}. Together the "
        "constants trace the tests, but none means anything by itself or has an interval, and the curve must not be "
        "extended. Add the stress amplitudes, or tests at shorter and longer lives."
    )
    return Notice(code="constants_not_separable", message=message, severity="critical")
