"""The merged cells, number formats, hidden rows and uncalculated formulas of an ods sheet."""

import html
import re
import zipfile
from collections.abc import Iterator

from strainfit.io.formats.appearance import PER_CENT, Appearance, NumberFormat, number_format
from strainfit.io.formats.heading_rows import Merge
from strainfit.io.formats.workbook_size import ODS_TAG, whole_rows

_ATTRIBUTE = re.compile(r"""([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_NOTABLE = re.compile(rb"repeated|spanned|percentage|formula|visibility|table:name")
# A cell stores the text that it shows. That text matters if it is more than a plain number.
_NOT_PLAIN = rb"<text:p>(?!-?(?:0|[1-9]\d*)(?:[.,]\d+)?<)"
_TAG_AND_TEXT = re.compile(ODS_TAG.pattern + rb"(?:" + _NOT_PLAIN + rb"([^<]{1,60})<)?")
# Most parts of a long record have no such cell, and then only their rows are counted.
_NOTABLE_CELLS = [
    re.compile(pattern)
    for pattern in (
        b"spanned",
        b"percentage",
        b'"error"',
        b"formula=(?![^<>]*value-type)",
        b'"float"[^<>]*>' + _NOT_PLAIN,
    )
]
_ROW_TAG = re.compile(rb"<table:(table-row|table)(\s[^<>]*)?/?>()")
_SHOWN_NUMBER = re.compile(r"[-−]?\d(?:[.,'\s]?\d)*(?:E[-+]?\d+)?")


def ods_appearance(archive: zipfile.ZipFile, sheet: str, height: int, width: int) -> Appearance:
    """Rows and cells are stored with a count of repeats. `height` and `width` are those of the filled area."""
    found, lines, column = Appearance(), range(1, 1), 0
    for tag, attributes in _tags(archive, sheet):
        if tag == b"table-row":
            lines, column = range(lines.stop, lines.stop + int(attributes.get("number-rows-repeated", 1))), 0
            if lines.start > height:
                break
            if attributes.get("visibility") in ("collapse", "filter"):
                found.hidden_lines += lines[:height]
            continue
        count = int(attributes.get("number-columns-repeated", 1))
        down, across = (int(attributes.get(f"number-{kind}-spanned", 1)) for kind in ("rows", "columns"))
        if down * across > 1:
            found.merges.append(Merge(lines.start, column, lines.start + down - 1, column + across - 1))
        if shown := _format_of(attributes):
            for index in range(column, min(column + count, width)):
                found.formats[index, shown] += lines[:height]
        elif attributes.get("value-type") == "error" and attributes.get("shown") != "#N/A":
            found.errors.append((lines.start, column))
        elif "formula" in attributes and not {"value-type", "string-value"} & attributes.keys():
            found.formulas[lines.start, column] = "=" + attributes["formula"].partition("=")[2]
        column += count
    return found


def _format_of(attributes: dict[str, str]) -> NumberFormat | None:
    if attributes.get("value-type") != "float":
        return PER_CENT if attributes.get("value-type") == "percentage" else None
    shown = attributes.get("shown", "")
    if re.fullmatch(r"0\d+", shown):
        return NumberFormat(digits=len(shown))
    return number_format('"{}"'.format(_SHOWN_NUMBER.sub('"0"', shown.replace('"', ""), count=1)))


def _tags(archive: zipfile.ZipFile, sheet: str) -> Iterator[tuple[bytes, dict[str, str]]]:
    """The rows and cells of the sheet, with their attributes if any of these matters."""
    is_inside = False
    for piece in whole_rows(archive, "content.xml"):
        pattern = _TAG_AND_TEXT if any(cell.search(piece) for cell in _NOTABLE_CELLS) else _ROW_TAG
        for tag, text, shown in pattern.findall(piece):
            is_formatted = shown and (b'"float"' in text or b'"error"' in text)
            pairs = _ATTRIBUTE.findall(text.decode(errors="replace")) if is_formatted or _NOTABLE.search(text) else []
            if is_formatted:
                pairs.append(("shown", shown.decode(errors="replace"), ""))
            attributes = {key: html.unescape(double or single) for key, double, single in pairs}
            if tag == b"table":
                is_inside = attributes.get("name") == sheet
            elif is_inside:
                yield tag, attributes
