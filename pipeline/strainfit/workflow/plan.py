"""Planning the jobs of a campaign."""

import shutil
from collections import defaultdict
from collections.abc import Iterator

from strainfit.campaign.model import Campaign, Specimen
from strainfit.core.catalogue import campaign as codes
from strainfit.core.models import Notice
from strainfit.core.output import write_file
from strainfit.io.formats.text import read_text
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.results.provenance import InputFile, Provenance
from strainfit.workflow.fingerprints import REDUCING_CODE, fingerprints, source_digest, versions
from strainfit.workflow.folder import Workspace
from strainfit.workflow.publish import is_published
from strainfit.workflow.tasks import ChabocheTask, GroupTask, JobPlan, ResultsTask, SpecimenTask, Task


def write_plan(campaign: Campaign, work: Workspace) -> JobPlan:
    """Write each job's task. The caller holds the folder's lock."""
    config = campaign.config
    inputs = fingerprints(campaign.folder.resolve(), campaign.input_files(), work.path / "fingerprints.json")
    source = source_digest()
    code = f"{source} {versions()}"
    reducing_code = f"{source_digest(REDUCING_CODE)} {versions()['numpy']} {versions()['pyarrow']}"

    def add_job(name: str, task: Task) -> str:
        job = task.job(name)
        if not work.task(job).exists():
            write_file(work.task(job), task.model_dump_json())
        return job

    groups, chaboche = {}, {}
    for group in campaign.groups:
        jobs = {
            specimen.name: add_job(specimen.name, _specimen_task(specimen, config.reduction, inputs, reducing_code))
            for specimen in group.specimens
            if specimen.files
        }
        job = add_job(group.name, GroupTask(code=code, group=group, jobs=jobs, seed=config.seed))
        groups[job] = list(jobs.values())
        if config.chaboche.enabled:
            chaboche[job] = add_job("chaboche", ChabocheTask(code=code, group_job=job, settings=config.chaboche))
    provenance = Provenance(
        inputs=list(inputs.values()),
        config_file=campaign.path.name,
        config=read_text(campaign.path)[0],
        versions=versions(),
        source=source,
        seed=config.seed,
    )
    results = ResultsTask(
        code=code,
        config=config,
        groups={job: chaboche.get(job) for job in groups},
        provenance=provenance,
        warnings=[*campaign.notices, *_identical_files(campaign, inputs)],
    )
    plan = JobPlan(
        config=campaign.path.absolute(),
        groups=groups,
        chaboche={job: group_job for group_job, job in chaboche.items()},
        results=add_job("results", results),
    )
    write_file(work.plan, plan.model_dump_json())
    _clear_interrupted_jobs(plan, work)
    return plan


def _specimen_task(
    specimen: Specimen, reduction: ReductionSettings, inputs: dict[str, InputFile], code: str
) -> SpecimenTask:
    files = [inputs[name] for name in specimen.files]
    task = SpecimenTask(code=code, test=specimen.test, files=files, reading=specimen.reading)
    if specimen.test == "tensile":
        return task.model_copy(update={"fracture_area": specimen.fracture_area})
    given = specimen.model_dump(include={"modulus", "strain_amplitude", "life_by_hand"})
    return task.model_copy(update={"reduction": reduction, **given})


def _identical_files(campaign: Campaign, inputs: dict[str, InputFile]) -> Iterator[Notice]:
    """A test that is entered twice makes every confidence interval too narrow."""
    by_content = defaultdict(list)
    for specimen in campaign.specimens:
        digests = frozenset(inputs[name].sha256 for name in specimen.files)
        if digests and None not in digests and not specimen.excluded:
            by_content[digests].append(specimen.name)
    for names in by_content.values():
        if len(names) > 1:
            yield codes.IDENTICAL_FILES.notice(
                f"Specimens {', '.join(names)} have identical files, so one test is counted {len(names)} times and the "
                "confidence intervals are too narrow. Exclude the copies in the specimen sheet."
            )


def _clear_interrupted_jobs(plan: JobPlan, work: Workspace) -> None:
    """Every outcome is written atomically, so Snakemake's locks and records of unfinished jobs are not needed."""
    shutil.rmtree(work.path / ".snakemake", ignore_errors=True)
    for job in plan.chaboche:
        if work.provisional(job).exists():  # the crash may not recur, so the job is tried again
            work.published(plan.results).unlink(missing_ok=True)
            work.outcome(plan.results).with_suffix(".tables").unlink(missing_ok=True)
            shutil.rmtree(work.staged(plan.results), ignore_errors=True)
            work.outcome(job).unlink(missing_ok=True)
            work.provisional(job).unlink()
    if not is_published(plan, work):
        work.published(plan.results).unlink(missing_ok=True)
