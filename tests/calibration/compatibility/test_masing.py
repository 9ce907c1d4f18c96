import numpy as np
import pytest

from strainfit.calibration.compatibility.masing import check_masing
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.observation import Observation
from strainfit.reduction.table import Loop

AMPLITUDES = (0.004, 0.008, 0.015)


def checked(strengths=(1200, 1200, 1200), amplitudes=AMPLITUDES, spoil=lambda strain, stress: (strain, stress)):
    tests, loops = [], {}
    for number, (amplitude, K) in enumerate(zip(amplitudes, strengths, strict=True)):
        curve = RambergOsgood(200_000, K, 0.15)
        plastic = float(curve.plastic_strain(curve.stress(amplitude)))
        tests.append(Observation(specimen=f"S{number}", strain_amplitude=amplitude, plastic_strain_amplitude=plastic))
        loops[f"S{number}"] = Loop(100, *spoil(*curve.masing_loop(amplitude, 200)))
    return check_masing(tests, loops)


def begun_at_zero(strain, stress):
    return np.roll(strain, 230), np.roll(stress, 230)


def with_means(strain, stress):
    return strain + 0.01, stress + 40


def with_noise(strain, stress):
    generator = np.random.default_rng(0)
    return strain + generator.normal(0, 3e-5, len(strain)), stress + generator.normal(0, 3, len(strain))


@pytest.mark.parametrize("spoil", [begun_at_zero, with_means, with_noise])
def test_doubled_loops_show_masing_behaviour(spoil):
    found = checked(spoil=spoil)
    assert (found.holds, found.warnings) == (True, [])
    assert abs(found.largest_deviation) < 0.015
    assert [branch.strain_amplitude for branch in found.branches] == pytest.approx(AMPLITUDES, rel=0.02)


def test_loops_whose_elastic_range_grows_with_amplitude_do_not():
    found = checked(strengths=(1000, 1100, 1200))
    strains = np.linspace(0.004, 0.008, 20) / 2
    smallest, largest = (RambergOsgood(200_000, K, 0.15).stress(strains).sum() for K in (1000, 1200))
    assert found.holds is False
    assert found.largest_deviation == pytest.approx(smallest / largest - 1, abs=0.003)
    assert "below the largest" in found.statement
    assert [(notice.code, notice.severity) for notice in found.warnings] == [("not_masing", "note")]


@pytest.mark.parametrize("amplitudes", [(0.008, 0.008, 0.0081), (0.0008, 0.001, 0.008)])
def test_one_level_of_open_loops_cannot_tell(amplitudes):
    found = checked(amplitudes=amplitudes)
    assert (found.holds, found.branches) == (None, [])


def test_loops_at_several_temperatures_are_not_compared():
    tests = [Observation(specimen=f"S{degrees}", temperature=degrees) for degrees in (20, 600)]
    curve = RambergOsgood(200_000, 1200, 0.15)
    found = check_masing(tests, {"S20": Loop(1, *curve.masing_loop(0.004)), "S600": Loop(1, *curve.masing_loop(0.01))})
    assert found.holds is None
    assert "temperatures" in found.statement


def test_part_of_a_loop_is_not_judged():
    assert checked(spoil=lambda strain, stress: (strain[:120], stress[:120])).holds is None
