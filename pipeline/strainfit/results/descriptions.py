"""Adding to a group's results what only describes its tests. No fit sees it, so an edit of it repeats no fit."""

from typing import Any, TypeVar

from strainfit.campaign.descriptive_columns import fracture_zone
from strainfit.campaign.model import Group, Specimen, SpecimenDescription
from strainfit.core.catalogue import campaign as codes
from strainfit.core.models import Notice, most_severe_first
from strainfit.model.geometry import SpecimenGeometry
from strainfit.model.material import DESCRIPTIVE_KEYS
from strainfit.reduction.model import Waveform
from strainfit.results.model import GroupResults
from strainfit.results.specimen import SpecimenEntry, SpecimenResult

Entry = TypeVar("Entry", bound=SpecimenEntry)


def without_descriptions(group: Group) -> Group:
    """The group as its fits see it."""
    blank = {"description": SpecimenDescription(), "note": None}
    material = group.settings.material.model_copy(update=dict.fromkeys(DESCRIPTIVE_KEYS))
    return group.model_copy(
        update={
            "specimens": [specimen.model_copy(update=blank) for specimen in group.specimens],
            "settings": group.settings.model_copy(update={"material": material}),
        }
    )


def with_descriptions(results: GroupResults, group: Group) -> GroupResults:
    rows = {specimen.name: specimen for specimen in group.specimens}
    described = group.settings.material.model_dump(include=set(DESCRIPTIVE_KEYS))
    return results.model_copy(
        update={
            "material": results.material.model_copy(update=described),
            "specimens": [describe(entry, rows[entry.name]) for entry in results.specimens],
            "tensile_tests": [describe(entry, rows[entry.name]) for entry in results.tensile_tests],
        }
    )


def describe(entry: Entry, specimen: Specimen) -> Entry:
    """The results of a specimen, completed from its row of the sheet."""
    stated = specimen.description
    update: dict[str, Any] = stated.model_dump(include={"test_date", "machine", "fracture_location"})
    update |= {"note": specimen.note, "geometry": _with_sources(entry.geometry, stated)}
    if notices := _fracture_notices(specimen):
        update["warnings"] = most_severe_first([*entry.warnings, *notices])
    if isinstance(entry, SpecimenResult):
        given = {"shape": stated.waveform, "frequency": stated.frequency}
        if given := {key: value for key, value in given.items() if value}:
            update["waveform"] = (entry.waveform or Waveform()).model_copy(update=given)
        # A measured ratio is preferred, since it shows what the machine did.
        ratios = stated.model_dump(include={"strain_ratio", "stress_ratio"}, exclude_none=True)
        update |= {key: value for key, value in ratios.items() if entry.source == "row" or getattr(entry, key) is None}
    return entry.model_copy(update=update)


def _with_sources(geometry: SpecimenGeometry | None, stated: SpecimenDescription) -> SpecimenGeometry | None:
    if geometry is None:
        return None
    sources = {"area_source": stated.section_in_sheet, "gauge_length_source": stated.gauge_length_in_sheet}
    given = {key: in_sheet for key, in_sheet in sources.items() if getattr(geometry, key) == "given"}
    return geometry.model_copy(update={key: "sheet" if in_sheet else "config" for key, in_sheet in given.items()})


def _fracture_notices(specimen: Specimen) -> list[Notice]:
    location = specimen.description.fracture_location
    zone = fracture_zone(location) if location else None
    if zone == "unclear":
        message = (
            f'The fracture location "{location}" does not say whether the crack is inside the gauge length. To have '
            'it checked, add "inside gauge length" or "outside gauge length" in the specimen sheet.'
        )
        return [codes.FRACTURE_LOCATION_UNCLEAR.notice(message)]
    if zone != "outside":
        return []
    finding = f'The crack is outside the gauge length: the specimen sheet gives its location as "{location}".'
    if specimen.excluded or specimen.runout:
        action = "The specimen is excluded." if specimen.excluded else "The life is used as a lower bound."
        return [codes.CRACK_OUTSIDE_GAUGE.notice(f"{finding} {action}", "note")]
    advice = (
        "The ductility may not be that of the material. Consider excluding the specimen."
        if specimen.test == "tensile"
        else "The strain at the crack was not measured, so the life may not belong to this amplitude. The specimen is "
        "still used. Consider excluding it, or marking it as a runout."
    )
    return [codes.CRACK_OUTSIDE_GAUGE.notice(f"{finding} {advice}")]
