"""The life curve on real series. The benchmark `life_curve` predicts every test of every series."""

import numpy as np
import pytest

import strainfit
from benchmarks.life_curve import figures, predictions, real_series


@pytest.fixture(scope="module")
def fits(reference_data):
    return {fit.name: fit for fit in strainfit.fit(reference_data / "tables" / "real_series.csv", by="series").groups}


def test_nearly_every_series_has_a_life_curve(fits):
    assert sum(fit.life_curve is not None for fit in fits.values()) >= 0.97 * len(fits)


def test_few_series_with_valid_constants_are_called_unusual(fits):
    valid = [fit for fit in fits.values() if not fit.flagged]
    assert sum(any(notice.code == "unusual_constant" for notice in fit.warnings) for fit in valid) <= 0.2 * len(valid)


def test_tests_that_were_left_out_are_predicted_although_the_stress_is_flat(reference_data, fits):
    assert fits["alloy617_950C"].flagged
    rows = list(predictions(real_series(reference_data)["alloy617_950C"]))
    answered, in_band, above_design, _, error, _ = figures(rows)
    assert answered == 100
    assert np.min([in_band, above_design]) >= 85 and error < 1.31
