"""The fatigue strength of a solid bar, predicted from tests without a stress gradient and compared with its tests."""

import numpy as np

from strainfit.assessment.checks import Checks
from strainfit.assessment.constants import shear_notices
from strainfit.assessment.inelasticity.limit import true_curve, true_law
from strainfit.assessment.inelasticity.sections import Bilinear, nominal_stress, section_of, surface_strain
from strainfit.assessment.intervals import bounds, estimate_of
from strainfit.assessment.lives import LifeAnswer, Lives, collect_lives
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import inelasticity as codes
from strainfit.core.catalogue.assessment import RUNOUTS_AS_BOUNDS
from strainfit.core.catalogue.cards import NO_CARD
from strainfit.core.catalogue.regression import TOO_FEW_POINTS
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Estimate, Result
from strainfit.core.statistics import t_95
from strainfit.io.tables.loads import TestTable
from strainfit.model.settings.assessment import SolidSection

_LIVES = (1e4, 1e5, 1e6, 1e7)
# A smaller effect on the fatigue strength is of no practical importance, even if it is statistically significant.
MIN_GRADIENT_EFFECT = 0.03


class BarLife(LifeAnswer):
    """One load of a solid bar. `true_stress` and `inelastic_strain` are those of its surface."""

    section: SolidSection
    strain_amplitude: float
    nominal_stress: float
    true_stress: float
    inelastic_strain: float
    nominal_inelastic_strain: float


class FatigueStrength(Result):
    """At one life: the fatigue strength without a gradient, and the bar's nominal stress at the same surface strain.

    A test adds its own nominal stress, and `remainder`, the ratio of the tested to the predicted nominal stress.
    """

    cycles: float
    true_stress: float
    predicted_nominal_stress: float
    specimen: str | None = None
    nominal_stress: float | None = None
    remainder: float | None = None
    runout: bool = False


class Gradient(Answer):
    """The ratio of the bar's strength to the strength without a gradient is `plasticity_factor` times `remainder`.

    The first factor is the ratio of nominal to true stress. The second is attributed to the stress gradient. It is
    `significant` if its confidence interval excludes 1 and it differs from 1 by more than `MIN_GRADIENT_EFFECT`.
    """

    section: SolidSection
    name: str | None = None
    curve: list[FatigueStrength]
    tests: list[FatigueStrength] = []
    plasticity_factor: float | None = None
    remainder: Estimate = Estimate()
    significant: bool | None = None


def assess_bar(source: Card | Bilinear, section: SolidSection, strain: float | None, nominal: float | None) -> BarLife:
    """The bar at a surface strain or at a nominal stress. A card gives a life too, which ignores the gradient."""
    shear = section_of(section).shear
    curve = source if isinstance(source, Bilinear) else true_curve(source, shear)
    if (strain is None) == (nominal is None):
        raise InputError("Exactly one load is needed.", "Give either --strain-amplitude or --nominal-stress.")

    surface = strain if strain is not None else float(surface_strain(curve, nominal or 0.0, section))
    if not np.isfinite(surface):
        raise InputError(f"The bar cannot carry a nominal stress of {nominal:g} MPa.", "Give a lower value, in MPa.")
    checks, name = Checks(surface), "surface strain amplitude"

    def cycles_of(card: Card, load: FloatArray) -> FloatArray:
        strain = load if nominal is None else surface_strain(true_curve(card, shear), load, section)
        return true_law(card, shear).cycles(strain)

    if isinstance(source, Bilinear):
        checks.large_strain(name, floats(surface))
        checks.notices.append(NO_CARD.notice("A bilinear curve gives no life. Give --card to get one.", "note"))
        stored = {"cycles": None, "warnings": checks.notices}
    else:
        law = true_law(source, shear)
        checks.strain(name, floats(surface), law)
        checks.life(law.cycles(surface), source)
        checks.notices += shear_notices(source) if shear else []
        interval = bounds(source, cycles_of, floats(surface if nominal is None else nominal))
        stored = Lives(**collect_lives(source, checks, law.cycles(surface), interval)).stored()
    true, bar_nominal = float(curve.stress(surface)), float(nominal_stress(curve, surface, section))
    return BarLife(
        **stored,
        section=section,
        strain_amplitude=surface,
        nominal_stress=bar_nominal,
        true_stress=true,
        inelastic_strain=max(2 * (surface - true / float(curve.modulus)), 0),
        nominal_inelastic_strain=max(2 * (surface - bar_nominal / float(curve.modulus)), 0),
    )


def strengths(card: Card, cycles: FloatArray, section: SolidSection) -> tuple[FloatArray, FloatArray]:
    """The true and the nominal stress at each life, if the life depends on the surface strain alone."""
    shear = section_of(section).shear
    curve, strain = true_curve(card, shear), true_law(card, shear).strain(cycles)
    return curve.stress(strain), nominal_stress(curve, strain, section)


def assess_gradient(card: Card, section: SolidSection, tests: TestTable | None = None) -> Gradient:
    shear = section_of(section).shear
    lives = floats(_LIVES) if card.valid_range is None else np.geomspace(*card.valid_range, len(_LIVES))
    curve = [
        FatigueStrength(cycles=life, true_stress=true, predicted_nominal_stress=nominal)
        for life, true, nominal in zip(lives, *strengths(card, lives, section), strict=True)
    ]
    notices = [*card.warnings, *(shear_notices(card) if shear else [])]
    if tests is None:
        return Gradient(warnings=notices, section=section, curve=curve)
    observed, cycles = tests.require(tests.shear_or_axial("stress", shear), "cycles")
    failed = ~tests.runout
    if not failed.any():
        raise InputError("No specimen of this table failed.", "Add tests that ended in failure.", tests.file)
    true, predicted = strengths(card, cycles, section)
    remainder = _remainder(card, section, observed[failed], cycles[failed])
    checks = Checks(cycles, names=tests.names)
    checks.life(cycles, card)
    checks.warn(tests.runout, RUNOUTS_AS_BOUNDS, "A runout gives only a lower bound, so it is left out of the mean.")
    low, value, high = remainder.low, remainder.value or 1.0, remainder.high
    significant = None if low is None or high is None else not low <= 1 <= high and abs(value - 1) > MIN_GRADIENT_EFFECT
    if significant is None:
        notices.append(TOO_FEW_POINTS.notice("A single test gives no confidence interval. Add more tests.", "caution"))
    elif card.uncertainty is None and not card.intervals:
        message = "The card has no intervals, so the confidence interval includes only the scatter of the bar's tests."
        notices.append(codes.CARD_TAKEN_AS_EXACT.notice(message))
    return Gradient(
        warnings=[*notices, *checks.notices, *tests.notices],
        section=section,
        name=tests.name,
        curve=curve,
        tests=[
            FatigueStrength(
                cycles=cycles[row],
                true_stress=true[row],
                predicted_nominal_stress=predicted[row],
                specimen=name,
                nominal_stress=observed[row],
                remainder=observed[row] / predicted[row],
                runout=tests.runout[row],
            )
            for row, name in enumerate(tests.names)
        ],
        plasticity_factor=np.exp(np.mean(np.log(predicted / true)[failed])),
        remainder=remainder,
        significant=significant,
    )


def _remainder(card: Card, section: SolidSection, observed: FloatArray, cycles: FloatArray) -> Estimate:
    """The geometric mean. The tests' scatter and the card's uncertainty are independent, and add in quadrature."""
    logs = np.log(observed / strengths(card, cycles, section)[1])
    if len(logs) < 2:
        return Estimate(value=np.exp(logs.mean()))
    scatter = t_95(len(logs) - 1) * logs.std(ddof=1) / np.sqrt(len(logs))
    typical = estimate_of(card, lambda card, life: strengths(card, life, section)[1], np.exp(np.log(cycles).mean()))
    above, below = (
        abs(np.log(end / typical.value)) if end and typical.value else 0 for end in (typical.low, typical.high)
    )
    low, value, high = np.exp(logs.mean() + floats([-np.hypot(scatter, below), 0, np.hypot(scatter, above)]))
    return Estimate(value=value, low=low, high=high)
