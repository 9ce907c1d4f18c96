import numpy as np
import openpyxl
import pandas as pd
import pytest

from strainfit.core.errors import InputError
from strainfit.io.tables.table import read_table, table_from_frame


@pytest.fixture
def table(tmp_path):
    def read(text, saved_as="utf-8", **options):
        (tmp_path / "t.csv").write_bytes(text.encode(saved_as))
        return read_table(tmp_path / "t.csv", **options)

    return read


def texts(table):
    return {column.name: table.texts(column) for column in table.columns}


@pytest.mark.parametrize(
    "text",
    [
        "strain (%),cycles\n0.5,12000\n1.25,850\n",
        "strain (%);cycles\r\n0,5;12.000\r\n1,25;850",
        'strain (%),cycles\n0.5,"12,000"\n1.25,850\n',
        'strain (%),cycles\n"0,5",12 000\n"1,25",850\n',
        "strain (%)\tcycles\r0.5\t12'000\r1.25\t8.5E2\r",
        "strain (%)|cycles\n0.5|12000\n1.25|850\n",
        "strain (%)   cycles\n  0.5  12000\n 1.25    850\n",
        "strain cycles\n% -\n0.5 12000\n1.25 850\n",
        "Tests of May, batch 2\n\nstrain,cycles\n[%],[-]\n0.5,12000\n\n1.25,850\n,\n",
        "Operator,Smith\nSpecimens,2\nstrain_%,cycles,\n0.5,12000,\n1.25,850,\n",
        "sep=;\nstrain in %;cycles\n0.5;12000\n1.25;850\n",
        "# exported by hand\n# strain (%),cycles\n0.5,12000\n# second batch\n1.25,850\n",
        "strain,cycles\n0.5 %,12000\n1.25%,850\n",
        "strain (%),cycles\n0.5,12000\nstrain (%),cycles\n1.25,850\n",
        "strain (%),cycles\r\r\n0.5,12000\r\r\n1.25,850\r\r\n",
    ],
)
@pytest.mark.parametrize("saved_as", ["utf-8", "utf-16"])
def test_one_table_however_it_was_saved(table, text, saved_as):
    found = table(text, saved_as)
    assert [(column.name, column.unit) for column in found.columns] == [("strain", "%"), ("cycles", None)]
    assert [found.numbers(column).tolist() for column in found.columns] == [[0.5, 1.25], [12000, 850]]
    assert found.notices == []


@pytest.mark.parametrize("above", ["", "Specimens\n", "Campaign 7,,\n\n", "Exported:,today\nBy:,me\n\n"])
@pytest.mark.parametrize(
    "rows",
    [
        [["4-1-1", "a.csv;b.csv", ""], ["007", "c.csv;d.csv", ""]],
        [["S1", "a.csv", "RT"], ["S2", "b.csv", "650"], ["S3", "c.csv", "650"]],
        [["A", "-", "-"], ["B", "b.csv", "slipped in the grips at 3 kN"]],
        [["1", "a.csv", "x"], ["2", "b.csv", "y"]],
        [["first", "my test 1.csv", "good"]],
        [["#1", "a.csv", ""], ["#2", "", ""], ["#3", "", ""]],
    ],
)
def test_a_sheet_of_text_keeps_its_text(table, above, rows):
    found = table(above + "specimen,files,note\n" + "".join(",".join(row) + "\n" for row in rows))
    assert texts(found) == dict(zip(["specimen", "files", "note"], map(list, zip(*rows, strict=True)), strict=True))
    assert found.lines[0] == above.count("\n") + 2


def test_a_single_column(table):
    assert texts(table("specimen\nS 1\nS 2\n")) == {"specimen": ["S 1", "S 2"]}


def test_groups_above_the_headings_tell_them_apart(table):
    found = table("n,Stress,,Strain,\nn,max,min,max,min\n1,300,-300,0.01,-0.01\n2,310,-310,0.01,-0.01\n")
    assert [column.name for column in found.columns][1:] == ["Stress max", "Stress min", "Strain max", "Strain min"]


def test_a_steel_number_does_not_decide_the_decimal_mark(table):
    found = table("steel;strain;cycles\n1.4301;0,01;1.200\n1.4301;0,01;14.000\n1.4404;0,01;310.000\n")
    assert found.numbers(found.columns[2]).tolist() == [1200, 14000, 310000]


@pytest.mark.parametrize("text", ["a;b\n1;1,234\n2;5,678\n", "a;b\n1;1.234\n2;5.678\n", "a,b\n0.5,1.200\n0.7,850\n"])
def test_a_mark_that_can_be_either_is_refused_until_it_is_named(table, text):
    found = table(text)
    with pytest.raises(InputError, match=r'line 2, column "b": .* can be 1\.2\d\d or 12\d\d.*--decimal'):
        found.numbers(found.columns[1])
    mark = text.split("\n")[1][-4]
    assert table(text, decimal=mark).numbers(found.columns[1])[0] == pytest.approx(1.2, abs=0.04)


def test_blank_is_nan_and_anything_else_is_named(table):
    found = table("a,b\n1,\n2,n/a\n\n#DIV/0!,3\n")
    assert np.isnan(found.numbers(found.columns[1])).tolist() == [True, True, False]
    with pytest.raises(InputError, match='line 5: Column "a" holds "#DIV/0!"'):
        found.numbers(found.columns[0])
    assert [found.style.read(cell) for cell in ("1 000 000", "−5", ">3", "inf", "1e999")] == [1e6, -5, None, None, None]


def test_a_row_of_totals_is_left_out_with_a_note(table):
    found = table("id,cycles\nA,1\nB,2\nTotal,3\n")
    assert texts(found)["id"] == ["A", "B"]
    assert "line 4" in found.notices[0].message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("strain,cycles\n0,5,1200\n0,7,800\n", "line 2: The row has 3 cells"),
        ('id,a,b\n"A,1,2\nB,3,4\nC,5,6\n', "line 2: A quotation mark"),
        ("\n\n", "empty"),
    ],
)
def test_rows_that_would_be_misread_are_refused(table, text, message):
    with pytest.raises(InputError, match=message):
        table(text)


def test_a_workbook_gives_its_fullest_sheet_or_the_named_one(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    book.active["A1"] = "see the next sheet"
    sheet = book.create_sheet("Tests")
    for row in [[], [None, "id", "strain", "cycles"], [None, "007", 1.234, 850], [None, 12, "0,5", 1200]]:
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    found = read_table(tmp_path / "t.xlsx")
    assert (texts(found)["id"], found.lines) == (["007", "12"], [3, 4])
    assert found.numbers(found.columns[1]).tolist() == [1.234, 0.5]
    assert [notice.code for notice in found.notices] == ["sheet_chosen"]
    assert read_table(tmp_path / "t.xlsx", sheet="tests").notices == []
    with pytest.raises(InputError, match="Notes, Tests"):
        read_table(tmp_path / "t.xlsx", sheet="Data")


def test_a_frame_and_a_parquet_file_are_tables_too(tmp_path):
    frame = pd.DataFrame({"id": ["007", None], "stress (ksi)": [1.234, np.nan], "runout": [True, False]})
    frame.to_parquet(tmp_path / "t.parquet")
    for found in (table_from_frame(frame, "frame"), read_table(tmp_path / "t.parquet")):
        assert texts(found) == {"id": ["007", ""], "stress": ["1.234", ""], "runout": ["true", "false"]}
        assert (found.columns[1].unit, found.numbers(found.columns[1])[0]) == ("ksi", 1.234)
