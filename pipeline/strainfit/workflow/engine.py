"""Snakemake as `strainfit run` starts it: `python -m strainfit.workflow.engine FOLDER WORKERS [OPTION ...]`."""

import gc
import os
import sys
import threading

from strainfit.workflow.workers import WORKERS


def main(folder: str, workers: str, *options: str) -> None:
    os.chdir(folder)  # a program that is started in a UNC path can find itself in the Windows folder instead
    WORKERS.start(int(workers) - 1)  # they import their libraries while Snakemake imports its own on one core
    gc.set_threshold(100_000)
    from snakemake.cli import main as snakemake

    WORKERS.start(int(workers))
    try:
        snakemake(list(options))
    finally:
        # Python would wait a second for the timer with which the scheduler looks for further jobs.
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()
        gc.freeze()  # Python then ends at once, without searching the libraries for garbage


if __name__ == "__main__":
    main(*sys.argv[1:])
