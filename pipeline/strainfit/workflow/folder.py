"""The results folder: where things lie in it, and who may write there."""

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
_OUR_FILES = (
    "report.html",
    "report.pdf",
    "results.json",
    "provenance.json",
    "specimens.csv",
    "tables.xlsx",
    "constants.csv",
    MANIFEST,
)
_OUR_FOLDERS = ("cards", "cycles", "figures", WORK)


@dataclass(frozen=True)
class Workspace:
    """The hidden part of a results folder, in which the rules run. All of it can be made again."""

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

    def evidence(self, job: str) -> Path:
        return self.path / "done" / f"{job}.npz"

    def provisional(self, job: str) -> Path:
        """Marks an outcome that only stands in for one whose job died."""
        return self.path / "done" / f"{job}.provisional"

    def staged(self, job: str) -> Path:
        return self.path / "staged" / job

    def published(self, job: str) -> Path:
        return self.path / "done" / f"{job}.published"

    @contextmanager
    def locked(self, name: str, waiting: Callable[[], None] | None = None) -> Iterator[None]:
        """Hold a lock that the system releases when its holder dies, so that none is ever left to clear by hand."""
        from filelock import FileLock, Timeout

        self.path.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.path / f"{name}.lock")
        try:
            lock.acquire(blocking=False)
        except Timeout:
            if waiting:
                waiting()
            lock.acquire()
        try:
            yield
        finally:
            lock.release()


def load(model: type[Model], path: Path) -> Model:
    return model.model_validate_json(path.read_bytes())


def default_out(config: Path) -> Path:
    """`reports` beside the config, or beside the folder `config` that holds it."""
    return (config.parent.parent if config.parent.name == "config" else config.parent) / "reports"


def refuse_overwriting(out: Path, inputs: Iterable[Path]) -> None:
    """Refuse a results folder in which a run would replace an input, or a file that no run wrote."""
    remedy = "Give --out a new or empty folder."
    if out.exists() and not out.is_dir():
        raise InputError("this is a file, and results need a folder.", remedy, out)
    ours = [out.resolve() / name for name in (*_OUR_FILES, *_OUR_FOLDERS)]
    for path in map(Path.resolve, inputs):
        if any(path.is_relative_to(own) for own in ours):
            raise InputError(f"the results would take the place of the input {path}.", remedy, out)
    if not (out / WORK).exists() and not (out / MANIFEST).exists():
        for own in ours:
            if own.is_file() or (own.is_dir() and any(own.iterdir())):
                raise InputError(f"it holds {own.name}, which strainfit did not write and would replace.", remedy, out)
