"""One record in every format and form, short (read cell by cell) and long (read by pyarrow), whole and damaged."""

import gzip
import subprocess
import sys

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nptdms import ChannelObject, TdmsWriter

from strainfit.core.errors import InputError
from strainfit.io.formats import delimited
from strainfit.io.records.opening import open_machine_file
from strainfit.io.settings import ReadingSettings
from tests.io.records.records import assert_same, codes, joined, plain_lines, read, severities, simulated_record, write
from tests.io.records.writers import in_blocks, ods_rows, write_ods, write_tdms, write_xls, write_xlsx

SHORT, LONG = simulated_record(400), simulated_record(7000)


@pytest.fixture(params=[SHORT, LONG], ids=["short", "long"])
def record(request, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 30_000)
    return request.param


def german(lines):
    return [line.replace(",", ";").replace(".", ",") for line in lines]


def with_thousands(lines):
    rows = [line.split(",", 1) for line in lines[1:]]
    return [lines[0], *(f'"{float(time):,.2f}",{rest}' for time, rest in rows)]


FORMS = {
    "plain": lambda lines: lines,
    "decimal commas": german,
    "thousands": with_thousands,
    "quoted": lambda lines: [",".join(f'"{cell}"' for cell in line.split(",")) for line in lines],
    "aligned": lambda lines: ["".join(cell.rjust(14) for cell in line.split(",")) for line in lines],
    "spaced": lambda lines: [line.replace(",", ", ") for line in lines],
    "trailing separator": lambda lines: [lines[0], *(line + "," for line in lines[1:])],
    "title and units": lambda lines: ["Test 7, left frame", "", lines[0].upper(), "(s),-,-,(MPa)", *lines[1:], ",,,"],
    "empty rows": lambda lines: [text for line in lines for text in (line, "")],
    "repeated headers": lambda lines: in_blocks(lines, 150),
    "a header for every two rows": lambda lines: in_blocks(lines, 2),
    "dated": lambda lines: ["2024-01-02", f"day,{lines[0]}", *(f"2024-01-03,{line}" for line in lines[1:])],
    "notes of two lines": lambda lines: [f"{lines[0]},note", *(f'{line},"a\nb"' for line in lines[1:])],
    "cycle in text": lambda lines: [
        lines[0],
        *("{},49% Nf: Cycle {}-9999,{},{}".format(*line.split(",")) for line in lines[1:]),
    ],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_record(tmp_path, record, form):
    found, source = read(write(tmp_path / "a.csv", FORMS[form](plain_lines(record))))
    assert_same(found, record)
    assert source.notices == []


@pytest.mark.parametrize(("end", "encoding"), [("\r\n", "utf-8-sig"), ("\r", "cp1252"), ("\r\n", "utf-16")])
@pytest.mark.parametrize("packed", [False, True])
def test_line_ends_encodings_and_gzip(tmp_path, record, end, encoding, packed):
    path = write(tmp_path / "a.dat", ["Prüfung", *plain_lines(record, "\t")], end, encoding)
    if packed:
        path.write_bytes(gzip.compress(path.read_bytes()))
    source, told = open_machine_file(path, ReadingSettings()), []
    assert_same(joined(source.blocks(lambda done, total: told.append(done / total))), record)
    assert (source.notices, told[-1], sorted(told)) == ([], 1, told)


@settings(max_examples=12)
@given(size=st.integers(500, 90_000))
def test_the_record_does_not_depend_on_where_blocks_are_cut(tmp_path_factory, size):
    lines = in_blocks(plain_lines(simulated_record(4500)), 700)
    lines[3000] = lines[3000].rpartition("\t")[0] + "\t."
    path = write(tmp_path_factory.getbasetemp() / "cut.dat", lines, "\r\n")
    whole, _ = read(path)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "BLOCK_BYTES", size)
        found, source = read(path)
    assert_same(found, whole)
    assert [notice.message for notice in source.notices] == ['cut.dat: Values are missing: "stress" on line 3001.']


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,4,0.001,3l2", 'Column "stress" holds "3l2"'),
        ("1,4,0.001,inf", 'Column "stress" holds "?inf'),
        ("1,4,0.001,9.9e37", "not a measured value"),
        ("1,4,0,001,312", "5 cells"),
        ('1,4,"0.001,312', "quotation mark"),
        ("time,cycle,stress,strain", "other headings"),
        ("s,cycles,%,ksi", "other headings or units"),
    ],
)
def test_a_bad_line_far_down_is_named(tmp_path, record, text, cause):
    lines = plain_lines(record)
    lines[-30] = text
    with pytest.raises(InputError, match=f"a.csv, line {len(lines) - 29}: .*{cause}"):
        read(write(tmp_path / "a.csv", lines))


@pytest.mark.parametrize(
    ("text", "code", "rows"),
    [("Test paused", "text_among_data", 0), ("1,4", "short_rows", 0), ("1,4,,312", "missing_values", 1)],
)
def test_no_line_is_skipped_without_a_warning(tmp_path, record, text, code, rows):
    lines = plain_lines(record)
    lines.insert(-30, text)
    found, source = read(write(tmp_path / "a.csv", lines))
    list(source.blocks())
    assert (len(found.stress), codes(source)) == (len(record.stress) + rows, [code])
    assert f"line {len(lines) - 30}" in source.notices[0].message


def test_a_row_of_totals_is_not_a_sample(tmp_path, record):
    lines = [f"{at},{line}" for at, line in enumerate(plain_lines(record))]
    found, source = read(write(tmp_path / "a.csv", ["row" + lines[0][1:], *lines[1:], "Total,1,1,1,1"]))
    assert_same(found, record)
    assert codes(source) == ["text_among_data"]


@pytest.mark.parametrize("lost", [0, 1, 3, 5, 6, 7, 12, 18])
@pytest.mark.parametrize("zeros", [0, 5000])
def test_a_cut_last_line_is_left_out_with_a_warning(tmp_path, record, lost, zeros):
    rows = zip(record.time, record.strain, record.stress, strict=True)
    content = "time,strain,stress\n" + "\n".join("{:.2f},{:.7f},{:.2f}".format(*row) for row in rows)
    (tmp_path / "a.csv").write_bytes(content[: len(content) - lost].encode() + bytes(zeros))
    found, source = read(tmp_path / "a.csv")
    assert codes(source) == ["cut_last_line"] * bool(lost)
    np.testing.assert_array_equal(found.stress, record.stress[: len(record.stress) - bool(lost)])


def test_parquet(tmp_path, record):
    fields = [("time", pa.float32()), ("cycle", pa.int32()), ("strain", pa.string()), ("ok", pa.bool_())]
    schema = pa.schema([*fields, pa.field("load", pa.float64(), metadata={"unit": "kN"})], {"area": "50 mm2"})
    columns = [record.time, record.cycle.astype(int), record.strain.astype(str), record.time > 0, record.stress / 20]
    pq.write_table(pa.table(columns, schema=schema), tmp_path / "a.parquet", row_group_size=1000)
    assert_same(read(tmp_path / "a.parquet")[0], record)


def test_tdms(tmp_path, record):
    found, source = read(write_tdms(tmp_path / "a.tdms", record))
    assert_same(found, record, ("stress", "strain", "time"))
    assert source.notices == []


def test_a_cut_tdms_file_is_read_as_far_as_it_goes(tmp_path):
    path = write_tdms(tmp_path / "a.tdms", SHORT)
    path.write_bytes(path.read_bytes()[:-100])
    found, source = read(path)
    assert "cut_last_line" in codes(source)
    np.testing.assert_allclose(found.stress[:300], SHORT.stress[:300])


def test_the_largest_tdms_group_is_read_with_a_caution(tmp_path):
    path = write_tdms(tmp_path / "a.tdms", SHORT)
    with TdmsWriter(path, mode="a") as writer:
        writer.write_segment([ChannelObject("Furnace", "Temperature", np.full(5, 850.0))])
    assert severities(read(path)[1]) == [("sheet_chosen", "caution")]
    assert read(path, sheet=" TEST")[1].notices == []
    with pytest.raises(InputError, match=r'no group "Data".*Test, Furnace'):
        read(path, sheet="Data")


@pytest.mark.parametrize(("rows", "expected"), [(0, []), (100, ["note"]), (101, ["caution"])])
def test_a_second_sheet_is_a_caution_if_it_may_be_a_table(tmp_path, rows, expected):
    book = openpyxl.load_workbook(write_xlsx(tmp_path / "a.xlsx", SHORT))
    other = book.create_sheet("Other")
    for _ in range(rows):
        other.append([1, 2, 3, 4])
    book.save(tmp_path / "a.xlsx")
    found, source = read(tmp_path / "a.xlsx")
    assert_same(found, SHORT)
    assert severities(source) == [("sheet_chosen", severity) for severity in expected]


def test_workbooks(tmp_path):
    assert_same(read(write_xls(tmp_path / "a.xls", SHORT))[0], SHORT)
    assert_same(read(write_xlsx(tmp_path / "a.xlsx", SHORT))[0], SHORT)
    assert_same(read(write_ods(tmp_path / "a.ods", ods_rows(SHORT)))[0], SHORT)


def test_reading_does_not_import_pandas(tmp_path):
    write(tmp_path / "a.csv", FORMS["cycle in text"](plain_lines(LONG)))
    pq.write_table(pa.table({"strain": LONG.strain, "stress": LONG.stress}), tmp_path / "a.parquet")
    script = (
        "import sys; from strainfit.io.records.opening import *; from strainfit.io.settings import *\n"
        "for name in sys.argv[1:]: list(open_machine_file(name, ReadingSettings()).blocks())\n"
        "print('pyarrow.csv' in sys.modules, 'pandas' in sys.modules)"
    )
    command = [sys.executable, "-c", script, tmp_path / "a.csv", tmp_path / "a.parquet"]
    assert subprocess.run(command, capture_output=True, check=True).stdout.split() == [b"True", b"False"]
