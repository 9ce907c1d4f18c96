"""Time and memory of `strainfit reduce` against pandas.read_csv: `python -m benchmarks.reduce_speed [--long]`.

Both run as whole processes on the same simulated CSV file, in turns, and the best of the runs counts. `--long` adds a
file of a hundred million rows (3.5 GB of scratch space). Needs a system with os.wait4.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ROWS = 10_000_000
RUNS = 3
MAX_RATIO = 2.0
MAX_MEGABYTES = 400
# Samples a cycle, strain noise, and whether there is a counter.
RECORDS = {
    "200 samples a cycle": (200, 1e-5, True),
    "no counter, strain noise 1e-4": (200, 1e-4, False),
    "20 samples a cycle": (20, 1e-5, True),
    "10 samples a cycle, no counter": (10, 1e-5, False),
    "10,000 samples a cycle": (10_000, 1e-5, True),
}


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: bytes


def write(path: str, rows: int, name: str) -> None:
    """Runs in a process of its own, since a child's peak memory starts from that of its parent."""
    import pyarrow as pa
    from pyarrow import csv

    from strainfit.simulation.record import with_noise
    from tests.simulation.record import Drive, SimulatedSpecimen, simulate

    samples, noise, counted = RECORDS[name]
    cycles = rows // samples
    specimen = SimulatedSpecimen(cycles=cycles, onset=int(0.75 * cycles), softening=0.1)
    history, at_once = specimen.history(), 500_000 // samples
    with Path(path).open("wb") as file:
        file.write(b"Time (s)," + b"Cycle," * counted + b"Strain (mm/mm),Stress (MPa)\n")
        for start in range(0, cycles, at_once):
            numbers = np.arange(start, min(start + at_once, cycles)) + 1
            block = with_noise(simulate(history, Drive(samples), numbers), noise, 1.0, seed=start)
            counter = [block.cycle.astype(np.int64)] * counted
            columns = [block.time.round(4), *counter, block.strain.round(6), block.stress.round(2)]
            table = pa.table(columns, names=[str(at) for at in range(len(columns))])
            csv.write_csv(table, file, csv.WriteOptions(include_header=False))
    print(specimen.life(1))


def run(*arguments: str) -> Run:
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed")
    return Run(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output)


def written(path: Path, rows: int, name: str) -> float:
    """Write the record, and return its true 1 % life."""
    code = "import sys; from benchmarks.reduce_speed import write; write(sys.argv[1], int(sys.argv[2]), sys.argv[3])"
    return float(run("-c", code, str(path), str(rows), name).output)


def reduce(path: Path) -> Run:
    return run("-m", "strainfit", "reduce", str(path), "--json")


def life_error(reduced: Run, truth: float) -> float:
    return json.loads(reduced.output)["lives"]["asymmetry_1"]["cycles"] / truth - 1


def main() -> int:
    met, best = True, {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "simulated.csv"
        for name in RECORDS:
            truth = written(path, ROWS, name)
            parse = ("-c", "import sys, pandas; pandas.read_csv(sys.argv[1])", str(path))
            turns = [(run(*parse), reduce(path)) for _ in range(RUNS)]
            pandas, ours = (min(runs, key=lambda each: each.seconds) for runs in zip(*turns, strict=True))
            best[name], megabytes = ours, max(turn[1].megabytes for turn in turns)
            met &= ours.seconds <= MAX_RATIO * pandas.seconds and megabytes <= MAX_MEGABYTES
            print(
                f"{name}: {ours.seconds:.2f} s against {pandas.seconds:.2f} s, "
                f"ratio {ours.seconds / pandas.seconds:.2f} "
                f"(target {MAX_RATIO:g}; {ours.cpu_seconds / pandas.cpu_seconds:.2f} in CPU time), {megabytes:.0f} MB "
                f"(target {MAX_MEGABYTES}), life off by {life_error(ours, truth):+.2%}",
                flush=True,
            )
        if "--long" in sys.argv:
            name = next(iter(RECORDS))
            truth = written(path, 10 * ROWS, name)
            ours, short = reduce(path), best[name]
            met &= ours.seconds <= 11 * short.seconds
            print(
                f"Ten times the rows: {ours.seconds:.1f} s, {ours.seconds / short.seconds:.1f} times as long "
                f"(target 10; {ours.cpu_seconds / short.cpu_seconds:.1f} in CPU time), {ours.megabytes:.0f} MB against "
                f"{short.megabytes:.0f}, life off by {life_error(ours, truth):+.2%}"
            )
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
