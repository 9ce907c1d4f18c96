import numpy as np
import pytest

from strainfit.core.errors import InputError
from strainfit.io.records.opening import open_test
from strainfit.io.settings import ReadingSettings
from tests.io.records.records import as_lines, assert_same, codes, joined, simulated_record, write

RECORD = simulated_record(600)
PARTS = {"part9.csv": slice(0, 200), "part10.csv": slice(200, 400), "a.csv": slice(400, 600)}


def save_parts(folder, **columns):
    columns = {"strain": RECORD.strain, "force (N)": RECORD.stress * 50} | columns
    for name, part in PARTS.items():
        above = ["Area: 50 mm2"] * (part.start == 0)
        write(folder / name, above + as_lines({heading: values[part] for heading, values in columns.items()}))
    return sorted(folder.iterdir())


@pytest.mark.parametrize(
    "clocks",
    [
        {"time": RECORD.time},
        {"cycle": RECORD.cycle},
        {"cycle": RECORD.cycle, "time": RECORD.time % 50 + np.repeat([0.02, 0.01, 0], 200)},
        {"cycle": (RECORD.cycle - 1) % 2, "time": RECORD.time},
    ],
)
def test_files_are_ordered_by_content_and_share_their_geometry(tmp_path, clocks):
    files, told = open_test(save_parts(tmp_path, **clocks), ReadingSettings()), []
    assert_same(joined(files.blocks(lambda done, total: told.append(done / total))), RECORD, ("stress", "strain"))
    assert (files.notices, files.peaks(), told[-1], sorted(told)) == ([], None, 1, told)


def test_an_order_that_the_content_does_not_show_is_a_warning(tmp_path):
    paths = save_parts(tmp_path, time=RECORD.time % 50, row=np.arange(600))
    files = open_test(paths, ReadingSettings())
    assert ([source.path for source in files.sources], codes(files)) == (paths, ["file_order"])


def test_peak_logs_are_joined_and_a_named_column_need_only_be_in_one_file(tmp_path):
    paths = [
        write(tmp_path / "a.csv", ["cycle,hi,lo,time", "3,303,-303,9", "4,304,-304,12"]),
        write(tmp_path / "b.csv", ["cycle,hi,lo", "1,301,-301", "2,302,-302"]),
        write(tmp_path / "c.csv", as_lines({"strain": RECORD.strain, "S": RECORD.stress})),
    ]
    files = open_test(paths, ReadingSettings(columns={"peak_stress": "hi", "valley_stress": "lo", "stress": "S"}))
    assert files.peaks().peak_stress.tolist() == [301, 302, 303, 304]
    np.testing.assert_array_equal(files.peaks().time, [np.nan, np.nan, 9, 12])
    assert_same(joined(files.blocks()), RECORD, ("stress",))


def test_files_of_different_specimens_are_a_warning(tmp_path):
    paths = [write(tmp_path / f"{n}.csv", ["specimen,cycle,smax,smin", f"S{n},{n},300,-300"]) for n in (1, 2)]
    assert codes(open_test(paths, ReadingSettings())) == ["different_specimens"]


def test_files_with_different_areas_are_a_warning(tmp_path):
    paths = [write(tmp_path / f"{n}.csv", [f"Area: {n}0 mm2", "cycle,smax,smin", f"{n},300,-300"]) for n in (1, 2)]
    assert codes(open_test(paths, ReadingSettings())) == ["geometry_conflict"]


def test_a_file_that_is_given_twice_is_refused(tmp_path):
    paths = save_parts(tmp_path, time=RECORD.time)
    with pytest.raises(InputError, match="counted twice"):
        open_test([*paths, paths[0]], ReadingSettings())


def test_every_bad_file_is_named_at_once(tmp_path):
    with pytest.raises(InputError, match=r"(?s)missing\.csv.*other\.csv"):
        open_test([tmp_path / "missing.csv", write(tmp_path / "other.csv", ["a,b", "1,2"])], ReadingSettings())
