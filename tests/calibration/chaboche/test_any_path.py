"""Simulated records of a known material, from the reduction to the constants."""

from dataclasses import replace

import numpy as np
import pytest

from strainfit.calibration.chaboche.fit import fit_chaboche
from strainfit.io.records.channels import Block
from strainfit.laws.chaboche import Chaboche
from strainfit.model.settings.cards import ChabocheSettings
from strainfit.simulation.record import with_noise
from tests.calibration.chaboche.test_fit import calibration, codes, flat
from tests.reduction.hard_records import reduce
from tests.reduction.paths import cycles_at, ramps

STEEL = Chaboche(200000.0, 250.0, 80.0, 12.0, ((90000.0, 700.0), (12000.0, 70.0)))
STABLE = replace(STEEL, sigma_0=STEEL.sigma_0 + STEEL.Q, Q=0.0, b=0.0)
RANDOM = np.cumsum(np.random.default_rng(1).uniform(0.002, 0.02, 40) * np.resize([1, -1], 40))


def record(turns, law=STEEL, samples=25):
    strain = np.concatenate([[0], *ramps(turns, samples=samples)])
    return Block(law.stress(strain), strain)


def part(block, start, stop=None):
    return Block(block.stress[start:stop], block.strain[start:stop])


def stable_loops(amplitude, phase=0, count=1, mean=0.0):
    """Loops after 300 cycles. Phase 0 is the valley, and 50 the peak."""
    return part(
        record(cycles_at([amplitude] * (301 + count), mean), samples=50), 30_000 + phase, 30_001 + phase + 100 * count
    )


def fit(*records, backstresses=2, modulus=STEEL.modulus, group=None):
    reduced = {f"S{number}": reduce(each) for number, each in enumerate(records, start=1)}
    return fit_chaboche(reduced, group, modulus, ChabocheSettings(backstresses=backstresses))


@pytest.mark.parametrize("sign", [1, -1], ids=["tension first", "compression first"])
@pytest.mark.parametrize(
    "turns",
    [cycles_at(np.repeat([0.004, 0.008, 0.016], 3)), cycles_at([0.012] * 8), cycles_at([0.01] * 8, 0.01), RANDOM],
    ids=["rising", "constant", "pulsating", "random"],
)
def test_a_path_from_first_loading_gives_back_its_constants(turns, sign):
    found = fit(record(sign * np.array(turns)))
    assert flat(found.constants.law()) == pytest.approx(flat(STEEL), rel=0.005)
    assert codes(found) <= {"chaboche_not_saturated"}


@pytest.mark.parametrize("phase", [0, 7, 9, 25, 50, 57, 80])
@pytest.mark.parametrize("count", [1, 2, 5])
def test_stabilised_loops_give_the_saturated_constants_from_any_phase(phase, count):
    loops = stable_loops(0.01, phase, count)
    found = fit(replace(loops, strain=loops.strain - loops.strain[0]))
    assert flat(found.constants.law()) == pytest.approx(flat(STABLE), rel=0.005)
    assert codes(found) == {"chaboche_without_first_loading"}


@pytest.mark.parametrize(("phase", "samples"), [(20, 135), (70, 120), (98, 104), (49, 105), (0, 92)])
def test_a_loop_may_overlap_itself_or_have_a_gap(phase, samples):
    found = fit(part(stable_loops(0.01, phase, 2), 0, samples))
    assert flat(found.constants.law()) == pytest.approx(flat(STABLE), rel=0.01)


def test_a_short_part_of_an_irregular_path_is_not_taken_for_a_stabilised_loop():
    found = fit(part(record([0.01, -0.008, -0.005, -0.009, 0.007, 0.004, 0.008, -0.005, 0.002], STABLE), 45))
    assert found.error.share < 0.001 and not any(overlay.stabilised for overlay in found.overlays)


def test_the_modulus_of_a_single_loop_is_checked_against_the_rest_of_its_branch():
    loop = stable_loops(0.01, 10)
    loop.strain[41] += 6e-5  # the first of the two samples that give the modulus
    summary = reduce(loop).summary
    assert summary.modulus < 0.9 * STEEL.modulus
    assert "modulus_uncertain" in {notice.code for notice in summary.warnings}


def test_noisy_loops_with_a_mean_strain_or_a_counter_are_fitted_together():
    one, other = with_noise(stable_loops(0.005, 30, mean=0.004), 1e-5, 1.0), with_noise(stable_loops(0.015), 1e-5, 1.0)
    found = fit(one, replace(other, cycle=np.full(101, 400.0)), backstresses=None)
    assert flat(found.constants.law()) == pytest.approx(flat(STABLE), rel=0.05)


def test_a_stabilised_loop_beside_a_first_loading_fixes_the_final_yield_stress():
    found = fit(record(cycles_at([0.012] * 3)), stable_loops(0.006))
    assert flat(found.constants.law()) == pytest.approx(flat(STEEL), rel=0.01)
    assert not codes(found)


def test_the_last_loop_of_each_level_of_a_step_test_is_enough():
    loops = [stable_loops(amplitude, 25) for amplitude in (0.004, 0.008, 0.016)]
    stress, strain = np.hstack([(loop.stress, loop.strain) for loop in loops])
    found = fit(Block(stress, strain, cycle=np.repeat([300.0, 600, 900], 101)))
    assert flat(found.constants.law()) == pytest.approx(flat(STABLE), rel=0.01)


@pytest.mark.parametrize("start", [312, 340, 375])
def test_a_part_of_a_random_path_needs_no_known_initial_state(start):
    found = fit(part(record(RANDOM, STABLE), start))
    assert flat(found.constants.law()) == pytest.approx(flat(STABLE), rel=0.005)
    assert codes(found) == {"chaboche_without_first_loading"}


def test_a_record_that_starts_late_gives_the_remaining_hardening_or_shares_it_with_another():
    late = part(record(cycles_at([0.012] * 12)), 65)
    law = fit(late).constants.law()
    assert [law.sigma_0 + law.Q, *flat(law)[2:]] == pytest.approx([STABLE.sigma_0, *flat(STEEL)[2:]], rel=0.01)
    assert flat(fit(late, record(cycles_at([0.006] * 3))).constants.law()) == pytest.approx(flat(STEEL), rel=0.01)


def test_a_few_plastic_cycles_among_many_elastic_ones_are_enough():
    law = Chaboche(200_000, 250, 0, 0, ((60_000, 400),))
    found = fit(record(cycles_at([0.0011] * 45 + [0.003] * 2 + [0.0011] * 45), law, 12), backstresses=1)
    assert found.constants.law().backstresses[0][0] == pytest.approx(60_000, rel=0.02)


def test_partial_unloadings_do_not_disturb_the_later_loops():
    found = fit(record([0.005, 0.0025, 0.01, -0.01] * 150, samples=15))
    assert found.error.share < 0.005


PLASTIC = record(cycles_at([0.01] * 4))


@pytest.mark.parametrize(
    ("block", "reason"),
    [
        (record(cycles_at([0.001] * 4)), "are elastic"),
        (replace(PLASTIC, strain=None), "no hysteresis loop was logged"),
        (replace(PLASTIC, strain=0 * PLASTIC.strain), "strain does not change"),
        (Block(PLASTIC.stress[::-1].copy(), PLASTIC.strain[::-1].copy()), "anticlockwise"),
        (part(record(cycles_at([0.01] * 3), samples=4), 8, 17), "fewer than 12 samples"),
    ],
)
def test_a_refusal_gives_the_true_reason_even_without_a_modulus(block, reason):
    assert reason in fit(block, modulus=None).failure
    found = fit(block, PLASTIC, backstresses=1)
    [notice] = [notice for notice in found.warnings if notice.code == "chaboche_specimens_left_out"]
    assert "In S1, " in notice.message and reason in notice.message


def test_a_refusal_says_why_the_cyclic_curve_is_not_used_instead():
    elastic = record(cycles_at([0.001] * 4))
    assert "flagged" in fit(elastic, group=calibration(flagged=True)).failure
    assert "do not give K' and n'" in fit(elastic, group=calibration(K=None)).failure
