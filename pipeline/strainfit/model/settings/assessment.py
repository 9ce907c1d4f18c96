"""The config's `assessment`: the load cases that the report evaluates. File names are relative to the config."""

from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BaseModel, Field, PositiveFloat, create_model, model_validator

from strainfit.core.errors import InputError
from strainfit.core.models import Settings
from strainfit.laws.mean_stress import MeanStressRule
from strainfit.laws.notch_rules import RULES, rule_parameters

CyclicCurve = Literal["fitted", "compatible"]
NotchRuleName: Any = Literal[tuple(RULES)]
NetSection = Literal["auto", "elastic", "yielding"]
LifeFrom = Literal["total", "plastic"]
SolidSection = Literal["rectangle", "round", "torsion"]

LIFE_LOADS = ("strain_amplitude", "shear_strain_amplitude", "stress_amplitude", "cycles")

Model = TypeVar("Model", bound=BaseModel)

# The default weight α of the mean hydrostatic stress, in the model of Mamiya et al.
MEAN_STRESS_WEIGHT = 3.0
# The default loop width that defines the cyclic elastic limit. It is a convention; Troshchenko sets one for each steel.
ELASTIC_LIMIT_STRAIN = 2e-5


def with_rule_parameters(model: type[Model]) -> type[Model]:
    """A class decorator that gives a model an optional field for each parameter of the notch rules."""
    fields: dict[str, Any] = {
        name: (Annotated[float, Field(ge=parameter.minimum, le=parameter.maximum)] | None, None)
        for name, parameter in rule_parameters().items()
    }
    return create_model(model.__name__, __base__=model, __module__=model.__module__, __doc__=model.__doc__, **fields)


class LifeCase(Settings):
    """An amplitude in the first principal direction, a shear strain amplitude in pure shear, or a wanted life."""

    strain_amplitude: PositiveFloat | None = None
    shear_strain_amplitude: PositiveFloat | None = None
    stress_amplitude: PositiveFloat | None = None
    cycles: PositiveFloat | None = None
    biaxiality: Annotated[float, Field(ge=-1, le=1)] = 0.0
    mean_stress: float = 0.0
    stress_ratio: float | None = None
    mean_stress_rule: MeanStressRule | None = None
    cyclic_curve: CyclicCurve = "fitted"

    @model_validator(mode="after")
    def _has_one_load(self) -> Self:
        if sum(getattr(self, name) is not None for name in LIFE_LOADS) != 1:
            raise ValueError(
                "Give either `strain_amplitude`, `shear_strain_amplitude`, `stress_amplitude` or `cycles`."
            )
        if self.shear_strain_amplitude and (self.biaxiality or self.mean_stress or self.stress_ratio is not None):
            raise ValueError("A case in pure shear takes neither `biaxiality` nor a mean stress. Remove these keys.")
        if self.mean_stress and self.stress_ratio is not None:
            raise ValueError("Give either `mean_stress` or `stress_ratio`, but not both.")
        return self


@with_rule_parameters
class NotchCase(Settings):
    """A notch under a nominal stress amplitude, in MPa. Without a mean stress or a ratio, it is fully reversed."""

    kt: Annotated[float, Field(ge=1)]
    nominal_stress: PositiveFloat
    nominal_mean_stress: float = 0.0
    stress_ratio: float | None = None
    mean_stress_rule: MeanStressRule | None = None
    rule: NotchRuleName = "neuber"
    net_section: NetSection = "auto"
    life_from: LifeFrom = "total"
    cyclic_curve: CyclicCurve = "fitted"

    @model_validator(mode="after")
    def _suits_its_rule(self) -> Self:
        _check_rule(dict(self))
        if self.nominal_mean_stress and self.stress_ratio is not None:
            raise ValueError("Give either `nominal_mean_stress` or `stress_ratio`, but not both.")
        return self


@with_rule_parameters
class DamageCase(Settings):
    """A file with one block of a load history. It holds local strain, or nominal stress if `kt` is given."""

    history: str
    column: str | None = None
    sheet: str | None = None
    scale: float = 1.0
    kt: Annotated[float, Field(ge=1)] | None = None
    mean_stress_rule: MeanStressRule | None = None
    rule: NotchRuleName = "neuber"
    net_section: NetSection = "auto"
    cyclic_curve: CyclicCurve = "fitted"

    @model_validator(mode="after")
    def _suits_its_rule(self) -> Self:
        if self.kt is not None:
            _check_rule(dict(self))
        return self


def _check_rule(case: dict[str, Any]) -> None:
    rule = RULES[case["rule"]]
    rule.arguments(case)
    if rule.only_kt not in (None, case["kt"]):
        raise InputError(*rule.kt_refusal(f"{case['kt']:g}"))


class MultiaxialSettings(Settings):
    paths: tuple[str, ...] = ()
    tests: str | None = None
    torsion_tests: str | None = None
    alpha: Annotated[float, Field(ge=0)] = MEAN_STRESS_WEIGHT


class SectionCase(Settings):
    """A bar in bending or solid torsion, and a table of its tests in nominal stress where there is one."""

    section: SolidSection
    tests: str | None = None


class InelasticitySettings(Settings):
    """`inelastic_strain` is the width of the hysteresis loop that defines the cyclic elastic limit."""

    inelastic_strain: Annotated[float, Field(gt=0, lt=1)] = ELASTIC_LIMIT_STRAIN
    tests: str | None = None
    records: tuple[str, ...] = ()
    sections: tuple[SectionCase, ...] = ()
    octahedral_tests: str | None = None


class AssessmentSettings(Settings):
    """`groups` names the groups to assess. By default every group is assessed."""

    groups: tuple[str, ...] | None = None
    curve: Literal["median", "design"] = "median"
    life: tuple[LifeCase, ...] = ()
    notch: tuple[NotchCase, ...] = ()
    damage: tuple[DamageCase, ...] = ()
    multiaxial: MultiaxialSettings | None = None
    inelasticity: InelasticitySettings | None = None

    def covers(self, group: str) -> bool:
        """Whether any case is to be evaluated for this group."""
        asked = self.life or self.notch or self.damage or self.multiaxial or self.inelasticity
        return bool(asked) and (self.groups is None or group in self.groups)

    def files(self) -> list[str]:
        names: list[str | None] = [case.history for case in self.damage]
        if multiaxial := self.multiaxial:
            names += [*multiaxial.paths, multiaxial.tests, multiaxial.torsion_tests]
        if inelasticity := self.inelasticity:
            names += [inelasticity.tests, *inelasticity.records, inelasticity.octahedral_tests]
            names += [case.tests for case in inelasticity.sections]
        return list(dict.fromkeys(name for name in names if name))
