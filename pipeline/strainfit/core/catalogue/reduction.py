"""Reduction of a fatigue test."""

from strainfit.core.warning_type import WarningType

# Samples of a record

MISSING_STRESS = WarningType(
    "missing_stress",
    "caution",
    meaning="Samples without a stress were left out.",
    trigger="At least one sample of a record has no finite stress or force.",
    remedy="A few missing samples do no harm. If there are many, check the export, since peaks may be missing.",
)
MISSING_STRAIN = WarningType(
    "missing_strain",
    "caution",
    meaning="Missing strain values were interpolated.",
    trigger="A run of up to {reduction.record.cleaning.MAX_INTERPOLATED} samples has no strain. Longer runs stay "
    "missing, and do not raise this warning.",
    remedy="A few missing values do no harm. If there are many, check the extensometer and the export.",
)
_SPIKE = (
    "Up to {reduction.record.cleaning.MAX_INTERPOLATED} samples jump away from the signal and back. The jump exceeds "
    "the local slope by more than {reduction.record.cleaning.MIN_SPIKE_FRACTION:%} of the channel's range and "
    "{reduction.record.cleaning.MIN_SPIKE_SIGMAS} standard deviations of its noise. It is a caution if a spike exceeds "
    "{reduction.record.cleaning.LARGE_SPIKE_FRACTION:%} of the range."
)
STRESS_SPIKES_REMOVED = WarningType(
    "stress_spikes_removed",
    "note",
    meaning="Short spikes in the stress were replaced by linear interpolation.",
    trigger=_SPIKE,
    remedy="No action is needed for electrical noise. If a spike was a real overload, consider excluding the specimen.",
    other_severities=("caution",),
)
STRAIN_SPIKES_REMOVED = WarningType(
    "strain_spikes_removed",
    "note",
    meaning="Short spikes in the strain were replaced by linear interpolation.",
    trigger=_SPIKE,
    remedy="No action is needed for electrical noise. If the spikes are large, check the extensometer and its cable.",
    other_severities=("caution",),
)
STRAIN_NOISE = WarningType(
    "strain_noise",
    "note",
    meaning="The strain is noisy, so its peaks were corrected and more cycles were averaged.",
    trigger="The record has whole loops, and the standard deviation of the strain noise exceeds "
    "{reduction.record.reading.MIN_REPORTED_NOISE:%} of the strain amplitude.",
    remedy="No action is needed. If the noise is unexpected, check the range and the cable of the extensometer.",
)
STRESS_NOISE = WarningType(
    "stress_noise",
    "note",
    meaning="The stress is noisy, which raises its measured peaks. They were corrected.",
    trigger="The standard deviation of the noise exceeds {reduction.record.stress_noise.MIN_STRESS_NOISE:%} of the "
    "stress range, and it raises the stress amplitude by more than the same fraction.",
    remedy="No action is needed. If the noise is unexpected, check the range and the cable of the load cell.",
)
TIPS_BETWEEN_SAMPLES = WarningType(
    "tips_between_samples",
    "note",
    meaning="The loop tips fall between samples, and were restored by extending the ramps.",
    trigger="More than {reduction.record.tips.MIN_LOOPS} evenly sampled loops with straight ramps have more than "
    "{reduction.record.tips.MIN_SAMPLES} and fewer than {reduction.record.tips.MAX_SAMPLES} samples each, and "
    "sampling cuts more than {reduction.record.tips.MIN_TIP_LOSS:%} off the strain amplitude.",
    remedy="No action is needed. A higher sampling rate avoids the correction in future tests.",
)
INCOMPLETE_CYCLES = WarningType(
    "incomplete_cycles",
    "note",
    meaning="Parts of the record with less than one whole cycle were left out.",
    trigger="Between two logging gaps there is only one sample, or the stress travels less than "
    "{reduction.record.segmentation.MIN_TRAVEL} times its range (a whole cycle travels twice its range). A last "
    "isolated cycle is also left out if it has less than {reduction.record.scan.MIN_LAST_CYCLE_FRACTION:%} of the "
    "samples of the one before.",
    remedy="No action is needed. If many parts are left out, set the machine to log whole cycles.",
)
PARTIAL_UNLOADINGS = WarningType(
    "partial_unloadings",
    "note",
    meaning="Partial unloadings within the cycles were not counted as cycles.",
    trigger="A branch is interrupted by an unloading of {reduction.record.partial_unloadings.MIN_DEPTH:%} to "
    "{reduction.record.partial_unloadings.MAX_DEPTH:%} of the stress range. It is not repeated at once, is off the "
    "centre of the loop, and its own loop is narrower than {reduction.record.partial_unloadings.MAX_WIDTH:%} of its "
    "strain range.",
    remedy="No action is needed if the test had such unloadings, for example to measure the stiffness.",
)
IRREGULAR_CYCLES = WarningType(
    "irregular_cycles",
    "critical",
    meaning="The stress reversals come at irregular intervals, as in noise or random loading.",
    trigger="There are at least {reduction.record.reading.MIN_CYCLE_LENGTHS} intervals between stress peaks, and "
    "their scatter is at least {reduction.record.reading.MAX_LENGTH_SCATTER:%} of their median length in samples.",
    remedy="Check which column is read as stress or force. Random loading gives no fatigue life.",
)

# Cycle numbers

CYCLES_COUNTED = WarningType(
    "cycles_counted",
    "note",
    meaning="The cycles were counted from the stress reversals, starting at 1.",
    trigger="The record has no cycle counter. It is a caution if there is a counter that never changes.",
    remedy="No action is needed if every cycle was logged. Otherwise select the counter with --column cycle=NAME.",
    other_severities=("caution",),
)
CYCLES_FROM_CLOCK = WarningType(
    "cycles_from_clock",
    "caution",
    meaning="Cycles that were not logged were counted from the elapsed time and the period.",
    trigger="A record without a working counter has at least {reduction.numbering.MIN_CASES} gaps in its time, and "
    "their median distance is at most {reduction.numbering.MAX_LOGGED_RUN} logged cycles.",
    remedy="Check that the test was never paused, since pauses are counted as cycles. If possible, export the counter.",
)
CLOCK_GAPS = WarningType(
    "clock_gaps",
    "caution",
    meaning="Gaps in the time were treated as pauses, in which no cycles ran.",
    trigger="A record without a working counter has gaps in its time. There are fewer than "
    "{reduction.numbering.MIN_CASES}, or their median distance exceeds {reduction.numbering.MAX_LOGGED_RUN} logged "
    "cycles.",
    remedy="If the test ran on without logging, the lives are too short. Export the counter, or set the life by hand.",
)
TIME_RUNS_BACKWARDS = WarningType(
    "time_runs_backwards",
    "caution",
    meaning="The time decreases within the test, which was probably stopped and restarted.",
    trigger="The time of a cycle is earlier than that of the cycle before it. The order of the file is kept.",
    remedy="Check that the rows and the files are in the right order, and that the restart did not affect the life.",
)
COUNTER_RESTARTED = WarningType(
    "counter_restarted",
    "caution",
    meaning="The cycle counter restarts or wraps round, and the count was continued.",
    trigger="The counter of a record or a peak log decreases, and the rows are neither unsorted nor repeated.",
    remedy="Compare the last cycle with the laboratory's own count, and check that the file holds only one test.",
)
COUNTER_HALF_CYCLES = WarningType(
    "counter_half_cycles",
    "caution",
    meaning="The counter counts half cycles or segments, and was divided to give cycles.",
    trigger="The counter of a record advances by 2 or more per stress cycle, after rounding. It is divided by at most "
    "{reduction.numbering.MAX_TICKS_PER_CYCLE}. If only isolated cycles were logged, it advances by "
    "2 ± {reduction.numbering.HALF_CYCLE_TOLERANCE} per period.",
    remedy="Compare the last cycle with the laboratory's own count.",
)
COUNTER_SLIPS = WarningType(
    "counter_slips",
    "caution",
    meaning="Single wrong values of the cycle counter were ignored.",
    trigger="In a record, one sample's counter differs from its two equal neighbours. In a peak log, one row's "
    "counter lies outside the values of its two rising neighbours.",
    remedy="A few wrong values do no harm. If there are many, check which column is read as the counter.",
)
COUNTER_DISAGREES = WarningType(
    "counter_disagrees",
    "caution",
    meaning="The cycle counter sticks or drifts, so the stress reversals were counted instead.",
    trigger="Where logging is continuous, the counter and the count of reversals drift apart by more than "
    "{reduction.numbering.COUNT_TOLERANCE} cycles plus the square root of the number of logging gaps.",
    remedy="Check which column is read as the counter, and compare the last cycle with the laboratory's own count.",
)
COUNTER_AND_CLOCK_DISAGREE = WarningType(
    "counter_and_clock_disagree",
    "caution",
    meaning="The cycle counter does not agree with the elapsed time.",
    trigger="The counter jumps by more than {reduction.numbering.COUNT_TOLERANCE} cycles in less than "
    "{reduction.numbering.MIN_TIME_FRACTION:%} of the time that they need, and is followed. Or it makes fewer than "
    "{reduction.numbering.MIN_CASES} jumps in a continuous record, each within one period, and these are ignored. Or "
    "the period of the loops differs from that of the peak log by more than "
    "{reduction.joining.MAX_PERIOD_DIFFERENCE:%}.",
    remedy="Check whether the counter or the time is right. If the count is wrong, set the life by hand.",
)

# Peak logs, and their loops

MISSING_CYCLE = WarningType(
    "missing_cycle",
    "caution",
    meaning="Rows of the peak log without a cycle number were left out.",
    trigger="At least one row has a stress but no cycle number.",
    remedy="Fill in the cycle numbers if the rows are near the end of the life.",
)
LOG_SORTED = WarningType(
    "log_sorted",
    "caution",
    meaning="The rows of the peak log were sorted by cycle number.",
    trigger="The counter decreases more than {reduction.peak_log.MAX_RESTARTS} times, and in more than "
    "{reduction.peak_log.MAX_RESTART_FRACTION:%} of the rows.",
    remedy="Check that the right column is read as the counter, and that the file holds only one test.",
)
CYCLES_REPEATED = WarningType(
    "cycles_repeated",
    "caution",
    meaning="Rows of the peak log that repeat earlier cycles were left out.",
    trigger="The counter decreases, but each time it stays above {reduction.peak_log.MIN_RESUMED_FRACTION:%} of its "
    "value in the row before, as it does when a test is resumed.",
    remedy="If the specimen really went through these cycles twice, correct the counter or set the life by hand.",
)
CYCLES_MERGED = WarningType(
    "cycles_merged",
    "caution",
    meaning="Rows of the peak log with the same cycle number were merged.",
    trigger="Consecutive rows have the same whole cycle number. Their highest peak and lowest valley are kept.",
    remedy="If the counter was stuck, the lives are too short. Correct the counter, or set the life by hand.",
)
RECORD_WITHOUT_CYCLES = WarningType(
    "record_without_cycles",
    "caution",
    meaning="The record that comes with a peak log has no whole cycle, and was not used.",
    trigger="A specimen has a peak log and a record, and the stress of the record never goes through a whole cycle.",
    remedy="Check that the record is the right file, and which of its columns is read as stress or force.",
)
LOOPS_NUMBERED_BY_CLOCK = WarningType(
    "loops_numbered_by_clock",
    "note",
    meaning="The loops have no cycle counter, and were numbered from the time channel of the peak log.",
    trigger="The loops have no working counter, both files have a rising time, and the times give the loops at least "
    "{reduction.joining.MIN_DISTINCT_FRACTION:%} as many different cycle numbers as there are loops.",
    remedy="No action is needed if both files use the same clock. Otherwise export the loops with their cycle numbers.",
)
LOOPS_NOT_NUMBERED = WarningType(
    "loops_not_numbered",
    "caution",
    meaning="It is unknown to which cycles of the peak log the loops belong.",
    trigger="The loops have no working counter and cannot be numbered by time. Their count is more than "
    "{reduction.numbering.COUNT_TOLERANCE} cycles below {reduction.joining.MIN_COUNTED_FRACTION:%} of the peak log's.",
    remedy="Export the loops with their cycle numbers. Until then, do not rely on the loop width and energy.",
)
COUNTS_DISAGREE = WarningType(
    "counts_disagree",
    "caution",
    meaning="The cycle numbers of the loops do not match the peak log, from which the lives come.",
    trigger="The time of a loop is more than {reduction.joining.MAX_CYCLE_OFFSET} periods from the time of its cycle "
    "in the peak log. Or the loops continue beyond the peak log by more than {reduction.numbering.COUNT_TOLERANCE} "
    "times its largest step in cycles.",
    remedy="Check that the peak log is complete, and that both files belong to the same test.",
)
LOGS_DISAGREE = WarningType(
    "logs_disagree",
    "caution",
    meaning="The stresses of the loops differ from those of the peak log.",
    trigger="The median ratio of their stress amplitudes, at the same cycles, differs from 1 by more than "
    "{reduction.joining.MAX_STRESS_DIFFERENCE:%}.",
    remedy="Check the units of both files, and that they belong to the same test.",
)

# Loading

LOAD_CONTROL_DETECTED = WarningType(
    "load_control_detected",
    "note",
    meaning="The test was treated as load-controlled.",
    trigger="No control mode is given. The stress peaks move by less than {reduction.loading.MAX_CONTROL_ERROR:%} of "
    "their amplitude. After allowing for noise, the strain peaks move by more than {reduction.loading.MIN_CHANGE:%} of "
    "theirs, and more than {reduction.loading.MIN_CHANGE_RATIO} times as far as the stress peaks. With fewer "
    "than {reduction.loading.MIN_CYCLES_TO_SMOOTH} logged cycles, the first two limits are "
    "{reduction.loading.STRICT_LIMITS[0]:%} and {reduction.loading.STRICT_LIMITS[1]:%}.",
    remedy="No action is needed. If the test was strain-controlled, use --control strain or `control` in config.yaml.",
)
CONTROL_ASSUMED = WarningType(
    "control_assumed",
    "caution",
    meaning="Strain control was assumed, although a constant stress amplitude suggests load control.",
    trigger="There is no strain, no given strain amplitude and no given control mode. After the first "
    "{reduction.loading.AFTER_HARDENING:%} of the test, the smoothed stress amplitude varies by less than "
    "{reduction.loading.MIN_STRESS_CHANGE:%}.",
    remedy="Give the control mode with --control, or with `control` in config.yaml.",
)
RAMP_IN = WarningType(
    "ramp_in",
    "note",
    meaning="The amplitude was ramped up over the first cycles, which count in the life.",
    trigger="The controlled amplitude starts below {reduction.loading.RAMP_START:%} of its usual value, after allowing "
    "for noise, and reaches {reduction.loading.RAMP_END:%} within the first {reduction.loading.MAX_RAMP_FRACTION:%} of "
    "the test. It is a caution if the ramp lasts more than {reduction.loading.AFTER_RAMP_IN:%} of the test.",
    remedy="No action is needed for a short ramp. A long one makes the life too long, so consider excluding the "
    "specimen.",
    other_severities=("caution",),
)
OTHER_AMPLITUDE = WarningType(
    "other_amplitude",
    "caution",
    meaning="Some cycles, such as overloads, ran at another amplitude and count in the life.",
    trigger="In at least {reduction.loading.MIN_CYCLES} cycles, the controlled amplitude differs from its usual value "
    "by more than {reduction.loading.OVERLOAD_DEVIATION:%} plus noise, and the stress amplitude differs the same way "
    "by more than {reduction.loading.MIN_CHANGE:%}. The ramp-in does not count, nor do low amplitudes after "
    "{reduction.loading.BEFORE_CRACK:%} of the test.",
    remedy="The life is not a constant-amplitude life. Consider excluding the specimen.",
)
_DEVIATION = (
    "amplitude differs from its median by more than {reduction.loading.MAX_DEVIATION:%} plus noise in more than "
    "{reduction.loading.MAX_DEVIATING_FRACTION:%} of the cycles between the ramp-in and "
    "{reduction.loading.BEFORE_CRACK:%} of the test"
)
AMPLITUDE_DRIFTS = WarningType(
    "amplitude_drifts",
    "caution",
    meaning="The strain amplitude drifts, but the stress amplitude does not follow it.",
    trigger=f"The strain {_DEVIATION}. "
    "Its correlation with the stress amplitude is at most {reduction.loading.MIN_CORRELATION}.",
    remedy="Check whether the extensometer slipped, and whether the test was really strain-controlled.",
)
AMPLITUDE_VARIES = WarningType(
    "amplitude_varies",
    "caution",
    meaning="The amplitude is not constant during the test.",
    trigger=f"The controlled {_DEVIATION}, "
    "and its correlation with the stress amplitude exceeds {reduction.loading.MIN_CORRELATION}. Or it changes by a "
    "factor of more than {reduction.loading.MAX_DRIFT_FACTOR} while the unloading modulus does not. Or it scatters by "
    "more than {reduction.loading.MAX_DEVIATION:%} from cycle to cycle, and the stress moves too. Without strain, the "
    "stress amplitude rises by a factor of more than {reduction.loading.STEP_FACTOR}, in more than "
    "{reduction.loading.STEP_FRACTION:%} of the cycles between {reduction.loading.AFTER_HARDENING:%} and "
    "{reduction.loading.BEFORE_CRACK:%} of the test. No life is then given, and it is critical if a life is set by "
    "hand. When the loop width is averaged over many cycles, their stress amplitudes span more than "
    "{assessment.inelasticity.record.MAX_STRESS_VARIATION:%} of their median.",
    remedy="Use a step test only for the cyclic stress-strain curve. For an averaged loop width, use only cycles at "
    "one amplitude.",
    other_severities=("critical",),
)
AMPLITUDE_MAY_VARY = WarningType(
    "amplitude_may_vary",
    "caution",
    meaning="A late rise of the stress amplitude was treated as hardening, but may be a raised amplitude.",
    trigger="There is no strain and no given strain amplitude. After the first {reduction.loading.AFTER_HARDENING:%} "
    "of the test, the smoothed stress amplitude rises by more than {reduction.loading.MAX_LATE_RISE:%}.",
    remedy="If the strain amplitude was constant, give it with --strain-amplitude or in the specimen sheet. Otherwise "
    "do not use the life.",
)
NO_CYCLIC_CONSTANTS = WarningType(
    "no_cyclic_constants",
    "caution",
    meaning="K' and n' cannot be fitted to the loop tips of a test with varying amplitude.",
    trigger="The modulus is unknown, or fewer than {reduction.incremental_step.MIN_LEVELS} levels have closed loops "
    "with a plastic strain above both {reduction.incremental_step.MIN_PLASTIC_STRAIN:g} and "
    "{reduction.incremental_step.MIN_PLASTIC_FRACTION:%} of the elastic strain, or n' is not between 0 and 1. One of "
    "the levels may have {reduction.incremental_step.MIN_CHECK_FRACTION:%} of that plastic strain, if the curve "
    "through the others gives its stress within {reduction.incremental_step.MAX_CHECK_ERROR:%}.",
    remedy="Give the modulus, or test closed loops at more and higher strain amplitudes.",
)
CYCLIC_POINTS_SCATTER = WarningType(
    "cyclic_points_scatter",
    "caution",
    meaning="The loop tips of a test with varying amplitude do not lie on one cyclic curve.",
    trigger="The stress of a point differs from the fitted curve by more than "
    "{reduction.incremental_step.MAX_POINT_ERROR:%}.",
    remedy="Repeat the blocks of the test until the loops are stable, or check the modulus.",
)
LEVELS_LEFT_OUT = WarningType(
    "levels_left_out",
    "note",
    meaning="Some strain amplitudes of the test give no point of the cyclic curve.",
    trigger="A cycle does not close a hysteresis loop, and no point has its amplitude. Or an amplitude occurs in only "
    "one loop, which is outside the block at half of the test, or after the highest level.",
    remedy="No action is needed, unless the curve needs these amplitudes. Then test at least two cycles at each.",
)

# Lives that are set by hand

LIFE_BY_HAND = WarningType(
    "life_by_hand",
    "note",
    meaning="A life that was set by hand replaces the life of every criterion.",
    trigger="--life is given, or `life_by_hand` in the specimen sheet.",
    remedy="No action is needed. Remove the value to use the detected lives.",
)
LIFE_BEYOND_RECORD = WarningType(
    "life_beyond_record",
    "caution",
    meaning="The life that was set by hand is longer than the logged test.",
    trigger="The life is more than one cycle beyond the last logged cycle.",
    remedy="Check that the life is in cycles and not in reversals, and that no file of the test is missing.",
)

# Modulus

NO_MODULUS = WarningType(
    "no_modulus",
    "caution",
    meaning="The modulus E is unknown, so the strain cannot be split into elastic and plastic parts.",
    trigger="No modulus is given. In a reduction, there is also no loop, or no elastic branch gives E with a standard "
    "error below {reduction.modulus.MAX_USABLE_ERROR:%}. In a fit to stresses and strains, the constants that "
    "need E are left out. It is only a note for a load-controlled test without strain.",
    remedy="Give E in MPa with --modulus, or with `modulus` in config.yaml.",
    other_severities=("note",),
)
MODULUS_MEASURED = WarningType(
    "modulus_measured",
    "note",
    meaning="The modulus E was measured on the elastic branches of the record.",
    trigger="No modulus is given, the measured one has a standard error of at most "
    "{reduction.modulus.MAX_PRECISE_ERROR:%}, and no condition of `modulus_uncertain` applies.",
    remedy="No action is needed. Give E if you know it, since serrated or very round loops can bias it unnoticed.",
)
MODULUS_UNCERTAIN = WarningType(
    "modulus_uncertain",
    "caution",
    meaning="The modulus E that was measured on the record may have a large error.",
    trigger="No modulus is given, and one of these applies. The standard error exceeds "
    "{reduction.modulus.MAX_PRECISE_ERROR:%}. The first loading differs from the unloading branches by more than "
    "{reduction.modulus.MAX_DIFFERENCE:%} plus {reduction.averages.NOISE_SIGMAS} standard errors. One step between "
    "samples at the start of unloading covers more than {reduction.modulus.MAX_STEP_FRACTION:.2f} of the stress range. "
    "Between {reduction.modulus.CHECK_WINDOW[0]:%} and {reduction.modulus.CHECK_WINDOW[1]:%} of the range below the "
    "tip, the compliance is outside {reduction.modulus.COMPLIANCE_RATIO_LIMITS[0]} to "
    "{reduction.modulus.COMPLIANCE_RATIO_LIMITS[1]} times the measured one, as in very round or serrated loops. It "
    "is only a note if the possible error of E is at most {reduction.modulus.MAX_MODULUS_MARGIN:%}, and changes the "
    "plastic strain by at most {reduction.modulus.MAX_PLASTIC_MARGIN:%}.",
    remedy="Give a known value of E with --modulus, or with `modulus` in config.yaml.",
    other_severities=("note",),
)
MODULUS_DISAGREES = WarningType(
    "modulus_disagrees",
    "caution",
    meaning="The given modulus differs from the one measured on the record. The given one was used.",
    trigger="The two differ by more than {reduction.modulus.MAX_DIFFERENCE:%} plus "
    "{reduction.modulus.MARGIN_SIGMAS} standard errors.",
    remedy="Check that the given modulus is for the test temperature. Check the cross-section and the extensometer.",
)

# Stable loops

NO_STRAIN_AMPLITUDE = WarningType(
    "no_strain_amplitude",
    "caution",
    meaning="The strain amplitude of a specimen is unknown, so it has only lives and stresses.",
    trigger="No file of the specimen gives a strain within its life, and no strain amplitude is given. Under load "
    "control it is only a note.",
    remedy="Give the amplitude (half of the strain range) with --strain-amplitude, or in the specimen sheet.",
    other_severities=("note",),
)
STRAIN_AMPLITUDE_DISAGREES = WarningType(
    "strain_amplitude_disagrees",
    "caution",
    meaning="The given strain amplitude differs from the logged one. The logged one was used.",
    trigger="At half life, the logged amplitude differs from the given one by more than "
    "{reduction.stable_loop.MAX_AMPLITUDE_DIFFERENCE:%}.",
    remedy="Check that the given value is the amplitude and not the range. Check the strain unit and the gauge length.",
)
NO_LOOPS = WarningType(
    "no_loops",
    "note",
    meaning="The loop width and the loop energy are unknown, because no whole loop was logged.",
    trigger="A life has no closed stress-strain loop with at least {reduction.record.rows.MIN_LOOP_SAMPLES} samples. "
    "It is a caution if the plastic strain is to come from the loop width.",
    remedy="No action is needed if the plastic strain comes from the difference. Otherwise add the file of the loops.",
    other_severities=("caution",),
)
NEAREST_LOOP = WarningType(
    "nearest_loop",
    "note",
    meaning="No loop was logged at half life, so the nearest logged loop was used.",
    trigger="The cycle at half life has no whole loop. It is a caution if the nearest loop is further away than "
    "{reduction.stable_loop.MAX_DISTANCE:%} of half life plus one cycle, and either the plastic strain comes from the "
    "loop width or no strain amplitude is given.",
    remedy="No action is needed if the loop is near half life. Otherwise give the strain amplitude, and take the "
    "plastic strain from the difference.",
    other_severities=("caution",),
)
HALF_LIFE_NOT_LOGGED = WarningType(
    "half_life_not_logged",
    "caution",
    meaning="No cycle was logged near half life, so the stable stresses come from distant cycles.",
    trigger="The nearest logged cycle is further away than {reduction.stable_loop.MAX_DISTANCE:%} of half life plus "
    "one cycle.",
    remedy="Add the peak log if there is one. Otherwise check that the stress changes little during the test.",
)
NEGATIVE_PLASTIC_STRAIN = WarningType(
    "negative_plastic_strain",
    "caution",
    meaning="The plastic strain amplitude of a stable loop is negative.",
    trigger="The elastic strain amplitude σa/E exceeds the total strain amplitude. It is only a note if it does so by "
    "at most {reduction.stable_loop.PLASTIC_TOLERANCE:%}.",
    remedy="A small negative value is normal for elastic cycles. Otherwise check E, the cross-section and the strain.",
    other_severities=("note",),
)
NEGATIVE_LOOP_WIDTH = WarningType(
    "negative_loop_width",
    "caution",
    meaning="The hysteresis loop runs anticlockwise, so its width is negative.",
    trigger="The width of a stable loop is negative by more than {reduction.stable_loop.WIDTH_TOLERANCE:%} of the "
    "strain amplitude, unless negative_plastic_strain was found first. For a loop width that is averaged over many "
    "cycles, it is critical, and is raised if the whole confidence interval is below zero.",
    remedy="Check that stress and strain have the same sign convention, the same filters and the same sampling times.",
    other_severities=("critical",),
)
