"""The detector on simulated peak logs with known cracks: errors, coverage of its intervals, false cracks and speed.

python -m benchmarks.detector [LOGS]
"""

import sys
import time
from dataclasses import replace

import numpy as np

from strainfit.model.settings.reduction import DEFAULT_CRITERIA
from strainfit.reduction.criteria.lives import find_lives
from strainfit.reduction.table import CycleTable
from tests.reduction.criteria.synthetic import MEAN_STRESSES, SHAPES, SOFTENINGS, Log

PERCENTS = {"onset": 0, "asymmetry_1": 1, "asymmetry_20": 20}
DEFECTS = {
    "none": [{}],
    "mean stress": [{"mean_stress": name} for name in MEAN_STRESSES if name != "none"],
    "softening": [{"softening": name} for name in SOFTENINGS if name != "none"],
    "every 100th cycle": [{"cycles": cycles, "every": 100} for cycles in (3000, 10_000, 50_000)],
    "spikes": [{"spikes": 0.01}],
    "serrations": [{"serrations": 0.005}],
    "ramp-in": [{"ramp_in": 20}],
    "after fracture": [{"after_fracture": 100}],
    "50 cycles": [{"cycles": 50}],
    "2 % noise": [{"noise": 0.014}],
    "0.2 % wander": [{"wander": 0.002}],
}


def random_log(random, defects):
    def one_of(choices):
        return choices[random.integers(len(choices))]

    plain = Log(
        cycles=one_of([200, 1000, 5000, 20_000]),
        onset=random.uniform(0.55, 0.92),
        fall=random.uniform(0.3, 0.7),
        shape=one_of(list(SHAPES)),
        noise=one_of([0, 0.001, 0.002, 0.004]),
        seed=int(random.integers(2**32)),
    )
    return replace(plain, **one_of(defects))


def errors_and_coverage(log):
    """For each criterion the relative error, and whether the interval holds the truth."""
    lives = log.found().lives
    truths = {name: log.life(percent) for name, percent in PERCENTS.items()}
    errors = [lives[name].cycles / np.ceil(truth) - 1 for name, truth in truths.items()]
    return errors, [lives[name].low <= truth <= (lives[name].high or np.inf) for name, truth in truths.items()]


def has_false_crack(log):
    lives = replace(log, fall=0).found().lives
    return any(life.status == "detected" for name, life in lives.items() if name != "fracture")


def error_after_a_climb(random):
    """A ratio as in hot Alloy 617: it climbs, falls gently, and steepens. The laboratory's Ni is some 0.5 % down."""
    cycle = np.arange(1, int(10 ** random.uniform(2.4, 4)))
    age, start = cycle / cycle[-1], random.uniform(0.25, 0.7)
    since = np.maximum(age - start, 0) / (1 - start)
    climb = random.uniform(0, 0.04) * -np.expm1(-age / start / random.uniform(0.15, 0.6))
    fall = random.uniform(0.04, 0.2) * since ** random.uniform(1, 2.2) + 0.2 * since ** random.uniform(3, 7)
    ratio = 1 + climb - fall
    noisy = ratio * random.normal(1, random.uniform(0.004, 0.012), len(cycle))
    life = find_lives(CycleTable(cycle, 100 * noisy, np.full(len(cycle), -100.0)), ["onset"]).lives["onset"]
    return life.cycles / cycle[ratio > 0.995 * ratio.max()][-1] - 1


def seconds_for(cycles):
    table = Log(cycles=cycles).table()
    start = time.process_time()
    find_lives(table, DEFAULT_CRITERIA)
    return time.process_time() - start


def main(count=100):
    random = np.random.default_rng(0)
    print(f"{count} logs a row. Targets: 1 % life within 2 %, intervals holding 95 %, no false crack.")
    print(f"{'':18}{'1 % life within 2 %':>20}{'onset bias':>12}{'90 % within':>12}   held: onset  1 %  20 %  false")
    for name, defects in DEFECTS.items():
        logs = [random_log(random, defects) for _ in range(count)]
        errors, held = (np.array(column) for column in zip(*map(errors_and_coverage, logs), strict=True))
        onset, within = errors[:, 0], np.mean(np.abs(errors[:, 1]) <= 0.02)
        print(
            f"{name:18}{within:20.0%}{np.median(onset):+12.1%}{np.quantile(np.abs(onset), 0.9):12.1%}{'':8}",
            *(f"{fraction:5.0%}" for fraction in held.mean(axis=0)),
            f"{sum(map(has_false_crack, logs)):5}",
        )
    errors = np.abs([error_after_a_climb(random) for _ in range(3 * count)])
    print(
        f"Climb, then a gentle fall: onset against the cycle 0.5 % below the top, median error {np.median(errors):.1%} "
        f"(target 5 %), within 25 % {np.mean(errors <= 0.25):.0%} (target 90 %)"
    )
    print(f"100,000 cycles: {seconds_for(100_000):.3f} s (target 0.1); a million: {seconds_for(1_000_000):.3f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
