"""The warnings that jobs raise. The jobs run in this process, without Snakemake and without a report."""

import contextlib

import numpy as np
import pytest

import strainfit
from strainfit.core.output import MANIFEST
from strainfit.results.manifest import Manifest
from strainfit.workflow import verify
from strainfit.workflow.fingerprints import sha256_of
from strainfit.workflow.folder import Workspace
from strainfit.workflow.job import run_step
from strainfit.workflow.start import read_plan
from tests.workflow.campaigns import copy_of, replace_in, small_campaign

CLEAN_SHEET = "specimen,files\nS01,S01_*\nS02,S02_*\nS03,S03_*\n"
FAULTY_SHEET = """\
specimen,test,files,strain_amplitude,stress_amplitude,cycles,runout
S01,,S01_*,,,,
copy,,S01_*,,,,
S02,,S02_*,,,,yes
S03,step,S03_*,,,,
lost,,lost.csv,,,,
random,,random.csv,,,,
typed,,,0.006,720,5000,
"""
OF_THE_CAMPAIGN = {"identical_files", "specimens_skipped"}
OF_THE_GROUP = {"criterion_not_stated", "flagged_specimens", "left_out_of_fits", "modulus_from_specimens"}


def run_jobs(folder):
    """The folder that holds results.json."""
    plan, work = read_plan(folder, folder / "reports", skip_bad=True), Workspace.of(folder / "reports")
    rules = ("reduce_specimen", "fit_constants", "compare_estimates", "fit_chaboche", "write_cards", "collect_results")
    with contextlib.chdir(folder):
        for job in (job for rule in rules for job in plan.jobs(rule)):
            run_step(work, plan, job)
    return work.new


def codes(holder):
    return {notice.code for notice in holder.warnings}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = small_campaign(tmp_path_factory.mktemp("clean") / "campaign")
    (folder / "specimens.csv").write_text(CLEAN_SHEET)
    return folder, run_jobs(folder)


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    folder = small_campaign(tmp_path_factory.mktemp("faulty") / "campaign")
    (folder / "specimens.csv").write_text(FAULTY_SHEET)
    replace_in(folder / "config.yaml", "modulus: 212000, ", "")
    time = np.arange(0, 200, 0.02)
    strain = np.convolve(np.random.default_rng(0).normal(0, 1e-4, len(time)), np.hanning(40), "same")
    record, headings = np.column_stack([time, strain, 212000 * strain]), "time (s),strain (mm/mm),stress (MPa)"
    np.savetxt(folder / "raw_data" / "random.csv", record, delimiter=",", header=headings, comments="")
    return strainfit.load_results(run_jobs(folder))


def test_a_clean_campaign_has_none_of_these_warnings(clean):
    results = strainfit.load_results(clean[1])
    (group,) = results.groups
    assert codes(results).isdisjoint(OF_THE_CAMPAIGN) and codes(group).isdisjoint(OF_THE_GROUP)
    assert all(codes(specimen).isdisjoint({"runout_by_hand", "no_steps"}) for specimen in group.specimens)


def test_copies_and_skipped_specimens_are_warned_of(faulty):
    messages = {notice.code: notice.message for notice in faulty.warnings}
    assert "copy, S01" in messages["identical_files"]
    assert "lost" in messages["specimens_skipped"]


def test_a_group_is_warned_of_what_its_fits_include_and_leave_out(faulty):
    assert codes(faulty.groups[0]) >= OF_THE_GROUP


def test_a_specimen_is_warned_of_a_sheet_that_contradicts_its_record(faulty):
    specimens = {specimen.name: specimen for specimen in faulty.groups[0].specimens}
    assert "runout_by_hand" in codes(specimens["S02"])
    assert "no_steps" in codes(specimens["S03"])


def test_a_group_without_a_card_gets_no_chaboche_fit_and_a_note_that_says_so(clean, tmp_path):
    folder = copy_of(clean[0], tmp_path / "campaign")
    replace_in(folder / "config.yaml", "chaboche: {enabled: false}", "calibration: {valid_range: [1, 2]}")
    (group,) = strainfit.load_results(run_jobs(folder)).groups
    assert (group.cards.card, group.chaboche.constants, codes(group.chaboche)) == (None, None, {"chaboche_skipped"})


def test_verifying_notes_results_from_other_code(clean, monkeypatch):
    folder, staged = clean
    manifest = Manifest(config=str(folder / "config.yaml"), files={"results.json": sha256_of(staged / "results.json")})
    (staged / MANIFEST).write_text(manifest.model_dump_json())
    assert codes(strainfit.verify_results(staged)) == set()
    monkeypatch.setattr(verify, "source_digest", lambda: "the hash of other code")
    outcome = strainfit.verify_results(staged)
    assert (outcome.ok, codes(outcome)) == (True, {"other_release"})
