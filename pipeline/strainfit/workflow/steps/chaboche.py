"""The Chaboche fit of one group, and the placeholder that is stored if its job crashes."""

import sys
from dataclasses import replace

from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.cards.build import build_cards
from strainfit.cards.formats.base import failure_warnings
from strainfit.core.catalogue.chaboche import CHABOCHE_SKIPPED
from strainfit.core.output import write_file
from strainfit.model.settings.cards import CardSettings
from strainfit.results.model import GroupResults
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.steps.stored import CHABOCHE, COMPARISON, loader
from strainfit.workflow.tasks import JobPlan

_SKIPPED = "This group gets no material card. To fit its loops all the same, use `strainfit chaboche`."


def fit_chaboche(work: Workspace, plan: JobPlan, group: str) -> None:
    results = load(GroupResults, work.of_group(group, COMPARISON))
    if not _needs_plasticity(results):
        notice = CHABOCHE_SKIPPED.notice(f"The Chaboche model was not calibrated. {_SKIPPED}")
        _store(work, plan, group, ChabocheFit(failure=_SKIPPED, warnings=[notice]))
        return
    from strainfit.calibration.chaboche import fit

    load_specimen = loader(work, plan, [plan.groups[group]])
    reduced = {
        # The lives decide which cycles are free of a crack, and they may have been changed by hand.
        each.name: replace(stored, summary=stored.summary.model_copy(update={"lives": each.lives}))
        for each in results.specimens
        if each.used and (stored := load_specimen(each.name))
    }
    recommended = results.calibrations.get(results.verdict.criterion or "")
    _store(work, plan, group, fit.fit_chaboche(reduced, recommended, results.material.modulus, plan.config.chaboche))


def record_chaboche_failure(work: Workspace, plan: JobPlan, group: str) -> bool:
    """The crash may not recur, so the next run tries the fit again."""
    _store(work, plan, group, ChabocheFit.failed("The fitting job ended with an error. See its log in .work/logs."))
    return False


def _needs_plasticity(group: GroupResults) -> bool:
    """The model is fitted for a card, or for step tests, which are made only to measure plasticity."""
    if any(specimen.used and specimen.test == "step" for specimen in group.specimens):
        return True
    return build_cards(group.name, group, group.material, None, None, {}, CardSettings(formats=())).card is not None


def _store(work: Workspace, plan: JobPlan, group: str, fit: ChabocheFit) -> None:
    write_file(work.of_group(group, CHABOCHE), fit.model_dump_json())
    for notice in failure_warnings(fit.warnings):  # for a user of Snakemake, who sees no summary
        print(f"Caution for group {plan.groups[group].name}: {notice.message}", file=sys.stderr, flush=True)
