import csv

import numpy as np
import pytest

from strainfit.campaign.drafting.survey import survey
from strainfit.campaign.loading import load_campaign
from tests.workflow.campaigns import copy_of, small_campaign

TIME = np.arange(0, 12, 0.02)


def write(path, headings, *columns, header=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(path, np.column_stack(columns), delimiter=",", header=header + headings, comments="", encoding="utf-8")


def write_record(path, load="stress (MPa)", scale=400, header=""):
    wave = np.sin(2 * np.pi * TIME)
    write(path, f"time (s),strain (mm/mm),{load}", TIME, 0.002 * wave, scale * wave, header=header)


def files_by_specimen(folder):
    groups = load_campaign(folder).groups
    return {(group.name, s.name, s.test): s.files for group in groups for s in group.specimens}


def test_the_examples_bare_files_draft_into_its_own_sheet(tmp_path, strainfit):
    simulated = small_campaign(tmp_path / "simulated")
    folder = copy_of(simulated / "raw_data", tmp_path / "files")
    strainfit("init", folder)
    expected = {
        s.name: sorted(f.removeprefix("raw_data/") for f in s.files) for s in load_campaign(simulated).specimens
    }
    assert {s.name: sorted(s.files) for s in load_campaign(folder).specimens} == expected
    assert strainfit.json("check", folder)["ok"]


def test_files_are_sorted_into_specimens_kinds_and_groups(tmp_path, strainfit):
    write_record(tmp_path / "600C" / "A1 part 1.csv")
    write_record(tmp_path / "600C" / "A1 part 2.csv", scale=390)
    write_record(tmp_path / "B.csv", header="Temperature: 22.6 °C\n")
    write_record(tmp_path / "=C;1.csv", scale=410, header="Temperature: 23.4 °C\n")
    stress = np.linspace(0, 900, 300)
    write(tmp_path / "600C" / "T.csv", "strain (mm/mm),stress (MPa)", stress / 2e5 + (stress / 1200) ** 10, stress)
    (tmp_path / "notes.txt").write_text("Remember the milk.")

    drafted = strainfit.json("init", tmp_path)

    assert files_by_specimen(tmp_path) == {
        ("23C", "B", "fatigue"): ["B.csv"],
        ("23C", "C;1", "fatigue"): ["=C;1.csv"],
        ("600C", "A1", "fatigue"): ["600C/A1 part 1.csv", "600C/A1 part 2.csv"],
        ("600C", "T", "tensile"): ["600C/T.csv"],
    }
    assert [(each["code"], each["message"].split()[0]) for each in drafted["warnings"]] == [
        ("file_not_used", "notes.txt")
    ]
    with (tmp_path / "specimens.csv").open(encoding="utf-8-sig") as sheet:
        assert not any(cell.startswith("=") for row in csv.reader(sheet) for cell in row)


@pytest.mark.parametrize(
    "names",
    [
        ["{}/data.csv"],
        ["{}/Test1/Test1.steps.tracking.csv", "{}/Test1/Test1.steps.trends.csv"],
        ["{}/cyclic.csv", "{}/pv.csv"],
        ["{}_data.csv", "{}_peak_valley.csv"],
        ["loops/{}.csv", "peaks/{}.csv"],
    ],
)
def test_layouts_of_a_record_and_its_peak_log(tmp_path, strainfit, names):
    for specimen in ("S1", "S2"):
        record, *logs = (tmp_path / name.format(specimen) for name in names)
        write_record(record)
        for log in logs:
            write(log, "cycle,max stress,min stress", np.arange(1, 81), np.full(80, 400), np.full(80, -400))
    strainfit("init", tmp_path)
    expected = {("all", specimen, "fatigue"): [name.format(specimen) for name in names] for specimen in ("S1", "S2")}
    assert files_by_specimen(tmp_path) == expected


def test_the_numbered_files_of_one_run_stay_together_though_one_is_a_ramp(tmp_path, strainfit):
    stress = np.linspace(0, 400, 300)
    write(tmp_path / "DAQ (Timed).txt", "strain (mm/mm),stress (MPa)", stress / 2e5, stress)
    write_record(tmp_path / "DAQ (Timed)1.txt")
    strainfit("init", tmp_path)
    (specimen,) = load_campaign(tmp_path).specimens
    assert (specimen.test, specimen.files) == ("fatigue", ["DAQ (Timed).txt", "DAQ (Timed)1.txt"])


def test_a_missing_section_is_fixed_in_the_sheet_alone(tmp_path, strainfit):
    write_record(tmp_path / "A.csv", load="force (kN)", scale=20)
    assert [notice["code"] for notice in strainfit.json("init", tmp_path)["warnings"]] == ["section_needed"]
    assert "diameter" in strainfit("check", tmp_path, status=2).stderr
    (tmp_path / "specimens.csv").write_text("specimen,files,diameter\nA,A.csv,8\n")
    assert "50.265 mm²" in strainfit("check", tmp_path).stdout


def test_a_peak_log_without_strain_needs_its_amplitude(tmp_path, strainfit):
    write(tmp_path / "A.csv", "cycle,max stress,min stress", np.arange(1, 81), np.full(80, 400), np.full(80, -400))
    assert [notice["code"] for notice in strainfit.json("init", tmp_path)["warnings"]] == ["strain_needed"]
    (checked,) = strainfit.json("check", tmp_path)["specimens"]
    assert "no_strain_amplitude" in [notice["code"] for notice in checked["warnings"]]


def test_a_long_file_that_cannot_be_read_is_listed_as_excluded(tmp_path, strainfit):
    write_record(tmp_path / "A.csv")
    write(tmp_path / "B.csv", "channel one,channel two", TIME, np.sin(TIME))
    assert [notice["code"] for notice in strainfit.json("init", tmp_path)["warnings"]] == ["files_not_read"]
    assert [(s.name, s.excluded) for s in load_campaign(tmp_path).specimens] == [("A", False), ("B", True)]


def test_a_table_of_results_becomes_rows(tmp_path, strainfit):
    (tmp_path / "specimens.csv").write_text("ID,Δε (%),Nf\nA,2,500\nB,1,4000\nC,0.4,>1e6\n", encoding="utf-8")
    strainfit("init", tmp_path)
    rows = [
        (s.name, s.reported.strain_amplitude, s.reported.cycles, s.runout) for s in load_campaign(tmp_path).specimens
    ]
    assert rows == [("A", 0.01, 500, False), ("B", 0.005, 4000, False), ("C", 0.002, 1e6, True)]
    assert (tmp_path / "specimens.csv").read_text(encoding="utf-8").startswith("ID,")


@pytest.mark.parametrize("options", [[], ["--example"]])
def test_a_campaign_is_never_overwritten(tmp_path, strainfit, options):
    (tmp_path / "config.yaml").write_text("title: Mine")
    assert str(tmp_path) in strainfit.refusal("init", tmp_path, *options)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("config.yaml", "title: Mine")]


def test_alloy_617_drafts_into_the_laboratorys_own_list(reference_data, tmp_path, strainfit):
    folder = reference_data / "alloy617"
    strainfit("init", folder, "--out", tmp_path)
    with (folder / "laboratory_results.csv").open(encoding="utf-8") as file:
        listed = {
            (
                f"{row['T_C']}C",
                row["sample"],
                float(row["rate_per_s"]),
                folder / row["loop_file"],
                folder / row["peak_file"],
            )
            for row in csv.DictReader(file)
        }
    drafted = {
        (group.name, specimen.name, specimen.strain_rate, *((tmp_path / name).resolve() for name in specimen.files))
        for group in load_campaign(tmp_path).groups
        for specimen in group.specimens
        if specimen.test == "fatigue"
    }
    assert drafted == listed


@pytest.mark.parametrize(
    ("headings", "first", "kind"),
    [
        ("Cycle,Max stress,Min stress", 2, "peaks"),
        ("Cycles,Max stress,Min stress", 2, "peaks"),
        ("Cycles,Contrainte maximale,Contrainte minimale", 1, "peaks"),
        ("Cycles,Ch 1 (MPa),Ch 2 (MPa)", 2, "unreadable"),
    ],
)
def test_a_short_sparse_peak_log_is_not_taken_for_a_table_of_results(tmp_path, headings, first, kind):
    rows = [f"{cycle},400,-400" for cycle in (first, 5, 10, 20, 50, 100, 200, 500, 1000)]
    (tmp_path / "S1.csv").write_text("\n".join([headings, *rows]), encoding="utf-8")
    assert [file.kind for file in survey(tmp_path)] == [kind]


@pytest.mark.parametrize(
    ("labels", "sizes"), [("A   B   ", {"A": 4, "B": 4}), ("AA ABBBB", {"A": 3, "unlabelled": 1, "B": 4})]
)
def test_series_whose_labels_have_gaps_are_not_pooled(tmp_path, labels, sizes):
    rows = [f"{label.strip()},{500 - 40 * at},{3000 * 2**at}\n" for at, label in enumerate(labels)]
    (tmp_path / "results.csv").write_text("Series,Stress amplitude (MPa),Cycles to failure\n" + "".join(rows))
    (found,) = survey(tmp_path)
    assert {name: len(tests) for name, tests in found.results.groups.items()} == sizes
    assert [notice.code for notice in found.results.notices] == ["group_not_stated"]
