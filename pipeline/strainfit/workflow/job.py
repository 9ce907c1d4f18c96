"""The program of a worker. It reads one job per line, and answers with a line that has the job's error, if any."""

import gc
import json
import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO

from strainfit.core.errors import InputError, system_error
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.tasks import Job, JobPlan

# Marks the lines of a log that are shown to the user.
USER_PREFIX = "strainfit: "

# The module in strainfit.workflow.steps that has each step.
_MODULES = {
    "reduce_specimen": "reduce",
    "evaluate_tensile_test": "reduce",
    "fit_constants": "calibrate",
    "compare_estimates": "calibrate",
    "fit_chaboche": "chaboche",
    "record_chaboche_failure": "chaboche",
    "write_cards": "cards",
    "assess_fatigue": "cards",
    "collect_results": "collect",
    "plot_fits": "render",
    "write_tables": "render",
    "compose_report": "render",
    "render_report": "render",
    "publish": "publish",
}


def run_step(work: Workspace, plan: JobPlan, job: Job, step: str | None = None) -> None:
    """Run a job, from the config's folder. A step returns False if the next run should try the job again."""
    step = step or job.rule
    work.stamp(job).unlink(missing_ok=True)
    final = getattr(import_module(f"strainfit.workflow.steps.{_MODULES[step]}"), step)(work, plan, *job.wildcards)
    work.write_stamp(job, plan.fingerprints[str(job)] + " provisional" * (final is False))


@cache
def _plan(work: Workspace) -> JobPlan:
    return load(JobPlan, work.plan)


def _answer(workspace: str, job: str, step: str) -> str:
    work = Workspace(Path(workspace))
    try:
        # Inputs are opened by their relative names, so that no message in the results depends on the folder.
        os.chdir(_plan(work).config_file.parent)
        run_step(work, _plan(work), Job.named(job), step)
    except (InputError, OSError) as error:
        explained = error if isinstance(error, InputError) else system_error(error)
        return "".join(f"{USER_PREFIX}{line}\n" for line in str(explained).splitlines())
    except Exception:
        return traceback.format_exc()
    return ""


def _read_jobs(pipe: BinaryIO, jobs: SimpleQueue[bytes]) -> None:
    for line in pipe:
        jobs.put(line)
    os._exit(0)  # Snakemake has ended or was killed. The job must not write into the results of a later run.


def main(modules: list[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The pipes get new descriptors. A library's output then cannot pass as an answer, and on Windows a pending read
    # of the standard input would block the loading of libraries.
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_read_jobs, args=(questions, jobs), daemon=True).start()
    gc.set_threshold(100_000)  # importing and drawing make many objects, but little garbage
    for module in modules:
        with suppress(Exception):  # the job that needs the module reports the error
            import_module(module)
    while True:
        answers.write(json.dumps(_answer(*json.loads(jobs.get()))).encode() + b"\n")


if __name__ == "__main__":
    main(sys.argv[1:])
