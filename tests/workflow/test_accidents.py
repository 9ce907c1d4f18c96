"""Kills, full disks, rival runs and bad files lose nothing."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

from strainfit.workflow.folder import Workspace
from tests.workflow.campaigns import command, redone, reductions, replace_in, results, run, tables

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs process groups and resource limits")
DIE_IN_THE_CHABOCHE_FIT = """
import os, sys
sys.addaudithook(lambda event, args: event == "import" and args[0].endswith("chaboche.objective") and os._exit(9))
"""


def start(campaign):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command("run", campaign), start_new_session=True, **pipes)


def wait_for(process, folder, pattern):
    while not any(folder.glob(pattern)):
        assert process.poll() is None or any(folder.glob(pattern)), process.communicate()
        time.sleep(0.002)


@posix_only
def test_a_run_that_is_killed_again_and_again_ends_with_the_same_tables(finished, campaign, strainfit):
    out = campaign / "reports"
    shutil.rmtree(out)
    moments = [".work/plan.json", ".work/reduced/*.npz", ".work/drawn/*", ".work/new/figures/*", "*.json"]
    for moment in moments:
        process = start(campaign)
        wait_for(process, out, moment)
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
    run(campaign)
    assert tables(campaign) == tables(finished)
    assert list(out.rglob("*.partial")) == []
    strainfit("verify", out)


def test_a_run_that_was_killed_just_before_it_recorded_its_results_is_finished(finished, campaign):
    Workspace.of(campaign / "reports").published.unlink()
    run(campaign)
    assert tables(campaign) == tables(finished)


@posix_only
def test_rules_that_outlive_a_killed_command_and_two_rival_runs_leave_each_other_whole(finished, campaign, strainfit):
    out = campaign / "reports"
    shutil.rmtree(out)
    killed = start(campaign)
    wait_for(killed, out, ".work/reduced/*.npz")
    killed.kill()
    rivals = [start(campaign), start(campaign)]
    said = [process.communicate()[1] for process in (*rivals, killed)]
    assert [process.returncode for process in rivals] == [0, 0], said
    assert b"Another run" in b"".join(said)
    assert tables(campaign) == tables(finished)
    strainfit("verify", out)


@posix_only
def test_a_disk_that_takes_no_more_keeps_the_earlier_results_and_the_run_resumes(finished, campaign, strainfit):
    import resource

    replace_in(campaign / "config.yaml", "simulated", "seed: 5\nsimulated")
    done = run(campaign, status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000)))
    assert "Free some disk space" in done.stderr
    assert tables(campaign) == tables(finished)
    run(campaign)
    assert results(campaign)["provenance"]["seed"] == 5
    strainfit("verify", campaign / "reports")


def test_every_bad_file_is_named_at_once_and_an_option_goes_on_without_them(campaign):
    shutil.rmtree(campaign / "reports")
    missing, broken = (next((campaign / "raw_data").glob(f"{name}_*")) for name in ("S02", "S04"))
    missing.unlink()
    broken.write_text("Not a test at all.\n")
    refusal = run(campaign, status=2).stderr
    assert missing.name in refusal and broken.name in refusal and "--skip-bad" in refusal
    assert [path.name for path in (campaign / "reports").iterdir()] == [".work"]

    before = reductions(campaign)
    run(campaign, "--skip-bad")
    assert (sorted(before), redone(campaign, before)) == (["S01", "S03", "S05"], [])
    failed = [specimen["name"] for specimen in results(campaign)["groups"][0]["specimens"] if specimen["failure"]]
    assert failed == ["S02", "S04"]
    body = (campaign / "reports" / "report.html").read_text(encoding="utf-8").partition("<body")[2]
    assert "S04" in body.partition("<table")[0]


def test_a_chaboche_job_that_dies_does_not_cost_the_report_and_is_tried_again(campaign, tmp_path):
    replace_in(campaign / "config.yaml", "enabled: false", "enabled: true")
    (tmp_path / "sitecustomize.py").write_text(DIE_IN_THE_CHABOCHE_FIT)
    path = os.pathsep.join([str(tmp_path), *sys.path])
    assert "Chaboche model was not calibrated" in run(campaign, env=os.environ | {"PYTHONPATH": path}).stdout
    (group,) = results(campaign)["groups"]
    assert group["chaboche"]["failure"] and group["cards"]["card"]
    texts = {
        file["format"]: (campaign / "reports" / "cards" / file["name"]).read_text("utf-8")
        for file in group["cards"]["files"]
    }
    assert all("was not calibrated" in texts[name] for name in ("card", "abaqus"))
    assert "was not calibrated" not in texts["ls-dyna"]
    run(campaign)
    assert results(campaign)["groups"][0]["chaboche"]["failure"] is None


@pytest.mark.parametrize("out", [".", "raw_data/../cards/..", "config.yaml"])
def test_results_never_replace_an_input(campaign, strainfit, out):
    sheet = (campaign / "specimens.csv").read_bytes()
    assert "--out" in strainfit.refusal("run", campaign, "--out", campaign / out)
    assert (campaign / "specimens.csv").read_bytes() == sheet


def test_results_never_replace_a_strangers_file(campaign, strainfit, tmp_path):
    (tmp_path / "report.pdf").write_text("mine")
    assert "report.pdf" in strainfit.refusal("run", campaign, "--out", tmp_path)
    assert (tmp_path / "report.pdf").read_text() == "mine"
