"""Speed on arrays, the hull against brute force, the coverage of lives' intervals, and the recovery of thin loops.

python -m benchmarks.assessment [speed|hull|coverage|loops]
"""

import sys
import time
from functools import partial

import numpy as np

from strainfit.assessment.inelasticity.record import loop_width
from strainfit.assessment.life.solve import life
from strainfit.assessment.multiaxial.hull import prismatic_hull
from strainfit.assessment.multiaxial.solve import multiaxial
from strainfit.assessment.notch.solve import notch
from strainfit.cards.model import Card
from strainfit.laws.notch_rules import RULES
from tests.assessment.notch.test_notch import PARAMETERS
from tests.assessment.samples import AISI_4340, ANGLE, awkward_paths, brute_force_hull, fitted_card, thin_record
from tests.calibration.campaigns import TRUTH

MILLION = 1_000_000
WIDTH = 5e-6


def report(name, figure, target, met):
    print(f"{name:64} {figure:>10}   target {target:14} {'met' if met else 'MISSED'}", flush=True)
    return met


def timed(name, call, limit):
    """The best of three, by the clock."""
    seconds = np.inf
    for _ in range(3):
        start = time.perf_counter()
        call()
        seconds = min(seconds, time.perf_counter() - start)
    return report(name, f"{seconds:.3f} s", f"< {limit} s", seconds < limit)


def speed():
    generator = np.random.default_rng(0)
    strain, mean = generator.uniform(1e-4, 0.02, MILLION), generator.uniform(-100, 200, MILLION)
    nominal = generator.uniform(1, 500, MILLION)
    for kind, card in (("", AISI_4340), (", with intervals", fitted_card())):
        yield timed(f"a million strains{kind}", partial(life, card, strain), 2)
        for rule in ("swt", "morrow"):
            means = 100 if kind else mean
            call = partial(life, card, strain, mean_stress=means, mean_stress_rule=rule)
            yield timed(f"a million strains, {rule}{kind}", call, 2)
        for rule in RULES:
            call = partial(notch, card, 3, nominal, rule=rule, **PARAMETERS)
            yield timed(f"a million notch loads, {rule}{kind}", call, 2)
        shears = {
            "ellipse": np.cos(ANGLE),
            "rectangle": np.clip(9 * np.cos(ANGLE), -1, 1),
            "figure of eight": np.sin(2 * ANGLE),
            "rippled ellipse": np.cos(ANGLE) + 0.002 * np.cos(7 * ANGLE),
        }
        for name, shear in shears.items():
            axial = np.clip(9 * np.sin(ANGLE), -1, 1) if name == "rectangle" else np.sin(ANGLE)
            call = partial(multiaxial, card, 0.004 * axial, 0.0065 * shear, 450 * axial)
            yield timed(f"360 points, {name}{kind}", call, 0.1)
    for name, path in awkward_paths(generator, 360).items():
        yield timed(f"hull alone, {name}", partial(prismatic_hull, path), 0.1)


def hull():
    generator = np.random.default_rng(1)
    paths = [path for points in (6, 10, 16, 24, 60) * 6 for path in awkward_paths(generator, points).values()]
    worst = max(1 - prismatic_hull(path).amplitude / brute_force_hull(path, 61) for path in paths)
    yield report(
        f"largest shortfall on brute force, {len(paths)} paths", f"{100 * worst:.4f} %", "< 0.1 %", worst < 1e-3
    )


def coverage(campaigns=1000):
    queries = {
        "life at 0.5 %": lambda card: life(card, 0.005),
        "life at 0.4 % with a mean stress": lambda card: life(card, 0.004, mean_stress=80),
        "life at a notch": lambda card: notch(card, 3, 250),
    }
    truth = Card(modulus=fitted_card().modulus, **{name: TRUTH[name] for name in TRUTH if name not in "BC"})
    cards = [fitted_card(seed) for seed in range(campaigns)]
    for name, query in queries.items():
        true = query(truth).cycles
        fraction = 100 * np.mean([found.low <= true <= found.high for found in map(query, cards)])
        yield report(f"{name}: {campaigns} campaigns of 8", f"{fraction:.1f} %", "93 to 97 %", 93 <= fraction <= 97)


def loops():
    for noise, cycles, samples, records in ((2e-5, 2000, 100, 200), (1e-4, 20_000, 200, 10)):
        made = (thin_record(WIDTH, cycles, samples, noise, seed=seed) for seed in range(records))
        widths = [loop_width(record.strain, record.stress).inelastic_strain for record in made]
        worst = max(abs(width.value / WIDTH - 1) for width in widths)
        name = f"width 5e-6, noise {noise:g}, {cycles} cycles"
        yield report(f"{name}: worst of {records}", f"{100 * worst:.1f} %", "< 20 %", worst < 0.2)
        if records >= 100:
            fraction = 100 * np.mean([width.low <= WIDTH <= width.high for width in widths])
            yield report(f"{name}: intervals that hold it", f"{fraction:.1f} %", "92 to 98 %", 92 <= fraction <= 98)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, hull, coverage, loops)}
    outcomes = [met for name in sys.argv[1:] or parts for met in parts[name]()]
    sys.exit(not all(outcomes))
