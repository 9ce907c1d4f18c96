"""Fitting the constants."""

from strainfit.core.warning_type import WarningType

# Missing and derived values

MODULUS_DERIVED = WarningType(
    "modulus_derived",
    "note",
    meaning="The modulus was computed from the stresses and strains of the specimens.",
    trigger="No modulus is given for the material or for any specimen, and at least one specimen has a stress, a total "
    "strain and a smaller plastic strain. E is the median of stress / (total strain − plastic strain).",
    remedy="No action is needed. If the value is unexpected, give E with --modulus, or as `modulus` in the config.",
)
STRESS_DERIVED = WarningType(
    "stress_derived",
    "note",
    meaning="A missing stress amplitude was computed from the modulus and the elastic strain.",
    trigger="A specimen has a total strain, a plastic strain and a modulus, but no stress.",
    remedy="No action is needed. If the stresses were measured, add them, because the fit is then more reliable.",
)
NO_LIVES = WarningType(
    "no_lives",
    "caution",
    meaning="No specimen has a life, so only the cyclic stress-strain curve can be fitted.",
    trigger="No specimen of the group has a positive number of cycles.",
    remedy="Add the lives. If the table has them, select their column with --column.",
)
NO_STRAINS = WarningType(
    "no_strains",
    "note",
    meaning="No plastic strain is known, so εf', c, C, K' and n' are not fitted.",
    trigger="No specimen has a plastic strain, or the total strain and stress from which to compute it. If there are "
    "stresses but no modulus, `no_modulus` is raised instead. If there are only total strains, `total_strain_only` is.",
    remedy="No action is needed for stress-life data. Otherwise, add the total or plastic strain amplitudes.",
)
NO_STRESSES = WarningType(
    "no_stresses",
    "note",
    meaning="No stress is known, so σf', K' and n' are not fitted.",
    trigger="No specimen has a stress, or the elastic strain and modulus from which to compute it. Without elastic "
    "strains, b and B are not fitted either. If there are only total strains, `total_strain_only` is raised instead.",
    remedy="No action is needed. To get all constants, add the stress amplitudes and the modulus.",
)
TOTAL_STRAIN_ONLY = WarningType(
    "total_strain_only",
    "note",
    meaning="The constants come from a nonlinear fit to total strain alone. K' and n' are not fitted.",
    trigger="The specimens have total strains, but none has a stress or a plastic strain.",
    remedy="Add the stress amplitudes and the modulus if you have them. They determine the constants much better.",
)

# Specimens that are left out

NO_LIFE = WarningType(
    "no_life",
    "caution",
    meaning="Some specimens have no life, so they are left out of the Basquin and Coffin-Manson fits.",
    trigger="Some specimens, but not all, have no positive number of cycles.",
    remedy="Add the missing lives. For a test that was stopped, give its cycles and mark it as a runout.",
)
NO_STRESS = WarningType(
    "no_stress",
    "caution",
    meaning="Some specimens have no stress, so they are left out of the Basquin and Ramberg-Osgood fits.",
    trigger="Some specimens, but not all, have no positive stress amplitude (or elastic strain, if none has a stress).",
    remedy="Add the missing stress amplitudes.",
)
NO_PLASTIC_STRAIN = WarningType(
    "no_plastic_strain",
    "caution",
    meaning="Some specimens have no plastic strain, so they are left out of the fits that need it.",
    trigger="For some specimens, but not all, the plastic strain is not given and cannot be computed. The "
    "Coffin-Manson and Ramberg-Osgood fits need it.",
    remedy="Add the plastic strain amplitudes, or the total strain and stress amplitudes.",
)
BELOW_PLASTIC_CUTOFF = WarningType(
    "below_plastic_cutoff",
    "note",
    meaning="Specimens with very small plastic strains are left out of the fits that use plastic strain.",
    trigger="A plastic strain amplitude is not positive, or is below the setting `min_plastic_strain`. The specimen "
    "stays in the Basquin fit.",
    remedy="No action is needed. To change the cut-off, use --min-plastic-strain or `calibration.min_plastic_strain`.",
)

# Too little data

TOO_FEW_POINTS = WarningType(
    "too_few_points",
    "caution",
    meaning="There are too few tests to fit a law, or to give a confidence interval.",
    trigger="Critical: a power law has fewer than {calibration.regression.line.MIN_POINTS} failures (or specimens, for "
    "the cyclic curve), or the fit to total strain alone has fewer than "
    "{calibration.regression.nonlinear.MIN_FAILURES}. The constants are then null. Caution: Basquin's law has enough "
    "failures, and only the laws that use plastic strain have too few. For load-controlled tests, this is only a "
    "note. Also a caution: the effect of the stress "
    "gradient is found from a single failure, so it has no interval.",
    remedy="Test more specimens. If the plastic strains are too small, test at higher strain amplitudes.",
    other_severities=("critical", "note"),
)
TOO_FEW_LEVELS = WarningType(
    "too_few_levels",
    "critical",
    meaning="The failures are at too few amplitude levels to fit a law or to check that it holds.",
    trigger="A power law has failures at fewer than {calibration.regression.power_laws.MIN_LEVELS} levels, or the "
    "fit to total strain alone at fewer than {calibration.regression.nonlinear.MIN_LEVELS}. Runouts count too for the "
    "cyclic curve. A power law with a single level has null constants. Total strains within "
    "{calibration.diagnostics.levels.SAME_LEVEL:%} are one level. If they are not known, plastic strains within "
    "{calibration.specimens.SAME_PLASTIC_LEVEL:%} are one level, or else stresses within "
    "{calibration.specimens.SAME_STRESS_LEVEL:%}.",
    remedy="Test specimens at further strain amplitudes.",
)
DEGENERATE_POINTS = WarningType(
    "degenerate_points",
    "critical",
    meaning="The lives, stresses or plastic strains do not change between levels, so the constants are null.",
    trigger="A law has enough failures at more than one level, but the logarithm of one of its variables spans less "
    "than {calibration.regression.line.MIN_LOG_RANGE:g}, the size of the slope is below "
    "{calibration.regression.line.MIN_SLOPE:g}, or the censored likelihood has no maximum.",
    remedy="Check for values that were copied from one specimen to the others, and that the right columns were read.",
)

# Constants that must not be used

B_NOT_NEGATIVE = WarningType(
    "b_not_negative",
    "critical",
    meaning="Stress does not decrease with life, so Basquin's law does not describe these tests.",
    trigger="The fitted fatigue strength exponent b is positive.",
    remedy="Check for mixed temperatures or strain rates, and for a specimen with wrong values. Put tests with "
    "different conditions into separate groups.",
)
C_NOT_NEGATIVE = WarningType(
    "c_not_negative",
    "critical",
    meaning="Plastic strain does not decrease with life, so the Coffin-Manson law does not describe these tests.",
    trigger="The fitted fatigue ductility exponent c is positive.",
    remedy=B_NOT_NEGATIVE.remedy,
)
N_NOT_POSITIVE = WarningType(
    "n_not_positive",
    "critical",
    meaning="Stress does not increase with plastic strain, so the Ramberg-Osgood curve does not apply.",
    trigger="The fitted cyclic strain hardening exponent n' is negative.",
    remedy=B_NOT_NEGATIVE.remedy,
)
SLOPE_NOT_SIGNIFICANT = WarningType(
    "slope_not_significant",
    "critical",
    meaning="The slope of a regression line does not differ significantly from zero.",
    trigger="The 95 % confidence interval of the slope includes zero. With `regress: life`, the intervals of the "
    "law's constants are then unbounded, and are given as null.",
    remedy="Test more specimens, over a wider range of amplitudes.",
)
LIFE_NOT_FALLING = WarningType(
    "life_not_falling",
    "critical",
    meaning="Life does not decrease as the strain amplitude increases, so no curve is fitted to total strain.",
    trigger="In the fit to total strain alone, the correlation of log strain and log life over the failures is not "
    "negative.",
    remedy="Check that each life belongs to the strain in its row, and that the right columns were read.",
)
CONSTANTS_NOT_SEPARABLE = WarningType(
    "constants_not_separable",
    "critical",
    meaning="Total strain alone cannot separate the elastic term from the plastic term.",
    trigger="In the fit to total strain alone, a parameter or an end of a 95 % profile-likelihood interval reaches a "
    "bound of the fit, or such an end cannot be found. The bounds of b are "
    "{calibration.regression.nonlinear_likelihood.BOUNDS[b][0]:g} and "
    "{calibration.regression.nonlinear_likelihood.BOUNDS[b][1]:g}, and those of c are "
    "{calibration.regression.nonlinear_likelihood.BOUNDS[c][0]:g} and "
    "{calibration.regression.nonlinear_likelihood.BOUNDS[c][1]:g}.",
    remedy="Use the life curve within its valid range, and not the constants. If you need the constants, add the "
    "stress amplitudes, or test at shorter and longer lives.",
)
FIT_FAILED = WarningType(
    "fit_failed",
    "critical",
    meaning="The fit of one group of a table stopped with a numerical error. The other groups are not affected.",
    trigger="The calculation overflows, or gives a result that is not a finite number.",
    remedy="Check the rows of this group for a mistyped value, such as a wrong exponent.",
)

# Results that follow from the constants

NO_LIFE_CURVE = WarningType(
    "no_life_curve",
    "caution",
    meaning="Tests with total strain alone give no life curve.",
    trigger="There are fewer than {calibration.life_curve.data.MIN_FAILURES} failures or "
    "{calibration.life_curve.data.MIN_LEVELS} levels, or life does not fall with amplitude at a one-sided p-value "
    "below {calibration.life_curve.data.FALLING_P:g}. A series that gives a fatigue limit gets no such warning.",
    remedy="Check for a mistyped life or strain, or test more specimens over a wider range of amplitudes.",
)
NO_LIFE_AT_STRAIN = WarningType(
    "no_life_at_strain",
    "caution",
    meaning="The lives at the requested strain amplitudes cannot be computed.",
    trigger="`strain_amplitudes` or --strain-amplitude is given, but there is no life curve against total strain. "
    "That needs {calibration.life_curve.data.MIN_FAILURES} failures at {calibration.life_curve.data.MIN_LEVELS} "
    "levels, whose life falls with amplitude at a one-sided p-value below {calibration.life_curve.data.FALLING_P:g}.",
    remedy="Follow the other warnings of the fit, which say what is missing.",
)
CONSTANTS_DEPART_FROM_LIFE_CURVE = WarningType(
    "constants_depart_from_life_curve",
    "caution",
    meaning="The fitted constants predict the tested lives less well than the life curve does.",
    trigger="At a tested amplitude, the life from the constants differs from that of the life curve by more than "
    "{calibration.life_curve.fit.MAX_DEPARTURE_SCORE:g} standard errors, and by more than a factor of "
    "{calibration.life_curve.fit.MAX_DEPARTURE_FACTOR:g}. It is a note up to a factor of "
    "{calibration.life_curve.notices.LARGE_DEPARTURE:g}.",
    remedy="Predict lives with the life curve, as `strainfit life` does. If you need constants, set `valid_range` to "
    "the lives that matter for your part.",
    other_severities=("note",),
)
NO_COMPATIBLE_CONSTANTS = WarningType(
    "no_compatible_constants",
    "note",
    meaning="The compatible constants n' = b/c and K' = σf'/εf'^n' cannot be computed.",
    trigger="The Basquin or the Coffin-Manson fit is missing, has the wrong sign, or has no significant slope.",
    remedy="No action is needed, unless you want these constants. Then follow the other warnings of the fit.",
)
EXTRAPOLATION = WarningType(
    "extrapolation",
    "caution",
    meaning="A result lies outside the range of the failed specimens, so no test supports it.",
    trigger="Caution: a requested strain amplitude is more than {calibration.life_curve.notices.STRAIN_RANGE_MARGIN:%} "
    "outside the "
    "amplitudes of the failures, or the setting `valid_range` extends beyond their lives by more than a factor of "
    "{calibration.diagnostics.plausibility.EXTRAPOLATION_FACTOR:g}. Note: the transition life is outside the lives of "
    "the failures.",
    remedy="Use the constants within the tested range, or test specimens at the amplitudes that you need.",
    other_severities=("note",),
)
OUTSIDE_VALID_RANGE = WarningType(
    "outside_valid_range",
    "caution",
    meaning="A predicted life is extrapolated, or a specimen is left out because of the valid range.",
    trigger="Caution: a predicted life is outside the card's `valid_range`. For a card without one, the range is "
    "{assessment.checks.USUAL_LIVES[0]:g} to {assessment.checks.USUAL_LIVES[1]:.0f} cycles. Also a caution: a "
    "stated inelastic strain is outside the tested ones, or more than "
    "{assessment.damage.data_checks.MAX_FRACTION_OUTSIDE:%} of a history's damage comes from loops outside the range. "
    "Note: in a fit, the median life of a test level is outside the setting `valid_range`, so all specimens of that "
    "level are left out.",
    remedy="Treat an extrapolated result as a rough estimate, or add tests that cover it. In a fit, no action is "
    "needed, unless the specimen should be included. Then widen the valid range.",
    other_severities=("note",),
)

# The choice of criterion

CRITERION_REPLACED = WarningType(
    "criterion_replaced",
    "caution",
    meaning="The recommended constants do not use the preferred failure criterion.",
    trigger="The criterion that `calibration.criterion` selects has no lives or, if none is selected, the first "
    "criterion gives no valid fit. The first criterion that gives a valid fit is used instead.",
    remedy="State the criterion with the constants, because its lives can include some crack growth. The warnings of "
    "the preferred criterion say why it was not used.",
)
CRITERIA_FLAGGED = WarningType(
    "criteria_flagged",
    "caution",
    meaning="The constants of one or more of the other failure criteria must not be used.",
    trigger="The fit has a critical warning for a criterion other than the one that the diagnostics examine.",
    remedy="Do not use the constants of the named criteria. Their own warnings give the cause.",
)
