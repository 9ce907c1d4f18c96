"""Life, notch, damage and multiaxial assessment."""

from strainfit.core.warning_type import WarningType

ASSESSMENT_LEFT_OUT = WarningType(
    "assessment_left_out",
    "caution",
    meaning="A case of the config's `assessment` could not be evaluated.",
    trigger="The group has no usable constants, its card lacks the requested curve, or the case's input was refused.",
    remedy="Fix the cause that the message names, and run the campaign again.",
)
NEGATIVE_AMPLITUDE = WarningType(
    "negative_amplitude",
    "caution",
    meaning="An amplitude is negative, so its magnitude was used.",
    trigger="An amplitude that is passed to `life`, `shear_life`, `notch` or `inelastic_life` is below zero.",
    remedy="Check that you passed amplitudes, and not minimum values or compressive loads.",
)
IMPOSSIBLE_ENTRIES = WarningType(
    "impossible_entries",
    "caution",
    meaning="Some entries of an array are impossible, and were given a life of 0.",
    trigger='With `impossible="mark"`, an entry would otherwise be refused. For example, it is not finite, or it '
    "causes failure in the first reversal.",
    remedy="Check the loads and their units at the entries that are true in `impossible`.",
)
LARGE_STRAIN = WarningType(
    "large_strain",
    "caution",
    meaning="The strain amplitude is far above that of usual fatigue tests.",
    trigger="A strain amplitude exceeds {assessment.checks.MAX_USUAL_STRAIN:%}, or the deviatoric amplitude of a "
    "path exceeds {assessment.multiaxial.data_checks.MAX_USUAL_AMPLITUDE:%}.",
    remedy="Check the unit. Strain is in mm/mm, so 1 % is 0.01.",
)
NO_DAMAGE = WarningType(
    "no_damage",
    "caution",
    meaning="The model gives no finite life for this load.",
    trigger="The strain alternates, but the stress never becomes tensile under the rule `swt` or `walker`, or the "
    "multiaxial model has no solution. It is a note if a single life is infinite for another reason, or exceeds "
    "{assessment.lives.MAX_FINITE_LIFE:g} cycles.",
    remedy="Do not take this as proof of safety. Check the load and its unit. For a compressive cycle, use Morrow's "
    "rule.",
    other_severities=("note",),
)
ABOVE_TENSILE_STRENGTH = WarningType(
    "above_tensile_strength",
    "caution",
    meaning="The stress exceeds the tensile strength.",
    trigger="With a mean stress or a given stress amplitude, the peak von Mises stress exceeds the card's "
    "`tensile_strength`, or without one the cyclic curve at {assessment.checks.MAX_USUAL_STRAIN:%} strain. At a "
    "notch, the largest nominal stress exceeds `tensile_strength`, unless Kt is 1 and the net section is set to "
    "`elastic`.",
    remedy="Check the load. Give the mean stress that remains after yielding and relaxation.",
)
NO_CYCLIC_CURVE = WarningType(
    "no_cyclic_curve",
    "note",
    meaning="There is no stress amplitude, because the card has no cyclic stress-strain curve.",
    trigger="A life is calculated from a strain amplitude with the fitted cyclic curve, and the card lacks `K` or `n`.",
    remedy="If you need the stress, add `K` and `n` to the card, or use `--cyclic-curve compatible`.",
)
LIFE_FROM_CURVE = WarningType(
    "life_from_curve",
    "note",
    meaning="The life comes from the card's life curve, and differs from the life that its constants give.",
    trigger="The card has constants and a life curve, and the median of that curve is not the curve of the constants.",
    remedy="No action is needed. A solver card holds the constants, so compare its lives with those of `life`.",
)
DESIGN_CURVE_FOR_STRAIN = WarningType(
    "design_curve_for_strain",
    "caution",
    meaning="The design curve was fitted against strain, so a life from a stress may not have its reliability.",
    trigger="A life is calculated from a stress amplitude on the design curve, and the life curve is against strain.",
    remedy="Give a strain amplitude, or use the card of stress-life tests.",
)
STRESS_LIFE_DAMAGE = WarningType(
    "stress_life_damage",
    "note",
    meaning="The damage comes from an S-N curve, with elastic stresses and without a notch rule.",
    trigger="The history is one of nominal stress, and the card has an S-N curve or Basquin's constants, but not both "
    "a strain-life curve and a cyclic stress-strain curve.",
    remedy="No action is needed for high-cycle fatigue. If the notch root yields, use a card of strain-life tests.",
)
MEAN_STRESS_LENGTHENS_LIFE = WarningType(
    "mean_stress_lengthens_life",
    "caution",
    meaning="A tensile mean stress increases the predicted life, which is not plausible.",
    trigger="The mean stress is tensile, and the strain amplitude that gives the same life without it is more than "
    "{assessment.mean_stress.MEAN_STRESS_TOLERANCE:%} below the applied one. This happens with the Smith-Watson-Topper "
    "rule and incompatible constants.",
    remedy="Use `--mean-stress-rule morrow` or `--cyclic-curve compatible`.",
)
MEAN_STRESS_SHORTENS_LIFE = WarningType(
    "mean_stress_shortens_life",
    "note",
    meaning="A compressive mean stress reduces the predicted life.",
    trigger="The mean stress is compressive, and the strain amplitude that gives the same life without it is more "
    "than {assessment.mean_stress.MEAN_STRESS_TOLERANCE:%} above the applied one. This happens with the "
    "Smith-Watson-Topper rule and incompatible constants.",
    remedy="No action is needed. To avoid it, use `--mean-stress-rule morrow` or `--cyclic-curve compatible`.",
)
SWT_ABOVE_CURVE = WarningType(
    "swt_above_curve",
    "caution",
    meaning="Without a mean stress, the Smith-Watson-Topper rule gives a longer life than the strain-life curve.",
    trigger="The rule `swt` is applied at zero mean stress or to a load history. With the mean stress set to zero, it "
    "gives more than {assessment.mean_stress.MAX_SWT_FACTOR} times the life of the strain-life curve. This happens "
    "with incompatible constants.",
    remedy="Use `--mean-stress-rule morrow` or `--cyclic-curve compatible`.",
)
STRESS_LIFE_DIFFERS = WarningType(
    "stress_life_differs",
    "caution",
    meaning="The life from the stress amplitude differs widely from the life from the matching strain amplitude.",
    trigger="A stress amplitude is given. Basquin's equation, and the strain-life curve at the strain of the cyclic "
    "curve, give lives that differ by more than a factor of {assessment.life.solve.MAX_STRESS_LIFE_FACTOR:g}.",
    remedy="Give the stress amplitude if the load of the part is imposed, and the strain amplitude if its strain is.",
)
MEAN_STRESS_UNKNOWN = WarningType(
    "mean_stress_unknown",
    "caution",
    meaning="The loops of a strain history were not corrected for their mean stresses.",
    trigger="The card has no cyclic stress-strain curve, no mean stress rule is named, and the history is not a single "
    "fully reversed cycle.",
    remedy="Add `K` and `n` to the card. If the mean stresses are small, use `--mean-stress-rule none`.",
)
FAILS_IN_FIRST_BLOCK = WarningType(
    "fails_in_first_block",
    "caution",
    meaning="A crack starts before the load history has been applied once.",
    trigger="Miner's sum of one block is above 1.",
    remedy="Check the units and the scale factor. To find when the crack starts, repeat with the start of the history.",
)
BIAXIAL_MEAN_STRESS = WarningType(
    "biaxial_mean_stress",
    "caution",
    meaning="A uniaxial mean stress rule was applied to biaxial stress.",
    trigger="Both the mean stress and the biaxiality differ from zero. The mean stress is assumed to have the same "
    "biaxiality as the amplitude.",
    remedy="Treat the life as an estimate, and compare it with `strainfit multiaxial`.",
)
TORSIONAL_CONSTANTS_NOT_USED = WarningType(
    "torsional_constants_not_used",
    "note",
    meaning="The biaxial life does not use the card's torsional constants.",
    trigger="The biaxiality is negative, and the card has torsional constants.",
    remedy="No action is needed. For pure shear on the card's torsional curve, use `--shear-strain-amplitude`.",
)
TORSION_ESTIMATED = WarningType(
    "torsion_estimated",
    "note",
    meaning="The torsional constants were estimated from the axial ones by von Mises.",
    trigger="A life is calculated in shear or on a multiaxial path. The card has none of `tau_f`, `b0`, `gamma_f` "
    "and `c0`, and no torsion tests are given.",
    remedy="No action is needed. For a more reliable life, add measured torsional constants to the card, or give "
    "`--torsion-tests` to `strainfit multiaxial`.",
)
ELASTIC_CONSTANTS_DISAGREE = WarningType(
    "elastic_constants_disagree",
    "caution",
    meaning="The card's shear modulus does not match its Young's modulus and Poisson's ratio.",
    trigger="A life is calculated in shear or on a multiaxial path, and the card's `shear_modulus` differs from "
    "E/(2(1 + ν)) by more than {assessment.constants.ISOTROPY_TOLERANCE:%}.",
    remedy="Check `modulus`, `poisson` and `shear_modulus` in the card, and `--poisson` if you gave it.",
)
UNCERTAINTY_DOES_NOT_FIT = WarningType(
    "uncertainty_does_not_fit",
    "caution",
    meaning="The card's `uncertainty` belongs to other constants, so there is no confidence interval.",
    trigger="A constant lies outside the {assessment.intervals.CENTRAL_QUANTILES[0]:%} to "
    "{assessment.intervals.CENTRAL_QUANTILES[1]:%} quantiles of its draws, by more than "
    "{assessment.intervals.ROUNDING_TOLERANCE:%} of its value.",
    remedy="After changing a constant by hand, remove `uncertainty` and `intervals` from the card.",
)
INDEPENDENT_INTERVALS = WarningType(
    "independent_intervals",
    "note",
    meaning="The constants were taken as independent, so the confidence interval is usually too wide.",
    trigger="A constant has an entry in the card's `intervals`, but is not covered by its joint `uncertainty`.",
    remedy="No action is needed. For a narrower interval, use the card that `strainfit run` writes, which includes "
    "the correlations.",
)
CONSTANTS_TAKEN_AS_EXACT = WarningType(
    "constants_taken_as_exact",
    "caution",
    meaning="Some strain-life constants have no interval, so the confidence interval is too narrow.",
    trigger="Some constants have intervals, but at least one of `sigma_f`, `b`, `epsilon_f` and `c` has none.",
    remedy="Add the missing `intervals` to the card, or use the card that `strainfit run` writes.",
)
INTERVALS_LEFT_OUT = WarningType(
    "intervals_left_out",
    "note",
    meaning="The result has no confidence interval, although the card has intervals.",
    trigger="More than {assessment.intervals.MAX_EXACT_ENTRIES} entries differ in more than their amplitude, and "
    "`intervals` is not set. Or none of the constants that this result depends on has an interval.",
    remedy="For a large array, pass `intervals=True`, or repeat the call for the critical entries. Otherwise add "
    "`intervals` for the constants to the card.",
)
OPEN_INTERVAL = WarningType(
    "open_interval",
    "caution",
    meaning="The confidence interval of the life is unbounded on at least one side.",
    trigger="In a command or the report, the lower end is zero, or the upper end exceeds "
    "{assessment.lives.MAX_FINITE_LIFE:g} cycles. This happens if, for example, an exponent could be positive.",
    remedy="Test more specimens, over a wider range of strain amplitudes.",
)
NET_SECTION_YIELDS = WarningType(
    "net_section_yields",
    "caution",
    meaning="The net section of the notched part yields, which reduces the life.",
    trigger="The nominal plastic strain exceeds {assessment.notch.root.YIELDING_FRACTION:%} of the nominal elastic "
    "strain. It is a caution if the section was treated as elastic, and a note if `auto` treated it as yielding. "
    "It is not raised if the net section is set to `yielding`, or to `elastic` with a Kt of 1.",
    remedy="If the section was treated as elastic, use `--net-section yielding`. Otherwise no action is needed.",
    other_severities=("note",),
)
CONFINED_PLASTICITY = WarningType(
    "confined_plasticity",
    "caution",
    meaning="The stress was treated as the local stress of an elastic model.",
    trigger="Kt is 1, the net section is set to `elastic`, and the cyclic curve's plastic strain at this stress "
    "exceeds {assessment.notch.root.YIELDING_FRACTION:%} of the elastic strain.",
    remedy="Check that elastic material surrounds the plastic zone. For a smooth bar, use `--net-section yielding`.",
)
BEYOND_VERIFIED_STRAIN = WarningType(
    "beyond_verified_strain",
    "caution",
    meaning="The local strain is above the range in which the notch rule has been verified.",
    trigger="The local strain amplitude exceeds the rule's limit, which is {laws.notch_rules.MAX_SECANT_STRAIN:%} for "
    "`stowell` and `hardrath-ohman`.",
    remedy="Compare the result with that of another rule, such as `neuber`.",
)
BELOW_LIMIT_STRESS = WarningType(
    "below_limit_stress",
    "caution",
    meaning="The modified Neuber rule gives the elastic stress, with no correction for plasticity.",
    trigger="Kt times the nominal stress is above zero and does not exceed the limit stress.",
    remedy="Check the limit stress, or use the rule `neuber`.",
)
LIMIT_STRESS_NOT_ELASTIC = WarningType(
    "limit_stress_not_elastic",
    "caution",
    meaning="The limit stress of the modified Neuber rule is above the cyclic yield strength.",
    trigger="The cyclic curve's plastic strain at the limit stress exceeds {laws.ramberg_osgood.PROOF_STRAIN:%}.",
    remedy="Choose a limit stress in the elastic range, and check that it is in MPa.",
)
PLASTIC_LIFE_DIFFERS = WarningType(
    "plastic_life_differs",
    "caution",
    meaning="The life from plastic strain differs widely from the life from total strain.",
    trigger="The life is calculated from plastic strain, and the two lives differ by more than a factor of "
    "{assessment.notch.solve.MAX_PLASTIC_LIFE_FACTOR}.",
    remedy="Use `--life-from total`, which is less sensitive to incompatible constants.",
)
MEAN_STRESS_IGNORED = WarningType(
    "mean_stress_ignored",
    "caution",
    meaning="The multiaxial model does not account for the mean stress of this path.",
    trigger="Three times the mean hydrostatic stress exceeds {assessment.multiaxial.data_checks.MIN_MEAN_FRACTION:%} "
    "of σf' in magnitude. Also, the torsional constants are estimated, or κ is below "
    "{assessment.multiaxial.data_checks.MIN_KAPPA} at this life.",
    remedy="Under a tensile mean stress, expect a shorter life than predicted. If the torsional constants are "
    "estimated, add measured ones or give `--torsion-tests`.",
)
STRESS_DOES_NOT_FIT_STRAIN = WarningType(
    "stress_does_not_fit_strain",
    "caution",
    meaning="The path's stresses are far too high for its strains.",
    trigger="The hydrostatic stress amplitude exceeds {assessment.multiaxial.data_checks.MAX_HARDENING_FACTOR} times "
    "two thirds of the cyclic curve's stress at the deviatoric strain amplitude.",
    remedy="Check the units. Stress is in MPa and strain in mm/mm.",
)
STRESS_TOO_LOW = WarningType(
    "stress_too_low",
    "caution",
    meaning="The path's axial stress is far too low for its strains.",
    trigger="In a thin tube, the axial strain amplitude exceeds "
    "{assessment.multiaxial.data_checks.MIN_AXIAL_FRACTION:%} of the equivalent strain, and the axial stress "
    "amplitude is below {assessment.multiaxial.data_checks.MIN_STRESS_FRACTION:%} of the value that the strain-life "
    "constants give.",
    remedy="Give the stabilised axial stress in MPa. Check that it is not zero or in another unit.",
)
STRESS_OPPOSES_STRAIN = WarningType(
    "stress_opposes_strain",
    "caution",
    meaning="The path's axial stress and axial strain have opposite signs.",
    trigger="In a thin tube, the axial strain amplitude exceeds "
    "{assessment.multiaxial.data_checks.MIN_AXIAL_FRACTION:%} of the equivalent strain, and the correlation "
    "coefficient of axial stress and strain is below {assessment.multiaxial.data_checks.MIN_CORRELATION}.",
    remedy="Make tension positive in both columns.",
)
SHEAR_STRAIN_TOO_LOW = WarningType(
    "shear_strain_too_low",
    "caution",
    meaning="The shear strain is too low for the shear stress, so the life may be far too long.",
    trigger="In a path from a file or in a table of tests, the shear stress amplitude exceeds "
    "{assessment.multiaxial.data_checks.MAX_STIFFNESS_FACTOR} times G·γ, plus "
    "{assessment.multiaxial.data_checks.STRESS_NOISE_FRACTION:%} of σf'.",
    remedy="Check that the shear strain is not missing. Give the engineering shear strain γ, which is twice the "
    "tensor component.",
)
PATH_NOT_CLOSED = WarningType(
    "path_not_closed",
    "caution",
    meaning="The strain path ends far from its start, so it may be only part of a cycle.",
    trigger="In a path from a file, the gap between the last and the first point exceeds both "
    "{assessment.multiaxial.data_checks.MAX_GAP_STEPS} times the largest step and "
    "{assessment.multiaxial.data_checks.MAX_GAP_FRACTION:%} of the path's diagonal.",
    remedy="Give one whole cycle.",
)
SEVERAL_CYCLES = WarningType(
    "several_cycles",
    "note",
    meaning="The strain path contains several cycles, but the model treats its outline as one cycle.",
    trigger="Along its principal axis, a path from a file passes its centre by more than "
    "1/{assessment.multiaxial.data_checks.REVERSAL_DIVISOR} of its amplitude at least twice in each direction. It is a "
    "caution if rainflow counting along that axis finds loops below {assessment.multiaxial.data_checks.MIN_ALIKE:%} of "
    "the largest, and they add more than {assessment.multiaxial.data_checks.MAX_IGNORED_DAMAGE:%} to the damage.",
    remedy="No action is needed if the cycles are alike. For variable amplitudes, use `strainfit damage`.",
    other_severities=("caution",),
)
OUTSIDE_TORSION_RANGE = WarningType(
    "outside_torsion_range",
    "caution",
    meaning="The life is outside the range of the torsion tests, so it is an extrapolation.",
    trigger="The torsional constants are fitted to torsion tests, and a finite life lies outside the valid range of "
    "that fit.",
    remedy="Add torsion tests with lives near the predicted one.",
)
TORSION_TAKEN_AS_EXACT = WarningType(
    "torsion_taken_as_exact",
    "caution",
    meaning="The card's torsional constants have no intervals, so the confidence interval is too narrow.",
    trigger="A multiaxial life uses the card's torsional constants. The card has `uncertainty` or `intervals`, but no "
    "interval for `tau_f`.",
    remedy="Add `intervals` for the torsional constants to the card, or give `--torsion-tests`.",
)
RUNOUTS_AS_BOUNDS = WarningType(
    "runouts_as_bounds",
    "note",
    meaning="Runouts give only lower bounds, so they are not counted like failures.",
    trigger="A table of tests has a runout. `strainfit multiaxial` compares it only if it exceeded its predicted "
    "life. `strainfit inelasticity gradient` leaves it out of the mean.",
    remedy="No action is needed. If you expected no runouts, check the columns `cycles` and `runout`.",
)
NO_OBSERVED_LIVES = WarningType(
    "no_observed_lives",
    "note",
    meaning="The predicted lives could not be compared with observed lives.",
    trigger="The table of tests has no failure with a life, and no runout that exceeded its predicted life.",
    remedy="No action is needed. To compare the lives, add a column named `cycles`.",
)
