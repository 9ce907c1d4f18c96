"""Tests with a mean stress."""

from strainfit.core.warning_type import WarningType

MEAN_STRESS_CONVERTED = WarningType(
    "mean_stress_converted",
    "note",
    meaning="The tests have mean stresses, and were converted to R = -1 by Walker's rule. All results hold for R = -1.",
    trigger="A mean stress exceeds "
    "{calibration.mean_stress.detection.MAX_CONTROL_ERROR:%} of the amplitude under load control or with a mean "
    "strain. If the mean strain is unknown, one must exceed {calibration.mean_stress.detection.LARGEST_MEAN:%} of "
    "the amplitude, or more than {calibration.mean_stress.detection.MAX_UNUSUAL_FRACTION:%} of them must exceed "
    "{calibration.mean_stress.detection.USUAL_MEAN:%}.",
    remedy="No action is needed. For a life at another stress ratio, give the mean stress to `life` or `notch`.",
)
MEAN_STRESS_RULE_ASSUMED = WarningType(
    "mean_stress_rule_assumed",
    "caution",
    meaning="The tests were converted to R = -1 by the rule of Smith, Watson and Topper, which they cannot confirm.",
    trigger="The tests have mean stresses, but only one stress ratio, one mean stress, or fewer than "
    "{calibration.mean_stress.walker.MIN_FAILURES} failures, or the interval of Walker's exponent is wider than "
    "{calibration.mean_stress.conversion.MAX_GAMMA_WIDTH}.",
    remedy="To determine γ, add tests at another stress ratio, with a similar range of lives. Or give a "
    "known γ with --walker-gamma or `calibration.walker_gamma`.",
)
WALKER_FITS_POORLY = WarningType(
    "walker_fits_poorly",
    "caution",
    meaning="Walker's rule, with the exponent that is used, does not describe the tests well.",
    trigger="The exponent is outside the 95 % interval that the tests give, or another rule lowers n·ln(variance) of "
    "the n failures by more than {calibration.mean_stress.notices.MIN_LIKELIHOOD_GAIN:g}.",
    remedy="Check the sign of the mean stresses, and that no maximum stress or range is given as an amplitude.",
)
COMPRESSIVE_MEAN_STRESS = WarningType(
    "compressive_mean_stress",
    "caution",
    meaning="Tests with a compressive mean stress need another Walker exponent, and are left out of the fits of life.",
    trigger="The tests whose mean is below {calibration.mean_stress.conversion.COMPRESSIVE_MEAN} times the amplitude "
    "differ from the others by more than {calibration.mean_stress.conversion.COMPRESSIVE_SCORE} times the half-width "
    "of a 95 % interval, and by up to more than a factor of {calibration.mean_stress.conversion.COMPRESSIVE_FACTOR} "
    "in life.",
    remedy="Do not use this exponent for a compressive mean stress. The ranking shows the error of each rule there.",
)
MEAN_STRESS_LEFT_OUT = WarningType(
    "mean_stress_left_out",
    "caution",
    meaning="Some tests cannot be converted to R = -1, and are left out of the fits of life.",
    trigger="The maximum stress of a test is not positive, or it has a mean stress but no stress amplitude.",
    remedy="Check the signs of the stresses, and add any missing stress amplitude.",
)
MEAN_STRESS_MISSING = WarningType(
    "mean_stress_missing",
    "caution",
    meaning="Tests whose mean stress is unknown are fitted as fully reversed, although they may not be.",
    trigger="A test has a mean strain above {calibration.mean_stress.detection.MAX_CONTROL_ERROR:%} of its amplitude "
    "but no mean stress, or it has neither while other tests have mean stresses.",
    remedy="Give their mean stress at half life, even if it is 0. Without it, long lives may be wrong at R = -1.",
)
