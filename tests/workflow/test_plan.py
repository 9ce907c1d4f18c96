"""Which jobs a change makes out of date. No job is run here."""

import tomllib

import pytest
from packaging.requirements import Requirement

from strainfit.workflow import fingerprints
from strainfit.workflow.start import read_plan
from strainfit.workflow.tasks import MAX_KEY_LENGTH, key_of
from tests.workflow.campaigns import ROOT, copy_of, replace_in, small_campaign

RESULTS = {"collect_results", "write_tables", "compose_report", "render_report", "publish"}
CARDS = {"write_cards", *RESULTS}
FITS = {"fit_constants", "compare_estimates", "fit_chaboche", "plot_fits", *CARDS}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = small_campaign(tmp_path_factory.mktemp("plan") / "campaign")
    replace_in(folder / "config.yaml", "enabled: false", "enabled: true")
    rows = [f"S0{number},{'AB'[number > 3]},S0{number}_*,,," for number in range(1, 6)]
    headings = "specimen,group,files,exclude,life_by_hand,reason,date,machine,fracture_location,waveform,frequency,note"
    (folder / "specimens.csv").write_text("\n".join([headings, *rows]))
    return folder, jobs_of(folder)


def jobs_of(folder):
    return read_plan(folder, folder / "reports").fingerprints


def outdated(folder, before):
    return {job for job, fingerprint in jobs_of(folder).items() if before.get(job) != fingerprint}


def rules(jobs):
    return {job.partition(".")[0] for job in jobs}


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("config.yaml", "simulated", "simulated", set()),
        ("config.yaml", "simulated", "report: {author: Me}\nsimulated", RESULTS),
        ("config.yaml", "poisson: 0.3", "poisson: 0.3, description: Bar, condition: Annealed", RESULTS),
        ("config.yaml", "simulated", "cards: {units: SI}\nsimulated", CARDS),
        ("config.yaml", "enabled: true", "backstresses: 1", {"fit_chaboche", *CARDS}),
        ("config.yaml", "simulated", "seed: 1\nsimulated", FITS),
        ("config.yaml", "onset, fracture", "onset", {"reduce_specimen", *FITS}),
        ("specimens.csv", "S02_*,,,", "S02_*,,,,14.03.2025,Frame 2,shoulder,sine,0.5,Polished twice", RESULTS),
        ("specimens.csv", "S02_*,,,", "S02_*,yes,,Buckled", FITS),
        ("specimens.csv", "S02_*,,,", "S02_*,,100,Replica", FITS),
    ],
)
def test_an_edit_redoes_the_rules_that_use_it(original, tmp_path, file, old, new, expected):
    folder = copy_of(original[0], tmp_path / "copy")
    replace_in(folder / file, old, new)
    jobs = outdated(folder, original[1])
    assert rules(jobs) == expected
    assert file == "config.yaml" or not any(".B" in job for job in jobs)
    assert not (folder / "reports").exists()


@pytest.mark.parametrize(
    ("library", "expected"),
    [
        *((name, {"reduce_specimen", *FITS}) for name in ("nptdms", "python-calamine", "xlrd")),
        ("statsmodels", FITS),
        ("matplotlib", {"plot_fits", *RESULTS}),
    ],
)
def test_a_new_version_of_a_library_redoes_what_it_made(original, monkeypatch, library, expected):
    assert library in fingerprints.versions()
    monkeypatch.setitem(fingerprints.versions(), library, "999")
    assert rules(outdated(*original)) == expected


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("report/templates/report.css", {"plot_fits", *RESULTS}),
        ("calibration/fit.py", FITS),
        ("reduction/specimen.py", {"reduce_specimen", *FITS}),
    ],
)
def test_new_code_redoes_the_rules_that_use_it(original, monkeypatch, request, file, expected):
    request.addfinalizer(fingerprints.source_digest.cache_clear)
    monkeypatch.setitem(fingerprints._sources(), file, fingerprints._sources()[file] + b" ")
    fingerprints.source_digest.cache_clear()
    assert rules(outdated(*original)) == expected


def test_every_library_that_can_change_a_result_belongs_to_a_stage():
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    no_part_in_results = {"click", "filelock", "flask", "plotly", "rich", "waitress"}
    assert {Requirement(line).name for line in wanted} - set(fingerprints.versions()) <= no_part_in_results


def test_long_names_that_differ_only_at_their_end_get_short_keys_of_their_own():
    keys = {key_of("a very long name of a specimen " * 3 + end) for end in "12"} | {key_of("x" * 30 + e) for e in "12"}
    assert len(keys) == 4 and max(map(len, keys)) == MAX_KEY_LENGTH
    assert all(key_of(key) == key for key in keys)
