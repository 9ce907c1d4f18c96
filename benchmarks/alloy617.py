"""The reduction of 24 Alloy 617 tests against their laboratory's results. Needs STRAINFIT_REFERENCE_DATA.

python -m benchmarks.alloy617               each specimen's errors, and the medians against their targets
python -m benchmarks.alloy617 --stability   also with altered records, and with each constant halved and doubled
"""

import os
import sys
from contextlib import ExitStack
from importlib import import_module
from itertools import product
from pathlib import Path
from pkgutil import iter_modules
from unittest.mock import patch

import numpy as np

from strainfit.core import statistics
from strainfit.reduction import criteria
from strainfit.reduction.criteria.lives import find_lives
from strainfit.reduction.table import CycleTable
from tests.reduction.criteria.laboratory import MEDIAN_TARGETS, compare, rows_of, sizes_of_errors

MODULES = [import_module(f"{criteria.__name__}.{found.name}") for found in iter_modules(criteria.__path__)]
# Names, positions in the table of trend terms and the quantiles of a 95 % interval cannot be tuned.
NOT_TUNABLE = {"_FIRST_CLIMB", "_STEP_DOWN", "_NO_TERM", "TREND_MODELS", "DEFAULT_CRITERIA", *vars(statistics)}
# Every other numeric constant of the package is found here, so a new one is included without further work.
CONSTANTS = {
    name: value
    for module in MODULES
    for name, value in vars(module).items()
    if name.isupper() and name not in NOT_TUNABLE and isinstance(value, int | float | tuple | np.ndarray)
}
CROSS_VALIDATED = ("FITTED_DEPTH", "MAX_AVERAGED_CYCLES", "CURVATURE_PENALTY")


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


def error(onset, expected):
    """Infinite if the crack is missed."""
    return abs(onset.cycles / expected - 1) if onset.status == "detected" else np.inf


def onset_error(table, expected):
    return error(find_lives(table, ["onset"]).lives["onset"], expected)


def summary(label, errors, hot, more=""):
    errors = np.asarray(errors)
    print(f"{label:34}{np.median(errors):8.1%}{errors.max():9.1%}{np.median(errors[hot]):11.1%}{more}", flush=True)


def stretched(table, factor, random):
    """The same history over another life. Each new cycle takes the peaks of a logged one near its position."""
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


def scaled(value, factor):
    """Counts stay whole numbers, and all elements of a tuple or array are scaled together."""
    if isinstance(value, tuple):
        return tuple(scaled(element, factor) for element in value)
    return round(value * factor) if isinstance(value, int) else value * factor


def changed(factors):
    """A context in which each named constant is scaled, in its own module and in those that import it."""
    changes = ExitStack()
    for module, (name, factor) in product(MODULES, factors.items()):
        if name in vars(module):
            assert vars(module)[name] is CONSTANTS[name], f"Two constants are named {name}."
            changes.enter_context(patch.object(module, name, scaled(CONSTANTS[name], factor)))
    return changes


def with_each_constant(compared, hot):
    print(
        f"\n{len(CONSTANTS)} constants. The last two columns are the largest error of asymmetry_20, and false cracks."
    )
    for name, factor in product(CONSTANTS, (0.5, 2)):
        with changed({name: factor}):
            found = [(each, find_lives(each.reduced.table, ["onset", "asymmetry_20"]).lives) for each in compared]
        cracked = [(each, lives["onset"], lives["asymmetry_20"]) for each, lives in found if each.onset]
        onsets = [error(onset, each.onset) for each, onset, _ in cracked]
        worst = max(abs((life.cycles or np.inf) / float(each.row["Nf"]) - 1) for each, _, life in cracked)
        false_cracks = sum(lives["onset"].status == "detected" for each, lives in found if not each.onset)
        summary(f"{name} × {factor}", onsets, hot, f"{worst:9.1%}{false_cracks:4}")


def cross_validated(cracked, hot):
    """Leave-one-out: each test is scored with the factors that are best for all the other tests."""
    errors = []
    for factors in product((0.5, 1, 2), repeat=len(CROSS_VALIDATED)):
        with changed(dict(zip(CROSS_VALIDATED, factors, strict=True))):
            errors.append([onset_error(each.reduced.table, each.onset) for each in cracked])
    errors = np.array(errors)
    best_for_the_others = np.argmin(errors.sum(axis=1, keepdims=True) - errors, axis=0)
    summary("leave-one-out tuning", errors[best_for_the_others, np.arange(len(cracked))], hot)


def main():
    compared = compare(Path(os.environ["STRAINFIT_REFERENCE_DATA"]))
    against_the_laboratory(compared)
    if "--stability" in sys.argv:
        cracked = [each for each in compared.values() if each.onset]
        hot = np.array([each.row["T_C"] == "950" for each in cracked])
        print(f"\n{'Error of the onset':34}{'median':>8}{'largest':>9}{'at 950 °C':>11}")
        with_altered_records(cracked, hot)
        cross_validated(cracked, hot)
        with_each_constant(compared.values(), hot)


if __name__ == "__main__":
    main()
