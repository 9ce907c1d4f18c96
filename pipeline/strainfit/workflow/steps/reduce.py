"""The per-specimen jobs. An unusable file is stored as an outcome, so that one specimen never stops the others."""

import sys
import traceback
from contextlib import suppress
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.core.output import write_file
from strainfit.reduction.model import ReducedSpecimen
from strainfit.results.cycle_store import read_cycle_store, write_cycle_store
from strainfit.workflow.fingerprints import fingerprint
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.specimen import reduce_files, write_cycles
from strainfit.workflow.tasks import JobPlan, Outcome, SpecimenTask

Evaluated = tuple[Outcome, ReducedSpecimen | None]


def reduce_specimen(work: Workspace, plan: JobPlan, specimen: str) -> None:
    task = plan.specimens[specimen]
    job = task.job(specimen)
    outcome, reduced = evaluate(task)
    if reduced is None:
        for suffix in (".npz", ".csv"):
            write_file(work.of_specimen(job, suffix), b"")
    else:
        write_cycle_store(reduced, work.of_specimen(job, ".npz"))
        write_cycles(reduced.table, work.of_specimen(job, ".csv"))
    write_file(work.of_specimen(job), outcome.model_dump_json())


def evaluate_tensile_test(work: Workspace, plan: JobPlan, specimen: str) -> None:
    task = plan.specimens[specimen]
    write_file(work.of_specimen(task.job(specimen)), evaluate(task)[0].model_dump_json())


def evaluate(task: SpecimenTask) -> Evaluated:
    """Read a specimen's files, whose names are relative to the current folder. Nothing is written."""
    paths = [Path(name) for name in task.files]
    try:
        evaluated = _evaluate(task, paths)
    except InputError as error:
        field = getattr(error, "errors", [error])[0].field
        evaluated = Outcome(failure=str(error.in_file(paths[0])), field=field), None
    except (OSError, MemoryError):
        raise  # the files are not the cause, so this must not be stored as their outcome
    except Exception as error:
        traceback.print_exc(file=sys.stderr)
        cause = f"An internal error occurred while this test was evaluated ({type(error).__name__}: {error})."
        failure = InputError(cause, "Please report the error, and include the file.", paths[0])
        evaluated = Outcome(failure=str(failure)), None
    for file in task.inputs:
        if fingerprint(Path(), file.path) != file:
            raise InputError("The file changed during the run.", "Run again after the test has ended.", file.path)
    return evaluated


def stored(work: Workspace, name: str, task: SpecimenTask) -> Evaluated | None:
    """What a run found for this task, or None if it is missing or out of date. No lock is needed."""
    job = task.job(name)
    with suppress(OSError):
        if work.read_stamp(job) == task.fingerprint():
            outcome = load(Outcome, work.of_specimen(job))
            reduced = read_cycle_store(work.of_specimen(job, ".npz")) if outcome.reduction else None
            if work.read_stamp(job) == task.fingerprint():  # a run may have replaced the files meanwhile
                return outcome, reduced
    return None


def _evaluate(task: SpecimenTask, paths: list[Path]) -> Evaluated:
    if task.test == "tensile":
        from strainfit.workflow.tensile import evaluate_file

        return Outcome(tensile=evaluate_file(paths[0], task.reading, task.fracture_area)), None
    assert task.reduction is not None
    reduced = reduce_files(paths, task.reading, task.reduction, task.modulus, task.strain_amplitude)
    return Outcome(reduction=reduced.summary), reduced
