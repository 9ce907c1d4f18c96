"""Simulated records with known true values. Masing branches join the extremes of each cycle."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray, floats
from strainfit.core.output import atomic
from strainfit.io.records.channels import Block, PeakLog

Waveform = Literal["triangle", "sine"]
_NEWTON_STEPS = 8
_COLUMNS = {
    "time": ("Time (s)", "%.4f"),
    "cycle": ("Cycle", "%.10g"),
    "strain": ("Strain (mm/mm)", "%.7f"),
    "stress": ("Stress (MPa)", "%.2f"),
}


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


@dataclass(frozen=True)
class SimulatedSpecimen:
    """A strain-controlled test of `cycles` cycles.

    After cycle `onset`, a crack lowers the tensile peak as a `power` of the cycles since then, by the fraction
    `final_drop` at the end. If `onset` is None, there is no crack. Both peaks lose the fraction `softening` over the
    test, and a negative value is hardening. `mean_stress` is that of the first cycle, and relaxes. The amplitude grows
    over the first `ramp_in` cycles.
    """

    strain_amplitude: float = 0.005
    stress_amplitude: float = 500.0
    modulus: float = 200_000.0
    n: float = 0.15
    cycles: int = 2000
    onset: int | None = 1500
    final_drop: float = 0.5
    power: float = 2.0
    softening: float = 0.0
    mean_strain: float = 0.0
    mean_stress: float = 0.0
    ramp_in: int = 0

    def life(self, percent: float) -> float:
        """The cycle at which the crack has lowered the tensile peak, and so the peak ratio, by `percent`."""
        if self.onset is None:
            raise ValueError("A specimen without a crack has no life.")
        return self.onset + (self.cycles - self.onset) * (percent / 100 / self.final_drop) ** (1 / self.power)

    def history(self) -> History:
        cycle = np.arange(1.0, self.cycles + 1)
        age = cycle / self.cycles
        # Most of the softening comes early, and the rest goes on to the end.
        amplitude = self.stress_amplitude * (1 - self.softening * (0.6 * (1 - np.exp(-age / 0.05)) + 0.4 * age))
        strain = self.strain_amplitude * np.minimum(cycle / (self.ramp_in + 1), 1)
        amplitude = np.minimum(amplitude * (strain / self.strain_amplitude) ** self.n, self.modulus * strain)
        mean = self.mean_stress * cycle**-0.3
        intact = np.ones_like(cycle)
        if self.onset is not None:
            intact -= self.final_drop * (np.maximum(cycle - self.onset, 0) / (self.cycles - self.onset)) ** self.power
        return History(
            peak_stress=(mean + amplitude) * intact,
            valley_stress=mean - amplitude,
            peak_strain=self.mean_strain + strain,
            valley_strain=self.mean_strain - strain,
            modulus=self.modulus,
            n=self.n,
            unloading_modulus=self.modulus * intact,
        )


@dataclass(frozen=True)
class Drive:
    """How the machine runs and logs. A cycle starts at the mean strain, going up.

    `hold` is the fraction of the period that is spent at the tensile peak, where the stress relaxes by `relaxation`.
    """

    samples_per_cycle: float = 100
    period: float = 2.0
    waveform: Waveform = "triangle"
    hold: float = 0.0
    relaxation: float = 0.3


def simulate(history: History, drive: Drive | None = None, cycles: IntArray | None = None) -> Block:
    """The noise-free record of a history. It holds the given `cycles`, or by default all of them."""
    drive = drive or Drive()
    numbers = np.arange(1, len(history.peak_stress) + 1) if cycles is None else np.asarray(cycles)
    starts = np.ceil((numbers - 1) * drive.samples_per_cycle).astype(np.int64)
    counts = np.ceil(numbers * drive.samples_per_cycle).astype(np.int64) - starts
    sample = np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
    row = np.repeat(numbers - 1, counts)
    elapsed = sample / drive.samples_per_cycle
    strain, stress = _path(history, drive, row, np.clip(elapsed - row, 0, 1))
    return Block(stress=stress, strain=strain, time=elapsed * drive.period, cycle=floats(row + 1))


def _path(history: History, drive: Drive, row: IntArray, phase: FloatArray) -> tuple[FloatArray, FloatArray]:
    quarter = (1 - drive.hold) / 4
    held = np.clip((phase - quarter) / drive.hold, 0, 1) if drive.hold else np.zeros_like(phase)
    quarters = (phase - held * drive.hold) / quarter
    falling = (quarters > 1) & (quarters <= 3) & (phase > quarter + drive.hold)
    travelled = np.where(falling, quarters - 1, np.where(quarters > 3, quarters - 3, quarters + 1)) / 2
    travelled = np.clip(travelled, 0, 1)
    if drive.waveform == "sine":
        travelled = (1 - np.cos(np.pi * travelled)) / 2
    peak_row = np.minimum(row + (quarters > 3), len(history.peak_stress) - 1)
    valley_row = row - (~falling & (quarters <= 3))
    first_loading = valley_row < 0
    travelled = np.where(first_loading, np.maximum(2 * travelled - 1, 0), travelled)

    peak = np.array([history.peak_strain[peak_row], history.peak_stress[peak_row]])
    valley = np.where(first_loading, 0.0, [history.valley_strain[valley_row], history.valley_stress[valley_row]])
    relaxed = drive.relaxation * np.log1p(20 * held) / np.log1p(20) * (quarters <= 3)
    peak[1] *= 1 - relaxed
    start, end = np.where(falling, peak, valley), np.where(falling, valley, peak)
    modulus = np.full(len(row), history.modulus, dtype=np.float64)
    if history.unloading_modulus is not None:
        modulus[falling] = history.unloading_modulus[row[falling]]
    strain_range, stress_range = end - start
    elastic_fraction = np.clip(np.abs(stress_range / modulus / strain_range), 1e-9, 1 - 1e-9)
    return start[0] + strain_range * travelled, start[1] + stress_range * _masing_branch(
        travelled, elastic_fraction, history.n
    )


def _masing_branch(strain: FloatArray, elastic_fraction: FloatArray, n: float) -> FloatArray:
    """Solve strain = e·stress + (1 − e)·stress^(1/n), with e the elastic fraction. Both run from 0 to 1."""
    plastic_fraction = 1 - elastic_fraction
    stress = np.minimum(np.minimum(strain / elastic_fraction, (strain / plastic_fraction) ** n), 1)
    for _ in range(_NEWTON_STEPS):
        secant = plastic_fraction * stress ** (1 / n - 1)
        stress -= ((elastic_fraction + secant) * stress - strain) / (elastic_fraction + secant / n)
    return stress


def with_noise(record: Block, strain: float = 0.0, stress: float = 0.0, seed: int = 0) -> Block:
    """Add Gaussian noise with these standard deviations."""
    noise = np.random.default_rng(seed).standard_normal((2, len(record.stress)))
    noisy_strain = None if record.strain is None else record.strain + strain * noise[1]
    return replace(record, stress=record.stress + stress * noise[0], strain=noisy_strain)


def select(record: Block, samples: slice | BoolArray | IntArray) -> Block:
    channels = {name: values[samples] for name, values in vars(record).items() if values is not None}
    return Block(**channels)


def in_blocks(record: Block, size: int) -> Iterator[Block]:
    for start in range(0, len(record.stress), size):
        yield select(record, slice(start, start + size))


def write_record(path: Path, record: Block, title: str = "") -> None:
    """Write a CSV file, with the `title` above its header if one is given."""
    present = {name: column for name, column in _COLUMNS.items() if getattr(record, name) is not None}
    headings, formats = zip(*present.values(), strict=True)
    header = "\n".join(filter(None, [title, ",".join(headings)]))
    values = np.column_stack([getattr(record, name) for name in present])
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        np.savetxt(file, values, fmt=formats, delimiter=",", header=header, comments="")
