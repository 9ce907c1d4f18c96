"""Chaboche plasticity."""

from strainfit.core.warning_type import WarningType

CHABOCHE_FAILED = WarningType(
    "chaboche_failed",
    "caution",
    meaning="The Chaboche model could not be calibrated.",
    trigger=(
        "No specimen has a loop with a mean plastic strain width above "
        "{calibration.chaboche.measurements.MIN_LOOP_WIDTH} and there is no usable cyclic curve. Or the cyclic curve "
        "has a plastic strain below {calibration.chaboche.curve.MIN_FINAL_PLASTIC_STRAIN} at the largest fitted "
        "strain. Or the modulus is unknown, or outside {core.physical_limits.MIN_MODULUS} to "
        "{core.physical_limits.MAX_MODULUS} MPa. Or the job of the fit ended with an error."
    ),
    remedy="The message gives the cause. The fit needs the modulus, and loops with plastic strain or K' and n'.",
)
CHABOCHE_SKIPPED = WarningType(
    "chaboche_skipped",
    "note",
    meaning="A run did not fit the Chaboche model to this group.",
    trigger="The group gets no material card, and has no incremental step test.",
    remedy="Fix what prevents the card, or fit the specimens' files with `strainfit chaboche`.",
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
        "A record continues beyond {calibration.chaboche.measurements.UNCRACKED_FRACTION:%} of the specimen's shortest "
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
