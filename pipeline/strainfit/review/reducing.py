"""The job that reduces one specimen in a worker. It has its own module, so that a worker need not import the fits."""

from pathlib import Path

from strainfit.campaign.model import Specimen
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.results.cycle_store import write_cycle_store
from strainfit.workflow.fingerprints import fingerprints
from strainfit.workflow.folder import Workspace
from strainfit.workflow.steps.reduce import evaluate, stored
from strainfit.workflow.tasks import Outcome, specimen_task


def reduce_for_review(
    specimen: Specimen, raw_files: list[str], settings: ReductionSettings, out: Path, cycle_store: Path
) -> Outcome:
    """The outcome that the last run stored in `out` is used if it is up to date. Nothing is written to `out`."""
    work = Workspace.of(out)
    task = specimen_task(specimen, settings, fingerprints(Path.cwd(), raw_files, work.hashes))
    outcome, reduced = stored(work, specimen.name, task) or evaluate(task)
    if reduced is not None:
        write_cycle_store(reduced, cycle_store)
    return outcome
