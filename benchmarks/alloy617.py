"""The reduction of 24 Alloy 617 tests against their laboratory's results. Needs STRAINFIT_REFERENCE_DATA.

python -m benchmarks.alloy617               each specimen's errors, and the medians against their targets
python -m benchmarks.alloy617 --stability   also with the records altered, and with other constants in the detector
"""

import os
import sys
from contextlib import ExitStack
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np

from strainfit.reduction.criteria import changepoint, onset
from strainfit.reduction.criteria.lives import find_lives
from strainfit.reduction.table import CycleTable
from tests.reduction.criteria.laboratory import MEDIAN_TARGETS, compare, rows_of, sizes_of_errors

CONSTANTS = [(onset, "FITTED_DEPTH"), (onset, "MOST_AVERAGED"), (changepoint, "BEND_COST")]
OTHER_CONSTANTS = [(onset, "SETTLING"), (onset, "SHAPE_TOLERANCE"), (changepoint, "TERM_COST")]


def against_the_laboratory(compared):
    print(f"{'':8}{'°C':>4}{'Ni':>7}{'onset (95 %)':>24}", *(f"{name:>17}" for name in MEDIAN_TARGETS))
    for name, each in compared.items():
        life, errors = each.reduced.summary.lives["onset"], each.errors()
        found = f"{life.cycles} ({life.low:.0f} to {life.high:.0f})" if life.status == "detected" else life.status
        cells = (f"{errors[key]:+17.1%}" if key in errors else " " * 17 for key in MEDIAN_TARGETS)
        print(f"{name:8}{each.row['T_C']:>4}{each.onset or 0:7.0f}{found:>24}", *cells)
    for quantity, target in MEDIAN_TARGETS.items():
        sizes = sizes_of_errors(compared, quantity)
        print(f"{quantity}: median error {np.median(sizes):.2%} (target {target:.0%}), largest {sizes.max():.1%}")
    print(f"onset within 25 %: {np.mean(sizes_of_errors(compared, 'onset') <= 0.25):.0%} (target 90 %)")


def onset_error(table, expected):
    life = find_lives(table, ["onset"]).lives["onset"]
    return abs(life.cycles / expected - 1) if life.status == "detected" else np.inf


def summary(label, errors, hot):
    errors = np.asarray(errors)
    within, at_950 = np.mean(errors <= 0.25), np.median(errors[hot])
    print(f"{label:34} median {np.median(errors):5.1%}, within 25 % {within:4.0%}, at 950 °C {at_950:5.1%}")


def stretched(table, factor, random):
    """The same course over another life: each new cycle takes the peaks of a logged one near its place."""
    cycle = np.arange(1, int(factor * table.cycle[-1]))
    place = cycle / factor + random.normal(0, 0.003 * table.cycle[-1], len(cycle))
    rows = np.minimum(np.searchsorted(table.cycle, place), len(table.cycle) - 1)
    return CycleTable(cycle, table.peak_stress[rows], table.valley_stress[rows])


def with_altered_records(cracked, hot):
    random = np.random.default_rng(0)

    def noisier(table):
        return CycleTable(
            table.cycle, table.peak_stress * random.normal(1, 0.01, len(table.cycle)), table.valley_stress
        )

    alterations = {
        "every 2nd cycle": (1, lambda table, _: rows_of(table, table.cycle % 2 == 0)),
        "every 5th cycle": (1, lambda table, _: rows_of(table, table.cycle % 5 == 0)),
        "cut halfway from Ni to Nf": (1, lambda table, halfway: rows_of(table, table.cycle < halfway)),
        "1 % more noise": (1, lambda table, _: noisier(table)),
        "a third of the life": (1 / 3, lambda table, _: stretched(table, 1 / 3, random)),
        "5 times the life": (5, lambda table, _: stretched(table, 5, random)),
    }
    for label, (factor, alter) in alterations.items():
        tables = [alter(each.reduced.table, (each.onset + float(each.row["Nf"])) / 2) for each in cracked]
        summary(
            label, [onset_error(table, factor * each.onset) for table, each in zip(tables, cracked, strict=True)], hot
        )


def errors_with(constants, factors, cracked):
    with ExitStack() as changes:
        for (module, name), factor in zip(constants, factors, strict=True):
            changes.enter_context(patch.object(module, name, getattr(module, name) * factor))
        return [onset_error(each.reduced.table, each.onset) for each in cracked]


def with_other_constants(cracked, hot):
    for constant, factor in product(CONSTANTS + OTHER_CONSTANTS, (0.5, 2)):
        summary(f"{constant[1]} × {factor}", errors_with([constant], [factor], cracked), hot)
    errors = np.array([errors_with(CONSTANTS, factors, cracked) for factors in product((0.5, 1, 2), repeat=3)])
    best_for_the_others = np.argmin(errors.sum(axis=1, keepdims=True) - errors, axis=0)
    summary("each left out of the tuning", errors[best_for_the_others, np.arange(len(cracked))], hot)


def main():
    compared = compare(Path(os.environ["STRAINFIT_REFERENCE_DATA"]))
    against_the_laboratory(compared)
    if "--stability" in sys.argv:
        cracked = [each for each in compared.values() if each.onset]
        hot = np.array([each.row["T_C"] == "950" for each in cracked])
        print("\nError of the onset")
        with_altered_records(cracked, hot)
        with_other_constants(cracked, hot)


if __name__ == "__main__":
    main()
