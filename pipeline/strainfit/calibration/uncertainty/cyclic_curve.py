"""The uncertainty of the cyclic curve, whose two variables are both outcomes of a strain-controlled test.

The machine sets the total strain. A scattered stress then flattens a regression on stress, and where plastic strain is
total less elastic, it scatters the small plastic strains most. Plain intervals ignore both, and hold n' too seldom.
"""

from dataclasses import replace

import numpy as np

from strainfit.calibration.diagnostics.levels import count_levels
from strainfit.calibration.regression.line import Line
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import BoolArray
from strainfit.laws.ramberg_osgood import RambergOsgood

# Amplitudes that agree this well were set, and did not merely turn out alike.
_SET_WITHIN = 0.003
# Beyond this ratio of elastic to plastic strain, an error of stress no longer acts in proportion.
_MOST_ELASTIC_RATIO = 20.0
# Replicates that were rounded alike show no scatter, yet no amplitude is known better than this.
_FINEST_READING = 1e-4


def at_set_strains(line: Line, specimens: Specimens, chosen: BoolArray) -> Line:
    """The same line, with the uncertainty that follows from using the set strain as an instrumental variable.

    Where stress was set instead, or no total strain or rising curve is known, the line keeps that of least squares.
    """
    strain, stress = specimens.strain[chosen], specimens.stress[chosen]
    if not (specimens.modulus and np.all(strain > 0) and line.has_slope and 0.01 < line.exponent < 1):
        return line
    if count_levels(stress, _SET_WITHIN) < count_levels(strain, _SET_WITHIN):
        return line
    curve = RambergOsgood(specimens.modulus, np.exp(line.log_amplitude()), line.exponent)
    expected = curve.stress(strain)
    elastic_ratio = np.minimum(expected / specimens.modulus / curve.plastic_strain(expected), _MOST_ELASTIC_RATIO)
    noise = 1 + line.exponent * elastic_ratio * specimens.is_plastic_by_difference

    ones = np.ones_like(line.x)
    design = np.column_stack([ones, line.x - line.uncertainty.pivot])
    instruments = np.column_stack([ones, np.log(expected) - np.log(expected).mean()])
    solver = np.linalg.solve(instruments.T @ design, instruments.T)
    centre = solver @ line.y
    residuals = line.y - design @ centre
    influence = solver * noise
    spread = np.linalg.cholesky(influence @ influence.T)
    # Each residual is expected to have this variance, in units of σ².
    leverage = np.sum(design * solver.T, axis=1)
    leftover = noise**2 * (1 - 2 * leverage) + np.sum((design @ spread) ** 2, axis=1)
    uncertainty = line.uncertainty.model_copy(
        update={
            "centre": tuple(centre.tolist()),
            "spread": tuple(map(tuple, spread.tolist())),
            "scatter": float(np.sqrt(residuals @ residuals / leftover.sum() + _FINEST_READING**2)),
        }
    )
    return replace(line, uncertainty=uncertainty, influence=np.linalg.solve(spread, influence))
