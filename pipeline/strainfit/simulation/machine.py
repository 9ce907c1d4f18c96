"""The files that a testing machine would write for a simulated test."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.output import atomic
from strainfit.io.records.channels import PeakLog
from strainfit.simulation.record import sample_cycles, with_noise
from strainfit.simulation.steel import SteelTest

LABEL = "SIMULATED by strainfit - not a measurement"
STRAIN_RATE = 0.01
_DIMENSIONS = "Diameter: 8 mm,Gauge length: 12 mm"

# The standard deviations of the noise, in MPa and mm/mm.
_STRESS_NOISE, _STRAIN_NOISE = 0.4, 4e-6
# Longer tests are not logged in full, which keeps the example small.
_MAX_FULL_RECORD_CYCLES = 400
_RECORD_HEADER = "Time (s),Cycle,Strain (mm/mm),Stress (MPa)"
_PEAK_HEADER = "Cycle,Max stress (MPa),Min stress (MPa),Max strain (mm/mm),Min strain (mm/mm)"


def file_names(test: SteelTest) -> list[str]:
    """A short test is logged in full. A longer one has a peak log and some loops."""
    kinds = ["record"] if test.cycles <= _MAX_FULL_RECORD_CYCLES else ["peaks", "loops"]
    return [f"{test.name}_{kind}.csv" for kind in kinds]


def write_files(test: SteelTest, folder: Path) -> None:
    seed = int(np.random.default_rng((*test.seed, 1)).integers(2**32))
    history = test.history()
    *peaks, samples = (folder / name for name in file_names(test))
    cycles = _cycles_with_loops(test.cycles) if peaks else np.arange(1, len(history.peak_stress) + 1)
    record = sample_cycles(history, cycles, 100 if peaks else 80, period=4 * test.strain_amplitude / STRAIN_RATE)
    record = with_noise(record, _STRAIN_NOISE, _STRESS_NOISE, seed)
    _write_csv(samples, _RECORD_HEADER, "%.4f,%d,%.7f,%.2f", [record.time, record.cycle, record.strain, record.stress])
    for path in peaks:
        _write_csv(path, _PEAK_HEADER, "%d,%.2f,%.2f,%.6f,%.6f", vars(logged_peaks(test)).values())


def _cycles_with_loops(last: int) -> IntArray:
    """The first ten cycles, then 20, 50, 100 and so on, and one cycle at every twelfth of the test."""
    decades = np.outer([1, 2, 5], 10 ** np.arange(1, 6)).ravel()
    cycles = np.unique([*range(1, 11), *decades, *(last * np.arange(1, 12) // 12)])
    return cycles[cycles <= last]


def logged_peaks(test: SteelTest) -> PeakLog:
    """Every cycle at first, then every 10th and every 100th, and the last 20 from the machine's buffer."""
    log = test.history().peak_log()
    number, extremes = log.cycle, np.array([log.peak_stress, log.valley_stress, log.peak_strain, log.valley_strain])
    every = np.select([number <= 1000, number <= 20_000], [1, 10], 100)
    logged = (number % every == 0) | (number > number[-1] - 20)
    noise = np.repeat([_STRESS_NOISE, _STRAIN_NOISE], 2)[:, None]
    return PeakLog(number[logged], *np.random.default_rng((*test.seed, 2)).normal(extremes[:, logged], noise))


def _write_csv(path: Path, header: str, row_format: str, columns: Iterable[FloatArray | None]) -> None:
    rows = np.column_stack([column for column in columns if column is not None])
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        np.savetxt(file, rows, fmt=row_format, header=f"{LABEL},{_DIMENSIONS}\n{header}", comments="")
