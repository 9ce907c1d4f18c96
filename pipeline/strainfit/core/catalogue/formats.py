"""File formats."""

from strainfit.core.warning_type import WarningType

CUT_LAST_LINE = WarningType(
    "cut_last_line",
    "caution",
    meaning="The end of a machine file is incomplete, and the incomplete part is not used.",
    trigger=(
        "The last line of a text file has no line end, and it cannot be read, or it has fewer cells or a shorter last "
        "number than the lines before it. In a TDMS file, the last segment is incomplete."
    ),
    remedy="Check that the file covers the whole test. If copying or exporting was interrupted, repeat it.",
)
ENCODING_GUESSED = WarningType(
    "encoding_guessed",
    "note",
    meaning="The text encoding of a table, config or card was guessed.",
    trigger="The file is not valid UTF-8 or UTF-16, it has no byte-order mark, and no encoding was given.",
    remedy="No action is needed. If names or symbols look wrong, save the file as UTF-8.",
)
SHEET_CHOSEN = WarningType(
    "sheet_chosen",
    "caution",
    meaning="The file has several sheets or TDMS groups with data, and only the largest was read.",
    trigger=(
        "No sheet was selected, and more than one visible sheet or TDMS group has data. For a workbook it is only a "
        "note if no other sheet has more than {io.formats.workbook.MAX_NOTES_FRACTION:%} as many filled cells in its "
        "first {io.formats.limits.HEAD_LINES} rows."
    ),
    remedy=(
        "Check that the right one was read. Select the sheet of a machine file with `reading: {sheet: NAME}` in "
        "config.yaml, or with `--sheet NAME`."
    ),
    other_severities=("note",),
)
