"""Reading the bytes of a file, also from gzip or from a zip archive. Every failure becomes an InputError."""

import gzip
import shutil
import tempfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO

from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.archive import find_member

# A callback that receives the number of bytes read so far and the total number.
Progress = Callable[[int, int], None]

_GZIP = b"\x1f\x8b"


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.in_file(path) from None
    except (FileNotFoundError, NotADirectoryError):
        raise InputError("There is no such file.", "Check the name and the folder.", path) from None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError("The gzip file is damaged or incomplete.", "Copy or compress it again.", path) from None
    except OSError as error:
        cause = f"The file cannot be read ({error.strerror or error})."
        raise InputError(cause, "Check its permissions, and close any program that has it open.", path) from None


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    member = find_member(path)
    with member.opened() if member else path.open("rb") as stream:
        yield stream


@contextmanager
def random_access(path: Path) -> Iterator[IO[bytes]]:
    """The file as a stream that can seek quickly. A file in a zip archive is unpacked to a temporary file."""
    if find_member(path) is None:
        with path.open("rb") as stream:
            yield stream
        return
    with tempfile.TemporaryFile() as copy:
        with _reading(path), _opened(path) as stream:
            shutil.copyfileobj(stream, copy)
        copy.seek(0)
        yield copy


def file_size(path: Path) -> int:
    if member := find_member(path):
        return member.info.file_size
    with _reading(path):
        size = path.stat().st_size
        if not path.is_file():
            raise InputError("This is a folder or a device, not a file.", "Give the path of a file.")
    return size


def is_gzip(path: Path) -> bool:
    with _reading(path), _opened(path) as raw:
        return raw.read(len(_GZIP)) == _GZIP


def pieces(path: Path, size: int, progress: Progress | None = None) -> Generator[bytes, None, None]:
    """The content, `size` bytes at a time."""
    total = file_size(path)
    packed = is_gzip(path)
    unpacked = 0
    # The limit applies to the bytes on the disk, also for a gzip file within a zip archive.
    stored = member.info.compress_size / max(total, 1) if (member := find_member(path)) else 1
    with _reading(path), _opened(path) as raw, gzip.GzipFile(fileobj=raw) if packed else raw as stream:
        while piece := stream.read(size):
            unpacked += len(piece)
            if packed:
                remedy = "If it is the right file, unpack it first."
                limits.check_unpacked_size(unpacked, int(stored * raw.tell()), remedy)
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
