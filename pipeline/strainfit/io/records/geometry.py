"""Finding the cross-section and the gauge length, from the settings and from the header of the file."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError
from strainfit.io.records.facts import Facts
from strainfit.io.records.messages import FileWarnings
from strainfit.io.settings import Geometry
from strainfit.model.geometry import SpecimenGeometry

# Rounding a diameter to a tenth of a millimetre changes the area by about this fraction.
SIZE_TOLERANCE = 0.015
# In mm². No real specimen is outside this range.
_MIN_AREA, _MAX_AREA = 1e-9, 1e9
SECTION_REMEDY = (
    "Give the area, the diameter, or the width and the thickness in the specimen sheet, "
    "or use `--area`, `--diameter`, or `--width` and `--thickness`."
)
_SECTION_KEYS = ("area", "diameter", "inner_diameter", "width", "thickness")


@dataclass(frozen=True)
class CrossSection:
    """`dimensions` are those that the area was calculated from."""

    area: float
    origin: str
    given: bool = False
    dimensions: dict[str, float] = field(default_factory=dict)


def sizes_differ(one: float, other: float) -> bool:
    return abs(one - other) > SIZE_TOLERANCE * abs(other)


def _sections(sizes: Facts, given: bool) -> list[CrossSection]:
    area, diameter, bore, width, thickness = (sizes.get(key) for key in _SECTION_KEYS)
    where = "as given" if given else "in the file"
    found: list[tuple[float, str, tuple[str, ...]]] = []
    if area:
        found.append((area, f"area {area:.5g} mm² {where}", ()))
    if diameter and bore and bore < diameter:
        origin = f"tube diameters {diameter:g} and {bore:g} mm {where}"
        found.append((math.pi * (diameter**2 - bore**2) / 4, origin, ("diameter", "inner_diameter")))
    elif diameter:
        found.append((math.pi * diameter * diameter / 4, f"diameter {diameter:g} mm {where}", ("diameter",)))
    if width and thickness:
        found.append((width * thickness, f"{width:g} × {thickness:g} mm {where}", ("width", "thickness")))
    return [CrossSection(area, origin, given, {key: sizes[key] for key in keys}) for area, origin, keys in found]


def find_section(given: Geometry, facts: Facts, warnings: FileWarnings) -> CrossSection | None:
    """The settings override the file, and an area overrides the dimensions. A disagreement gives a warning."""
    sizes = {key: value for key in _SECTION_KEYS if (value := getattr(given, key, None))}
    if not sizes.keys() & {"area", "diameter"} and sizes:
        sizes = {key: facts.get(key) for key in ("width", "thickness")} | sizes
        if not all(sizes.values()):
            raise InputError(
                "A rectangular cross-section needs both a width and a thickness.", SECTION_REMEDY, field="width"
            )
    sections = _sections(sizes, given=True) + _sections(facts, given=False)
    if not sections:
        return None
    used = sections[0]
    if not _MIN_AREA < used.area < _MAX_AREA:
        raise InputError(
            f"The cross-section ({used.origin}) is impossible for a specimen.", SECTION_REMEDY, field="diameter"
        )
    for other in sections[1:]:
        if sizes_differ(other.area, used.area):
            warnings.add(
                codes.GEOMETRY_CONFLICT,
                f"A cross-section of {used.area:.4g} mm² is used ({used.origin}), but it could also be "
                f"{other.area:.4g} mm² ({other.origin}). Check which is right, since every stress depends on it.",
            )
    return used


def find_gauge_length(given: Geometry, facts: Facts, warnings: FileWarnings) -> float | None:
    stated = facts.get("gauge_length")
    if given.gauge_length and stated and sizes_differ(stated, given.gauge_length):
        message = f"The given gauge length of {given.gauge_length:g} mm is used, but the file says {stated:g} mm."
        warnings.add(codes.GEOMETRY_CONFLICT, f"{message} Check which is right, since every strain depends on it.")
    return given.gauge_length or stated


def specimen_geometry(section: CrossSection | None, given: Geometry, facts: Facts) -> SpecimenGeometry:
    """The cross-section and the gauge length, each with its source."""
    found: Facts = {}
    if section:
        found |= {"area": section.area, **section.dimensions, "area_source": "given" if section.given else "file"}
    if length := given.gauge_length or facts.get("gauge_length"):
        found |= {"gauge_length": length, "gauge_length_source": "given" if given.gauge_length else "file"}
    return SpecimenGeometry(**found)


def stated_geometry(given: Geometry) -> SpecimenGeometry:
    """The geometry of a specimen that has no readable file."""
    return specimen_geometry(next(iter(_sections(given.model_dump(), given=True)), None), given, {})


def merged_geometry(files: Sequence[SpecimenGeometry]) -> SpecimenGeometry:
    """The geometry of a test in several files. A value that was used is preferred to one that was only stated."""
    section = max(files, key=lambda each: (each.area_used, bool(each.area), each.area_source != "force_and_stress"))
    gauge = max(files, key=lambda each: (each.gauge_length_used, bool(each.gauge_length)))
    keys = {"gauge_length", "gauge_length_source", "gauge_length_used"}
    return section.model_copy(update=gauge.model_dump(include=keys))
