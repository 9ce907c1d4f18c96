"""A solver card while it is being written: its units, and all that its opening comments must say."""

from dataclasses import dataclass, field

from strainfit.calibration.chaboche.curve import fit_cyclic_curve
from strainfit.cards.model import Card, CardChaboche
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.version import __version__
from strainfit.model.settings.cards import UnitSystem

USUAL_POISSON = 0.3
PROOF_STRAIN = 0.002


@dataclass(frozen=True)
class Units:
    per_megapascal: float
    description: str


UNITS: dict[UnitSystem, Units] = {
    "mm-MPa": Units(1.0, "mm, N, MPa"),
    "SI": Units(1e6, "m, N, Pa"),
    "inch-psi": Units(25.4**2 / (0.45359237 * 9.80665), "inch, lbf, psi"),
}


@dataclass
class CardContext:
    """A writer takes its constants from here, and leaves `remarks` for the reader of the card and `notices`."""

    card: Card
    units: UnitSystem
    material_id: int
    remarks: list[str] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    @property
    def name(self) -> str:
        """A design curve shows in the name, which is all that a solver's own lists display."""
        return self.card.name if self.card.curve == "median" else f"{self.card.name} {self._design_label}"

    def stress(self, megapascals: float) -> float:
        return megapascals * UNITS[self.units].per_megapascal

    def poisson(self) -> float:
        if (poisson := self.card.known_poisson()) is not None:
            return poisson
        message = f"Poisson's ratio is not given, so {USUAL_POISSON} is assumed. Set `poisson` to the material's own."
        self.notices.append(Notice(code="poisson_assumed", message=message))
        return USUAL_POISSON

    def chaboche(self) -> CardChaboche:
        """The card's Chaboche constants, or else ones fitted to its cyclic curve."""
        model = self.card.chaboche or self._fitted_to_curve()
        if model.error is None:
            self.remarks.append("Chaboche constants: as given on the card.")
        else:
            reach = f" up to {100 * model.largest_strain:.2g} % strain amplitude" if model.largest_strain else ""
            error = f"RMS error {model.error.rms:.1f} MPa, {100 * model.error.share:.1f} % of the stress amplitude"
            if model.source == "cyclic_curve":
                message = (
                    f"The Chaboche constants were fitted to the cyclic curve (K', n'){reach}, not to measured loops "
                    f"({error}). They give the tips of stable loops, with no cyclic hardening or softening; first "
                    "loading stays a few per cent below the curve."
                )
                self.notices.append(Notice(code="chaboche_from_cyclic_curve", message=message, severity="note"))
            else:
                self.remarks.append(f"Chaboche constants: fitted to measured loops{reach} ({error}).")
        self.remarks.append("Ratcheting and mean stress relaxation are not calibrated.")
        self.notices += model.warnings
        return model

    def warnings(self) -> list[Notice]:
        return [*self.card.warnings, *self.notices]

    def comments(self) -> list[str]:
        card = self.card
        lives = " to ".join(format_number(life, 3) for life in card.valid_range or ())
        strains = " to ".join(format_number(100 * strain, 3) for strain in card.valid_strains() or ())
        median = "median (half of all specimens fail sooner)"
        return [
            f"Material: {card.name}",
            *(["SIMULATED data, not measurements of a real material."] if card.simulated else []),
            f"Units: {self.units} ({UNITS[self.units].description})",
            f"Criterion: {card.criterion or 'not stated'}",
            f"Valid range: {lives} cycles" if lives else "Valid range: not stated",
            *([f"Valid strain amplitudes: {strains} %"] if strains else []),
            f"Curve: {median if card.curve == 'median' else f'DESIGN {self._design_label}, not the median'}",
            *([] if card.temperature is None else [f"Temperature: {card.temperature:g} C"]),
            *self.remarks,
            *(
                f"{'Note' if notice.severity == 'note' else 'WARNING'}: {notice.message}"
                for notice in self.warnings()
                if notice.code not in ("simulated", "design_curve")  # said above
            ),
            f"Written by strainfit {__version__}.",
        ]

    @property
    def _design_label(self) -> str:
        return self.card.design.label if self.card.design else "design"

    def _fitted_to_curve(self) -> CardChaboche:
        self.card.require("modulus", "K", "n", purpose="a Chaboche model")
        fit = fit_cyclic_curve(self.card.cyclic_curve(), self.card.valid_strains())
        model = CardChaboche.of(fit)
        if model is None:
            raise InputError(f"No Chaboche model fits the card's cyclic curve. {fit.failure}", "Check `K` and `n`.")
        return model
