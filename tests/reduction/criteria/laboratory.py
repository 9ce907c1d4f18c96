"""The 24 Alloy 617 tests, reduced and set against their laboratory's own results."""

import csv
from dataclasses import dataclass

import numpy as np

from strainfit.io.settings import ReadingSettings
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.model import ReducedSpecimen
from strainfit.workflow.specimen import reduce_files

MODULI = {"850": 153_000.0, "950": 144_000.0}
MEDIAN_TARGETS = {"onset": 0.05, "asymmetry_20": 0.01, "stress amplitude": 0.01, "loop width": 0.03}


@dataclass(frozen=True)
class Compared:
    row: dict[str, str]
    reduced: ReducedSpecimen

    @property
    def onset(self):
        """The laboratory's, or None where it found no crack."""
        return float(self.row["Ni"]) if self.row["Ni"] else None

    def errors(self):
        """Relative to the laboratory, whose mid-life loop is the one at half of its 20 % life."""
        lives, row = self.reduced.summary.lives, self.row
        stable = lives["asymmetry_20"].stable
        errors = {
            "stress amplitude": 2 * stable.stress_amplitude / (float(row["maxmid_MPa"]) - float(row["minmid_MPa"])) - 1,
            "loop width": 100 * stable.loop_width / float(row["inelmid_pct"]) - 1,
        }
        if self.onset:
            errors["onset"] = lives["onset"].cycles / self.onset - 1
            errors["asymmetry_20"] = lives["asymmetry_20"].cycles / float(row["Nf"]) - 1
        return errors


def compare(reference_data):
    folder = reference_data / "alloy617"
    with (folder / "laboratory_results.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    compared = {}
    for row in rows:
        paths = [folder / row["peak_file"], folder / row["loop_file"]]
        amplitude = float(row["range_pct"]) / 200
        reduced = reduce_files(paths, ReadingSettings(), ReductionSettings(), MODULI[row["T_C"]], amplitude)
        compared[row["sample"]] = Compared(row, reduced)
    return compared


def sizes_of_errors(compared, quantity):
    errors = [each.errors() for each in compared.values()]
    return np.abs([error[quantity] for error in errors if quantity in error])


def rows_of(table, rows):
    """The stress peaks of some rows of a table."""
    return type(table)(table.cycle[rows], table.peak_stress[rows], table.valley_stress[rows])
