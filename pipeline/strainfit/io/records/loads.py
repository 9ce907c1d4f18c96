"""Finding the stress: from a stress column, or from a force column and the cross-section."""

from dataclasses import replace

import numpy as np

from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError
from strainfit.io.headings.vocabulary import has_term
from strainfit.io.records.geometry import SECTION_REMEDY, CrossSection, sizes_differ
from strainfit.io.records.messages import unit_remedy
from strainfit.io.records.scaling import Channel, scale_column
from strainfit.io.records.selection import ColumnFinder

# A force that gives this stress in MPa when read as N would give 1000 times as much in kN, which no metal can carry.
MIN_STRESS_IF_NEWTONS = 10.0
# More than this fraction of the values must be that large, so that a few spikes do not decide the unit.
MIN_LOADED_FRACTION = 0.1


def has_load(finder: ColumnFinder, prefix: str) -> bool:
    return finder.has(prefix + "stress") or finder.has(prefix + "force")


def find_stress(finder: ColumnFinder, prefix: str, section: CrossSection | None) -> Channel:
    """Use the column that the user selected. Otherwise prefer the force if the user gave a cross-section."""
    order = [prefix + "stress", prefix + "force"]
    given = section is not None and section.given
    if order[0] not in finder.named and (order[1] in finder.named or given):
        order.reverse()
    try:
        used, other = _usable_channels(finder, order)
    except InputError:
        force = finder.column(prefix + "force")
        if not (force and section and _too_large_for_kilonewtons(finder, section)):
            raise
        used, other = scale_column(finder, prefix + "force", force, default="N"), None
        if used.unit_from != "default" or prefix + "stress" in finder.named:
            raise
        message = "The force has no unit. It is read as N, because in kN it would exceed the strength of any metal."
        finder.warnings.add(codes.FORCE_UNIT_ASSUMED, f"{message} To confirm this, {unit_remedy('force', 'N')}.")
    if used.quantity == "force" and section is None:
        cause = f'Column "{used.column.heading}" is a force, and the cross-section is not known.'
        raise InputError(cause, SECTION_REMEDY, field="diameter")
    if other and {used.quantity, other.quantity} == {"stress", "force"}:
        used = _with_implied_area(finder, used, other, section)
    elif given and used.quantity == "stress":
        finder.warnings.add(codes.AREA_UNUSED, "The file contains stress, so the given cross-section is not used.")
    if prefix == "valley_" and has_term(used.column.name, "compressive") and not (finder.values(used.column) < 0).any():
        used = used.scaled(-1, "compression logged as positive")
    if section and used.quantity == "force":
        return used.scaled(1 / section.area, f"divided by {section.area:.5g} mm² ({section.origin})")
    return used


def _too_large_for_kilonewtons(finder: ColumnFinder, section: CrossSection) -> bool:
    columns = [finder.column(prefix + "force") for prefix in ("", "peak_", "valley_", "amplitude_", "range_")]
    forces = [np.abs(finder.values(column)) for column in columns if column]
    return any(np.mean(force > MIN_STRESS_IF_NEWTONS * section.area) > MIN_LOADED_FRACTION for force in forces)


def _usable_channels(finder: ColumnFinder, order: list[str]) -> tuple[Channel, Channel | None]:
    """The preferred channel and the other one. An ambiguous or unitless column is skipped, unless it was selected."""
    found, errors = [], []
    for channel in order:
        try:
            if column := finder.column(channel):
                found.append(scale_column(finder, channel, column))
        except InputError as error:
            if channel in finder.named:
                raise
            errors.append(error)
    if not found:
        raise errors[0]
    return found[0], found[1] if len(found) > 1 else None


def _with_implied_area(finder: ColumnFinder, used: Channel, other: Channel, section: CrossSection | None) -> Channel:
    """Compare the cross-section with force / stress. Stresses below half the largest are left out as too rounded."""
    stress, force = (used, other) if used.quantity == "stress" else (other, used)
    stresses, forces = finder.values(stress.column) * stress.scale, finder.values(force.column) * force.scale
    both = np.isfinite(stresses) & np.isfinite(forces) & (np.abs(stresses) > np.nanmax([0, *np.abs(stresses)]) / 2)
    if stress.true_measure or not both.any():
        return used
    implied = float(np.median(forces[both] / stresses[both]))
    if section and sizes_differ(implied, section.area):
        finding = "have opposite signs" if implied < 0 else f"imply a cross-section of {implied:.4g} mm²"
        finder.warnings.add(
            codes.GEOMETRY_CONFLICT,
            f'Columns "{force.column.heading}" and "{stress.column.heading}" {finding}, but the cross-section is '
            f"{section.area:.4g} mm² ({section.origin}). The {used.quantity} column is used. "
            "Check the cross-section and the units.",
        )
    return replace(used, implied_area=implied if 0 < implied < np.inf else None)
