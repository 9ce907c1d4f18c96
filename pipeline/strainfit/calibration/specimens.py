"""The specimens as columns of numbers, and which of them each law may use."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from strainfit.calibration.diagnostics.levels import SAME_LEVEL, count_levels
from strainfit.calibration.diagnostics.model import Law
from strainfit.calibration.fatigue_limit import transition_zone
from strainfit.calibration.fatigue_limit.detection import SAME_STEP, LimitEvidence, detect_limit
from strainfit.calibration.fatigue_limit.estimate import estimate_limit
from strainfit.calibration.fatigue_limit.model import FatigueLimit, Quantity
from strainfit.calibration.mean_stress.conversion import Conversion, convert
from strainfit.calibration.mean_stress.detection import needs_conversion
from strainfit.calibration.regression.level_lives import level_lives
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.catalogue import regression as codes
from strainfit.core.catalogue.fatigue_limit import BEYOND_KNEE, RUNOUTS_BELOW_LIMIT
from strainfit.core.models import Notice, Severity
from strainfit.core.numbers import format_number
from strainfit.core.warning_type import WarningType
from strainfit.core.wording import name_list
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

# The relative width of one level, where total strains are not known. At one total strain, plastic strains vary much
# more than the control error, and stresses vary less.
SAME_PLASTIC_LEVEL, SAME_STRESS_LEVEL = 0.15, 0.015
# If elastic and plastic strain add up to the total within this fraction, the difference is only rounding in a table.
MAX_ROUNDING_ERROR = 0.002
# A table is of load-controlled tests if it has fewer distinct stresses than this fraction of its distinct strains.
_MAX_SET_LEVELS = 0.67


@dataclass(frozen=True)
class Specimens:
    """One entry per specimen, with NaN for an unknown value. The strains and the stress are amplitudes.

    `settings` say which specimens are fitted, and how. `notices` say which values were derived from others.
    `controlled` is the amplitude that the tests were set to. `limit_detection` holds the evidence of a fatigue limit.
    If the tests have mean stresses, the amplitudes are those of equal life at R = −1, as `conversion` describes.
    """

    names: tuple[str, ...]
    cycles: FloatArray
    runout: BoolArray
    strain: FloatArray
    stress: FloatArray
    elastic: FloatArray
    plastic: FloatArray
    modulus: float | None
    settings: CalibrationSettings
    notices: list[Notice]
    controlled: Quantity = "strain"
    limit_detection: LimitEvidence | None = None
    conversion: Conversion | None = None

    def with_settings(self, **changes: object) -> "Specimens":
        return replace(self, settings=self.settings.model_copy(update=changes))

    def with_limit(self) -> "Specimens":
        return replace(self, limit_detection=detect_limit(self.amplitude, self.cycles, self.runout))

    @property
    def as_tested(self) -> "Specimens":
        """The specimens with their measured amplitudes."""
        return replace(self.conversion.tested, settings=self.settings) if self.conversion else self

    def for_law(self, law: Law) -> "Specimens":
        """The amplitudes to which this law is fitted. A mean stress changes the life, but not the cyclic curve."""
        return self.as_tested if law == "ramberg_osgood" else self

    @property
    def not_converted(self) -> BoolArray:
        """The tests that have no amplitudes at R = −1, because the mean stress rule does not hold for them."""
        return self.conversion.left_out if self.conversion else np.zeros_like(self.runout)

    @property
    def has_stress(self) -> bool:
        return bool(np.any(self.stress > 0))

    @property
    def has_plastic(self) -> bool:
        return bool(np.any(np.isfinite(self.plastic)))

    @property
    def is_plastic_by_difference(self) -> bool:
        """Whether the plastic strain is total minus elastic strain, and not measured from the loop width."""
        gaps = np.abs(1 - (self.elastic + self.plastic) / self.strain)
        return bool(np.any(np.isfinite(gaps)) and np.nanmedian(gaps) < MAX_ROUNDING_ERROR)

    @property
    def strength(self) -> FloatArray:
        """The amplitude of Basquin's law: the stress, or else the elastic strain (the stress for a modulus of 1)."""
        return self.stress if self.has_stress else self.elastic

    @property
    def strength_modulus(self) -> float | None:
        return self.modulus if self.has_stress else 1.0

    @property
    def amplitude(self) -> FloatArray:
        """The controlled amplitude."""
        return self.strain if self.controlled == "strain" else self.stress

    @cached_property
    def limit(self) -> FatigueLimit | None:
        """The fatigue limit, if the tests show one."""
        return estimate_limit(self)

    @property
    def below_limit(self) -> BoolArray:
        """The runouts below the fatigue limit. They would never have failed, so they are no points of a life curve."""
        found = self.limit_detection
        return found.below if found and found.posterior else np.zeros_like(self.runout)

    @property
    def above_transition_zone(self) -> BoolArray:
        """The tests above the highest level that has a runout below the fatigue limit."""
        return np.asarray(self.amplitude > (1 + SAME_STEP) * self.amplitude[self.below_limit].max(initial=0))

    @cached_property
    def beyond_knee(self) -> BoolArray:
        """The tests near the fatigue limit, if their failures outlast the straight lines and so would bend them."""
        limit = self.limit.amplitude.value if self.limit else None
        if limit is None:
            return np.zeros_like(self.runout)
        is_above = self.above_transition_zone & (self.amplitude > transition_zone.ZONE_FACTOR * limit)
        zone = self.with_life & (self.amplitude > 0) & ~is_above
        failed = self.with_life & ~self.runout & (self.strength > 0)
        has_line = self.levels(failed & is_above) >= transition_zone.MIN_LEVELS
        return zone & (
            has_line and transition_zone.outlast_the_line(self.strength, self.cycles, failed & is_above, failed & zone)
        )

    def named(self, chosen: BoolArray) -> list[str]:
        return [name for name, taken in zip(self.names, chosen, strict=True) if taken]

    def levels(self, chosen: BoolArray) -> int:
        """How many distinct amplitudes the chosen specimens were tested at."""
        if np.all(self.strain[chosen] > 0):
            return count_levels(self.strain[chosen])
        if np.all(self.plastic[chosen] > 0):
            return count_levels(self.plastic[chosen], SAME_PLASTIC_LEVEL)
        return count_levels(self.strength[chosen], SAME_STRESS_LEVEL)

    @cached_property
    def level_life(self) -> FloatArray:
        """The median life at each specimen's level. A runout below the fatigue limit has its own life."""
        lives = self.cycles.copy()
        same_level = SAME_LEVEL if self.controlled == "strain" else SAME_STRESS_LEVEL
        # A test without the controlled amplitude is placed by another one. The later choices take precedence.
        choices = (self.strength, SAME_STRESS_LEVEL), (self.plastic, SAME_PLASTIC_LEVEL), (self.amplitude, same_level)
        for amplitude, tolerance in choices:
            if np.any(known := (amplitude > 0) & (self.cycles > 0) & ~self.below_limit):
                lives[known] = level_lives(amplitude[known], self.cycles[known], self.runout[known], tolerance)
        return lives

    @property
    def outside(self) -> BoolArray:
        """Which specimens are at a level whose median life is outside the valid range."""
        if self.settings.valid_range is None:
            return np.zeros_like(self.runout)
        low, high = self.settings.valid_range
        return (self.level_life < low) | (self.level_life > high)

    def life_range(self, chosen: BoolArray) -> tuple[float, float] | None:
        """The shortest and longest life of the chosen specimens, but not beyond the valid range that was set."""
        lives = np.clip(self.cycles[chosen], *self.settings.valid_range or (0, np.inf))
        return (float(lives.min()), float(lives.max())) if lives.size else None

    @property
    def with_life(self) -> BoolArray:
        """Which specimens are points of the finite-life curve."""
        return (self.cycles > 0) & ~self.outside & ~self.below_limit & ~self.not_converted

    @property
    def above_cut_off(self) -> BoolArray:
        plastic = self.as_tested.plastic
        return (plastic > 0) & (plastic >= self.settings.min_plastic_strain)

    def chosen(self, law: Law) -> BoolArray:
        """Which specimens enter the fit of this law."""
        if law == "ramberg_osgood":
            return ~self.outside & self.above_cut_off & (self.as_tested.stress > 0)
        if law == "strain_life":
            return self.with_life & (self.strain > 0)
        return self.with_life & ~self.beyond_knee & (self.strength > 0 if law == "basquin" else self.above_cut_off)


def gather_specimens(tests: Sequence[Observation], modulus: float | None, settings: CalibrationSettings) -> Specimens:
    """Derive each specimen's missing amplitudes, and sort the specimens so that their order affects no result.

    Without `modulus`, each specimen's own modulus is used, and the median is the modulus of the group.
    """
    fields = ("strain_amplitude", "stress_amplitude", "plastic_strain_amplitude", "cycles", "runout", "modulus")
    table = floats([[getattr(row, field) for field in fields] for row in tests]).reshape(-1, len(fields))
    order = np.lexsort([[row.specimen for row in tests], *table.T[::-1]])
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
        message = f"No modulus is given, so E = {format_number(modulus)} MPa is computed as stress / elastic strain."
        notices.append(codes.MODULUS_DERIVED.notice(message))
    elastic = _first_known(stress / moduli, strain - plastic)
    if np.any(np.isnan(stress) & np.isfinite(elastic * moduli)):
        message = "Where no stress is given, it is computed as E × (total strain − plastic strain)."
        notices.append(codes.STRESS_DERIVED.notice(message))
    strain, stress = _first_known(strain, elastic + plastic), _first_known(stress, elastic * moduli)
    controlled = _controlled(tests, strain, stress, runout > 0)
    tested = Specimens(
        names=_distinct([tests[index].specimen for index in order]),
        cycles=cycles,
        runout=runout > 0,
        strain=strain,
        stress=stress,
        elastic=elastic,
        plastic=_first_known(plastic, strain - elastic),
        modulus=modulus,
        settings=settings,
        notices=notices,
        controlled=controlled,
    )
    ordered = [tests[index] for index in order]
    if needs_conversion(ordered, stress, has_strains=bool(np.any(strain > 0) or tested.has_plastic)):
        return convert(tested, floats([row.mean_stress for row in ordered]))
    return tested.with_limit()


def _controlled(tests: Sequence[Observation], strain: FloatArray, stress: FloatArray, runout: BoolArray) -> Quantity:
    """The amplitude that the runouts and most tests have. If they have both, it is the one that was set."""
    if (excess := int(np.sum(strain[runout] > 0)) - int(np.sum(stress[runout] > 0))) != 0:
        return "strain" if excess > 0 else "stress"
    strain, stress = strain[strain > 0], stress[stress > 0]
    if 2 * min(len(strain), len(stress)) < max(len(strain), len(stress)):
        return "strain" if len(strain) > len(stress) else "stress"
    modes = Counter(row.control for row in tests)
    if modes["strain"] or modes["load"]:
        return "stress" if modes["load"] > modes["strain"] else "strain"
    # Set values repeat exactly. A few stresses can also be equal by rounding, so a clear difference is needed.
    stresses, strains = (len(np.unique(values)) / max(len(values), 1) for values in (stress, strain))
    return "stress" if stresses < _MAX_SET_LEVELS * strains else "strain"


def _distinct(names: list[str]) -> tuple[str, ...]:
    """Number repeated names, because the points of different lines are paired by name."""
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return tuple(distinct)


def _first_known(given: FloatArray, derived: FloatArray) -> FloatArray:
    return np.where(np.isnan(given), derived, given)


def excluded_specimens(specimens: Specimens) -> list[Notice]:
    """Warnings that name every specimen that is left out of a fit."""
    tested = specimens.as_tested
    inside, plastic, cut_off = ~specimens.outside, tested.plastic, specimens.settings.min_plastic_strain
    is_small = inside & ~np.isnan(plastic) & ~specimens.above_cut_off
    too_small = f"is below the cut-off of {cut_off:g}" if cut_off else "is not positive"
    valid_range = "the valid range of {:,.0f} to {:,.0f} cycles".format(*specimens.settings.valid_range or (0, 0))
    # A value that all specimens lack is a missing column, which has a warning of its own.
    no_life, no_stress, no_plastic = (
        lacking & ~lacking.all() for lacking in (~(specimens.cycles > 0), ~(tested.strength > 0), np.isnan(plastic))
    )
    life_lines, plastic_fits = "the Basquin and Coffin-Manson fits", "the Coffin-Manson and Ramberg-Osgood fits"
    reasons: list[tuple[WarningType, Severity, BoolArray, str, str]] = [
        (
            codes.OUTSIDE_VALID_RANGE,
            "note",
            ~inside,
            "all fits",
            f"the median life at their level is outside {valid_range}",
        ),
        (
            RUNOUTS_BELOW_LIMIT,
            "note",
            specimens.below_limit,
            "the fits of life",
            "they are runouts below the fatigue limit",
        ),
        (BEYOND_KNEE, "note", specimens.beyond_knee, life_lines, "the curve bends towards the fatigue limit there"),
        (codes.BELOW_PLASTIC_CUTOFF, "note", is_small, plastic_fits, f"the plastic strain {too_small}"),
        (codes.NO_LIFE, "caution", no_life, life_lines, "no life is known"),
        (codes.NO_STRESS, "caution", inside & no_stress, "the Basquin and Ramberg-Osgood fits", "no stress is known"),
        (codes.NO_PLASTIC_STRAIN, "caution", inside & no_plastic, plastic_fits, "no plastic strain is known"),
    ]
    notices = []
    for warning, severity, left_out, fits, cause in reasons:
        if names := specimens.named(left_out):
            message = f"These specimens are left out of {fits}, because {cause}: {name_list(names)}."
            remedy = f" {warning.remedy}" if severity == "caution" else ""
            notices.append(warning.notice(message + remedy, severity))
    return notices
