"""Crack initiation and fracture."""

from strainfit.core.warning_type import WarningType

CRITERION_ADDED = WarningType(
    "criterion_added",
    "note",
    meaning="A criterion that can detect a crack under load control was added.",
    trigger=(
        "The test is load-controlled and no strain_rise criterion was requested. "
        "{model.settings.reduction.LOAD_CONTROL_CRITERION:s} is then added."
    ),
    remedy="No action is needed. To use another percentage, request a criterion such as strain_rise_5.",
)
LOAD_CONTROL = WarningType(
    "load_control",
    "caution",
    meaning="Criteria that use the stress peaks give no life, because the test is load-controlled.",
    trigger=(
        "The test is load-controlled, and onset, an asymmetry criterion or a load_drop criterion was requested. It is "
        "only a note with the default criteria."
    ),
    remedy=(
        "Use a strain_rise criterion or fracture. If the test was strain-controlled, set `control: strain` under "
        "`reduction`."
    ),
    other_severities=("note",),
)
NO_STRESS_REVERSAL = WarningType(
    "no_stress_reversal",
    "caution",
    meaning="The ratio of peak to valley stress cannot show a crack, because the stress does not reverse.",
    trigger=(
        "In the last two thirds of the logged cycles, at most "
        "{reduction.criteria.indicators.MIN_REVERSING_FRACTION:%} have a tensile peak and a compressive valley of "
        "more than {reduction.criteria.indicators.MIN_COMPRESSION:%} of that peak. It affects onset and the asymmetry "
        "criteria."
    ),
    remedy="Use another criterion, such as load_drop_25 or fracture.",
)
NO_TENSION = WarningType(
    "no_tension",
    "caution",
    meaning="A load_drop criterion gives no life, because the peak stress is not tensile.",
    trigger="The peak stress is positive in at most one third of the cycles before fracture.",
    remedy=(
        "If tension is negative in the file, give --tension negative. For a test in compression, use another criterion."
    ),
)
NO_UNLOADING_MODULUS = WarningType(
    "no_unloading_modulus",
    "caution",
    meaning="A modulus_drop criterion gives no life, because no unloading modulus could be measured.",
    trigger="No cycle has an unloading modulus, as in a log that holds only the peaks.",
    remedy="Add a file with complete hysteresis loops of stress and strain, or use another criterion.",
)
NOT_LOGGED_TO_THE_END = WarningType(
    "not_logged_to_the_end",
    "caution",
    meaning="A criterion gives no life, because the data that it needs end before the test does.",
    trigger=(
        "The criterion was not met, and its data end before {reduction.criteria.indicators.MIN_LOGGED_FRACTION:%} of "
        "the cycles under load."
    ),
    remedy="Export the hysteresis loops or strains of the whole test, or use another criterion.",
)
TOO_FEW_CYCLES = WarningType(
    "too_few_cycles",
    "caution",
    meaning="A criterion gives no life, because too few cycles have the data that it needs.",
    trigger=(
        "Fewer than {reduction.criteria.series.MIN_CYCLES} cycles have the quantity that the criterion uses. If the "
        "whole test is that short, the life is still given as a lower bound, unless the last logarithm of the "
        "quantity is {reduction.criteria.indicators.MAX_SHORT_TEST_FALL} or more below the median."
    ),
    remedy="Export more cycles, or use another criterion.",
)
FEW_CYCLES = WarningType(
    "few_cycles",
    "caution",
    meaning="The record has too few cycles to detect a crack.",
    trigger="Fewer than {reduction.criteria.series.MIN_CYCLES} cycles were logged under load.",
    remedy="Check that the file holds the whole test. If it does, give `life_by_hand` in the specimen sheet.",
)
OUTLYING_CYCLES = WarningType(
    "outlying_cycles",
    "note",
    meaning="Cycles with outlying values were left out of the crack detection.",
    trigger=(
        "A single value differs from the median of five by more than {reduction.criteria.series.SPIKE_SCATTERS} "
        "standard deviations and more than {reduction.criteria.series.MIN_SPIKE:%}. In a run of up to ten cycles, the "
        "second limit is {reduction.criteria.series.MIN_BURST:%}. Cycles in the first "
        "{reduction.criteria.onset.SKIPPED_FRACTION:%} of the test are not reported."
    ),
    remedy="No action is needed. If there are many, check the load cell and the controller.",
)
CYCLES_AFTER_FRACTURE = WarningType(
    "cycles_after_fracture",
    "note",
    meaning="The record continues after fracture, and those cycles are not counted.",
    trigger=(
        "The tensile peak stays below {reduction.criteria.ending.NO_LOAD:%} of its highest value, or below "
        "{reduction.criteria.ending.RESIDUAL_LOAD:%} after dropping by more than a factor of "
        "{reduction.criteria.ending.SUDDEN_FACTOR} between two logged cycles. The stress range is used instead if the "
        "peak is below {reduction.criteria.ending.MIN_TENSILE_FRACTION:%} of it. The load must be that low in more "
        "than {reduction.criteria.ending.MIN_UNLOADED_FRACTION:%} of the later cycles."
    ),
    remedy=(
        "No action is needed. If the specimen did not break, correct it with `runout` or `life_by_hand` in the "
        "specimen sheet."
    ),
)
SNAPPED = WarningType(
    "snapped",
    "note",
    meaning="A loss of load at the end of the record is treated as fracture, since a second channel confirms it.",
    trigger=(
        "The load is lost as for load_lost, and the strain or the travel does not spring back, or the counter advances "
        "by {reduction.record.load_loss.MIN_LATER_COUNTS} more cycles. A slower loss is enough if the specimen extends "
        "by {reduction.record.load_loss.MIN_OPENING:%} of its usual range meanwhile."
    ),
    remedy="No action is needed. If the specimen did not break, set `runout` in the specimen sheet.",
)
LOAD_LOST = WarningType(
    "load_lost",
    "caution",
    meaning="A sudden loss of load is treated as fracture, but an emergency stop would look the same.",
    trigger=(
        "In the last samples, the stress drops to below {reduction.record.load_loss.UNLOADED_FRACTION:%} of the recent "
        "peaks within {reduction.record.load_loss.MAX_FRACTURE_DURATION:%} of a cycle or "
        "{reduction.record.load_loss.MAX_FRACTURE_SAMPLES} samples, and {reduction.record.load_loss.MIN_SPEED_RATIO} "
        "times as fast as in the cycle before. No strain, travel or counter confirms a fracture."
    ),
    remedy="Check that the specimen broke, and set `fracture_by_hand` or `runout` in the specimen sheet.",
)
EXTENSION_RUNS_AWAY = WarningType(
    "extension_runs_away",
    "note",
    meaning="A jump of the strain or the travel at the end of a load-controlled test is treated as fracture.",
    trigger=(
        "In the last {reduction.criteria.ending.RUNAWAY_ROWS} rows, an extreme of the strain or the travel moves "
        "outwards by more than {reduction.criteria.ending.MIN_RUNAWAY:%} of its usual range, and "
        "{reduction.criteria.ending.MIN_ACCELERATION:g} times as fast as before. The load does not rise."
    ),
    remedy="No action is needed. If the specimen did not break, set `runout` in the specimen sheet.",
)
ENDING_UNKNOWN = WarningType(
    "ending_unknown",
    "caution",
    meaning="The record cannot show whether the specimen broke or the test was stopped. It is treated as a runout.",
    trigger=(
        "There is no sign of fracture, and one of these holds: the test is or may be load-controlled and its record "
        "ends under load; the load is lost in a way that a stop explains too; or the log skips more than "
        "{reduction.criteria.ending_notices.MAX_SKIPPED_FRACTION:%} of the test before its last row. A test that ends "
        "at a round count of at least {reduction.criteria.ending.MIN_PLANNED_CYCLES} cycles is taken as stopped."
    ),
    remedy="State the outcome with `fracture_by_hand` or `runout` in the specimen sheet.",
)
LOADING_CHANGES = WarningType(
    "loading_changes",
    "caution",
    meaning="The mean or the amplitude changes during the test, so a crack is looked for only between the changes.",
    trigger=(
        "The controlled peak or valley moves by more than {reduction.criteria.stages.MIN_LIMIT_CHANGE:%} of the "
        "amplitude within {reduction.criteria.stages.MAX_CHANGE_DURATION:%} of the test, and the other channel follows "
        "it. The first {reduction.criteria.onset.SKIPPED_FRACTION:%} of the test are not examined."
    ),
    remedy="The lives are not those of one constant loading. Consider `exclude` in the specimen sheet.",
)
MEAN_STRESS_SHIFTS = WarningType(
    "mean_stress_shifts",
    "caution",
    meaning="The compressive peak rises as the tensile peak falls, so the crack may be a change of the mean strain.",
    trigger=(
        "After an onset, the tensile peak ends more than {reduction.criteria.notices.MIN_DRIFT:%} below its stable "
        "line, and the compressive peak gains more than {reduction.criteria.indicators.MIN_COMPRESSION_GAIN:%} of that."
    ),
    remedy="Inspect the specimen. If it has no crack, set `runout` or `exclude` in the specimen sheet.",
)
MEAN_STRESS_DRIFTS = WarningType(
    "mean_stress_drifts",
    "caution",
    meaning="A small fall of the ratio of peak to valley stress is not treated as a crack, since the range is steady.",
    trigger=(
        "The specimen did not break, and the ratio falls by less than {reduction.criteria.onset.CLEAR_DEPTH:%} over at "
        "least {reduction.criteria.onset.MIN_GROWTH_ROWS} rows. The compressive peak gains more than "
        "{reduction.criteria.indicators.MIN_COMPRESSION_GAIN:%} of what the tensile peak loses, and the stress range "
        "has no onset."
    ),
    remedy="Check the zero of the load cell. If the specimen has a crack, give `life_by_hand` in the specimen sheet.",
)
FALL_ACROSS_GAP = WarningType(
    "fall_across_gap",
    "caution",
    meaning="A crack may have started in a long gap of the log, so the lives may be too long.",
    trigger=(
        "Across a gap of more than {reduction.criteria.series.LONG_GAP:%} of the test, the peak ratio falls by more "
        "than {reduction.criteria.notices.MIN_DRIFT:%}, which relaxation of a mean stress explains. Without a ratio, "
        "the tensile peak or the stiffness falls by more than {reduction.criteria.notices.MIN_PEAK_CHANGE:%}."
    ),
    remedy="Export the missing cycles, or inspect the specimen and give `life_by_hand` in the specimen sheet.",
)
LIFE_FROM_FEW_ROWS = WarningType(
    "life_from_few_rows",
    "caution",
    meaning="A life rests on one or two rows of the log.",
    trigger=(
        "At most {reduction.criteria.notices.MAX_FEW_ROWS} rows show the fall, and no fracture confirms it soon "
        "after. Or the life lies in a gap of the log that is longer than "
        "{reduction.criteria.ending_notices.MAX_SKIPPED_FRACTION:%} of it."
    ),
    remedy="Export more cycles, or check the specimen and give `life_by_hand` in the specimen sheet.",
)
STOPPED_AT_FAILURE = WarningType(
    "stopped_at_failure",
    "note",
    meaning="The record ends with a large loss of load or stiffness, which is treated as fracture.",
    trigger=(
        "After an onset, the tensile peak (under load control, the stiffness) ends at least "
        "{reduction.criteria.indicators.FAILURE_LOSS:%} below its stable line. More than half of that loss is enough "
        "if the fall would reach it within another {reduction.criteria.indicators.EXTRAPOLATED_FRACTION:%} of the "
        "life."
    ),
    remedy="No action is needed. The fracture life then depends on the limit that was set on the machine.",
)
SUDDEN_DROP = WarningType(
    "sudden_drop",
    "caution",
    meaning="A sudden drop of the tensile peak in the last cycle is treated as fracture.",
    trigger=(
        "Under strain control, the last tensile peak is more than {reduction.criteria.indicators.FAILURE_LOSS:%} "
        "below those shortly before it. The compressive peak and the strain amplitude keep "
        "{reduction.criteria.indicators.MIN_COMPLETE_CYCLE:%} of their values, and there is no other sign of "
        "fracture."
    ),
    remedy="Check that the specimen broke. If it did not, set `runout` in the specimen sheet.",
)
ENDED_BEFORE_FRACTURE = WarningType(
    "ended_before_fracture",
    "note",
    meaning="The specimen has a crack, but the record ends before fracture.",
    trigger=(
        "The peak ratio has an onset, but the load has dropped by less than "
        "{reduction.criteria.indicators.FAILURE_LOSS:%} and there is no other sign of fracture. It is a caution if "
        "the ratio has fallen by less than {reduction.criteria.ending_notices.MIN_CONVINCING_FALL:%}."
    ),
    remedy=(
        "The criteria that were not met count as runouts. If the test went on, export the rest of it. If it is a "
        "caution, inspect the specimen, and set `runout` in the specimen sheet if it has no crack."
    ),
    other_severities=("caution",),
)
RATIO_SHIFT = WarningType(
    "ratio_shift",
    "caution",
    meaning="A step down in the ratio of peak to valley stress is not treated as a crack.",
    trigger=(
        "The stable trend of the ratio has a step down of more than {reduction.criteria.onset.MIN_DEPTH:%}. Or the "
        "ratio falls by {reduction.criteria.onset.MIN_DEPTH:%} to {reduction.criteria.onset.CLEAR_DEPTH:%}, starting "
        "before {reduction.criteria.onset.LATEST_STEP:%} of the test, and the last quarter of the fall is at most "
        "{reduction.criteria.onset.MIN_GROWTH} times as deep as the second."
    ),
    remedy=(
        "Check whether the test was restarted or the extensometer slipped. If the specimen cracked at that cycle, "
        "give `life_by_hand` in the specimen sheet."
    ),
)
RATIO_DRIFTS = WarningType(
    "ratio_drifts",
    "note",
    meaning="A steady decrease of the ratio of peak to valley stress is treated as its trend, not as a crack.",
    trigger=(
        "The trend of the ratio decreases by more than {reduction.criteria.notices.MIN_DRIFT:%} between "
        "{reduction.criteria.onset.SETTLING_FRACTION:%} and 100 % of the onset life, or of the test if there is no "
        "onset."
    ),
    remedy="No action is needed if a mean stress was relaxing. Otherwise inspect the specimen for an early crack.",
)
RATIO_CLIMBS = WarningType(
    "ratio_climbs",
    "caution",
    meaning="The ratio of peak to valley stress increases before the crack, so the onset may be found late.",
    trigger=(
        "The trend of the ratio increases by more than {reduction.criteria.notices.MIN_DRIFT:%} between "
        "{reduction.criteria.onset.SETTLING_FRACTION:%} and 100 % of the onset life."
    ),
    remedy="Check the plot of the ratio. A criterion with a larger percentage, such as asymmetry_20, is less affected.",
)
PEAKS_RISE = WarningType(
    "peaks_rise",
    "caution",
    meaning="Both stress peaks rise at the end of the test, as with a crack outside the gauge length.",
    trigger=(
        "The peak ratio shows no crack, and both peaks end more than {reduction.criteria.notices.MIN_PEAK_CHANGE:%} "
        "above their stable lines and above their lowest levels in the second half of the test."
    ),
    remedy="Inspect the specimen. Its lives are at best lower bounds, so consider `exclude` in the specimen sheet.",
)
COMPRESSION_FALLS = WarningType(
    "compression_falls",
    "caution",
    meaning="The compressive peak falls more than the tensile peak, which a crack does not cause.",
    trigger=(
        "The peak ratio shows no crack, and the final loss of the compressive peak exceeds both zero and that of the "
        "tensile peak by more than {reduction.criteria.notices.MIN_PEAK_CHANGE:%}."
    ),
    remedy="If tension is negative in the file, give --tension negative. Otherwise inspect the specimen for buckling.",
)
PEAKS_COLLAPSE = WarningType(
    "peaks_collapse",
    "caution",
    meaning="Both stress peaks fall at the end of the test, so their ratio shows no crack.",
    trigger=(
        "The peak ratio shows no crack, and both peaks end more than {reduction.criteria.notices.MIN_PEAK_CHANGE:%} "
        "below their stable lines, and compression_falls does not apply."
    ),
    remedy=(
        "Inspect the specimen for buckling or many small cracks, and check whether the extensometer slipped. A "
        "load_drop criterion can still give a life."
    ),
)
PEAKS_FALL_ALIKE = WarningType(
    "peaks_fall_alike",
    "note",
    meaning="A gradual decrease of both stress peaks is treated as cyclic softening, not as a crack.",
    trigger=(
        "The peak ratio shows no crack, and both peaks end more than {reduction.criteria.indicators.FAILURE_LOSS:%} "
        "below their highest values. None of peaks_rise, compression_falls and peaks_collapse applies."
    ),
    remedy="No action is needed. If the material should not soften this much, inspect the specimen.",
)
FRACTURE_BY_HAND = WarningType(
    "fracture_by_hand",
    "note",
    meaning="The specimen sheet states that the specimen broke. Criteria that were met before keep their lives.",
    trigger=(
        "The column `fracture_by_hand` is filled in. It is a caution if the smaller of the stated cycle and the last "
        "logged cycle under load is below {reduction.criteria.indicators.MIN_LOGGED_FRACTION:%} of the larger."
    ),
    remedy="If it is a caution, check the stated cycle, and that no file of the test is missing.",
    other_severities=("caution",),
)
LIFE_AFTER_FRACTURE = WarningType(
    "life_after_fracture",
    "caution",
    meaning="After a manual change, the life under a criterion is longer than the life to fracture.",
    trigger="A life was set by hand, and another life of the specimen exceeds that of the criterion fracture.",
    remedy="Correct the lives in the specimen sheet. `fracture_by_hand` also limits the lives of the other criteria.",
)
