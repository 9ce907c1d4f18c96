import numpy as np
import pytest
from scipy import stats

from strainfit.core.statistics import Z_95, fieller_interval, t_95


def test_the_quantiles_are_those_of_the_tables():
    assert (Z_95, t_95(5), t_95(30)) == pytest.approx((1.960, 2.571, 2.042), abs=5e-4)


def band(u, v, covariance, dof):
    return lambda x, p: u + v * x + stats.t.ppf(p, dof) * np.sqrt(np.array([1, x]) @ covariance @ np.array([1, x]))


def test_fiellers_interval_is_the_pair_of_roots_of_his_quadratic():
    u, v, covariance = 3.0, -2.0, np.array([[0.09, 0.01], [0.01, 0.04]])
    form = np.outer([u, v], [u, v]) - stats.t.ppf(0.975, 8) ** 2 * covariance
    roots = sorted(np.roots([form[1, 1], 2 * form[0, 1], form[0, 0]]))
    assert fieller_interval(band(u, v, covariance, 8)) == pytest.approx(roots)


def test_a_slope_that_may_be_zero_gives_no_interval():
    assert fieller_interval(band(3.0, -0.3, np.diag([0.09, 0.04]), 8)) is None
