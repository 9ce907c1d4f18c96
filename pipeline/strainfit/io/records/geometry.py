"""The cross-section that turns force into stress, from what was given and from what the file says."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from strainfit.core.errors import InputError
from strainfit.io.records.advice import Remarks
from strainfit.io.records.facts import Facts
from strainfit.io.settings import Geometry

# Rounding a diameter to a tenth of a millimetre moves the area by about this much.
AREA_TOLERANCE = 0.015
SECTION_REMEDY = (
    "Give the area, or the diameter, or the width and the thickness: "
    "in the specimen sheet, or with `--area`, `--diameter`, or `--width` and `--thickness`."
)
_SECTION_KEYS = ("area", "diameter", "inner_diameter", "width", "thickness")


@dataclass(frozen=True)
class CrossSection:
    area: float
    origin: str
    given: bool = False


def differ(one: float, other: float) -> bool:
    return abs(one - other) > AREA_TOLERANCE * abs(other)


def _sections(sizes: Mapping[str, Any], given: bool) -> list[CrossSection]:
    area, diameter, bore, width, thickness = (sizes.get(key) for key in _SECTION_KEYS)
    where = "as given" if given else "in the file"
    found = []
    if area:
        found.append((area, f"area {area:.5g} mm² {where}"))
    if diameter and bore and bore < diameter:
        found.append((math.pi * (diameter**2 - bore**2) / 4, f"tube of {diameter:g} and {bore:g} mm {where}"))
    elif diameter:
        found.append((math.pi * diameter * diameter / 4, f"diameter {diameter:g} mm {where}"))
    if width and thickness:
        found.append((width * thickness, f"{width:g} × {thickness:g} mm {where}"))
    return [CrossSection(area, origin, given) for area, origin in found]


def find_section(given: Geometry, facts: Facts, remarks: Remarks) -> CrossSection | None:
    """What was given wins over the file, and an area over the sizes. Each that disagrees is a warning."""
    sizes = {key: value for key in _SECTION_KEYS if (value := getattr(given, key, None))}
    if not sizes.keys() & {"area", "diameter"} and sizes:
        sizes = {key: facts.get(key) for key in ("width", "thickness")} | sizes
        if not all(sizes.values()):
            raise InputError("A flat section needs both a width and a thickness.", SECTION_REMEDY)
    sections = _sections(sizes, given=True) + _sections(facts, given=False)
    if not sections:
        return None
    used = sections[0]
    if not 1e-9 < used.area < 1e9:
        raise InputError(f"The cross-section ({used.origin}) is beyond any specimen.", SECTION_REMEDY)
    for other in sections[1:]:
        if differ(other.area, used.area):
            remarks.caution(
                "geometry_conflict",
                f"the cross-section is taken as {used.area:.4g} mm² ({used.origin}), but {other.origin} "
                f"makes it {other.area:.4g} mm². Check which is right, since every stress depends on it.",
            )
    return used


def find_gauge_length(given: Geometry, facts: Facts, remarks: Remarks) -> float | None:
    stated = facts.get("gauge_length")
    if given.gauge_length and stated and differ(stated, given.gauge_length):
        remarks.caution(
            "geometry_conflict",
            f"the gauge length is taken as {given.gauge_length:g} mm, as given, but the file says {stated:g} mm.",
        )
    return given.gauge_length or stated
