"""Reduction of a fatigue test."""

from strainfit.core.warning_type import WarningType

AMPLITUDE_VARIES = WarningType(
    "amplitude_varies", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
NEGATIVE_LOOP_WIDTH = WarningType(
    "negative_loop_width", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
NO_MODULUS = WarningType(
    "no_modulus", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
NO_STRAIN_AMPLITUDE = WarningType(
    "no_strain_amplitude", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
NO_CYCLIC_CONSTANTS = WarningType(
    "no_cyclic_constants", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
