"""The reductions of all specimens, which run in the background and can be used as soon as each has finished."""

import threading
import time
from concurrent.futures import Future
from pathlib import Path
from tempfile import TemporaryDirectory

from strainfit.campaign.model import Campaign, Specimen
from strainfit.reduction.model import ReducedSpecimen
from strainfit.results.cycle_store import read_cycle_store
from strainfit.results.provenance import InputFile
from strainfit.review.memo import Memo
from strainfit.review.reducing import reduce_for_review
from strainfit.review.workers import BackgroundJobs
from strainfit.workflow.fingerprints import digest
from strainfit.workflow.tasks import Outcome, specimen_task

_MAX_LOADED_BYTES = 10**9
# Raw files may be on a slow network drive, so they are checked for changes at most this often, in seconds.
_FILE_CHECK_SECONDS = 3


class Reductions:
    """A reduction is known by a key, which changes with the specimen's files and with the settings that apply."""

    def __init__(self, workers: BackgroundJobs, out: Path) -> None:
        self._workers, self._out = workers, out
        self._folder = TemporaryDirectory(prefix="strainfit-review-", ignore_cleanup_errors=True)
        self._jobs: dict[str, Future[Outcome]] = {}
        self._loaded = Memo[ReducedSpecimen](_MAX_LOADED_BYTES)
        self._lock = threading.Lock()
        self._last: tuple[Campaign | None, float, dict[str, str]] = None, 0, {}

    def start(self, campaign: Campaign, thorough: bool = False) -> dict[str, str]:
        """Start what is missing, and return the key of each specimen that has files."""
        with self._lock:
            known, checked_at, keys = self._last
            if known is campaign and not (thorough and time.monotonic() - checked_at > _FILE_CHECK_SECONDS):
                return keys
            keys, settings = {}, campaign.config.reduction
            for specimen in (specimen for specimen in campaign.specimens if specimen.files):
                files = {name: _stamped(campaign.folder, name) for name in campaign.raw_files(specimen)}
                key = keys[specimen.name] = digest(specimen_task(specimen, settings, files))
                if key not in self._jobs:
                    self._submit(key, specimen, campaign)
            for key in self._jobs.keys() - keys.values():
                if self._jobs[key].cancel():
                    del self._jobs[key]
            self._last = campaign, time.monotonic(), keys
            return keys

    def outcome(self, key: str) -> Outcome | None:
        """None until the job has finished."""
        job = self._jobs.get(key)
        if job is None or not job.done() or job.cancelled():
            return None
        if error := job.exception():
            cause = f"The files could not be evaluated ({type(error).__name__}: {error})."
            return Outcome(failure=f"{cause} Check the free memory and disk space, and start the review again.")
        return job.result()

    def load(self, key: str) -> ReducedSpecimen:
        path = self.store(key)
        return self._loaded.get(key, lambda: read_cycle_store(path), path.stat().st_size)

    def close(self) -> None:
        self._folder.cleanup()

    def _submit(self, key: str, specimen: Specimen, campaign: Campaign) -> None:
        arguments = specimen, campaign.raw_files(specimen), campaign.config.reduction, self._out, self.store(key)
        self._jobs[key] = self._workers.submit(reduce_for_review, *arguments)

    def store(self, key: str) -> Path:
        return Path(self._folder.name, f"{key}.npz")


def _stamped(folder: Path, name: str) -> InputFile:
    """The file's time stands in for its hash, which would take too long for a large file."""
    try:
        status = (folder / name).stat()
    except (OSError, ValueError):
        return InputFile(path=name, sha256=None, size=None)
    return InputFile(path=name, sha256=str(status.st_mtime_ns), size=status.st_size)
