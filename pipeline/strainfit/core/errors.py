"""The error that bad input raises. Commands print it and exit with status 2."""

import errno
from collections.abc import Sequence
from pathlib import Path

BAD_INPUT = 2


class InputError(ValueError):
    """Input that cannot be used: in which file, at which place, why, and how to mend it.

    `cause` and `mend` are sentences. A stage that sees no files leaves `file` to its caller: see `in_file`.
    """

    def __init__(self, cause: str, mend: str = "", file: Path | str | None = None, place: str | None = None) -> None:
        super().__init__(cause, mend, file, place)
        self.cause = cause
        self.mend = mend
        self.file = None if file is None else str(file)
        self.place = place

    def in_file(self, file: Path | str, place: str | None = None) -> "InputError":
        return InputError(self.cause, self.mend, self.file or file, self.place or place)

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        what = f"{self.cause} {self.mend}".strip()
        return f"{where}: {what}" if where else what


class InputErrors(InputError):
    """Several faults, named at once so that one round of edits mends them all."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        self.errors = [inner for error in errors for inner in getattr(error, "errors", [error])]
        super().__init__("\n".join(str(error) for error in self.errors))
        self.args = (self.errors,)

    def in_file(self, file: Path | str, place: str | None = None) -> "InputErrors":
        return InputErrors([error.in_file(file, place) for error in self.errors])


def raise_all(errors: Sequence[InputError]) -> None:
    if len(errors) == 1:
        raise errors[0]
    if errors:
        raise InputErrors(errors)


def system_error(error: OSError) -> InputError:
    """What the system refused, with its mend."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        mend = "Free some space, then repeat the command: finished work is kept."
    elif isinstance(error, PermissionError):
        mend = "Close any program that has it open, or choose a place where you may read and write."
    else:
        mend = "Check the path."
    return InputError(f"{error.strerror or error}.", mend, error.filename2 or error.filename)
