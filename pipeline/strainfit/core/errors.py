"""The error that bad input raises. Commands print it and exit with status 2."""

import errno
from collections.abc import Sequence
from pathlib import Path

BAD_INPUT = 2
DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class InputError(ValueError):
    """Input that cannot be used, with the file, the place, the cause and the remedy.

    Parameters
    ----------
    cause : str
        A sentence that says what is wrong.
    remedy : str, optional
        A sentence that says how to fix it.
    file : Path or str, optional
        The file that contains the error. Code that does not know the file leaves it out, and its caller uses `in_file`.
    place : str, optional
        The line, column or key.
    mend : str, optional
        Another name for `remedy`, as an argument and as an attribute.
    field : str, optional
        The column of the specimen sheet that fixes the error, if `place` does not name it.

    Examples
    --------
    >>> import strainfit
    >>> print(strainfit.InputError("The life is negative.", "Correct it.", "tests.csv", "line 4"))
    tests.csv, line 4: The life is negative. Correct it.
    """

    def __init__(
        self,
        cause: str,
        remedy: str = "",
        file: Path | str | None = None,
        place: str | None = None,
        *,
        mend: str = "",
        field: str | None = None,
    ) -> None:
        super().__init__(cause, remedy or mend, file, place)
        self.cause = cause
        self.remedy = self.mend = remedy or mend
        self.file = None if file is None else str(file)
        self.place = place
        self.field = field

    def in_file(self, file: Path | str, place: str | None = None) -> "InputError":
        """Add the file and the place to an error that does not have them yet.

        Parameters
        ----------
        file : Path or str
            The file that contains the error.
        place : str, optional
            The line, column or key.

        Returns
        -------
        InputError
            A new error of the same type.

        Examples
        --------
        >>> import strainfit
        >>> print(strainfit.InputError("The life is negative.").in_file("tests.csv", "line 4"))
        tests.csv, line 4: The life is negative.
        """
        return type(self)(self.cause, self.remedy, self.file or file, self.place or place, field=self.field)

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        what = f"{self.cause} {self.remedy}".strip()
        return f"{where}: {what}" if where else what


class CardError(InputError):
    """An error in the content of a material card. A caller that knows the card's file adds it with `in_file`."""


class InputErrors(InputError):
    """Several errors, reported together so that the user can fix them all at once."""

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
    """Convert an error of the operating system to an input error with a remedy."""
    if error.errno in DISK_FULL:
        remedy = "Free some disk space, then repeat the command. Finished work is kept."
    elif isinstance(error, PermissionError):
        remedy = (
            "Close any program that has the file open, or choose a folder that you have permission to read and write."
        )
    else:
        remedy = "Check the path."
    return InputError(f"{error.strerror or error}.", remedy, error.filename2 or error.filename)
