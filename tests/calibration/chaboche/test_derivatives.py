import numpy as np
import pytest

from strainfit.calibration.chaboche.derivatives import constants_of, loop_derivatives, path_derivatives
from strainfit.laws.chaboche import Chaboche, StrainPaths
from tests.calibration.chaboche.specimens import SOFTENING, STEEL
from tests.laws.neml_model import through

PATHS = StrainPaths.of([through([0.01, -0.004, -0.003, -0.02, 0.007, 0.0], 9), through([-0.006, 0.011], 7)])


def law_of(theta, modulus):
    a, gamma = np.split(theta[3:], 2)
    return Chaboche(modulus, theta[0], theta[1] - theta[0], theta[2], tuple(zip(a * gamma, gamma, strict=True)))


def central_differences(function, x):
    return np.transpose([(function(x + h) - function(x - h)) / (2 * h.sum()) for h in np.diag(1e-5 * x)])


@pytest.mark.parametrize("law", [STEEL, SOFTENING])
def test_the_derivatives_along_paths_are_those_of_central_differences(law):
    expected = central_differences(lambda theta: law_of(theta, law.modulus).stress(PATHS), constants_of(law))
    assert path_derivatives(law, law.solve_paths(PATHS), PATHS)[0] == pytest.approx(expected, abs=1e-4)
    state = np.array([0.001, law.Q / 2, 40.0, -60.0])
    expected = central_differences(lambda z: law.solve_paths(PATHS, z).stress, state)
    assert path_derivatives(law, law.solve_paths(PATHS, state), PATHS)[1] == pytest.approx(expected, rel=1e-3, abs=0.01)


@pytest.mark.parametrize("law", [STEEL, SOFTENING])
def test_the_derivatives_on_closed_loops_are_those_of_central_differences(law):
    amplitude, accumulated = np.array([0.0005, 0.004, 0.015]), np.array([0.0, 0.1, 0.7])
    loops = np.outer(amplitude, np.linspace(-1, 1, 11)).ravel(), np.repeat([0, 1, 2], 11), amplitude, accumulated
    expected = central_differences(
        lambda theta: law_of(theta, law.modulus).solve_loops(*loops).stress, constants_of(law)
    )
    assert loop_derivatives(law, law.solve_loops(*loops), accumulated) == pytest.approx(expected, abs=1e-4)
