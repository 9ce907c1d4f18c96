"""The processes that run the jobs. Importing the libraries takes longer than most jobs, so a worker runs many jobs.

A worker that crashes costs only its current job. All workers end as soon as the process that started them ends.
"""

import atexit
import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

# The first two workers import these while they wait for Snakemake, since a second run begins with a fit.
_IMPORTED_IN_ADVANCE = ("strainfit.workflow.steps.calibrate", "strainfit.report.content")
# Snakemake gives each job one core. The numbers are then also the same on any number of cores.
_ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)
# If the job of such a rule fails, this step stores the failure, so that the report is still written.
_FALLBACKS = {"fit_chaboche": "record_chaboche_failure"}


class JobFailed(RuntimeError):
    """A job has ended with an error, which is also in its log."""


class Workers:
    """Starts a worker whenever a job finds none that is idle. Snakemake limits the number of jobs at a time."""

    def __init__(self) -> None:
        self._idle: dict[int, subprocess.Popen[bytes]] = {}
        self._started = 0
        self._lock = threading.Lock()
        atexit.register(self._stop)

    def start(self, count: int) -> None:
        """Start up to `count` workers before there is a job for them."""
        with self._lock:
            while self._started < min(count, len(_IMPORTED_IN_ADVANCE)):
                self._add(_IMPORTED_IN_ADVANCE[self._started])

    def run(self, workspace: Path, job: str, log: Path) -> None:
        rule = job.partition(".")[0]
        failure = self._ask(workspace, job, rule, log)
        if failure and rule in _FALLBACKS:
            failure = self._ask(workspace, job, _FALLBACKS[rule], log)
        if failure:
            raise JobFailed(failure)

    def _stop(self) -> None:
        for worker in self._idle.values():
            worker.kill()
            worker.wait()

    def _add(self, *modules: str) -> None:
        # With -P, a Python file in the user's folder cannot take the place of a library.
        command = [sys.executable, "-P", "-m", "strainfit.workflow.job", *modules]
        environment = os.environ | _ONE_THREAD | {"PYTHONUTF8": "1"}
        worker = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self._idle[self._started] = worker
        self._started += 1

    def _ask(self, workspace: Path, job: str, step: str, log: Path) -> str:
        """The text of the step's error, which is empty if it succeeds."""
        with self._lock:
            if not self._idle:
                self._add()
            number = min(self._idle)
            worker = self._idle.pop(number)
        assert worker.stdin and worker.stdout
        with suppress(OSError):  # the worker has ended
            worker.stdin.write(json.dumps([str(workspace), job, step]).encode() + b"\n")
            worker.stdin.flush()
        if answer := worker.stdout.readline():
            failure: str = json.loads(answer)
            with self._lock:
                self._idle[number] = worker
        else:
            failure = f"The job {job} ended with status {worker.wait()}. It may have run out of memory.\n"
        with suppress(OSError), log.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(failure)
        return failure


WORKERS = Workers()
