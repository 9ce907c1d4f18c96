"""Reading the bytes of a file, with or without gzip compression. Every failure becomes an InputError."""

import gzip
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.io.formats import limits

# A callback that receives the number of bytes read so far and the total number.
Progress = Callable[[int, int], None]

_GZIP = b"\x1f\x8b"


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.in_file(path) from None
    except FileNotFoundError:
        raise InputError("There is no such file.", "Check the name and the folder.", path) from None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError("The gzip file is damaged or incomplete.", "Copy or compress it again.", path) from None
    except OSError as error:
        cause = f"The file cannot be read ({error.strerror or error})."
        raise InputError(cause, "Check its permissions, and close any program that has it open.", path) from None


def file_size(path: Path) -> int:
    with _reading(path):
        size = path.stat().st_size
        if not path.is_file():
            raise InputError("This is a folder or a device, not a file.", "Give the path of a file.")
    return size


def is_gzip(path: Path) -> bool:
    with _reading(path), path.open("rb") as raw:
        return raw.read(len(_GZIP)) == _GZIP


def pieces(path: Path, size: int, progress: Progress | None = None) -> Generator[bytes, None, None]:
    """The content, `size` bytes at a time."""
    total = file_size(path)
    packed = is_gzip(path)
    unpacked = 0
    with _reading(path), path.open("rb") as raw, gzip.GzipFile(fileobj=raw) if packed else raw as stream:
        while piece := stream.read(size):
            unpacked += len(piece)
            if packed:
                limits.check_unpacked_size(unpacked, raw.tell(), "If it is the right file, unpack it first.")
            if progress:
                progress(min(raw.tell(), total), total)
            yield piece


def first_bytes(path: Path, size: int) -> bytes:
    with closing(pieces(path, size)) as content:
        return next(content, b"")


def all_bytes(path: Path, limit: int) -> bytes:
    content = first_bytes(path, limit + 1)
    if len(content) > limit:
        cause = f"The file is larger than {limits.megabytes(limit)}, which is the limit for this type of file."
        raise InputError(cause, "Check that it is the right file.", path)
    return content
