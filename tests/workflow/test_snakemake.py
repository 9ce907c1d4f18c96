"""The habits of a Snakemake user."""

import re
import shutil
import subprocess
import sys

import strainfit
from strainfit.workflow.folder import Workspace
from tests.workflow.campaigns import ROOT, redone, reductions, replace_in, results, run, tables

AFTER_THE_FITS = {"write_cards", "plot_fits", "collect_results", "write_tables", "compose_report", "render_report"}
PUBLISHING = {"publish", "published_file", "results"}


def snakemake(folder, *options, snakefile=ROOT / "Snakefile", status=0):
    command = [sys.executable, "-m", "snakemake", "--snakefile", snakefile, *options, "--cores", "2"]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=900)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def rules_in(output):
    return set(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE))


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if ".snakemake" not in path.parts}


def test_a_file_of_the_campaign_in_configfile_is_a_target(finished, campaign):
    shutil.rmtree(campaign / "reports")
    options = ("reports/constants.csv", "--configfile", "campaign/config.yaml")
    before = files_in(campaign.parent)
    planned = snakemake(campaign.parent, *options, "--dry-run")
    assert "input: campaign/raw_data/S03_" in planned and "output: reports/.work/reduced/S03.json" in planned
    assert files_in(campaign.parent) == before

    snakemake(campaign.parent, *options)
    assert tables(campaign.parent) == tables(finished)

    replace_in(campaign / "config.yaml", "simulated", "seed: 5\nsimulated")
    planned = snakemake(campaign.parent, *options, "--dry-run")
    assert "Params have changed" in planned and "reduce_specimen" not in rules_in(planned)


def test_a_dry_run_waits_for_no_lock_and_a_forced_rule_redoes_what_follows_it(campaign):
    work = Workspace.of(campaign / "reports")
    with work.locked("run"), work.locked("rules"):
        before = files_in(campaign)
        assert "Nothing to be done" in snakemake(campaign, "--dry-run")
        planned = snakemake(campaign, "--dry-run", "--forcerun", "fit_constants")
        assert files_in(campaign) == before
    assert rules_in(planned) == {"fit_constants", "compare_estimates"} | AFTER_THE_FITS | PUBLISHING


def test_a_forced_rule_and_a_failed_one_leave_the_published_results_whole(finished, campaign):
    work = Workspace.of(campaign / "reports")
    (work.new / "document.json").write_text("damaged")
    snakemake(campaign, "--forcerun", "render_report", "--rerun-triggers", "params", status=1)
    assert strainfit.verify_results(work.out).ok

    done = snakemake(campaign, "--forcerun", "compose_report")
    assert rules_in(done) == {"compose_report", "render_report"} | PUBLISHING
    assert strainfit.verify_results(work.out).ok and tables(campaign) == tables(finished)


def test_the_manuals_own_rule_follows_the_results_even_if_another_command_wrote_them_last(campaign):
    manual = (ROOT / "docs" / "running.md").read_text(encoding="utf-8")
    snakefile = campaign / "Snakefile"
    snakefile.write_text(re.search(r"^```snakemake\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)[1], encoding="utf-8")
    config, before = campaign / "config.yaml", reductions(campaign)
    replace_in(config, "simulated", "title: First\nsimulated")
    snakemake(campaign, snakefile=snakefile)
    sigma_f = results(campaign)["groups"][0]["verdict"]["constants"]["sigma_f"]["value"]
    assert f"{sigma_f:.0f}" in (campaign / "summary.txt").read_text(encoding="utf-8")

    replace_in(config, "First", "Second")
    run(campaign)
    replace_in(config, "Second", "First")  # the parameters are again those that Snakemake has recorded here
    snakemake(campaign, snakefile=snakefile)
    assert results(campaign)["title"] == "First"
    assert redone(campaign, before) == []


def test_old_results_are_not_taken_for_new_ones_when_the_hidden_folder_is_gone(campaign):
    shutil.rmtree(campaign / "reports" / ".work")
    replace_in(campaign / "config.yaml", "simulated", "seed: 5\nsimulated")
    planned = snakemake(campaign, "reports/constants.csv", "--dry-run")
    assert rules_in(planned) >= {"reduce_specimen", "fit_constants", "publish"}


def test_a_setting_on_the_command_line_is_not_silently_ignored(campaign):
    assert "config file" in snakemake(campaign, "--dry-run", "--config", "seed=3", status=2)


def test_a_faulty_configfile_is_refused_and_no_other_campaign_runs_in_its_place(campaign):
    (campaign / "other.yaml").write_text("materail: {modulus: 200000}")
    options = ("--dry-run", "--configfile", "other.yaml", "--config", "out=elsewhere")
    assert "materail" in snakemake(campaign, *options, status=2)


def test_every_rule_is_described_and_is_in_the_snakefile_and_in_the_manuals_graph():
    text = (ROOT / "pipeline" / "strainfit" / "workflow" / "rules.smk").read_text(encoding="utf-8")
    rules = set(re.findall(r"^rule (\w+):", text, re.MULTILINE))
    assert set(re.findall(r'^rule (\w+):\n    """', text, re.MULTILINE)) == rules
    for page in (ROOT / "Snakefile", ROOT / "docs" / "images" / "rules.svg"):
        assert rules - set(re.findall(r"\w+", page.read_text(encoding="utf-8"))) <= {"all", "published_file"}
