"""Load histories against pyLife: the time and the memory for ten million points, and the agreement in damage.

python -m benchmarks.damage [speed|memory|agreement|coverage]
"""

import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import csv
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
from scipy.signal import lfilter

from benchmarks.assessment import report
from strainfit import Card, damage, life, notch
from strainfit.cards.from_fit import card_of_fit
from strainfit.laws.mean_stress import corrected_cycles
from strainfit.model.material import Material
from tests.assessment.damage.references import pylife_amplitudes, pylife_notch_loops
from tests.assessment.samples import AISI_4340, card_file
from tests.assessment.test_life_curve import card_of
from tests.calibration.campaigns import STEEL, campaign, fitted

POINTS = 10_000_000
# A child starts with the peak memory of its parent, so a small process starts the command.
PEAK_MEMORY = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def simulated(kind, points=POINTS, seed=0):
    """Between -1 and 1. Two thirds of the points of white noise are reversals, and a quarter of filtered noise."""
    values = np.random.default_rng(seed).normal(size=points)
    if kind == "filtered noise":
        values = lfilter([1], [1, -1.5, 0.8], values)
    return values / np.abs(values).max()


def pylife_counting(history):
    """With the recorder that stores the least, which is the fastest."""
    FourPointDetector(recorder=LoopValueRecorder()).process(history)


def best_times(*calls):
    """CPU seconds, as the best of three rounds."""
    seconds = np.empty((3, len(calls)))
    for turn, place in np.ndindex(seconds.shape):
        start = time.process_time()
        calls[place]()
        seconds[turn, place] = time.process_time() - start
    return seconds.min(axis=0)


def speed():
    """The whole calculation, with the interval, against pyLife's counting alone."""
    card = card_of("sound")
    for kind in ("white noise", "filtered noise"):
        history = simulated(kind)
        calls = {
            "strain": partial(damage, card, 0.006 * history),
            "notch": partial(damage, card, 200 * history, kt=3),
            "notch, yielding section": partial(damage, card, 400 * history, kt=2),
        }
        counting, *ours = best_times(partial(pylife_counting, history), *calls.values())
        for name, seconds in zip(calls, ours, strict=True):
            title = f"{kind}, {name}: {seconds:.2f} s over {counting:.2f} s"
            yield report(title, f"{seconds / counting:.1f}", "< 5", seconds < 5 * counting)


def memory():
    """The peak of the command, which also reads the file and writes the JSON."""
    with tempfile.TemporaryDirectory() as name:
        card, file, history = (
            card_file(Path(name), card_of("sound")),
            Path(name) / "history.csv",
            simulated("white noise"),
        )
        csv.write_csv(
            pa.table({"strain": (0.006 * history).round(8), "nominal_stress": (400 * history).round(3)}), file
        )
        del history
        for options in ([], ["--kt", "2"]):
            command = [sys.executable, "-m", "strainfit", "damage", card, file, "--json", *options]
            done = subprocess.run([sys.executable, "-c", PEAK_MEMORY, *command], capture_output=True, check=True)
            megabytes = int(done.stdout) * 1024 / 1e6
            title = f"strainfit damage {' '.join(options)}"
            yield report(title, f"{megabytes:.0f} MB", "< 1000 MB", megabytes < 1000)


def agreement(histories=20):
    """pyLife gives the loops at the notch root, and both sets of loops get their lives by the same equation.

    pyLife's HCM algorithm sometimes leaves out the largest loop, which its own four-point counting finds. Such a
    history is no reference, so it is only counted.
    """
    errors = []
    for seed in range(histories):
        history = 400 * simulated("filtered noise", 1000, seed) + 40 * (seed % 5 - 2)
        loops = pylife_notch_loops(AISI_4340, 2.5, history)
        if not np.isclose((loops.loads_max - loops.loads_min).max(), 2.5 * 2 * pylife_amplitudes(history).max()):
            continue
        lives = corrected_cycles("swt", AISI_4340.strain_life(), loops.epsilon_a, loops.S_a, loops.S_m)
        errors.append(damage(AISI_4340, history, kt=2.5, net_section="yielding").damage / np.sum(1 / lives) - 1)
    worst = 100 * np.abs(errors).max()
    yield report(
        f"damage at a notch: worst of {len(errors)} of {histories} histories", f"{worst:.4f} %", "< 0.5 %", worst < 0.5
    )


def coverage(campaigns=200):
    """Simulated campaigns of 15 tests, whose scatter of log10 life grows from 0.08 to 0.35."""
    truth = Card(**vars(STEEL), K=STEEL.compatible_curve().K, n=STEEL.compatible_curve().n)
    calculations = {
        "a long life with a mean stress": partial(life, strain_amplitude=0.0022, mean_stress=80),
        "a notch": partial(notch, kt=3, nominal_stress=200),
        "a strain history": partial(damage, history=0.006 * simulated("filtered noise", 200)),
    }
    held = dict.fromkeys(calculations, 0)
    for seed in range(campaigns):
        card = card_of_fit(fitted(campaign(seed, specimens=15, scatter=0.08, long_scatter=0.35)), Material(), [], {})
        for name, calculation in calculations.items():
            true, found = calculation(truth), calculation(card)
            held[name] += found.low <= (true.blocks if hasattr(true, "blocks") else true.cycles) <= found.high
    for name, count in held.items():
        yield report(f"the interval of {name}", f"{100 * count / campaigns:.1f} %", ">= 90 %", count >= 0.9 * campaigns)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, memory, agreement, coverage)}
    outcomes = [met for name in sys.argv[1:] or parts for met in parts[name]()]
    sys.exit(not all(outcomes))
