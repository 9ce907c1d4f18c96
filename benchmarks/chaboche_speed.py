"""The CPU time and the error of the Chaboche fit, against release 1.0: `python -m benchmarks.chaboche_speed`.

Only the fit is timed, without imports and reduction. The data are the Alloy 617 tests, in one fit for each temperature.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MODULI = {"850": 153_000, "950": 144_000}


def measure():
    """Runs with either version on the path, and prints the seconds and the RMS error for each temperature."""
    import scipy.optimize  # noqa: F401

    from strainfit.calibration.chaboche import fit
    from strainfit.workflow import specimen

    folder = Path(os.environ["STRAINFIT_REFERENCE_DATA"], "alloy617")
    rows = list(csv.DictReader((folder / "laboratory_results.csv").read_text(encoding="utf-8").splitlines()))
    # The settings are in different modules in the two versions, but both import them here.
    settings, found = (specimen.ReadingSettings(), specimen.ReductionSettings()), {}
    for temperature, modulus in MODULI.items():
        reduced = {
            row["sample"]: specimen.reduce_files([folder / row["peak_file"], folder / row["loop_file"]], *settings)
            for row in rows
            if row["T_C"] == temperature
        }
        start = time.process_time()
        error = fit.fit_chaboche(reduced, None, modulus, fit.ChabocheSettings()).error
        found[temperature] = time.process_time() - start, error.rms
    print(json.dumps(found))


def measured_with(code):
    environment = os.environ | {"PYTHONPATH": str(code)}
    command = [sys.executable, __file__, "--measure"]
    return json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def main():
    from benchmarks.workflow import ROOT, unpack_release

    with tempfile.TemporaryDirectory() as folder:
        before, now = measured_with(unpack_release(Path(folder))), measured_with(ROOT / "pipeline")
    for temperature, (seconds, error) in now.items():
        old_seconds, old_error = before[temperature]
        print(
            f"{temperature} °C: {seconds:.2f} s against {old_seconds:.2f} s ({old_seconds / seconds:.1f} times as "
            f"fast), RMS error {error:.1f} MPa against {old_error:.1f} MPa"
        )


if __name__ == "__main__":
    measure() if "--measure" in sys.argv else main()
