"""Facts about the test, such as the specimen's dimensions, from a file's header or from its constant columns."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import filterfalse, islice, zip_longest
from typing import Any

from strainfit.io.formats.cells import NumberStyle, is_missing, is_number
from strainfit.io.formats.grid import Grid
from strainfit.io.headings.parsing import split_unit, words
from strainfit.io.units import celsius, factor, quantity_of

Facts = dict[str, Any]
# A label, its value and its unit.
Entry = tuple[str, str, str | None]

# Only the first cells of a header row are searched, so that a very wide file opens quickly.
_MAX_CELLS = 100
# A dimension, modulus or rate outside this range is a placeholder, and could overflow when squared or inverted.
_MIN_VALUE, _MAX_VALUE = 1e-12, 1e15
_QUALIFIERS = r"(?:(?:specimen|sample|gauge|gage|original|initial|nominal|test|proben?|anfangs|pruf) ?)*"
_AFTER_FRACTURE = r"(?:(?:after|at) (?:fracture|break|rupture)|nach (?:dem )?bruch)"
_SECTION = r"(?:cross ?section(?:al)?(?: area)?|area|querschnitt(?:sflache)?|flache|section)"
_DIAMETER = r"(?:diameter|dia|durchmesser|diametre|diametro)"
_FRACTURE_SECTION = rf"{_SECTION} {_AFTER_FRACTURE}|(?:final|fracture) {_SECTION}|bruchquerschnitt"
_FRACTURE_DIAMETER = rf"{_DIAMETER} {_AFTER_FRACTURE}|(?:final|fracture) {_DIAMETER}|bruchdurchmesser"
_GAUGE_LENGTH = r"(?:extensometer )?(?:(?:gauge|gage) ?length|(?:gerate)?messlange)"
_MODULUS = r"(?:(?:young ?s?|elastic|e) )?modulus(?: of elasticity)?|youngs|e ?modul|elastizitatsmodul"
_SPECIMEN = r"(?:specimen|sample|proben?|muestra|eprouvette) ?(?:name|id|label|no|nr|nummer|bezeichnung)?"

# For each fact: its quantity, its labels, and its symbols. A symbol counts only if it has a unit.
_FACTS = {
    "fracture_area": ("area", _FRACTURE_SECTION, "su|au|af"),
    "fracture_diameter": ("length", _FRACTURE_DIAMETER, "du|df"),
    "area": ("area", _QUALIFIERS + _SECTION, "a|a 0|s 0|ao|so"),
    "inner_diameter": ("length", rf"{_QUALIFIERS}(?:inner|inside|internal|innen) ?{_DIAMETER}", "di|id"),
    "diameter": ("length", rf"{_QUALIFIERS}(?:(?:outer|outside|aussen) ?)?{_DIAMETER}", "d|d 0|do|da|od"),
    "width": ("length", _QUALIFIERS + "(?:width|breite|largeur|ancho)", "b|b 0|w"),
    "thickness": ("length", _QUALIFIERS + "(?:thickness|dicke|epaisseur|espesor)", "a|a 0|t"),
    "gauge_length": ("length", f"{_QUALIFIERS}{_GAUGE_LENGTH}|extensometer length", "l 0|lo|le|gl"),
    "modulus": ("stress", _MODULUS, "e"),
    "strain_rate": ("strain_rate", "strain ?rate|dehnrate|dehngeschwindigkeit", ""),
    "temperature": ("temperature", _QUALIFIERS + "(?:temperature|temperatur|temperatura|temp)", "t"),
    "specimen": ("text", _SPECIMEN, ""),
    "test_date": ("text", "(?:test |start )?date(?: of test)?|(?:pruf|versuchs)?datum", ""),
    "machine": ("text", "(?:test(?:ing)? )?machine(?: id| name| no)?|load frame|(?:pruf)?maschine", ""),
    "material": ("text", "material|alloy|werkstoff|legierung|materiau", ""),
}
_SPECIMEN_LINE = re.compile(r"#* ?(?:specimen|sample|probe|muestra|[eé]prouvette)", re.IGNORECASE)
_SPECIMEN_TITLE = re.compile(r"#* ?(?:specimen|probe|[eé]prouvette)(?: no\.?| nr\.?)? (\S*\d\S*|[A-Z])", re.IGNORECASE)
_INLINE = re.compile(r"([^:=]{1,80})[:=]\s*(.+)")
_NUMBER_AND_UNIT = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)")


def find_facts(grid: Grid) -> Facts:
    """In mm, mm², MPa, °C and 1/s. If a fact appears twice, the first value is used."""
    facts: Facts = {}
    for label, value, unit in (*_header_entries(grid.layout.preamble), *_constant_columns(grid)):
        name, own_unit = split_unit(label.strip("#:= "))
        for key, (quantity, labels, symbols) in _FACTS.items():
            found = _read(" ".join(words(name)), value, own_unit or unit, quantity, labels, symbols, grid.style)
            if found is not None:
                facts.setdefault(key, found)
                break
    if "fracture_diameter" in facts:
        facts.setdefault("fracture_area", math.pi * facts["fracture_diameter"] ** 2 / 4)
    return facts


def specimen_in(cells: Sequence[str]) -> str | None:
    """The name in a line such as "Specimen: S2", or in a title such as "Specimen S2"."""
    if not _SPECIMEN_LINE.match(next((cell for cell in cells if cell), "")):
        return None
    for label, value, _ in islice(_beside_labels(list(cells[:_MAX_CELLS])), 1):
        if re.fullmatch(_SPECIMEN, " ".join(words(label))):
            return value
    title = _SPECIMEN_TITLE.fullmatch(" ".join(filter(None, cells)))
    return title[1] if title else None


def _header_entries(preamble: list[list[str]]) -> Iterator[Entry]:
    for at, row in enumerate(preamble):
        yield from list(_below_labels(row[:_MAX_CELLS], preamble[at + 1 : at + 4])) or _beside_labels(row[:_MAX_CELLS])


def _beside_labels(row: list[str]) -> Iterator[Entry]:
    """As in "Diameter: 5 mm", in one cell or in several."""
    cells = [cell for cell in row if cell]
    for at, label in enumerate(cells):
        rest = cells[at + 1 : at + 3]
        if inline := _INLINE.fullmatch(label):
            if rest and is_number(rest[0]) and inline[2][0].isalpha():
                label = inline[2]  # "Dimension : Diameter", with its value in the next cell
            elif rest and inline[2].isdigit() and re.fullmatch(r"\d+(\s*[a-zA-Z°]\S*)?", rest[0]):
                label, rest = inline[1], [f"{inline[2]},{rest[0]}"]  # a decimal comma, split as if it were a separator
            else:
                label, rest = inline[1], [inline[2], *rest]
        if rest:
            yield label, rest[0], rest[1] if len(rest) > 1 and quantity_of(rest[1]) else None


def _below_labels(labels: list[str], below: list[list[str]]) -> Iterator[Entry]:
    """A row of labels, perhaps one of units, and one row of values. Several rows of values are ignored as ambiguous."""
    counts = [sum(map(is_number, row)) for row in below] + [0, 0, 0]
    has_units = not counts[0] and bool(below) and all(quantity_of(cell) for cell in below[0] if cell)
    if any(map(is_number, labels)) or counts[has_units] < 2 or counts[has_units + 1] > 1:
        return
    units = below[0] if has_units else []
    for label, value, unit in zip_longest(labels, below[has_units], units, fillvalue=""):
        if label and value:
            yield label, value, unit.strip("()[]") or None


def _constant_columns(grid: Grid) -> Iterator[Entry]:
    for column in grid.layout.columns:
        values = list(islice(filterfalse(is_missing, set(grid.cells(column.index))), 2))
        if len(values) == 1:
            yield column.name, values.pop(), column.unit


def _read(
    name: str, value: str, unit: str | None, quantity: str, labels: str, symbols: str, style: NumberStyle
) -> float | str | None:
    # A label may end in its symbol, as in "Probendurchmesser d0".
    by_label = re.fullmatch(f"(?:{labels})(?: (?:{symbols}))?", name)
    if quantity == "text":
        return value if by_label else None
    written = _NUMBER_AND_UNIT.fullmatch(value)
    unit = written[2] or unit if written else None
    if not written or not (by_label or (unit and name and re.fullmatch(symbols, name))):
        return None
    # Specimen dimensions are below 1000, so their point or comma is always the decimal mark.
    mark = ("," if "," in written[1] else ".") if quantity in ("length", "area") else style.decimal or "."
    number = NumberStyle(mark).read(written[1])
    if number is None or quantity == "temperature":
        return number if number is None else celsius(number, unit)
    scale = factor(unit, quantity) if unit else 1.0
    return number * scale if scale and _MIN_VALUE < number < _MAX_VALUE else None
