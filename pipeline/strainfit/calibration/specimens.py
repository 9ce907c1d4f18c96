"""The specimens as columns of numbers, and which of them each law may use."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from strainfit.calibration.diagnostics.levels import count_levels
from strainfit.calibration.uncertainty.distribution import PowerLaw
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.wording import name_list
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

# At one total strain, plastic strains differ by far more than the controller's error, and stresses by less.
_SAME_PLASTIC_LEVEL = 0.15
_SAME_STRESS_LEVEL = 0.015


@dataclass(frozen=True)
class Specimens:
    """NaN stands for what is not known. `strength` is what Basquin's law is fitted to: the stress or, where neither
    a stress nor a modulus is known, the elastic strain, which is the stress for a modulus of 1."""

    names: tuple[str, ...]
    cycles: FloatArray
    runout: BoolArray
    strain: FloatArray
    stress: FloatArray
    elastic: FloatArray
    plastic: FloatArray
    modulus: float | None

    @property
    def has_stress(self) -> bool:
        return bool(np.any(self.stress > 0))

    @property
    def has_plastic(self) -> bool:
        return bool(np.any(np.isfinite(self.plastic)))

    @property
    def is_plastic_by_difference(self) -> bool:
        """Whether plastic strain is total less elastic, to the rounding of a table, and not the width of the loop."""
        gaps = np.abs(1 - (self.elastic + self.plastic) / self.strain)
        return bool(np.any(np.isfinite(gaps)) and np.nanmedian(gaps) < 0.002)

    @property
    def strength(self) -> FloatArray:
        return self.stress if self.has_stress else self.elastic

    @property
    def strength_modulus(self) -> float | None:
        return self.modulus if self.has_stress else 1.0

    def named(self, chosen: BoolArray) -> list[str]:
        return [name for name, taken in zip(self.names, chosen, strict=True) if taken]

    def levels(self, chosen: BoolArray) -> int:
        """How many distinct amplitudes the chosen specimens were tested at."""
        if np.all(self.strain[chosen] > 0):
            return count_levels(self.strain[chosen])
        if np.all(self.plastic[chosen] > 0):
            return count_levels(self.plastic[chosen], _SAME_PLASTIC_LEVEL)
        return count_levels(self.strength[chosen], _SAME_STRESS_LEVEL)

    def outside(self, settings: CalibrationSettings) -> BoolArray:
        """A runout short of the valid range may yet have failed within it, so it stays."""
        low, high = settings.valid_range or (0, np.inf)
        return (self.cycles > high) | ((self.cycles < low) & ~self.runout)

    def with_life(self, settings: CalibrationSettings) -> BoolArray:
        return (self.cycles > 0) & ~self.outside(settings)

    def chosen(self, law: PowerLaw, settings: CalibrationSettings) -> BoolArray:
        if law == "basquin":
            return self.with_life(settings) & (self.strength > 0)
        plastic = (self.plastic > 0) & (self.plastic >= settings.min_plastic_strain)
        if law == "coffin_manson":
            return self.with_life(settings) & plastic
        return ~self.outside(settings) & plastic & (self.stress > 0)


def gather(observations: Sequence[Observation], modulus: float | None) -> tuple[Specimens, list[Notice]]:
    """Complete each specimen's amplitudes from one another, and sort them so that their order cannot matter.

    Without `modulus`, each specimen's own is used, and their median stands for the group.
    """
    fields = ("strain_amplitude", "stress_amplitude", "plastic_strain_amplitude", "cycles", "runout", "modulus")
    table = floats([[getattr(row, field) for field in fields] for row in observations]).reshape(-1, len(fields))
    order = np.lexsort([[row.specimen for row in observations], *table.T[::-1]])
    strain, stress, plastic, cycles, runout, moduli = table[order].T
    notices = []
    if modulus is not None:
        moduli = np.full_like(moduli, modulus)
    elif np.any(moduli > 0):
        modulus = float(np.median(moduli[moduli > 0]))
        moduli = np.where(moduli > 0, moduli, modulus)
    elif np.any(split := (stress > 0) & (strain > plastic)):
        modulus = float(np.median(stress[split] / (strain - plastic)[split]))
        moduli = np.full_like(moduli, modulus)
        message = f"No modulus is given, so E = {format_number(modulus)} MPa was taken from stress over elastic strain."
        notices.append(Notice(code="modulus_derived", message=message, severity="note"))
    elastic = _first_known(stress / moduli, strain - plastic)
    specimens = Specimens(
        names=_distinct([observations[index].specimen for index in order]),
        cycles=cycles,
        runout=runout > 0,
        strain=_first_known(strain, elastic + plastic),
        stress=_first_known(stress, elastic * moduli),
        elastic=elastic,
        plastic=_first_known(plastic, strain - elastic),
        modulus=modulus,
    )
    if np.any(np.isnan(stress) & np.isfinite(specimens.stress)):
        message = "Where no stress is given, it is taken as the modulus times total less plastic strain."
        notices.append(Notice(code="stress_derived", message=message, severity="note"))
    return specimens, notices


def _distinct(names: list[str]) -> tuple[str, ...]:
    """Lines are paired by name, so a repeated one is numbered."""
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return tuple(distinct)


def _first_known(given: FloatArray, derived: FloatArray) -> FloatArray:
    return np.where(np.isnan(given), derived, given)


def left_out(specimens: Specimens, settings: CalibrationSettings) -> list[Notice]:
    """Name every specimen that some fit goes without."""
    inside = ~specimens.outside(settings)
    plastic, cut_off = specimens.plastic, settings.min_plastic_strain
    under = f"is under the cut-off of {cut_off:g}" if cut_off else "is not positive"
    low, high = settings.valid_range or (0, 0)
    lacks_stress = ~(specimens.strength > 0)
    lacks_plastic = np.isnan(plastic)
    reasons = [
        (
            "outside_valid_range",
            ~inside,
            f"Left out of every fit, because the life is outside the valid range of {low:,.0f} to {high:,.0f} cycles",
        ),
        (
            "below_plastic_cutoff",
            inside & ((plastic <= 0) | (plastic < cut_off)),
            f"Left out of the Coffin-Manson and Ramberg-Osgood fits, because the plastic strain {under}",
        ),
        ("no_life", _some(~(specimens.cycles > 0)), "Left out of the fits of life, because no life is known"),
        ("no_stress", inside & _some(lacks_stress), "Left out of the fits of stress, because no stress is known"),
        (
            "no_plastic_strain",
            inside & _some(lacks_plastic),
            "Left out of the fits of plastic strain, because no plastic strain is known",
        ),
    ]
    return [
        Notice(
            code=code,
            message=f"{reason}: {name_list(specimens.named(which))}.",
            severity="caution" if code.startswith("no_") else "note",
        )
        for code, which, reason in reasons
        if which.any()
    ]


def _some(lacking: BoolArray) -> BoolArray:
    """What every specimen lacks is a missing column, of which the laws themselves speak."""
    return lacking & ~lacking.all()
