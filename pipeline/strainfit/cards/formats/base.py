"""The two types that every solver format uses: its entry in the registry, and the context of its writer."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from strainfit.calibration.chaboche.curve import fit_cyclic_curve
from strainfit.cards.model import Card, CardChaboche
from strainfit.core.catalogue import cards as codes
from strainfit.core.catalogue.chaboche import CHABOCHE_FAILED
from strainfit.core.errors import CardError
from strainfit.core.models import Notice
from strainfit.core.numbers import three_digits
from strainfit.core.version import __version__
from strainfit.core.warning_type import WarningType
from strainfit.model.settings.cards import UnitSystem

# Most metals have about this Poisson's ratio.
DEFAULT_POISSON = 0.3

# The value of 1 MPa in each unit system, and the system's units.
UNITS: dict[UnitSystem, tuple[float, str]] = {
    "mm-MPa": (1.0, "mm, N, MPa"),
    "SI": (1e6, "m, N, Pa"),
    "inch-psi": (25.4**2 / (0.45359237 * 9.80665), "inch, lbf, psi"),
}


@dataclass(frozen=True, kw_only=True)
class SolverFormat:
    """One entry of the registry. The config, the command line and the report take all that they show from it."""

    name: str  # in lower case, as it is typed in the config and after --format
    write: Callable[["CardContext"], list[str]]  # returns the lines that follow the opening comments
    # The same from the material's name and a context for each of the rising temperatures, if the format can hold that.
    write_series: Callable[[str, Sequence["CardContext"]], list[str]] | None = None
    solver: str
    holds: str  # a description of the content, for the help and the report
    holds_lives: bool  # True if the format holds a strain-life curve, and so can hold a design curve
    holds_both_curves: bool = False  # True for a table of the median and design lives, which needs no constants
    suffix: str
    comment: str  # the start of a comment line
    around_comments: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())  # lines before and after the comments
    read_by: str | None = None  # the independent program that reads this format in the tests
    position: float = math.inf  # in lists of formats; those without a position come last, by name


def failure_warnings(notices: list[Notice]) -> list[Notice]:
    """The warnings that a Chaboche fit has failed. They concern only the formats that hold a Chaboche model."""
    return [notice for notice in notices if notice.code == CHABOCHE_FAILED.code]


@dataclass
class CardContext:
    """A writer takes its constants from here. The `remarks` and `warnings` go into the opening comments."""

    card: Card
    units: UnitSystem
    material_id: int
    warnings: list[Notice]  # those of the card, to which the writer adds its own
    remarks: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The name includes the label of a design curve, because a solver's material list shows only the name."""
        return self.card.name if self.card.curve == "median" else f"{self.card.name} {self._design_label}"

    def warn(self, warning: WarningType, message: str) -> None:
        self.warnings.append(warning.notice(message))

    def stress(self, megapascals: float) -> float:
        return megapascals * UNITS[self.units][0]

    def poisson(self) -> float:
        if (poisson := self.card.known_poisson()) is not None:
            return poisson
        message = f"Poisson's ratio is not given, so {DEFAULT_POISSON} is assumed. Set `poisson` to the known value."
        self.warn(codes.POISSON_ASSUMED, message)
        return DEFAULT_POISSON

    def chaboche(self) -> CardChaboche:
        """The card's Chaboche constants, or constants fitted to its cyclic curve if it has none."""
        model = self.card.chaboche or self._fitted_to_curve()
        self.warnings += failure_warnings(self.card.warnings)
        if model.error is None:
            self.remarks.append("Chaboche constants: as given on the card.")
        else:
            extent = f" up to {100 * model.largest_strain:.2g} % strain amplitude" if model.largest_strain else ""
            error = f"RMS error {model.error.rms:.1f} MPa, {100 * model.error.share:.1f} % of the stress amplitude"
            if model.source == "cyclic_curve":
                self.warn(
                    codes.CHABOCHE_FROM_CYCLIC_CURVE,
                    f"The Chaboche constants were fitted to the cyclic curve (K', n'){extent}, not to measured loops "
                    f"({error}). They reproduce the tips of stable hysteresis loops, without cyclic hardening or "
                    "softening. The first loading stays a few per cent below the cyclic curve.",
                )
            else:
                self.remarks.append(f"Chaboche constants: fitted to measured loops{extent} ({error}).")
        self.remarks.append("Ratcheting and mean stress relaxation are not calibrated.")
        self.warnings += model.warnings
        return model

    def comments(self) -> list[str]:
        card = self.card
        lives = " to ".join(three_digits(life) for life in card.valid_range or ())
        strains = " to ".join(three_digits(100 * strain) for strain in card.valid_strains() or ())
        median = "median (half of all specimens fail earlier)"
        return [
            f"Material: {card.name}",
            *(["SIMULATED data, not measurements of a real material."] if card.simulated else []),
            f"Units: {self.units} ({UNITS[self.units][1]})",
            f"Criterion: {card.criterion or 'not stated'}",
            f"Valid range: {lives} cycles" if lives else "Valid range: not stated",
            *([f"Valid strain amplitudes: {strains} %"] if strains else []),
            f"Curve: {median if card.curve == 'median' else f'DESIGN {self._design_label}, not the median'}",
            *([] if card.temperature is None else [f"Temperature: {card.temperature:g} C"]),
            *self.remarks,
            *(
                f"{'Note' if notice.severity == 'note' else 'WARNING'}: {notice.message}"
                for notice in self.warnings
                if notice.code not in (codes.SIMULATED.code, codes.DESIGN_CURVE.code)  # already stated above
            ),
            f"Written by strainfit {__version__}.",
        ]

    @property
    def _design_label(self) -> str:
        design = self.card.design or self.card.life_curve
        return design.label if design else "design"

    def _fitted_to_curve(self) -> CardChaboche:
        self.card.require("modulus", "K", "n", purpose="a Chaboche model")
        fit = fit_cyclic_curve(self.card.cyclic_curve(), self.card.valid_strains())
        if (model := CardChaboche.of(fit)) is None:
            raise CardError(f"No Chaboche model fits the card's cyclic curve. {fit.failure}", "Check `K` and `n`.")
        return model
