"""The simulation of a path whose start is not the first loading, so that the material's state there is unknown.

The state z₀ = (εp, r, X₁ … Xₙ) is fitted for each trial of the constants (variable projection). The stress is nearly
linear in z₀, so a few Gauss-Newton steps find it. With N = ∂σ/∂z₀, the derivatives J with respect to the constants
become J − N·N⁺·J.
"""

import numpy as np

from strainfit.calibration.chaboche.derivatives import path_derivatives
from strainfit.calibration.chaboche.measurements import LoadingPath
from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import Chaboche, StrainPaths

_STEPS = 3
# It keeps the step finite for a backstress that saturates at once, and so leaves no trace of its start.
_RIDGE = 1e-4


def simulate_excerpt(law: Chaboche, path: LoadingPath) -> tuple[FloatArray, FloatArray]:
    """The stress along the path from its best initial state, and the derivatives by the constants."""
    paths = StrainPaths.of([path.strain - path.strain[0] + path.stress[0] / law.modulus])
    saturation = np.array([C / gamma for C, gamma in law.backstresses])
    # Unless another test shows the isotropic hardening from its start, that of this path is counted from here.
    r_limits = sorted([0.0, law.Q]) if path.hardened else [law.Q, law.Q]
    low, high = (np.array([sign * np.inf, r, *sign * saturation]) for sign, r in zip((-1, 1), r_limits, strict=True))
    units = np.array([1 / law.modulus, *np.ones(1 + len(saturation))])  # so that each unknown is a stress
    state = np.clip(np.zeros(len(units)), low, high)
    for _ in range(_STEPS):
        solution = law.solve_paths(paths, state)
        J, N = path_derivatives(law, solution, paths)
        error = solution.stress - path.stress
        # A variable that is held at a limit moves with that limit, which depends on the constants.
        downhill = -N.T @ error
        at_high, at_low = (state >= high) & (downhill >= 0), (state <= low) & (downhill <= 0)
        free = N * units * ~(at_high | at_low)
        inverse = np.linalg.solve(free.T @ free + _RIDGE * np.eye(len(units)), free.T)
        step = np.clip(state - units * (inverse @ error), low, high) - state
        terms = np.arange(len(saturation))
        J[:, 3 + terms] += N[:, 2:] * (1.0 * at_high - at_low)[2:]
        if state[1] != law.Q:
            J[:, :2] -= N[:, [1]] * [-1, 1]
        state = state + step
    return solution.stress + N @ step, J - free @ (inverse @ J)
