"""The whole `strainfit fit --by` process on 500 simulated campaigns of 8 specimens, most of them with runouts.

It also times one full fit of 15 specimens, after the imports.

python -m benchmarks.fit_speed
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import strainfit
from tests.calibration.campaigns import MODULUS, Plan, write_table

CAMPAIGNS = 500
TARGET, SINGLE_TARGET = 30.0, 1.0


def single_fit(folder):
    table = write_table(folder / "single.csv", {"simulated": Plan(15, 150_000).campaign(np.random.default_rng(0))})
    strainfit.fit(table, modulus=MODULUS)  # imports the libraries
    start = time.perf_counter()
    strainfit.fit(table, modulus=MODULUS)
    return time.perf_counter() - start


def main():
    plan, generator = Plan(limit=150_000), np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        groups = {f"simulated {number}": plan.campaign(generator) for number in range(CAMPAIGNS)}
        table = write_table(Path(folder) / "simulated.csv", groups)
        command = [
            sys.executable,
            "-m",
            "strainfit",
            "fit",
            table,
            "--by",
            "campaign",
            "--modulus",
            str(MODULUS),
            "--json",
        ]
        start = time.perf_counter()
        answer = subprocess.run(command, capture_output=True, check=True).stdout
        seconds = time.perf_counter() - start
        single = single_fit(Path(folder))
    fitted = [group for group in json.loads(answer)["groups"] if group["constants"]["c"]["low"] is not None]
    with_runouts = sum(group["runouts"] > 0 for group in fitted)
    print(f"{len(fitted)} campaigns fitted, {with_runouts} with runouts, in {seconds:.1f} s; target {TARGET:.0f} s")
    print(f"One full fit of 15 specimens: {single:.2f} s; target {SINGLE_TARGET:.0f} s")
    return int(seconds > TARGET or single > SINGLE_TARGET or len(fitted) < CAMPAIGNS)


if __name__ == "__main__":
    sys.exit(main())
