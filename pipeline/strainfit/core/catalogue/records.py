"""Machine files."""

from strainfit.core.warning_type import WarningType

AREA_UNUSED = WarningType(
    "area_unused",
    "note",
    meaning="The given cross-section is not used, because the file contains stress.",
    trigger="A cross-section was given, and the file has a stress column but no usable force column.",
    remedy="No action is needed. To calculate the stress from a force, select its column with `--column force=NAME`.",
)
COLUMN_UNUSED = WarningType(
    "column_unused",
    "note",
    meaning="A time or cycle column is not used, because its values cannot be read.",
    trigger="A column has a heading of time or cycle but no usable values, and no other column gives that channel.",
    remedy="No action is needed. To use the channel, export it as numbers, or as times such as 14:05:30.",
)
COUNTER_UNUSED = WarningType(
    "counter_unused",
    "caution",
    meaning="A column that may count cycles is not used, because its heading does not say what it counts.",
    trigger=(
        'There is no cycle column. In the first rows, a column with a heading such as "Count" never decreases, and '
        "increases on some rows but on at most {io.records.plan.MAX_COUNTER_STEP_FRACTION:%} of them."
    ),
    remedy=(
        "If it counts cycles, select it with `--column cycle=NAME`. If it counts half cycles, also give "
        "`--unit cycle=segments`."
    ),
)
DIFFERENT_SPECIMENS = WarningType(
    "different_specimens",
    "caution",
    meaning="Files that name different specimens were read as one test.",
    trigger="The specimen names in the headers or constant columns of the files of one test are not all the same.",
    remedy="Check that all the files listed for the specimen belong to it.",
)
CYCLE_FROM_NAME = WarningType(
    "cycle_from_name",
    "caution",
    meaning="Cycle numbers are taken from the names of the files or worksheets, and may mean something else.",
    trigger='The files have no cycle counter, and their names lack a word such as "cycle", or a file holds several '
    "cycles, or the amplitudes differ by more than {io.records.cycle_files.RANGE_TOLERANCE:%}. It is a note if the "
    "word is lacking but the numbers rise by more than {io.records.cycle_files.MIN_MEAN_STEP} per file, or if a "
    'name says "first cycle", "half life" or "last cycle".',
    remedy="Check the numbers in the message. Name the files like `S1_cycle_30.csv` or `S1_cycles_30-39.csv`.",
    other_severities=("note",),
)
FILE_LEFT_OUT = WarningType(
    "file_left_out",
    "note",
    meaning="A file in the folder or the zip archive of a test is not read.",
    trigger="The file is a picture, a document or the like. It is a caution for any other file that cannot be opened, "
    "or that has fewer than {io.records.gathering.MIN_RECORD_ROWS} rows of numbers and is not a machine file.",
    remedy="No action is needed if the file holds no test data. Otherwise fix the cause that the message gives.",
    other_severities=("caution",),
)
FILE_ORDER = WarningType(
    "file_order",
    "caution",
    meaning="The order of the files of one test is uncertain.",
    trigger=(
        "A test has several records or several peak logs, and the cycle counter and the time give different orders, "
        "or neither of them continues from file to file."
    ),
    remedy="Check the order in the message. If the counter and the time restart in each file, list the files in order.",
)
FORCE_UNIT_ASSUMED = WarningType(
    "force_unit_assumed",
    "caution",
    meaning="The force has no unit and is read as N.",
    trigger=(
        "The force column has no unit. Read as N, it gives more than {io.records.loads.MIN_STRESS_IF_NEWTONS:g} MPa in "
        "more than {io.records.loads.MIN_LOADED_FRACTION:%} of the first rows, so it cannot be in kN."
    ),
    remedy="Give the unit, such as with `--unit force=N`. Check in particular that the force is not in lbf or kgf.",
)
GEOMETRY_CONFLICT = WarningType(
    "geometry_conflict",
    "caution",
    meaning="Two values of the cross-section or the gauge length disagree.",
    trigger=(
        "Two values differ by more than {io.records.geometry.SIZE_TOLERANCE:%}. The values come from the settings, the "
        "area and the dimensions in a header, the ratio of the force and stress columns, or different files of a test."
    ),
    remedy="Find the right value, and give it in the specimen sheet or as an option. It overrides the header.",
)
IMPLAUSIBLE_MODULUS = WarningType(
    "implausible_modulus",
    "caution",
    meaning="The stress and strain of a machine file give an elastic modulus that no metal has.",
    trigger=(
        "The elastic slope is below {core.physical_limits.METAL_MODULI_IN_GPA[1]:g} MPa or above "
        "{core.physical_limits.MAX_MODULUS} MPa. If the stress is calculated from a force, the upper limit is "
        "{core.physical_limits.MAX_METAL_MODULUS} MPa. Without a clear slope, as in a peak log, the stress amplitude "
        "divided by the strain amplitude is above {core.physical_limits.MAX_MODULUS} MPa."
    ),
    remedy=(
        "Check the units, the cross-section and the gauge length. Common causes are mm/mm labelled as per cent, kN "
        "labelled as N, and a diameter given as the area."
    ),
)
IMPLAUSIBLE_STRAIN = WarningType(
    "implausible_strain",
    "caution",
    meaning="The strain of a machine file is too large for a real test.",
    trigger=(
        "Apart from spikes, the strain exceeds {core.physical_limits.MAX_STRAIN:g} mm/mm, or the elastic strain "
        "(stress divided by elastic slope) exceeds {core.physical_limits.MAX_ELASTIC_STRAIN:g}. Without a clear slope, "
        "as in a peak log, the strain amplitude exceeds {core.physical_limits.MAX_UNLABELLED_STRAIN:g}, or "
        "{core.physical_limits.MAX_ELASTIC_STRAIN:g} at a stress amplitude above "
        "{core.physical_limits.MAX_POLYMER_STRESS:g} MPa. If the strain is read as mm/mm and you did not specify that "
        "unit, the file is refused instead."
    ),
    remedy="Check the gauge length. If the strain is in per cent or microstrain, say so, as in `--unit strain=%`.",
)
IMPLAUSIBLE_STRESS = WarningType(
    "implausible_stress",
    "caution",
    meaning="The stress in a machine file or a table of results is probably in a wrong unit.",
    trigger=(
        "In a peak log or a table, the stress stays below {core.physical_limits.MIN_STRESS:g} MPa. In a record or a "
        "table, the stress has no unit, stays below {core.physical_limits.MAX_STRESS_IN_KSI:g} and gives a modulus of "
        "{core.physical_limits.METAL_MODULI_IN_KSI[0]:g} to {core.physical_limits.METAL_MODULI_IN_KSI[1]:g}, as for "
        "ksi (a table needs a life above {io.tables.data_checks.MOSTLY_ELASTIC_LIFE} cycles for this). In a record, "
        "the stress has no unit and gives a modulus of {core.physical_limits.METAL_MODULI_IN_GPA[0]:g} to "
        "{core.physical_limits.METAL_MODULI_IN_GPA[1]:g}, as for GPa. In a table, the stress has no unit and the text "
        "mentions ksi or psi, or the median of stress divided by strain is above "
        "{core.physical_limits.MAX_MODULUS} MPa."
    ),
    remedy=(
        "Check the units of stress and strain, and the cross-section. Add the unit to the heading, or give it for a "
        "machine file as in `--unit stress=ksi`."
    ),
)
IMPLAUSIBLE_VALLEYS = WarningType(
    "implausible_valleys",
    "caution",
    meaning="The valley stresses of a peak log may be compressive values without their minus sign.",
    trigger=(
        "Valley stresses are positive, and the stress range is less than "
        "{io.records.data_checks.MIN_RANGE_FRACTION:%} of the peak stress."
    ),
    remedy='If the valleys are compressive, give them a minus sign, or add "compressive" to their heading.',
)
MEAN_STRAIN_UNKNOWN = WarningType(
    "mean_strain_unknown",
    "note",
    meaning="The mean strain of a peak log is taken as zero.",
    trigger="The peak log has a strain amplitude or range, but no mean strain and no pair of peak and valley strains.",
    remedy="No action is needed. If the test had a mean strain, export it, or export the peak and valley strains.",
)
MISSING_VALUES = WarningType(
    "missing_values",
    "caution",
    meaning="A channel of a machine file has missing values.",
    trigger=(
        "A cell of a column that is used is empty or has a mark such as NaN. In a peak log it is only a note if no "
        "column lacks more than {io.records.machine_file.EXPECTED_PEAK_GAPS} values, since the first and the last row "
        "may be half cycles."
    ),
    remedy="Look at the lines that the message lists. If many values are missing, export the test again.",
    other_severities=("note",),
)
NO_CYCLE_COLUMN = WarningType(
    "no_cycle_column",
    "caution",
    meaning="Each row of a peak log counts as one cycle, so the lives are too short if cycles were not logged.",
    trigger="A peak log has no cycle column.",
    remedy="Export the cycle counter, or select it with `--column cycle=NAME`. If every cycle is logged, do nothing.",
)
NO_STRAIN = WarningType(
    "no_strain",
    "caution",
    meaning="There is no usable strain, so results that need the strain are missing.",
    trigger=(
        "A record has no strain column, or only crosshead travel, or an extension without a gauge length. A peak log "
        "has a peak travel or a peak strain that cannot be used. It is also raised if a strain_rise criterion is "
        "applied to a test without strain. Under load control it is only a note, unless that criterion was requested."
    ),
    remedy=(
        "Select the strain column with `--column strain=NAME`, and give `--gauge-length` for an extension. If strain "
        "was not measured, give the strain amplitude, and use a criterion that needs no strain."
    ),
    other_severities=("note",),
)
SHORT_ROWS = WarningType(
    "short_rows",
    "caution",
    meaning="Rows of a machine file with too few cells were skipped.",
    trigger=(
        "A row ends before the last column that is used. If spaces separate the cells, a row has fewer cells than the "
        "usual rows."
    ),
    remedy="Look at the lines that the message lists. If the file is damaged, export the test again.",
)
STRAIN_FROM_TRAVEL = WarningType(
    "strain_from_travel",
    "caution",
    meaning="The strain may be crosshead or actuator travel, which includes the deformation of the machine.",
    trigger=(
        "The heading of the strain column means travel. Or it does not name an extensometer, and the column is either "
        "a linear function of every travel column, with a relative residual of at most "
        "{io.records.strains.MAX_TRAVEL_RESIDUAL:g}, or a length that you did not select in a file without travel."
    ),
    remedy=(
        "Select the extensometer with `--column strain=NAME`. If there was none, the strains are too large and the "
        "modulus is too low."
    ),
)
TENSION_NEGATIVE = WarningType(
    "tension_negative",
    "caution",
    meaning="The file logs tension as negative, so the signs of stress and strain were reversed.",
    trigger=(
        "`tension` is not set, and the file has both true and engineering stress. They agree with σ_true = σ(1 − ε): "
        "the residual sum of squares is below {io.records.sign.MAX_RELATIVE_RESIDUAL:%} of the sum of squares of σ·ε."
    ),
    remedy="Confirm the sign with `reading: {tension: negative}` in config.yaml, or with `--tension negative`.",
)
TENSION_SIGN = WarningType(
    "tension_sign",
    "caution",
    meaning="Tension is read as positive, as specified, but the file appears to log it as negative.",
    trigger="`tension` is set to positive, and the true and engineering stress meet the condition of tension_negative.",
    remedy="Check the sign convention of the machine. If tension is negative, use `--tension negative`.",
)
TEXT_AMONG_DATA = WarningType(
    "text_among_data",
    "caution",
    meaning="Lines of text among the data of a machine file were skipped.",
    trigger=(
        'A line below the headings has no numbers, is a total or a mean, or has a label such as "Paused at:". Empty '
        "lines, comments and repeated headers do not count."
    ),
    remedy="Read the lines that the message lists. They may report an interruption or a change of the test.",
)
TRUE_MEASURES = WarningType(
    "true_measures",
    "note",
    meaning="The file contains true stress or true strain, which is converted to engineering values if possible.",
    trigger=(
        "A column that is used is true stress or true strain, by its heading or by the setting `true_measures`. It is "
        "a caution if the file has no strain, because true stress is then used without conversion."
    ),
    remedy="No action is needed for the note. For the caution, select the strain column or the engineering stress.",
    other_severities=("caution",),
)
UNIT_CONFLICT = WarningType(
    "unit_conflict",
    "caution",
    meaning="The unit that you specified for a channel differs from the unit in the file.",
    trigger="The file states a known unit of the channel, and the specified unit has a different conversion factor.",
    remedy="The specified unit is used. If the file is right, remove the setting.",
)
TIME_IN_DAYS = WarningType(
    "time_in_days",
    "note",
    meaning="A time without a unit is read in days, as Excel stores dates and clock times.",
    trigger=(
        "The time begins between {io.records.clock.FIRST_DAY_NUMBER} and {io.records.clock.LAST_DAY_NUMBER}, or stays "
        "below 1 in a file with strain. It rises by less than {io.records.clock.MAX_DAYS_PER_CYCLE:g} per cycle, or "
        "without a counter by less than {io.records.clock.MAX_DAYS_PER_ROW:g} per row, or its heading names a date."
    ),
    remedy="No action is needed. If the time is in seconds, give `--unit time=s`.",
)
