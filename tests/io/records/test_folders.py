"""One test as a file per cycle, as several worksheets, as a folder or as a zip archive. All data is simulated."""

import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from strainfit.core.errors import InputError
from strainfit.io.records.file_names import numbered_name
from strainfit.io.records.opening import open_test
from strainfit.io.settings import ReadingSettings
from tests.io.records.folders import CYCLES, loop, peak_log, write_workbook, write_zip


def opened(*paths, **settings):
    return open_test(paths, ReadingSettings(**settings))


def counter(test):
    return list(dict.fromkeys(np.concatenate([block.cycle for block in test.blocks()]).tolist()))


def codes(test):
    return [(notice.code, notice.severity) for notice in test.notices]


def write_loops(folder, pattern, cycles=CYCLES):
    paths = [folder / pattern.format(cycle) for cycle in cycles]
    for path, cycle in zip(paths, cycles, strict=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        loop(cycle).to_csv(path, index=False)
    return sorted(paths)


@pytest.mark.parametrize(
    ("name", "number", "says_cycle"),
    [
        ("S1_cycle_30", 30, True),
        ("S12 Cycle No. 0030 600C", 30, True),
        ("Probe 4 Zyklus30", 30, True),
        ("cycle_30_S1", 30, True),
        ("S1_cycle_10k", 10_000, True),
        ("S1_cycle_1e4", 10_000, True),
        ("S1 cycle 12,500", 12_500, True),
        ("S1_30th_cycle", 30, True),
        ("试样1第30圈", 30, True),
        ("S1/cycle_30/data", 30, True),
        ("S1_N30", 30, False),
        ("S1_loop30", 30, False),
        ("S1/0030", 30, False),
    ],
)
def test_the_cycle_in_a_name(name, number, says_cycle):
    found = numbered_name(name)
    assert (found.number, found.says_cycle) == (number, says_cycle)


@pytest.mark.parametrize("name", ["S1", "S1_cycles", "specimen_2", "S1 part 2", "loop_0.4", "test_3_cycles"])
def test_names_without_a_cycle(name):
    assert numbered_name(name) is None


def test_a_file_per_cycle_reduces_like_one_file_with_a_counter(tmp_path, strainfit):
    peak_log().to_csv(tmp_path / "S1_peaks.csv", index=False)
    pd.concat([loop(cycle).assign(Cycle=cycle) for cycle in CYCLES]).to_csv(tmp_path / "loops.csv", index=False)
    files = [tmp_path / "S1_peaks.csv", *write_loops(tmp_path, "S1_cycle_{}.csv")]
    expected = strainfit.json("reduce", files[0], tmp_path / "loops.csv")
    assert expected["lives"]["load_drop_25"]["stable"]["loop_energy"] > 0
    assert strainfit.json("reduce", *files) == expected
    assert strainfit.json("reduce", write_zip(tmp_path / "S1.zip", tmp_path, files)) == expected
    assert "100, from the name" in str([source.explanation() for source in opened(*files).sources])


@pytest.mark.parametrize(
    ("pattern", "cycles", "warned"),
    [
        ("cycle {}.csv", CYCLES, []),
        ("S1_{}.csv", CYCLES, [("cycle_from_name", "note")]),
        ("loop_{}.csv", (1, 2, 3), [("cycle_from_name", "caution")]),
    ],
)
def test_a_number_that_may_not_be_a_cycle_gives_a_warning(tmp_path, pattern, cycles, warned):
    test = opened(*write_loops(tmp_path, pattern, cycles))
    assert (counter(test), codes(test)) == (list(cycles), warned)


def test_the_header_can_give_the_cycle_and_a_file_can_hold_a_range(tmp_path):
    for number, cycle in enumerate(CYCLES):
        (tmp_path / f"loop_{number}.csv").write_text(f"Cycle: {cycle}\n\n{loop(cycle).to_csv(index=False)}")
    assert counter(opened(tmp_path)) == list(CYCLES)
    for first in (8, 100):
        pd.concat([loop(first)] * 3).to_csv(tmp_path / f"cycles_{first}-{first + 2}.csv", index=False)
    test = opened(*sorted(tmp_path.glob("cycles*")))
    assert (counter(test), codes(test)) == ([8, 9, 10, 100, 101, 102], [])


def test_cycles_of_two_tests_and_a_loop_without_a_number_are_refused(tmp_path):
    files = write_loops(tmp_path, "S1_cycle_{}.csv")
    with pytest.raises(InputError, match="different tests"):
        opened(*files, *write_loops(tmp_path, "S2_cycle_{}.csv", (5, 50)))
    with pytest.raises(InputError, match=r"S1_last\.csv has no cycle number"):
        opened(*files, *write_loops(tmp_path, "S1_last.csv", (119,)))


def test_numbered_parts_are_joined_in_natural_order_unless_the_user_gave_another(tmp_path):
    for part in (1, 2, 10):
        pd.concat([loop(part)] * 4).to_csv(tmp_path / f"part{part}.csv", index=False)
    for given, joined in (((1, 10, 2), (1, 2, 10)), ((2, 1, 10), (2, 1, 10))):
        test = opened(*(tmp_path / f"part{part}.csv" for part in given))
        assert [source.name for source in test.sources] == [f"part{part}.csv" for part in joined]


def test_worksheets_are_selected_by_names_and_patterns(tmp_path):
    sheets = {"Peaks": peak_log(), **{f"Cycle {cycle}": loop(cycle) for cycle in CYCLES}}
    book = write_workbook(tmp_path / "S1.xlsx", sheets | {"Notes": pd.DataFrame({"a": [1, 2], "b": [3, 4]})})
    test = opened(book, sheet="peaks | Cycle *")
    assert (counter(test), len(test.peaks().cycle), codes(test)) == (list(CYCLES), 120, [])
    with pytest.raises(InputError, match=r'no sheet "Peeks"\. Did you mean "Peaks"'):
        opened(book, sheet="Peeks | Cycle *")
    with pytest.raises(InputError, match='sheet "Notes": No column'):
        opened(book, sheet="Peaks | Notes")


@pytest.mark.parametrize("suffix", ["csv", "csv.gz", "xlsx", "parquet"])
def test_any_format_is_read_from_a_zip_and_other_files_are_named(tmp_path, suffix):
    log = tmp_path / f"peaks.{suffix}"
    getattr(peak_log(), {"xlsx": "to_excel", "parquet": "to_parquet"}.get(suffix, "to_csv"))(log, index=False)
    (tmp_path / "photo.jpg").write_bytes(b"\xff\xd8")
    (tmp_path / "notes.txt").write_text("It broke outside the gauge.")
    test = opened(write_zip(tmp_path / "S1.zip", tmp_path, list(tmp_path.iterdir())))
    assert test.peaks().peak_stress == pytest.approx(peak_log()["Max stress (MPa)"].to_numpy())
    assert codes(test) == [("file_left_out", "note"), ("file_left_out", "caution")]
    assert "photo.jpg" in test.notices[0].message and "notes.txt" in test.notices[1].message


@pytest.mark.parametrize("names", [("S1/peaks.csv", "S2/peaks.csv"), ("A.csv", "B.csv"), ("S1_pv.csv", "S2_loops.csv")])
def test_several_tests_in_a_zip_are_never_pooled(tmp_path, names):
    with zipfile.ZipFile(path := tmp_path / "tests.zip", "w") as archive:
        for life, name in zip((120, 90), names, strict=True):
            archive.writestr(name, (loop(1) if "loops" in name else peak_log(life)).to_csv(index=False))
    with pytest.raises(InputError, match=f"several tests: .*{names[1]}.*strainfit init"):
        opened(path)
    assert len(opened(path / Path(names[0]).parts[0]).peaks().cycle) == 120


def test_a_zip_that_is_cut_short_or_too_large_is_refused(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "tests.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("zeros.csv", b"0,0\n" * 9_000_000)
    with pytest.raises(InputError, match=r"tests\.zip: The file unpacks to more than 32 MB"):
        opened(path)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match=r"tests\.zip: The zip archive is damaged"):
        opened(path)


def test_a_table_of_results_is_read_from_a_zip(tmp_path, strainfit):
    (table := tmp_path / "tests.csv").write_text("stress_amplitude,cycles\n500,900\n400,12000\n300,210000\n")
    expected = strainfit.json("fit", table)["groups"]
    assert strainfit.json("fit", write_zip(tmp_path / "tests.zip", tmp_path, [table]))["groups"] == expected


def test_positions_apply_to_the_peak_log_or_to_the_loops_as_their_headings_allow(tmp_path):
    log = peak_log().iloc[:, :3].set_axis(["Cycle", "sT (MPa)", "sC (MPa)"], axis=1)
    log.to_csv(tmp_path / "peaks.csv", index=False)
    loop(30).assign(Cycle=30).iloc[:, [2, 0, 1]].to_csv(tmp_path / "loops.csv", index=False)
    files = [tmp_path / "peaks.csv", tmp_path / "loops.csv"]
    test = open_test(files, ReadingSettings(columns={"peak_stress": "2", "valley_stress": "3"}))
    assert test.peaks().peak_stress == pytest.approx(log["sT (MPa)"])
    assert next(test.blocks()).stress == pytest.approx(loop(30)["Stress (MPa)"])

    peak_log().to_csv(files[0], index=False)
    loop(30).assign(Cycle=30).set_axis(["A", "B (MPa)", "Cycle"], axis=1).to_csv(files[1], index=False)
    test = open_test(files, ReadingSettings(columns={"strain": "1", "stress": "2"}, units={"strain": "mm/mm"}))
    assert len(test.peaks().cycle) == 120
    assert next(test.blocks()).strain == pytest.approx(loop(30)["Strain (mm/mm)"])
