"""The error budget: first-order propagation of stated measurement errors to the constants.

These errors are systematic. All specimens share them, so they do not appear in the scatter, and more tests do not
reduce them. For a quantity q (an exponent, or the logarithm of any other value) and a source with the relative 95 %
limit `error`,

    effect = error·∂q/∂ ln factor

where `factor` multiplies the readings of that source. The sources are taken as normal and independent, so each
half-width of an interval becomes √(half_width² + Σ effect²).
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from strainfit.calibration.model import EXPONENTS, BudgetLine
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF, Shift
from strainfit.core.models import Estimate
from strainfit.core.statistics import Z_95
from strainfit.core.wording import SYMBOLS
from strainfit.model.settings.calibration import StatedErrors

# The effect of each source on each quantity.
Effects = dict[str, dict[str, float]]

# The error of a fitted Walker exponent is shared by all specimens too. For this source, ln factor is added to γ.
WALKER_GAMMA = "walker_gamma"

_STEP = 1e-3  # of ln factor, in the central differences


def perturbed(specimens: Specimens, source: str, factor: float) -> Specimens:
    """The specimens with the readings of one source multiplied by `factor`."""
    force = {"load_cell": factor, "area": 1 / factor}.get(source, 1.0)
    if conversion := specimens.conversion:
        tested = perturbed(specimens.as_tested, source, factor)
        conversion = replace(conversion, tested=tested, mean=conversion.mean * force)
        return conversion.applied(specimens, np.log(factor) * (source == WALKER_GAMMA))
    extension = factor if source == "extensometer" else 1.0
    stiffness = factor if source == "modulus" else 1.0
    strain = specimens.strain * extension
    elastic = specimens.elastic * (force / stiffness if specimens.has_stress else extension)
    # A plastic strain from the loop's width depends on the extensometer alone.
    change = (strain - specimens.strain) - (elastic - specimens.elastic)
    plastic = specimens.plastic + change if specimens.is_plastic_by_difference else specimens.plastic * extension
    # No specimen may cross the plastic cut-off, because the derivative would then be meaningless.
    plastic = np.fmax(plastic, max(specimens.settings.min_plastic_strain, 1e-12))
    return replace(
        specimens,
        strain=strain,
        stress=specimens.stress * force,
        elastic=elastic,
        plastic=np.where(specimens.above_cut_off, plastic, specimens.plastic),
        modulus=specimens.modulus and specimens.modulus * stiffness,
    )


def error_effects(
    errors: Iterable[tuple[str, float]], refit: Callable[[str, float], dict[str, float | None]]
) -> Effects:
    """The effects, by central differences. `refit(source, factor)` gives the quantities for perturbed readings."""
    effects: Effects = {}
    for source, error in errors:
        if error:
            lower, upper = (refit(source, np.exp(step)) for step in (-_STEP, _STEP))
            ends = {name: (low, high) for name, low in lower.items() if low and (high := upper.get(name))}
            effects[source] = {
                name: float((high - low if name in EXPONENTS else np.log(high / low)) * error / (2 * _STEP))
                for name, (low, high) in ends.items()
            }
    return effects


def error_shifts(effects: Effects, errors: StatedErrors, has_sigma_f: bool) -> list[Shift]:
    """The effects as standard deviations, in the form that a card stores."""
    shifts = []
    for source, effect in effects.items():
        if not has_sigma_f:  # the Basquin line is then one of elastic strain, whose coefficient is B/2^b
            effect = effect | {"sigma_f": effect.get("B", 0) - np.log(2) * effect.get("b", 0)}
        laws = {law: (effect.get(a, 0) / Z_95, effect.get(b, 0) / Z_95) for law, (a, b) in CONSTANTS_OF.items()}
        shifts.append(Shift(laws=laws, modulus=errors.modulus / Z_95 if source == "modulus" and has_sigma_f else 0))
    return shifts


def shifted(estimates: dict[str, Estimate], effect: dict[str, float]) -> dict[str, Estimate]:
    """The values if one source is wrong by one standard deviation."""
    steps = {name: change / Z_95 for name, change in effect.items()}
    return {
        name: Estimate(value=value + step if name in EXPONENTS else value * np.exp(step))
        for name, step in steps.items()
        if (value := estimates.get(name, Estimate()).value)
    }


def widen(estimates: dict[str, Estimate], effects: Effects) -> dict[str, Estimate]:
    """Add the stated errors in quadrature to both half-widths of each interval."""
    widened = dict(estimates)
    for name, estimate in estimates.items():
        stated = np.linalg.norm([effect.get(name, 0.0) for effect in effects.values()])
        if stated and (widths := _half_widths(name, estimate)) and estimate.value:
            down, up = np.hypot(widths, stated) * (-1, 1)
            ends = estimate.value + np.array([down, up]) if name in EXPONENTS else estimate.value * np.exp([down, up])
            widened[name] = Estimate(value=estimate.value, low=ends[0], high=ends[1])
    return widened


def error_budget(estimates: dict[str, Estimate], effects: Effects, titles: dict[str, str]) -> list[BudgetLine]:
    """The contribution of each source to each variance. The intervals of `estimates` come from scatter alone."""
    budget = []
    for name, estimate in estimates.items():
        if effects and (widths := _half_widths(name, estimate)) and estimate.value:
            errors = {"scatter": sum(widths) / 2}
            errors |= {source: abs(effect.get(name, 0)) for source, effect in effects.items()}
            unit = abs(estimate.value) if name in EXPONENTS else 1.0
            relative = {source: error / unit for source, error in errors.items()}
            variance = sum(error**2 for error in errors.values()) or 1.0
            fractions = {source: error**2 / variance for source, error in errors.items()}
            title, dominant = (SYMBOLS | titles)[name], max(errors, key=errors.__getitem__)
            budget.append(BudgetLine(quantity=name, title=title, errors=relative, shares=fractions, dominant=dominant))
    return budget


def _half_widths(name: str, estimate: Estimate) -> tuple[float, float] | None:
    if estimate.value is None or estimate.low is None or estimate.high is None:
        return None
    ends = [estimate.low, estimate.value, estimate.high]
    down, up = np.diff(ends if name in EXPONENTS else np.log(ends))
    return float(down), float(up)
