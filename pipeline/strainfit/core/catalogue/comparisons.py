"""Tensile-point fits and compatibility."""

from strainfit.core.warning_type import WarningType

NO_REDUCTION_OF_AREA = WarningType(
    "no_reduction_of_area",
    "note",
    meaning="The tensile-point fits are left out, because the reduction of area is not known.",
    trigger="Neither the material nor a tensile test gives a reduction of area.",
    remedy="No action is needed. To get these fits, give --reduction-of-area or `material.reduction_of_area`.",
)
NO_FRACTURE_STRENGTH = WarningType(
    "no_fracture_strength",
    "note",
    meaning="The tensile-point fits have no σf', b and B, because the true fracture strength is not known.",
    trigger="The reduction of area is known, but the true fracture strength is not.",
    remedy="No action is needed. To get these constants, give --fracture-strength or `material.fracture_strength`.",
)
NO_TENSILE_POINT_FITS = WarningType(
    "no_tensile_point_fits",
    "note",
    meaning="The fatigue tests are not sufficient to fit a line through the tensile point.",
    trigger="The reduction of area is known, but no line can be fitted. A line needs at least "
    "{calibration.regression.line.MIN_POINTS} failures at more than one level. They must have plastic strains or, if "
    "the true fracture strength is known, stresses.",
    remedy="No action is needed. To get these fits, add the stress or plastic strain amplitudes, or more tests.",
)
TESTS_FLAGGED = WarningType(
    "tests_flagged",
    "critical",
    meaning="A tensile-point fit must not be used, because the fit to the fatigue tests alone is not valid.",
    trigger="The fit to the same fatigue tests, without the tensile point, has a critical warning.",
    remedy="Follow the critical warning of that fit. The tensile point can hide the problem, but does not solve it.",
)
INCOMPATIBLE_CONSTANTS = WarningType(
    "incompatible_constants",
    "caution",
    meaning="The compatible K' and n', computed from σf', b, εf' and c, cannot replace the fitted K' and n'.",
    trigger="Within the tested strains, the largest difference in stress between the two cyclic curves exceeds "
    "{calibration.compatibility.model.STRESS_TOLERANCE:%}, and its 95 % confidence interval excludes zero.",
    remedy="Take stresses from the fitted cyclic stress-strain curve. Check that your solver does not derive K' and n' "
    "from the other four constants.",
)
NO_3D_FIT = WarningType(
    "no_3d_fit",
    "note",
    meaning="The constants of the 3D method are left out.",
    trigger=(
        "The failures that have both a stress and a plastic strain above the cut-off are at fewer than "
        "{calibration.regression.power_laws.MIN_LEVELS} levels, or their values do not change between the levels."
    ),
    remedy="No action is needed. To get these constants, test at further amplitudes with plastic strain.",
)
NOT_MASING = WarningType(
    "not_masing",
    "note",
    meaning="The material does not show Masing behaviour: loops of different sizes have different shapes.",
    trigger=(
        "The rising branches of the stable loops are shifted to a common compressive tip. At some level, the median "
        "stress on their upper half differs from that of the largest loops by more than "
        "{calibration.compatibility.masing.MAX_DEVIATION:%}."
    ),
    remedy="No action is needed for lives. For the shape or the energy of a loop, use the measured loops.",
)
