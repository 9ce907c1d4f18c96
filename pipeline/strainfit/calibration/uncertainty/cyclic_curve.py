"""The uncertainty of the cyclic stress-strain curve, by instrumental-variable regression.

A strain-controlled test sets the total strain, so stress and plastic strain both have errors. Scatter in stress biases
the least-squares slope. If plastic strain is total minus elastic strain, it also scatters the small plastic strains
most. Least-squares intervals ignore both effects, and contain the true n' too seldom.

The instrument is the log stress that the fitted curve predicts at the set strain. With the design matrix X and the
matrix of instruments Z,

    solver = (Zᵀ·X)⁻¹·Zᵀ,    centre = solver·y,    covariance = σ²·solver·diag(noise²)·solverᵀ

`noise` is the relative standard deviation of each point. It is 1 + n'·εe/εp if the plastic strain εp is found by
difference, and 1 otherwise.
"""

from dataclasses import replace

import numpy as np

from strainfit.calibration.diagnostics.levels import count_levels
from strainfit.calibration.regression.line import Line
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import BoolArray
from strainfit.laws.ramberg_osgood import RambergOsgood

# Amplitudes that agree within this fraction are taken as set by the controller.
_CONTROL_TOLERANCE = 0.003
# Above this ratio of elastic to plastic strain, an error in stress no longer acts linearly on log plastic strain.
_MAX_ELASTIC_RATIO = 20.0
# Replicates that were rounded to the same value show no scatter, but no amplitude is more precise than this fraction.
_MIN_SCATTER = 1e-4
# Outside this range of n', the curve is almost flat or curves upwards, so it does not describe a metal.
_MIN_EXPONENT, _MAX_EXPONENT = 0.01, 1


def with_instrumental_uncertainty(line: Line, specimens: Specimens, chosen: BoolArray) -> Line:
    """The same line, with the uncertainty that follows from using the set strain as an instrumental variable.

    The line keeps its least-squares uncertainty for stress-controlled tests, and without total strains or a valid n'.
    """
    strain, stress = specimens.strain[chosen], specimens.stress[chosen]
    is_valid = line.has_slope and _MIN_EXPONENT < line.exponent < _MAX_EXPONENT
    if not (is_valid and specimens.modulus and np.all(strain > 0)):
        return line
    if count_levels(stress, _CONTROL_TOLERANCE) < count_levels(strain, _CONTROL_TOLERANCE):  # stress-controlled tests
        return line
    curve = RambergOsgood(specimens.modulus, np.exp(line.log_amplitude()), line.exponent)
    expected = curve.stress(strain)
    elastic_ratio = np.minimum(expected / specimens.modulus / curve.plastic_strain(expected), _MAX_ELASTIC_RATIO)
    noise = 1 + line.exponent * elastic_ratio * specimens.is_plastic_by_difference

    ones = np.ones_like(line.x)
    X = np.column_stack([ones, line.x - line.uncertainty.pivot])
    Z = np.column_stack([ones, np.log(expected) - np.log(expected).mean()])
    solver = np.linalg.solve(Z.T @ X, Z.T)
    centre = solver @ line.y
    residuals = line.y - X @ centre
    influence = solver * noise
    spread = np.linalg.cholesky(influence @ influence.T)
    leverage = np.sum(X * solver.T, axis=1)
    # The expected variance of each residual, in units of σ².
    variances = noise**2 * (1 - 2 * leverage) + np.sum((X @ spread) ** 2, axis=1)
    scatter = float(np.sqrt(residuals @ residuals / variances.sum() + _MIN_SCATTER**2))
    changes = {"centre": tuple(centre.tolist()), "spread": tuple(map(tuple, spread.tolist())), "scatter": scatter}
    uncertainty = line.uncertainty.model_copy(update=changes)
    return replace(line, uncertainty=uncertainty, influence=np.linalg.solve(spread, influence))
