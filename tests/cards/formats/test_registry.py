"""A format is one entry in one module, and everything else follows from it."""

import json
import os
import shutil
import subprocess
import sys

import pytest

import strainfit
from strainfit.cards.formats.registry import FORMATS
from strainfit.workflow.preflight import open_campaign
from tests.cards.samples import typed
from tests.workflow.campaigns import ROOT

TRIAL_MODULE = """
from strainfit.cards.formats.base import SolverFormat

TRIAL = SolverFormat(
    name="a-trial",
    write=lambda context: [f"E {context.stress(context.card.modulus):g}"],
    solver="Trial solver",
    holds="A modulus",
    holds_lives=True,
    suffix=".txt",
    comment="#",
)
"""
USE_THE_TRIAL = """
import json, pathlib, sys
from types import SimpleNamespace
from click.testing import CliRunner
import strainfit
from strainfit.cli.main import cli
from strainfit.report.sections.cards import section
from strainfit.workflow.preflight import open_campaign
from tests.cards.groups import built

config, card = sys.argv[1:]
cards = built(formats=open_campaign(pathlib.Path(config)).config.cards.formats)
print(json.dumps({
    "python": strainfit.write_solver_card(strainfit.load_card(card), "a-trial").text,
    "command": CliRunner().invoke(cli, ["card", card, "--format", "A-Trial"]).stdout,
    "help": CliRunner().invoke(cli, ["card", "--help"]).stdout,
    "files": list(cards.texts),
    "report": section(SimpleNamespace(cards=cards), None).model_dump_json(),
}))
"""


def campaign(folder, formats):
    (folder / "specimens.csv").write_text("specimen,strain_amplitude,cycles\nA,0.01,500\n")
    (folder / "config.yaml").write_text(f"cards: {{formats: [{formats}]}}")
    return folder / "config.yaml"


def test_the_released_formats_keep_their_order_and_their_design_curves():
    released = ["abaqus", "abaqus-deformation", "calculix", "ansys-apdl", "ansys-xml", "nastran", "ls-dyna"]
    assert list(FORMATS)[: len(released)] == released
    assert [name for name in released if FORMATS[name].holds_lives] == ["ansys-xml", "nastran", "ls-dyna"]
    assert all(name == name.lower() for name in FORMATS)


def test_a_new_module_reaches_the_config_the_command_python_and_the_report(tmp_path):
    package = shutil.copytree(strainfit.__path__[0], tmp_path / "copy" / "strainfit")
    (package / "cards" / "formats" / "trial.py").write_text(TRIAL_MODULE)
    done = subprocess.run(
        [sys.executable, "-c", USE_THE_TRIAL, campaign(tmp_path, "A-TRIAL, calculix"), typed(tmp_path)],
        cwd=ROOT,
        env=os.environ | {"PYTHONPATH": str(package.parent)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    used = json.loads(done.stdout)
    assert used["python"].startswith("# Material: AISI 4340") and used["python"].endswith("\nE 207000\n")
    assert used["command"] == used["python"]
    assert "|a-trial" in used["help"] and "Trial solver: A modulus" in used["help"]
    assert used["files"] == ["20C.json", "20C.calculix.inp", "20C.a-trial.txt", "20C.a-trial.design-R90C90.txt"]
    assert "Trial solver" in used["report"]


def test_the_config_ignores_the_letter_case_of_a_format(tmp_path):
    assert open_campaign(campaign(tmp_path, "CalculiX, ' LS-DYNA'")).config.cards.formats == ("calculix", "ls-dyna")


@pytest.mark.parametrize("command", ["run", "check"])
def test_an_unknown_format_is_refused_before_any_job_starts(tmp_path, strainfit, command):
    refusal = strainfit.refusal(command, campaign(tmp_path, "abaqus, nastrn"))
    assert 'config.yaml, key "cards.formats": There is no format "nastrn". Did you mean "nastran"?' in refusal
    assert not (tmp_path / "reports").exists()
