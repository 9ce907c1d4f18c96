"""The merged cells, percentages, hidden rows and uncalculated formulas of an ods sheet."""

import html
import re
import zipfile
from collections.abc import Iterator

from strainfit.io.formats.appearance import PER_CENT, Appearance
from strainfit.io.formats.heading_rows import Merge
from strainfit.io.formats.workbook_size import ODS_TAG, whole_tags

_ATTRIBUTE = re.compile(r"""([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_NOTABLE = re.compile(rb"repeated|spanned|percentage|formula|visibility|table:name")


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
        if attributes.get("value-type") == "percentage":
            for index in range(column, min(column + count, width)):
                found.formats[index, PER_CENT] += lines[:height]
        elif "formula" in attributes and not {"value-type", "string-value"} & attributes.keys():
            found.formulas[lines.start, column] = "=" + attributes["formula"].partition("=")[2]
        column += count
    return found


def _tags(archive: zipfile.ZipFile, sheet: str) -> Iterator[tuple[bytes, dict[str, str]]]:
    """The rows and cells of the sheet, with their attributes if any of these matters."""
    is_inside = False
    for piece in whole_tags(archive, archive.getinfo("content.xml")):
        for tag, text in ODS_TAG.findall(piece):
            pairs = _ATTRIBUTE.findall(text.decode(errors="replace")) if _NOTABLE.search(text) else []
            attributes = {key: html.unescape(double or single) for key, double, single in pairs}
            if tag == b"table":
                is_inside = attributes.get("name") == sheet
            elif is_inside:
                yield tag, attributes
