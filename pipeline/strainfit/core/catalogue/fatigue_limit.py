"""The fatigue limit."""

from strainfit.core.warning_type import WarningType

RUNOUTS_BELOW_LIMIT = WarningType(
    "runouts_below_limit",
    "note",
    meaning="Runouts below the fatigue limit determine that limit, and are left out of the fits of finite life.",
    trigger="The tests show a fatigue limit, and a runout was more probably below its own limit than above it. The "
    "tests show a limit if they are a staircase series, or if the Bayes factor for a limit is at least "
    "{calibration.fatigue_limit.detection.CLEAR_EVIDENCE:g}.",
    remedy="No action is needed.",
)
BEYOND_KNEE = WarningType(
    "beyond_knee",
    "note",
    meaning="Life grows gradually towards the fatigue limit, so the tests near it are left out of the straight lines.",
    trigger="The failures up to the highest runout, or up to {calibration.fatigue_limit.transition_zone.ZONE_FACTOR:g} "
    "times the limit, outlast the Basquin line of the other failures by a factor of more than "
    "{calibration.fatigue_limit.transition_zone.MIN_LIFE_FACTOR:g}, with p < "
    "{calibration.fatigue_limit.transition_zone.SIGNIFICANT_P:g}. They still count for the limit.",
    remedy="No action is needed. Near the limit, the straight lines give lives that are too short.",
)
POSSIBLE_FATIGUE_LIMIT = WarningType(
    "possible_fatigue_limit",
    "caution",
    meaning="Some runouts may be below a fatigue limit. They are kept in the fits, and may make long lives too long.",
    trigger="The Bayes factor for a fatigue limit is between {calibration.fatigue_limit.detection.SOME_EVIDENCE:g} and "
    "{calibration.fatigue_limit.detection.CLEAR_EVIDENCE:g}.",
    remedy="Test more specimens near their amplitudes, or compare with a fit without them.",
)
RUNOUT_ABOVE_FAILURES = WarningType(
    "runout_above_failures",
    "caution",
    meaning="A runout outlasted the specimens that failed at far lower amplitudes. It is no sign of a fatigue limit.",
    trigger="At least {calibration.fatigue_limit.detection.CONTRADICTING_FAILURES} specimens failed at amplitudes "
    "that are lower by a factor of {calibration.fatigue_limit.detection.CONTRADICTING_FACTOR:g} or more, and no "
    "specimen between them and the runout reached half of its life.",
    remedy="Check their amplitudes and their test records. Leave them out if the tests are not valid.",
)
FATIGUE_LIMIT_UNCERTAIN = WarningType(
    "fatigue_limit_uncertain",
    "caution",
    meaning="The tests show a fatigue limit, but too few are near it to locate it well.",
    trigger="The upper end of the limit's 95 % interval is more than "
    "{calibration.fatigue_limit.notices.MAX_INTERVAL_RATIO:g} times the lower end.",
    remedy="Test more specimens within this interval, for example by the staircase method.",
)
BELOW_FATIGUE_LIMIT = WarningType(
    "below_fatigue_limit",
    "caution",
    meaning="A life is requested at or below the fatigue limit, where many specimens do not fail.",
    trigger="The amplitude is not above the upper end of the 95 % interval of the fatigue limit. Any other "
    "load is compared by its life, and a history by its most damaging loop.",
    remedy="For a constant amplitude, compare it with the design value of the limit. Do not rely on the limit if the "
    "part also has larger cycles or corrodes, because both can remove it.",
)
