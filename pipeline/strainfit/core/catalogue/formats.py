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
FORMATS_NOT_READ = WarningType(
    "formats_not_read",
    "caution",
    meaning="The values of a workbook were read without their number formats, and perhaps without merged cells.",
    trigger="The workbook is an xlsb file, or its formats are stored in a way that cannot be read.",
    remedy="If the sheet has cells that are formatted as per cent, or merged cells, save it as xlsx.",
)
HIDDEN_ROWS = WarningType(
    "hidden_rows",
    "caution",
    meaning="Rows that are hidden in a workbook are read like all other rows.",
    trigger="A row with numbers below the headings is hidden, or is left out by a filter.",
    remedy="If the rows must not be used, delete them in a copy of the file. Otherwise show them again.",
)
UNIT_FROM_NEIGHBOUR = WarningType(
    "unit_from_neighbour",
    "caution",
    meaning="A column without a unit is read in the unit of the column next to it.",
    trigger=(
        "Two neighbouring columns are the maximum and the minimum of one quantity, or the amplitude and the mean of a "
        "stress or force. Only one of them has a unit, and it is not MPa or mm/mm."
    ),
    remedy="Give both columns a unit.",
)
CHANNELS_ALIGNED = WarningType(
    "channels_aligned",
    "note",
    meaning="A channel of a TDMS file is not sampled at the same times as the others, and was aligned with them.",
    trigger=(
        "A channel that is used has another start or time step. It is a caution if a stress, force or strain is slower "
        "than the others, or if it has no time step and its length differs from that of the load by more than "
        "{io.formats.tdms.MAX_LENGTH_DIFFERENCE:%}."
    ),
    remedy="Check that the slower channel has enough samples per cycle, or log all channels with one time base.",
    other_severities=("caution",),
)
FORMULA_ERRORS = WarningType(
    "formula_errors",
    "caution",
    meaning="Some cells of a table show the error of a formula, and are read as empty.",
    trigger="A cell in a row of data holds an error other than #N/A, such as #DIV/0! or #REF!.",
    remedy="Correct the formulas. If a value is not known, leave its cell empty.",
)
MERGED_SPECIMENS = WarningType(
    "merged_specimens",
    "caution",
    meaning="Several rows of a table share one name or one life, and each counts as a specimen.",
    trigger="In a workbook, a cell of the specimen or life column is merged over several rows that have data.",
    remedy="If the rows describe one specimen, keep only one of them.",
)
NAME_CHANGED = WarningType(
    "name_changed",
    "note",
    meaning="A spreadsheet may have turned the name of a specimen into a date or a number.",
    trigger="The name is a date, or it is the number 7 while the file of the specimen has a name such as 007.",
    remedy="Format the column as text, and type the names again.",
)
STACKED_TABLES = WarningType(
    "stacked_tables",
    "caution",
    meaning="A file has several tables of results below each other, and each is fitted as a separate group.",
    trigger="A title stands between the rows of results, with or without repeated headings below it.",
    remedy="Check the groups. To fit all rows together, delete the titles between them.",
)
TRANSPOSED_TABLE = WarningType(
    "transposed_table",
    "note",
    meaning="A table is read with one specimen in each column.",
    trigger="The first column has at least two headings of a load or a life, and the first row does not.",
    remedy="No action is needed. Where a message names a line, look in the column with that number.",
)
