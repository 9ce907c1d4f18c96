"""The Alloy 617 tests beside their laboratory's own mid-life values."""

import csv
import math

from strainfit.io.settings import ReadingSettings
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.workflow.specimen import reduce_files

MODULI = {"850": 153_000, "950": 144_000}


def reduced_tests(data):
    """Each row of the laboratory's table, with the reduction of that test's peak log and loops."""
    folder = data / "alloy617"
    with (folder / "laboratory_results.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            files = [folder / row["peak_file"], folder / row["loop_file"]]
            yield row, reduce_files(files, ReadingSettings(), ReductionSettings()).summary


def errors(row, summary):
    """The laboratory's mid-life is half of its life to a 20 % fall of the peak ratio."""
    stable = summary.lives["asymmetry_20"].stable
    return {
        "stress amplitude": stable.stress_amplitude / ((float(row["maxmid_MPa"]) - float(row["minmid_MPa"])) / 2) - 1,
        "loop width": stable.loop_width / (float(row["inelmid_pct"]) / 100) - 1,
        "modulus": (summary.modulus or math.nan) / MODULI[row["T_C"]] - 1,
        "strain rate": summary.strain_rate / float(row["rate_per_s"]) - 1,
    }
