"""Tables of results and strain paths."""

from strainfit.core.warning_type import WarningType

AMPLITUDE_ASSUMED = WarningType(
    "amplitude_assumed",
    "caution",
    meaning="A column of strain or stress is read as an amplitude, but it could be a range.",
    trigger='In a table of results, a heading names neither an amplitude nor a range, as in "strain", or both.',
    remedy="Name the column `strain_amplitude` or `strain_range`, and likewise for stress.",
)
COLUMN_ASSUMED = WarningType(
    "column_assumed",
    "caution",
    meaning="A column is read as a strain or a stress, but its heading can also mean something else.",
    trigger='A table has no clearer heading of a strain (or of a stress) than one such as "Deformation", "Extensometer '
    'range", "Deformation rate", "Load (MPa)", or the pair "Upper stress" and "Lower stress".',
    remedy="If the column is read correctly, give it a standard name such as `strain_amplitude`. If not, remove it.",
)
COLUMN_PASSED_OVER = WarningType(
    "column_passed_over",
    "note",
    meaning="A column with a known heading is not used.",
    trigger="Another column gives the same quantity under a clearer heading, or a maximum or a minimum stands alone.",
    remedy="No action is needed if the right column is used. Otherwise rename or remove the other column.",
)
COLUMN_TAKEN_AS_ZERO = WarningType(
    "column_taken_as_zero",
    "note",
    meaning="A strain path has only axial strain or only shear strain, and the other is taken as zero.",
    trigger="The path has no column for one of the two strains, the matching stress does not vary, and no other "
    "column is unused apart from a time or a counter.",
    remedy="No action is needed for a purely axial or purely torsional path. Otherwise add the column.",
)
COLUMNS_NOT_USED = WarningType(
    "columns_not_used",
    "note",
    meaning="Some columns of a table are not used.",
    trigger="A heading names no quantity that the command uses. It is a caution if the column may mark invalid tests "
    "or runouts, may hold the missing lives, or names several materials or series. It is also a caution "
    "if a column that may hold a load is not used in a strain path, a load history, or "
    "a table of multiaxial or high-cycle tests.",
    remedy="If a listed column should be used, give it a standard name. Remove the rows of invalid tests.",
    other_severities=("caution",),
)
FOOTNOTE = WarningType(
    "footnote",
    "note",
    meaning="A row of a table is a footnote, and is not read as data.",
    trigger='A row begins with a mark such as "*" and holds only text, or begins with a label such as "Note:".',
    remedy="No action is needed. If the row is a specimen, correct its cells.",
)
LIFE_ASSUMED = WarningType(
    "life_assumed",
    "caution",
    meaning="A column with the heading of a cycle counter is read as the life of each specimen.",
    trigger='No column is named as a life, and one has a heading such as "Cycle", "Cycle count" or "Segments". A '
    "column that rises from {io.plausibility.MAX_FIRST_LOGGED_CYCLE} or less, or by regular steps, is taken as a "
    "counter, and is not read.",
    remedy="If the column holds lives, name it `cycles`. If the file is a peak log, use `strainfit reduce`.",
)
LIFE_WITH_FOOTNOTE = WarningType(
    "life_with_footnote",
    "caution",
    meaning="A life has a footnote, and is counted as a failure.",
    trigger="A life ends with a footnote mark, and the footnote does not call the test a runout.",
    remedy="Read the footnote. Mark the test as a runout, or remove the row, if it was not a valid failure.",
)
LIVES_NOT_WHOLE = WarningType(
    "lives_not_whole",
    "caution",
    meaning="The lives may be in thousands of cycles, or may be logarithms.",
    trigger="Most lives are not multiples of half a cycle, and all are below "
    "{io.tables.counts.MAX_SCALED_LIFE} cycles. No decimal mark was given.",
    remedy="Write the lives as numbers of cycles.",
)
MULTIAXIAL_ROWS = WarningType(
    "multiaxial_rows",
    "caution",
    meaning="Tests with a shear load are left out of the axial fits.",
    trigger="A row has a shear strain or a shear stress that is not zero.",
    remedy="Evaluate these tests with `strainfit multiaxial`.",
)
RATIO_ASSUMED = WarningType(
    "ratio_assumed",
    "caution",
    meaning="A column headed R may be the stress ratio, the strain ratio or something else.",
    trigger="No mean, maximum or minimum confirms the column. Either the table has strains and R is not −1, so it is "
    "read as the strain ratio, or the table has no strains and R is above 1.",
    remedy="Name the column `stress_ratio` or `strain_ratio`. For strain-controlled tests, add `mean_stress`.",
)
RATIO_CONTRADICTED = WarningType(
    "ratio_contradicted",
    "caution",
    meaning="The stress or strain ratio does not agree with the amplitude, mean, maximum or minimum, and is not used.",
    trigger="The mean that follows from the ratio differs from that of the other columns by more than "
    "{io.tables.load_cycle.RATIO_TOLERANCE:%} of the larger extreme.",
    remedy="Check whether a range is headed as an amplitude, or a strain ratio as a stress ratio.",
)
ROOM_TEMPERATURE = WarningType(
    "room_temperature",
    "note",
    meaning="A temperature that is given in words is read as a number.",
    trigger='A cell says "RT", "room" or "ambient", which is read as {io.tables.reader.ROOM_CELSIUS:g} °C.',
    remedy="No action is needed. To use another value, write the temperature as a number.",
)
ROWS_WITHOUT_AMPLITUDE = WarningType(
    "rows_without_amplitude",
    "caution",
    meaning="Rows with no amplitude are left out.",
    trigger="A row has no strain amplitude, stress amplitude or plastic strain amplitude above zero.",
    remedy="Fill in the amplitudes, or remove the rows.",
)
ROWS_WITHOUT_LIFE = WarningType(
    "rows_without_life",
    "caution",
    meaning="Rows with no life are used only for the cyclic stress-strain curve and for a staircase series.",
    trigger="The table has a column of lives, and a row that has an amplitude leaves it empty.",
    remedy="Fill in the life. For a runout, give the last cycle and mark the row as a runout.",
)
RUNOUT_IN_REMARK = WarningType(
    "runout_in_remark",
    "caution",
    meaning="A test is counted as a runout because of a remark.",
    trigger="A column of free text calls a test a runout, and no other column does. It is a note if each such remark "
    "says nothing else.",
    remedy="Check the listed lines. Mark runouts in a column named `runout`, and reword the other remarks.",
    other_severities=("note",),
)
RUNOUTS_INVERTED = WarningType(
    "runouts_inverted",
    "caution",
    meaning="The column that marks runouts may mean the opposite.",
    trigger="Most tests are marked as runouts, and every failure lasted longer than the median runout.",
    remedy="Name the column `runout` if 1 marks a runout, or `failed` if 1 marks a failure.",
)
SHEAR_STRAIN_ASSUMED = WarningType(
    "shear_strain_assumed",
    "caution",
    meaning="A shear strain is read as the engineering shear strain γ, but it could be the tensor component.",
    trigger='The heading has the index "xy", and neither "γ", "gamma" nor "engineering".',
    remedy="Double the values if they are the tensor component. Then name the column `shear_strain`.",
)
STRAIN_TOO_SMALL = WarningType(
    "strain_too_small",
    "caution",
    meaning="The strain amplitudes are too low to cause fatigue in a metal.",
    trigger="In a table of results, the heading of the total strain has a unit, and all its amplitudes are below "
    "{core.physical_limits.MIN_STRAIN_AMPLITUDE:%}.",
    remedy="Check the unit in the heading. Values in mm/mm under a heading in per cent are the usual cause.",
)
SUMMARY_ROW = WarningType(
    "summary_row",
    "note",
    meaning="A row of a table is a total or an average, and is left out.",
    trigger='A row begins with a word such as "Total" or "Mean", or with "SD" or "Max" directly below such a row.',
    remedy="No action is needed. If the row is a specimen, rename it.",
)
THOUSANDS_ASSUMED = WarningType(
    "thousands_assumed",
    "caution",
    meaning="A point or a comma in a number of cycles is read as a thousands separator.",
    trigger='A life such as "12.345" has exactly three digits after a mark that may be the decimal mark of the table, '
    "and neither the other lives nor a setting decide it.",
    remedy="Write the lives without thousands separators. If they are fractions of a cycle, round them.",
)
VALLEYS_UNSIGNED = WarningType(
    "valleys_unsigned",
    "caution",
    meaning="The minimum stress or strain may be compressive, but has no minus sign.",
    trigger="In most rows the minimum is above {io.tables.data_checks.MAX_USUAL_RATIO:%} of the maximum.",
    remedy='Give compressive values a minus sign, or add "compressive" to the heading.',
)
