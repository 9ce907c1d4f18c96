"""The material card: what `run` writes for each group, and what a user may type by hand."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from strainfit.calibration.chaboche.model import ChabocheConstants, ChabocheFit, Misfit
from strainfit.calibration.uncertainty.distribution import Uncertainty
from strainfit.core.errors import CardError, InputError
from strainfit.core.models import Estimate, Notice, Result, Settings
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.material import Modulus

Curve = Literal["median", "design"]
STRAIN_LIFE = ("sigma_f", "b", "epsilon_f", "c")
FITTED = (*STRAIN_LIFE, "K", "n")
TORSIONAL = ("tau_f", "b0", "gamma_f", "c0")

Positive = Annotated[float, Field(gt=0)]
Negative = Annotated[float, Field(lt=0)]


class DesignCurve(Settings):
    """Strain-life constants of a lower tolerance curve, such as R90C90."""

    label: str
    sigma_f: Positive
    b: Negative
    epsilon_f: Positive
    c: Negative
    valid_range: tuple[Positive, Positive] | None = None  # in this curve's own cycles


class CardChaboche(ChabocheConstants):
    """Voce-Chaboche constants, what they were fitted to, and how well."""

    source: Literal["loops", "cyclic_curve"] | None = None
    error: Misfit | None = None
    largest_strain: Positive | None = None
    warnings: list[Notice] = []

    @classmethod
    def of(cls, fit: ChabocheFit) -> Self | None:
        """What a card keeps of a fit: the constants, and the warnings that must travel with them."""
        if fit.constants is None:
            return None
        warnings = [notice for notice in fit.warnings if notice.severity != "note"]
        evidence = {"source": fit.source, "error": fit.error, "largest_strain": fit.largest_strain}
        return cls(**dict(fit.constants), **evidence, warnings=warnings)


class Card(Settings):
    """A material's constants in MPa and mm/mm, per reversal. Any of them may be missing until something needs it."""

    model_config = ConfigDict(title="strainfit material card", validate_by_name=True, serialize_by_alias=True)

    schema_version: Literal[1] = Field(1, alias="schema", description="The version of this format.")
    name: str = "material"
    curve: Curve = Field("median", description="The curve that sigma_f, b, epsilon_f and c describe.")
    simulated: bool = Field(False, description="True where the constants come from simulated tests.")
    criterion: str | None = Field(None, description="What ended a life, such as onset or load_drop_25.")
    temperature: float | None = Field(None, description="Of the tests, in °C.")
    valid_range: tuple[Positive, Positive] | None = Field(None, description="Shortest and longest life, in cycles.")

    modulus: Modulus | None = Field(None, description="Young's modulus E, in MPa.")
    poisson: Annotated[float, Field(gt=0, lt=0.5)] | None = Field(None, description="Elastic Poisson's ratio.")
    yield_strength: Positive | None = Field(None, description="Rp0.2, in MPa.")
    tensile_strength: Positive | None = Field(None, description="Rm, in MPa.")
    sigma_f: Positive | None = Field(None, description="Fatigue strength coefficient σf', in MPa, per reversal.")
    b: Negative | None = Field(None, description="Fatigue strength exponent.")
    epsilon_f: Positive | None = Field(None, description="Fatigue ductility coefficient εf', in mm/mm, per reversal.")
    c: Negative | None = Field(None, description="Fatigue ductility exponent.")
    K: Positive | None = Field(None, description="Cyclic strength coefficient K', in MPa.")
    n: Annotated[float, Field(gt=0, lt=1)] | None = Field(None, description="Cyclic hardening exponent n'.")

    shear_modulus: Positive | None = Field(None, description="G, in MPa.")
    tau_f: Positive | None = Field(None, description="Shear fatigue strength coefficient τf', in MPa, per reversal.")
    b0: Negative | None = Field(None, description="Shear fatigue strength exponent.")
    gamma_f: Positive | None = Field(None, description="Shear fatigue ductility coefficient γf', per reversal.")
    c0: Negative | None = Field(None, description="Shear fatigue ductility exponent.")

    intervals: dict[str, Estimate] = Field({}, description="The 95 % interval of each constant.")
    uncertainty: Uncertainty | None = Field(None, description="Joint, for intervals on lives. Not for typing by hand.")
    design: DesignCurve | None = None
    chaboche: CardChaboche | None = None
    warnings: list[Notice] = []
    provenance: dict[str, str] = {}

    @model_validator(mode="after")
    def _has_an_ordered_range(self) -> Self:
        if self.valid_range and self.valid_range[0] > self.valid_range[1]:
            raise ValueError("valid_range must give the shorter life first")
        return self

    def require(self, *names: str, purpose: str) -> list[float]:
        """The named constants. `purpose` says what needs them, such as "the cyclic curve"."""
        missing = [name for name in names if getattr(self, name) is None]
        if missing:
            listed = ", ".join(f"`{name}`" for name in missing)
            them = "it" if len(missing) == 1 else "them"
            raise CardError(f"The card lacks {listed}, which {purpose} needs.", f"Add {them} to the card.")
        return [getattr(self, name) for name in names]

    def strain_life(self) -> StrainLife:
        return StrainLife(*self.require("modulus", *STRAIN_LIFE, purpose="the strain-life curve"))

    def cyclic_curve(self) -> RambergOsgood:
        return RambergOsgood(*self.require("modulus", "K", "n", purpose="the cyclic stress-strain curve"))

    def known_poisson(self) -> float | None:
        """ν as the card gives it, or from E and G."""
        if self.poisson is not None or self.modulus is None or self.shear_modulus is None:
            return self.poisson
        poisson = float(np.nanmedian(self.modulus)) / (2 * self.shear_modulus) - 1  # E may be an array of draws
        if not 0 < poisson < 0.5:
            raise CardError(
                f"The card's `modulus` and `shear_modulus` give a Poisson's ratio of {poisson:.3g}.",
                "Check both, or add `poisson`.",
            )
        return poisson

    def valid_strains(self) -> tuple[float, float] | None:
        """The least and the largest strain amplitude of the valid range."""
        if self.valid_range is None or any(getattr(self, name) is None for name in ("modulus", *STRAIN_LIFE)):
            return None
        largest, least = self.strain_life().strain(self.valid_range)
        return float(least), float(largest)

    def design_notice(self) -> Notice:
        which = f"the design curve {self.design.label}" if self.design else "a design curve"
        return Notice(code="design_curve", message=f"Lives are those of {which}, not of the median.", severity="note")

    def on_curve(self, curve: Curve | None) -> "Card":
        """This card with that curve's constants at the top. A design curve is a bound, so it has no intervals.

        Only lives change: the cyclic curve stays the median one.
        """
        if curve is None or curve == self.curve:
            return self
        if curve == "median":
            raise InputError("This card holds a design curve only.", "Use the card that holds the median curve.")
        if self.design is None:
            raise CardError(
                "The card has no design curve.",
                "`strainfit run` adds one where the tests allow it. By hand, add `design` with its `label`, "
                "`sigma_f`, `b`, `epsilon_f` and `c`.",
            )
        # The torsional constants are median ones, and would pass for design values.
        dropped = dict.fromkeys(("uncertainty", *TORSIONAL))
        constants = self.design.model_dump(exclude={"label"}, exclude_none=True)
        rest = {"curve": curve, "intervals": {}, "warnings": [self.design_notice(), *self.warnings]}
        return self.model_copy(update=constants | dropped | rest)


class CardFile(Result):
    """A file of cards/. `format` is a solver's, or "card" for the card itself."""

    name: str
    format: str
    curve: Curve = "median"


class GroupCards(Result):
    """A group's card, the files that hold it and its solver cards, and `warnings` that say why one is missing.

    `texts` maps each file's name to its content. It is not stored with the results.
    """

    card: Card | None = None
    files: list[CardFile] = []
    texts: dict[str, str] = Field({}, exclude=True)
    warnings: list[Notice] = []
