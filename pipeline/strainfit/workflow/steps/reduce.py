"""The per-specimen job. An unusable file is stored as an outcome, so that one specimen never stops the others."""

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
        outcome = _evaluate(task, paths, work.cycle_store(job))
    except InputError as error:
        outcome = Outcome(failure=str(error.in_file(paths[0])))
    except (OSError, MemoryError):
        raise  # the files are not the cause, so this must not be stored as their outcome
    except Exception as error:
        traceback.print_exc(file=sys.stderr)
        cause = f"An internal error occurred while this test was evaluated ({type(error).__name__}: {error})."
        outcome = Outcome(failure=str(InputError(cause, "Please report the error, and include the file.", paths[0])))
    for file in task.files:
        if fingerprint(Path(), file.path) != file:
            raise InputError("The file changed during the run.", "Run again after the test has ended.", file.path)
    write_file(work.outcome(job), outcome.model_dump_json())


def _evaluate(task: SpecimenTask, paths: list[Path], cycle_store: Path) -> Outcome:
    if task.test == "tensile":
        from strainfit.workflow.tensile import evaluate_file

        return Outcome(tensile=evaluate_file(paths[0], task.reading, task.fracture_area))
    assert task.reduction is not None
    reduced = reduce_files(paths, task.reading, task.reduction, task.modulus, task.strain_amplitude, task.life_by_hand)
    write_cycle_store(reduced, cycle_store)
    return Outcome(reduction=reduced.summary)
