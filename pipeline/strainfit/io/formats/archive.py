"""Zip archives of test files. A file in one has a path through the archive, as in tests.zip/S1/peaks.csv.

Nothing is unpacked into a folder, so the names in an archive cannot cause a file to be written.
"""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from os.path import isfile
from pathlib import Path
from typing import IO, Any

from strainfit.core.errors import InputError
from strainfit.io.formats import limits

# Several times the number of files in a campaign that has one file per logged cycle.
MAX_FILES = 100_000
_UNPACK = "Unpack it, and use its files."
# Workbooks and other office documents are zip files too, and contain one of these.
_OFFICE_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}
_ENCRYPTED, _NAME_IN_UTF8 = 0x1, 0x800


@dataclass(frozen=True)
class Member:
    archive: zipfile.ZipFile
    info: zipfile.ZipInfo

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        if self.info.flag_bits & _ENCRYPTED:
            raise InputError("The zip archive is protected by a password.", _UNPACK)
        # Python unpacks the other methods without a limit on memory.
        if self.info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("The zip archive is not compressed by the usual method, deflate.", _UNPACK)
        with _damage(), self.archive.open(self.info) as stream:
            yield stream


class _ReopenedFile(io.RawIOBase):
    """A file that is open only while it is read, so that a cached archive does not lock it."""

    def __init__(self, path: Path, size: int) -> None:
        self._path, self._size, self._position = path, size, 0

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        self._position = max(offset + (0, self._position, self._size)[whence], 0)
        return self._position

    def readinto(self, buffer: Any) -> int:
        with self._path.open("rb") as file:
            file.seek(self._position)
            count = file.readinto(buffer)
        self._position += count
        return count


@contextmanager
def _damage() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError):
        raise InputError("The zip archive is damaged or incomplete.", "Copy or compress it again.") from None


def real_file(path: Path) -> Path:
    """The archive if the path leads through one, and otherwise the path itself."""
    return next((parent for parent in path.parents if isfile(parent)), path)  # noqa: PTH113 (never raises)


def is_archive(path: Path) -> bool:
    return isfile(path) and _contents(path) is not None  # noqa: PTH113


def find_member(path: Path) -> Member | None:
    """The file that the path names within an archive, or None."""
    file = real_file(path)
    return None if file == path else (_contents(file) or {}).get(path.relative_to(file).as_posix())


def files_under(path: Path) -> list[Path]:
    """All files in an archive, or in one of its folders. The list is empty for any other path."""
    file = real_file(path)
    members = (_contents(file) if isfile(file) else None) or {}  # noqa: PTH113
    prefix = "" if file == path else f"{path.relative_to(file).as_posix()}/"
    return [file / name for name in members if name.startswith(prefix)]


def _contents(path: Path) -> dict[str, Member] | None:
    """The files by their names, or None if this is not an archive."""
    try:
        status = path.stat()
        with path.open("rb") as file:
            if file.read(4) not in (b"PK\x03\x04", b"PK\x05\x06"):
                return None
        return _read_contents(path.absolute(), status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except OSError:
        return None  # reading the file reports the cause
    except InputError as error:
        raise error.in_file(path) from None


@lru_cache(maxsize=8)
def _read_contents(path: Path, size: int, *_times: int) -> dict[str, Member] | None:
    try:
        with _damage():
            archive = zipfile.ZipFile(_ReopenedFile(path, size))
    except InputError:
        if path.suffix.lower() == ".zip":
            raise
        return None  # probably a damaged workbook
    if _OFFICE_PARTS.intersection(archive.namelist()):
        return None
    infos = [info for info in archive.infolist() if not info.filename.endswith(("/", "\\"))]
    if len(infos) > MAX_FILES:
        raise InputError(f"The zip archive holds more than {MAX_FILES} files, which is the limit.", _UNPACK)
    # No file is read beyond the size that the archive states.
    limits.check_unpacked_size(sum(info.file_size for info in infos), size, _UNPACK)
    members: dict[str, Member] = {}
    for info in infos:
        if (name := _name(info)) in members:
            raise InputError(f'The zip archive holds two files named "{name}".', "Compress the folder again.")
        if name and not name.startswith("__MACOSX/"):  # where macOS keeps the attributes of the files
            members[name] = Member(archive, info)
    return members


def _name(info: zipfile.ZipInfo) -> str:
    name = info.filename
    if not info.flag_bits & _NAME_IN_UTF8:
        with suppress(UnicodeError):  # macOS and Linux write UTF-8 without saying so
            name = name.encode("cp437").decode()
    return "/".join(part for part in name.replace("\\", "/").split("/") if part not in ("", ".", ".."))
