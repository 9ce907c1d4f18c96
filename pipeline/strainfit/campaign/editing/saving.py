"""Replacing the config and the sheet atomically, and only if nobody else has changed them."""

import hashlib
import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from strainfit.core.errors import InputError, system_error
from strainfit.core.output import atomic

Contents = Mapping[Path, bytes]


class EditConflictError(InputError):
    """The files are no longer those on which an edit was based."""

    @classmethod
    def create(cls) -> "EditConflictError":
        cause = "The campaign was changed in another program or tab, so this change was not saved."
        return cls(cause, "The page now shows the current files. Check your change, then save it again.")


def read_contents(paths: Iterable[Path]) -> dict[Path, bytes]:
    """A file that cannot be read is left out."""
    contents = {}
    for path in paths:
        try:
            contents[path] = path.read_bytes()
        except OSError:
            continue
    return contents


def version_of(contents: Contents) -> str:
    """It depends on the content alone. File times are too coarse, and a network drive may have its own clock."""
    return hashlib.sha256(b"".join(hashlib.sha256(content).digest() for content in contents.values())).hexdigest()[:20]


def replace_contents(before: Contents, after: Contents) -> None:
    """Replace all files that differ, or none of them."""
    current = dict(before)
    try:
        # The sheet comes first, because it is the file that a spreadsheet program may hold open.
        for path in reversed([path for path in before if after[path] != before[path]]):
            _replace(path, after[path], current)
            current[path] = after[path]
    except (OSError, InputError) as error:
        for path in (path for path in before if current[path] != before[path]):
            _replace(path, before[path], {path: current[path]})
        raise (_explained(error) if isinstance(error, OSError) else error) from None


def _replace(path: Path, content: bytes, expected: Contents) -> None:
    target = path.resolve()  # a link stays a link
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError("The file is read-only, so the change was not saved.", "Allow writing to it.", path)
    with atomic(target) as scratch:
        with scratch.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())  # The slow step comes before the comparison, so the rename follows it at once.
        if read_contents(expected) != expected:
            raise EditConflictError.create()
        shutil.copymode(target, scratch)


def _explained(error: OSError) -> InputError:
    if isinstance(error, PermissionError):
        remedy = "Close it in Excel or any other program, and check that you may write to its folder. Then save again."
        return InputError("The file cannot be replaced.", remedy, error.filename2 or error.filename)
    return system_error(error)
