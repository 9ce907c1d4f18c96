"""Which uses of the constants the report works out. Files are named relative to the config."""

from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from strainfit.core.models import Settings

CyclicCurve = Literal["fitted", "compatible"]
MeanStressRule = Literal["swt", "morrow"]
NotchRule = Literal["neuber", "modified-neuber", "glinka", "stowell", "hardrath-ohman", "linear"]
NetSection = Literal["auto", "elastic", "yielding"]
LifeFrom = Literal["total", "plastic"]
SolidSection = Literal["rectangle", "round", "torsion"]

MEAN_STRESS_WEIGHT = 3.0
ELASTIC_LIMIT_STRAIN = 2e-5

Strain = Annotated[float, Field(gt=0, lt=1)]


class LifeCase(Settings):
    """A strain amplitude in the first principal direction, or a shear strain amplitude in pure shear."""

    strain_amplitude: PositiveFloat | None = None
    shear_strain_amplitude: PositiveFloat | None = None
    biaxiality: Annotated[float, Field(ge=-1, le=1)] = 0.0
    mean_stress: float = 0.0
    mean_stress_rule: MeanStressRule = "swt"
    cyclic_curve: CyclicCurve = "fitted"

    @model_validator(mode="after")
    def _has_one_amplitude(self) -> Self:
        if (self.strain_amplitude is None) == (self.shear_strain_amplitude is None):
            raise ValueError("give either a strain amplitude or a shear strain amplitude")
        if self.shear_strain_amplitude is not None and (self.biaxiality or self.mean_stress):
            raise ValueError("a shear strain amplitude takes neither a biaxiality nor a mean stress")
        return self


class NotchCase(Settings):
    """A notch under a fully reversed nominal stress amplitude, in MPa."""

    kt: Annotated[float, Field(ge=1)]
    nominal_stress: PositiveFloat
    rule: NotchRule = "neuber"
    limit_stress: Annotated[float, Field(ge=0)] | None = None
    net_section: NetSection = "auto"
    life_from: LifeFrom = "total"
    cyclic_curve: CyclicCurve = "fitted"

    @model_validator(mode="after")
    def _suits_its_rule(self) -> Self:
        if self.rule == "modified-neuber" and self.limit_stress is None:
            raise ValueError("the rule modified-neuber needs a limit_stress")
        if self.rule == "stowell" and self.kt != 3:
            raise ValueError("the rule stowell is for a round hole, whose kt is 3; hardrath-ohman takes any kt")
        return self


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
    """`inelastic_strain` is the loop's width at which the cyclic elastic limit is read."""

    inelastic_strain: Strain = ELASTIC_LIMIT_STRAIN
    tests: str | None = None
    records: tuple[str, ...] = ()
    sections: tuple[SectionCase, ...] = ()
    octahedral_tests: str | None = None


class AssessmentSettings(Settings):
    """`groups` names the groups to assess; without it, each group that has a card is."""

    groups: tuple[str, ...] | None = None
    curve: Literal["median", "design"] = "median"
    life: tuple[LifeCase, ...] = ()
    notch: tuple[NotchCase, ...] = ()
    multiaxial: MultiaxialSettings | None = None
    inelasticity: InelasticitySettings | None = None

    def covers(self, group: str) -> bool:
        """Whether anything is asked of this group."""
        asked = self.life or self.notch or self.multiaxial or self.inelasticity
        return bool(asked) and (self.groups is None or group in self.groups)

    def files(self) -> list[str]:
        names: list[str | None] = []
        if multiaxial := self.multiaxial:
            names += [*multiaxial.paths, multiaxial.tests, multiaxial.torsion_tests]
        if inelasticity := self.inelasticity:
            names += [inelasticity.tests, *inelasticity.records, inelasticity.octahedral_tests]
            names += [case.tests for case in inelasticity.sections]
        return list(dict.fromkeys(name for name in names if name))
