"""The 42CrMoS4 tensile tests, from their curves alone, against their laboratory's results.

python -m benchmarks.tensile        needs STRAINFIT_REFERENCE_DATA
"""

import os
import sys
import tempfile
from pathlib import Path

from strainfit.io.settings import ReadingSettings
from strainfit.workflow.tensile import evaluate_file

TARGETS = {"modulus": 5.0, "yield_strength": 1.0, "tensile_strength": 0.2}  # in per cent
LABELS = {
    "Slope of linear-elastic region:": "modulus",
    "Yield stress at 0.2% plastic strain:": "yield_strength",
    "Ultimate tensile strength:": "tensile_strength",
    "Reduction of area:": "reduction_of_area",
}


def laboratory_results(file):
    rows = [line.split("\t") for line in file.read_text(encoding="utf-8").splitlines()]
    return {LABELS[row[0]]: float(row[1]) for row in rows if row[0] in LABELS}


def without_results(file, folder):
    """A copy without the results in its header."""
    lines = file.read_text(encoding="utf-8").splitlines(keepends=True)
    copy = folder / file.name
    copy.write_text("".join(line for line in lines if line.split("\t")[0] not in LABELS), encoding="utf-8")
    return copy


def errors(found, stated):
    return {name: 100 * (found[name] / stated[name] - 1) for name in TARGETS}


def main():
    files = sorted((Path(os.environ["STRAINFIT_REFERENCE_DATA"]) / "42crmos4-tensile").glob("*.csv"))
    with tempfile.TemporaryDirectory() as folder:
        found = [dict(evaluate_file(without_results(file, Path(folder)), ReadingSettings())) for file in files]
    each = [errors(tensile, laboratory_results(file)) for tensile, file in zip(found, files, strict=True)]
    worst = {name: max(abs(error[name]) for error in each) for name in TARGETS}
    for name, target in TARGETS.items():
        print(f"{name:17} worst of {len(files)} files {worst[name]:.2f} %, target {target:g} %")
    return int(any(worst[name] > target for name, target in TARGETS.items()))


if __name__ == "__main__":
    sys.exit(main())
