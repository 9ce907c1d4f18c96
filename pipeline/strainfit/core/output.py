"""Writing files: atomically, under safe names, and never over a file that strainfit did not write."""

import hashlib
import os
import re
import secrets
import sys
import time
import unicodedata
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

from strainfit.core.errors import InputError

MANIFEST = "manifest.json"  # marks a folder of results
PARTIAL_SUFFIX = ".partial"
_RETRY_DELAYS = (0.02, 0.1, 0.3, 0.6)  # seconds
_MAX_NAME_LENGTH = 48
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)

OutputKind = Literal["solver card", "material card", "table of cycles", "simulated record", "figure"]
FIGURE_CREATOR = "strainfit"
# How strainfit recognises each kind of file that it writes. The content is used, and not a list of files, so that
# a file is still recognised after it was copied or moved, or if an earlier release wrote it.
_SIGNATURES: dict[OutputKind, bytes] = {
    "solver card": rb"\A(?:.*\n){0,3}.{0,8}Material: (?s:.*?)Written by strainfit \d",
    # strainfit writes no comment into a card, and its provenance has one of two keys.
    "material card": (
        rb'\A(?!(?s:.*)\n *#)[{\s"]*schema"?: \d(?s:.*)\n *"?provenance"?:(?:.*\n)+? +"?(?:strainfit|measures)"?: '
    ),
    "table of cycles": rb"\Acycle,(?:time \(s\),)?peak_stress \(MPa\),valley_stress \(MPa\)",
    "simulated record": rb"\ASIMULATED by strainfit",
    "figure": (
        rb"\A<\?xml(?s:.{0,900})<cc:Agent>\s*<dc:title>strainfit<|\A\x89PNG(?s:.{0,900})tEXtSoftware\0strainfit"
        # PDF with no date. From release 1.0 also SVG with no date, and PNG with a palette, 180 dpi and no metadata.
        rb'|\A<\?xml(?s:.{0,700})StillImage"/>\s*<dc:format>(?s:.{0,100})<dc:title>Matplotlib'
        rb"|\A%PDF(?s:.*)<< /Creator \(Matplotlib [^)]*\)\s/Producer \([^)]*\) >>"
        rb"|\A\x89PNG(?s:.{20}\x08\x03.{11}PLTE.{11,776}pHYs\0\0\x1b\xaf\0\0\x1b\xaf.{9}IDAT)"
    ),
}
# The signature of a PDF figure or a material card is near its end. Neither is ever as large as this.
_MAX_BYTES_SEARCHED = 16 << 20


def is_replaceable(path: Path, kind: OutputKind) -> bool:
    """Whether writing `path` loses nothing: it is new, empty, or an earlier output of strainfit of the same kind."""
    if not os.path.isfile(path):  # noqa: PTH113 (never raises)
        return not os.path.exists(path)  # noqa: PTH110
    try:
        with path.open("rb") as file:
            content = file.read(_MAX_BYTES_SEARCHED)
    except OSError:
        return False
    return not content or is_own_output(content, kind)


def is_own_output(content: bytes, kind: OutputKind) -> bool:
    """Whether strainfit wrote this content as an output of this kind."""
    return bool(re.match(_SIGNATURES[kind], content))


def refuse_to_replace(path: Path, kind: OutputKind, inputs: Iterable[Path] = (), overwrite: bool = False) -> None:
    """Raise an InputError if `path` must be kept. An input or a device is kept even with `overwrite`."""
    if not os.path.exists(path):  # noqa: PTH110 (never raises)
        return
    existing = [other for other in inputs if os.path.exists(other)]  # noqa: PTH110
    is_in_input_folder = any(path.resolve().is_relative_to(other.resolve()) for other in existing)
    if any(map(path.samefile, existing)) or (is_in_input_folder and not is_replaceable(path, kind)):
        raise InputError("This is one of the files to be read, and would be overwritten.", "Choose another name.", path)
    if not path.is_file():
        raise InputError("This is a folder or a device, not a file.", "Give the name of a file.", path)
    if not (overwrite or is_replaceable(path, kind)):
        cause = f"This file exists and is not a {kind} that strainfit wrote, so it was not replaced."
        raise InputError(cause, "Choose another name, or add --overwrite.", path)


def refuse_to_replace_in(folder: Path, names: Iterable[str], written: Container[str], remedy: str) -> None:
    """The same for a folder with a manifest: of the files `names`, only those that were `written` may exist."""
    for name in names:
        if name not in written and os.path.lexists(folder / name):
            raise InputError(f"The results would overwrite {name}, which no run wrote.", remedy, folder)


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` if the block ends without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{secrets.token_hex(4)}{PARTIAL_SUFFIX}")  # short, because Windows limits a path
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        replace_file(scratch, path)
    except OSError as error:
        if error.errno and error.filename in (None, str(scratch)):  # the user does not know the scratch file
            error.filename = str(path)
        raise
    finally:
        scratch.unlink(missing_ok=True)


def replace_file(source: Path, target: Path) -> None:
    """Rename a file. On Windows this fails while any program has either file open, as a virus scanner briefly does."""
    for seconds in _RETRY_DELAYS if sys.platform == "win32" else ():
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(seconds)
    source.replace(target)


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
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()
