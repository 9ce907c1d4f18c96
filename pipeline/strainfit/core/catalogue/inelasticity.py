"""Inelastic strain in high-cycle fatigue."""

from strainfit.core.warning_type import WarningType

WIDTH_NOT_RESOLVED = WarningType(
    "width_not_resolved",
    "caution",
    meaning="The loop width does not differ significantly from zero.",
    trigger="The 95 % confidence interval of the width contains zero.",
    remedy="Use only the upper limit of the width. Average more cycles, or reduce the noise.",
)
WIDTH_UNCERTAIN = WarningType(
    "width_uncertain",
    "caution",
    meaning="The loop width has a wide confidence interval.",
    trigger="Half of the 95 % confidence interval exceeds {assessment.inelasticity.record.MAX_RELATIVE_UNCERTAINTY:%} "
    "of the width, and the interval is above zero.",
    remedy="Average more cycles, or log more samples per cycle.",
)
WIDE_LOOP = WarningType(
    "wide_loop",
    "caution",
    meaning="The hysteresis loops are too wide for the method for thin loops.",
    trigger="The loop width exceeds {assessment.inelasticity.record.MAX_WIDTH_RATIO:%} of the strain amplitude.",
    remedy="Use `strainfit reduce`, which evaluates low-cycle loops.",
)
FEW_SAMPLES = WarningType(
    "few_samples",
    "caution",
    meaning="The record has too few samples per cycle to show the shape of the loop.",
    trigger="The averaged cycles have fewer than {assessment.inelasticity.record.MIN_SAMPLES_PER_CYCLE} usable "
    "samples per cycle on average.",
    remedy="Log at a higher sampling rate.",
)
COARSE_STRAIN = WarningType(
    "coarse_strain",
    "caution",
    meaning="The strain is logged too coarsely to resolve the loop width.",
    trigger="The loop is less than {assessment.inelasticity.record.MIN_STEPS_PER_WIDTH} steps of the logged strain "
    "wide, and the noise is below {assessment.inelasticity.record.MIN_NOISE_PER_STEP} steps.",
    remedy="Export the strain with more digits.",
)
MODULUS_DIFFERS = WarningType(
    "modulus_differs",
    "caution",
    meaning="The modulus of the record differs from the given modulus.",
    trigger="No grip factor is given, and the two moduli differ by more than "
    "{assessment.inelasticity.record.MODULUS_TOLERANCE:%}.",
    remedy="Check the units and the cross-section. If the signal includes the grips, give `--grip-factor`.",
)
SAMPLES_LEFT_OUT = WarningType(
    "samples_left_out",
    "note",
    meaning="Spikes and samples with a missing value were left out of the averaged loop.",
    trigger="A sample lacks its stress, strain or time. Or its stress is "
    "{assessment.inelasticity.averaging.MAX_SCALED_STRESS} amplitudes or more from the mean. Or its strain residual "
    "exceeds {assessment.inelasticity.averaging.SPIKE_DEVIATIONS} robust standard deviations plus "
    "{assessment.inelasticity.averaging.SPIKE_FRACTION:%} of the strain amplitude.",
    remedy="No action is needed. If many samples are affected, check the sensors and the export.",
)
LIFE_DOES_NOT_FALL = WarningType(
    "life_does_not_fall",
    "critical",
    meaning="The tests do not show that life decreases with inelastic strain.",
    trigger="The slope of log life against log inelastic strain is not significantly below zero.",
    remedy="Do not use the predicted life. Add tests over a wider range of amplitudes.",
)
WIDTH_DOES_NOT_RISE = WarningType(
    "width_does_not_rise",
    "critical",
    meaning="The tests do not show that the loop width increases with stress.",
    trigger="The slope of log inelastic strain against log stress amplitude is not significantly above zero.",
    remedy="Do not use the cyclic elastic limit. Add tests over a wider range of stress amplitudes.",
)
BELOW_FITTED_STRAINS = WarningType(
    "below_fitted_strains",
    "caution",
    meaning="The loop is thinner than those to which a card is usually fitted.",
    trigger="Half the inelastic strain, which is the plastic strain amplitude, is above zero and below "
    "{assessment.inelasticity.limit.MIN_FITTED_STRAIN:g}.",
    remedy="Treat the result as an extrapolation. If you have high-cycle tests with measured loop widths, use "
    "`strainfit inelasticity life`.",
)
NEGATIVE_HARDENING = WarningType(
    "negative_hardening",
    "critical",
    meaning="The fitted true stress decreases beyond the proportional limit.",
    trigger="The hardening modulus is below {assessment.inelasticity.true_stress.MIN_HARDENING_FRACTION:%} of the "
    "elastic modulus.",
    remedy="Do not use this curve. Check `--section`, the modulus and the nominal stresses.",
)
NOT_BILINEAR = WarningType(
    "not_bilinear",
    "caution",
    meaning="A bilinear true curve does not fit the nominal stresses well.",
    trigger="The RMS relative error in nominal stress exceeds {assessment.inelasticity.true_stress.MAX_RMS_ERROR:%}.",
    remedy="Check the modulus, or keep only the points near the elastic limit.",
)
ILL_CONDITIONED = WarningType(
    "ill_conditioned",
    "caution",
    meaning="The proportional limit is very sensitive to errors in the stresses.",
    trigger="Independent errors of {assessment.inelasticity.true_stress.STRESS_ERROR:%} in the nominal stresses would "
    "change the proportional limit by more than {assessment.inelasticity.true_stress.MAX_SENSITIVITY:%}.",
    remedy="Add points that lie further apart, with one just beyond the proportional limit.",
)
CARD_TAKEN_AS_EXACT = WarningType(
    "card_taken_as_exact",
    "note",
    meaning="The confidence interval of the stress gradient's effect ignores the card's uncertainty.",
    trigger="At least two tests of the bar failed, and the card has neither `uncertainty` nor `intervals`.",
    remedy="No action is needed. To include the card's uncertainty, use the card that `strainfit run` writes.",
)
TESTS_LEFT_OUT = WarningType(
    "tests_left_out",
    "note",
    meaning="Some tests were left out of the octahedral comparison.",
    trigger="A test has a mean stress, or combines tension and torsion out of phase or on a rectangular path.",
    remedy="No action is needed. To evaluate these tests, use `strainfit multiaxial`.",
)
RUNOUTS_LEFT_OUT = WarningType(
    "runouts_left_out",
    "note",
    meaning="Runouts were not used for the ratio of the fatigue strengths in torsion and tension.",
    trigger="A test of the octahedral comparison is a runout.",
    remedy="No action is needed. If you expected no runouts, check the columns `cycles` and `runout`.",
)
