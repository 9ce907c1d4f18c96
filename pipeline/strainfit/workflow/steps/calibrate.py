"""The per-group job, which fits the constants to the outcomes of the group's specimens."""

from statistics import median
from typing import Any

from strainfit.calibration.group import calibrate_group
from strainfit.campaign.model import Specimen
from strainfit.core.catalogue import campaign as codes
from strainfit.core.models import Notice
from strainfit.core.output import write_file
from strainfit.model.material import Material
from strainfit.model.observation import REPORTED
from strainfit.reduction.table import Loop
from strainfit.reduction.tensile.merge import merge_material
from strainfit.results.cycle_store import read_cycle_store
from strainfit.results.model import GroupResults, TensileResult
from strainfit.results.observations import observe, reported_life
from strainfit.results.specimen import SpecimenEntry, SpecimenResult
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.tasks import GroupTask, Outcome


def calibrate(work: Workspace, job: str) -> None:
    task = load(GroupTask, work.task(job))
    group, settings = task.group, task.group.settings
    outcomes = {name: load(Outcome, work.outcome(specimen_job)) for name, specimen_job in task.jobs.items()}
    pairs = [(s, _fatigue_result(s, outcomes.get(s.name))) for s in group.specimens if s.test != "tensile"]
    specimens = [result for _, result in pairs]
    tensile_tests = [_tensile_result(s, outcomes.get(s.name)) for s in group.specimens if s.test == "tensile"]

    material, modulus_notices = _with_modulus(settings.material, specimens)
    measured = {test.name: test.tensile for test in tensile_tests if test.used and test.tensile}
    material, tensile_notices = merge_material(material, measured)
    observations, specimen_notices = observe(pairs)
    loops = {
        result.name: loop
        for result in specimens
        if result.used and result.source == "files" and (loop := _stable_loop(result, work, task.jobs[result.name]))
    }
    notices = [*specimen_notices, *modulus_notices, *tensile_notices]
    calibrated = calibrate_group(observations, material, settings.calibration, task.seed, loops, notices)
    results = GroupResults(
        **dict(calibrated),
        name=group.name,
        material=material,
        settings=settings.calibration,
        temperature=_common_value([s.temperature for s in group.specimens if not s.excluded] or [settings.temperature]),
        strain_rate=settings.strain_rate or _common_value([s.strain_rate for s, result in pairs if result.used]),
        specimens=specimens,
        tensile_tests=tensile_tests,
    )
    write_file(work.outcome(job), results.model_dump_json())


def _entry(specimen: Specimen, outcome: Outcome | None) -> dict[str, Any]:
    return specimen.model_dump(include=set(SpecimenEntry.model_fields)) | {"failure": outcome and outcome.failure}


def _tensile_result(specimen: Specimen, outcome: Outcome | None) -> TensileResult:
    tensile = outcome.tensile if outcome else None
    return TensileResult(**_entry(specimen, outcome), tensile=tensile, warnings=tensile.warnings if tensile else [])


def _fatigue_result(specimen: Specimen, outcome: Outcome | None) -> SpecimenResult:
    entry = _entry(specimen, outcome)
    if row := specimen.reported:
        lives = {specimen.criterion or REPORTED: reported_life(row)}
        return SpecimenResult(**entry, source="row", modulus=specimen.modulus, lives=lives)
    if outcome is None or outcome.reduction is None:
        return SpecimenResult(**entry)
    reduction = outcome.reduction
    lives, warnings = reduction.lives, list(reduction.warnings)
    ended = [name for name, life in lives.items() if life.status in ("detected", "at_fracture")]
    if specimen.runout and ended:
        lives = lives | {name: lives[name].model_copy(update={"status": "runout"}) for name in ended}
        message = f"The sheet marks this test as a runout, so its lives under {', '.join(ended)} are lower bounds."
        warnings.append(codes.RUNOUT_BY_HAND.notice(message))
    if specimen.test == "step" and reduction.cyclic_curve is None:
        warnings.append(
            codes.NO_STEPS.notice(
                "The specimen sheet marks this test as a step test, but no steps in strain amplitude were found, so it "
                "gives no cyclic stress-strain curve. Check the file and the column `test`."
            )
        )
    return SpecimenResult(
        **entry | {"strain_rate": specimen.strain_rate or reduction.strain_rate},
        **reduction.model_dump(include={"cycles", "modulus", "control", "behaviour", "hardening"}),
        life_by_hand=specimen.life_by_hand,
        lives=lives,
        cyclic_curve=reduction.cyclic_curve,
        warnings=warnings,
    )


def _with_modulus(material: Material, specimens: list[SpecimenResult]) -> tuple[Material, list[Notice]]:
    moduli = [specimen.modulus for specimen in specimens if specimen.used and specimen.modulus]
    if material.modulus or not moduli:
        return material, []
    notice = codes.MODULUS_FROM_SPECIMENS.notice(
        f"The config gives no modulus, so the median of the specimens is used: E = {median(moduli):.0f} MPa. "
        f"Their values range from {min(moduli):.0f} to {max(moduli):.0f} MPa."
    )
    return material.model_copy(update={"modulus": median(moduli)}), [notice]


def _stable_loop(result: SpecimenResult, work: Workspace, job: str) -> Loop | None:
    stable = next((life.stable for life in result.lives.values() if life.stable and life.stable.loop_cycle), None)
    if stable is None or result.test != "fatigue":
        return None
    loops = read_cycle_store(work.cycle_store(job)).loops
    return min(loops, key=lambda loop: abs(loop.cycle - (stable.loop_cycle or 0)), default=None)


def _common_value(values: list[float | None]) -> float | None:
    """The common value, or None if the given values differ. Missing values are ignored."""
    stated = set(values) - {None}
    return stated.pop() if len(stated) == 1 else None
