"""File formats."""

from strainfit.core.warning_type import WarningType

CUT_LAST_LINE = WarningType(
    "cut_last_line", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
ENCODING_GUESSED = WarningType(
    "encoding_guessed", "caution", meaning="", trigger="", remedy="", other_severities=("note", "critical")
)
