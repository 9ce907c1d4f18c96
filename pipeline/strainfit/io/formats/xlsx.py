"""The number formats, hidden rows and uncalculated formulas of an xlsx sheet, which calamine does not report.

A sheet may have millions of cells, so its XML is searched with patterns, and only for what the workbook can contain.
"""

import html
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator
from xml.etree import ElementTree

from strainfit.io.formats.appearance import PER_CENT, Appearance, NumberFormat, number_format
from strainfit.io.formats.workbook_size import column_number, whole_rows

_BUILT_IN = {"9": PER_CENT, "10": PER_CENT}
_PREFIX = re.compile(rb"<(/?)\w+:")
_ROW_OR_CELL = re.compile(rb"<(row|c)(\s[^<>]*?)?(/?)>")
_ADDRESS = re.compile(rb'\sr="([A-Z]*)(\d+)"')
_HIDDEN = re.compile(rb'<row r="(\d+)"[^<>]*\shidden="(?:1|true)"')
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^<>]* t="e"[^<>]*>(?:<f\b[^<>]*>(?:[^<]*</f>)?)?<v>#(?!N/A)')
_FORMULA = re.compile(rb'<c r="([A-Z]+)(\d+)"([^<>]*)>\s*<f\b[^<>]*?(?:/>|>([^<]*)</f>)\s*(?:<v>([^<]*))?')


def xlsx_appearance(archive: zipfile.ZipFile, sheet: str) -> Appearance:
    main = _targets(archive, "")["officeDocument"]
    book, targets = ElementTree.fromstring(archive.read(main)), _targets(archive, main)
    entry = next(entry for entry in book.iterfind(".//{*}sheet") if entry.get("name") == sheet)
    part = targets[next(value for key, value in entry.attrib.items() if key.endswith("}id"))]
    formats = _formats(archive.read(targets["styles"])) if targets.get("styles") in archive.namelist() else {}
    styled = re.compile(rb'<c r="([A-Z]+)(\d+)"[^<>]*? s="(%s)"[^<>/]*>' % b"|".join(formats))
    found, has_results = Appearance(), False
    zeros: dict[tuple[int, int], str] = {}
    for rows in _addressed(_unprefixed(archive, part)):
        for letters, line, style in styled.findall(rows) if formats else ():
            found.formats[column_number(letters) - 1, formats[style]].append(int(line))
        if b't="e"' in rows:
            found.errors += [(int(line), column_number(letters) - 1) for letters, line in _ERROR.findall(rows)]
        if b"hidden=" in rows:
            found.hidden_lines += map(int, _HIDDEN.findall(rows))
        for letters, line, attributes, formula, value in _FORMULA.findall(rows) if b"<f" in rows else ():
            if value not in (b"", b"0"):
                has_results = True
            elif value or b't="str"' not in attributes:
                text = "=" + (html.unescape(formula.decode(errors="replace")) or "…")
                (zeros if value else found.formulas)[int(line), column_number(letters) - 1] = text
    # Some libraries store 0 for every formula, and ask the spreadsheet to calculate them when it opens the file.
    if not has_results and any(entry.get("fullCalcOnLoad") in ("1", "true") for entry in book.iterfind("{*}calcPr")):
        found.formulas |= zeros
    return found


def _targets(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """The parts that a part refers to, by their identifier and by their type."""
    folder, name = posixpath.split(part)
    targets = {}
    for entry in ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
        target = posixpath.normpath(posixpath.join(folder, entry.get("Target", ""))).lstrip("/")
        targets[entry.get("Id", "")] = targets[entry.get("Type", "").rpartition("/")[2]] = target
    return targets


def _formats(styles: bytes) -> dict[bytes, NumberFormat]:
    """The formats that matter, by the number of their style."""
    root = ElementTree.fromstring(styles)
    own = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in root.iterfind("{*}numFmts/{*}numFmt")}
    numbers = [entry.get("numFmtId", "0") for entry in root.iterfind("{*}cellXfs/{*}xf")]
    formats = [number_format(own[number]) if number in own else _BUILT_IN.get(number) for number in numbers]
    return {b"%d" % style: found for style, found in enumerate(formats) if found}


def _unprefixed(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """The rows of the sheet, without the prefixes that some programs put before the tags."""
    return (_PREFIX.sub(rb"<\1", rows) if b":row>" in rows else rows for rows in whole_rows(archive, part))


def _addressed(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The pieces, with the address as the first attribute of each row and cell. A file may leave it out."""
    line = column = 0

    def with_address(tag: re.Match[bytes]) -> bytes:
        nonlocal line, column
        attributes = (tag[2] or b"").replace(b"'", b'"')
        own = _ADDRESS.search(attributes)
        if tag[1] == b"row":
            line, column = int(own[2]) if own else line + 1, 0
        else:
            column = column_number(own[1]) if own else column + 1
        return b'<%s r="%s%d"%s%s>' % (tag[1], _letters(column), line, _ADDRESS.sub(b"", attributes), tag[3])

    for rows in pieces:
        is_regular = b"<c>" not in rows and rows.count(b"<c ") == rows.count(b'<c r="')
        yield rows if is_regular else _ROW_OR_CELL.sub(with_address, rows)


def _letters(column: int) -> bytes:
    return _letters((column - 1) // 26) + bytes([ord("A") + (column - 1) % 26]) if column else b""
