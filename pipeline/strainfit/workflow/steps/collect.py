"""Joining the groups into results.json, and into the solver cards that hold several temperatures."""

import shutil

from strainfit.assessment.model import Assessment
from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.cards.model import GroupCards
from strainfit.cards.temperatures import with_temperature_cards
from strainfit.core.catalogue import campaign as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.output import write_file
from strainfit.results.descriptions import with_descriptions
from strainfit.results.model import CampaignResults, GroupResults
from strainfit.results.reading import RESULTS
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.steps.stored import ASSESSMENT, CARDS, CHABOCHE, COMPARISON
from strainfit.workflow.tasks import JobPlan


def collect_results(work: Workspace, plan: JobPlan) -> None:
    config, groups = plan.config, [_group(work, plan, key) for key in plan.groups]
    own = {group.name: group.cards or GroupCards() for group in groups}
    cards = with_temperature_cards(own, {group.name: group.material.name for group in groups}, config.cards)
    groups = [group.model_copy(update={"cards": cards[group.name]}) for group in groups]
    results = CampaignResults(
        title=config.title,
        simulated=config.simulated,
        groups=groups,
        config=config,
        provenance=plan.provenance,
        warnings=[*_bad_specimens(groups, config.skip_bad_specimens), *plan.warnings],
    )
    if work.new.exists():  # all that is in it was made from the earlier results
        shutil.rmtree(work.new)
    for name, text in {name: text for each in cards.values() for name, text in each.texts.items()}.items():
        write_file(work.new / "cards" / name, text)
    write_file(work.new / "provenance.json", plan.provenance.model_dump_json(indent=2))
    write_file(work.new / RESULTS, results.model_dump_json(indent=1))


def _group(work: Workspace, plan: JobPlan, key: str) -> GroupResults:
    parts = {
        "cards": load(GroupCards, work.of_group(key, CARDS)),
        "chaboche": load(ChabocheFit, work.of_group(key, CHABOCHE)) if plan.jobs("fit_chaboche", key) else None,
        "assessment": load(Assessment, work.of_group(key, ASSESSMENT)) if plan.jobs("assess_fatigue", key) else None,
    }
    fitted = load(GroupResults, work.of_group(key, COMPARISON))
    return with_descriptions(fitted, plan.groups[key]).model_copy(update=parts)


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
