"""Changing cells of an xlsx workbook.

Only the XML of the changed cells is replaced. A library that loads and saves the whole workbook would drop its charts
and the stored values of its formulas, which are the values that strainfit reads.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from pathlib import Path
from xml.dom.minidom import Document, Element, parseString

from strainfit.campaign.editing.rows import RowChanges
from strainfit.core.errors import InputError

_BOOK, _RELATIONS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_LETTERS = 26


def is_xlsx(content: bytes) -> bool:
    return zipfile.is_zipfile(io.BytesIO(content)) and _BOOK in zipfile.ZipFile(io.BytesIO(content)).namelist()


def edited_workbook(
    path: Path, content: bytes, sheet: str, changes: RowChanges, as_number: Callable[[str], float | None]
) -> bytes:
    """A removed row is emptied, so that no reference to a later row breaks. `as_number` gives None for text."""
    edited = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(edited, "w") as new:
        book = parseString(old.read(_BOOK))
        part = _part_of(sheet, book, parseString(old.read(_RELATIONS)))
        worksheet = _Worksheet(path, parseString(old.read(part)))
        cells = changes.changed | {line: dict.fromkeys(range(changes.width), "") for line in changes.removed}
        cells |= dict(enumerate(changes.added, max(worksheet.last_filled_line(), changes.last) + 1))
        for line, texts in cells.items():
            for index, text in texts.items():
                worksheet.write(line, index, text, as_number(text))
        for settings in _named(book, "calcPr"):  # formulas may use the changed cells
            settings.setAttribute("fullCalcOnLoad", "1")
        replaced = {part: worksheet.document.toxml("UTF-8"), _BOOK: book.toxml("UTF-8")}
        for member in old.infolist():
            new.writestr(member, replaced.get(member.filename) or old.read(member))
    return edited.getvalue()


def _named(parent: Document | Element, name: str) -> list[Element]:
    return list(parent.getElementsByTagNameNS("*", name))


def _part_of(sheet: str, book: Document, relations: Document) -> str:
    entry = next(each for each in _named(book, "sheet") if each.getAttribute("name") == sheet)
    key = next(value for name, value in entry.attributes.items() if name.endswith(":id"))
    relation = next(each for each in _named(relations, "Relationship") if each.getAttribute("Id") == key)
    return posixpath.normpath(posixpath.join("/xl", relation.getAttribute("Target"))).lstrip("/")


def _letters(index: int) -> str:
    return (_letters(index // _LETTERS - 1) if index >= _LETTERS else "") + chr(ord("A") + index % _LETTERS)


def _order(reference: str) -> tuple[int, str]:
    """Sorts the numbers of rows, and the references of the cells in one row."""
    return len(reference), reference


class _Worksheet:
    def __init__(self, path: Path, document: Document) -> None:
        self.path, self.document = path, document
        (self._data,) = _named(document, "sheetData")
        for size in _named(document, "dimension"):  # optional, and wrong once a row or a column is added
            if size.parentNode:
                size.parentNode.removeChild(size)

    def last_filled_line(self) -> int:
        filled = [row for row in _named(self._data, "row") if _named(row, "v") or _named(row, "is")]
        return max((int(row.getAttribute("r") or 0) for row in filled), default=0)

    def write(self, line: int, index: int, text: str, number: float | None) -> None:
        row = self._child(self._data, "row", str(line))
        cell = self._child(row, "c", reference := f"{_letters(index)}{line}")
        if _named(cell, "f"):
            cause = f"Cell {reference} holds a formula, which is not overwritten."
            raise InputError(cause, "Make this change in the spreadsheet program.", self.path)
        for element, attribute in ((row, "spans"), (cell, "t")):
            if element.hasAttribute(attribute):
                element.removeAttribute(attribute)
        for child in list(cell.childNodes):
            cell.removeChild(child)
        if number is not None:
            cell.appendChild(self._element("v")).appendChild(self.document.createTextNode(repr(number)))
        elif text:
            cell.setAttribute("t", "inlineStr")
            # In a workbook, _x000A_ means a character, unless its first underscore is written in that form too.
            node = self.document.createTextNode(re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text))
            cell.appendChild(self._element("is")).appendChild(self._element("t")).appendChild(node)

    def _child(self, parent: Element, name: str, reference: str) -> Element:
        """The row or the cell with this reference. A missing one is added at its place."""
        following = (each for each in _named(parent, name) if _order(each.getAttribute("r")) >= _order(reference))
        found = next(following, None)
        if found is not None and found.getAttribute("r") == reference:
            return found
        child = self._element(name)
        child.setAttribute("r", reference)
        parent.insertBefore(child, found)
        return child

    def _element(self, name: str) -> Element:
        prefix = self._data.prefix
        return self.document.createElementNS(self._data.namespaceURI, f"{prefix}:{name}" if prefix else name)
