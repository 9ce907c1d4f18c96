"""The material card, which `run` writes for each group and which a user can also type by hand."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, field_validator, model_validator

from strainfit.calibration.chaboche.model import ChabocheConstants, ChabocheFit, Misfit
from strainfit.calibration.fatigue_limit.model import FatigueLimit
from strainfit.calibration.life_curve.model import LifeCurve
from strainfit.calibration.uncertainty.distribution import Uncertainty
from strainfit.cards.stress_unit import in_megapascals
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import CardError
from strainfit.core.models import Estimate, Notice, Result, Settings
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.material import Modulus, NastranCode

Curve = Literal["median", "design"]
STRAIN_LIFE = ("sigma_f", "b", "epsilon_f", "c")
FITTED = (*STRAIN_LIFE, "K", "n")
TORSIONAL = ("tau_f", "b0", "gamma_f", "c0")
# A constant that was only rounded to four significant figures does not count as edited.
EDIT_TOLERANCE = 1e-3
_USES_OF_LIFE_CURVE = {
    "strain": "`life` and `damage` work with a uniaxial strain, without a mean stress correction.",
    "stress": "`life` works with a stress amplitude, and `damage` with a nominal stress and --kt.",
    "plastic_strain": "`strainfit card --format table` writes the curve.",
}

Positive = Annotated[float, Field(gt=0)]
Negative = Annotated[float, Field(lt=0)]


class DesignCurve(Settings):
    """Strain-life constants of a lower tolerance curve, such as R90C90."""

    label: str
    sigma_f: Positive
    b: Negative
    epsilon_f: Positive
    c: Negative
    valid_range: tuple[Positive, Positive] | None = None  # in cycles on this curve


class StrainScatter(Settings):
    """The standard errors of log10 strain about the elastic line, the plastic line and the cyclic curve."""

    elastic: Annotated[float, Field(ge=0)]
    plastic: Annotated[float, Field(ge=0)]
    cyclic: Annotated[float, Field(ge=0)] | None = None


class CardChaboche(ChabocheConstants):
    """Voce-Chaboche constants, the data that they were fitted to, and the error of the fit."""

    source: Literal["loops", "cyclic_curve"] | None = None
    error: Misfit | None = None
    largest_strain: Positive | None = None
    warnings: list[Notice] = []

    @classmethod
    def of(cls, fit: ChabocheFit) -> Self | None:
        """The part of a fit that a card stores: the constants, the error, and all warnings except notes."""
        if fit.constants is None:
            return None
        warnings = [notice for notice in fit.warnings if notice.severity != "note"]
        origin = {"source": fit.source, "error": fit.error, "largest_strain": fit.largest_strain}
        return cls(**dict(fit.constants), **origin, warnings=warnings)


class Card(Settings):
    """A material card: the constants of one material, in MPa and mm/mm, per reversal.

    Every constant is optional. A calculation that needs a missing one raises `InputError`. Prefer `load_card` to this
    constructor, because it also checks the values for wrong units and typing errors.

    Parameters
    ----------
    name : str, default "material"
        The name of the material.
    stress_unit : str, optional
        The unit in which all stresses and moduli are given, such as "ksi". They are converted, so the card holds MPa.
    modulus, shear_modulus : float, optional
        Young's modulus E and the shear modulus G, in MPa.
    poisson : float, optional
        The elastic Poisson's ratio ν.
    yield_strength, tensile_strength : float, optional
        Rp0.2 and Rm, in MPa.
    sigma_f, b, epsilon_f, c : float, optional
        The constants of the strain-life curve, εa = (σf'/E)·(2N)^b + εf'·(2N)^c, with σf' in MPa.
    K, n : float, optional
        The constants of the cyclic stress-strain curve, εa = σa/E + (σa/K')^(1/n'), with K' in MPa.
    tau_f, b0, gamma_f, c0 : float, optional
        The constants of the shear strain-life curve, γa = (τf'/G)·(2N)^b0 + γf'·(2N)^c0, with τf' in MPa.
    walker_gamma : float, optional
        The exponent γ of Walker's mean stress rule, σar = σmax^(1−γ)·σa^γ, from 0 to 1.
    stress_ratio : float, default -1
        The stress ratio R = σmin/σmax for which the strain-life constants hold. Above 1, the whole cycle is in
        compression, and the constants are not converted to another ratio.
    tested_stress_ratios : tuple of float, optional
        The smallest and the largest R of the tests, if their results were converted to `stress_ratio`.
    curve : {"median", "design"}, default "median"
        The curve that `sigma_f`, `b`, `epsilon_f` and `c` describe.
    valid_range : tuple of float, optional
        The shortest and the longest life for which the constants are valid, in cycles.
    criterion : str, optional
        The failure criterion that defines a life, such as "onset" or "load_drop_25".
    temperature : float, optional
        The test temperature, in °C.
    simulated : bool, default False
        True if the constants come from simulated tests.
    material_id : int, optional
        The number of the material, in solver formats that number their materials.
    nastran_code : int, optional
        Nastran's number for the class of the material, which its surface finish corrections need.
    scatter : dict, optional
        The standard errors of log10 strain for Nastran and OptiStruct: `elastic`, `plastic` and, optionally, `cyclic`.
    design : dict, optional
        The design curve: `label`, `sigma_f`, `b`, `epsilon_f`, `c` and, optionally, `valid_range`.
    chaboche : dict, optional
        The Voce-Chaboche constants: `modulus`, `sigma_0`, `Q`, `b` and `backstresses`.
    intervals : dict, optional
        The 95 % confidence interval of each constant, such as ``{"sigma_f": {"low": 1600, "high": 1900}}``.
    life_curve, fatigue_limit : optional
        The fitted curve of life against amplitude with its bands, and the fatigue limit. `run` and `fit` write them.
    uncertainty, warnings, provenance : optional
        The joint uncertainty of the constants, the warnings of the fit, and its origin. `run` writes them.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.Card(name="AISI 4340", modulus=207000, K=1655, n=0.131)
    >>> round(float(card.cyclic_curve().stress(0.01)))
    845
    """

    model_config = ConfigDict(
        title="strainfit material card",
        json_schema_extra={"description": "The constants of a material, in MPa and mm/mm, per reversal."},
        validate_by_name=True,
        serialize_by_alias=True,
    )

    schema_version: Literal[1] = Field(1, alias="schema", description="The version of this format.")
    name: str = "material"
    curve: Curve = Field("median", description="The curve that sigma_f, b, epsilon_f and c describe.")
    simulated: bool = Field(False, description="True if the constants come from simulated tests.")
    criterion: str | None = Field(None, description="The failure criterion, such as onset or load_drop_25.")
    temperature: float | None = Field(None, description="Test temperature, in °C.")
    valid_range: tuple[Positive, Positive] | None = Field(None, description="Shortest and longest life, in cycles.")
    material_id: Annotated[int, Field(ge=1)] | None = Field(None, description="The material's number in a solver.")
    nastran_code: NastranCode | None = Field(None, description="Nastran's number for the class of the material.")

    stress_unit: str | None = Field(None, description="The unit of all stresses and moduli, such as ksi, if not MPa.")
    modulus: Modulus | None = Field(None, description="Young's modulus E, in MPa.")
    poisson: Annotated[float, Field(gt=0, lt=0.5)] | None = Field(None, description="Elastic Poisson's ratio.")
    yield_strength: Positive | None = Field(None, description="Yield strength Rp0.2, in MPa.")
    tensile_strength: Positive | None = Field(None, description="Tensile strength Rm, in MPa.")
    sigma_f: Positive | None = Field(None, description="Fatigue strength coefficient σf', in MPa, per reversal.")
    b: Negative | None = Field(None, description="Fatigue strength exponent.")
    epsilon_f: Positive | None = Field(None, description="Fatigue ductility coefficient εf', in mm/mm, per reversal.")
    c: Negative | None = Field(None, description="Fatigue ductility exponent.")
    K: Positive | None = Field(None, description="Cyclic strength coefficient K', in MPa.")
    n: Annotated[float, Field(gt=0, lt=1)] | None = Field(None, description="Cyclic hardening exponent n'.")
    walker_gamma: Annotated[float, Field(ge=0, le=1)] | None = Field(None, description="Walker's exponent γ.")
    stress_ratio: float = Field(-1.0, description="The stress ratio R for which the strain-life constants hold.")
    tested_stress_ratios: tuple[float, float] | None = Field(None, description="Smallest and largest R of the tests.")

    shear_modulus: Positive | None = Field(None, description="Shear modulus G, in MPa.")
    tau_f: Positive | None = Field(None, description="Shear fatigue strength coefficient τf', in MPa, per reversal.")
    b0: Negative | None = Field(None, description="Shear fatigue strength exponent.")
    gamma_f: Positive | None = Field(None, description="Shear fatigue ductility coefficient γf', per reversal.")
    c0: Negative | None = Field(None, description="Shear fatigue ductility exponent.")

    intervals: dict[str, Estimate] = Field({}, description="The 95 % confidence interval of each constant.")
    uncertainty: Uncertainty | None = Field(None, description="Joint uncertainty of the fit. Do not edit it.")
    life_curve: LifeCurve | None = Field(None, description="Life against amplitude, with its bands. Do not edit it.")
    fatigue_limit: FatigueLimit | None = None
    scatter: StrainScatter | None = None
    design: DesignCurve | None = None
    chaboche: CardChaboche | None = None
    warnings: list[Notice] = []
    provenance: dict[str, str] = {}

    @model_validator(mode="before")
    @classmethod
    def _convert_stresses(cls, content: Any) -> Any:
        is_stated = isinstance(content, Mapping) and content.get("stress_unit") is not None
        return in_megapascals(content) if is_stated else content

    @model_validator(mode="after")
    def _check_valid_range(self) -> Self:
        if self.valid_range and self.valid_range[0] > self.valid_range[1]:
            raise ValueError("In `valid_range`, give the shorter life first.")
        return self

    @field_validator("stress_ratio")
    @classmethod
    def _check_stress_ratio(cls, ratio: float) -> float:
        if ratio == 1:
            raise ValueError("A stress ratio of 1 is a constant load. Give the minimum stress divided by the maximum.")
        return ratio

    def require(self, *names: str, purpose: str) -> list[float]:
        """Get constants that a calculation needs, or raise an `InputError` that names all the missing ones.

        Parameters
        ----------
        *names : str
            The keys of the constants.
        purpose : str
            What needs them, such as "the cyclic curve". The error message quotes it.

        Returns
        -------
        list of float
            The values, in the order of `names`.

        Examples
        --------
        >>> import strainfit
        >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
        >>> card.require("K", "n", purpose="the cyclic curve")
        [1655.0, 0.131]
        """
        if missing := [f"`{name}`" for name in names if getattr(self, name) is None]:
            them = "it" if len(missing) == 1 else "them"
            cause = f"The card lacks {', '.join(missing)}, which {purpose} needs."
            if self.life_curve and any(getattr(self, name) is None for name in names if name in FITTED):
                basis = self.life_curve.basis.replace("_", " ")
                raise CardError(
                    f"{cause} Its tests give a curve of life against {basis} amplitude, but do not determine these "
                    f"constants, and no {'strain' if basis == 'stress' else 'stress'} can be derived from that curve.",
                    f"{_USES_OF_LIFE_CURVE[self.life_curve.basis]} For more, add constants from other tests.",
                )
            if self.fatigue_limit and all(getattr(self, name) is None for name in FITTED) and not self.life_curve:
                raise CardError(
                    f"{cause} Its tests give only a fatigue limit, and no finite lives.",
                    "Compare the load with `fatigue_limit` on the card. For lives, add tests at higher amplitudes.",
                )
            raise CardError(cause, f"Add {them} to the card.")
        return [getattr(self, name) for name in names]

    def strain_life(self) -> StrainLife:
        """Get the strain-life curve of the card.

        Returns
        -------
        StrainLife
            The curve of `modulus`, `sigma_f`, `b`, `epsilon_f` and `c`.

        Examples
        --------
        >>> import strainfit
        >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
        >>> round(float(card.strain_life().cycles(0.01)))
        990
        """
        return StrainLife(*self.require("modulus", *STRAIN_LIFE, purpose="the strain-life curve"))

    def cyclic_curve(self) -> RambergOsgood:
        """Get the cyclic stress-strain curve of the card.

        Returns
        -------
        RambergOsgood
            The curve of `modulus`, `K` and `n`.

        Examples
        --------
        >>> import strainfit
        >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
        >>> round(float(card.cyclic_curve().stress(0.01)))
        845
        """
        return RambergOsgood(*self.require("modulus", "K", "n", purpose="the cyclic stress-strain curve"))

    def known_poisson(self) -> float | None:
        """Get Poisson's ratio from `poisson`, or else from the moduli as ν = E/(2G) − 1.

        Returns
        -------
        float or None
            None if the card has neither `poisson` nor both moduli.

        Examples
        --------
        >>> import strainfit
        >>> strainfit.Card(modulus=200000, shear_modulus=80000).known_poisson()
        0.25
        """
        if self.poisson is not None or self.modulus is None or self.shear_modulus is None:
            return self.poisson
        poisson = float(np.nanmedian(self.modulus)) / (2 * self.shear_modulus) - 1  # E may be an array of draws
        if not 0 < poisson < 0.5:
            raise CardError(
                f"The card's `modulus` and `shear_modulus` give a Poisson's ratio of {poisson:.3g}, outside 0 to 0.5.",
                "Check both values, or add `poisson`.",
            )
        return poisson

    def valid_strains(self) -> tuple[float, float] | None:
        """Get the tested strain amplitudes of the life curve, or else convert the valid range of lives to amplitudes.

        Returns
        -------
        tuple of float or None
            The smallest and the largest amplitude, in mm/mm. None without a valid range or a strain-life curve.

        Examples
        --------
        >>> import strainfit
        >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
        >>> card = card.model_copy(update={"valid_range": (100, 100_000)})
        >>> [round(strain, 4) for strain in card.valid_strains()]
        [0.0027, 0.0402]
        """
        if (curve := fitted_life_curve(self)) and curve.basis == "strain":
            return curve.valid_amplitudes
        if self.valid_range is None or any(getattr(self, name) is None for name in ("modulus", *STRAIN_LIFE)):
            return None
        largest, smallest = self.strain_life().strain(self.valid_range)
        return float(smallest), float(largest)

    def design_notice(self) -> Notice:
        """Make the note that every result from a design curve carries.

        Returns
        -------
        Notice
            The warning `design_curve`, with the label of the curve if the card has one.

        Examples
        --------
        >>> import strainfit
        >>> strainfit.Card(curve="design").design_notice().message
        'The lives come from a design curve, not from the median curve.'
        """
        design = self.design or self.life_curve
        which = f"the design curve {design.label}" if design else "a design curve"
        return codes.DESIGN_CURVE.notice(f"The lives come from {which}, not from the median curve.")

    def on_curve(self, curve: Curve | None) -> "Card":
        """Select the median curve or the design curve.

        The design curve replaces only the strain-life constants and the valid range. It is a lower bound, so it has
        no confidence intervals. The cyclic curve remains the median one, and the torsional constants are removed.

        Parameters
        ----------
        curve : {"median", "design"} or None
            The curve to select. None keeps the present one.

        Returns
        -------
        Card
            A card whose `sigma_f`, `b`, `epsilon_f` and `c` are those of the selected curve.

        Examples
        --------
        >>> import strainfit
        >>> design = {"label": "R90C90", "sigma_f": 1600, "b": -0.1, "epsilon_f": 1.4, "c": -0.78}
        >>> strainfit.Card(sigma_f=1758, design=design).on_curve("design").sigma_f
        1600.0
        """
        if curve is None or curve == self.curve:
            return self
        if curve == "median":
            raise CardError("The card holds a design curve only.", "Use a card that holds the median curve.")
        life_curve = fitted_life_curve(self)
        if self.design is None and life_curve is None:
            raise CardError(
                "The card has no design curve.",
                "Use the median curve, or add the key `design` with `label`, `sigma_f`, `b`, `epsilon_f` and `c`. "
                "`strainfit run` adds it if the tests are sufficient.",
            )
        # The torsional constants are median values, which could be mistaken for design values.
        dropped = dict.fromkeys(("uncertainty", *STRAIN_LIFE, *TORSIONAL))
        constants = self.design.model_dump(exclude={"label"}, exclude_none=True) if self.design else {}
        rest = {"curve": curve, "intervals": {}, "warnings": [self.design_notice(), *self.warnings]}
        return self.model_copy(update=dropped | constants | rest | {"life_curve": life_curve})


def fitted_life_curve(card: Card) -> LifeCurve | None:
    """The card's life curve, unless it is the curve of constants that have been changed since the fit."""
    curve = card.life_curve
    if curve is None or not curve.from_constants or card.curve == "design":
        return curve
    fitted = curve.constants(card.modulus)
    pairs = [(getattr(card, name), fitted[name]) for name in STRAIN_LIFE if name in fitted]
    is_same = all(typed is None or abs(typed - value) <= EDIT_TOLERANCE * abs(value) for typed, value in pairs)
    return curve if is_same else None


class CardFile(Result):
    """A file in the folder cards/. `format` is the name of a solver format, or "card" for the card itself.

    A temperature-dependent card has `temperatures`, and is listed by every group that it includes.
    """

    name: str
    format: str
    curve: Curve = "median"
    temperatures: list[float] = []


class GroupCards(Result):
    """The card of a group, and its files in all formats. `warnings` explain any file that is missing.

    `texts` maps each file's name to its content. It is not stored with the results.
    """

    card: Card | None = None
    files: list[CardFile] = []
    texts: dict[str, str] = Field({}, exclude=True)
    warnings: list[Notice] = []
