"""Past a limit the refusal is clear, and comes before memory is used up."""

import gzip
import subprocess
import sys
import zipfile

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from strainfit.io.formats import limits
from tests.io.records.writers import write_ods

MEMORY_CAP = 400 * limits.MEGABYTE
HEAD = b"strain,stress\n" + b"0.001,200\n0.002,400\n" * 1500
SCRIPT = """
import sys
from strainfit.io.settings import ReadingSettings
from strainfit.core.errors import InputError
from strainfit.io.records.opening import open_machine_file
from strainfit.io.documents import read_document
from strainfit.io.tables.table import read_table
readers = {"yaml": read_document, "json": read_document, "tsv": read_table}
for name in sys.argv[1:]:
    try:
        read_record = lambda path: list(open_machine_file(path, ReadingSettings()).blocks())
        readers.get(name.rpartition(".")[2], read_record)(name)
    except InputError as error:
        print(error)
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def far_cell(path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(path)


def padded_workbook(path):
    openpyxl.Workbook().save(path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2 * limits.COMPRESSION_ALLOWANCE)


def repeated_cells(path):
    cell = '<table:table-cell table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>'
    write_ods(path, f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>')


def empty_rows(path):
    pq.write_table(pa.table({"stress": pa.nulls(40_000_000, pa.float32())}), path)


def nested_aliases():
    lines = [f"a{level}: &a{level} [{', '.join([f'*a{level - 1}'] * 9)}]" for level in range(1, 12)]
    return "\n".join(["a0: &a0 x", *lines]).encode()


OVERSIZED = {
    "first_line.csv": (lambda: b"1," * limits.LINE_BYTES, "A line is longer"),
    "later_line.csv": (lambda: HEAD + b"1" * 3 * limits.LINE_BYTES + b"\n", "A line is longer"),
    "wide.csv": (lambda: (b"1," * (limits.COLUMNS + 1) + b"\n") * 3, "columns"),
    "packed.csv.gz": (lambda: gzip.compress(HEAD + b"0.002,400\n" * 6_000_000), "unpacks"),
    "cells.tsv": (lambda: b"a" + b"\tb" * 999 + b"\n" + (b"1" + b"\t" * 999 + b"\n") * 2100, "cells"),
    "far.xlsx": (far_cell, "spans"),
    "padded.xlsx": (padded_workbook, "unpacks"),
    "repeated.ods": (repeated_cells, "spans"),
    "empty.parquet": (empty_rows, "unpacks"),
    "aliases.yaml": (nested_aliases, "aliases"),
    "long.yaml": (lambda: b"# comment\n" * 300_000, "is larger than"),
    "deep.yaml": (lambda: b"[" * 100_000, "nested"),
    "deep.json": (lambda: b"[" * 100_000, "nested"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="peak memory is read from /proc")
def test_oversized_files_are_refused_in_little_memory(tmp_path):
    for name, (make, _) in OVERSIZED.items():
        if make.__code__.co_argcount:
            make(tmp_path / name)
        else:
            (tmp_path / name).write_bytes(make())
    command = [sys.executable, "-c", SCRIPT, *OVERSIZED]
    *refusals, kilobytes = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout.splitlines()
    for (name, (_, cause)), refusal in zip(OVERSIZED.items(), map(bytes.decode, refusals), strict=True):
        assert refusal.startswith(name)
        assert cause in refusal
        assert "limit" in refusal
    assert int(kilobytes) * 1024 < MEMORY_CAP
