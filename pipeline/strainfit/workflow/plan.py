"""Planning a campaign: which jobs it has, and the fingerprint of each."""

from collections import defaultdict
from collections.abc import Iterator

from strainfit.campaign.config import Config
from strainfit.campaign.model import Campaign, Group
from strainfit.core.catalogue import campaign as codes
from strainfit.core.models import Notice
from strainfit.io.formats.text import read_text
from strainfit.results.descriptions import without_descriptions
from strainfit.results.provenance import InputFile, Provenance
from strainfit.workflow import fingerprints as code
from strainfit.workflow.fingerprints import code_digest, digest, fingerprints, source_digest, versions
from strainfit.workflow.folder import Workspace
from strainfit.workflow.tasks import PUBLISH, Job, JobPlan, SpecimenTask, key_of, specimen_task

REPORTS = (("report", "html"), ("report", "pdf"), ("report_short", "pdf"))
# A group's figures are drawn by several jobs. Each job first reads the whole group, so more jobs would gain little.
_SPECIMENS_PER_PLOT_JOB = 12
_MIN_PLOT_JOBS, _MAX_PLOT_JOBS = 2, 8


def plan_jobs(campaign: Campaign, work: Workspace) -> JobPlan:
    config = campaign.config
    inputs = fingerprints(campaign.folder, campaign.input_files(), work.hashes)
    tasks = {each.name: specimen_task(each, config.reduction, inputs) for each in campaign.specimens if each.files}
    provenance = Provenance(
        inputs=list(inputs.values()),
        config_file=campaign.path.name,
        config=read_text(campaign.path)[0],
        versions=versions(),
        source=source_digest(),
        seed=config.seed,
    )
    warnings = [*campaign.notices, *_identical_files(campaign, tasks)]
    jobs = {task.job(name): task.fingerprint() for name, task in tasks.items()}
    for place, group in enumerate(campaign.groups):
        reductions = [jobs[tasks[each.name].job(each.name)] for each in group.specimens if each.files]
        jobs |= _group_jobs(group, config, reductions, inputs, [other.name for other in campaign.groups[:place]])
    drawing = digest(code_digest(code.REPORTING), _system_fonts(campaign))
    results = digest(list(jobs.values()), config, provenance, warnings, drawing)
    last = [Job("collect_results"), Job("write_tables"), Job("compose_report")]
    jobs |= dict.fromkeys([*last, *(Job("render_report", each) for each in REPORTS), PUBLISH], results)
    return JobPlan(
        config_file=campaign.path.absolute(),
        config=config,
        groups={key_of(group.name): group for group in campaign.groups},
        specimens={key_of(name): task for name, task in tasks.items()},
        provenance=provenance,
        warnings=warnings,
        fingerprints={str(job): fingerprint for job, fingerprint in jobs.items()},
        drawing_code=drawing,
    )


def _system_fonts(campaign: Campaign) -> list[str]:
    """The fonts for Chinese or Japanese names, so that the report is written again once such a font is installed."""
    text = "".join(each.model_dump_json() for each in (campaign.config, *campaign.groups))
    if max(text) < "\N{CJK RADICAL REPEAT}":
        return []
    from strainfit.report.glyphs import families  # matplotlib is slow to import

    return families(text)


def _group_jobs(
    group: Group, config: Config, reductions: list[str], inputs: dict[str, InputFile], earlier: list[str]
) -> dict[Job, str]:
    """Each fingerprint includes those of the jobs before it. The `earlier` groups set the material's number."""
    assessment = group.settings.assessment
    fitted = without_descriptions(group).model_dump(exclude={"settings": {"assessment"}})
    fits = digest(code_digest(code.FITTING), reductions, fitted, config.seed)
    chaboche = digest(code_digest(code.WRITING_CARDS), fits, config.chaboche)
    cards = digest(chaboche, config.cards, config.title, config.simulated, earlier)
    rules = {"fit_constants": fits, "compare_estimates": fits, "write_cards": cards}
    if config.chaboche.enabled:
        rules["fit_chaboche"] = chaboche
    if assessment.covers(group.name):
        loads = [inputs[name] for name in assessment.files()]
        rules["assess_fatigue"] = digest(code_digest(code.ASSESSING), cards, assessment, loads)
    key = key_of(group.name)
    parts = min(max(len(reductions) // _SPECIMENS_PER_PLOT_JOB, _MIN_PLOT_JOBS), _MAX_PLOT_JOBS)
    figures = digest(code_digest(code.REPORTING), fits, config.simulated)
    plots = {Job("plot_fits", (key, str(part))): figures for part in range(1, parts + 1)}
    return {Job(rule, (key,)): fingerprint for rule, fingerprint in rules.items()} | plots


def _identical_files(campaign: Campaign, tasks: dict[str, SpecimenTask]) -> Iterator[Notice]:
    """A test that is entered twice makes every confidence interval too narrow."""
    by_content = defaultdict(list)
    for specimen in campaign.specimens:
        task = tasks.get(specimen.name)
        if task and not specimen.excluded and all(file.sha256 for file in task.inputs):
            # Different worksheets of one workbook, or different files in one archive, are different tests.
            archived = frozenset(task.files) - {file.path for file in task.inputs}
            part = (task.reading.sheet, archived)
            by_content[frozenset(file.sha256 for file in task.inputs), part].append(specimen.name)
    for names in by_content.values():
        if len(names) > 1:
            yield codes.IDENTICAL_FILES.notice(
                f"Specimens {', '.join(names)} have identical files, so one test is counted {len(names)} times and the "
                "confidence intervals are too narrow. Exclude the copies in the specimen sheet."
            )
