import io

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.stats import linregress, norm

from strainfit import damage, life, notch
from strainfit.calibration.fatigue_limit.asymptote import fit_asymptote
from strainfit.calibration.fatigue_limit.probit import SCATTER_SPREAD, TYPICAL_SCATTER, fit_probit
from strainfit.calibration.group import calibrate_group
from strainfit.calibration.specimens import gather_specimens
from strainfit.cards.from_fit import card_of_fit
from strainfit.core.errors import InputError
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.report.figures.sn_curve import sn_figure
from tests.calibration.campaigns import STEEL, Plan, campaign, changed, codes, fitted, holds
from tests.calibration.fatigue_limit.limit_campaigns import MODULUS, WITH_LIMIT, WITHOUT_LIMIT

# Simulated with k = 8. A life of 10,000,000 cycles is a runout.
SN = {
    440: (58600, 73000, 58200),
    400: (58800, 162600, 131600),
    360: (194400, 325400, 294500),
    320: (1e7, 647300, 821700, 1e7),
    300: (1e7, 1e7, 1410600, 1090300),
    285: (1e7,) * 4,
}
FINITE_ZONE = {stress: SN[stress] for stress in (440, 400, 360)}
# Simulated with σf' 950, b −0.09, εf' 0.35, c −0.55 and a fatigue limit of 0.17 %.
STRAIN_LIFE = """strain_amplitude,stress_amplitude,cycles,runout
0.01,498.8,494,0
0.01,503.9,760,0
0.006,456.3,1379,0
0.006,451.4,1693,0
0.004,414.2,8060,0
0.004,407.1,7261,0
0.0025,350.6,33433,0
0.0025,358.6,40828,0
0.0018,305.3,62025,0
0.0018,300.5,10000000,1
0.0018,301.9,118261,0
0.0015,274.8,10000000,1
0.0015,280.5,10000000,1
0.0015,271.5,10000000,1
"""


def sn_tests(levels=SN):
    pairs = [(stress, cycles) for stress, lives in levels.items() for cycles in lives]
    return [
        Observation(specimen=f"S{index:02}", stress_amplitude=stress, cycles=cycles, runout=cycles >= 1e7)
        for index, (stress, cycles) in enumerate(pairs)
    ]


def limit_of(tests):
    return gather_specimens(tests, MODULUS, CalibrationSettings()).limit


def simulated(name, seed=0):
    return WITH_LIMIT[name].campaign(np.random.default_rng(seed))


@pytest.fixture
def strain_life_table(tmp_path):
    (path := tmp_path / "strain_life.csv").write_text(STRAIN_LIFE)
    return path


def test_runouts_below_the_limit_do_not_bend_the_strain_life_curve(strainfit, strain_life_table):
    (group,) = strainfit.json("fit", strain_life_table, "--modulus", MODULUS, "--strain-amplitude", 0.0025)["groups"]
    cycles, limit = group["lives"][0]["cycles"], group["fatigue_limit"]
    assert cycles["value"] == pytest.approx(32_400, rel=0.25) and cycles["low"] < 32_400 < cycles["high"]
    assert limit["strain_amplitude"]["value"] == pytest.approx(0.0017, rel=0.05)
    assert limit["stress_amplitude"]["low"] < 295 < limit["stress_amplitude"]["high"]  # the true stress at 0.17 %
    assert sorted(limit["runouts"]) == ["line 11", "line 13", "line 14", "line 15"]
    messages = {notice["code"]: notice["message"] for notice in group["warnings"]}
    assert all(name in messages["runouts_below_limit"] for name in limit["runouts"])
    assert "below_fatigue_limit" not in messages


def test_the_text_gives_the_limit_and_marks_a_life_below_it(strainfit, strain_life_table):
    text = strainfit("fit", strain_life_table, "--modulus", MODULUS, "--strain-amplitude", 0.0015).stdout
    for words in ("Fatigue limit, strain amplitude", "Slope k", "Knee point ND", "TN", "TS", "[below_fatigue_limit]"):
        assert words in text
    assert "below the fatigue limit)" in text


def test_the_sn_line_is_that_of_the_failures():
    fit = fitted(sn_tests())
    x, y = np.log10([[test.stress_amplitude, test.cycles] for test in sn_tests() if not test.runout]).T
    line, curve, limit = linregress(x, y), fit.stress_life, fit.fatigue_limit.stress_amplitude.value
    scatter = np.std(y - line.intercept - line.slope * x, ddof=2)
    assert curve.slope.value == pytest.approx(-line.slope) and curve.slope.value == pytest.approx(8, rel=0.03)
    assert curve.knee_cycles.value == pytest.approx(10**line.intercept * limit**line.slope)
    assert curve.life_scatter_range.value == pytest.approx(10 ** (2.5631 * scatter), rel=1e-4)
    assert curve.stress_scatter_range == pytest.approx(curve.life_scatter_range.value ** (1 / curve.slope.value))
    assert curve.knee_cycles.low < curve.knee_cycles.value < curve.knee_cycles.high
    assert fit.fatigue_limit.design < fit.fatigue_limit.stress_amplitude.low and 300 < limit < 320


def test_the_other_regression_direction_gives_a_similar_knee():
    usual, other = (fitted(sn_tests(), regress=regress).stress_life.knee_cycles for regress in ("life", "amplitude"))
    assert [other.low, other.value, other.high] == pytest.approx([usual.low, usual.value, usual.high], rel=0.2)


def test_the_values_of_pylife(strainfit, reference_data):
    (group,) = strainfit.json("fit", reference_data / "tables" / "sn_pylife_40.csv")["groups"]
    limit = group["fatigue_limit"]["stress_amplitude"]
    assert group["stress_life"]["slope"]["value"] == pytest.approx(6.94, abs=0.01)
    assert group["stress_life"]["finite_zone_slope"]["value"] == pytest.approx(9.88, abs=0.01)
    assert limit["value"] == pytest.approx(335, rel=0.01) and limit["low"] < 335 < 339 < limit["high"]


def test_the_values_of_pascual_and_meeker(reference_data):
    table = pd.read_csv(reference_data / "tables" / "inconel_runouts.csv")
    strain, cycles, runout = table.strain.to_numpy(), table.cycles.to_numpy(), (table.event == "Censored").to_numpy()
    used = strain <= 0.007
    fit = fit_asymptote(np.log(1000 * strain[used]), np.log(cycles[used] / 1000), runout[used])
    intercept, log_slope, log_sigma, mean, log_scatter = fit.parameters
    slope, unit = -np.exp(log_slope), np.log(fit.unit)
    found = [intercept - slope * unit, slope, np.exp(log_sigma), mean + unit, np.exp(log_scatter)]
    assert found == pytest.approx([4.370, -0.928, 0.315, 1.309, 0.044], abs=0.003)
    rows = zip(strain, cycles, runout, strict=True)
    limit = limit_of([Observation(specimen="", strain_amplitude=a, cycles=n, runout=r) for a, n, r in rows])
    assert limit.method == "asymptote" and limit.amplitude.value == pytest.approx(np.exp(1.309) / 1000, rel=0.01)
    assert holds(limit.scatter, 0.044 / np.log(10))


def test_real_runouts_that_were_stopped_among_the_failures_show_no_limit(strainfit, reference_data):
    (group,) = strainfit.json("fit", reference_data / "tables" / "sn_superalloy.csv")["groups"]
    assert group["fatigue_limit"] is None and group["regressions"]["basquin"]["runouts"] == 4
    assert group["stress_life"]["knee_cycles"]["value"] is None


def test_the_probit_posterior_agrees_with_quadrature():
    x, runout = np.log([290, 300, 300, 310, 310, 320]), np.array([1, 1, 0, 1, 0, 0], bool)
    posterior = fit_probit(x, runout, np.zeros(6)).posterior
    scores = np.linspace(-3, 3, 61)
    scatter = TYPICAL_SCATTER * np.exp(SCATTER_SPREAD * scores)

    def density(mean):
        return norm.pdf(scores) @ norm.cdf(np.where(runout, -1, 1) * (x - mean) / scatter[:, None]).prod(axis=1)

    ends = posterior.quantiles(posterior.mean, (0.025, 0.975))
    parts = np.array([quad(density, *pair)[0] for pair in ((5.3, ends[0]), ends, (ends[1], 6.1))])
    assert parts / parts.sum() == pytest.approx([0.025, 0.95, 0.025], abs=0.003)


@pytest.mark.parametrize(
    "levels",
    [
        {310: (9e5, 4e5, 2e6), 300: (1e7, 1e7, 1.1e6, 3e6, 8e5, 1e7), 290: (1e7,) * 3},
        {310: (9e5, 4e5, 2e6, 6e5), 290: (1e7,) * 4},  # no level has both results, and all failures are at one level
    ],
)
def test_a_symmetric_staircase_has_its_limit_in_the_middle_and_needs_no_line(levels):
    fit = fitted(sn_tests(levels), brief=False)
    assert fit.fatigue_limit.method == "staircase" and fit.stress_life is None and fit.flagged
    assert fit.fatigue_limit.amplitude.value == pytest.approx(np.sqrt(290 * 310), abs=0.5)
    assert "Fatigue limit, 300 MPa" in [text.get_text() for text in sn_figure(fit).legends[0].get_texts()]


def test_a_runout_that_was_stopped_early_still_counts_beside_a_limit():
    early = Observation(specimen="early", stress_amplitude=400, cycles=150_000, runout=True)
    fit, without = fitted([*sn_tests(), early]), fitted(sn_tests())
    assert "early" not in fit.fatigue_limit.runouts and fit.regressions["basquin"].runouts == 1
    assert fit.constants["b"].value != without.constants["b"].value
    assert fit.fatigue_limit.amplitude.value == pytest.approx(without.fatigue_limit.amplitude.value, rel=0.002)


def test_weak_evidence_gives_a_warning_and_keeps_the_runout():
    tests = campaign()
    suggested = fitted(tests[:-1] + changed(tests[-1:], cycles=1e6, runout=True))
    assert codes(suggested) == ["possible_fatigue_limit"] and suggested.regressions["basquin"].runouts == 1


def test_a_wide_gap_above_the_runouts_gives_a_warning():
    wide = fitted(sn_tests(FINITE_ZONE | {250: (1e9, 1e9)}))
    assert "fatigue_limit_uncertain" in codes(wide) and wide.fatigue_limit.mixed_levels == 0


def test_failures_that_approach_the_limit_gradually_are_left_out_of_the_line():
    fit = fitted(sn_tests(SN | {320: (1e8, 4e6, 6e6, 1e8), 300: (1e8, 1e8, 8e6, 1e8), 285: (1e8,) * 4}))
    assert "beyond_knee" in codes(fit) and fit.constants["b"] == fitted(sn_tests(FINITE_ZONE)).constants["b"]
    assert "beyond_knee" not in codes(fitted(sn_tests()))


@pytest.mark.parametrize("name", ["strain-life", "S-N", "S-N and staircase", "staircase alone", "some stopped early"])
def test_a_simulated_limit_is_found_and_covered(name):
    limits = [limit_of(simulated(name, seed)) for seed in range(20)]
    assert sum(limit is not None and holds(limit.amplitude, WITH_LIMIT[name].limit) for limit in limits) >= 17


def test_false_limits_are_rare():
    generator = np.random.default_rng(0)
    limits = [limit_of(series.campaign(generator)) for series in WITHOUT_LIMIT.values() for _ in range(10)]
    assert sum(limit is not None for limit in limits) <= 3


def test_load_controlled_records_give_the_limit_in_stress():
    generator = np.random.default_rng(0)
    measured = [
        {"stress_amplitude": test.stress_amplitude * generator.lognormal(0, 0.002), "control": "load"}
        | {"strain_amplitude": test.stress_amplitude / MODULUS * generator.lognormal(0.05, 0.02)}
        for test in sn_tests()
    ]
    limit = limit_of([test.model_copy(update=update) for test, update in zip(sn_tests(), measured, strict=True)])
    assert limit.controlled == "stress"
    assert limit.amplitude.value == pytest.approx(limit_of(sn_tests()).amplitude.value, rel=0.005)
    assert limit.strain_amplitude.value == pytest.approx(1.05 * limit.amplitude.value / MODULUS, rel=0.03)


def test_a_stated_error_widens_the_interval_of_the_limit():
    plain, stated = (fitted(sn_tests(), errors=e).fatigue_limit.amplitude for e in ({}, {"load_cell": 0.05}))
    assert np.log(stated.high / stated.value) == pytest.approx(np.hypot(np.log(plain.high / plain.value), 0.05))


def test_the_fits_with_a_tensile_test_leave_out_the_same_runouts():
    tests, material = simulated("strain-life"), Material(modulus=MODULUS, reduction_of_area=0.4, fracture_strength=950)
    settings = CalibrationSettings(tensile_point="one_more_point")
    slopes = [
        calibrate_group({"reported": rows}, material, settings, 0).calibrations["tensile_half"].value("b")
        for rows in (tests, [test for test in tests if not test.runout])
    ]
    assert slopes[0] == pytest.approx(slopes[1])


def test_the_figure_joins_the_line_and_the_limit_at_the_knee():
    fit = fitted(sn_tests(), brief=False)
    lines = {line.get_label().partition(",")[0]: line.get_xydata() for line in sn_figure(fit).axes[0].lines}
    knee = [fit.stress_life.knee_cycles.value, fit.fatigue_limit.amplitude.value]
    assert lines["S-N line"][-1] == pytest.approx(knee) and lines["Fatigue limit"][0] == pytest.approx(knee)
    assert sn_figure(fitted(campaign(), brief=False)) is None


def test_a_valid_range_keeps_whole_levels():
    tests = campaign(specimens=15)  # the median lives of the levels are 300, 1524, 7746, 39,360 and 200,000 cycles
    tests[3:4] = changed(tests[3:4], cycles=900)
    fit = fitted(tests, valid_range=(1000, 100_000))
    assert fit.constants == fitted(tests[3:12]).constants and fit.valid_range[0] == 1000


def test_a_valid_range_does_not_bias_the_exponent():
    generator, plan = np.random.default_rng(0), Plan(15, scatter=0.2, own_plastic=True)
    by_level, by_life = [], []
    for _ in range(300):
        specimens = gather_specimens(plan.campaign(generator), MODULUS, CalibrationSettings(valid_range=(1000, 1e5)))
        x, y = np.log([specimens.plastic, specimens.cycles])
        for slopes, kept in ((by_level, specimens.with_life), (by_life, (y >= np.log(1000)) & (y <= np.log(1e5)))):
            slopes.append(np.polyfit(x[kept], y[kept], 1)[0])
    assert 1 / np.median(by_level) == pytest.approx(STEEL.c, rel=0.02)
    assert 1 / np.median(by_life) < 1.05 * STEEL.c


@pytest.mark.parametrize("curve", ["median", "design"])
def test_a_life_from_the_card_warns_below_the_limit(curve):
    fit = fitted(simulated("strain-life"), brief=False)
    card, limit = card_of_fit(fit, Material(), [], {}).on_curve(curve), fit.fatigue_limit.amplitude

    def warning(lives):
        return next((notice.message for notice in lives.warnings if notice.code == "below_fatigue_limit"), "")

    assert "at or below" in warning(life(card, limit.value, intervals=False))
    assert "within the confidence interval" in warning(life(card, 0.99 * limit.high, intervals=False))
    assert not warning(life(card, 1.01 * limit.high, intervals=False))
    assert not warning(life(card, limit.value, mean_stress=250, intervals=False))
    assert warning(notch(card, 2, 100, intervals=False))
    assert warning(damage(card, [0.001, -0.001])) and not warning(damage(card, [0.004, -0.004, 0.001, -0.001]))


def test_a_life_from_an_sn_card_warns_below_the_limit():
    card = card_of_fit(fitted(sn_tests()), Material(), [], {})
    lives = life(card, stress_amplitude=[400, 290, 280], intervals=False)
    (message,) = [notice.message for notice in lives.warnings if notice.code == "below_fatigue_limit"]
    assert "2 of 3 entries" in message


def test_a_runout_far_above_failures_is_no_fatigue_limit_and_gets_a_caution():
    stray = Observation(specimen="stray", stress_amplitude=560, cycles=1e7, runout=True)
    fit = fitted([*sn_tests(FINITE_ZONE), stray])
    assert fit.fatigue_limit is None and "runout_above_failures" in codes(fit)
    assert fit.regressions["basquin"].runouts == 1


def test_a_runout_far_above_failures_does_not_move_a_real_limit():
    stray = Observation(specimen="stray", stress_amplitude=560, cycles=1e7, runout=True)
    fit, without = fitted([*sn_tests(), stray]), fitted(sn_tests())
    assert fit.fatigue_limit.amplitude == without.fatigue_limit.amplitude
    assert "runout_above_failures" in codes(fit) and "runout_above_failures" not in codes(without)


def test_a_staircase_is_not_too_narrow_and_its_card_says_why_it_gives_no_life():
    tests = sn_tests({310: (9e5, 6e5, 7e5), 300: (1e7, 8e5, 1e7, 5e5), 290: (1e7,) * 3})
    group = calibrate_group({"reported": tests}, Material(), CalibrationSettings(), 0)
    fit = group.calibrations["reported"]
    assert fit.fatigue_limit and not fit.life_curve and "narrow_range" not in codes(group)
    with pytest.raises(InputError, match="only a fatigue limit"):
        life(card_of_fit(fit, Material(), [], {"name": "staircase"}), stress_amplitude=320)


def test_a_card_does_not_repeat_the_warnings_about_lives_that_were_asked_of_the_fit():
    rows = pd.read_csv(io.StringIO(STRAIN_LIFE)).to_dict("records")
    fit = fitted([Observation(specimen=f"S{i}", **row) for i, row in enumerate(rows)], strain_amplitudes=[0.001])
    of_request = {"extrapolation", "below_fatigue_limit"}
    assert of_request <= set(codes(fit))
    assert not of_request & set(codes(card_of_fit(fit, Material(), fit.warnings, {"name": "steel"})))


def test_a_short_life_in_a_staircase_gets_no_outlier_warning():
    tests = sn_tests({310: (9e5, 8e5, 7e5, 8.5e5, 2e4), 300: (1e7, 8e5, 1e7, 7.5e5, 9e5), 290: (1e7,) * 3})
    group = calibrate_group({"reported": tests}, Material(), CalibrationSettings(), 0)
    assert any(entry.outlier for entry in group.diagnostics.influential) and "outlier" not in codes(group)


@pytest.mark.parametrize("with_life", [0, 4])
def test_a_staircase_needs_no_lives_of_its_failures(with_life):
    stresses = [320, 310, 300, 310, 300, 310, 300, 290, 300, 310, 300, 310, 300, 290, 300]
    stopped = [after > stress for stress, after in zip(stresses, [*stresses[1:], 0], strict=True)]
    tests = [
        Observation(specimen=f"S{at}", stress_amplitude=stress, runout=runout, cycles=1e7 if runout else 4e5 + 1e4 * at)
        for at, (stress, runout) in enumerate(zip(stresses, stopped, strict=True))
    ]
    bare = [test if test.runout else test.model_copy(update={"cycles": None}) for test in tests[with_life:]]
    limit, complete = (fitted(each).fatigue_limit for each in (tests[:with_life] + bare, tests))
    assert limit.amplitude.value == pytest.approx(301.7, abs=2)  # by the formula of Dixon and Mood (1948)
    assert limit.amplitude.value == pytest.approx(complete.amplitude.value)
    assert (limit.method, limit.mixed_levels) == ("staircase", complete.mixed_levels)
