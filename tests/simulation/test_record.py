import numpy as np
import pytest

from strainfit.laws.ramberg_osgood import RambergOsgood
from tests.simulation.record import Drive, SimulatedSpecimen, simulate

CURVE = RambergOsgood(200_000, 1200, 0.15)


@pytest.mark.parametrize("waveform", ["triangle", "sine"])
def test_the_branches_are_the_cyclic_curve_and_its_double(waveform):
    tip = float(CURVE.stress(0.008))
    record = simulate(SimulatedSpecimen(0.008, tip, cycles=2, onset=None).history(), Drive(waveform=waveform))
    np.testing.assert_allclose(CURVE.strain(record.stress[:26]), record.strain[:26], atol=1e-9)
    np.testing.assert_allclose(
        2 * CURVE.strain((tip - record.stress[25:76]) / 2), 0.008 - record.strain[25:76], atol=1e-9
    )


def test_the_peak_ratio_has_fallen_by_one_per_cent_at_the_one_per_cent_life():
    specimen = SimulatedSpecimen(softening=0.3)
    history = specimen.history()
    assert np.argmax(history.peak_stress / -history.valley_stress < 0.99) + 1 == np.ceil(specimen.life(1))


def test_the_stress_relaxes_in_a_hold():
    record = simulate(SimulatedSpecimen(cycles=1, onset=None).history(), Drive(200, hold=0.5, relaxation=0.3))
    np.testing.assert_allclose(record.strain[25:126], 0.005)
    assert record.stress[[25, 125]] == pytest.approx([500, 350])
