"""Stated errors of measurement: how far each moves a result, and which source dominates.

They are shared by all specimens, so they leave no trace in the scatter, and no number of tests averages them out.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from strainfit.calibration.model import EXPONENTS, SYMBOLS, BudgetLine
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF, Shift
from strainfit.core.models import Estimate
from strainfit.core.statistics import Z_95
from strainfit.model.settings.calibration import CalibrationSettings, StatedErrors

# For each source, how far its 95 % limit moves each quantity: an exponent itself, and the logarithm of any other.
Effects = dict[str, dict[str, float]]

_STEP = 1e-3


def misread(specimens: Specimens, settings: CalibrationSettings, source: str, factor: float) -> Specimens:
    """The specimens as they would be had one source read `factor` times as much."""
    force = {"load_cell": factor, "area": 1 / factor}.get(source, 1.0)
    stretch = factor if source == "extensometer" else 1.0
    stiffness = factor if source == "modulus" else 1.0
    strain = specimens.strain * stretch
    elastic = specimens.elastic * (force / stiffness if specimens.has_stress else stretch)
    # A plastic strain from the loop's width depends on the extensometer alone.
    change = (strain - specimens.strain) - (elastic - specimens.elastic)
    plastic = specimens.plastic + change if specimens.is_plastic_by_difference else specimens.plastic * stretch
    # The same specimens stay in the fits, or the step would be a jump.
    kept = (specimens.plastic > 0) & (specimens.plastic >= settings.min_plastic_strain)
    return replace(
        specimens,
        strain=strain,
        stress=specimens.stress * force,
        elastic=elastic,
        plastic=np.where(kept, np.fmax(plastic, max(settings.min_plastic_strain, 1e-12)), specimens.plastic),
        modulus=specimens.modulus and specimens.modulus * stiffness,
    )


def effects_of(errors: StatedErrors, refit: Callable[[str, float], dict[str, float | None]]) -> Effects:
    """By central differences of `refit`, which gives the quantities had a source read some factor too much."""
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


def shifts_of(effects: Effects, errors: StatedErrors, has_sigma_f: bool) -> list[Shift]:
    shifts = []
    for source, moves in effects.items():
        if not has_sigma_f:  # the Basquin line is then one of elastic strain, whose coefficient is B/2^b
            moves = moves | {"sigma_f": moves.get("B", 0) - np.log(2) * moves.get("b", 0)}
        laws = {law: (moves.get(a, 0) / Z_95, moves.get(b, 0) / Z_95) for law, (a, b) in CONSTANTS_OF.items()}
        shifts.append(Shift(laws=laws, modulus=errors.modulus / Z_95 if source == "modulus" and has_sigma_f else 0))
    return shifts


def widen(estimates: dict[str, Estimate], effects: Effects) -> dict[str, Estimate]:
    """Add the stated errors in quadrature to each arm of each interval."""
    widened = dict(estimates)
    for name, estimate in estimates.items():
        stated = np.linalg.norm([moves.get(name, 0.0) for moves in effects.values()])
        if stated and (arms := _arms(name, estimate)) and estimate.value:
            down, up = np.hypot(arms, stated) * (-1, 1)
            ends = estimate.value + np.array([down, up]) if name in EXPONENTS else estimate.value * np.exp([down, up])
            widened[name] = Estimate(value=estimate.value, low=ends[0], high=ends[1])
    return widened


def budget_of(estimates: dict[str, Estimate], effects: Effects, titles: dict[str, str]) -> list[BudgetLine]:
    """`estimates` are those from scatter alone."""
    budget = []
    for name, estimate in estimates.items():
        if effects and (arms := _arms(name, estimate)) and estimate.value:
            errors = {"scatter": sum(arms) / 2} | {source: abs(moves.get(name, 0)) for source, moves in effects.items()}
            unit = abs(estimate.value) if name in EXPONENTS else 1.0
            variance = sum(error**2 for error in errors.values()) or 1.0
            budget.append(
                BudgetLine(
                    quantity=name,
                    title=(SYMBOLS | titles)[name],
                    errors={source: error / unit for source, error in errors.items()},
                    shares={source: error**2 / variance for source, error in errors.items()},
                    dominant=max(errors, key=errors.__getitem__),
                )
            )
    return budget


def _arms(name: str, estimate: Estimate) -> tuple[float, float] | None:
    if estimate.value is None or estimate.low is None or estimate.high is None:
        return None
    ends = [estimate.low, estimate.value, estimate.high]
    down, up = np.diff(ends if name in EXPONENTS else np.log(ends))
    return float(down), float(up)
