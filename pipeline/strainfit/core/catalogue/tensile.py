"""Tensile tests."""

from strainfit.core.warning_type import WarningType

MODULUS_UNSURE = WarningType(
    "modulus_unsure", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
