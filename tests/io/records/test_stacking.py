"""Two specimens in one machine file are refused by name. All data is simulated."""

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from strainfit.core.errors import InputError
from tests.io.formats.workbooks import as_csv, as_xlsx
from tests.io.records.records import read

HEADINGS = ["Cycle", "Max stress (MPa)", "Min stress (MPa)"]


def log(count, first=1):
    return [[cycle, 500.25, -500.25] for cycle in range(first, first + count)]


def labelled(heading, names, count, restart=True):
    rows = [[*row, names[0]] for row in log(count)] + [
        [*row, names[1]] for row in log(count, 1 if restart else count + 1)
    ]
    return [[*HEADINGS, heading], *rows]


@pytest.mark.parametrize(("write", "count"), [(as_csv, 20), (as_csv, 6000), (as_xlsx, 20)])
@pytest.mark.parametrize(
    ("heading", "names"),
    [
        ("Specimen", ("S1", "S2")),
        ("Specimen no.", (1, 2)),
        ("Test", (7, 8)),
        ("Probe", ("A", "B")),
        ("Bar", ("V1", "V2")),
    ],
)
def test_a_column_that_names_another_specimen(tmp_path, write, count, heading, names):
    with pytest.raises(InputError, match=rf'line {count + 2}: .*changes from "{names[0]}" to "{names[1]}"'):
        read(write(tmp_path / "a", labelled(heading, names, count)))


@pytest.mark.parametrize("filler", ["", "^"])
def test_a_name_that_stands_only_in_the_first_row_of_each_specimen(tmp_path, filler):
    rows = labelled("Specimen", (filler, filler), 20, restart=False)
    rows[1][3], rows[21][3] = "S1", "S2"
    with pytest.raises(InputError, match='"S1" to "S2"'):
        read(as_xlsx(tmp_path / "a", rows))


def test_a_column_of_specimens_in_parquet(tmp_path):
    for names in (("S1", "S1"), ("S1", "S2")):
        headings, *rows = labelled("Specimen", names, 3000, restart=False)
        pq.write_table(pa.table(list(map(list, zip(*rows, strict=True))), names=headings), tmp_path / names[1])
    assert len(read(tmp_path / "S1")[0].cycle) == 6000
    with pytest.raises(InputError, match='"S1" to "S2"'):
        read(tmp_path / "S2")


@pytest.mark.parametrize(("write", "count"), [(as_csv, 10), (as_csv, 6000), (as_xlsx, 60)])
@pytest.mark.parametrize(
    ("first", "second", "named"),
    [
        (
            [["Specimen:", "S1"], ["Diameter", 6]],
            [["Specimen:", "S2"], ["Diameter", 6], HEADINGS],
            '"S1" and "S2"',
        ),
        ([["Specimen 1"]], [[], ["Specimen 2"], HEADINGS], '"1" and "2"'),
        ([["# Specimen: A"]], [["# Specimen: B"]], '"A" and "B"'),
        ([["LCF-01, 600 °C"]], [[], ["LCF-02, 600 °C"], HEADINGS], "LCF-02"),
        ([], [["S2"]], '"S2"'),
        ([["Test 1, started 10:00"]], [["Test 2, started 14:30"], HEADINGS], "Test 2"),
        ([["Low cycle fatigue, A1"]], [["Low cycle fatigue, A2"], HEADINGS], "A2"),
        ([[101]], [[], [102], HEADINGS], '"102"'),
    ],
)
def test_a_title_that_names_another_specimen(tmp_path, write, count, first, second, named):
    with pytest.raises(InputError, match=named):
        read(write(tmp_path / "a", [*first, HEADINGS, *log(count), *second, *log(count)]))


@pytest.mark.parametrize(
    "rows",
    [
        labelled("Test", (1, 2), 20, restart=False),
        labelled("Specimen", ("S1", "s1"), 20),
        [[*HEADINGS, "Sample"], *([*row, row[0]] for row in log(40))],
        [["Specimen: S1"], HEADINGS, *log(20), ["Specimen: S1"], HEADINGS, *log(20)],
        [["Sample: A"], ["Specimen: 3"], HEADINGS, *log(20)] * 2,
        [["Step 1"], HEADINGS, *log(20), ["Step 2"], HEADINGS, *log(20)],
        [["Test 1, started 10:00"], HEADINGS, *log(20), ["Test 1, started 14:30"], HEADINGS, *log(20)],
        labelled("Step", ("B1", "B2"), 20),
        [HEADINGS, *log(20), ["Test resumed"], *log(20)],
    ],
)
def test_the_parts_of_one_test_are_still_read(tmp_path, rows):
    assert len(read(as_csv(tmp_path / "a", rows))[0].cycle) == 40


def test_specimens_whose_rows_alternate(tmp_path):
    rows = [[*HEADINGS, "Specimen"], *([*row, name] for row in log(20) for name in ("A1", "A2"))]
    with pytest.raises(InputError, match='"A1" to "A2"'):
        read(as_csv(tmp_path / "a", rows))


@pytest.mark.parametrize(("write", "count"), [(as_csv, 20), (as_csv, 6000), (as_xlsx, 20)])
def test_titled_logs_without_a_counter(tmp_path, write, count):
    block = [row[1:] for row in (HEADINGS, *log(count))]
    with pytest.raises(InputError, match='Another test, "A2"'):
        read(write(tmp_path / "a", [["A1"], *block, [], ["A2"], *block]))


def test_a_transposed_record_is_named_as_such(tmp_path):
    with pytest.raises(InputError, match="transposed"):
        read(as_csv(tmp_path / "a", zip(HEADINGS, *log(30), strict=True)))
