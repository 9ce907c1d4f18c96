"""Long jobs run in other processes, so that the pages stay quick and a crash affects only its own job."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

Value = TypeVar("Value")

_MAX_WORKERS = 4  # Each may need several hundred megabytes. One core is left for the pages.


class BackgroundJobs:
    """Each thread of a pool passes its jobs to a process of its own. The processes work in `folder`."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._context = multiprocessing.get_context("spawn")  # forking a process that has threads is not safe
        self._lifeline, self._held_end = self._context.Pipe(duplex=False)
        self._threads = ThreadPoolExecutor(min(max((os.cpu_count() or 1) - 1, 1), _MAX_WORKERS))
        self._own = threading.local()

    def submit(self, job: Callable[..., Value], *arguments: Any) -> Future[Value]:
        return self._threads.submit(self._run, job, *arguments)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._held_end.close()
        self._threads.shutdown()

    def _run(self, job: Callable[..., Value], *arguments: Any) -> Value:
        if getattr(self._own, "process", None) is None:
            self._own.process = ProcessPoolExecutor(1, self._context, _begin, (self._folder, self._lifeline))
        try:
            return self._own.process.submit(job, *arguments).result()
        except BrokenProcessPool:
            self._own.process = None
            raise


def _begin(folder: Path, lifeline: Any) -> None:
    """The process ends when the other end of `lifeline` closes, which happens even if the application is killed."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
    os.chdir(folder)
