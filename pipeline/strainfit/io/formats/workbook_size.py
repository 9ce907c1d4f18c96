"""A workbook's size, measured before it is opened. calamine holds every cell up to the farthest, even empty ones."""

import io
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator

from strainfit.core.errors import InputError
from strainfit.io.formats import limits

_REMEDY = "Delete stray cells far from the data, or save the sheet as CSV, which may be of any length."
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)""")
_ODS_TAG = re.compile(rb"<table:(table-row|table-cell|covered-table-cell|table)(\s[^<>]*)?>")
_ODS_REPEAT = re.compile(rb"""repeated\s*=\s*["'](\d{1,18})""")
_TRIAL = """
import io, sys
from python_calamine import CalamineWorkbook
if sys.platform == "linux":
    import resource
    most = resource.getrlimit(resource.RLIMIT_AS)[1]
    resource.setrlimit(resource.RLIMIT_AS, (min(int(sys.argv[1]), most % 2**63), most))
book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
for sheet in book.sheets_metadata:
    if "WorkSheet" in str(sheet.typ):
        book.get_sheet_by_name(sheet.name)
"""


def too_wide_a_span() -> InputError:
    return InputError(f"A sheet spans more than {limits.WORKBOOK_CELLS} cells, which is the limit.", _REMEDY)


def refuse_oversized(packed: bytes) -> None:
    if not packed.startswith(b"PK"):
        _try_apart(packed)
        return
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        members = archive.infolist()
        limit = min(limits.WORKBOOK_BYTES, limits.most_unpacked(len(packed)))
        if sum(member.file_size for member in members) > limit:
            cause = f"The workbook unpacks to more than {limits.megabytes(limit)}, which is the limit for its size."
            raise InputError(cause, _REMEDY)
        for member in members:
            # Reading each part to its end also proves its stated size, by its checksum.
            measure = _ods_cells if member.filename == "content.xml" else _xlsx_cells
            if measure(_whole_tags(archive, member)) > limits.WORKBOOK_CELLS:
                raise too_wide_a_span()
    if any(member.filename.endswith("workbook.bin") for member in members):
        _try_apart(packed)


def _try_apart(packed: bytes) -> None:
    """The binary formats, xls and xlsb, cannot be measured beforehand, and a damaged one can make calamine run for
    ever or abort. So a process of its own opens it first, within a time and, where the system can, a cap on memory."""
    seconds = limits.TRIAL_SECONDS * (1 + len(packed) / (5 * limits.MEGABYTE))
    command = [sys.executable, "-P", "-c", _TRIAL, str(limits.TRIAL_BYTES)]
    try:
        sound = subprocess.run(command, input=packed, capture_output=True, timeout=seconds).returncode == 0
    except subprocess.TimeoutExpired:
        sound = False
    if not sound:
        cause = "The workbook is damaged, locked with a password, or past the limits of time and memory for opening it."
        raise InputError(cause, "Save it again as xlsx or CSV.")


def _whole_tags(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    rest = b""
    with archive.open(member) as stream:
        while piece := stream.read(limits.MEGABYTE):
            text, _, rest = (rest[-limits.MEGABYTE :] + piece).rpartition(b">")
            if member.filename.endswith(".xml") and ("sheet" in member.filename or "content" in member.filename):
                yield text + b">"


def _xlsx_cells(pieces: Iterator[bytes]) -> int:
    rows = columns = unaddressed = 0
    for piece in pieces:
        # Cells that are only formatted hold nothing, and are not loaded.
        addresses = _ADDRESS.findall(re.sub(rb"<(?:c|row) [^<>]*/>", b"", piece))
        cells = [(letters, digits) for letters, digits in addresses if letters]
        unaddressed += max(piece.count(b"</c>") - len(cells), 0)
        rows = max([rows, *(int(digits[:18]) for digits in {digits for _, digits in cells or addresses})])
        columns = max([columns, *(_column_number(letters) for letters in {letters for letters, _ in cells})])
    return max(rows * max(columns, 1), unaddressed)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[:12].upper()[::-1]))


def _ods_cells(pieces: Iterator[bytes]) -> int:
    """Rows and cells are stored with a count of repeats. Only those up to the last value are loaded."""
    largest = row = column = widest = 0
    for piece in pieces:
        for tag, attributes in _ODS_TAG.findall(piece):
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
