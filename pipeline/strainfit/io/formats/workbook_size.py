"""Checking a workbook's size before it is opened, since calamine loads all cells from A1 to the last value."""

import hashlib
import io
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from functools import lru_cache

from strainfit.core.errors import InputError
from strainfit.io.formats import limits

_REMEDY = "Delete stray cells far from the data, or save the sheet as CSV, which can have any length."
_passed: set[bytes] = set()
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)""")
ODS_TAG = re.compile(rb"<table:(table-row|table-cell|covered-table-cell|table)(\s[^<>]*)?/?>")
_ODS_REPEAT = re.compile(rb"""repeated\s*=\s*["'](\d{1,18})""")
_TRIAL = """
import io, sys
from python_calamine import CalamineWorkbook
if sys.platform == "linux":
    import resource
    hard_limit = resource.getrlimit(resource.RLIMIT_AS)[1]
    resource.setrlimit(resource.RLIMIT_AS, (min(int(sys.argv[1]), hard_limit % 2**63), hard_limit))
book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
for sheet in book.sheets_metadata:
    if "WorkSheet" in str(sheet.typ):
        book.get_sheet_by_name(sheet.name)
"""


def check_cell_count(cells: int) -> None:
    if cells > limits.WORKBOOK_CELLS:
        raise InputError(f"A sheet spans more than {limits.WORKBOOK_CELLS} cells, which is the limit.", _REMEDY)


def check_workbook_size(packed: bytes) -> None:
    """A workbook is opened once for each of its sheets, but it is checked only once."""
    if (digest := hashlib.sha256(packed).digest()) not in _passed:
        _check(packed)
        _passed.add(digest)


def _check(packed: bytes) -> None:
    if not packed.startswith(b"PK"):
        _open_in_subprocess(packed)
        return
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        members = archive.infolist()
        unpacked = sum(member.file_size for member in members)
        limits.check_unpacked_size(unpacked, len(packed), _REMEDY, ceiling=limits.WORKBOOK_BYTES)
        for member in members:
            # Reading each part to its end verifies its checksum, and so its stated size.
            measure = _ods_cells if member.filename == "content.xml" else _xlsx_cells
            check_cell_count(measure(_whole_tags(archive, member)))
    if any(member.filename.endswith("workbook.bin") for member in members):
        _open_in_subprocess(packed)


def _open_in_subprocess(packed: bytes) -> None:
    """Open an xls or xlsb file in a separate process first, with a time limit and, on Linux, a memory limit.

    These binary formats cannot be measured in advance, and a damaged file can make calamine hang or abort.
    """
    seconds = limits.TRIAL_SECONDS * (1 + len(packed) / (5 * limits.MEGABYTE))
    command = [sys.executable, "-P", "-c", _TRIAL, str(limits.TRIAL_BYTES)]
    try:
        subprocess.run(command, input=packed, capture_output=True, timeout=seconds, check=True)
    except subprocess.SubprocessError:
        cause = "The workbook is damaged or password-protected, or opening it exceeds the time or memory limit."
        raise InputError(cause, "Save it again as xlsx or CSV.") from None


def _whole_tags(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    rest = b""
    with archive.open(member) as stream:
        while piece := stream.read(limits.MEGABYTE):
            text, _, rest = (rest[-limits.MEGABYTE :] + piece).rpartition(b">")
            if member.filename.endswith(".xml") and ("sheet" in member.filename or "content" in member.filename):
                yield text + b">"


def whole_rows(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """Pieces of an xlsx or ods sheet that each end with a row."""
    rest = b""
    with archive.open(part) as stream:
        while piece := stream.read(limits.MEGABYTE):
            rows, tag, rest = (rest + piece).rpartition(b"row>")
            yield rows + tag


def _xlsx_cells(pieces: Iterator[bytes]) -> int:
    rows = columns = unaddressed = 0
    for piece in pieces:
        # Cells with a format but no value are not loaded.
        addresses = _ADDRESS.findall(re.sub(rb"<(?:c|row) [^<>]*/>", b"", piece))
        cells = [(letters, digits) for letters, digits in addresses if letters]
        unaddressed += max(piece.count(b"</c>") - len(cells), 0)
        rows = max([rows, *(int(digits[:18]) for digits in {digits for _, digits in cells or addresses})])
        columns = max([columns, *(column_number(letters) for letters in {letters for letters, _ in cells})])
    return max(rows * max(columns, 1), unaddressed)


@lru_cache(maxsize=limits.COLUMNS)
def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[:12].upper()[::-1]))


def _ods_cells(pieces: Iterator[bytes]) -> int:
    """Rows and cells are stored with a count of repeats. Only those up to the last value are loaded."""
    largest = row = column = widest = 0
    for piece in pieces:
        for tag, attributes in ODS_TAG.findall(piece):
            repeat = _ODS_REPEAT.search(attributes)
            count = int(repeat[1]) if repeat else 1
            if tag == b"table":
                row = widest = 0
            elif tag == b"table-row":
                row, column = row + count, 0
            else:
                column += count
                if b"value" in attributes:
                    widest = max(widest, column)
                    largest = max(largest, row * widest)
    return largest
