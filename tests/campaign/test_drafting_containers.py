"""Drafts from worksheets, files of single cycles and zip archives. All data is simulated."""

import shutil

import pandas as pd
import pytest

from strainfit.campaign.drafting import result_tables, survey
from strainfit.campaign.loading import load_campaign
from strainfit.io.records.opening import open_test
from tests.io.records.folders import CYCLES, loop, peak_log, write_workbook, write_zip

LIVES = {"S1": 120, "S2": 150}
EXPECTED = {name: (life, list(CYCLES)) for name, life in LIVES.items()}


def contents(folder):
    """The last cycle of each specimen's peak log, and the cycles of its loops."""
    found = {}
    for specimen in load_campaign(folder).specimens:
        test = open_test([folder / name for name in specimen.files], specimen.reading)
        cycles = [block.cycle[0] for block in test.blocks() if block.cycle is not None]
        found[specimen.name] = (test.peaks() and test.peaks().cycle[-1], cycles)
    return found


def write_tests(folder, log="{}_peaks.csv", loops="{}_cycle_{}.csv"):
    frames = {log.format(name): peak_log(life) for name, life in LIVES.items()}
    frames |= {loops.format(name, cycle): loop(cycle) for name in LIVES for cycle in CYCLES}
    for name, frame in frames.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        frame.to_csv(folder / name, index=False)
    return [folder / name for name in frames]


@pytest.mark.parametrize(
    ("log", "loops"),
    [
        ("{}_peaks.csv", "{}_cycle_{}.csv"),
        ("{}.csv", "{}_{:05d}.csv"),
        ("{}/summary.csv", "{}/Zyklus {}.txt"),
        ("{}/peaks.csv", "{}/loops/{}.csv"),
        ("peaks/{}.csv", "loops/{}_N{}.csv"),
        ("{}/peaks.csv", "{}/cycle_{}/data.csv"),
        ("{} peaks.csv", "{1:03d}_{0}.csv"),
        ("{}.pk", "{}.{:03d}"),
    ],
)
def test_the_files_of_single_cycles_become_one_specimen(tmp_path, strainfit, log, loops):
    write_tests(tmp_path, log, loops)
    assert strainfit.json("init", tmp_path)["warnings"] == []
    assert contents(tmp_path) == EXPECTED


def test_loops_that_are_named_by_their_stage_of_the_test_join_its_peak_log(tmp_path, strainfit):
    for name, life in {"4-1": 120, "4-2": 150}.items():
        peak_log(life).to_csv(tmp_path / f"{name}_peaks.csv", index=False)
        for stage in ("first cycle", "half-life", "cycle 10", "last_loop"):
            loop(len(stage) + life).to_csv(tmp_path / f"{name}_{stage}.csv", index=False)
    assert strainfit.json("init", tmp_path)["warnings"] == []
    assert contents(tmp_path) == {"4-1": (120, [1, 10, 60, 120]), "4-2": (150, [1, 10, 75, 150])}


def test_single_loops_of_different_specimens_stay_apart(tmp_path, strainfit):
    for number, amplitude in enumerate((0.004, 0.006, 0.009), 1):
        loop(1, amplitude).to_csv(tmp_path / f"steel_{number}.csv", index=False)
        loop(number)[:20].to_csv(tmp_path / f"tensile_{number}.csv", index=False)
        pd.concat([loop(number)] * 9).to_csv(tmp_path / f"low_cycle_{number}.csv", index=False)
        pd.concat([loop(1).assign(Cycle=n) for n in (1, 5)]).to_csv(tmp_path / f"cycles_{number}00.csv", index=False)
    assert strainfit.json("init", tmp_path)["groups"] == {"all": 12}


@pytest.mark.parametrize("given", ["", "tests.zip"])
def test_a_zip_is_drafted_like_its_folder(tmp_path, strainfit, given):
    write_zip(tmp_path / "tests.zip", tmp_path, write_tests(tmp_path / "steel"))
    shutil.rmtree(tmp_path / "steel")
    strainfit("init", tmp_path / given)
    assert "tests.zip/steel/S1_cycle_*.csv" in (tmp_path / "specimens.csv").read_text()
    assert contents(tmp_path) == EXPECTED
    assert load_campaign(tmp_path).input_files() == ["config.yaml", "specimens.csv", "tests.zip"]


def test_a_zip_beside_its_unpacked_files_counts_no_specimen_twice(tmp_path, strainfit):
    write_zip(tmp_path / "tests.zip", tmp_path, write_tests(tmp_path))
    (warning,) = strainfit.json("init", tmp_path)["warnings"]
    assert "tests.zip/S2_peaks.csv" in warning["message"]
    assert contents(tmp_path) == EXPECTED


def test_a_specimen_names_its_worksheet_or_its_folder(tmp_path):
    write_workbook(tmp_path / "all.xlsx", {"A": peak_log(50), "B": peak_log(70)})
    write_tests(tmp_path, "{}/peaks.csv", "{}/cycle_{}.csv")
    (tmp_path / "config.yaml").write_text("title: Steel")
    (tmp_path / "specimens.csv").write_text("specimen,files,sheet\nA,all.xlsx,A\nB,all.xlsx,B\nS1,S1,\n")
    assert contents(tmp_path) == {"A": (50, []), "B": (70, []), "S1": EXPECTED["S1"]}


def test_worksheets_are_drafted_and_those_left_out_are_named(tmp_path, strainfit):
    sheets = {"Notes": pd.DataFrame({"text": ["Steel"]}), **{f"{name} peaks": peak_log(n) for name, n in LIVES.items()}}
    sheets |= {f"{name} cycle {cycle}": loop(cycle) for name in LIVES for cycle in CYCLES}
    (warning,) = strainfit.json("init", write_workbook(tmp_path / "all.xlsx", sheets))["warnings"]
    assert warning["message"].startswith('all.xlsx (sheet "Notes") is not used')
    assert contents(tmp_path) == EXPECTED


def test_a_workbook_per_specimen_keeps_its_name(tmp_path, strainfit):
    for name, life in LIVES.items():
        write_workbook(tmp_path / f"{name}.xlsx", {"Peaks": peak_log(life), **{f"Cycle {n}": loop(n) for n in CYCLES}})
    assert strainfit.json("init", tmp_path)["warnings"] == []
    assert contents(tmp_path) == EXPECTED


def test_worksheets_that_may_be_one_test_give_a_caution(tmp_path, strainfit):
    write_workbook(tmp_path / "S1.xlsx", {"Raw": peak_log(), "Corrected": peak_log()})
    assert [each["code"] for each in strainfit.json("init", tmp_path)["warnings"]] == ["worksheets_as_specimens"]


def test_every_file_that_is_left_out_is_named(tmp_path, strainfit):
    others = [
        "run1.xml",
        "run2.json",
        "run3.mat",
        "a.jpg",
        "LICENSE",
        "run.log",
        ".hidden.csv",
        "cut.zip",
        "a.7z",
        "x.bin",
    ]
    for name in others:
        (tmp_path / name).write_bytes(b"PK\x03\x04\0\0" if name.endswith(("zip", "bin")) else b"some text\n" * 100)
    assert all(name in strainfit.refusal("init", tmp_path) for name in others)
    peak_log().to_csv(tmp_path / "S1.csv", index=False)
    drafted = strainfit.json("init", tmp_path)
    assert drafted["groups"] == {"all": 1}
    assert all(name in str(drafted["warnings"]) for name in others)


@pytest.mark.parametrize("cycle_of", [lambda row: row // 50, lambda row: row * 7919 % 1000])
def test_a_file_that_cannot_be_read_is_not_read_beyond_its_first_rows(tmp_path, monkeypatch, cycle_of):
    (tmp_path / "S1.csv").write_text("Cycles,Stress amp,Ch 2\n" + "".join(f"{cycle_of(n)},x,2\n" for n in range(5000)))
    monkeypatch.setattr(result_tables, "read_table", lambda *_, **__: pytest.fail("the whole file was read"))
    assert [found.kind for found in survey.survey(tmp_path)] == ["unreadable"]


def test_a_table_with_many_equal_runouts_is_not_taken_for_a_peak_log(tmp_path):
    rows = [(300, 10**7, 1)] * 5 + [(350, 812_000, 0), (400, 95_300, 0)]
    pd.DataFrame(rows, columns=["stress_amplitude", "cycles", "runout"]).to_csv(tmp_path / "sn.csv", index=False)
    assert [found.kind for found in survey.survey(tmp_path)] == ["results"]


ROWS = ["0.02,8", "0.006,2100", "0.004,9500"]


@pytest.mark.parametrize(
    "lines",
    [
        ["Material,Strain amplitude,Cycles", *(f"{name},{row}" for name in ("Steel", "Nickel") for row in ROWS)],
        ["Group,Strain amplitude,Cycles", *(f"{name},{row}" for name in ("Steel", "Nickel") for row in ROWS)],
        ["Steel", "Strain amplitude,Cycles", *ROWS, "", "Nickel", "Strain amplitude,Cycles", *ROWS],
    ],
)
def test_the_series_of_a_table_become_groups(tmp_path, strainfit, lines):
    (tmp_path / "results.csv").write_text("\n".join(lines) + "\n")
    assert strainfit.json("init", tmp_path)["groups"] == {"Steel": 3, "Nickel": 3}
    assert len(load_campaign(tmp_path).specimens) == 6


def test_a_table_is_drafted_with_its_warnings_even_beside_an_unreadable_log(tmp_path, strainfit):
    (tmp_path / "results.csv").write_text("\n".join(["Strain,Nf", *ROWS]))
    (tmp_path / "furnace.csv").write_text("Time,Zone 1 (°C)\n" + "".join(f"{n},600\n" for n in range(99)), "utf-8")
    drafted = strainfit.json("init", tmp_path)
    assert drafted["groups"] == {"all": 3}
    assert [warning["code"] for warning in drafted["warnings"]] == ["amplitude_assumed", "file_not_used"]


def test_a_transposed_table_is_drafted(tmp_path, strainfit):
    (tmp_path / "results.csv").write_text("Specimen,A,B,C\nStrain amplitude,0.01,0.006,0.004\nCycles,400,2100,9500\n")
    assert strainfit.json("init", tmp_path)["groups"] == {"all": 3}


def test_a_table_with_an_error_is_left_out_for_that_reason(tmp_path, strainfit):
    (tmp_path / "results.csv").write_text("Strain amplitude,Cycles\n0.9,400\n0.6,2100\n0.4,9500\n")
    assert "per cent" in strainfit.refusal("init", tmp_path)


@pytest.mark.parametrize("name", ["table.csv", "S1_cycles.csv"])
def test_a_table_of_cycles_among_the_machine_files_is_not_another_test(strainfit, tmp_path, name):
    folder = tmp_path / "raw"
    write_tests(folder)
    strainfit("reduce", folder / "S1_peaks.csv", "--cycles-out", folder / name)
    (notice,) = [each for each in strainfit.json("init", folder)["warnings"] if name in each["message"]]
    assert notice["code"] == "file_not_used" and "--cycles-out" in notice["message"]
    assert contents(folder) == EXPECTED


def test_a_folder_with_only_tables_of_cycles_is_drafted(strainfit, tmp_path):
    for name in LIVES:
        peak_log(LIVES[name]).to_csv(tmp_path / "log.csv", index=False)
        strainfit("reduce", tmp_path / "log.csv", "--cycles-out", tmp_path / "tables" / f"{name}.csv")
    strainfit("init", tmp_path / "tables")
    assert contents(tmp_path / "tables") == {name: (life, []) for name, life in LIVES.items()}
