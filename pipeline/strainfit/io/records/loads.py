"""Where the stress comes from: a column of stress, or a column of force and the cross-section."""

import numpy as np

from strainfit.core.errors import InputError
from strainfit.io.headings.channels import names_compression
from strainfit.io.records.advice import Remarks, unit_remedy
from strainfit.io.records.geometry import SECTION_REMEDY, CrossSection, differ
from strainfit.io.records.scaling import Channel, scale_column
from strainfit.io.records.selection import Selection
from strainfit.io.settings import ReadingSettings

# In MPa. The same force in kN would be a thousand times this, which is beyond every metal.
_LEAST_STRESS_IN_NEWTONS = 10.0


def has_load(selection: Selection, prefix: str) -> bool:
    channels = (prefix + "stress", prefix + "force")
    return any(selection.has(key) for key in channels)


def find_stress(
    selection: Selection, prefix: str, settings: ReadingSettings, section: CrossSection | None, remarks: Remarks
) -> Channel:
    """The column that was named. Else the force if a cross-section was given, and the file's own stress if not."""
    order = [prefix + "stress", prefix + "force"]
    given = section is not None and section.given
    if order[0] not in selection.named and (order[1] in selection.named or given):
        order.reverse()
    try:
        used, other = _first_two(selection, order, settings, remarks)
    except InputError:
        force = selection.column(prefix + "force")
        if not (force and section and _too_large_for_kilonewtons(selection, section)):
            raise
        used, other = scale_column(prefix + "force", force, settings, remarks, default="N"), None
        if used.unit_from != "default" or prefix + "stress" in selection.named:
            raise
        finding = "the force has no unit, and is read as N, since in kN no metal would bear it."
        remarks.caution("force_unit_assumed", f"{finding} To confirm or change that, {unit_remedy('force', 'N')}.")
    if used.quantity == "force" and section is None:
        cause = f'Column "{used.column.heading}" is a force, and the cross-section is not known.'
        raise InputError(cause, SECTION_REMEDY)
    if section and other and {used.quantity, other.quantity} == {"stress", "force"}:
        _compare(selection, used, other, section, remarks)
    elif section and given and used.quantity == "stress":
        remarks.note("area_unused", "the file holds stress already, so the cross-section that was given is not used.")
    if prefix == "valley_" and names_compression(used.column) and not (selection.values(used.column) < 0).any():
        used = used.scaled(-1, "a magnitude")
    if section and used.quantity == "force":
        return used.scaled(1 / section.area, f"over {section.area:.5g} mm² ({section.origin})")
    return used


def _too_large_for_kilonewtons(selection: Selection, section: CrossSection) -> bool:
    forces = [selection.column(prefix + "force") for prefix in ("", "peak_", "valley_", "amplitude_", "range_")]
    sizes = [np.abs(selection.values(column)) for column in forces if column]
    return any(np.mean(size > _LEAST_STRESS_IN_NEWTONS * section.area) > 0.1 for size in sizes)


def _first_two(
    selection: Selection, order: list[str], settings: ReadingSettings, remarks: Remarks
) -> tuple[Channel, Channel | None]:
    """A column that is ambiguous or lacks its unit gives way to the other kind, unless it was asked for by name."""
    found, faults = [], []
    for channel in order:
        try:
            if column := selection.column(channel):
                found.append(scale_column(channel, column, settings, remarks))
        except InputError as error:
            if channel in selection.named:
                raise
            faults.append(error)
    if not found:
        raise faults[0]
    return found[0], found[1] if len(found) > 1 else None


def _compare(selection: Selection, used: Channel, other: Channel, section: CrossSection, remarks: Remarks) -> None:
    stress, force = (used, other) if used.quantity == "stress" else (other, used)
    stresses, forces = selection.values(stress.column) * stress.scale, selection.values(force.column) * force.scale
    both = np.isfinite(stresses) & np.isfinite(forces) & (np.abs(stresses) > np.nanmax([0, *np.abs(stresses)]) / 2)
    if stress.true_measure or not both.any():
        return
    implied = float(np.median(forces[both] / stresses[both]))
    if differ(implied, section.area):
        choice = "The stress column" if used is stress else "The force over that section"
        finding = "have opposite signs" if implied < 0 else f"imply a cross-section of {implied:.4g} mm²"
        remarks.caution(
            "geometry_conflict",
            f'columns "{force.column.heading}" and "{stress.column.heading}" {finding}, where {section.origin} '
            f"makes it {section.area:.4g} mm². {choice} is used. Check the section and the units.",
        )
