"""What a user gets who never sees the checkout."""

import json
import os
import shutil
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from tests.review.client import Client, review_process
from tests.workflow.campaigns import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def python(*arguments, **process):
    done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, encoding="utf-8", **process)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(source, target):
    python("-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation", "--target", target, source)
    return target


def files_of(package):
    return {path.relative_to(package) for path in package.rglob("*.*") if "__pycache__" not in path.parts}


def test_a_wheel_runs_the_example_away_from_the_checkout(tmp_path):
    python("-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
    site = install(next(tmp_path.glob("*.whl")), tmp_path / "site")
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert python("-c", "import strainfit; print(strainfit.__file__)", **away).startswith(str(site))

    python("-m", "strainfit", "init", "demo", "--example", **away)
    python("-m", "strainfit", "run", "demo/config.yaml", "--out", "out", **away)

    out = tmp_path / "out"
    promised = {"report.html", "report.pdf", "results.json", "specimens.csv", "constants.csv", "cards", "figures"}
    assert promised <= {path.name for path in out.iterdir()}
    (group,) = json.loads((out / "results.json").read_bytes())["groups"]
    constants = group["calibrations"]["onset"]["constants"]
    for name, truth in {"B": 0.0055, "b": -0.062, "C": 0.85, "c": -0.8}.items():
        assert constants[name]["low"] < truth < constants[name]["high"]

    with review_process("demo", **away) as (_, address):
        for page in ("setup", "plotly.js", "static/page.js", "static/plots.js", "static/review.css"):
            assert Client(address).get(page).status == 200


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="needs git and a clone")
def test_a_git_url_installs_every_committed_file_of_the_package(tmp_path):
    site = install(f"git+{ROOT.as_uri()}", tmp_path / "site")
    listing = ["git", "ls-tree", "-r", "--name-only", "HEAD:pipeline/strainfit"]
    committed = subprocess.run(listing, cwd=ROOT, capture_output=True, text=True, check=True).stdout.splitlines()
    assert {path.as_posix() for path in files_of(site / "strainfit")} == set(committed)


def test_the_conda_environment_is_the_projects_own():
    interpreter, _, installed = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    assert interpreter.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    assert installed == {"pip": ["--constraint constraints.txt", "--editable ."]}


def test_every_dependency_is_pinned_within_its_range_and_without_a_url():
    text = (ROOT / "constraints.txt").read_text(encoding="utf-8")
    pins = [Requirement(line) for line in text.splitlines()]
    pinned = {pin.name: next(iter(pin.specifier)).version for pin in pins if not pin.marker or pin.marker.evaluate()}
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    for wanted in map(Requirement, [*PROJECT["dependencies"], *extras]):
        assert pinned[canonicalize_name(wanted.name)] in wanted.specifier
    assert "/" not in text
