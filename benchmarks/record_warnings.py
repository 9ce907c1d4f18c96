"""How often each warning is raised on the real records: `python -m benchmarks.record_warnings`.

STRAINFIT_REFERENCE_DATA names the folder of public test data. Each record is reduced with only the settings that it
needs to be read, so E is given only where there is no loop to measure it on. `--each` lists the specimens too.
"""

import csv
import os
import sys
from collections import defaultdict
from pathlib import Path

from strainfit.cli.console import print_table
from strainfit.io.settings import ReadingSettings
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.workflow.specimen import reduce_files

COMPOSITES = {"area": 50, "columns": {"force": "Machine_Load", "cycle": "Machine_N_cycles"}, "units": {"force": "kN"}}
MAGNESIUM = {"columns": {"cycle": "Cycle", "peak_stress": "sigmaMT (MPa)", "valley_stress": "sigmaMC (MPa)"}}
# The files, their reading settings, and their modulus.
SETS = (
    ("instron-polymer/fatigue/*.csv", {}, 1902),
    ("magnesium-sparse-logs/*.csv", MAGNESIUM, 44_000),
    ("load-controlled-composites/*.csv", COMPOSITES, None),
    ("stainless-loops/*.csv", {}, None),
    ("steel-rising-amplitude/*LP*", {}, None),
    ("steel-irregular-paths/*.csv", {}, None),
    ("steel-ratcheting/*Ratcheting*.csv", {}, None),
)


def reductions(data):
    with (data / "alloy617/laboratory_results.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            files = [data / "alloy617" / row[name] for name in ("peak_file", "loop_file")]
            yield row["sample"], reduce_files(files, ReadingSettings(), ReductionSettings()).summary
    for pattern, reading, modulus in SETS:
        for path in sorted(data.glob(pattern)):
            yield path.stem, reduce_files([path], ReadingSettings(**reading), ReductionSettings(), modulus).summary


def main():
    summaries = dict(reductions(Path(os.environ["STRAINFIT_REFERENCE_DATA"])))
    raised = defaultdict(dict)
    for name, summary in summaries.items():
        for notice in summary.warnings:
            raised[notice.severity, notice.code][name] = notice.message
    order = sorted(raised, key=lambda key: (key[0] == "note", -len(raised[key]), key))
    rows = [[*key, str(len(raised[key])), f"{len(raised[key]) / len(summaries):.0%}"] for key in order]
    print_table(["Severity", "Code", "Specimens", "Rate"], rows)
    cautioned = {name for (severity, _), names in raised.items() if severity != "note" for name in names}
    print(f"{len(cautioned)} of {len(summaries)} specimens have a warning that is more than a note.")
    if "--each" in sys.argv:
        for key in order:
            print(*(f"{key[0]} {key[1]} {name}: {message}" for name, message in raised[key].items()), sep="\n")


if __name__ == "__main__":
    main()
