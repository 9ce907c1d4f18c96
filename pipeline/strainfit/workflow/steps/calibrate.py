"""The per-group jobs, which fit the constants to the outcomes of the group's specimens and compare the fits."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import median
from typing import Any

from pydantic import RootModel

from strainfit.calibration.group import calibrate_group, fit_criteria
from strainfit.calibration.model import Calibration
from strainfit.campaign.model import Group, Specimen
from strainfit.core.catalogue import campaign as codes
from strainfit.core.models import Notice
from strainfit.core.output import write_file
from strainfit.io.records.geometry import stated_geometry
from strainfit.model.material import Material
from strainfit.model.observation import REPORTED, Observation
from strainfit.reduction.manual import apply_manual_changes
from strainfit.reduction.model import ReducedSpecimen
from strainfit.reduction.table import Loop
from strainfit.reduction.tensile.merge import merge_material
from strainfit.results.model import GroupResults, TensileResult
from strainfit.results.observations import observe, reported_life
from strainfit.results.specimen import SpecimenEntry, SpecimenResult, load_ratios
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.steps.stored import COMPARISON, CONSTANTS, loader, outcomes
from strainfit.workflow.tasks import JobPlan, Outcome

_Fits = RootModel[dict[str, Calibration]]
_Loader = Callable[[str], ReducedSpecimen | None]


@dataclass(frozen=True)
class GroupData:
    """What a group's fits are made from. `observations` are by criterion, and the stable `loops` by specimen."""

    group: Group
    specimens: list[SpecimenResult]
    tensile_tests: list[TensileResult]
    material: Material
    observations: dict[str, list[Observation]]
    loops: dict[str, Loop]
    notices: list[Notice]


def fit_constants(work: Workspace, plan: JobPlan, group: str) -> None:
    data = _stored_data(work, plan, plan.groups[group], with_loops=False)
    fits = fit_criteria(data.observations, data.material, data.group.settings.calibration, plan.config.seed)
    write_file(work.of_group(group, CONSTANTS), _Fits(fits).model_dump_json())


def compare_estimates(work: Workspace, plan: JobPlan, group: str) -> None:
    data, fits = _stored_data(work, plan, plan.groups[group]), load(_Fits, work.of_group(group, CONSTANTS)).root
    write_file(work.of_group(group, COMPARISON), calibrate(data, plan.config.seed, fits).model_dump_json())


def gather(group: Group, found: Mapping[str, Outcome], load_specimen: _Loader, with_loops: bool = True) -> GroupData:
    """Apply the changes by hand to the outcomes of a group's specimens, and select the data of each fit."""
    pairs = [(s, _fatigue_result(s, found.get(s.name), load_specimen)) for s in group.specimens if s.test != "tensile"]
    specimens = [result for _, result in pairs]
    tensile_tests = [_tensile_result(s, found.get(s.name)) for s in group.specimens if s.test == "tensile"]
    material, modulus_notices = _with_modulus(group.settings.material, specimens)
    measured = {test.name: test.tensile for test in tensile_tests if test.used and test.tensile}
    material, tensile_notices = merge_material(material, measured)
    observations, specimen_notices = observe(pairs)
    loops = {
        result.name: loop
        for result in specimens
        if with_loops and result.used and result.source == "files" and (loop := _stable_loop(result, load_specimen))
    }
    notices = [*specimen_notices, *modulus_notices, *tensile_notices]
    return GroupData(group, specimens, tensile_tests, material, observations, loops, notices)


def calibrate(data: GroupData, seed: int, fits: dict[str, Calibration] | None = None) -> GroupResults:
    """The results of a group, without its cards. `fits` are those of each criterion, if they are already made."""
    group, settings = data.group, data.group.settings
    calibrated = calibrate_group(
        data.observations, data.material, settings.calibration, seed, data.loops, data.notices, fits=fits
    )
    used = {result.name for result in data.specimens if result.used}
    return GroupResults(
        **dict(calibrated),
        name=group.name,
        material=data.material,
        settings=settings.calibration,
        temperature=_common_value([s.temperature for s in group.specimens if not s.excluded] or [settings.temperature]),
        strain_rate=settings.strain_rate or _common_value([s.strain_rate for s in group.specimens if s.name in used]),
        specimens=data.specimens,
        tensile_tests=data.tensile_tests,
    )


def _stored_data(work: Workspace, plan: JobPlan, group: Group, with_loops: bool = True) -> GroupData:
    return gather(group, outcomes(work, plan, group), loader(work, plan, [group]), with_loops)


def _entry(specimen: Specimen, outcome: Outcome | None) -> dict[str, Any]:
    evaluated = outcome and (outcome.reduction or outcome.tensile)
    geometry = evaluated.geometry if evaluated else stated_geometry(specimen.reading)
    found = {"failure": outcome and outcome.failure, "geometry": geometry}
    return specimen.model_dump(include=set(SpecimenEntry.model_fields)) | found


def _tensile_result(specimen: Specimen, outcome: Outcome | None) -> TensileResult:
    tensile = outcome.tensile if outcome else None
    return TensileResult(**_entry(specimen, outcome), tensile=tensile, warnings=tensile.warnings if tensile else [])


def _fatigue_result(specimen: Specimen, outcome: Outcome | None, load_specimen: _Loader) -> SpecimenResult:
    entry = _entry(specimen, outcome)
    if row := specimen.reported:
        lives = {specimen.criterion or REPORTED: reported_life(row)}
        return SpecimenResult(**entry, source="row", modulus=specimen.modulus, lives=lives, **load_ratios(lives))
    if outcome is None or outcome.reduction is None:
        return SpecimenResult(**entry)
    reduction = outcome.reduction
    if specimen.manual_changes and (reduced := load_specimen(specimen.name)):
        reduction = apply_manual_changes(reduced, specimen.manual_changes)
    warnings = list(reduction.warnings)
    if specimen.test == "step" and reduction.cyclic_curve is None:
        warnings.append(
            codes.NO_STEPS.notice(
                "The specimen sheet marks this test as a step test, but no steps in strain amplitude were found, so it "
                "gives no cyclic stress-strain curve. Check the file and the column `test`."
            )
        )
    return SpecimenResult(
        **entry | {"strain_rate": specimen.strain_rate or reduction.strain_rate},
        **reduction.model_dump(
            include={"cycles", "modulus", "control", "behaviour", "hardening", "waveform", "first_cycle"}
        ),
        **load_ratios(reduction.lives if reduction.constant_amplitude else {}),
        measured_strain_rate=reduction.strain_rate,
        life_by_hand=specimen.life_by_hand,
        fracture_by_hand=specimen.fracture_by_hand,
        lives=reduction.lives,
        cyclic_curve=reduction.cyclic_curve,
        ratcheting=reduction.ratcheting,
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


def _stable_loop(result: SpecimenResult, load_specimen: _Loader) -> Loop | None:
    stable = next((life.stable for life in result.lives.values() if life.stable and life.stable.loop_cycle), None)
    if stable is None or result.test != "fatigue" or (reduced := load_specimen(result.name)) is None:
        return None
    loops = [*reduced.loops, *reduced.further_loops]  # a life that is set by hand has its stable loop elsewhere
    return min(loops, key=lambda loop: abs(loop.cycle - (stable.loop_cycle or 0)), default=None)


def _common_value(values: list[float | None]) -> float | None:
    """The common value, or None if the given values differ. Missing values are ignored."""
    stated = set(values) - {None}
    return stated.pop() if len(stated) == 1 else None
