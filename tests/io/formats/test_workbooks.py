"""Workbooks are read as their authors see them. All data is simulated."""

import re
import zipfile

import numpy as np
import pytest
import xlsxwriter

from strainfit.core.errors import InputError
from strainfit.io.tables.results import read_results
from strainfit.io.tables.table import read_table
from tests.io.formats.workbooks import WORKBOOKS, Shown, as_csv, as_ods, as_xls, as_xlsx
from tests.io.records.records import codes, read

KSI = 6.894757
TESTS = [["S1", 0.8, 0.5, 540, 2, 460], ["S2", 0.5, 0.25, 500, 4, 1000], ["S3", 0.4, 0.17, 460, 6, 2600]]
PLAIN = ["Specimen", "Strain amplitude (%)", "Plastic strain amplitude (%)", "Stress amplitude", "Mean stress", "Nf"]


def results(path, **options):
    rows = read_results(path, **options).groups["all"]
    strains = [np.round([100 * row.strain_amplitude, 100 * row.plastic_strain_amplitude], 9).tolist() for row in rows]
    pairs = zip(rows, strains, strict=True)
    return [[row.specimen, *both, row.stress_amplitude, row.mean_stress, row.cycles] for row, both in pairs]


@pytest.mark.parametrize("write", [*WORKBOOKS, as_csv])
@pytest.mark.parametrize(
    "headings",
    [
        [["Cycle", "Max stress", "Min stress"], ["", "ksi", "<"]],
        [["Cycle", "Stress (ksi)", "<"], ["^", "Max", "Min"]],
        [["", "Stress (ksi)", "<"], ["Cycle", "Max", "Min"]],
        [["Cycle", "Stress", "<"], ["^", "Max", "Min"], ["^", "ksi", "<"]],
        [["Cycle", "Stress", "<"], ["^", "ksi", "<"], ["^", "Max", "Min"]],
        [["Cycle", "Stress", "<"], ["^", "Max (ksi)", "Min (ksi)"]],
        [["Cycle", "Stress (ksi)", "<"], ["^", "σmax", "σmin"]],
        [["Cycle", "Max", "Min"], ["^", "Stress (ksi)", "<"]],
        [["", "ksi", "<"], ["Cycle", "Max stress", "Min stress"]],
        [["Strain-controlled test", "<", "<"], ["Zyklus", "Spannung in ksi", "<"], ["^", "Maximum", "Minimum"]],
    ],
)
def test_merged_headings_of_a_peak_log(tmp_path, write, headings):
    log, _ = read(write(tmp_path / "a", headings + [[10 * n, 74.5, -70.5] for n in range(1, 9)]))
    assert log.cycle.tolist() == list(range(10, 90, 10))
    assert (log.peak_stress[0], log.valley_stress[0]) == pytest.approx((74.5 * KSI, -70.5 * KSI))


@pytest.mark.parametrize("write", [*WORKBOOKS, as_csv])
def test_each_merged_unit_stays_with_its_own_columns(tmp_path, write):
    rows = [["Cycle", "Stress", "<", "Strain", "<"], ["^", "Max", "Min", "Max", "Min"], ["^", "MPa", "<", "%", "<"]]
    log, _ = read(write(tmp_path / "a", rows + [[n, 500, -480, 0.5, -0.4] for n in range(1, 9)]))
    assert (log.valley_stress[0], log.peak_strain[0], log.valley_strain[0]) == (-480, 0.005, -0.004)


@pytest.mark.parametrize("write", WORKBOOKS)
@pytest.mark.parametrize("code", ['">"#,##0', '0" (runout)"'])
def test_a_number_format_that_marks_a_runout(tmp_path, write, code):
    rows = [["Stress amplitude", "Nf"], [400, Shown(50_000, "#,##0")], [300, Shown(2_000_000, code)]]
    found = read_results(write(tmp_path / "a", rows)).groups["all"]
    assert [(row.cycles, row.runout) for row in found] == [(50_000, False), (2_000_000, True)]


@pytest.mark.parametrize("write", WORKBOOKS)
def test_a_unit_that_only_the_number_format_shows(tmp_path, write):
    rows = [["Stress amplitude", "Nf"], [Shown(60, '0" ksi"'), 5000], [Shown(50, '0" ksi"'), 90_000]]
    assert read_results(write(tmp_path / "a", rows)).groups["all"][0].stress_amplitude == pytest.approx(60 * KSI)


def test_a_unit_that_is_taken_from_the_next_column_is_named(tmp_path):
    rows = [["Cycle", "Max stress (ksi)", "Min stress"], *([n, 74.5, -70.5] for n in range(1, 9))]
    assert codes(read(as_csv(tmp_path / "a", rows))[1]) == ["unit_from_neighbour"]


@pytest.mark.parametrize("write", [*WORKBOOKS, as_csv])
@pytest.mark.parametrize(
    ("headings", "spans"),
    [
        (
            [
                ["Specimen", "Strain amplitude (%)", "<", "Stress (MPa)", "<", "Cycles to failure"],
                ["^", "Total", "Plastic", "Amplitude", "Mean", "^"],
            ],
            (1, 1),
        ),
        (
            [
                ["", "Range", "<", "<", "", ""],
                ["Specimen", "Total strain (%)", "Plastic strain (%)", "Stress (MPa)", "Mean stress", "Nf"],
            ],
            (2, 2),
        ),
        (
            [
                ["Specimen", "Range", "<", "Amplitude", "Mean", "Cycles"],
                ["^", "Strain", "Plastic strain", "Stress", "Stress", "to failure"],
                ["^", "%", "<", "MPa", "<", "-"],
            ],
            (2, 1),
        ),
        (
            [
                ["Results of the strain-controlled tests", "<", "<", "<", "<", "<"],
                ["Specimen", "Values at half life", "<", "<", "<", "Life"],
                ["^", "Strain range", "<", "Stress", "<", "^"],
                ["^", "Total", "Plastic", "Amplitude", "Mean", "^"],
                ["^", "[%]", "<", "[MPa]", "<", "^"],
            ],
            (2, 1),
        ),
        ([["", "Test conditions", "<", "Test results", "<", "<"], PLAIN], (1, 1)),
        ([[*PLAIN[:5], "Cycles"], [*"^^^^^", "to failure"]], (1, 1)),
        ([PLAIN, [1, 2, 3, 4, 5, 6]], (1, 1)),
        ([PLAIN, [f"({number})" for number in range(1, 7)]], (1, 1)),
        (
            [
                ["Specimen", "Strain", "Plastic strain", "Stress", "Mean stress", "Life"],
                ["^", "Δε", "Δεp", "Δσ", "σm", "Nf"],
                ["^", "%", "%", "MPa", "MPa", "-"],
            ],
            (2, 2),
        ),
    ],
)
def test_merged_headings_of_a_table(tmp_path, write, headings, spans):
    strain, stress = spans
    rows = [[name, strain * a, strain * b, stress * c, mean, life] for name, a, b, c, mean, life in TESTS]
    assert results(write(tmp_path / "a", headings + rows)) == TESTS


@pytest.mark.parametrize("write", WORKBOOKS)
def test_a_cell_that_is_merged_down_holds_for_each_row(tmp_path, write):
    rows = [["Steel", "Strain amplitude (%)", "Nf"], ["A", 0.8, 400], ["^", "^", 500], ["^", 0.4, 4000]]
    rows += [["B", "^", 5000], ["^", "^", "^"], ["^", 0.3, 9000]]
    groups = read_results(write(tmp_path / "a", rows), by="Steel").groups
    found = {name: [(row.strain_amplitude, row.cycles) for row in group] for name, group in groups.items()}
    assert found == {"A": [(0.008, 400), (0.008, 500), (0.004, 4000)], "B": [(0.004, 5000), (0.003, 9000)]}


def test_columns_that_are_merged_in_every_row_are_one_column(tmp_path):
    rows = [["Strain amplitude (%)", "<", "Nf", "<"], [0.8, "<", 400, "<"], [0.4, "<", 4000, "<"]]
    assert [column.name for column in read_table(as_xlsx(tmp_path / "a", rows)).columns] == ["Strain amplitude", "Nf"]


@pytest.mark.parametrize("write", WORKBOOKS)
@pytest.mark.parametrize("unit", [" (%)", "", " (mm/mm)"])
def test_per_cent_formats_give_the_value_that_is_shown(tmp_path, write, unit):
    headings = [heading.replace(" (%)", unit) for heading in PLAIN]
    rows = [[name, Shown(a / 100), Shown(b / 100, "0.00%"), *rest] for name, a, b, *rest in TESTS]
    path = write(tmp_path / "a", [headings, *rows])
    assert results(path) == TESTS
    if not unit:
        assert results(path, units={"strain": "%"}) == TESTS


@pytest.mark.parametrize("write", [as_xlsx, as_xls])
def test_only_a_real_per_cent_format_scales_its_cell(tmp_path, write):
    cells = [Shown(0.008), 0.5, Shown(0.4, '0.0"%"')]
    rows = [[row[0], cell, *row[2:]] for row, cell in zip(TESTS, cells, strict=True)]
    assert results(write(tmp_path / "a", [PLAIN, *rows])) == TESTS


def test_a_record_with_a_per_cent_format_and_a_unit_in_the_format(tmp_path):
    rows = [[n, Shown(74.5, '0.0" ksi"'), Shown(-70.5, '0.0" ksi"'), Shown(0.006), Shown(-0.006)] for n in range(1, 9)]
    headings = ["Cycle", "Max stress", "Min stress", "Max strain (%)", "Min strain (%)"]
    log, _ = read(as_xlsx(tmp_path / "a", [headings, *rows]))
    assert (log.valley_stress[0], log.peak_strain[0]) == pytest.approx((-70.5 * KSI, 0.006))
    rows[3][1] = 510
    with pytest.raises(InputError, match='format shows "ksi"'):
        read(as_xlsx(tmp_path / "a", [headings, *rows]))


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, change(name, text))
    return path


@pytest.mark.parametrize(
    "change",
    [
        lambda text: re.sub(r' r="\w+"', "", text),
        lambda text: re.sub(r'<c (r="\w+") ([^>]*)>', r"<c \2 \1>", text),
        lambda text: re.sub(r"<(/?)(?=\w)", r"<\1x:", text).replace("xmlns=", "xmlns:x="),
    ],
)
def test_formats_are_found_in_the_xml_of_other_programs(tmp_path, change):
    path = as_xlsx(tmp_path / "a", [PLAIN, *([name, Shown(a / 100), *rest] for name, a, *rest in TESTS)])
    assert results(rewritten(path, lambda name, text: change(text) if "sheet1" in name else text)) == TESTS


def test_formats_that_cannot_be_read_are_a_caution(tmp_path):
    path = rewritten(as_xlsx(tmp_path / "a", [PLAIN, *TESTS]), lambda name, text: text + "<" * ("styles" in name))
    assert [notice.code for notice in read_table(path).notices] == ["formats_not_read"]


def test_a_number_that_is_text_in_a_per_cent_cell_is_refused(tmp_path):
    rows = [["Strain amplitude (%)", "Nf"], [Shown(0.008), 400], [Shown("0.004"), 4000]]
    with pytest.raises(InputError, match=r'line 3: .*the text "0\.004"'):
        read_results(as_xlsx(tmp_path / "a", rows))


@pytest.mark.parametrize(("unit", "mark", "count"), [("", ".", 8), (" (%)", ",", 8), ("", ",", 6000), ("", ".", 6000)])
def test_a_record_that_was_saved_as_text_with_its_per_cent_signs(tmp_path, unit, mark, count):
    rows = [["Cycle", "Max stress", "Min stress", f"Max strain{unit}", f"Min strain{unit}"]]
    rows += [[n + 1, 500, -480, f"0{mark}50%", f"-0{mark}40 %"] for n in range(count)]
    log, source = read(as_csv(tmp_path / "a", rows))
    assert (log.peak_strain[-1], log.valley_strain[-1], len(log.cycle), codes(source)) == (0.005, -0.004, count, [])


def test_the_error_of_a_formula_in_a_table_is_a_caution(tmp_path):
    rows = [["Specimen", "Diameter", "Nf"], ["S1", "#DIV/0!", 400], ["S2", 6, "#N/A"], ["S3", 6, 900]]
    (notice,) = read_table(as_xlsx(tmp_path / "a", rows)).notices
    assert notice.code == "formula_errors"
    assert 'empty: "Diameter" on line 2. ' in notice.message


@pytest.mark.parametrize("above", [[["Test report"], []], [["Source: rig 2"], ["Exported:", "Monday"]]])
def test_merged_headings_below_a_title(tmp_path, above):
    rows = [*above, ["Cycle", "Stress", "<"], ["^", "Max", "Min"], ["^", "ksi", "<"]]
    log, _ = read(as_xlsx(tmp_path / "a", rows + [[n, 74.5, -70.5] for n in range(1, 9)]))
    assert log.valley_stress[0] == pytest.approx(-70.5 * KSI)


@pytest.mark.parametrize("write", WORKBOOKS)
def test_a_size_above_the_headings_has_the_unit_of_its_format(tmp_path, write):
    rows = [["Diameter", Shown(0.25, '0.00" in"')], [], ["Cycle", "Max load (kN)", "Min load (kN)"]]
    log, _ = read(write(tmp_path / "a", rows + [[n, 10, -10] for n in range(1, 9)]))
    assert log.peak_stress[0] == pytest.approx(10_000 / (np.pi * 6.35**2 / 4))


def test_leading_zeros_of_a_format_are_kept(tmp_path):
    table = read_table(as_xlsx(tmp_path / "a", [["Specimen", "Nf"], [Shown(7, "000"), 400], [Shown(12, "000"), 900]]))
    assert table.texts(table.columns[0]) == ["007", "012"]


@pytest.mark.parametrize("write", WORKBOOKS)
def test_hidden_rows_are_read_with_a_caution(tmp_path, write):
    table = read_table(write(tmp_path / "a", [PLAIN, *TESTS], hidden=[3]))
    assert len(table.rows) == 3
    assert [(notice.code, ": 3." in notice.message) for notice in table.notices] == [("hidden_rows", True)]


def with_xlsxwriter(path, rows):
    """This library stores 0 as the result of every formula."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
    return path


@pytest.mark.parametrize("write", [as_xlsx, as_xls, as_ods, with_xlsxwriter])
@pytest.mark.parametrize("column", [1, 4, 5])
def test_a_formula_without_a_stored_result_is_named(tmp_path, write, column):
    rows = [[*row[:column], f"=G{line}/2", *row[column + 1 :]] for line, row in enumerate(TESTS, 2)]
    formula = "…" if write is as_xls else "G2/2"  # xls does not store the text of a formula
    with pytest.raises(InputError, match=rf"line 2.*formula ={formula}, and the file does not store its result"):
        results(write(tmp_path / "a", [PLAIN, *rows]))


def test_an_unused_formula_and_a_stored_result_are_no_obstacle(tmp_path):
    assert results(as_xlsx(tmp_path / "a", [[*PLAIN, "Cost"], *([*row, "=1+1"] for row in TESTS)])) == TESTS
    with xlsxwriter.Workbook(tmp_path / "b") as book:
        sheet = book.add_worksheet()
        for line, row in enumerate([PLAIN, *TESTS]):
            sheet.write_row(line, 0, row)
        sheet.write_formula(1, 4, "=1-1", None, 0)
        sheet.write_formula(2, 4, "=2+2", None, 4)
    assert [row[4] for row in results(tmp_path / "b")] == [0, 4, 6]


@pytest.mark.parametrize("column", [0, 1, 3])
def test_a_channel_of_formulas_without_results_is_not_left_out(tmp_path, column):
    rows = [[n, 500, -500, 0.006, -0.006] for n in range(1, 9)]
    rows = [[*row[:column], "=H1*2", *row[column + 1 :]] for row in rows]
    with pytest.raises(InputError, match="does not store its result"):
        read(as_xlsx(tmp_path / "a", [["Cycle", "Max stress", "Min stress", "Max strain", "Min strain"], *rows]))


@pytest.mark.parametrize("breaks", [1, 40, 50])
def test_a_note_may_have_line_breaks_and_commas_up_to_the_limit(tmp_path, breaks):
    note = '"' + "broke here, at the knife edge, early\n" * breaks + 'end"'
    lines = [[*PLAIN, "Note"], [*TESTS[0], note], [*TESTS[1], "x"], [*TESTS[2], note]]
    (tmp_path / "a").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    assert results(tmp_path / "a") == TESTS


def test_too_many_line_breaks_name_the_limit(tmp_path):
    with pytest.raises(InputError, match="more than 50 line breaks"):
        read_table(as_csv(tmp_path / "a", [[*PLAIN, "Note"], [*TESTS[0], '"' + "a\n" * 51 + '"'], *TESTS]))


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
@pytest.mark.parametrize("remark", [["remark text"], ["Setting", 12.5]])
def test_a_header_is_read_up_to_the_limit_which_is_then_named(tmp_path, write, remark):
    log = [["Cycle", "Max stress", "Min stress"], *([n, 500, -500] for n in range(1, 200))]
    assert len(read(write(tmp_path / "a", [remark] * 1999 + log))[0].cycle) == 199
    with pytest.raises(InputError, match="first 2000 lines"):
        read(write(tmp_path / "a", [remark] * 2200 + log))
