"""A group under several criteria, with the tensile values of Janković's 30CrNiMo8."""

import numpy as np
import pytest
from scipy import stats

from strainfit.calibration.group import calibrate_group
from strainfit.calibration.group_model import GroupCalibration
from strainfit.core.models import Notice
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import campaign, changed, codes, holds

STEEL = Material(modulus=212_000, fracture_strength=2405, reduction_of_area=0.66, tensile_strength=1200, family="steel")
DUCTILITY = -np.log(1 - 0.66)
TENSILE_LIVES = {"tensile_quarter": 0.25, "tensile_half": 0.5, "tensile_one": 1.0}
ONSET = campaign(stress_scatter=0.005)
GROWTH = 1.2 * np.exp(0.02 * np.random.default_rng(2).standard_normal(len(ONSET)))
LATER = [test.model_copy(update={"cycles": test.cycles * factor}) for test, factor in zip(ONSET, GROWTH, strict=True)]


def calibrated(observations=None, material=STEEL, **settings):
    return calibrate_group(
        {"onset": ONSET} if observations is None else observations, material, CalibrationSettings(**settings), 0
    )


@pytest.fixture(scope="module")
def group():
    return calibrated({"onset": ONSET, "asymmetry_1": LATER})


def values(calibration, *names):
    return [calibration.constants[name].value for name in names]


def test_the_table_has_the_columns_of_the_paper_in_its_order(group):
    assert [column.name for column in group.comparison] == ["coffin", "martin", *TENSILE_LIVES, "asymmetry_1", "onset"]
    assert {"compatible", "compatible_3d"} <= group.calibrations.keys()
    assert (group.verdict.criterion, group.reference) == ("onset", "onset")
    assert GroupCalibration.model_validate_json(group.model_dump_json()) == group


def test_coffin_and_martin_are_those_of_the_paper(group):
    assert values(group.calibrations["coffin"], "c", "C") == pytest.approx([-0.5, 0.539], abs=5e-4)
    assert values(group.calibrations["martin"], "c", "C") == pytest.approx([-0.5, 0.3814], abs=5e-5)


@pytest.mark.parametrize(("name", "cycles"), TENSILE_LIVES.items())
def test_a_forced_line_passes_through_the_tensile_point(group, name, cycles):
    B, b, C, c = values(group.calibrations[name], "B", "b", "C", "c")
    assert (C * cycles**c, B * cycles**b) == pytest.approx((1.079, 0.0113), rel=4e-3)
    assert group.calibrations[name].constants["c"].low < c < group.calibrations[name].constants["c"].high


def test_tests_on_the_quarter_cycle_line_of_the_paper_give_its_column():
    lives = np.geomspace(100, 1e5, 6)
    tests = [
        Observation(
            specimen=f"{life}",
            cycles=life,
            stress_amplitude=212_000 * 0.0096 * life**-0.121,
            plastic_strain_amplitude=0.394 * life**-0.727,
        )
        for life in lives
    ]
    quarter = calibrated({"onset": tests}, min_plastic_strain=0).calibrations["tensile_quarter"]
    assert values(quarter, "B", "b", "C", "c") == pytest.approx([0.0096, -0.121, 0.394, -0.727], rel=2e-3)


def test_as_one_more_point_the_tensile_test_enters_an_ordinary_regression():
    plastic = [test.strain_amplitude - test.stress_amplitude / 212_000 for test in ONSET]
    slope, _ = np.polyfit(np.log([*plastic, DUCTILITY]), np.log([*(test.cycles for test in ONSET), 0.5]), 1)
    half = calibrated(tensile_point="one_more_point", valid_range=(10, 1e7)).calibrations["tensile_half"]
    assert half.constants["c"].value == pytest.approx(1 / slope)


def test_an_error_of_the_reduction_of_area_reaches_the_tensile_point():
    one = calibrated(errors={"reduction_of_area": 0.05}).calibrations["tensile_one"]
    by_hand = 0.05 * 0.66 / (1 - 0.66) / DUCTILITY
    assert np.log(one.constants["C"].high / DUCTILITY) == pytest.approx(by_hand, rel=1e-3)
    assert {line.quantity: line.dominant for line in one.budget}["C"] == "reduction_of_area"


def test_without_a_reduction_of_area_the_tensile_columns_are_left_out_with_a_note():
    group = calibrated(material=Material(modulus=212_000))
    assert [column.name for column in group.comparison] == ["onset"]
    assert "no_reduction_of_area" in codes(group)


def test_without_a_fracture_strength_only_the_plastic_line_is_forced():
    group = calibrated(material=STEEL.model_copy(update={"fracture_strength": None}))
    assert values(group.calibrations["tensile_one"], "b", "C") == [None, pytest.approx(DUCTILITY)]
    assert "no_fracture_strength" in codes(group)


def test_total_strains_alone_give_no_tensile_point_fit(group):
    assert "no_tensile_point_fits" in codes(calibrated({"onset": changed(ONSET, stress_amplitude=None)}))
    assert "no_tensile_point_fits" not in codes(group)


def test_stresses_alone_give_no_compatible_constants(group):
    stress_life = calibrated({"onset": changed(ONSET, strain_amplitude=None)})
    assert codes(stress_life.calibrations["compatible"]) == ["no_compatible_constants"]
    assert codes(group.calibrations["compatible"]) == []


def test_every_column_is_judged_on_the_onset_lives(group):
    columns = {column.name: column for column in group.comparison}
    plastic = np.array([test.strain_amplitude - test.stress_amplitude / 212_000 for test in ONSET])
    errors = np.log((DUCTILITY / 2 / plastic) ** 2 / [test.cycles for test in ONSET])
    assert columns["coffin"].plastic_miss.factor == pytest.approx(np.exp(np.sqrt(np.mean(errors**2))))
    assert columns["asymmetry_1"].plastic_miss.bias == pytest.approx(stats.gmean(GROWTH))
    assert min(columns.values(), key=lambda column: column.plastic_miss.factor).name == "onset"


def test_differences_between_criteria_are_paired(group):
    (difference,) = group.differences
    paired = stats.ttest_1samp(np.log(GROWTH), 0).confidence_interval()
    assert np.log([difference.life_ratio.low, difference.life_ratio.high]) == pytest.approx(tuple(paired))
    c, alone = difference.exponents["c"], group.calibrations["onset"].constants["c"]
    assert holds(c, 0)
    assert c.high - c.low < 0.15 * (alone.high - alone.low)
    assert all(point.ratio.low > 1.1 and holds(point.ratio, 1.2) for point in difference.curve_ratios)


def test_the_compatible_set_follows_from_the_two_laws(group):
    sigma_f, b, epsilon_f, c, K, n = values(
        group.calibrations["compatible"], "sigma_f", "b", "epsilon_f", "c", "K", "n"
    )
    assert (K, n) == pytest.approx((sigma_f / epsilon_f ** (b / c), b / c))


def test_a_flag_follows_the_fit_into_every_set_that_rests_on_it():
    group = calibrated({"onset": ONSET[:4]})
    assert all(group.calibrations[name].flagged for name in ("onset", "compatible", *TENSILE_LIVES))
    assert group.verdict.calibration is None
    assert "tests_flagged" in codes(group.calibrations["tensile_one"])


def test_a_flagged_onset_hands_the_comparison_to_the_next_criterion():
    group = calibrated({"onset": ONSET[:4], "fracture": LATER})
    assert (group.reference, group.examined, group.calibrations["tensile_one"].criterion) == ("fracture",) * 3
    assert "criteria_flagged" in codes(group)


def test_a_group_without_fatigue_tests_gets_its_estimates_and_the_callers_warnings():
    notice = Notice(code="from_the_caller", message="A specimen was left out.")
    group = calibrate_group({"onset": []}, STEEL, CalibrationSettings(), 0, notices=[notice])
    assert [column.name for column in group.comparison] == ["coffin", "martin"]
    assert group.criteria == []
    assert notice in group.verdict.warnings
