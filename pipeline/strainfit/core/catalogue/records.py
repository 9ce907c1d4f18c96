"""Machine files."""

from strainfit.core.warning_type import WarningType

NO_STRAIN = WarningType(
    "no_strain", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
IMPLAUSIBLE_STRESS = WarningType(
    "implausible_stress", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
