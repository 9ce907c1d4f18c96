"""The warnings about the conversion of tests to R = −1."""

from collections.abc import Iterator, Sequence

import numpy as np

from strainfit.calibration.mean_stress.conversion import Conversion
from strainfit.calibration.mean_stress.detection import has_mean_strain
from strainfit.calibration.mean_stress.model import MeanStressEffect
from strainfit.calibration.mean_stress.wording import conversion_text
from strainfit.calibration.specimens import Specimens
from strainfit.core.catalogue import mean_stress as codes
from strainfit.core.catalogue.diagnostics import MEAN_STRESS
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.wording import name_list
from strainfit.laws.mean_stress import SWT_GAMMA, TITLES
from strainfit.model.observation import Observation

# The range of Walker's exponent for which the effect of assuming it is quoted.
PLAUSIBLE_GAMMAS = (0.3, 0.8)
# Another rule is clearly better if n·ln(variance of Walker's errors / its variance) exceeds this, for n failures.
MIN_LIKELIHOOD_GAIN = 10.0


def mean_stress_notices(
    effect: MeanStressEffect | None, specimens: Specimens, tests: Sequence[Observation]
) -> list[Notice]:
    notices = [*_unknown_means(specimens, tests)]
    if conversion := specimens.conversion:
        notices += _left_out(effect, conversion)
        if effect:
            notices += [_converted(effect, conversion), *_poor_fit(effect, conversion, specimens)]
    elif not specimens.has_stress:
        notices += _without_amplitude(tests)
    return notices


def _without_amplitude(tests: Sequence[Observation]) -> Iterator[Notice]:
    """Without a stress amplitude, a mean stress can be neither converted nor shown to be small."""
    if names := [test.specimen for test in tests if test.mean_stress or test.stress_ratio not in (None, -1)]:
        yield MEAN_STRESS.notice(
            f"These specimens have a mean stress, but are fitted without a correction: {name_list(names)}. The "
            "conversion to R = -1 needs their stress amplitudes. Add these, or fit each mean stress separately."
        )


def _converted(effect: MeanStressEffect, conversion: Conversion) -> Notice:
    text = conversion_text(effect)
    if np.any(conversion.tested.strain > 0) and not conversion.tested.has_plastic:
        text += " Without a modulus, all strain was converted as if it were elastic."
    if effect.source != "assumed":
        return codes.MEAN_STRESS_CONVERTED.notice(text)
    z = np.mean(conversion.z[~conversion.left_out])
    low, high = sorted(100 * np.expm1((SWT_GAMMA - gamma) * z) for gamma in PLAUSIBLE_GAMMAS)
    cause = "One stress ratio cannot" if effect.stress_ratio is not None else "These tests do not"
    unaffected = "Lives at the tested ratio do not depend on γ. " * (effect.stress_ratio is not None)
    return codes.MEAN_STRESS_RULE_ASSUMED.notice(
        f"{text} {cause} determine γ. With γ from {PLAUSIBLE_GAMMAS[0]} to {PLAUSIBLE_GAMMAS[1]}, the strength at "
        f"R = -1 would change by {low:+.0f} to {high:+.0f} %, which the intervals do not include. "
        f"{unaffected}{codes.MEAN_STRESS_RULE_ASSUMED.remedy}"
    )


def _poor_fit(effect: MeanStressEffect, conversion: Conversion, specimens: Specimens) -> Iterator[Notice]:
    if conversion.fit is None or not effect.ranking:
        return
    fitted, used = conversion.fit.gamma, effect.walker_gamma.value or 0
    best, walker = effect.ranking[0], next(each for each in effect.ranking if each.rule == "walker")
    failures = np.sum(specimens.chosen("basquin") & ~specimens.runout)
    if not (fitted.low or 0) <= used <= (fitted.high or 0):
        yield codes.WALKER_FITS_POORLY.notice(
            f"The tests give an exponent of {fitted.low:.2f} to {fitted.high:.2f} (95 %), but γ = {used:g} is used"
            f"{', because γ must be from 0 to 1' * (effect.source == 'fitted')}. {codes.WALKER_FITS_POORLY.remedy}"
        )
    elif np.log(walker.factor) > np.log(best.factor) * np.exp(MIN_LIKELIHOOD_GAIN / (2 * failures)):
        yield codes.WALKER_FITS_POORLY.notice(
            f"Walker's rule has an RMS error of a factor of {walker.factor:.2f} in life. The best rule for these tests "
            f"is {TITLES[best.rule]}, with {best.factor:.2f}. The constants come from Walker's rule. Compare the lives "
            "of both rules for your load."
        )


def _left_out(effect: MeanStressEffect | None, conversion: Conversion) -> Iterator[Notice]:
    tested = conversion.tested
    no_tension = np.isnan(conversion.z) & (tested.stress > 0)
    reasons = {
        "their stress is never tensile, and Walker's rule gives no finite life there": no_tension,
        "their mean stress cannot be converted without a stress amplitude": np.isnan(conversion.z) & ~no_tension,
    }
    for cause, left_out in reasons.items():
        if names := tested.named(left_out):
            message = f"These specimens are left out of the fits of life, because {cause}: {name_list(names)}."
            yield codes.MEAN_STRESS_LEFT_OUT.notice(message)
    if names := tested.named(conversion.compressive):
        biases = {each.rule: each.compressive_bias for each in (effect.ranking if effect else [])}
        size = f" It predicts {format_number(bias, 2)} times their life." if (bias := biases.get("walker")) else ""
        yield codes.COMPRESSIVE_MEAN_STRESS.notice(
            f"Walker's exponent of the other tests does not hold for those with a compressive mean stress.{size} They "
            f"are left out of the fits of life: {name_list(names)}. {codes.COMPRESSIVE_MEAN_STRESS.remedy}"
        )


def _unknown_means(specimens: Specimens, tests: Sequence[Observation]) -> Iterator[Notice]:
    """Among converted tests, any missing mean stress matters. Otherwise, it matters only with a mean strain."""
    is_converted = specimens.conversion is not None
    strained = has_mean_strain(tests)
    unknown = [
        (test.specimen, has_strain)
        for test, has_strain in zip(tests, strained, strict=True)
        if test.mean_stress is None and (has_strain or (is_converted and test.mean_strain is test.strain_ratio is None))
    ]
    if unknown:
        subject = "have a mean strain, but no" if all(has_strain for _, has_strain in unknown) else "have no"
        yield codes.MEAN_STRESS_MISSING.notice(
            f"These specimens {subject} known mean stress, and are fitted as fully reversed: "
            f"{name_list(sorted(name for name, _ in unknown))}. {codes.MEAN_STRESS_MISSING.remedy}"
        )
