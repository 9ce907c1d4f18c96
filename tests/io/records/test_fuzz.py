"""Generated and damaged files: each ends in a result, or in an InputError that names the file."""

import gzip
import io
import zipfile
from contextlib import contextmanager

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit.core.errors import InputError
from strainfit.io.documents import read_document
from strainfit.io.formats import limits
from strainfit.io.tables.table import read_table
from tests.io.records.records import plain_lines, read, simulated_record, write
from tests.io.records.writers import in_blocks, ods_rows, write_ods, write_tdms, write_xls, write_xlsx

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

HEADINGS = ["time", "cycle", "strain", "stress", "Load (kN)", "max stress", "min stress", "Dehnung [mm]", "true stress"]
ODD_CELLS = [
    "",
    ".",
    "nan",
    "inf",
    "1e999",
    "1e300",
    "1,234",
    "0,5",
    '"',
    "%",
    "MPa",
    "Cycle 7",
    "#",
    "Total",
    "²",
    "\0",
]
CELLS = st.one_of(
    st.integers(-500, 500).map(str), st.floats(-0.01, 0.01).map(str), st.sampled_from(ODD_CELLS), st.text(max_size=4)
)
YAML_PIECES = [
    "a",
    ": ",
    "\n",
    "  ",
    "- ",
    "[",
    "]",
    "{",
    "}",
    ",",
    "&x ",
    "*x",
    "<<",
    "!!",
    "int ",
    '"',
    "\\",
    "? ",
    "1",
]
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 8), st.binary(max_size=8)), min_size=1, max_size=4)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, record = tmp_path_factory.mktemp("fuzz"), simulated_record(60)
    write(folder / "short.dat", in_blocks(plain_lines(record), 20), "\r\n")
    write(folder / "long.csv", plain_lines(simulated_record(5000)))
    write(folder / "wide.txt", plain_lines(record, "\t"), encoding="utf-16")
    (folder / "a.gz").write_bytes(gzip.compress((folder / "short.dat").read_bytes(), mtime=0))
    write_xlsx(folder / "a.xlsx", record)
    write_xls(folder / "a.xls", record)
    write_ods(folder / "a.ods", ods_rows(record))
    write_tdms(folder / "a.tdms", record)
    pq.write_table(
        pa.table({name: values for name, values in vars(record).items() if values is not None}), folder / "a.parquet"
    )
    return folder


@contextmanager
def result_or_refusal(path):
    try:
        yield
    except InputError as error:
        assert error.file == str(path)
        assert error.cause
        assert error.remedy


def try_as_record(path):
    with result_or_refusal(path):
        found, source = read(path, area=20, gauge_length=10)
        channels = [values for values in vars(found).values() if values is not None]
        assert len({len(values) for values in channels}) == 1
        assert not np.isinf(channels).any()
        assert source.explanation()


def try_as_table(path):
    with result_or_refusal(path):
        table = read_table(path)
        assert all(len(table.numbers(column)) == len(table.lines) for column in table.columns)


def damaged(content, edits):
    for place, removed, added in edits:
        at = int(place * len(content))
        content = content[:at] + added + content[at + (removed if removed < 4 else len(added)) :]
    return content


@given(
    header=st.lists(st.sampled_from(HEADINGS) | CELLS, max_size=5),
    rows=st.lists(st.lists(CELLS, max_size=5), max_size=12),
    separator=st.sampled_from(",;\t| "),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_generated_text(folder, header, rows, separator, end, encoding):
    text = end.join(separator.join(cells) for cells in [header, *rows])
    (folder / "fuzzed").write_bytes(text.encode(encoding, "replace"))
    try_as_record(folder / "fuzzed")
    try_as_table(folder / "fuzzed")


@given(headings=st.lists(st.sampled_from(HEADINGS), min_size=2, max_size=5, unique=True), content=st.data())
def test_generated_numbers(folder, headings, content):
    row = st.lists(st.floats(-1, 1) | st.floats(), min_size=len(headings), max_size=len(headings))
    rows = content.draw(st.lists(row, min_size=1, max_size=15))
    try_as_record(write(folder / "fuzzed", [",".join(map(str, cells)) for cells in [headings, *rows]]))


@pytest.mark.parametrize(
    "name", ["short.dat", "long.csv", "wide.txt", "a.gz", "a.xlsx", "a.xls", "a.tdms", "a.parquet"]
)
@given(edits=EDITS)
def test_damaged_files(folder, name, edits):
    (folder / "fuzzed").write_bytes(damaged((folder / name).read_bytes(), edits))
    try_as_record(folder / "fuzzed")


def test_an_xls_file_whose_sectors_run_in_a_ring(folder, monkeypatch):
    monkeypatch.setattr(limits, "TRIAL_SECONDS", 2)
    content = bytearray((folder / "a.xls").read_bytes())
    content[516:520] = (1).to_bytes(4, "little")
    (folder / "fuzzed").write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        read(folder / "fuzzed")


@pytest.mark.parametrize(("name", "part"), [("a.xlsx", "xl/worksheets/sheet1.xml"), ("a.ods", "content.xml")])
@given(edits=EDITS)
def test_workbooks_that_are_damaged_within(folder, name, part, edits):
    packed = io.BytesIO()
    with zipfile.ZipFile(folder / name) as sound, zipfile.ZipFile(packed, "w") as archive:
        for member in sound.namelist():
            archive.writestr(member, damaged(sound.read(member), edits if member == part else []))
    (folder / "fuzzed").write_bytes(packed.getvalue())
    try_as_record(folder / "fuzzed")


@pytest.mark.parametrize("name", ["fuzzed.yaml", "fuzzed.json"])
@given(
    content=st.lists(st.sampled_from(YAML_PIECES), max_size=20).map(lambda parts: "".join(parts).encode()) | st.binary()
)
def test_generated_documents(folder, name, content):
    (folder / name).write_bytes(content)
    with result_or_refusal(folder / name):
        assert isinstance(read_document(folder / name)[1], list)
