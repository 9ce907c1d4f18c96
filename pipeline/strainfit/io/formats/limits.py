"""Size limits for input files. Each is far above real use, and stops a damaged file from exhausting the memory."""

from strainfit.core.errors import InputError

MEGABYTE = 1 << 20

LINE_BYTES = MEGABYTE
COLUMNS = 2_000
# The headings must be within this many lines from the top. The first rows of data are also taken from these lines.
HEAD_LINES = 2_000
# This many more lines are looked at, so that headings on the last permitted line have data below them.
LINES_BELOW_HEAD = 100
LINES_IN_A_CELL = 50

TABLE_CELLS = 2_000_000

DOCUMENT_BYTES = 2 * MEGABYTE
DOCUMENT_VALUES = 200_000
DOCUMENT_DEPTH = 50

WORKBOOK_BYTES = 512 * MEGABYTE
WORKBOOK_CELLS = 10_000_000
# Time and memory for the trial opening of an xls or xlsb file. The time grows with the size of the file.
TRIAL_SECONDS = 10
TRIAL_BYTES = 1024 * MEGABYTE

# Measured data compresses by a factor of 3 to 30. The ratio applies only above the allowance.
COMPRESSION_RATIO = 200
COMPRESSION_ALLOWANCE = 32 * MEGABYTE

PEAK_ROWS = 20_000_000


def megabytes(size: int) -> str:
    return f"{size / MEGABYTE:.0f} MB"


def check_unpacked_size(unpacked: int, packed: int, remedy: str, ceiling: float = float("inf")) -> None:
    """Refuse a compressed file of `packed` bytes that expands to too many bytes."""
    if unpacked > (limit := int(min(max(COMPRESSION_ALLOWANCE, COMPRESSION_RATIO * packed), ceiling))):
        raise InputError(f"The file unpacks to more than {megabytes(limit)}, which is the limit for its size.", remedy)
