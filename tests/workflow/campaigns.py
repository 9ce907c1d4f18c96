"""A small simulated campaign, and the real command in a process of its own."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from strainfit.simulation.campaign import write_campaign

ROOT = Path(__file__).parents[2]
TABLES = ("results.json", "specimens.csv", "constants.csv")


def small_campaign(folder):
    """Five specimens, with nothing asked for that only takes time."""
    write_campaign(folder, specimens=5)
    (folder / "config.yaml").write_text(
        "simulated: true\nraw_data: raw_data\nmaterial: {modulus: 212000, poisson: 0.3}\n"
        "reduction: {criteria: [onset, fracture]}\nchaboche: {enabled: false}\n",
        encoding="utf-8",
    )
    return folder


def copy_of(folder, target):
    return Path(shutil.copytree(folder, target))


def command(*arguments):
    return [sys.executable, "-m", "strainfit", *map(str, arguments)]


def run(folder, *options, status=0, **process):
    done = subprocess.run(command("run", folder, *options), capture_output=True, encoding="utf-8", **process)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def results(folder):
    return json.loads((folder / "reports" / "results.json").read_bytes(), parse_constant=ValueError)


def tables(folder):
    return {name: (folder / "reports" / name).read_bytes() for name in TABLES}


def reductions(folder):
    """When each specimen was last reduced."""
    stores = (folder / "reports" / ".work" / "reduced").glob("*.npz")
    return {path.stem: path.stat().st_mtime_ns for path in stores if path.stat().st_size}


def redone(folder, before):
    return sorted(name for name, time in reductions(folder).items() if before.get(name) != time)


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
