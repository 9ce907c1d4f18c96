"""The cards of one group, and the lives that are predicted from them."""

from pathlib import Path

from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.cards.build import build_cards
from strainfit.cards.model import GroupCards
from strainfit.core.output import write_file
from strainfit.results.model import GroupResults
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.steps.stored import ASSESSMENT, CARDS, CHABOCHE, COMPARISON
from strainfit.workflow.tasks import Job, JobPlan


def write_cards(work: Workspace, plan: JobPlan, group: str) -> None:
    config, results = plan.config, load(GroupResults, work.of_group(group, COMPARISON))
    chaboche = load(ChabocheFit, work.of_group(group, CHABOCHE)) if config.chaboche.enabled else None
    origin = {
        "campaign": config.title,
        "strainfit": plan.provenance.versions["strainfit"],
        "seed": str(config.seed),
        "inputs": plan.fingerprints[str(Job("fit_constants", (group,)))],
    }
    names = [each.name for each in plan.groups.values()]
    cards = build_cards(
        results.name,
        results,
        results.material,
        results.temperature,
        chaboche,
        origin,
        config.cards,
        config.simulated,
        names,
    )
    folder = work.of_group(group, "cards")
    folder.mkdir(exist_ok=True)
    for name, text in cards.texts.items():
        write_file(folder / name, text)
    write_file(work.of_group(group, CARDS), cards.model_dump_json())


def assess_fatigue(work: Workspace, plan: JobPlan, group: str) -> None:
    from strainfit.assessment.campaign import assess

    settings, card = plan.groups[group].settings, load(GroupCards, work.of_group(group, CARDS)).card
    assessment = assess(card, settings.assessment, Path(), settings.reading)
    write_file(work.of_group(group, ASSESSMENT), assessment.model_dump_json())
