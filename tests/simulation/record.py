"""Simulated records for the tests and benchmarks, with more choices than the example campaign needs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from strainfit.core.arrays import BoolArray, IntArray, floats
from strainfit.io.records.channels import Block
from strainfit.simulation.record import History, masing_path

COLUMNS = {
    "time": ("Time (s)", "%.4f"),
    "cycle": ("Cycle", "%.10g"),
    "strain": ("Strain (mm/mm)", "%.7f"),
    "stress": ("Stress (MPa)", "%.2f"),
}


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
    waveform: Literal["triangle", "sine"] = "triangle"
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


def _path(history, drive, row, phase):
    """A hold and a sine only change when each point of the loop is reached, except that the stress relaxes."""
    quarter = (1 - drive.hold) / 4
    held = np.clip((phase - quarter) / drive.hold, 0, 1) if drive.hold else np.zeros_like(phase)
    quarters = (phase - held * drive.hold) / quarter
    if drive.waveform == "sine":
        half = np.rint(quarters / 2)
        quarters = 2 * half + np.sin(np.pi / 2 * (quarters - 2 * half))
    strain, stress = masing_path(history, row, quarters)
    if drive.hold:
        relaxed = replace(history, peak_stress=history.peak_stress * (1 - drive.relaxation))
        falling = (quarters <= 3) & (phase > quarter + drive.hold)
        holding = (held > 0) & (phase <= quarter + drive.hold)
        stress[falling] = masing_path(relaxed, row[falling], quarters[falling])[1]
        stress[holding] *= 1 - drive.relaxation * np.log1p(20 * held[holding]) / np.log1p(20)
    return strain, stress


def select(record: Block, samples: slice | BoolArray | IntArray) -> Block:
    channels = {name: values[samples] for name, values in vars(record).items() if values is not None}
    return Block(**channels)


def in_blocks(record: Block, size: int) -> Iterator[Block]:
    for start in range(0, len(record.stress), size):
        yield select(record, slice(start, start + size))


def write_record(path: Path, record: Block) -> None:
    """Write a CSV file of the channels that the record has."""
    present = {name: column for name, column in COLUMNS.items() if getattr(record, name) is not None}
    headings, formats = zip(*present.values(), strict=True)
    values = np.column_stack([getattr(record, name) for name in present])
    np.savetxt(path, values, fmt=formats, delimiter=",", header=",".join(headings), comments="")
