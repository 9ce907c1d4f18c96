"""Stable loops of the Alloy 617 tests against their laboratory's: `python -m benchmarks.stable_loops`.

STRAINFIT_REFERENCE_DATA names the folder of public test data. The modulus is compared with that of the tensile tests.
"""

import os
import sys
from pathlib import Path

import numpy as np

from strainfit.cli.console import print_table
from tests.reduction.alloy617 import errors, reduced_tests

TARGETS = {"stress amplitude": 0.01, "loop width": 0.03}


def main() -> int:
    data = Path(os.environ["STRAINFIT_REFERENCE_DATA"])
    found = {row["sample"]: errors(row, summary) for row, summary in reduced_tests(data)}
    names = list(next(iter(found.values())))
    rows = [[specimen, *(f"{100 * each[name]:+.1f}" for name in names)] for specimen, each in found.items()]
    print_table(["Specimen", *names], rows, "Errors in per cent")
    sizes = {name: np.abs([each[name] for each in found.values()]) for name in names}
    for name, size in sizes.items():
        target = f" (target {TARGETS[name]:.0%})" if name in TARGETS else ""
        print(f"{name}: median {np.nanmedian(size):.2%}{target}, worst {np.nanmax(size):.1%}")
    return int(any(np.median(sizes[name]) > target for name, target in TARGETS.items()))


if __name__ == "__main__":
    sys.exit(main())
