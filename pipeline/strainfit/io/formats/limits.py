"""How large an input may be. Each limit is far above real use, and keeps a damaged file from exhausting memory."""

MEGABYTE = 1 << 20

LINE_BYTES = MEGABYTE
COLUMNS = 2_000
HEAD_LINES = 2_000
LINES_IN_A_CELL = 50

TEXT_BYTES = 16 * MEGABYTE
TABLE_CELLS = 2_000_000

DOCUMENT_BYTES = 2 * MEGABYTE
DOCUMENT_VALUES = 200_000
DOCUMENT_DEPTH = 50

WORKBOOK_BYTES = 512 * MEGABYTE
WORKBOOK_CELLS = 10_000_000
# For opening an xls or xlsb file; the time grows with its size.
TRIAL_SECONDS = 10
TRIAL_BYTES = 1024 * MEGABYTE

# Measured data packs by 3 to 30. The ratio applies only once the allowance is used up.
PACKING_RATIO = 200
PACKING_ALLOWANCE = 32 * MEGABYTE

PEAK_ROWS = 20_000_000


def megabytes(size: int) -> str:
    return f"{size / MEGABYTE:.0f} MB"


def most_unpacked(packed: int) -> int:
    """The bytes that a packed file of this size may hold."""
    return max(PACKING_ALLOWANCE, PACKING_RATIO * packed)
