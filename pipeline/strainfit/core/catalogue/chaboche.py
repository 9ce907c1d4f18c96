"""Chaboche plasticity."""

from strainfit.core.warning_type import WarningType

CHABOCHE_FAILED = WarningType(
    "chaboche_failed",
    "caution",
    meaning="The Chaboche model could not be calibrated.",
    trigger=(
        "No specimen has a hysteresis loop with a width in plastic strain above "
        "{calibration.chaboche.selection.MIN_LOOP_WIDTH}, and K' and n' are unknown or flagged. Or the cyclic curve "
        "has a plastic strain below {calibration.chaboche.curve.MIN_FINAL_PLASTIC_STRAIN} at the largest fitted "
        "strain. Or the modulus is unknown, or outside {core.physical_limits.MIN_MODULUS} to "
        "{core.physical_limits.MAX_MODULUS} MPa. Or the job of the fit ended with an error."
    ),
    remedy=(
        "The message gives the cause. The fit needs the modulus, and a record of stress and strain with plastic strain "
        "and a reversal. Without such a record it needs K' and n', from a group that is not flagged or from a step "
        "test. If the job ended with an error, see its log."
    ),
)
CHABOCHE_SKIPPED = WarningType(
    "chaboche_skipped",
    "note",
    meaning="A run did not fit the Chaboche model to this group.",
    trigger="The group gets no material card, and has no incremental step test. Or it has stress-life tests, which "
    "give neither plastic loops nor K' and n'.",
    remedy="No action is needed for stress-life tests. Otherwise, fix what prevents the card, or fit the specimens' "
    "files with `strainfit chaboche`.",
)
CHABOCHE_POOR_FIT = WarningType(
    "chaboche_poor_fit",
    "caution",
    meaning="The Chaboche model reproduces the measured stresses poorly.",
    trigger="The RMS error in stress exceeds {calibration.chaboche.quality.MAX_ERROR:%} of the stress amplitude.",
    remedy="Compare the simulated and the measured loops. Fit only the strain levels that the analysis needs.",
)
CHABOCHE_UNDETERMINED = WarningType(
    "chaboche_undetermined",
    "note",
    meaning="The data does not determine some of the Chaboche constants individually.",
    trigger=(
        "A constant is at a bound of the search. Or, in a linear approximation, changing it by a factor of "
        "{calibration.chaboche.quality.MAX_FREE_FACTOR} and refitting the others raises the RMS error by less than "
        "{calibration.chaboche.quality.NOTICEABLE_ERROR_RISE:%}."
    ),
    remedy=(
        "Use the constants only as a complete set. A larger amplitude determines the slowest backstress better, and "
        "more cycles determine Q and b better."
    ),
)
CHABOCHE_NOT_SATURATED = WarningType(
    "chaboche_not_saturated",
    "caution",
    meaning="The data ends before cyclic hardening or softening has saturated.",
    trigger=(
        "At the end of the data, b times the accumulated plastic strain is below "
        "{calibration.chaboche.fit.SATURATION}. The model's yield stress would still change by more than "
        "{calibration.chaboche.fit.MAX_REMAINING_HARDENING:%} of the stress amplitude at the largest strain."
    ),
    remedy="Test more cycles, or simulate no more cycles than were tested.",
)
CHABOCHE_OFF_CYCLIC_CURVE = WarningType(
    "chaboche_off_cyclic_curve",
    "caution",
    meaning="The Chaboche model and the cyclic curve (K', n') give different stresses.",
    trigger=(
        "At the strain amplitude of some specimen, the model's stress amplitude at mid-life differs from the cyclic "
        "curve by more than {calibration.chaboche.fit.MAX_CURVE_DIFFERENCE:%}."
    ),
    remedy="Do not mix stresses from the model with stresses from the cyclic curve in one analysis.",
)
CHABOCHE_BEFORE_CRACK = WarningType(
    "chaboche_before_crack",
    "note",
    meaning="The last cycles of a cracked or broken specimen are left out of the Chaboche fit.",
    trigger=(
        "A record continues beyond {calibration.chaboche.selection.UNCRACKED_FRACTION:%} of the specimen's shortest "
        "life under any criterion. In a short record at variable amplitude, it is raised only if the specimen breaks."
    ),
    remedy="No action is needed. If the specimen had no crack, check its lives with `strainfit reduce`.",
)
CHABOCHE_SOME_SPECIMENS = WarningType(
    "chaboche_some_specimens",
    "note",
    meaning="The Chaboche model is fitted to a selection of the specimens, and its error is computed on all.",
    trigger="More than {calibration.chaboche.fit.MAX_SPECIMENS} specimens have loops with plastic strain.",
    remedy="No action is needed. The selection is spread over the strain amplitudes.",
)
CHABOCHE_SPECIMENS_LEFT_OUT = WarningType(
    "chaboche_specimens_left_out",
    "note",
    meaning="Some specimens have no data that the Chaboche fit can use.",
    trigger=(
        "A specimen has no complete loop of at least {calibration.chaboche.selection.MIN_LOOP_SAMPLES} samples before "
        "its crack, or its loops are narrower than {calibration.chaboche.selection.MIN_LOOP_WIDTH} in plastic strain."
    ),
    remedy="No action is needed for an elastic test or a peak log. Otherwise check the file that the message names.",
)
CHABOCHE_SEPARATE_LOOPS = WarningType(
    "chaboche_separate_loops",
    "note",
    meaning="Each file was fitted as a stabilised loop of its own.",
    trigger=(
        "Each file given to `strainfit chaboche` holds only stabilised loops, and neither a counter nor the time "
        "continues from file to file. If the names give cycle numbers, the amplitudes also differ."
    ),
    remedy="No action is needed. If the loops show the hardening of one test, put their cycle numbers into the files.",
)
CHABOCHE_WITHOUT_FIRST_LOADING = WarningType(
    "chaboche_without_first_loading",
    "note",
    meaning="The Chaboche model describes only material that has already been cycled.",
    trigger="Every record is a stabilised loop, or starts after the first loading.",
    remedy="No action is needed for stabilised cycles. For the first cycles, add a record from the start of a test.",
)
