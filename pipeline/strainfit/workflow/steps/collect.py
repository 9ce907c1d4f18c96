"""Joining the groups into results.json, with their cards and assessments."""

from pathlib import Path

from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.campaign.config import GroupSettings
from strainfit.cards.build import build_cards
from strainfit.core.catalogue import campaign as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.output import write_file
from strainfit.results.model import CampaignResults, GroupResults
from strainfit.results.reading import RESULTS
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.tasks import GroupTask, ResultsTask


def collect(work: Workspace, job: str) -> None:
    task, staged = load(ResultsTask, work.task(job)), work.staged(job)
    config, provenance = task.config, task.provenance
    fitted = {group_job: load(GroupResults, work.outcome(group_job)) for group_job in task.groups}
    skipped = _bad_specimens(list(fitted.values()), config.skip_bad_specimens)
    origin = {"campaign": config.title, "strainfit": provenance.versions["strainfit"], "seed": str(config.seed)}
    groups = []
    for group_job, group in fitted.items():
        chaboche_job = task.groups[group_job]
        chaboche = load(ChabocheFit, work.outcome(chaboche_job)) if chaboche_job else None
        settings = load(GroupTask, work.task(group_job)).group.settings
        cards = build_cards(
            group.name,
            group,
            group.material,
            group.temperature,
            chaboche,
            origin | {"inputs": group_job.rpartition("-")[2]},
            config.cards,
            config.simulated,
        )
        for name, text in cards.texts.items():
            write_file(staged / "cards" / name, text)
        groups.append(_assessed(group.model_copy(update={"chaboche": chaboche, "cards": cards}), settings))
    results = CampaignResults(
        title=config.title,
        simulated=config.simulated,
        groups=groups,
        config=config,
        provenance=provenance,
        warnings=[*skipped, *task.warnings],
    )
    write_file(staged / "provenance.json", provenance.model_dump_json(indent=2))
    write_file(staged / RESULTS, results.model_dump_json(indent=1))


def _bad_specimens(groups: list[GroupResults], skip: bool) -> list[Notice]:
    """Specimens with unusable files give a warning if `skip` is set, and an error otherwise."""
    entries = [entry for group in groups for entry in (*group.specimens, *group.tensile_tests)]
    bad = [entry for entry in entries if entry.failure and not entry.excluded]
    if not bad:
        return []
    names = ", ".join(entry.name for entry in bad)
    if skip:
        return [codes.SPECIMENS_SKIPPED.notice(f"Specimens whose files cannot be used are left out: {names}.")]
    failures = "".join(f"{entry.failure} (specimen {entry.name})\n" for entry in bad)
    raise InputError(
        f"{failures}No results were written, because the files of these specimens cannot be used: {names}.",
        "Fix the files, exclude the specimens, or add --skip-bad to continue without them. Finished work is kept.",
    )


def _assessed(group: GroupResults, settings: GroupSettings) -> GroupResults:
    if not settings.assessment.covers(group.name):
        return group
    from strainfit.assessment.campaign import assess

    card = group.cards.card if group.cards else None
    return group.model_copy(update={"assessment": assess(card, settings.assessment, Path(), settings.reading)})
