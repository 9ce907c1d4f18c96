"""The results folder: its layout, its locks, and the checks that a run can write to it and overwrites nothing."""

import errno
import os
import re
import sys
from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel

from strainfit.core.errors import DISK_FULL, InputError
from strainfit.core.output import MANIFEST, safe_name, write_file
from strainfit.workflow.tasks import Job, key_of

Model = TypeVar("Model", bound=BaseModel)

WORK = ".work"
_OUTPUT_FILES = (
    "report.html",
    "report.pdf",
    "report_short.pdf",
    "results.json",
    "provenance.json",
    "specimens.csv",
    "tables.xlsx",
    "constants.csv",
    MANIFEST,
)
_OUTPUT_FOLDERS = ("cards", "cycles", "figures")
# A regular expression for the name of any file that a run publishes.
PUBLISHED_FILE = "|".join([*map(re.escape, _OUTPUT_FILES), *(f"{folder}/[^/]+" for folder in _OUTPUT_FOLDERS)])
_MAX_CARD_SUFFIX = 45  # the format, the label of a design curve and the extension
MAX_WINDOWS_PATH = 259  # unless long paths are enabled


@dataclass(frozen=True)
class Workspace:
    """The hidden part of a results folder. All of it can be regenerated. The paths agree with those in rules.smk."""

    path: Path

    @classmethod
    def of(cls, out: Path) -> "Workspace":
        return cls(absolute(out) / WORK)

    @property
    def out(self) -> Path:
        return self.path.parent

    @property
    def plan(self) -> Path:
        return self.path / "plan.json"

    @property
    def hashes(self) -> Path:
        return self.path / "hashes.json"

    @property
    def logs(self) -> Path:
        return self.path / "logs"

    @property
    def drawn(self) -> Path:
        """The figures, each named by a hash of what it shows."""
        return self.path / "drawn"

    @property
    def new(self) -> Path:
        """The files of the whole campaign, until they are published."""
        return self.path / "new"

    @property
    def published(self) -> Path:
        return self.path / "published.txt"

    def has_results(self) -> bool:
        """Whether any run has published a file here."""
        return any((self.out / name).exists() for name in (*_OUTPUT_FILES, *_OUTPUT_FOLDERS))

    def of_specimen(self, job: Job, suffix: str = ".json") -> Path:
        return self.path / ("reduced" if job.rule == "reduce_specimen" else "tensile") / f"{job.wildcards[0]}{suffix}"

    def of_group(self, group: str, file: str) -> Path:
        return self.path / "groups" / group / file

    def stamp(self, job: Job) -> Path:
        """Holds the fingerprint with which the job last finished."""
        return self.path / "stamps" / str(job)

    def read_stamp(self, job: Job) -> str | None:
        try:
            return self.stamp(job).read_text(encoding="ascii", errors="replace")
        except OSError:
            return None

    def write_stamp(self, job: Job, fingerprint: str) -> None:
        write_file(self.stamp(job), fingerprint)

    def correct_future_times(self) -> None:
        """Snakemake refuses an input that is dated in the future, as files from another time zone can be."""
        self.plan.touch()
        now = self.plan.stat().st_mtime_ns  # by the clock of this drive
        for path in self.path.rglob("*"):
            with suppress(OSError):
                if path.stat().st_mtime_ns > now:
                    os.utime(path, ns=(now, now))

    @contextmanager
    def locked(self, name: str, waiting: Callable[[], None] | None = None) -> Iterator[None]:
        """Hold a lock. The system releases it when the process ends, so no stale lock is ever left."""
        from filelock import FileLock, Timeout

        self.path.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.path / f"{name}.lock", fallback_to_soft=False)
        try:
            try:
                held = lock.acquire(blocking=False)
            except Timeout:
                if waiting:
                    waiting()
                held = lock.acquire()
        except OSError as error:
            if error.errno in (*DISK_FULL, errno.EACCES, errno.EROFS):
                raise
            raise InputError(
                f"The file system of this folder does not support file locks ({error.strerror}). A run needs them to "
                "keep other runs out of its results.",
                "With --out, select a folder on a local disk, or ask your administrator to enable locks on this drive.",
                self.out,
            ) from None
        with held:
            yield


def absolute(path: Path) -> Path:
    """On Windows, `Path.resolve` would turn a mapped network drive into a longer path that many programs refuse."""
    return Path(os.path.abspath(path)) if sys.platform == "win32" else path.resolve()  # noqa: PTH100


def load(model: type[Model], path: Path) -> Model:
    return model.model_validate_json(path.read_bytes())


def default_out(config: Path) -> Path:
    """`reports` beside the config, or beside the folder `config` that holds it."""
    return (config.parent.parent if config.parent.name == "config" else config.parent) / "reports"


def refuse_overwriting(out: Path, inputs: Iterable[Path]) -> None:
    """Refuse a results folder in which a run would replace an input, or a file that no run wrote."""
    remedy = "Select a new or empty folder with --out."
    if out.exists() and not out.is_dir():
        raise InputError("This is a file, but the results need a folder.", remedy, out)
    outputs = [out.resolve() / name for name in (*_OUTPUT_FILES, *_OUTPUT_FOLDERS, WORK)]
    for path in map(Path.resolve, inputs):
        if any(path.is_relative_to(output) for output in outputs):
            raise InputError(f"The results would overwrite the input {path}.", remedy, out)
    if not (out / WORK).exists() and not (out / MANIFEST).exists():
        for output in outputs:
            if output.is_file() or (output.is_dir() and any(output.iterdir())):
                raise InputError(f"The results would overwrite {output.name}, which no run wrote.", remedy, out)


def longest_path(groups: Iterable[str], specimens: Iterable[str]) -> int:
    """The most characters that a file adds to the path of the results folder, for these names."""
    group, specimen = (max(map(safe_name, names), key=len, default="") for names in (groups, specimens))
    records = [f"../{WORK}/groups/{key_of(group)}/assessment.json", f"../{WORK}/reduced/{key_of(specimen)}.json"]
    return max(
        # Snakemake names its record of an output by the output's path in Base64.
        *(len(f"/{WORK}/.snakemake/incomplete/") + len(b64encode(path.encode())) for path in records),
        len(f"/{WORK}/new/figures/{group}_specimen_{specimen}-digest.png"),
        len(f"/{WORK}/groups/{key_of(group)}/cards/{group}.") + _MAX_CARD_SUFFIX,
    )


def refuse_long_paths(out: Path, needed: int) -> None:
    """Windows reports a path that is too long only as a file that does not exist."""
    excess = len(str(absolute(out))) + needed - MAX_WINDOWS_PATH
    if excess > 0 and not _allows_long_paths():
        raise InputError(
            f"This path is {excess} characters too long. Windows limits a path to {MAX_WINDOWS_PATH} characters, and "
            f"the files within the results folder need {needed} of them.",
            "With --out, select a shorter path, or ask your administrator to enable long paths in Windows.",
            absolute(out),
        )


def _allows_long_paths() -> bool:
    if sys.platform != "win32":
        return True
    import winreg

    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"SYSTEM\CurrentControlSet\Control\FileSystem") as key:
            return bool(winreg.QueryValueEx(key, "LongPathsEnabled")[0])
    except OSError:
        return False
