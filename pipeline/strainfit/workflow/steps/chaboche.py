"""The Chaboche fit of one group, and the placeholder that is stored if its job crashes."""

from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.core.output import write_file
from strainfit.results.cycle_store import read_cycle_store
from strainfit.results.model import GroupResults
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.tasks import ChabocheTask, GroupTask


def fit(work: Workspace, job: str) -> None:
    from strainfit.calibration.chaboche.fit import fit_chaboche

    task = load(ChabocheTask, work.task(job))
    jobs = load(GroupTask, work.task(task.group_job)).jobs
    group = load(GroupResults, work.outcome(task.group_job))
    records = [specimen.name for specimen in group.specimens if specimen.used and specimen.source == "files"]
    reduced = {name: read_cycle_store(work.cycle_store(jobs[name])) for name in records}
    recommended = group.calibrations.get(group.verdict.calibration or "")
    result = fit_chaboche(reduced, recommended, group.material.modulus, task.settings)
    write_file(work.outcome(job), result.model_dump_json())


def record_failure(work: Workspace, job: str) -> None:
    result = ChabocheFit.failed("The fitting job ended with an error. See its log in .work/logs.")
    write_file(work.outcome(job), result.model_dump_json())
    work.provisional(job).touch()
