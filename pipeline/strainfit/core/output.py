"""Writing files atomically, so that a crash or a full disk leaves no partial file, and naming them safely."""

import hashlib
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

MANIFEST = "manifest.json"  # marks a folder of results
PARTIAL_SUFFIX = ".partial"
_MAX_NAME_LENGTH = 48
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` if the block ends without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL_SUFFIX}")
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        scratch.replace(path)
    except OSError as error:
        if error.errno and error.filename in (None, str(scratch)):  # the user does not know the scratch file
            error.filename = str(path)
        raise
    finally:
        scratch.unlink(missing_ok=True)


def write_file(path: Path, content: str | bytes) -> None:
    with atomic(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def safe_name(text: str) -> str:
    """A file name for a user's text. Text that had to be changed gets a digest, so that two names never collide."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    name = re.sub(r"[^A-Za-z0-9_-]+", "-", plain).strip("-_")[:_MAX_NAME_LENGTH]
    if name and name == text and not _RESERVED_ON_WINDOWS.fullmatch(name):
        return name
    return f"{name or 'name'}-{hashlib.sha256(text.encode(errors='replace')).hexdigest()[:6]}"


def relative_path(folder: Path, path: Path) -> str:
    """The path relative to the folder, so that both can move together."""
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder)).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()
