"""What a file says about its test: in the lines above the headings, or in a column that holds one value."""

import math
import re
from collections.abc import Iterator
from itertools import filterfalse, islice
from typing import Any

from strainfit.core.errors import InputError
from strainfit.tabular.cells import NumberStyle, is_missing
from strainfit.tabular.grid import Grid
from strainfit.tabular.headings import split_unit, words
from strainfit.tabular.units import celsius, factor, quantity_of

Facts = dict[str, Any]

_BEFORE = r"(?:(?:specimen|sample|gauge|gage|original|initial|nominal|test|proben?|anfangs|pruf) ?)*"
_AFTER_FRACTURE = r"(?:(?:after|at) (?:fracture|break|rupture)|nach (?:dem )?bruch)"
_SECTION = r"(?:cross ?section(?:al)?(?: area)?|area|querschnitt(?:sflache)?|flache|section)"
_DIAMETER = r"(?:diameter|dia|durchmesser|diametre|diametro)"

# Each fact: its quantity, the labels that name it, and the symbols that do so only beside a unit.
_FACTS = {
    "fracture_area": (
        "area",
        rf"{_SECTION} {_AFTER_FRACTURE}|(?:final|fracture) {_SECTION}|bruchquerschnitt",
        "su|au|af",
    ),
    "fracture_diameter": (
        "length",
        rf"{_DIAMETER} {_AFTER_FRACTURE}|(?:final|fracture) {_DIAMETER}|bruchdurchmesser",
        "du|df",
    ),
    "area": ("area", _BEFORE + _SECTION, "a|a 0|s 0|ao|so"),
    "inner_diameter": ("length", rf"{_BEFORE}(?:inner|inside|internal|innen) ?{_DIAMETER}", "di|id"),
    "diameter": ("length", rf"{_BEFORE}(?:(?:outer|outside|aussen) ?)?{_DIAMETER}", "d|d 0|do|da|od"),
    "width": ("length", _BEFORE + "(?:width|breite|largeur|ancho)", "b|b 0|w"),
    "thickness": ("length", _BEFORE + "(?:thickness|dicke|epaisseur|espesor)", "a|a 0|t"),
    "gauge_length": (
        "length",
        _BEFORE + "(?:extensometer )?(?:(?:gauge|gage) ?length|(?:gerate)?messlange)|extensometer length",
        "l 0|lo|le|gl",
    ),
    "modulus": (
        "stress",
        "(?:(?:young ?s?|elastic|e) )?modulus(?: of elasticity)?|youngs|e ?modul|elastizitatsmodul",
        "e",
    ),
    "strain_rate": ("strain_rate", "strain ?rate|dehnrate|dehngeschwindigkeit", ""),
    "temperature": ("temperature", _BEFORE + "(?:temperature|temperatur|temperatura|temp)", "t"),
    "specimen": (
        "text",
        "(?:specimen|sample|proben?|muestra|eprouvette) ?(?:name|id|label|no|nr|nummer|bezeichnung)?",
        "",
    ),
    "material": ("text", "material|alloy|werkstoff|legierung|materiau", ""),
}
_INLINE = re.compile(r"([^:=]{1,80})[:=]\s*(.+)")
_NUMBER_AND_UNIT = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)")


def find_facts(grid: Grid) -> Facts:
    """In mm, mm², MPa, °C and 1/s. The first mention counts."""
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


def _header_entries(preamble: list[list[str]]) -> Iterator[tuple[str, str, str | None]]:
    """Label, value and unit, from "Diameter: 5 mm" in one cell or in several."""
    for row in preamble:
        cells = [cell for cell in row[:100] if cell]
        for at, cell in enumerate(cells):
            rest = cells[at + 1 : at + 3]
            if inline := _INLINE.fullmatch(cell):
                cell, rest = inline[1], [inline[2], *rest]
                if len(rest) > 1 and rest[0].isdigit() and re.fullmatch(r"\d+\s*[a-zA-Z°]\S*", rest[1]):
                    rest = [f"{rest[0]},{rest[1]}"]  # a decimal comma, parted as if it were a separator
            if rest:
                yield cell, rest[0], rest[1] if len(rest) > 1 and quantity_of(rest[1]) else None


def _constant_columns(grid: Grid) -> Iterator[tuple[str, str, str | None]]:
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
    try:
        number = NumberStyle(style.decimal or ".").read(written[1])
    except InputError:
        return None
    if number is None or quantity == "temperature":
        return number if number is None else celsius(number, unit)
    scale = factor(unit, quantity) if unit else 1.0
    return number * scale if scale and 1e-12 < number < 1e15 else None
