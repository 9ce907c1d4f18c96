import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from strainfit.assessment.multiaxial.hull import prismatic_hull
from tests.assessment.samples import ANGLE, awkward_paths, brute_force_hull


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", awkward_paths(np.random.default_rng(0)))
def test_the_hull_is_that_of_brute_force(kind, seed):
    path = awkward_paths(np.random.default_rng(seed))[kind]
    assert prismatic_hull(path).amplitude == pytest.approx(brute_force_hull(path), rel=1e-3)


@pytest.mark.parametrize(
    ("path", "amplitude"),
    [
        ([[1, 2, 3]] * 4, 0),
        ([[0, 0, 0], [2, 4, 4]], 3),
        (np.column_stack([3 * np.cos(ANGLE), 4 * np.sin(ANGLE), 0 * ANGLE]), 5),
        ([[3, 4, 0], [-3, 4, 0], [-3, -4, 0], [3, -4, 0]], 7),
        # An equilateral triangle's largest box is tilted out of its plane, where the best is only 0.683.
        ([[0, 0, 0], [1, 0, 0], [0.5, 0.75**0.5, 0]], 0.5**0.5),
    ],
)
def test_hulls_that_are_known(path, amplitude):
    turned = Rotation.from_rotvec([0.3, -0.8, 0.5]).apply(np.array(path, dtype=float)) + 7
    assert prismatic_hull(turned).amplitude == pytest.approx(amplitude, rel=1e-4, abs=1e-12)


def test_the_box_just_encloses_the_path():
    path = awkward_paths(np.random.default_rng(1))["walk"]
    hull = prismatic_hull(path)
    assert hull.axes @ hull.axes.T == pytest.approx(np.eye(3), abs=1e-12)
    assert np.abs((path - hull.centre) @ hull.axes.T).max(axis=0) == pytest.approx(hull.half_widths)


@pytest.mark.parametrize("size", [(1, 0, 0), (1, 1, 0), (1, 1, 1)])
def test_a_long_path_has_the_hull_of_its_corners(size):
    corners = np.random.default_rng(2).normal(size=(7, 3)) * size * 1e-3
    fraction = np.linspace(0, 1, 3000)[:, None, None]
    path = (corners * fraction + np.roll(corners, 1, axis=0) * (1 - fraction)).reshape(-1, 3)
    assert prismatic_hull(path).amplitude == pytest.approx(prismatic_hull(corners).amplitude, rel=1e-4)
