"""Checks of a fit."""

from strainfit.core.warning_type import WarningType

_SIGNIFICANT = (
    "p < {calibration.diagnostics.goodness_of_fit.SIGNIFICANT_P} and the departure exceeds the tolerance, or "
    "p < {calibration.diagnostics.goodness_of_fit.LARGE_DEPARTURE_P} and the departure exceeds "
    "{calibration.diagnostics.goodness_of_fit.LARGE_DEPARTURE} times the tolerance on a log scale"
)
_LIFE_TOLERANCE = (
    "a factor of {calibration.diagnostics.goodness_of_fit.LIFE_TOLERANCE} in life. For the Basquin line it is at least "
    "a factor of {calibration.diagnostics.goodness_of_fit.STRESS_TOLERANCE} in stress"
)
_WITH_LACK_OF_FIT = (
    "If the lack-of-fit test is significant too, p < {calibration.diagnostics.goodness_of_fit.SUSPECTED_P} is enough."
)
_CHECK_AMPLITUDES = "Check the modulus, the units, and whether a range was given instead of an amplitude."

# The input data

STRESS_EXCEEDS_ELASTIC_LINE = WarningType(
    "stress_exceeds_elastic_line",
    "caution",
    meaning="A specimen's stress is higher than its strain and the modulus allow.",
    trigger=(
        "The elastic strain amplitude σ/E exceeds the total strain amplitude by more than "
        "{calibration.diagnostics.data_checks.MAX_ELASTIC_EXCESS:%}."
    ),
    remedy=_CHECK_AMPLITUDES,
)
STRAINS_DO_NOT_ADD_UP = WarningType(
    "strains_do_not_add_up",
    "caution",
    meaning="A specimen's elastic and plastic strains do not add up to its total strain.",
    trigger=(
        "The sum of σ/E and the plastic strain amplitude differs from the total strain amplitude by more than "
        "{calibration.diagnostics.data_checks.MAX_STRAIN_SUM_ERROR:%}, and `stress_exceeds_elastic_line` does not "
        "apply."
    ),
    remedy=_CHECK_AMPLITUDES,
)
NO_SCATTER = WarningType(
    "no_scatter",
    "caution",
    meaning="The lives have almost no scatter, so they were probably taken from a curve.",
    trigger=(
        "The standard deviation of ln(life) is below {calibration.diagnostics.data_checks.MIN_SCATTER} about every "
        "fitted life line. The limit is {calibration.diagnostics.data_checks.MIN_SCATTER_OF_FEW} for a line with "
        "{calibration.diagnostics.data_checks.FEW_FAILURES} failures or fewer, and for a fit of total strain alone."
    ),
    remedy="Fit the original test results if you need confidence intervals or a design curve.",
)
REPEATED_ROWS = WarningType(
    "repeated_rows",
    "caution",
    meaning="Several rows are identical, so they may be copies and not separate tests.",
    trigger=(
        "At least {calibration.diagnostics.data_checks.MIN_REPEATS} failures, and at least "
        "{calibration.diagnostics.data_checks.MIN_REPEATED_FRACTION:%} of all failures, repeat the life and all "
        "amplitudes of another failure. It is not raised together with `no_scatter`."
    ),
    remedy="Remove any copies, because they make the confidence intervals too narrow.",
)
POSSIBLE_RUNOUT = WarningType(
    "possible_runout",
    "caution",
    meaning="The longest life is a round number, so it may be a runout that is counted as a failure.",
    trigger=(
        "The longest life is a failure at {calibration.diagnostics.data_checks.MIN_RUNOUT_CYCLES:,.0f} cycles or more, "
        "and has {calibration.diagnostics.data_checks.LIMIT_FIGURES} significant figure in cycles or in reversals. "
        "Fewer than {calibration.diagnostics.data_checks.MAX_ROUNDED_FRACTION:%} of the other failures are rounded to "
        "{calibration.diagnostics.data_checks.ROUNDED_FIGURES} figures."
    ),
    remedy="If the test was stopped without failure, mark it as a runout.",
)

# The test conditions

MIXED_STRAIN_RATES = WarningType(
    "mixed_strain_rates",
    "caution",
    meaning="One curve is fitted to tests at different strain rates.",
    trigger=(
        "The highest strain rate is more than {calibration.diagnostics.conditions.MAX_RATE_RATIO} times the lowest. It "
        "is a note if the frequencies agree within a factor of "
        "{calibration.diagnostics.conditions.MAX_FREQUENCY_RATIO} and no test is known to be at "
        "{calibration.diagnostics.conditions.ELEVATED_TEMPERATURE} °C or above."
    ),
    remedy="Put each strain rate in a separate group. For a note, this is needed only if the material creeps.",
    other_severities=("note",),
)
MIXED_TEMPERATURES = WarningType(
    "mixed_temperatures",
    "caution",
    meaning="One curve is fitted to tests at different temperatures.",
    trigger="The temperatures differ by more than {calibration.diagnostics.conditions.MAX_TEMPERATURE_DIFFERENCE} K.",
    remedy="Put each temperature in a separate group.",
)
MIXED_MODULI = WarningType(
    "mixed_moduli",
    "caution",
    meaning="The moduli of the specimens differ too much for one material.",
    trigger="The highest modulus is more than {calibration.diagnostics.conditions.MAX_MODULUS_RATIO} times the lowest.",
    remedy="Check the cross-sections, the extensometers and the temperatures.",
)
MEAN_STRESS = WarningType(
    "mean_stress",
    "caution",
    meaning="Some tests have a mean stress, but the fits treat all tests as fully reversed.",
    trigger=(
        "A tensile or compressive mean stress exceeds {calibration.diagnostics.conditions.MAX_MEAN_STRESS:%} of the "
        "specimen's stress amplitude, but the series is not converted to R = -1 (see `mean_stress_converted`). "
        "In a series without stress amplitudes, any mean stress counts."
    ),
    remedy="Exclude these tests to see how much the constants change.",
)

# The residuals

CURVATURE = WarningType(
    "curvature",
    "caution",
    meaning="The results do not follow a straight Coffin-Manson or Basquin line on log-log axes.",
    trigger=(
        f"The F test of a parabola against the line gives {_SIGNIFICANT}. {_WITH_LACK_OF_FIT} The tolerance is "
        f"{_LIFE_TOLERANCE}."
    ),
    remedy=(
        "Set `calibration.valid_range` to the proposed range, if there is one. The fit does not change until you set "
        "it. Otherwise check the specimens at the highest and lowest amplitudes."
    ),
)
CYCLIC_CURVATURE = WarningType(
    "cyclic_curvature",
    "caution",
    meaning="Stress against plastic strain is curved on log-log axes, so K' and n' do not fit all amplitudes.",
    trigger=(
        f"The F test of a parabola against the line gives {_SIGNIFICANT}. {_WITH_LACK_OF_FIT} The tolerance is a "
        "factor of {calibration.diagnostics.goodness_of_fit.STRESS_TOLERANCE} in stress."
    ),
    remedy="If the smallest plastic strains cause the curvature, raise `calibration.min_plastic_strain`.",
)
LACK_OF_FIT = WarningType(
    "lack_of_fit",
    "caution",
    meaning="The test levels are further from a fitted law than the scatter within them explains.",
    trigger=(
        f"No curvature is found, and the lack-of-fit F test gives {_SIGNIFICANT}. The tolerance is {_LIFE_TOLERANCE}, "
        "and for the cyclic curve it is that factor in stress."
    ),
    remedy="Check whether the material batch, the test machine or the failure mechanism differs between the levels.",
)
OUTLIER = WarningType(
    "outlier",
    "caution",
    meaning="A specimen is much further from a fitted law than the others. It is kept in the fits.",
    trigger=(
        f"The Bonferroni test of its externally studentised residual gives {_SIGNIFICANT}. The departure is measured "
        "from the fit to the other specimens. The tolerance is a factor of "
        "{calibration.diagnostics.influence.OUTLIER_LIFE_FACTOR} in life, or of "
        "{calibration.diagnostics.influence.OUTLIER_STRESS_FACTOR} in stress for the cyclic curve."
    ),
    remedy="Check its test record and its fracture surface. If the test is invalid, exclude it and give the reason.",
)
INFLUENTIAL_SPECIMEN = WarningType(
    "influential_specimen",
    "note",
    meaning="One specimen influences the fit more than the others do.",
    trigger=(
        "The specimen is not an outlier, but one of three conditions holds. Its Cook's distance exceeds "
        "{calibration.diagnostics.influence.MAX_COOKS_DISTANCE} and, for a single power law, leaving it out changes "
        "the exponent by {calibration.diagnostics.influence.MAX_EXPONENT_SHIFT:%} or more. Or the test of `outlier` "
        "gives p < {calibration.diagnostics.goodness_of_fit.SUSPECTED_P} and a departure above its tolerance. Or the "
        "studentised residual exceeds {calibration.diagnostics.influence.MAX_STUDENTISED} and the departure exceeds "
        "{calibration.diagnostics.influence.MAX_TOLERANCES} times that tolerance on a log scale."
    ),
    remedy="No action is needed. A further test near its amplitude would show whether it is typical.",
)

# The range of the tests, and the values of the constants

FEW_LEVELS = WarningType(
    "few_levels",
    "caution",
    meaning="The specimens were tested at too few levels to check the shape of the curve.",
    trigger=(
        "The failures are at no more levels than the curve has constants, which are two for a line or a life curve, "
        "and four for valid constants from total strain alone. With one level more it is a note. Amplitudes within "
        "{calibration.diagnostics.levels.SAME_LEVEL:%} are one level."
    ),
    remedy="Test specimens at further strain amplitudes.",
    other_severities=("note",),
)
NARROW_RANGE = WarningType(
    "narrow_range",
    "caution",
    meaning="The failures cover only a narrow range of lives.",
    trigger=(
        "Among the fitted failures, the longest life is less than "
        "{calibration.diagnostics.plausibility.MIN_LIFE_SPAN} times the shortest."
    ),
    remedy="Use the results only within this range, or test at a higher and at a lower amplitude.",
)
UNUSUAL_CONSTANT = WarningType(
    "unusual_constant",
    "caution",
    meaning="The exponent b, c or n' is outside the usual range for metals.",
    trigger=(
        "The whole confidence interval of a valid exponent is outside the range of nearly all published steels. That "
        "range is "
        "{calibration.diagnostics.plausibility.PUBLISHED_RANGES[b][1]} to "
        "{calibration.diagnostics.plausibility.PUBLISHED_RANGES[b][0]} for b, "
        "{calibration.diagnostics.plausibility.PUBLISHED_RANGES[c][1]} to "
        "{calibration.diagnostics.plausibility.PUBLISHED_RANGES[c][0]} for c, and "
        "{calibration.diagnostics.plausibility.PUBLISHED_RANGES[n][0]} to "
        "{calibration.diagnostics.plausibility.PUBLISHED_RANGES[n][1]} for n'."
    ),
    remedy="Check the units and the test conditions.",
)
