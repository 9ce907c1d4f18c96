"""The correlation between the fitted lines, and the values that follow from more than one line."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from strainfit.calibration.model import strain_life_of
from strainfit.calibration.regression.line import MIN_POINTS, MIN_SCATTER, Line, fit_line
from strainfit.calibration.regression.power_laws import Lines, valid_lines
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.distribution import JointDraws, TotalLine, Uncertainty, estimate_from_draws
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate
from strainfit.core.statistics import TAILS
from strainfit.laws.strain_life import StrainLife


def line_correlation(lines: Sequence[Line]) -> FloatArray:
    """The correlation matrix of the lines' normal scores u. Lines are correlated because they share specimens.

    The block for two lines is r·A₁·A₂ᵀ. Here r is the correlation of their residuals over the shared failures, and A
    holds the `influence` columns of the shared specimens.
    """
    correlation = np.eye(2 * len(lines))
    for (row, first), (column, second) in combinations(enumerate(lines), 2):
        _, here, there = np.intersect1d(first.specimens, second.specimens, return_indices=True)
        failed = ~first.runout[here] & ~second.runout[there]
        if failed.sum() < MIN_POINTS:
            continue
        e1, e2 = _residuals(first, here[failed]), _residuals(second, there[failed])
        norms = np.linalg.norm(e1) * np.linalg.norm(e2) + MIN_SCATTER**3
        block = e1 @ e2 / norms * first.influence[:, here] @ second.influence[:, there].T
        correlation[2 * row : 2 * row + 2, 2 * column : 2 * column + 2] = block
        correlation[2 * column : 2 * column + 2, 2 * row : 2 * row + 2] = block.T
    return correlation


def _residuals(line: Line, rows: np.typing.NDArray[np.intp]) -> FloatArray:
    """The residuals about a line refitted to these rows, so that specimens which are not shared add no trend."""
    x, y = line.x[rows] - line.x[rows].mean(), line.y[rows] - line.y[rows].mean()
    return y - x * (x @ y) / (x @ x + MIN_SCATTER**2)


def joint_uncertainty(lines: Lines, curve: StrainLife | None, specimens: Specimens, seed: int) -> Uncertainty | None:
    """The joint uncertainty of the valid lines, or None if there are none. `curve` is their total curve."""
    valid = valid_lines(lines)
    if not valid:
        return None
    total = _total_line(curve, specimens, seed) if {"basquin", "coffin_manson"} <= valid.keys() else None
    return Uncertainty(
        lines={law: line.uncertainty for law, line in valid.items()},
        total=total[1] if total else None,
        correlation=line_correlation([*valid.values(), *([total[0]] if total else [])]).tolist(),
        modulus=specimens.strength_modulus,
        scatter=total[0].life_scatter if total else None,
        seed=seed,
    )


def _total_line(curve: StrainLife | None, specimens: Specimens, seed: int) -> tuple[Line, TotalLine] | None:
    """The regression of the tested lives on the lives of the total curve, and its stored form."""
    chosen = specimens.chosen("strain_life")
    strain, runout = specimens.strain[chosen], specimens.runout[chosen]
    if curve is None or specimens.levels(chosen & ~specimens.runout) <= 1:
        return None
    with np.errstate(over="ignore"):
        fitted = np.clip(2 * curve.cycles(strain), 1e-100, 1e100)
    lives = np.log(2 * specimens.cycles[chosen])
    line = fit_line(specimens.named(chosen), lives, -np.log(fitted), runout, specimens.settings.regress, seed)
    if line is None or not line.has_slope or line.exponent > 0:
        return None
    ends = np.flatnonzero(~runout)[np.argsort(strain[~runout])[[-1, 0]]]
    return line, TotalLine(line=line.uncertainty, strains=strain[ends].tolist(), reversals=fitted[ends].tolist())


def compatible_constants(constants: dict[str, Estimate], draws: JointDraws) -> dict[str, Estimate]:
    """The compatible cyclic constants: n' = b/c and K' = σf'/εf'^n'."""
    sigma_f, b, epsilon_f, c = (constants[name].value for name in ("sigma_f", "b", "epsilon_f", "c"))
    if not (b and c and epsilon_f and {"basquin", "coffin_manson"} <= draws.laws.keys()):
        return {}
    elastic, plastic = draws.laws["basquin"], draws.laws["coffin_manson"]
    n = elastic.exponent / plastic.exponent
    with np.errstate(over="ignore"):
        K = np.exp(elastic.log_coefficient - n * plastic.log_coefficient)
        strength = estimate_from_draws(sigma_f * np.exp(-b / c * np.log(epsilon_f)), K) if sigma_f else Estimate()
    return {"K": strength, "n": estimate_from_draws(b / c, n)}


def transition_cycles(constants: dict[str, Estimate], draws: JointDraws) -> Estimate:
    """The transition life (C/B)^(1/(b − c)). It has no interval unless b is significantly greater than c."""
    curve = strain_life_of(constants)
    if curve is None or curve.b <= curve.c or draws.strain_life() is None or draws.modulus is None:
        return Estimate()
    elastic, plastic = draws.laws["basquin"], draws.laws["coffin_manson"]
    b_minus_c = elastic.exponent - plastic.exponent
    with np.errstate(over="ignore", divide="ignore"):
        value = np.exp(np.log(curve.C / curve.B) / (curve.b - curve.c))
        cycles = np.exp((plastic.log_coefficient - elastic.log_coefficient + np.log(draws.modulus)) / b_minus_c) / 2
    estimate = estimate_from_draws(float(value), cycles)
    return estimate if np.mean(b_minus_c <= 0) < TAILS[0] else Estimate(value=estimate.value)
