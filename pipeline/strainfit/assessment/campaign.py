"""Evaluating the cases of the config's `assessment` with one group's card."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from strainfit.assessment.constants import shear_modulus_of
from strainfit.assessment.damage.answer import assess_damage
from strainfit.assessment.inelasticity.endurance import assess_endurance
from strainfit.assessment.inelasticity.gradient import assess_gradient
from strainfit.assessment.inelasticity.limit import assess_limit
from strainfit.assessment.inelasticity.octahedral import compare_octahedral
from strainfit.assessment.inelasticity.record import Averaging, assess_record
from strainfit.assessment.inelasticity.sections import section_of
from strainfit.assessment.inelasticity.true_stress import TrueCurve, assess_true_curve
from strainfit.assessment.life.answer import assess_life
from strainfit.assessment.model import Assessment
from strainfit.assessment.multiaxial.answer import assess_path, predict_tests
from strainfit.assessment.multiaxial.torsion import fit_torsion
from strainfit.assessment.notch.answer import assess_notch
from strainfit.cards.model import Card
from strainfit.core.catalogue import assessment as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.settings import ReadingSettings
from strainfit.io.tables.loads import TestTable, read_path, read_tests
from strainfit.model.settings.assessment import (
    AssessmentSettings,
    InelasticitySettings,
    MultiaxialSettings,
    SectionCase,
)

Case = TypeVar("Case")
Outcome = TypeVar("Outcome")


class _CaseRunner:
    """A case that cannot be evaluated becomes a warning, so that the other cases and the report are still produced."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.notices: list[Notice] = []

    def each(self, key: str, cases: Iterable[Case], evaluate: Callable[[Case], Outcome | None]) -> list[Outcome]:
        outcomes = [self.one(f"{key}, entry {number}", case, evaluate) for number, case in enumerate(cases, 1)]
        return [outcome for outcome in outcomes if outcome is not None]

    def on_tests(self, key: str, name: str | None, evaluate: Callable[[TestTable], Outcome]) -> Outcome | None:
        return self.one(key, name, lambda name: evaluate(read_tests(self.folder / name)))

    def one(self, key: str, case: Case | None, evaluate: Callable[[Case], Outcome | None]) -> Outcome | None:
        try:
            return None if case is None else evaluate(case)
        except InputError as error:
            # Results must not depend on the folder, so a file is named as in the config.
            file = error.file and Path(error.file)
            shown = file.relative_to(self.folder).as_posix() if file and file.is_relative_to(self.folder) else file
            reason = InputError(error.cause, error.remedy, shown or None, error.place)
            self.notices.append(codes.ASSESSMENT_LEFT_OUT.notice(f"assessment.{key} is left out. {reason}"))
            return None


def assess(
    card: Card | None, settings: AssessmentSettings, folder: Path, reading: ReadingSettings | None = None
) -> Assessment:
    """File names in the settings are relative to `folder`, and `reading` says how records are read."""
    if card is None:
        return Assessment(warnings=[codes.ASSESSMENT_LEFT_OUT.notice("This group has no usable constants to assess.")])
    runner = _CaseRunner(folder)
    chosen = runner.one("curve", settings.curve, card.on_curve)
    if chosen is None:
        return Assessment(warnings=runner.notices)
    parts: dict[str, Any] = {
        "life": runner.each("life", settings.life, lambda case: assess_life(chosen, case)),
        "notch": runner.each("notch", settings.notch, lambda case: assess_notch(chosen, case)),
        "damage": runner.each("damage", settings.damage, lambda case: assess_damage(chosen, case, folder)),
    }
    if settings.multiaxial:
        parts |= _multiaxial(chosen, settings.multiaxial, runner)
    if settings.inelasticity:
        parts |= _inelasticity(chosen, settings.inelasticity, runner, reading or ReadingSettings())
    return Assessment(curve=settings.curve, **parts, warnings=runner.notices)


def _multiaxial(card: Card, settings: MultiaxialSettings, runner: _CaseRunner) -> dict[str, Any]:
    folder, alpha = runner.folder, settings.alpha
    torsion = runner.on_tests("multiaxial", settings.torsion_tests, lambda tests: fit_torsion(card, tests))
    if settings.torsion_tests and torsion is None:
        return {}
    return {
        "paths": runner.each(
            "multiaxial.paths", settings.paths, lambda name: assess_path(card, read_path(folder / name), alpha, torsion)
        ),
        "multiaxial_tests": runner.on_tests(
            "multiaxial.tests", settings.tests, lambda tests: predict_tests(card, tests, alpha, torsion)
        ),
    }


def _inelasticity(
    card: Card, settings: InelasticitySettings, runner: _CaseRunner, reading: ReadingSettings
) -> dict[str, Any]:
    folder, width = runner.folder, settings.inelastic_strain

    def true_curve(case: SectionCase) -> TrueCurve | None:
        tests = read_tests(folder / case.tests) if case.tests else None
        if tests is None or not {"strain", "shear_strain", "inelastic_strain"} & tests.columns.keys():
            return None
        shear = section_of(case.section).shear
        modulus = shear_modulus_of(card) if shear else card.require("modulus", purpose="the true curve")[0]
        return assess_true_curve(tests, modulus, case.section, width)

    return {
        "elastic_limit": runner.one("inelasticity.inelastic_strain", width, lambda width: assess_limit(card, width)),
        "records": runner.each(
            "inelasticity.records",
            settings.records,
            lambda name: assess_record([folder / name], reading, Averaging(modulus=card.modulus)),
        ),
        "endurance": runner.on_tests(
            "inelasticity.tests", settings.tests, lambda tests: assess_endurance(tests, width)
        ),
        "true_curves": runner.each("inelasticity.sections", settings.sections, true_curve),
        "gradients": runner.each(
            "inelasticity.sections",
            settings.sections,
            lambda case: assess_gradient(card, case.section, read_tests(folder / case.tests) if case.tests else None),
        ),
        "octahedral": runner.on_tests(
            "inelasticity.octahedral_tests", settings.octahedral_tests, lambda tests: compare_octahedral(card, tests)
        ),
    }
