"""The simulation of a path whose start is not the first loading, so that the material's state there is unknown.

The state z₀ = (εp, r, X₁ … Xₙ) is fitted for each trial of the constants (variable projection). The stress is nearly
linear in z₀, so a few damped Gauss-Newton steps find it. With N = ∂σ/∂z₀, the derivatives J with respect to the
constants become J − N·N⁺·J.
"""

import numpy as np

from strainfit.calibration.chaboche.derivatives import path_derivatives
from strainfit.calibration.chaboche.measurements import LoadingPath
from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import Chaboche, StrainPaths

_MAX_STEPS = 12
# The search ends when a step would lower the squared error by less than this fraction, plus this many MPa² per sample.
_RELATIVE_GAIN, _ABSOLUTE_GAIN = 1e-5, 1e-8
# It keeps the step finite for a backstress that saturates at once, and so leaves no trace of its start.
_RIDGE = 1e-4
# The damping after a step that raised the error.
_FIRST_DAMPING = 0.1


def simulate_excerpt(law: Chaboche, path: LoadingPath) -> tuple[FloatArray, FloatArray]:
    """The stress along the path from its best initial state, and the derivatives by the constants."""
    paths = StrainPaths.of([path.strain - path.strain[0] + path.stress[0] / law.modulus])
    saturation = np.array([C / gamma for C, gamma in law.backstresses])
    # Unless another test shows the isotropic hardening from its start, that of this path is counted from here.
    r_limits = sorted([0.0, law.Q]) if path.hardened else [law.Q, law.Q]
    low, high = (np.array([sign * np.inf, r, *sign * saturation]) for sign, r in zip((-1, 1), r_limits, strict=True))
    units = np.array([1 / law.modulus, *np.ones(1 + len(saturation))])  # so that each unknown is a stress
    # The first guess has the smallest backstresses that bring the first stress within the yield surface.
    overstress = path.stress[0] - np.clip(path.stress[0], -law.sigma_0, law.sigma_0)
    trial = np.clip([0.0, 0.0, *(overstress * saturation / saturation.sum())], low, high)
    damping, lowest = _RIDGE, np.inf
    for _ in range(_MAX_STEPS):
        solution = law.solve_paths(paths, trial)
        if (squared := float(np.sum((solution.stress - path.stress) ** 2))) < lowest:
            state, stress, lowest, damping = trial, solution.stress, squared, max(damping / 10, _RIDGE)
            J, N = path_derivatives(law, solution, paths)
        else:
            damping = max(30 * damping, _FIRST_DAMPING)
        downhill = N.T @ (path.stress - stress)
        at_high, at_low = (state >= high) & (downhill >= 0), (state <= low) & (downhill <= 0)
        free = N * units * ~(at_high | at_low)
        gradient = free.T @ (path.stress - stress)
        step = np.linalg.solve(free.T @ free + damping * np.eye(len(units)), gradient)
        if step @ gradient < _RELATIVE_GAIN * lowest + _ABSOLUTE_GAIN * len(stress):
            break
        trial = np.clip(state + units * step, low, high)
    # A variable that is held at a limit moves with that limit, which depends on the constants.
    J[:, 3 + np.arange(len(saturation))] += N[:, 2:] * (1.0 * at_high - at_low)[2:]
    if state[1] != law.Q:
        J[:, :2] -= N[:, [1]] * [-1, 1]
    return stress, J - free @ np.linalg.solve(free.T @ free + _RIDGE * np.eye(len(units)), free.T @ J)
