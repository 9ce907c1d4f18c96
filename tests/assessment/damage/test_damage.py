import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit import Card, InputError, damage, life, notch
from strainfit.assessment.damage import loops as loops_module
from strainfit.assessment.intervals import draw_constants
from strainfit.laws.notch_rules import RULES
from tests.assessment.damage.references import pylife_amplitudes, pylife_notch_loops
from tests.assessment.life.test_life import EPSILON_F, SIGMA_F, B, C, E, cycles_where
from tests.assessment.notch.test_notch import PARAMETERS
from tests.assessment.samples import AISI_4340, INCOMPATIBLE, card_file, changed, codes, fitted_card, table_file

RQC = Card(modulus=203000, sigma_f=1160, b=-0.075, epsilon_f=1.06, c=-0.75, K=1131.6, n=0.1, poisson=0.3)
ONE_LARGE_TWENTY_SMALL = [0, 0.004, -0.004, *[0.003, -0.003] * 20]


def noise(seed, points, peak, mean=0.0):
    values = np.random.default_rng(seed).normal(size=points)
    return mean + peak * values / np.abs(values).max()


def history_file(folder, values, heading="strain"):
    return table_file(folder, "\n".join([heading, *map(str, values)]), "history.csv")


def test_the_example_of_the_fkm_guideline(strainfit, tmp_path):
    card = card_file(tmp_path, modulus=206000, K=1184, n=0.187)
    history = history_file(tmp_path, [100, -200, 100, -250, 200, 0, 200, -200], "nominal_stress")
    answer = strainfit.json("damage", card, history, "--kt", 3.5, "--scale", 1.43696 / 3.5, "--net-section", "yielding")
    found = sorted(
        (loop["stress_amplitude"], loop["mean_stress"], loop["strain_amplitude"]) for loop in answer["loops"]
    )
    published = [
        (142.47, 118.87, 0.00070),
        (206.7, -49.79, 0.00109),
        (206.7, -49.79, 0.00109),
        (280.54, -19.2, 0.00181),
    ]
    assert np.array(found)[:, :2] == pytest.approx(np.array(published)[:, :2], abs=0.05)
    assert np.array(found)[:, 2] == pytest.approx(np.array(published)[:, 2], abs=5e-6)


def test_the_example_of_astm_e1049_as_a_block():
    """When it repeats, the half cycles of the single pass join to whole ones."""
    loops = damage(AISI_4340, [-2, 1, -3, 5, -1, 3, -4, 4, -2], scale=1e-3).loops
    assert np.sort(2000 * loops.strain_amplitude) == pytest.approx([3, 4, 7, 9])


def test_a_block_is_not_one_cycle(strainfit, tmp_path):
    card, strain = card_file(tmp_path, RQC), np.array(ONE_LARGE_TWENTY_SMALL)
    rows = [f"{value},0,{float(RQC.cyclic_curve().stress(value))},0" for value in strain]
    path = history_file(tmp_path, rows, "strain,shear_strain,stress,shear_stress")
    answer = strainfit.json("damage", card, path)
    assert (answer["blocks"], answer["loop_count"], codes(answer)) == (pytest.approx(760, rel=0.01), 21, [])
    assert answer["damage"] == pytest.approx(sum(loop["damage"] for loop in answer["loops"]))
    (warning,) = [
        each for each in strainfit.json("multiaxial", card, path)["warnings"] if each["severity"] == "caution"
    ]
    assert warning["code"] == "several_cycles" and "`strainfit damage`" in warning["message"]


@pytest.mark.parametrize("seed", range(3))
def test_the_damage_agrees_with_pylifes_counting(seed):
    history = noise(seed, 5000, 0.008, 0.001)
    expected = np.sum(1 / AISI_4340.strain_life().cycles(pylife_amplitudes(history)))
    assert damage(AISI_4340, history, mean_stress_rule="none").damage == pytest.approx(expected, rel=1e-9)


@pytest.mark.filterwarnings("ignore:::pylife")
@pytest.mark.parametrize(("seed", "mean"), [(0, 0), (1, 120), (2, -80)])
def test_the_damage_at_a_notch_agrees_with_pylifes_local_path(seed, mean):
    history = noise(seed, 120, 400, mean)
    loops = pylife_notch_loops(AISI_4340, 2.5, history)
    products = [product for product in (loops.S_a + loops.S_m) * loops.epsilon_a if product > 0.01]
    lives = [
        cycles_where(lambda r, p=product: SIGMA_F**2 / E * r ** (2 * B) + SIGMA_F * EPSILON_F * r ** (B + C) - p)
        for product in products
    ]
    found = damage(AISI_4340, history, kt=2.5, net_section="yielding")
    assert found.damage == pytest.approx(np.sum(1 / np.array(lives)), rel=0.005)
    assert np.sort(found.loops.mean_stress) == pytest.approx(np.sort(loops.S_m), abs=0.5)
    assert np.sort(found.loops.mean_strain) == pytest.approx(np.sort(loops.epsilon_m), abs=1e-5)


@given(st.lists(st.integers(-12, 12), min_size=2, max_size=30).filter(np.ptp), st.sampled_from([None, 3]), st.data())
def test_the_result_depends_neither_on_points_between_reversals_nor_on_the_start(levels, kt, data):
    dense = []
    for start, end in zip(levels, np.roll(levels, -1), strict=True):
        eighths = sorted(data.draw(st.lists(st.integers(0, 8), max_size=3)))
        dense += [start, *(start + (end - start) * eighth / 8 for eighth in eighths)]
    dense = np.roll(dense, data.draw(st.integers(0, len(dense))))
    first, second = (damage(AISI_4340, each, kt=kt, scale=30 if kt else 1e-3) for each in (levels, dense))
    assert second.damage == pytest.approx(first.damage, rel=1e-9, abs=0)
    assert np.sort(second.loops.mean_stress) == pytest.approx(np.sort(first.loops.mean_stress), abs=1e-6)


@pytest.mark.parametrize("rule", [None, "swt", "none"])
def test_one_fully_reversed_cycle_has_the_life_and_the_interval_of_life(rule):
    found, expected = (
        damage(fitted_card(), [0.005, -0.005], mean_stress_rule=rule),
        life(fitted_card(), 0.005, mean_stress_rule=rule),
    )
    assert (found.blocks, found.low, found.high) == pytest.approx((expected.cycles, expected.low, expected.high))


@pytest.mark.parametrize(
    ("rule", "correction"), list(zip(RULES, ["swt", "morrow", "walker"] * len(RULES), strict=False))
)
def test_one_cycle_at_a_notch_has_the_life_and_the_interval_of_notch(rule, correction):
    card, options = (
        changed(fitted_card(), walker_gamma=0.6),
        {"rule": rule, "mean_stress_rule": correction, **PARAMETERS},
    )
    found, expected = damage(card, [250, -90], kt=3, **options), notch(card, 3, 170, nominal_mean_stress=80, **options)
    assert found.blocks == pytest.approx(expected.cycles)
    assert (found.low, found.high) == pytest.approx((expected.low, expected.high), rel=0.005)


def test_the_interval_from_a_sample_of_loops_matches_whole_calculations(monkeypatch):
    monkeypatch.setattr("strainfit.assessment.intervals.DRAWS", 200)
    card, history = fitted_card(), noise(4, 3000, 0.006, 0.001)
    draws, _ = draw_constants(card)
    cards = (changed(card, **dict(zip(draws, values, strict=True))) for values in zip(*draws.values(), strict=True))
    blocks = np.sort([damage(drawn, history, intervals=False).blocks for drawn in cards])
    found = damage(card, history)
    assert (found.low, found.high) == pytest.approx((blocks[4], blocks[-5]), rel=0.02)


@pytest.mark.parametrize("options", [{"scale": 0.01}, {"scale": 500, "kt": 3, "rule": "hardrath-ohman"}])
def test_the_table_for_long_histories_changes_nothing(monkeypatch, options):
    history = noise(5, 60_000, 1, 0.2)
    tabulated = damage(AISI_4340, history, **options)
    monkeypatch.setattr(loops_module, "_TABLE_CELLS", 10**6)
    assert tabulated.damage == pytest.approx(damage(AISI_4340, history, **options).damage, rel=1e-6)


def test_a_long_history_quotes_the_life_with_an_elastic_section_from_a_sample(monkeypatch):
    monkeypatch.setattr("strainfit.assessment.damage.solve._MAX_RECOUNTED_LOOPS", 0)
    history = noise(7, 30_000, 700, 60)
    (warning,) = [each for each in damage(AISI_4340, history, kt=2).warnings if each.code == "net_section_yields"]
    quoted = float(warning.message.split()[-2])
    assert quoted == pytest.approx(damage(AISI_4340, history, kt=2, net_section="elastic").blocks, rel=0.01)


def test_the_fractions_of_damage_outside_the_valid_range():
    history = [0.02, -0.02, *[0.005, -0.005] * 10, *[0.002, -0.002] * 1000]
    parts = np.array([1, 10, 1000]) / life(AISI_4340, [0.02, 0.005, 0.002]).cycles
    found = damage(changed(valid_range=(1000, 100_000)), history, mean_stress_rule="none")
    assert (found.fraction_below_range, found.fraction_above_range) == pytest.approx(parts[[0, 2]] / parts.sum())
    assert codes(found) == ["outside_valid_range"]
    assert codes(damage(changed(valid_range=(100, 10**6)), history[:200], mean_stress_rule="none")) == []


def test_the_design_curve_can_be_chosen(strainfit, tmp_path):
    design = {"label": "R90C90", "sigma_f": SIGMA_F * 2**B, "b": B, "epsilon_f": EPSILON_F * 2**C, "c": C}
    arguments = "damage", card_file(tmp_path, design=design), history_file(tmp_path, ONE_LARGE_TWENTY_SMALL)
    median, safe = strainfit.json(*arguments), strainfit.json(*arguments, "--curve", "design")
    assert (safe["blocks"], safe["curve"], codes(safe)) == (
        pytest.approx(median["blocks"] / 2),
        "design",
        ["design_curve"],
    )


def test_a_long_history_is_listed_in_classes_with_all_its_damage(strainfit, tmp_path):
    history = noise(6, 40_000, 0.005).round(7)
    arguments = "damage", card_file(tmp_path), history_file(tmp_path, history)
    answer, whole = strainfit.json(*arguments), damage(AISI_4340, history)
    assert sum(loop["count"] for loop in answer["loops"]) == len(whole.loops.cycles) > 5 * len(answer["loops"])
    assert sum(loop["damage"] for loop in answer["loops"]) == pytest.approx(whole.damage, rel=1e-9)
    assert max(value for _, value in answer["outline"]) == history.max()
    assert "class of similar loops" in strainfit(*arguments, "--figure", tmp_path / "damage.png").stdout


def test_a_card_without_a_cyclic_curve_corrects_no_mean_stress_and_says_so(strainfit, tmp_path):
    arguments = "damage", card_file(tmp_path, K=None, n=None), history_file(tmp_path, ONE_LARGE_TWENTY_SMALL)
    answer = strainfit.json(*arguments, "--figure", tmp_path / "damage.png")
    assert (answer["loops"][0]["mean_stress"], codes(answer)) == (None, ["mean_stress_unknown"])
    assert answer["blocks"] == pytest.approx(1 / np.sum([1, 20] / life(AISI_4340, [0.004, 0.003]).cycles))
    assert codes(strainfit.json(*arguments, "--mean-stress-rule", "none")) == []
    assert "`K`" in strainfit.refusal(*arguments, "--mean-stress-rule", "morrow")


@pytest.mark.parametrize(
    ("card", "history", "options", "expected"),
    [
        (AISI_4340, [0.02, -0.02] * 300, {}, ["fails_in_first_block"]),
        (AISI_4340, [-0.003, -0.001], {}, ["no_damage"]),
        (AISI_4340, [0.3, 0.29], {}, ["large_strain"]),
        (AISI_4340, [700, -300], {"kt": 2}, ["net_section_yields"]),
        (INCOMPATIBLE, [0.0075, -0.0075, 0.007, -0.007], {}, ["swt_above_curve"]),
    ],
)
def test_warnings(card, history, options, expected):
    assert codes(damage(card, history, **options)) == expected


@pytest.mark.parametrize(
    ("history", "options", "words"),
    [
        ([], {}, "no points"),
        ([0.004], {}, "constant"),
        ([0.004, 0.004], {}, "constant"),
        ([0.004, np.nan, -0.004], {}, "index 1"),
        (["a"], {}, "numbers"),
        (np.ones((3, 2)), {}, "one column"),
        ([300, -300], {}, "first loading"),
        ([3e5, -3e5], {"kt": 3}, "first loading"),
        ([1e308, -1e308], {"kt": 3}, "first loading"),
        ([300, -300], {"kt": 0.5}, "Kt cannot be"),
        ([0.004, -0.004], {"scale": 0}, "scale"),
        ([0.004, -0.004], {"rule": "glinka"}, "Kt"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_impossible_histories(history, options, words):
    with pytest.raises(InputError, match=words):
        damage(AISI_4340, history, **options)
