"""Tensile tests."""

from strainfit.core.warning_type import WarningType

MODULUS_UNSURE = WarningType(
    "modulus_unsure",
    "caution",
    meaning="The modulus from a tensile curve is uncertain, and a campaign does not use it.",
    trigger=(
        "The elastic range has too few samples to estimate an error, or the standard error of E exceeds "
        "{reduction.tensile.evaluate.MAX_MODULUS_ERROR:%}, or E exceeds "
        "{core.physical_limits.MAX_METAL_MODULUS} MPa. Or the RMS nonlinearity of the fitted range is "
        "{reduction.tensile.elastic.WAVY_LIMIT:%} of its strain or more, or that range starts above "
        "{reduction.tensile.evaluate.MAX_LINE_START:%} of the yield stress, or the toe region exceeds "
        "{reduction.tensile.evaluate.MAX_TOE:%} of the elastic strain. Or E differs from the value in the file's "
        "header by more than {workflow.tensile.MODULUS_TOLERANCE:%}."
    ),
    remedy="Use a separately measured modulus. Rp0.2 is much less affected than E.",
)
NO_ELASTIC_LINE = WarningType(
    "no_elastic_line",
    "caution",
    meaning="E and Rp0.2 are not given, because no elastic line could be fitted.",
    trigger=(
        "The record has no strain, or the valid strain ends before "
        "{reduction.tensile.evaluate.MIN_STRESS_WITH_STRAIN:%} of the highest stress, or the samples before yielding "
        "are too few or do not give a rising line."
    ),
    remedy="Select the strain column or give the gauge length. If the samples are too few, use a higher sampling rate.",
)
NO_YIELD = WarningType(
    "no_yield",
    "caution",
    meaning="Rp0.2 is not given, because the curve has too little plastic strain.",
    trigger=(
        "The valid part of the curve never crosses the elastic line shifted by {laws.ramberg_osgood.PROOF_STRAIN:%}."
    ),
    remedy="No action is needed if the material is brittle. Otherwise check the extensometer.",
)
ENDS_BEFORE_MAXIMUM = WarningType(
    "ends_before_maximum",
    "caution",
    meaning="Rm is not given, because the test ends while the force could still rise.",
    trigger=(
        "The record has no final drop, and Z does not show a fracture without necking. After its maximum, the stress "
        "falls by at most {reduction.tensile.strength.MIN_NECKING_FALL:%}, "
        "{reduction.tensile.strength.NECKING_SERRATIONS} times its serrations or "
        "{reduction.tensile.strength.NECKING_SIGMAS} times its noise, or it falls only by unloading or after a yield "
        "point."
    ),
    remedy="Export the whole test. The message gives the highest stress, which is a lower bound of Rm.",
)
NO_NECKING = WarningType(
    "no_necking",
    "note",
    meaning="The force drops directly from its maximum, without necking.",
    trigger=(
        "The record has a final drop, but the stress before it has fallen by at most "
        "{reduction.tensile.strength.MIN_NECKING_FALL:%}, {reduction.tensile.strength.NECKING_SERRATIONS} times its "
        "serrations or {reduction.tensile.strength.NECKING_SIGMAS} times its noise, or only after a yield point. Z "
        "does not confirm a fracture without necking."
    ),
    remedy="Check that the specimen broke there. Rm is not valid if the test was stopped or the specimen slipped.",
)
STRAIN_ENDS_EARLY = WarningType(
    "strain_ends_early",
    "note",
    meaning="The strain signal ends before the highest stress, so the curve is incomplete.",
    trigger=(
        "After Rp0.2, the strain jumps, stops changing or is missing. This happens more than "
        "{reduction.tensile.evaluate.MAX_MISSING_STRAIN:%} of the samples before the highest stress."
    ),
    remedy="No action is needed if the extensometer was removed. Otherwise check it for slipping.",
)
NO_FINAL_DROP = WarningType(
    "no_final_drop",
    "note",
    meaning="The last force of the record is used as the force at fracture.",
    trigger=(
        "Rm and Z are known, the record has no sudden final drop of at least {reduction.tensile.ending.MIN_DROP:%} of "
        "the highest stress, and no_fracture_force does not apply."
    ),
    remedy="Check that the record continues to fracture. If it does not, the true fracture strength is too high.",
)
NO_FRACTURE_FORCE = WarningType(
    "no_fracture_force",
    "caution",
    meaning="The true fracture strength is not given, because the force at fracture is not known.",
    trigger=(
        "Z is known, but Rm is not. Or the record has no final drop, and its last force is below "
        "{reduction.tensile.strength.MIN_FRACTURE_FORCE:%} of the maximum, or above "
        "{reduction.tensile.strength.MAX_NECKED_FORCE:%} of it although Z exceeds "
        "{reduction.tensile.strength.DEEP_NECK:.3f}."
    ),
    remedy="Export the whole test, or give `fracture_strength` in the config if it is known.",
)
NO_FRACTURE_AREA = WarningType(
    "no_fracture_area",
    "note",
    meaning="Z, δf and the true fracture strength are not given, because a cross-section is not known.",
    trigger=(
        "The cross-section after fracture is not known. It is a caution if that one is known and the original "
        "cross-section is not."
    ),
    remedy=(
        "Give --fracture-area or --fracture-diameter, and --area or --diameter. In a campaign, use the corresponding "
        "columns of the specimen sheet."
    ),
    other_severities=("caution",),
)
TRUE_MEASURES_SUSPECTED = WarningType(
    "true_measures_suspected",
    "caution",
    meaning="The file seems to hold true stress and strain, but it was read as engineering values.",
    trigger=(
        "`true_measures` is not set, and the strain reaches {reduction.tensile.measures.MIN_STRAIN:%} with at least "
        "{reduction.tensile.measures.MIN_SAMPLES} samples above {reduction.tensile.measures.FLOW_STRAIN:%}. Over "
        "those samples, exp(strain) − 1 is more than {reduction.tensile.measures.MIN_IMPROVEMENT} times closer to a "
        "straight line in time than the strain itself."
    ),
    remedy="If the file holds true values, give --true-measures, or set `true_measures` in the specimen sheet.",
)
SPIKES_REMOVED = WarningType(
    "spikes_removed",
    "note",
    meaning="Single samples that leave the tensile curve and return at once were removed.",
    trigger=(
        "The steps to and from a sample of stress or strain have opposite signs. Both exceed "
        "{reduction.tensile.noise.SPIKE_STEPS} times the steps around them, {reduction.tensile.noise.SPIKE_SIGMAS} "
        "times the noise, and {reduction.tensile.noise.MIN_SPIKE:%} of the signal."
    ),
    remedy="No action is needed. If there are many, check the sensors and their cables.",
)
_TOLERANCES = (
    "{reduction.tensile.merge.PROPERTIES[modulus][2]:%} for E, "
    "{reduction.tensile.merge.PROPERTIES[yield_strength][2]:%} for Rp0.2, "
    "{reduction.tensile.merge.PROPERTIES[tensile_strength][2]:%} for Rm, "
    "{reduction.tensile.merge.PROPERTIES[fracture_strength][2]:%} for the true fracture strength or "
    "{reduction.tensile.merge.PROPERTIES[reduction_of_area][2]:%} for Z"
)
TENSILE_DISAGREES = WarningType(
    "tensile_disagrees",
    "caution",
    meaning="The tensile tests disagree with a material property from another source, which is used.",
    trigger=f"The median of the tests differs from the value in use by more than {_TOLERANCES}.",
    remedy="Check which value is correct. To use the tests' value, enter it in the config.",
)
TENSILE_SCATTER = WarningType(
    "tensile_scatter",
    "caution",
    meaning="The tensile tests of one material differ more than expected, and their median is used.",
    trigger=f"A property is taken from the tests, and its range divided by its median exceeds {_TOLERANCES}.",
    remedy="Check the dimensions and the material of the specimens that the message names.",
)
TENSILE_VALUES_USED = WarningType(
    "tensile_values_used",
    "note",
    meaning="Material properties were taken from the tensile tests.",
    trigger="The tensile tests give a property that is not known from another source. Their median is used.",
    remedy="No action is needed. To use another value, enter it in the config.",
)
