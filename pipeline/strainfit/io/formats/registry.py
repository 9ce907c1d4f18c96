"""The formats that can be read. A format is recognised by its first bytes, since machines use any file extension."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.io.formats.archive import is_archive
from strainfit.io.formats.files import first_bytes, is_gzip
from strainfit.io.formats.folders import only_file
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.neighbours import share_units

# The first bytes of a file, and the module of this package whose open_MODULE(path, options) reads such a file.
# A module is imported only for its own files, since each loads a large library.
FORMATS = {
    b"PK\x03\x04": "workbook",
    b"\xd0\xcf\x11\xe0": "workbook",
    b"PAR1": "parquet",
    b"TDSm": "tdms",
    b"": "delimited",
}
# These formats need random access, so they cannot be read from a gzip file.
_RANDOM_ACCESS = ("parquet", "tdms")


@contextmanager
def errors_in(path: Path | str) -> Iterator[None]:
    """Add the name of the file to any InputError that has none."""
    try:
        yield
    except InputError as error:
        raise error.in_file(path) from None


def format_of(path: Path) -> str:
    start = first_bytes(path, 8)
    return next(name for signature, name in FORMATS.items() if start.startswith(signature))


def open_grid(path: Path, options: FormatOptions) -> Grid:
    path = only_file(path) if is_archive(path) else path
    name = format_of(path)
    if name in _RANDOM_ACCESS and is_gzip(path):
        raise InputError(f"This is a {name} file that is compressed with gzip.", "Unpack it first.", path)
    module = importlib.import_module(f"strainfit.io.formats.{name}")
    with errors_in(path):
        return share_units(getattr(module, f"open_{name}")(path, options))
