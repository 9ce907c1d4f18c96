from dataclasses import replace

import numpy as np
import pytest

from strainfit.assessment.inelasticity.averaging import batches
from strainfit.assessment.inelasticity.record import Averaging, loop_width
from strainfit.core.errors import InputError
from tests.assessment.samples import EXAMPLES, codes, table_file, thin_record
from tests.simulation.record import in_blocks, write_record

WIDTH = 5e-6
PHASE = 2 * np.pi * np.arange(100_000) / 97.3


def measure(record, **averaging):
    return loop_width(record.strain, record.stress, Averaging(**averaging))


def parabolic(width, phase=PHASE):
    """Strain and stress of loops whose branches are parabolas."""
    x = np.sin(phase)
    return 250 / 200_000 * x - np.sign(np.cos(phase)) * width / 2 * (1 - x**2), 250 * x


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("waveform", ["sine", "triangle"])
def test_a_loop_four_times_thinner_than_the_noise(waveform, seed):
    found = measure(thin_record(WIDTH, noise=2e-5, seed=seed, waveform=waveform))
    assert found.inelastic_strain.value == pytest.approx(WIDTH, rel=0.2)
    assert found.inelastic_strain.high - found.inelastic_strain.low < 0.25 * WIDTH
    assert (found.strain_noise, codes(found)) == (pytest.approx(2.06e-5, rel=0.02), [])


def test_the_interval_holds_the_width():
    found = [measure(thin_record(cycles=300, seed=seed)).inelastic_strain for seed in range(40)]
    assert sum(width.low <= WIDTH <= width.high for width in found) >= 34


def test_the_command_reads_a_file_in_blocks_and_keeps_the_machines_cycle_numbers(strainfit, tmp_path):
    record = thin_record(cycles=1500, noise=1e-5)
    write_record(tmp_path / "record.csv", replace(record, cycle=record.cycle + 70_000))
    answer = strainfit.json("inelasticity", "record", tmp_path / "record.csv", "--first-cycle", 70_500)
    assert answer["inelastic_strain"]["value"] == pytest.approx(WIDTH, rel=0.2)
    assert (answer["first_cycle"], answer["cycles_averaged"]) == pytest.approx((70_500, 1000), abs=12)


@pytest.mark.parametrize("size", [37, 1000, 4999])
def test_batches_do_not_depend_on_where_the_blocks_are_cut(size):
    record = thin_record(cycles=125)
    (whole, _), (cut, _) = batches(lambda: [record]), batches(lambda: in_blocks(record, size))
    assert [(batch.counted, batch.width) for batch in cut] == [(batch.counted, batch.width) for batch in whole]


def test_the_example_record(strainfit):
    answer = strainfit.json("inelasticity", "record", EXAMPLES / "simulated_thin_loops.csv.gz")
    assert answer["inelastic_strain"]["value"] == pytest.approx(WIDTH, rel=0.2)


def test_parabolic_branches_have_troshchenkos_shape_factor():
    found = loop_width(*parabolic(4e-5))
    assert (found.inelastic_strain.value, found.shape_factor.value) == pytest.approx((4e-5, 4 / 3), rel=2e-3)
    assert found.loop_energy.value == pytest.approx(4 / 3 * 250 * 4e-5, rel=2e-3)


def test_a_lag_between_the_channels_is_an_ellipse_and_a_lead_is_flagged():
    lagging = loop_width(1e-3 * np.sin(PHASE - np.radians(0.5)), 200 * np.sin(PHASE))
    assert (lagging.phase_lag, lagging.shape_factor.value) == pytest.approx((0.5, np.pi / 2), rel=0.05)
    assert codes(loop_width(1e-3 * np.sin(PHASE + 0.01), 200 * np.sin(PHASE))) == ["negative_loop_width"]


def test_an_elastic_record_shows_no_loop():
    found = measure(thin_record(width=1e-12, cycles=500))
    assert found.inelastic_strain.low < 0 < found.inelastic_strain.high < WIDTH
    assert (found.shape_factor.value, codes(found)) == (None, ["width_not_resolved"])


def test_drift_spikes_gaps_and_idle_time_do_not_move_the_width():
    record, generator = thin_record(cycles=1000, noise=5e-6), np.random.default_rng(1)
    strain = record.strain + 2e-5 * record.time / 0.04
    strain[generator.choice(len(strain), 100)] += 2e-3
    strain[generator.choice(len(strain), 100)] = np.nan
    idle = generator.normal(size=5000)
    found = loop_width(np.concatenate([5e-6 * idle, strain]), np.concatenate([idle, record.stress]))
    assert found.inelastic_strain.value == pytest.approx(WIDTH, rel=0.08)
    assert codes(found) == ["samples_left_out"]


def test_softening_and_a_final_crack_stay_out_of_the_stable_stage():
    age = PHASE / PHASE[-1]
    strain, stress = parabolic(2e-5 * (1 - np.exp(-age / 0.05) + 20 * np.maximum(age - 0.85, 0)))
    found = loop_width(strain + np.random.default_rng(0).normal(0, 5e-6, len(age)), stress)
    assert found.inelastic_strain.value == pytest.approx(2e-5, rel=0.03)
    assert found.history[-1].inelastic_strain.value > 6e-5


def test_an_uncalibrated_signal_with_the_grips_in_it():
    strain, stress = parabolic(4e-5)
    strain = strain + 2e-5 * stress / 250
    signal = 37 * (strain + 0.6 * stress / 200_000)
    found = loop_width(signal, stress, Averaging(grip_factor=0.6, modulus=200_000))
    assert (found.inelastic_strain.value, found.strain_amplitude) == pytest.approx((4e-5, 1.27e-3), rel=2e-3)
    assert "modulus_differs" in codes(loop_width(signal, stress, Averaging(modulus=200_000)))


def test_a_low_cycle_loop_is_left_to_the_reduction():
    assert codes(measure(thin_record(width=2e-3, cycles=30))) == ["wide_loop"]


def test_a_strain_logged_too_coarsely_is_warned_of():
    record = thin_record(cycles=100, noise=0, stress_noise=0)
    assert "coarse_strain" in codes(loop_width(record.strain.round(5), record.stress))


def test_too_few_cycles_leave_the_width_uncertain():
    assert [codes(measure(thin_record(cycles=cycles))) for cycles in (100, 2000)] == [["width_uncertain"], []]


def test_too_few_samples_per_cycle_are_warned_of():
    found = [loop_width(*parabolic(4e-5, 2 * np.pi * np.arange(20_000) / samples)) for samples in (10.3, 14.3)]
    assert ["few_samples" in codes(loop) for loop in found] == [True, False]


def test_a_changing_amplitude_in_the_chosen_cycles_is_warned_of():
    strain, stress = parabolic(4e-5)
    gains = [1 + growth * PHASE / PHASE[-1] for growth in (0.1, 0.02)]
    found = [loop_width(gain * strain, gain * stress, Averaging(first_cycle=1)) for gain in gains]
    assert [codes(loop) for loop in found] == [["amplitude_varies"], []]


@pytest.mark.parametrize(
    ("record", "words"),
    [
        ((np.linspace(0, 1e-3, 50), np.linspace(0, 200, 50)), "no whole cycle"),
        (([], []), "no whole cycle"),
        ((-1e-3 * np.sin(PHASE), 200 * np.sin(PHASE)), "sign"),
        (([1, 2], [1, 2, 3]), "equal length"),
    ],
)
def test_a_record_without_loops_is_refused(record, words):
    with pytest.raises(InputError, match=words):
        loop_width(*record)


def test_a_peak_log_is_refused(strainfit, tmp_path):
    rows = "".join(f"{cycle},250,-250\n" for cycle in range(1, 30))
    peaks = table_file(tmp_path, f"Cycle,Max stress (MPa),Min stress (MPa)\n{rows}")
    assert "full record" in strainfit.refusal("inelasticity", "record", peaks)
