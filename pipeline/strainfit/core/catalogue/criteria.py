"""Crack initiation and fracture."""

from strainfit.core.warning_type import WarningType

FEW_CYCLES = WarningType(
    "few_cycles", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
OUTLYING_CYCLES = WarningType(
    "outlying_cycles", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
