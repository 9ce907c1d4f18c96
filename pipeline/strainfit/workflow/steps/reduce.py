"""The per-specimen job. Bad files are an outcome too, so that one specimen never stops the others."""

import sys
import traceback
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.core.output import write_file
from strainfit.results.cycle_store import write_cycle_store
from strainfit.workflow.fingerprints import fingerprint
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.specimen import reduce_files
from strainfit.workflow.tasks import Outcome, SpecimenTask


def reduce(work: Workspace, job: str) -> None:
    task = load(SpecimenTask, work.task(job))
    paths = [Path(file.path) for file in task.files]
    try:
        outcome = _tensile(task, paths) if task.test == "tensile" else _fatigue(task, paths, work.evidence(job))
    except InputError as error:
        outcome = Outcome(failure=str(error.in_file(paths[0])))
    except (OSError, MemoryError):
        raise  # no fault of the files, so it must not be remembered as theirs
    except Exception as fault:
        traceback.print_exc(file=sys.stderr)
        cause = f"strainfit failed on this test ({type(fault).__name__}: {fault})."
        outcome = Outcome(failure=str(InputError(cause, "Please report it, with the file.", paths[0])))
    for file in task.files:
        if fingerprint(Path(), file.path) != file:
            raise InputError("it changed while it was being read.", "Run again once the test has ended.", file.path)
    write_file(work.outcome(job), outcome.model_dump_json())


def _fatigue(task: SpecimenTask, paths: list[Path], evidence: Path) -> Outcome:
    assert task.reduction is not None
    reduced = reduce_files(paths, task.reading, task.reduction, task.modulus, task.strain_amplitude, task.life_by_hand)
    write_cycle_store(reduced, evidence)
    return Outcome(reduction=reduced.summary)


def _tensile(task: SpecimenTask, paths: list[Path]) -> Outcome:
    from strainfit.workflow.tensile import evaluate_file

    return Outcome(tensile=evaluate_file(paths[0], task.reading, task.fracture_area))
