import gzip
import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from strainfit.campaign.editing.sheet import SheetChanges, edited_sheet
from strainfit.campaign.sheet import read_sheet
from strainfit.core.errors import InputError

SHEET = """\
# Lot 7, rig 2
Specimen,Files,Diameter (mm),note_mine
"A1", a1.csv ,8.00,"two
lines"
# the second day
A2,a2.csv,8,"say ""hi"", then go"
"""


def edit(tmp_path, content, cells, removed=(), name="specimens.csv"):
    return edited_sheet(tmp_path / name, content, SheetChanges(cells, set(removed)))


def rows_of(tmp_path, content, name="specimens.csv"):
    (tmp_path / name).write_bytes(content)
    return read_sheet(tmp_path / name)[0]


def test_only_the_changed_cell_differs(tmp_path):
    assert edit(tmp_path, SHEET.encode(), {1: {"diameter": "7.9"}}).decode() == SHEET.replace(",8,", ",7.9,")


def test_a_new_column_follows_the_users_own(tmp_path):
    edited = edit(tmp_path, SHEET.encode(), {0: {"reason": "Bent, badly", "exclude": ""}}).decode()
    wanted = SHEET.replace("mine", "mine,reason").replace('lines"', 'lines","Bent, badly"').replace('go"', 'go",')
    assert edited == wanted


def test_rows_are_added_and_removed(tmp_path):
    edited = edit(tmp_path, SHEET.rstrip().encode(), {2: {"specimen": "A3", "files": "a3.csv"}}, [0]).decode()
    assert edited == SHEET.replace('"A1", a1.csv ,8.00,"two\nlines"\n', "") + "A3,a3.csv,,"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", [";", "\t"])
def test_a_german_export_keeps_its_form(tmp_path, encoding, separator):
    text = "specimen;files;diameter;note\r\nPrüfling;a.csv;7,9;\r\nB;b.csv;8,1;\r\n".replace(";", separator)
    edited = edit(tmp_path, text.encode(encoding), {1: {"diameter": "6.35", "note": "1.5"}})
    assert edited == text.replace(f"8,1{separator}", f"6,35{separator}1.5").encode(encoding)


def test_a_row_of_units_stays_below_the_headings(tmp_path):
    text = "specimen,diameter,temperature\n,mm,°C\nA,8,20\nB,8,20\n"
    edited = edit(tmp_path, text.encode(), {1: {"note": "x"}}).decode()
    assert edited == "specimen,diameter,temperature,note\n,mm,°C,\nA,8,20,\nB,8,20,x\n"


@pytest.mark.parametrize(
    ("content", "cells", "message"),
    [
        (b"specimen;diameter\nA;7,9\n", {"diameter": "6.350"}, "thousands or decimals"),
        ("specimen,files\nPrüfling,a.csv\n".encode("cp1252"), {"note": "ε"}, 'no character "ε"'),
        (b"specimen,files\nA,a.csv\nB,b.csv\n", {"specimen": "# gone now"}, "would not be read"),
        (gzip.compress(b"specimen,files\nA,a.csv\n"), {"note": "x"}, "cannot be edited here"),
    ],
)
def test_what_cannot_be_stored_faithfully_is_refused(tmp_path, content, cells, message):
    with pytest.raises(InputError, match=message):
        edit(tmp_path, content, {0: cells})


def test_a_formula_stays_text_in_a_spreadsheet(tmp_path):
    edited = edit(tmp_path, SHEET.encode(), {1: {"reason": "=1+1", "temperature": "-40"}})
    assert edited.endswith(b'," =1+1",-40\n')
    assert rows_of(tmp_path, edited)[1].cells["reason"] == "=1+1"


@given(text=st.text("ab1 ,;\"'=<&ü", max_size=12))
def test_any_reason_is_read_back(tmp_path_factory, text):
    folder, reason = tmp_path_factory.mktemp("sheet"), " ".join(f"x{text}".split())
    assert rows_of(folder, edit(folder, SHEET.encode(), {0: {"reason": reason}}))[0].cells["reason"] == reason


@pytest.fixture
def workbook():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        book.add_worksheet("Read me").write("A1", "Lot 7")
        sheet = book.add_worksheet("Tests")
        sheet.write_row("B2", ["specimen", "files", "diameter", "gauge_length"], book.add_format({"bold": True}))
        sheet.write_row("B3", ["A1", "a1.csv", 8], book.add_format({"bg_color": "yellow"}))
        sheet.write_row("B4", ["A2", "a2.csv", 8])
        sheet.write_formula("E3", "=2*D3", None, 16)
        sheet.write_comment("B3", "From the rim")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Tests!$D$3:$D$4"})
        sheet.insert_chart("K2", chart)
    return content.getvalue()


def test_a_workbook_keeps_its_formulas_styles_comments_and_charts(tmp_path, workbook):
    cells = {0: {"files": "b.csv", "reason": "=1+1 <_x000A_"}, 1: {"diameter": "7.9"}, 2: {"specimen": "007"}}
    edited = edit(tmp_path, workbook, cells, name="specimens.xlsx")

    first, second, third = rows_of(tmp_path, edited, "specimens.xlsx")
    assert first.cells == {"files": "b.csv", "diameter": 8, "gauge_length": 16, "reason": "=1+1 <_x000A_"}
    assert (second.cells["diameter"], third.name) == (7.9, "007")
    sheet = openpyxl.load_workbook(io.BytesIO(edited))["Tests"]
    assert (sheet["E3"].value, sheet["D4"].value, sheet["F3"].data_type) == ("=2*D3", 7.9, "s")
    assert (sheet["C3"].fill.fgColor.rgb, sheet["B3"].comment.text) == ("FFFFFF00", "From the rim")
    old, new = (zipfile.ZipFile(io.BytesIO(each)) for each in (workbook, edited))
    differing = [name for name in old.namelist() if old.read(name) != new.read(name)]
    assert sorted(differing) == ["xl/workbook.xml", "xl/worksheets/sheet2.xml"]


def test_a_row_of_a_workbook_is_removed(tmp_path, workbook):
    edited = edit(tmp_path, workbook, {}, [1], "specimens.xlsx")
    assert [row.name for row in rows_of(tmp_path, edited, "specimens.xlsx")] == ["A1"]


def test_a_formula_is_not_overwritten(tmp_path, workbook):
    with pytest.raises(InputError, match="E3 holds a formula"):
        edit(tmp_path, workbook, {0: {"gauge_length": "12"}}, name="specimens.xlsx")
