"""Records that need a correction or a warning, and similar records that do not."""

from dataclasses import replace

import numpy as np
import pytest

from strainfit.io.records.channels import Block
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.modulus import MeasuredModulus, modulus_notices
from strainfit.reduction.table import CycleTable
from strainfit.simulation.record import History, with_noise
from tests.reduction.hard_records import reduce
from tests.simulation import defects
from tests.simulation.record import Drive, SimulatedSpecimen, select, simulate

UNCRACKED = SimulatedSpecimen(cycles=60, onset=None)
CURVE = RambergOsgood(200_000, 1200, 0.15)


def cautions(record, settings=None, **given):
    warnings = reduce(with_noise(record, 2e-6, 0.3), settings, **given).summary.warnings
    return {warning.code for warning in warnings if warning.severity != "note"}


def at_amplitudes(strain):
    stress = CURVE.stress(strain)
    return simulate(History(stress, -stress, strain, -strain, CURVE.modulus, CURVE.n))


@pytest.mark.parametrize(
    ("amplitude", "n", "samples", "uncertain"),
    [(0.005, 0.15, 20, False), (0.01, 0.15, 200, False), (0.01, 0.2, 20, True), (0.01, 0.25, 200, True)],
)
def test_the_modulus_of_round_or_coarse_loops_is_uncertain(amplitude, n, samples, uncertain):
    specimen = replace(UNCRACKED, strain_amplitude=amplitude, n=n)
    found = cautions(simulate(specimen.history(), Drive(samples_per_cycle=samples)))
    assert found == ({"modulus_uncertain"} if uncertain else set())


@pytest.mark.parametrize(("amplitude", "severity"), [(0.02, "note"), (0.003, "caution")])
def test_an_uncertain_modulus_is_a_caution_only_if_it_moves_the_plastic_strain(amplitude, severity):
    strain = np.array([amplitude])
    table = CycleTable(np.array([1]), np.array([500.0]), np.array([-500.0]), strain, -strain)
    # An error of 8 % in the elastic strain of 0.0025 is 1 % or 40 % of the plastic strain.
    (notice,) = modulus_notices(None, MeasuredModulus(200_000, 0.04), table, has_loops=True, needed=True)
    assert (notice.code, notice.severity) == ("modulus_uncertain", severity)


@pytest.mark.parametrize(("modulus", "expected"), [(198_000, set()), (190_000, {"negative_plastic_strain"})])
def test_a_slightly_negative_plastic_strain_of_an_elastic_test_is_no_caution(modulus, expected):
    strain = 1e-3 * np.sin(np.arange(6000) * 2 * np.pi / 100)
    assert cautions(Block(200_000 * strain, strain), modulus=modulus) == expected


def test_the_modulus_of_a_serrated_elastic_branch_is_uncertain():
    record = simulate(UNCRACKED.history(), Drive(samples_per_cycle=400))
    teeth = 30 * np.sign(record.stress) * (12 * record.time / Drive.period % 1)
    assert "modulus_uncertain" in cautions(replace(record, stress=record.stress - teeth))


@pytest.mark.parametrize("late", [1, 2, 3])
def test_stress_peaks_between_two_samples_are_restored(late):
    fine = simulate(UNCRACKED.history(), Drive(samples_per_cycle=128))
    coarse = select(fine, slice(late, None, 4))
    assert coarse.stress.max() < 0.995 * UNCRACKED.stress_amplitude
    stable = reduce(coarse).summary.lives["onset"].stable
    assert stable.stress_amplitude == pytest.approx(UNCRACKED.stress_amplitude, rel=0.003)
    assert stable.strain_amplitude == pytest.approx(UNCRACKED.strain_amplitude, rel=0.003)


@pytest.mark.parametrize(
    ("amplitudes", "cycles", "code"),
    [
        ([0.008, 0.004], [30, 270], "other_amplitude"),
        ([0.004, 0.008, 0.004], [100, 5, 195], "other_amplitude"),
        ([0.004, 0.002, 0.004], [100, 20, 180], "other_amplitude"),
        ([0.004, 0.008], [75, 225], "ramp_in"),
    ],
)
def test_some_cycles_at_another_amplitude_are_a_caution(amplitudes, cycles, code):
    assert code in cautions(at_amplitudes(np.repeat(amplitudes, cycles)))


def test_a_strain_amplitude_that_drifts_without_the_stress_is_a_caution():
    record = simulate(UNCRACKED.history())
    drifting = replace(record, strain=record.strain * (1 + record.cycle / 100))
    assert "amplitude_drifts" in cautions(drifting, ReductionSettings(control="strain"))
    assert "amplitude_drifts" not in cautions(record, ReductionSettings(control="strain"))


def test_a_stress_channel_that_lags_gives_a_negative_loop_width():
    phase = np.arange(6000) * 2 * np.pi / 100
    lagging, leading = (Block(stress=200 * np.sin(phase - lag), strain=1e-3 * np.sin(phase)) for lag in (0.05, -0.05))
    assert "negative_loop_width" in cautions(lagging, modulus=210_000)
    assert "negative_loop_width" not in cautions(leading, modulus=210_000)


def test_two_levels_give_no_cyclic_constants():
    assert {"amplitude_varies", "no_cyclic_constants"} <= cautions(at_amplitudes(np.repeat([0.004, 0.008], 30)))


def test_a_life_set_by_hand_for_a_step_test_is_critical():
    warning = reduce(at_amplitudes(np.repeat([0.004, 0.008], 30)), life=50).summary.warnings[0]
    assert (warning.code, warning.severity) == ("amplitude_varies", "critical")


def test_stress_alone_that_keeps_rising_may_be_a_rising_amplitude():
    record = defects.without(at_amplitudes(np.linspace(0.002, 0.012, 40)), "strain")
    assert "amplitude_may_vary" in cautions(record)
    assert "amplitude_may_vary" not in cautions(record, strain_amplitude=0.005)


def test_stress_alone_that_never_changes_may_be_load_control():
    record = defects.without(simulate(UNCRACKED.history()), "strain")
    assert "control_assumed" in cautions(record)
    assert "control_assumed" not in cautions(record, ReductionSettings(control="strain"))
    softening = defects.without(simulate(replace(UNCRACKED, softening=0.2).history()), "strain")
    assert "control_assumed" not in cautions(softening)


@pytest.mark.parametrize("rise", [20, 22, 24, 28])
def test_strain_noise_is_not_taken_off_a_sharp_tip_between_unequal_ramps(rise):
    turns = [0, rise, rise + 10, 50]
    place = np.arange(200 * 50) % 50
    strain = np.interp(place, turns, [-0.005, 0.005, 0.005, -0.005])
    record = with_noise(Block(stress=90_000 * strain, strain=strain), 1e-4, 0.3)
    assert reduce(record).summary.lives["onset"].stable.strain_amplitude == pytest.approx(0.005, rel=0.01)


@pytest.mark.parametrize(
    "turns",
    [[0, 16.5, 16.5, 33], [0.5, 20.5, 30.5, 45.5], [0.3, 30.3, 30.3, 40.3]],
    ids=["only the peak is missed", "a hold", "slow and fast"],
)
def test_each_tip_is_restored_from_its_own_two_ramps(turns):
    period = round(turns[-1] - turns[0])
    place = (np.arange(100 * period) - turns[0]) % period + turns[0]
    strain = np.interp(place, turns, [-0.002, 0.002, 0.002, -0.002])
    stable = reduce(Block(stress=200_000 * strain, strain=strain)).summary.lives["onset"].stable
    assert (stable.strain_amplitude, stable.stress_amplitude) == pytest.approx((0.002, 400), rel=0.002)
