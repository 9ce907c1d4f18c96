import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.anova import anova_lm

from strainfit.calibration.diagnostics.diagnose import diagnose
from strainfit.calibration.diagnostics.model import Diagnostics
from strainfit.calibration.fit import calibrate
from strainfit.calibration.group import calibrate_group
from strainfit.io.tables.results import read_results
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import MODULUS, STEEL, Plan, campaign, fitted
from tests.calibration.diagnostics.faults import changed, with_fatigue_limit, with_outlier


def diagnosed(tests, modulus=MODULUS, **settings):
    settings = CalibrationSettings(**settings)
    return diagnose(tests, calibrate(tests, modulus, settings, seed=0, brief=True), settings)


def cautions(diagnostics):
    return {notice.code: notice.message for notice in diagnostics.warnings if notice.severity == "caution"}


def notes(diagnostics):
    return {notice.code: notice.message for notice in diagnostics.warnings if notice.severity == "note"}


def law(diagnostics, name):
    return next(check for check in diagnostics.laws if check.law == name)


def under(tests, **conditions):
    """Each condition is a list of values, which are assigned to the specimens in turn."""
    return [
        one.model_copy(update={name: values[place % len(values)] for name, values in conditions.items()})
        for place, one in enumerate(tests)
    ]


def test_valid_campaigns_seldom_get_a_caution():
    alarms = [bool(cautions(diagnosed(campaign(seed, limit=200_000)))) for seed in range(100)]
    assert sum(alarms) <= 6


def test_exact_points_get_no_warning():
    found = diagnosed(campaign(scatter=0, stress_scatter=0))
    assert found.warnings == []
    assert found.miss.factor == pytest.approx(1)


def test_the_statistics_are_those_of_the_textbook_regressions():
    tests = campaign(specimens=15, own_plastic=True)
    data = pd.DataFrame(
        {"y": np.log([t.cycles for t in tests]), "x": np.log([t.plastic_strain_amplitude for t in tests])}
    )
    line = smf.ols("y ~ x", data).fit()
    check = law(diagnosed(tests), "coffin_manson")
    assert check.lack_of_fit_p == pytest.approx(anova_lm(line, smf.ols("y ~ C(x)", data).fit())["Pr(>F)"][1])
    assert check.curvature_p == pytest.approx(smf.ols("y ~ x + I(x**2)", data).fit().pvalues.iloc[2])
    residuals = sorted(check.residuals, key=lambda residual: residual.specimen)
    assert [residual.ratio for residual in residuals] == pytest.approx(np.exp(line.resid).tolist())
    assert [residual.studentised for residual in residuals] == pytest.approx(
        line.get_influence().resid_studentized_external
    )
    assert [residual.cooks_distance for residual in residuals] == pytest.approx(line.get_influence().cooks_distance[0])


def test_an_outlier_is_named_once_and_stays_in_the_fit():
    tests = changed(campaign(specimens=15), [0], cycles=0.05)
    found = diagnosed(tests)
    assert [notice.code for notice in found.warnings if "S01" in notice.message] == ["outlier"]
    assert len(law(found, "coffin_manson").residuals) == 15
    with_it, without = (calibrate(each, MODULUS, CalibrationSettings(), 0, brief=True) for each in (tests, tests[1:]))
    influence = next(one for one in found.influential if one.law == "coffin_manson")
    assert influence.exponent_shift == pytest.approx(without.constants["c"].value / with_it.constants["c"].value - 1)


def test_a_single_specimen_far_from_the_other_levels_is_influential():
    amplitudes = STEEL.strain([50, 3000, 3000, 6000, 6000, 12_000, 12_000, 24_000])
    tests = Plan(scatter=0.1, own_plastic=True).campaign(np.random.default_rng(1), amplitudes)
    assert "influential_specimen" not in notes(diagnosed(tests))
    assert "S01" in notes(diagnosed(changed(tests, [0], cycles=2.2)))["influential_specimen"]


def test_a_life_ten_times_too_short_is_named_even_among_eight():
    named = [
        "S05" in {one.specimen for one in diagnosed(with_outlier(campaign(seed))).influential} for seed in range(20)
    ]
    assert sum(named) >= 18


def test_curvature_is_found_and_the_proposed_range_removes_it():
    tests = with_fatigue_limit(campaign(specimens=15))
    found = diagnosed(tests)
    low, high = found.proposed_range
    assert [low <= one.cycles <= high for one in tests] == [True] * 12 + [False] * 3
    assert f"valid_range: [{low:.0f}, {high:.0f}]" in cautions(found)["curvature"]
    assert cautions(diagnosed(tests, valid_range=found.proposed_range)) == {}


def test_runouts_far_beyond_the_line_show_a_fatigue_limit_and_no_curvature():
    tests = with_fatigue_limit(campaign(specimens=15))
    tests = [*tests[:12], *under(tests[12:], runout=[True])]
    assert sorted(fitted(tests).fatigue_limit.runouts) == ["S13", "S14", "S15"]
    assert cautions(diagnosed(tests)) == {}


def test_runouts_that_were_stopped_early_show_nothing():
    tests = campaign(specimens=15)
    assert cautions(diagnosed([*tests[:12], *under(tests[12:], runout=[True], cycles=[1000])])) == {}


def test_levels_that_zigzag_are_a_lack_of_fit():
    tests = changed(changed(campaign(specimens=15), range(3, 6), cycles=4), range(9, 12), cycles=0.25)
    assert set(cautions(diagnosed(tests))) == {"lack_of_fit"}


def test_a_cyclic_curve_that_bends_is_named():
    tests = changed(campaign(specimens=15, own_plastic=True, stress_scatter=0.005), range(3), stress_amplitude=1.25)
    assert "cyclic_curvature" in cautions(diagnosed(tests))


def test_total_strain_alone_is_checked_about_its_nonlinear_fit():
    tests = under(campaign(specimens=21, levels=7, lives=(100, 1e7), scatter=0.08), stress_amplitude=[None])
    assert [check.law for check in diagnosed(tests).laws] == ["strain_life"]
    assert cautions(diagnosed(tests)) == {}
    assert "S11" in cautions(diagnosed(with_outlier(tests)))["outlier"]


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        ({"strain_rate": [1e-3, 1e-4, 1e-5]}, {"mixed_strain_rates"}),
        ({"strain_rate": [0.9e-3, 1e-3, 1.2e-3]}, set()),
        ({"temperature": [850, 950]}, {"mixed_temperatures"}),
        ({"temperature": [20, 23, 26, None]}, set()),
        ({"modulus": [205_000, 150_000]}, {"mixed_moduli"}),
        ({"modulus": [198_000, 212_000]}, set()),
        ({"mean_stress": [5, -8, 65]}, {"mean_stress"}),
        ({"mean_stress": [5, -8, 150]}, set()),  # the fit converts these tests to R = −1
        ({"mean_stress": [5, -8, 0]}, set()),
    ],
)
def test_mixed_conditions_are_told_from_scatter(conditions, expected):
    assert set(cautions(diagnosed(under(campaign(), **conditions)))) == expected


def test_one_frequency_is_a_caution_only_when_hot():
    tests = campaign()
    tests = under(tests, strain_rate=[4 * one.strain_amplitude for one in tests])
    assert "mixed_strain_rates" in notes(diagnosed(under(tests, temperature=[23])))
    assert "mixed_strain_rates" in cautions(diagnosed(under(tests, temperature=[650])))


def test_few_levels_and_narrow_ranges_get_warnings():
    assert "3 levels" in notes(diagnosed(campaign(specimens=6)))["few_levels"]
    assert "narrow_range" in cautions(diagnosed(campaign(lives=(1000, 4000), scatter=0.03, stress_scatter=0.002)))
    assert "extrapolation" in cautions(diagnosed(campaign(), valid_range=(10, 1e8)))
    assert "plastic strain is the larger" in notes(diagnosed(campaign(lives=(20, 3000))))["extrapolation"]


@pytest.mark.parametrize(("levels", "severities"), [(4, ["caution"]), (5, ["note"]), (6, [])])
def test_valid_constants_from_total_strain_alone_need_more_levels(levels, severities):
    tests = campaign(specimens=3 * levels, levels=levels, lives=(100, 1e7), scatter=0.02)
    warnings = diagnosed(under(tests, stress_amplitude=[None])).warnings
    assert [notice.severity for notice in warnings if notice.code == "few_levels"] == severities


@pytest.mark.parametrize(("levels", "is_cautioned"), [(2, True), (4, False)])
def test_a_life_curve_alone_is_cautioned_only_at_two_levels(levels, is_cautioned):
    tests = under(campaign(levels=levels), stress_amplitude=[None])
    assert ("few_levels" in cautions(diagnosed(tests))) == is_cautioned


@pytest.mark.parametrize(("power", "expected"), [(1.3, []), (2.5, [("unusual_constant", "caution")])])
def test_an_exponent_is_unusual_only_beyond_published_steels(power, expected):
    tests = [one.model_copy(update={"cycles": one.cycles**power}) for one in campaign(scatter=0.03)]
    found = [notice for notice in diagnosed(tests).warnings if notice.message.startswith("c = ")]
    assert [(notice.code, notice.severity) for notice in found] == expected


def test_the_order_of_the_specimens_changes_nothing():
    tests = under(with_outlier(campaign(limit=200_000)), mean_stress=[100, 0])
    found = diagnosed(tests)
    assert diagnosed(tests[::-1]) == found == Diagnostics.model_validate_json(found.model_dump_json())


def test_the_sae_1045_tests_with_a_mean_stress_are_named(reference_data):
    (tests,) = read_results(reference_data / "tables" / "sae1045.csv").groups.values()
    assert "mean_stress" in cautions(diagnosed(tests, modulus=202_000))
    assert "mean_stress" not in cautions(diagnosed([one for one in tests if one.mean_stress == 0], modulus=202_000))


ANY_SPECIMEN = st.fixed_dictionaries(
    {
        "cycles": st.sampled_from([None, 1, 100, 100, 101, 3000, 1e5, 1e8]),
        "runout": st.sampled_from([False, False, False, True]),
        "strain_amplitude": st.sampled_from([None, 0.001, 0.003, 0.003, 0.006, 0.01, 0.02, 0.05]),
        "stress_amplitude": st.sampled_from([None, 200, 300, 300, 301, 500]),
        "plastic_strain_amplitude": st.sampled_from([None, None, None, -1e-4, 0, 0.002]),
        "mean_stress": st.sampled_from([None, None, 0, 0, -300, -150, 200, 600]),
    }
)


@given(st.lists(ANY_SPECIMEN, max_size=12))
def test_any_specimens_end_in_a_verdict_with_a_reason(rows):
    tests = [Observation(specimen=f"S{number}", **row) for number, row in enumerate(rows)]
    material = Material(modulus=MODULUS, tensile_strength=700, reduction_of_area=0.5)
    group = calibrate_group({"reported": tests}, material, CalibrationSettings(), seed=0)
    assert group.verdict.reason.endswith(".")
    assert group.verdict.calibration is None or not group.calibrations[group.verdict.calibration].flagged


@pytest.mark.parametrize("seed", range(6))
def test_a_proposed_range_leaves_out_some_specimen_and_remedies_the_curvature(seed):
    tests = changed(campaign(seed, scatter=0.05), [0], strain_amplitude=10)
    found = diagnosed(tests)
    assert "curvature" in cautions(found)
    if found.proposed_range:
        low, high = found.proposed_range
        assert not all(low <= one.cycles <= high for one in tests)
        assert "curvature" not in cautions(diagnosed(tests, valid_range=found.proposed_range))


def test_constants_that_were_not_fitted_get_no_range_warning():
    assert diagnosed([one.model_copy(update={"cycles": 5000.0}) for one in campaign()]).warnings == []
