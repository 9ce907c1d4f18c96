"""Drafting and running a campaign."""

from strainfit.core.warning_type import WarningType

FILE_NOT_USED = WarningType(
    "file_not_used",
    "note",
    meaning="`strainfit init` left a file or a worksheet out of the specimen sheet.",
    trigger="The file is hidden, is the packed copy of another, or cannot be opened as a table. Or it has fewer than "
    "{io.records.gathering.MIN_RECORD_ROWS} rows of numbers and is neither a test nor a table of results. Or it is a "
    "table of results in a folder that also has readable files of fatigue tests. Or `strainfit reduce --cycles-out` "
    "wrote it, and the folder also has machine files.",
    remedy="No action is needed. If the file belongs to a specimen, add it in the column `files` of the sheet.",
)
FILES_NOT_READ = WarningType(
    "files_not_read",
    "caution",
    meaning="`strainfit init` excluded specimens because their files cannot be used.",
    trigger="A file of the specimen cannot be read. Or a tensile test has no strain channel, or has several files.",
    remedy="Fix the cause that the column `reason` of the sheet gives. Then clear the column `exclude`.",
)
SECTION_NEEDED = WarningType(
    "section_needed",
    "caution",
    meaning="The cross-section of a specimen is needed to convert its force to stress.",
    trigger="`strainfit init` can read a file of the specimen only if it assumes a cross-section.",
    remedy="In the specimen sheet, fill in `diameter`, or add `area`, or add `width` and `thickness`.",
)
STRAIN_NEEDED = WarningType(
    "strain_needed",
    "caution",
    meaning="The strain amplitude of a specimen must be entered in the specimen sheet.",
    trigger="`strainfit init` finds no strain channel in any file of a fatigue test.",
    remedy="In the specimen sheet, fill in `strain_amplitude`. It is half the strain range, in mm/mm.",
)
WORKSHEETS_AS_SPECIMENS = WarningType(
    "worksheets_as_specimens",
    "caution",
    meaning="Worksheets are drafted as separate specimens, but they may belong to one test.",
    trigger='Several worksheets of a workbook hold a test, and one has a name with no number, or such as "Sheet2".',
    remedy="If they are copies of one test, delete the extra rows of the specimen sheet. If they are its parts, list "
    "them in the column `sheet` of one row, separated by `|`.",
)

GROUP_NOT_STATED = WarningType(
    "group_not_stated",
    "caution",
    meaning="Specimens with an empty cell in the column `group` are fitted as a separate group.",
    trigger="The config has no `groups`, and the sheet names a group for some specimens but not for others that are "
    "not excluded. A merged cell that is saved as CSV keeps its value only in its first row. `init` also warns if a "
    "table of results has empty cells in its column of series, and says in which group it has put those rows.",
    remedy="Enter the group in every row of the specimen sheet.",
)
IDENTICAL_FILES = WarningType(
    "identical_files",
    "caution",
    meaning="One test is counted more than once, so the confidence intervals are too narrow.",
    trigger="Two or more specimens that are not excluded have files with exactly the same content.",
    remedy="Correct the column `files` of the specimen sheet, or exclude the copies.",
)
SPECIMENS_SKIPPED = WarningType(
    "specimens_skipped",
    "caution",
    meaning="Specimens whose files cannot be used were left out of all fits.",
    trigger="The files of a specimen that is not excluded cannot be used, and the run has --skip-bad or "
    "`skip_bad_specimens: true`.",
    remedy="Fix the files, or exclude the specimens in the specimen sheet and give a reason.",
)
FLAGGED_SPECIMENS = WarningType(
    "flagged_specimens",
    "caution",
    meaning="The fits include specimens that have a critical warning, so the constants may be wrong.",
    trigger="The record of a fatigue test that is not excluded has a critical warning.",
    remedy="Fix the cause of the critical warning, or exclude the specimen in the specimen sheet.",
)
LEFT_OUT_OF_FITS = WarningType(
    "left_out_of_fits",
    "caution",
    meaning="A specimen has no life under a failure criterion, so it is not in the fit for that criterion.",
    trigger="The criterion gives no life, or an invalid one, for the record of a fatigue test that is not excluded. "
    "Another specimen of the group has a life under it, or this specimen has no life at all.",
    remedy="See the warnings of the specimen. If you know its life, fill in `life_by_hand` in the specimen sheet.",
)
CRITERION_NOT_STATED = WarningType(
    "criterion_not_stated",
    "caution",
    meaning="A life in the specimen sheet has no failure criterion, so it is used under every criterion.",
    trigger="A row of results has no `criterion`, and its group also has records or rows with a criterion.",
    remedy="Enter the failure criterion of the life in the column `criterion` of the specimen sheet.",
)
RUNOUT_BY_HAND = WarningType(
    "runout_by_hand",
    "note",
    meaning="The specimen sheet marks a specimen as a runout, so its detected lives are used as lower bounds.",
    trigger="The column `runout` marks a specimen with files, and a criterion found a failure in its record.",
    remedy="No action is needed. If the specimen did fail, clear the column `runout`.",
)
CRACK_OUTSIDE_GAUGE = WarningType(
    "crack_outside_gauge",
    "caution",
    meaning="A specimen cracked outside its gauge length, where the strain was not measured or controlled.",
    trigger="The column `fracture_location` says that the crack is outside the gauge length, or names a place such as "
    "the shoulder, the thread or the grip. It is a note if the specimen is excluded or is marked as a runout.",
    remedy="Decide whether the test is valid. If it is not, exclude the specimen. To use its life as a lower bound, "
    "fill in the column `runout`.",
    other_severities=("note",),
)
FRACTURE_LOCATION_UNCLEAR = WarningType(
    "fracture_location_unclear",
    "note",
    meaning="A fracture location is shown as typed, but was not checked against the gauge length.",
    trigger="The column `fracture_location` is recognised neither as inside nor as outside the gauge length.",
    remedy='Add "inside gauge length" or "outside gauge length" to the text.',
)
NO_STEPS = WarningType(
    "no_steps",
    "caution",
    meaning="A test that is marked as an incremental step test gives no cyclic stress-strain curve.",
    trigger="The column `test` of the sheet is `step`, but no steps in strain amplitude are found in the record.",
    remedy="Check the file. If the amplitude was constant, set the column `test` to `fatigue`.",
)
MODULUS_FROM_SPECIMENS = WarningType(
    "modulus_from_specimens",
    "note",
    meaning="The modulus of the group is the median of the moduli of its specimens.",
    trigger="The config gives no modulus for the group, and at least one specimen in the fits has a modulus.",
    remedy="No action is needed. To use another value, set `material.modulus` in the config.",
)
OTHER_RELEASE = WarningType(
    "other_release",
    "note",
    meaning="The stored results were made with different software from that which is installed now.",
    trigger="`strainfit verify` finds that the code of strainfit or the version of a library differs from that of the "
    "run, and the results were not recomputed.",
    remedy="No action is needed. To check that the numbers are the same, add --recompute.",
)
