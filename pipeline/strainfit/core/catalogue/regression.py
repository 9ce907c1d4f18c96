"""Fitting the constants."""

from strainfit.core.warning_type import WarningType

OUTSIDE_VALID_RANGE = WarningType(
    "outside_valid_range", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
TOO_FEW_POINTS = WarningType(
    "too_few_points", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
EXTRAPOLATION = WarningType(
    "extrapolation", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
CRITERION_REPLACED = WarningType(
    "criterion_replaced", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
