"""The program that each rule starts in the workspace: `python -m strainfit.workflow.job STEP JOB LOG`."""

import os
import sys
import traceback
from contextlib import suppress
from pathlib import Path
from pkgutil import resolve_name

from strainfit.core.errors import BAD_INPUT, InputError, system_error
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.tasks import JobPlan

# Marks the lines of a log that are shown to the user.
USER_PREFIX = "strainfit: "

_STEPS = {
    "reduce": "steps.reduce:reduce",
    "calibrate": "steps.calibrate:calibrate",
    "chaboche": "steps.chaboche:fit",
    "without_chaboche": "steps.chaboche:record_failure",
    "collect": "steps.collect:collect",
    "tables": "steps.render:tables",
    "figures": "steps.render:figures",
    "html": "steps.render:html",
    "pdf": "steps.render:pdf",
    "publish": "publish:publish",
}


def run_step(step: str, job: str, log: str) -> int:
    work = Workspace(Path.cwd())
    try:
        # Inputs are opened by their relative names, so that no message in the results depends on the folder.
        os.chdir(load(JobPlan, work.plan).config.parent)
        resolve_name(f"strainfit.workflow.{_STEPS[step]}")(work, job)
    except (InputError, OSError) as error:
        explained = error if isinstance(error, InputError) else system_error(error)
        _log_error(work.path / log, "".join(f"{USER_PREFIX}{line}\n" for line in str(explained).splitlines()))
        return BAD_INPUT
    except Exception:
        _log_error(work.path / log, traceback.format_exc())
        return 1
    return 0


def _log_error(log: Path, text: str) -> None:
    sys.stderr.buffer.write(text.encode(errors="backslashreplace"))
    with suppress(OSError), log.open("a", encoding="utf-8", errors="backslashreplace") as file:
        file.write(text)


if __name__ == "__main__":
    sys.exit(run_step(*sys.argv[1:]))
