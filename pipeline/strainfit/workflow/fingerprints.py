"""Hashes of the input files, the settings and the code. A job is repeated when one of those that it uses changes."""

import hashlib
import json
import time
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from strainfit.core.output import write_file
from strainfit.core.version import __version__
from strainfit.results.provenance import InputFile

PACKAGE = Path(__file__).absolute().parents[1]
# The subpackages and the libraries that each stage uses. A stage also uses those of the stages before it.
REDUCING = (
    *("core", "laws", "model", "io", "campaign", "reduction", "results", "workflow"),
    *("charset-normalizer", "nptdms", "numpy", "pandas", "pyarrow", "pydantic", "python-calamine", "scipy", "xlrd"),
)
FITTING = (*REDUCING, "calibration", "lmfit", "statsmodels")
WRITING_CARDS = (*FITTING, "cards", "pyyaml")
ASSESSING = (*WRITING_CARDS, "assessment")
REPORTING = (*ASSESSING, "report", "jinja2", "matplotlib", "pillow", "typst", "xlsxwriter")
# File times are coarse, so a file younger than this could change again without a new time.
_MIN_AGE_NS = 2_000_000_000
# The hashes that this process has found or used, by the file in which `remember_hashes` stores them.
_HASHES: dict[Path, dict[str, Any]] = {}


def digest(*parts: object) -> str:
    """A short hash of plain values and models."""
    return hashlib.sha256(to_json(parts)).hexdigest()[:16]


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
    """Fingerprint the files, reading only those whose size or times are new. Nothing is written."""
    cached = _stored_hashes(cache_file) | _HASHES.get(cache_file, {})
    files, used = {}, {}
    for name in names:
        status = _status(folder.absolute() / name)
        known = cached.get(status or "")
        files[name] = InputFile(path=name, **known) if known else fingerprint(folder, name)
        if status and files[name].sha256:
            used[status] = files[name].model_dump(exclude={"path"})
    _HASHES[cache_file] = used
    return files


def remember_hashes(cache_file: Path) -> None:
    """Store what `fingerprints` has found, so that the next run need not read large files again."""
    if (found := _HASHES.get(cache_file, {})) != _stored_hashes(cache_file):
        write_file(cache_file, json.dumps(found))


def _stored_hashes(cache_file: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(cache_file.read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}


def _status(path: Path) -> str | None:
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
    libraries = sorted(name for name in (*REPORTING, "snakemake") if not (PACKAGE / name).is_dir())
    return {"strainfit": __version__} | {library: version(library) for library in libraries}


def code_digest(stage: tuple[str, ...]) -> str:
    """A hash of a stage's source files, and of the versions of its libraries."""
    return digest([versions().get(name) or source_digest(name) for name in stage])


@cache
def source_digest(folder: str = ".") -> str:
    """A hash of the source files. Unlike a version number, it cannot stay the same when the code changes."""
    found = hashlib.sha256()
    for name, content in _sources().items():
        if folder == "." or name.startswith(f"{folder}/"):
            found.update(name.encode() + content)
    return found.hexdigest()


@cache
def _sources() -> dict[str, bytes]:
    files = {path.relative_to(PACKAGE).as_posix(): path for path in PACKAGE.rglob("*.*")}
    return {
        name: path.read_bytes().replace(b"\r\n", b"\n")
        for name, path in sorted(files.items())
        if "__pycache__" not in name and path.is_file()
    }
