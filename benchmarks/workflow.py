"""A whole run of the Alloy 617 campaign, against release 1.0 in the same run, and the rerun after one exclusion.

python -m benchmarks.workflow [REPEATS]

It needs git, a clone, and STRAINFIT_REFERENCE_DATA. Both versions use the libraries that are installed now, on two
cores. The targets are for the elapsed time, on a quiet machine. On a busy one, compare the CPU time.
"""

import compileall
import csv
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import time
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "docs" / "examples" / "alloy617"
RELEASE = "e99c0b1"
# A specimen of the group that gets a card, so that its exclusion repeats every kind of fit.
EXCLUDED = "43-6"
TARGETS = {"first run": 1 / 2, "after one exclusion": 1 / 3, "nothing to do": None}


def unpack_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", RELEASE, "pipeline"], cwd=ROOT, check=True, capture_output=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder / "pipeline"


def new_campaign(folder: Path) -> Path:
    shutil.copytree(EXAMPLE, folder)
    data = Path(os.environ["STRAINFIT_REFERENCE_DATA"], "alloy617").absolute()
    config = (folder / "config.yaml").read_text(encoding="utf-8")
    config = config.replace("raw_data: alloy617", f"raw_data: {json.dumps(str(data))}")
    (folder / "config.yaml").write_text(config, encoding="utf-8")
    return folder


def exclude(sheet: Path) -> None:
    rows = list(csv.DictReader(sheet.read_text(encoding="utf-8").splitlines()))
    (row,) = (row for row in rows if row["specimen"] == EXCLUDED)
    row |= {"exclude": "yes", "reason": "Excluded for the benchmark"}
    with sheet.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, row)
        writer.writeheader()
        writer.writerows(rows)


def timed_run(code: Path, campaign: Path) -> tuple[float, float]:
    """The elapsed seconds, and the CPU seconds of all processes."""
    command = [sys.executable, "-m", "strainfit", "run", str(campaign), "--cores", "2"]
    start, before = time.perf_counter(), os.times()
    subprocess.run(command, env=os.environ | {"PYTHONPATH": str(code)}, check=True, capture_output=True)
    after = os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return time.perf_counter() - start, cpu


def main(repeats: int = 2) -> None:
    times: dict[tuple[str, str], list[tuple[float, float]]] = {}
    with TemporaryDirectory() as scratch:
        versions = {RELEASE: unpack_release(Path(scratch)), "now": ROOT / "pipeline"}
        for code in versions.values():
            compileall.compile_dir(code, quiet=1)
        for repeat in range(repeats):
            campaigns = {version: new_campaign(Path(scratch, f"{version}-{repeat}")) for version in versions}
            for case in TARGETS:
                for version, code in versions.items():
                    if case == "after one exclusion":
                        exclude(campaigns[version] / "specimens.csv")
                    times.setdefault((case, version), []).append(timed_run(code, campaigns[version]))
    print(f"The shortest of {repeats} runs, in seconds:")
    print(f"{'':30}{RELEASE:>9}{'now':>7}{'ratio':>7}")
    for case, target in TARGETS.items():
        for index, kind in enumerate(("elapsed", "CPU")):
            old, new = (min(each[index] for each in times[case, version]) for version in versions)
            remark = f"  (target: at most {target:.2f})" if target and kind == "elapsed" else ""
            print(f"{f'{case}, {kind}':30}{old:9.1f}{new:7.1f}{new / old:7.2f}{remark}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
