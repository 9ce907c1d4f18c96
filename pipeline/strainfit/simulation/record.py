"""Simulated records with known true values. Masing branches join the extremes of each cycle."""

from dataclasses import dataclass, replace

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray, floats
from strainfit.io.records.channels import Block, PeakLog
from strainfit.laws.powers import solve_power_sum


@dataclass(frozen=True)
class History:
    """The true extremes of cycles 1, 2, 3 ... and the metal's E and n', which shape the branches between them.

    `unloading_modulus` is the stiffness after each tensile peak, which a crack lowers.
    """

    peak_stress: FloatArray
    valley_stress: FloatArray
    peak_strain: FloatArray
    valley_strain: FloatArray
    modulus: float
    n: float
    unloading_modulus: FloatArray | None = None

    def peak_log(self) -> PeakLog:
        cycle = np.arange(1.0, len(self.peak_stress) + 1)
        return PeakLog(cycle, self.peak_stress, self.valley_stress, self.peak_strain, self.valley_strain)


def sample_cycles(history: History, cycles: IntArray, samples_per_cycle: int, period: float) -> Block:
    """The noise-free record of the given cycles, with a triangular waveform."""
    sample = np.add.outer((cycles - 1) * samples_per_cycle, np.arange(samples_per_cycle)).ravel()
    row, elapsed = sample // samples_per_cycle, sample / samples_per_cycle
    strain, stress = masing_path(history, row, 4 * (elapsed - row))
    return Block(stress=stress, strain=strain, time=elapsed * period, cycle=floats(row + 1))


def masing_path(history: History, row: IntArray, quarters: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The strain and the stress in the cycle of each `row`.

    `quarters` runs from 0 to 4. A cycle starts at the mean strain, has its peak at 1, and its valley at 3.
    """
    falling, after_valley = (quarters > 1) & (quarters <= 3), quarters > 3
    peak_row = np.minimum(row + after_valley, len(history.peak_stress) - 1)
    valley_row = row - (quarters <= 1)
    first_loading = valley_row < 0
    travelled = np.select([falling, after_valley], [quarters - 1, quarters - 3], quarters + 1) / 2
    travelled = np.where(first_loading, 2 * travelled - 1, travelled)

    peak = np.array([history.peak_strain[peak_row], history.peak_stress[peak_row]])
    valley = np.where(first_loading, 0.0, [history.valley_strain[valley_row], history.valley_stress[valley_row]])
    start, end = np.where(falling, peak, valley), np.where(falling, valley, peak)
    unloading_modulus = history.modulus if history.unloading_modulus is None else history.unloading_modulus[row]
    modulus = np.where(falling, unloading_modulus, history.modulus)
    strain_range, stress_range = end - start
    elastic_fraction = np.clip(np.abs(stress_range / modulus / strain_range), 1e-9, 1 - 1e-9)
    # The branch is a Ramberg-Osgood curve, with strain and stress scaled to run from 0 to 1.
    stress_fraction = solve_power_sum([(elastic_fraction, 1.0), (1 - elastic_fraction, 1 / history.n)], travelled)
    return start[0] + strain_range * travelled, start[1] + stress_range * stress_fraction


def with_noise(record: Block, strain: float = 0.0, stress: float = 0.0, seed: int = 0) -> Block:
    """Add Gaussian noise with these standard deviations."""
    noise = np.random.default_rng(seed).standard_normal((2, len(record.stress)))
    noisy_strain = None if record.strain is None else record.strain + strain * noise[1]
    return replace(record, stress=record.stress + stress * noise[0], strain=noisy_strain)
