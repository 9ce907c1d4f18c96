"""Checks of a fit."""

from strainfit.core.warning_type import WarningType

MEAN_STRESS = WarningType(
    "mean_stress", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
MIXED_TEMPERATURES = WarningType(
    "mixed_temperatures", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
MIXED_STRAIN_RATES = WarningType(
    "mixed_strain_rates", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
NO_SCATTER = WarningType(
    "no_scatter", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
REPEATED_ROWS = WarningType(
    "repeated_rows", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
POSSIBLE_RUNOUT = WarningType(
    "possible_runout", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
CURVATURE = WarningType(
    "curvature", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
CYCLIC_CURVATURE = WarningType(
    "cyclic_curvature", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
OUTLIER = WarningType("outlier", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical"))
LACK_OF_FIT = WarningType(
    "lack_of_fit", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
NARROW_RANGE = WarningType(
    "narrow_range", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
FEW_LEVELS = WarningType(
    "few_levels", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
UNUSUAL_CONSTANT = WarningType(
    "unusual_constant", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
