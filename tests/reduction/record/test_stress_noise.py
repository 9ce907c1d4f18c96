"""Noise on the stress must not raise its amplitude. The records are simulated."""

from pathlib import Path

import numpy as np
import pytest

from strainfit.simulation.record import with_noise
from tests.reduction.hard_records import reduce
from tests.simulation import defects
from tests.simulation.record import Drive, SimulatedSpecimen, simulate

HISTORY = SimulatedSpecimen(cycles=60, onset=None).history()


def test_the_amplitude_of_a_noisy_record(strainfit):
    answer = strainfit.json("reduce", Path(__file__).parents[1] / "cases" / "stress_noise.csv.gz")
    assert answer["lives"]["fracture"]["stable"]["stress_amplitude"] == pytest.approx(430.6, rel=0.01)
    assert "stress_noise" in {warning["code"] for warning in answer["warnings"]}


@pytest.mark.parametrize("waveform", ["triangle", "sine"])
@pytest.mark.parametrize("samples", [100, 400])
def test_noise_does_not_bias_the_amplitude(samples, waveform):
    clean = simulate(HISTORY, Drive(samples, waveform=waveform))
    summaries = [reduce(with_noise(clean, 5e-6, 12, seed)).summary for seed in range(4)]
    amplitudes = [summary.lives["fracture"].stable.stress_amplitude for summary in summaries]
    assert np.mean(amplitudes) == pytest.approx(500, rel=0.005)


def test_serrations_are_no_noise():
    record = with_noise(defects.add_serrations(simulate(HISTORY, Drive(200)), 100), 5e-6, 0.3)
    assert "stress_noise" not in {warning.code for warning in reduce(record).summary.warnings}
