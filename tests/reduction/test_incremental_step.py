import numpy as np
import pytest

from strainfit.io.records.channels import Block
from strainfit.laws.chaboche import Chaboche
from tests.reduction.hard_records import reduce
from tests.reduction.paths import CURVE, cycles_at, masing_record, ramps

NESTED = [0.005, 0.001, 0.002, -0.002, -0.001, -0.005, -0.001, -0.002, 0.002, 0.001]
NESTED += [0.005, 0.002, 0.004, -0.001, 0.0015, -0.005, -0.002, -0.004, 0.001, -0.0015]
LEVELS = np.array([0.002, 0.003, 0.004, 0.006, 0.008, 0.01, 0.015, 0.02])


def reduced(turns, **options):
    return reduce(masing_record([*turns, 0], **options), modulus=CURVE.modulus).summary


def messages(summary, code):
    return " ".join(notice.message for notice in summary.warnings if notice.code == code)


def levels_on_the_curve(summary, tolerance=0.01):
    strain, stress = np.transpose([(p.strain_amplitude, p.stress_amplitude) for p in summary.cyclic_curve.points])
    np.testing.assert_allclose(stress, CURVE.stress(strain), rtol=tolerance)
    return strain


def test_nested_loops_give_their_own_tips_and_no_mixed_ones():
    levels = levels_on_the_curve(reduced(2 * np.array(NESTED * 4)))
    assert levels == pytest.approx([0.001, 0.002, 0.0025, 0.01], rel=0.01)


def test_deep_nested_loops_of_a_small_plastic_strain_make_the_amplitude_variable():
    law = Chaboche(200_000, 150, 0, 0, ((60_000, 600), (10_000, 80)))
    strain = np.concatenate([[0], *ramps([*NESTED * 4, 0.005, 0], samples=20)])
    curve = reduce(Block(law.stress(strain), strain)).summary.cyclic_curve
    assert [point.strain_amplitude for point in curve.points][-3:] == pytest.approx([0.001, 0.00125, 0.005])
    assert curve.points[-1].stress_amplitude == pytest.approx(float(law.stable_amplitude(0.005, 0)), rel=0.01)


def test_a_nearly_elastic_level_can_check_the_line_through_two_others():
    curve = reduced(cycles_at(np.repeat([0.00135, 0.004, 0.01], 4))).cyclic_curve
    assert (curve.K, curve.n) == pytest.approx((1100, 0.16), rel=0.01)
    assert "at 2 levels" in messages(reduced(cycles_at(np.repeat([0.004, 0.01], 4))), "no_cyclic_constants")


@pytest.mark.parametrize("sign", [1, -1], ids=["tension first", "compression first"])
@pytest.mark.parametrize(
    ("levels", "repeats"),
    [
        (LEVELS, [6, 6, 6, 4, 2, 2, 2, 2]),
        (LEVELS, 1),
        (LEVELS[::-1], 3),
        (LEVELS[[4, 1, 7, 0, 5, 2, 6, 3]], 3),
        (0.0004 * np.arange(5, 41), 1),
    ],
    ids=["unequal blocks", "one cycle each", "falling", "any order", "fine steps"],
)
def test_every_level_gives_one_point(levels, repeats, sign):
    summary = reduced(sign * np.array(cycles_at(np.repeat(levels, repeats))))
    assert levels_on_the_curve(summary) == pytest.approx(np.sort(levels), rel=0.01)
    assert (summary.cyclic_curve.K, summary.cyclic_curve.n) == pytest.approx((1100, 0.16), rel=0.01)


def test_levels_with_a_common_valley_are_closed_loops():
    turns = [turn for level in LEVELS for turn in (2 * level, 0.0)]
    assert levels_on_the_curve(reduced([*turns, 0.04, 0.02])) == pytest.approx(LEVELS, rel=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_a_random_path_has_no_life_and_its_closed_loops_lie_on_the_curve(seed):
    steps = np.random.default_rng(seed).uniform(0.001, 0.012, 50) * np.resize([1, -1], 50)
    summary = reduced(steps + 0.004 * np.sin(np.arange(50) / 5) * (np.abs(steps) > 0.005))
    assert not summary.constant_amplitude and not messages(summary, "amplitude_drifts")
    assert len(levels_on_the_curve(summary, 0.02)) >= 5


def test_what_is_left_out_is_named():
    block = cycles_at([0.004, 0.006, 0.008, 0.01, 0.008, 0.006])
    assert "0.3 % (cycle 1)" in messages(reduced([*cycles_at([0.003]), *block * 5]), "levels_left_out")
    assert "cycle 10," in messages(reduced([*cycles_at(np.repeat(LEVELS[2:5], 3)), 0.02, -0.012]), "levels_left_out")


def test_loops_of_a_material_that_still_hardens_carry_a_caution():
    strain = np.concatenate([[0], *ramps([*cycles_at(np.repeat([0.008, 0.004, 0.006, 0.012, 0.005], 2)), 0])])
    stress = Chaboche(200_000, 200, 300, 5, ((30_000, 150),)).stress(strain)
    assert "hardening" in messages(reduce(Block(stress, strain)).summary, "cyclic_points_scatter")


def test_an_amplitude_that_falls_while_the_material_hardens_is_no_drift_and_no_fracture():
    strain = np.concatenate([[0], *ramps(cycles_at(np.linspace(0.0074, 0.001, 15)), samples=80)])
    stress = Chaboche(200_000, 300, 150, 15, ((60_000, 600),)).stress(strain)
    summary = reduce(Block(stress, strain)).summary
    assert not summary.constant_amplitude and not messages(summary, "amplitude_drifts")
    assert summary.lives["fracture"].status == "invalid"


def test_a_real_random_path_is_not_blamed_on_the_extensometer(reference_data, strainfit):
    answer = strainfit.json("reduce", reference_data / "steel-irregular-paths/example_2.csv")
    assert not answer["constant_amplitude"]
    assert not {"amplitude_drifts", "compression_falls"} & {warning["code"] for warning in answer["warnings"]}
