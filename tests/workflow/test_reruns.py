"""What a second run redoes, and what it must not change."""

import json
import os
import shutil
import subprocess
import sys

import strainfit
from tests.workflow.campaigns import ROOT, copy_of, redone, reductions, replace_in, results, run, tables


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


def test_new_code_redoes_the_stages_that_it_touches(campaign, tmp_path):
    package = copy_of(strainfit.__path__[0], tmp_path / "release" / "strainfit")
    release = os.environ | {"PYTHONPATH": str(package.parent)}
    before, source = reductions(campaign), results(campaign)["provenance"]["source"]
    replace_in(package / "calibration" / "fit.py", "\n", "\n# changed\n")
    run(campaign, env=release)
    assert redone(campaign, before) == []
    assert results(campaign)["provenance"]["source"] != source
    replace_in(package / "reduction" / "specimen.py", "\n", "\n# changed\n")
    run(campaign, env=release)
    assert redone(campaign, before) == sorted(before)


def test_one_core_in_another_folder_and_order_gives_the_same_numbers(finished, campaign):
    shutil.rmtree(campaign / "reports")
    headings, *rows = (campaign / "specimens.csv").read_text(encoding="utf-8").splitlines()
    (campaign / "specimens.csv").write_text("\n".join([headings, *reversed(rows)]), encoding="utf-8")
    run(campaign, "--cores", 1)
    assert results(campaign)["groups"] == results(finished)["groups"]
    assert tables(campaign)["constants.csv"] == tables(finished)["constants.csv"]
    assert tables(campaign)["specimens.csv"] == tables(finished)["specimens.csv"]


def test_the_snakefile_starts_the_same_rules(finished, campaign):
    shutil.rmtree(campaign / "reports")
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", "--cores", "2"]
    done = subprocess.run([*snakemake, "--config", "campaign=config.yaml"], cwd=campaign, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert tables(campaign) == tables(finished)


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
