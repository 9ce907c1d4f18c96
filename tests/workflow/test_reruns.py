"""What a second run redoes, and what it must not change."""

import json
import os
import shutil
import time

import strainfit
from strainfit.results.descriptions import with_descriptions
from strainfit.workflow.folder import Workspace
from strainfit.workflow.start import read_plan
from strainfit.workflow.steps.calibrate import calibrate, gather
from strainfit.workflow.steps.reduce import evaluate, stored
from tests.workflow.campaigns import copy_of, redone, reductions, replace_in, results, run, tables


def stamps(folder):
    return {path: path.stat().st_mtime_ns for path in (folder / "reports").rglob("*.*") if ".work" not in path.parts}


def test_a_run_ends_with_constants_and_the_report_and_then_has_nothing_to_do(campaign):
    before = stamps(campaign)
    for file in (campaign / "raw_data").iterdir():
        file.touch()
    done = run(campaign)
    assert stamps(campaign) == before
    assert done.stderr == ""
    assert "σf'" in done.stdout and "simulated" in done.stdout
    assert done.stdout.splitlines()[-1].endswith("report.html")
    assert json.loads(run(campaign, "--json").stdout) == results(campaign)


def test_a_changed_file_redoes_only_its_specimen_even_if_its_time_is_kept(campaign):
    before, file = reductions(campaign), next((campaign / "raw_data").glob("S03_*"))
    status = file.stat()
    file.write_bytes(file.read_bytes() + b"\n")
    os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    run(campaign)
    assert redone(campaign, before) == ["S03"]


def test_a_changed_fit_redoes_no_reduction_and_withdraws_a_card_that_it_no_longer_backs(campaign):
    before = reductions(campaign)
    assert list((campaign / "reports" / "cards").iterdir())
    replace_in(campaign / "config.yaml", "chaboche", "calibration: {valid_range: [1, 2]}\nchaboche")
    run(campaign)
    assert redone(campaign, before) == []
    assert results(campaign)["groups"][0]["calibrations"]["onset"]["flagged"]
    assert list((campaign / "reports" / "cards").glob("*")) == []


def test_a_new_style_redoes_no_fit_even_after_every_file_time_has_changed(campaign, tmp_path):
    package = copy_of(strainfit.__path__[0], tmp_path / "release" / "strainfit")
    replace_in(package / "report" / "templates" / "report.css", "\n", "\n.new-style { color: red }\n")
    for later, file in enumerate(sorted(campaign.rglob("*"), reverse=True)):
        os.utime(file, (time.time() + 3600 + later,) * 2)
    source = results(campaign)["provenance"]["source"]
    run(campaign, env=os.environ | {"PYTHONPATH": str(package.parent)})
    log = (campaign / "reports" / ".work" / "snakemake.log").read_text(encoding="utf-8")
    assert "rule render_report" in log and "rule fit_constants" not in log and "rule reduce_specimen" not in log
    assert results(campaign)["provenance"]["source"] != source
    assert ".new-style" in (campaign / "reports" / "report.html").read_text(encoding="utf-8")


def test_fits_in_this_process_equal_those_of_the_rules(finished, monkeypatch):
    monkeypatch.chdir(finished)
    plan, work = read_plan(finished, finished / "reports"), Workspace.of(finished / "reports")
    found = {name: stored(work, name, task) for name, task in plan.specimens.items()}
    assert evaluate(plan.specimens["S01"])[0] == found["S01"][0]
    assert stored(work, "S01", plan.specimens["S01"].model_copy(update={"modulus": 1e5})) is None
    (group,) = plan.groups.values()
    data = gather(group, {name: pair[0] for name, pair in found.items()}, lambda name: found[name][1])
    (expected,) = strainfit.load_results(finished / "reports").groups
    fitted, later = with_descriptions(calibrate(data, plan.config.seed), group), {"chaboche", "cards", "assessment"}
    assert fitted.model_dump_json(exclude=later) == expected.model_dump_json(exclude=later)


def test_one_core_in_another_folder_and_order_gives_the_same_numbers(finished, campaign):
    shutil.rmtree(campaign / "reports")
    headings, *rows = (campaign / "specimens.csv").read_text(encoding="utf-8").splitlines()
    (campaign / "specimens.csv").write_text("\n".join([headings, *reversed(rows)]), encoding="utf-8")
    os.utime(next((campaign / "raw_data").iterdir()), (time.time() + 3600,) * 2)  # the test machine's clock is wrong
    run(campaign, "--cores", 1, env=os.environ | {"SNAKEMAKE_PROFILE": "a-profile-for-other-workflows"})
    assert results(campaign)["groups"] == results(finished)["groups"]
    assert tables(campaign)["constants.csv"] == tables(finished)["constants.csv"]
    assert tables(campaign)["specimens.csv"] == tables(finished)["specimens.csv"]


def test_a_deleted_or_edited_output_is_restored(finished, campaign):
    before = reductions(campaign)
    (campaign / "reports" / "report.pdf").unlink()
    (campaign / "reports" / "constants.csv").write_text("edited")
    (campaign / "reports" / "mine.txt").write_text("kept")
    run(campaign)
    assert tables(campaign) == tables(finished)
    assert (campaign / "reports" / "report.pdf").read_bytes().startswith(b"%PDF")
    assert (campaign / "reports" / "mine.txt").read_text() == "kept"
    assert redone(campaign, before) == []
