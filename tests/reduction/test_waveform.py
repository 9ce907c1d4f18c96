import numpy as np
import pytest

from strainfit.io.records.channels import Block
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.specimen import reduce_specimen

PERIOD = 10.0
SHAPES = {
    "triangle": lambda t: np.interp(t, [0, 2.5, 7.5, 10], [0, 1, -1, 0]),
    "slow-fast": lambda t: np.interp(t, [0, 4.5, 5.5, 10], [0, 1, -1, 0]),
    "sine": lambda t: np.sin(2 * np.pi * t / PERIOD),
    "peak hold": lambda t: np.interp(t, [0, 1, 7, 9, 10], [0, 1, 1, -1, 0]),
    "two holds": lambda t: np.interp(t, [0, 1, 3, 5, 9, 10], [0, 1, 1, -1, -1, 0]),
    "cubic": lambda t: np.interp(t, [0, 2.5, 7.5, 10], [0, 1, -1, 0]) ** 3,
}


def reduced(shape, samples=100.3, timed=True, ramp=0):
    """An elastic test of 40 cycles at ±0.2 %, with 0.3 % noise."""
    time = np.arange(int(40 * samples)) * PERIOD / samples
    strain = 0.002 * SHAPES[shape](time % PERIOD) * np.minimum((time // PERIOD + 1) / (ramp + 1), 1)
    noise = np.random.default_rng(0).normal(0, 6e-6, (2, len(time)))
    block = Block(2e5 * (strain + noise[0]), strain + noise[1], time if timed else None)
    return reduce_specimen(lambda: iter([block]), None, ReductionSettings(control="strain"), 2e5).summary


@pytest.mark.parametrize("samples", [30.7, 100.3, 500])
@pytest.mark.parametrize(
    ("shape", "name", "holds"),
    [
        ("triangle", "triangular", (0, 0)),
        ("sine", "sine", (0, 0)),
        ("peak hold", "trapezoidal", (6, 0)),
        ("two holds", "trapezoidal", (2, 4)),
    ],
)
def test_the_shape_the_holds_and_the_frequency_are_measured(shape, name, holds, samples):
    waveform = reduced(shape, samples).waveform
    assert (waveform.shape, waveform.frequency) == (name, pytest.approx(1 / PERIOD, rel=0.03))
    assert (waveform.hold_at_peak, waveform.hold_at_valley) == pytest.approx(holds, rel=0.1)


def test_ramps_of_different_rates_are_triangular():
    assert reduced("slow-fast").waveform.shape == "triangular"


def test_no_shape_is_guessed():
    assert reduced("cubic").waveform.shape is None
    untimed = reduced("triangle", timed=False).waveform
    assert (untimed.shape, untimed.frequency) == (None, None)


@pytest.mark.parametrize("ramp", [0, 4])
def test_the_first_cycle_is_the_first_at_the_full_amplitude(ramp):
    first = reduced("sine", ramp=ramp).first_cycle
    assert first.cycle == ramp + 1
    assert (first.peak_stress, first.valley_stress, first.strain_amplitude) == pytest.approx((400, -400, 0.002), 0.01)
    assert first.plastic_strain_amplitude == pytest.approx(0, abs=2e-5)
