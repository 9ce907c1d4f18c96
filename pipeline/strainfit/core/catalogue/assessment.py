"""Life, notch and multiaxial assessment."""

from strainfit.core.warning_type import WarningType

BEYOND_VERIFIED_STRAIN = WarningType(
    "beyond_verified_strain", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
BELOW_LIMIT_STRESS = WarningType(
    "below_limit_stress", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
NET_SECTION_YIELDS = WarningType(
    "net_section_yields", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
