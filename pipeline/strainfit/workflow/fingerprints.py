"""Hashes of the input files and of the code, from which a run knows which jobs it must repeat."""

import hashlib
import json
import time
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from strainfit.core.output import write_file
from strainfit.core.version import __version__
from strainfit.results.provenance import InputFile

PACKAGE = Path(__file__).resolve().parents[1]
# The subpackages on which the outcome of a specimen's job depends.
REDUCING_CODE = ("core", "laws", "model", "io", "campaign", "reduction", "results", "workflow")
_LIBRARIES = ("lmfit", "matplotlib", "numpy", "pandas", "pyarrow", "scipy", "snakemake", "statsmodels", "typst")
# File times are coarse, so a file younger than this could change again without a new time.
_MIN_AGE_NS = 2_000_000_000


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def fingerprint(folder: Path, name: str) -> InputFile:
    path = folder / name
    with suppress(OSError):  # the job that reads the file reports the cause
        if path.is_file():
            return InputFile(path=name, sha256=sha256_of(path), size=path.stat().st_size)
    return InputFile(path=name, sha256=None, size=None)


def fingerprints(folder: Path, names: list[str], cache_file: Path) -> dict[str, InputFile]:
    """Fingerprint the files, reading only those whose size or times differ from those in `cache_file`."""
    try:
        cached = json.loads(cache_file.read_bytes())
    except (OSError, ValueError):
        cached = {}
    files, updated = {}, {}
    for name in names:
        stamp = _stamp(folder / name)
        known = cached.get(stamp)
        files[name] = InputFile(path=name, **known) if known else fingerprint(folder, name)
        if stamp and files[name].sha256:
            updated[stamp] = files[name].model_dump(exclude={"path"})
    if updated != cached:
        write_file(cache_file, json.dumps(updated))
    return files


def _stamp(path: Path) -> str | None:
    """The key of a file in the cache, or None if its hash must not be cached."""
    try:
        status = path.stat()
    except OSError:
        return None
    if time.time_ns() - max(status.st_mtime_ns, status.st_ctime_ns) < _MIN_AGE_NS:
        return None
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {path}"


@cache
def versions() -> dict[str, str]:
    return {"strainfit": __version__} | {library: version(library) for library in _LIBRARIES}


def source_digest(stages: tuple[str, ...] = (".",)) -> str:
    """A hash of the stages' source files. Unlike a version number, it cannot stay the same when the code changes."""
    digest = hashlib.sha256()
    files = {path.relative_to(PACKAGE).as_posix(): path for stage in stages for path in (PACKAGE / stage).rglob("*.*")}
    for name, path in sorted(files.items()):
        if path.is_file() and "__pycache__" not in name:
            digest.update(name.encode() + path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
