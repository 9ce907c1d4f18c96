"""The results folder: its layout, its locks, and the check that a run overwrites nothing of the user's."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel

from strainfit.core.errors import InputError
from strainfit.core.output import MANIFEST

Model = TypeVar("Model", bound=BaseModel)

WORK = ".work"
_OUTPUT_FILES = (
    "report.html",
    "report.pdf",
    "results.json",
    "provenance.json",
    "specimens.csv",
    "tables.xlsx",
    "constants.csv",
    MANIFEST,
)
_OUTPUT_FOLDERS = ("cards", "cycles", "figures", WORK)


@dataclass(frozen=True)
class Workspace:
    """The hidden part of a results folder, in which the rules run. All of it can be regenerated."""

    path: Path

    @classmethod
    def of(cls, out: Path) -> "Workspace":
        return cls(out.resolve() / WORK)

    @property
    def out(self) -> Path:
        return self.path.parent

    @property
    def plan(self) -> Path:
        return self.path / "plan.json"

    @property
    def logs(self) -> Path:
        return self.path / "logs"

    def task(self, job: str) -> Path:
        return self.path / "tasks" / f"{job}.json"

    def outcome(self, job: str) -> Path:
        return self.path / "done" / f"{job}.json"

    def cycle_store(self, job: str) -> Path:
        return self.path / "done" / f"{job}.npz"

    def provisional(self, job: str) -> Path:
        """Marks an outcome that is only a placeholder, because its job crashed."""
        return self.path / "done" / f"{job}.provisional"

    def staged(self, job: str) -> Path:
        return self.path / "staged" / job

    def published(self, job: str) -> Path:
        return self.path / "done" / f"{job}.published"

    @contextmanager
    def locked(self, name: str, waiting: Callable[[], None] | None = None) -> Iterator[None]:
        """Hold a lock. The system releases it when the process ends, so no stale lock is ever left."""
        from filelock import FileLock, Timeout

        self.path.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.path / f"{name}.lock")
        try:
            held = lock.acquire(blocking=False)
        except Timeout:
            if waiting:
                waiting()
            held = lock.acquire()
        with held:
            yield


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
    outputs = [out.resolve() / name for name in (*_OUTPUT_FILES, *_OUTPUT_FOLDERS)]
    for path in map(Path.resolve, inputs):
        if any(path.is_relative_to(output) for output in outputs):
            raise InputError(f"The results would overwrite the input {path}.", remedy, out)
    if not (out / WORK).exists() and not (out / MANIFEST).exists():
        for output in outputs:
            if output.is_file() or (output.is_dir() and any(output.iterdir())):
                raise InputError(f"The results would overwrite {output.name}, which no run wrote.", remedy, out)
