"""Material cards."""

from strainfit.core.warning_type import WarningType

NO_CARD = WarningType("no_card", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical"))
SIMULATED = WarningType(
    "simulated", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
DESIGN_CURVE = WarningType(
    "design_curve", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
