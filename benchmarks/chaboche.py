"""How closely and how quickly `strainfit chaboche` fits the public records.

The error is computed here independently, on every sample of the file. The file is read by pandas, not by strainfit.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from strainfit.calibration.chaboche.model import ChabocheConstants

SECONDS = 10


def stainless(path):
    table = pd.read_csv(path)
    return table["Strain 1 (%)"] / 100, table["Stress"]


def structural(path):
    table = pd.read_csv(path)
    return table["e_true"], table["Sigma_true"]


def workbook(path):
    table = pd.read_excel(path, header=6, engine="calamine")
    return table["e_true"], table["sigma_true"]


# The file, its independent reader, the command's flags, and the largest error as a fraction of the stress amplitude.
RECORDS = [
    ("stainless-loops/sample_data_2_1-10c.csv", stainless, [], 0.03),
    ("steel-rising-amplitude/HEM320C-LP8_Specimen_1_processed_data.csv", structural, ["--measures", "true"], 0.05),
    ("steel-rising-amplitude/LP9_1_181211.xlsx", workbook, ["--measures", "true"], 0.05),
    ("steel-irregular-paths/example_1.csv", structural, ["--measures", "true"], 0.05),
    ("steel-irregular-paths/example_2.csv", structural, ["--measures", "true"], 0.05),
]


def main():
    folder = Path(os.environ["STRAINFIT_REFERENCE_DATA"])
    for file, read, flags, target in RECORDS:
        command = [sys.executable, "-m", "strainfit", "chaboche", str(folder / file), *flags, "--json"]
        start = sum(os.times()[:4])
        answer = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        seconds = sum(os.times()[:4]) - start
        constants = ChabocheConstants(**answer["constants"])
        strain, stress = (column.to_numpy() for column in read(folder / file))
        rms = np.sqrt(np.mean((constants.law().stress(strain) - stress) ** 2))
        fraction = rms / (np.ptp(stress) / 2)
        print(
            f"{file}: {len(constants.backstresses)} backstresses, E = {constants.modulus:.0f} MPa\n"
            f"  RMS error on all {len(stress)} samples: {rms:.1f} MPa, {fraction:.2%} of the stress amplitude "
            f"(target {target:.0%}: {'met' if fraction < target else 'MISSED'}; the command states "
            f"{answer['error']['share']:.2%})\n"
            f"  the command: {seconds:.1f} CPU s (target {SECONDS} s: {'met' if seconds < SECONDS else 'MISSED'})"
        )


if __name__ == "__main__":
    main()
