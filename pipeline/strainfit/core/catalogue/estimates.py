"""Estimates from tensile data."""

from strainfit.core.warning_type import WarningType

_NOTE_WITH_TESTS = "It is a note if there are fatigue tests, because the design then does not rely on an estimate."

FAMILY_ASSUMED = WarningType(
    "family_assumed",
    "caution",
    meaning="The material family for the estimates was assumed from the modulus.",
    trigger=(
        "The tensile strength is known and the family is not. A modulus of "
        "{calibration.estimates.compare.FAMILY_MODULI[steel][0]} to "
        "{calibration.estimates.compare.FAMILY_MODULI[steel][1]} MPa is taken as steel, and one of "
        "{calibration.estimates.compare.FAMILY_MODULI[aluminium][0]} to "
        "{calibration.estimates.compare.FAMILY_MODULI[aluminium][1]} MPa as aluminium. " + _NOTE_WITH_TESTS
    ),
    remedy="Confirm or change the family with `material.family` in the config, or with --family.",
    other_severities=("note",),
)
BANDS_FROM_STEELS = WarningType(
    "bands_from_steels",
    "caution",
    meaning="The error bands of the estimates come from steels, and may be too narrow for this material.",
    trigger=f"An estimate is made from tensile data, and the family is unknown or is not steel. {_NOTE_WITH_TESTS}",
    remedy="If the material is a steel, set its family. Otherwise confirm the estimate with fatigue tests.",
    other_severities=("note",),
)
ESTIMATE_LEFT_OUT = WarningType(
    "estimate_left_out",
    "note",
    meaning="An estimate from tensile data cannot be made for this material.",
    trigger=(
        "An input of its formula is not known, or it has no formula for the material family, or the formula gives no "
        "positive εf'. Or the modulus is below {calibration.estimates.methods.MIN_METAL_MODULUS} MPa, which is too low "
        "for a structural metal."
    ),
    remedy="No action is needed. To get the estimate, give the missing value under `material` in the config.",
)
