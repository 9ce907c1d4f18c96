"""Comparisons, compatibility and estimates."""

from strainfit.core.warning_type import WarningType

INCOMPATIBLE_CONSTANTS = WarningType(
    "incompatible_constants", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
NO_FRACTURE_STRENGTH = WarningType(
    "no_fracture_strength", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
NO_TENSILE_POINT_FITS = WarningType(
    "no_tensile_point_fits", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
