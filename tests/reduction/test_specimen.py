from dataclasses import replace

import numpy as np
import pytest

from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.simulation.record import History, with_noise
from tests.reduction.hard_records import bare, reduce
from tests.simulation import defects
from tests.simulation.record import Drive, SimulatedSpecimen, select, simulate

SPECIMEN = SimulatedSpecimen(cycles=400, onset=300)
CURVE = RambergOsgood(200_000, 1200, 0.15)


def record_of(specimen=SPECIMEN, drive=None):
    return with_noise(simulate(specimen.history(), drive), 5e-6, 0.5)


def codes(summary):
    return {warning.code for warning in summary.warnings}


def test_each_criterion_has_its_stable_loop_at_half_of_its_own_life():
    specimen = replace(SPECIMEN, softening=0.3)
    history, lives = specimen.history(), reduce(record_of(specimen)).summary.lives
    assert len({life.stable.cycle for life in lives.values()}) == len(lives)
    for life in lives.values():
        assert life.stable.cycle == round(life.cycles / 2)
        assert life.stable.stress_amplitude == pytest.approx(-history.valley_stress[life.stable.cycle - 1], rel=0.002)


def test_plastic_strain_is_reported_both_ways_and_either_can_be_chosen():
    stable = reduce(record_of(), ReductionSettings(plastic_strain="loop_width")).summary.lives["onset"].stable
    assert stable.plastic_strain_amplitude == stable.plastic_strain_by_loop_width == stable.loop_width / 2
    assert stable.plastic_strain_by_difference == pytest.approx(0.0025, rel=0.01)


def test_true_measures():
    specimen = replace(SPECIMEN, strain_amplitude=0.02, mean_strain=0.01)
    stable = reduce(simulate(specimen.history()), ReductionSettings(measures="true")).summary.lives["onset"].stable
    assert stable.stress_amplitude == pytest.approx(500 * (1.03 + 0.99) / 2)
    assert stable.mean_stress == pytest.approx(500 * (1.03 - 0.99) / 2)
    assert stable.strain_amplitude == pytest.approx(np.log(1.03 / 0.99) / 2)


def test_a_life_set_by_hand_replaces_that_of_every_criterion():
    summary = reduce(record_of(), life=240).summary
    assert {(life.cycles, life.status, life.stable.cycle) for life in summary.lives.values()} == {
        (240, "detected", 120)
    }
    assert {"life_by_hand", "life_beyond_record"} & codes(summary) == {"life_by_hand"}
    assert "life_beyond_record" in codes(reduce(record_of(), life=2400).summary)


def test_a_measured_modulus_is_noted():
    assert "modulus_measured" in codes(reduce(record_of()).summary)
    assert "modulus_measured" not in codes(reduce(record_of(), modulus=200_000).summary)


def test_a_given_modulus_is_used_but_checked():
    summary = reduce(record_of(), modulus=70_000).summary
    assert (summary.modulus, summary.measured_modulus) == (70_000, pytest.approx(200_000, rel=0.01))
    assert {"modulus_disagrees", "negative_plastic_strain"} <= codes(summary)
    assert "modulus_disagrees" not in codes(reduce(record_of(), modulus=210_000).summary)


@pytest.mark.parametrize(("amplitude", "n", "samples"), [(0.02, 0.2, 200), (0.015, 0.1, 40), (0.005, 0.15, 20)])
def test_the_modulus_is_never_the_chord_of_a_plastic_loop(amplitude, n, samples):
    specimen = replace(SPECIMEN, strain_amplitude=amplitude, stress_amplitude=600, n=n)
    assert reduce(record_of(specimen, Drive(samples))).summary.modulus == pytest.approx(200_000, rel=0.03)


def test_a_crack_lowers_the_unloading_modulus():
    summary = reduce(record_of(), ReductionSettings(criteria=("modulus_drop_10",))).summary
    assert summary.lives["modulus_drop_10"].cycles == pytest.approx(SPECIMEN.life(10), rel=0.02)


def test_a_crack_on_the_compressive_side_questions_the_sign():
    record = record_of()
    assert "compression_falls" in codes(reduce(replace(record, stress=-record.stress, strain=-record.strain)).summary)
    assert "compression_falls" not in codes(reduce(record).summary)


def test_stress_alone_gives_the_lives():
    summary = reduce(defects.without(record_of(), "strain", "time", "cycle")).summary
    assert summary.lives["asymmetry_1"].cycles == pytest.approx(SPECIMEN.life(1), rel=0.02)
    assert summary.modulus is summary.strain_rate is None


@pytest.mark.parametrize(("softening", "word"), [(0.2, "softening"), (-0.2, "hardening"), (0, "neutral")])
def test_behaviour_is_judged_from_the_end_of_the_ramp_in(softening, word):
    assert reduce(record_of(replace(SPECIMEN, softening=softening, ramp_in=5))).summary.behaviour == word


@pytest.mark.parametrize(
    ("drive", "rate"), [(Drive(), 0.01), (Drive(waveform="sine"), 0.01), (Drive(200, period=20, hold=0.5), 0.002)]
)
def test_the_strain_rate_leaves_out_holds(drive, rate):
    assert reduce(record_of(drive=drive)).summary.strain_rate == pytest.approx(rate, rel=0.02)


@pytest.mark.parametrize("valley", [-400, 40])
def test_load_control_is_detected_and_gets_a_life(valley):
    cycle, level = np.arange(1, 501), np.ones(500)
    opening = 0.002 * (np.maximum(cycle - 400, 0) / 100) ** 2
    history = History(400 * level, valley * level, 0.003 + opening, valley / 400 * 0.003 * level, 200_000, 0.15)
    summary = reduce(with_noise(simulate(history), 1e-5, 1.0)).summary
    assert summary.control == "load"
    assert "load_control_detected" in codes(summary)
    assert summary.lives["asymmetry_1"].status == "invalid"
    assert any(life.status == "detected" and 420 < life.cycles < 480 for life in summary.lives.values())


@pytest.mark.parametrize(
    ("steps", "levels"),
    [(np.tile(np.r_[1:21, 19:1:-1], 6), 20), (np.repeat(np.r_[4:21:2], 15), 9), (np.r_[20:1:-1], 19)],
    ids=["blocks", "rising", "falling"],
)
def test_a_step_test_gives_a_cyclic_curve_and_no_life(steps, levels):
    strain = 0.0005 * steps
    history = History(CURVE.stress(strain), -CURVE.stress(strain), strain, -strain, 200_000, 0.15)
    reduced = reduce(bare(with_noise(simulate(history, Drive(200)), 5e-6, 0.5)))
    summary = reduced.summary
    assert summary.cycles == len(steps)
    assert {life.status for life in summary.lives.values()} == {"invalid"}
    assert {"amplitude_varies", "no_cyclic_constants"} & codes(summary) == {"amplitude_varies"}
    assert (summary.cyclic_curve.K, summary.cyclic_curve.n) == pytest.approx((1200, 0.15), rel=0.02)
    found_strain, found_stress = np.transpose(
        [(p.strain_amplitude, p.stress_amplitude) for p in summary.cyclic_curve.points]
    )
    assert len(found_strain) == levels
    np.testing.assert_allclose(found_stress, CURVE.stress(found_strain), atol=3)


def test_the_history_runs_unbroken_from_first_loading():
    record = simulate(SPECIMEN.history())
    history = reduce(defects.log_every(record, 50, first=5)).history
    np.testing.assert_array_equal(history.stress, record.stress[:476])
    assert reduce(select(record, slice(1060, None))).history is None


def test_a_few_loops_are_kept_and_among_them_the_stable_ones():
    reduced = reduce(record_of(replace(SPECIMEN, cycles=3000, onset=2200)))
    kept = np.array([loop.cycle for loop in reduced.loops])
    assert kept[0] == 1
    assert len(kept) < 30
    assert all(np.abs(kept / life.stable.cycle - 1).min() < 0.02 for life in reduced.summary.lives.values())
