"""Opening what the earlier jobs of a run have stored."""

from collections.abc import Callable, Iterable
from pathlib import Path

from strainfit.campaign.model import Group
from strainfit.reduction.model import ReducedSpecimen
from strainfit.results.cycle_store import read_cycle_store
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.tasks import Job, JobPlan, Outcome, key_of

# The files in the folder of a group.
CONSTANTS, COMPARISON, CHABOCHE = "constants.json", "comparison.json", "chaboche.json"
CARDS, ASSESSMENT = "cards.json", "assessment.json"
# The file from which the HTML and the PDF report are made.
DOCUMENT = "document.json"


def outcomes(work: Workspace, plan: JobPlan, group: Group) -> dict[str, Outcome]:
    return {name: load(Outcome, work.of_specimen(job)) for name, job in _jobs(plan, [group]).items()}


def reduced_specimens(work: Workspace, plan: JobPlan, groups: Iterable[Group]) -> dict[str, Path]:
    """The cycle store of each fatigue test whose files could be used. That of any other is empty."""
    jobs = {name: job for name, job in _jobs(plan, groups).items() if job.rule == "reduce_specimen"}
    stores = {name: work.of_specimen(job, ".npz") for name, job in jobs.items()}
    return {name: path for name, path in stores.items() if path.stat().st_size}


def loader(work: Workspace, plan: JobPlan, groups: Iterable[Group]) -> Callable[[str], ReducedSpecimen | None]:
    stores = reduced_specimens(work, plan, groups)
    return lambda name: read_cycle_store(stores[name]) if name in stores else None


def _jobs(plan: JobPlan, groups: Iterable[Group]) -> dict[str, Job]:
    names = [specimen.name for group in groups for specimen in group.specimens if specimen.files]
    return {name: plan.specimens[key_of(name)].job(name) for name in names}
