"""Drafting and running a campaign."""

from strainfit.core.warning_type import WarningType

FLAGGED_SPECIMENS = WarningType(
    "flagged_specimens", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
LEFT_OUT_OF_FITS = WarningType(
    "left_out_of_fits", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
SPECIMENS_SKIPPED = WarningType(
    "specimens_skipped", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
