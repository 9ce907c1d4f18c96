"""Material cards."""

from strainfit.core.warning_type import WarningType

NO_CARD = WarningType(
    "no_card",
    "caution",
    meaning="There is no material card, so no solver card is written and no life can be calculated.",
    trigger="No part of a group's fit can be used, or its constants are not valid on a card. It is a note "
    "if a bar in bending or torsion is assessed with a bilinear curve instead of a card.",
    remedy="Fix the cause that the message gives, and run the campaign again. To get the life of a bar, give a card.",
    other_severities=("note",),
)
SIMULATED = WarningType(
    "simulated",
    "note",
    meaning="The constants come from simulated tests and do not describe a real material.",
    trigger="The card or the config has `simulated: true`. It is a note on a card, and a caution in the report.",
    remedy="Do not use the constants for a real part. If the tests are real, remove the key `simulated`.",
    other_severities=("caution",),
)
NOT_FULLY_REVERSED = WarningType(
    "not_fully_reversed",
    "caution",
    meaning="The card's strain-life constants hold for a stress ratio other than -1.",
    trigger="The card's `stress_ratio` is not -1. `life`, `notch` and `damage` convert the constants by Walker's rule, "
    "with the card's `walker_gamma` or else {laws.mean_stress.SWT_GAMMA}, unless the mean stress rule is `none`. "
    "A ratio above 1 is never converted.",
    remedy="In a solver, state the stress ratio of the curve. Test at a second ratio to measure Walker's exponent.",
)
DESIGN_CURVE = WarningType(
    "design_curve",
    "note",
    meaning="The lives come from the design curve, which is a lower bound, and not from the median curve.",
    trigger="The design curve was selected, or the card has `curve: design`.",
    remedy="No action is needed. For median lives, use the median curve of the card.",
)
NO_DESIGN_CURVE = WarningType(
    "no_design_curve",
    "note",
    meaning="The card holds only the median curve.",
    trigger="The recommended fit has no life curve.",
    remedy="See the warnings of the fit for the cause. A design curve usually needs more specimens.",
)
LIFE_CURVE_ONLY = WarningType(
    "life_curve_only",
    "note",
    meaning="The card holds only those parts of a flagged fit that can be used, such as its life curve.",
    trigger="The constants of the fit are flagged, but it has a life curve, a fatigue limit or a valid law.",
    remedy="No action is needed to predict lives within the valid range. The fit's warnings say what the other "
    "constants need.",
)
EQUIVALENT_CONSTANTS = WarningType(
    "equivalent_constants",
    "caution",
    meaning="The constants on a solver card only reproduce the life curve. They are not properties of the material.",
    trigger="The card has a life curve against total strain but not all four strain-life constants. Stresses were "
    "measured, and the curve's elastic term follows them with an RMS error of at most "
    "{calibration.life_curve.model.MAX_STRESS_ERROR:%}.",
    remedy="Use the solver card only within its valid range, and do not quote its constants one by one.",
)
FURTHER_WARNINGS = WarningType(
    "further_warnings",
    "note",
    meaning="The report has more warnings on the fit than the card repeats.",
    trigger="The summary of the group leaves out at least one warning, and the card repeats only that summary.",
    remedy="Read the warnings in the report before you use the card.",
)
FORMAT_LEFT_OUT = WarningType(
    "format_left_out",
    "note",
    meaning="The solver card in one format was not written. The other formats are not affected.",
    trigger="The format needs a constant that the card lacks, or a value is outside the range that the format accepts. "
    "A temperature-dependent card needs a cyclic curve, and exactly one group, at each temperature.",
    remedy="If you need this format, add or correct the value that the message names.",
)
CARD_EDITED = WarningType(
    "card_edited",
    "caution",
    meaning="A fitted constant was edited, so the parts of the card that were derived from the fit are ignored.",
    trigger="The modulus, σf', b, εf', c, K' or n' differs by more than {cards.model.EDIT_TOLERANCE:%} from the "
    "fitted value that the card stores under `intervals` or `uncertainty`. Both keys are then ignored. The design "
    "curve is ignored if the modulus or a strain-life constant was edited, and the Chaboche constants if the modulus, "
    "K' or n' was edited.",
    remedy="Restore the fitted value, or remove the ignored parts from the card.",
)
CARD_LOOKS_LIKE_KSI = WarningType(
    "card_looks_like_ksi",
    "caution",
    meaning="The values of a typed card were read as MPa, but they look like ksi.",
    trigger="The card has no `stress_unit` and does not come from a fit. Its modulus is between "
    "{cards.data_checks.MODULI_IN_KSI[0]} and {cards.data_checks.MODULI_IN_KSI[1]}. Or it has σf' or K', and its "
    "largest stress is below {cards.data_checks.MIN_COEFFICIENT_FRACTION} times the modulus, or below "
    "{cards.data_checks.MIN_COEFFICIENT} without a modulus.",
    remedy="State the unit with `stress_unit: ksi` or `stress_unit: MPa`. All stresses and moduli need the same unit.",
)
TWO_MODULI = WarningType(
    "two_moduli",
    "caution",
    meaning="The Chaboche constants of the card have a different modulus from the card itself.",
    trigger="`modulus` and `chaboche.modulus` differ by more than {cards.data_checks.MODULUS_TOLERANCE:%}.",
    remedy="Check both values. The formats that hold Chaboche constants use `chaboche.modulus`.",
)
YIELD_ABOVE_TENSILE_STRENGTH = WarningType(
    "yield_above_tensile_strength",
    "caution",
    meaning="The yield strength on the card is higher than the tensile strength.",
    trigger="`yield_strength` is greater than `tensile_strength`.",
    remedy="Check whether the two values are swapped.",
)
B_STEEPER_THAN_C = WarningType(
    "b_steeper_than_c",
    "caution",
    meaning="The elastic strain-life line is at least as steep as the plastic line, which is unusual for a metal.",
    trigger="On the card, b is less than or equal to c.",
    remedy="Check whether `b` and `c` are swapped.",
)
B0_STEEPER_THAN_C0 = WarningType(
    "b0_steeper_than_c0",
    "caution",
    meaning="In torsion, the elastic line is at least as steep as the plastic line, which is unusual for a metal.",
    trigger="On the card, b0 is less than or equal to c0.",
    remedy="Check whether `b0` and `c0` are swapped.",
)
LARGE_EPSILON_F = WarningType(
    "large_epsilon_f",
    "caution",
    meaning="The fatigue ductility coefficient εf' is so large that it may be in per cent.",
    trigger="On the card, `epsilon_f` is greater than {cards.data_checks.MAX_DUCTILITY_COEFFICIENT}.",
    remedy="Give `epsilon_f` in mm/mm.",
)
LARGE_GAMMA_F = WarningType(
    "large_gamma_f",
    "caution",
    meaning="The shear fatigue ductility coefficient γf' is so large that it may be in per cent.",
    trigger="On the card, `gamma_f` is greater than {cards.data_checks.MAX_DUCTILITY_COEFFICIENT}.",
    remedy="Give `gamma_f` in mm/mm.",
)

_REFERENCE_STRESS = (
    " times the stress amplitude σf'·(2N)^b. N is the geometric mean of the card's valid range, or "
    "{cards.data_checks.TYPICAL_LIFE} cycles if it has none. The check is skipped if the card has a warning on its "
    "exponents or ductility coefficients."
)
K_DOES_NOT_FIT_SIGMA_F = WarningType(
    "K_does_not_fit_sigma_f",
    "caution",
    meaning="The cyclic stress-strain curve and the strain-life constants give very different stresses.",
    trigger="The stress K'·(εf'·(2N)^c)^n' is outside {cards.data_checks.USUAL_STRESS_RATIOS[K][0]} to "
    "{cards.data_checks.USUAL_STRESS_RATIOS[K][1]}" + _REFERENCE_STRESS,
    remedy="Check the six constants for a typing error, and check that `K` and `sigma_f` are in MPa.",
)
TENSILE_STRENGTH_DOES_NOT_FIT_SIGMA_F = WarningType(
    "tensile_strength_does_not_fit_sigma_f",
    "caution",
    meaning="The tensile strength is far from the stress amplitude that the strain-life constants give.",
    trigger="The tensile strength is outside {cards.data_checks.USUAL_STRESS_RATIOS[tensile_strength][0]} to "
    "{cards.data_checks.USUAL_STRESS_RATIOS[tensile_strength][1]}" + _REFERENCE_STRESS,
    remedy="Check `tensile_strength`, `sigma_f` and `b` for a typing error, and check that the stresses are in MPa.",
)
TAU_F_DOES_NOT_FIT_SIGMA_F = WarningType(
    "tau_f_does_not_fit_sigma_f",
    "caution",
    meaning="The torsional constants and the axial constants give very different stresses.",
    trigger="The shear stress τf'·(2N)^b0 is outside {cards.data_checks.USUAL_STRESS_RATIOS[tau_f][0]} to "
    "{cards.data_checks.USUAL_STRESS_RATIOS[tau_f][1]}" + _REFERENCE_STRESS,
    remedy="Check `tau_f`, `b0`, `sigma_f` and `b` for a typing error, and check that the stresses are in MPa.",
)

POISSON_ASSUMED = WarningType(
    "poisson_assumed",
    "caution",
    meaning="The solver card holds an assumed Poisson's ratio.",
    trigger="The card has no `poisson`, and lacks `modulus` or `shear_modulus`, from which it could be calculated. "
    "The value {cards.formats.base.DEFAULT_POISSON} is written.",
    remedy="Add `poisson` to the card, or give --poisson. In a campaign, set `material.poisson`.",
)
CHABOCHE_FROM_CYCLIC_CURVE = WarningType(
    "chaboche_from_cyclic_curve",
    "note",
    meaning="The Chaboche constants were fitted to the cyclic stress-strain curve, not to measured loops.",
    trigger="A format needs Chaboche constants, and the card has none, or has constants that were fitted to K' and n'.",
    remedy="No action is needed for stable stress amplitudes. To model cyclic hardening or softening, fit measured "
    "hysteresis loops with `strainfit chaboche`.",
)
NO_TENSILE_STRENGTH = WarningType(
    "no_tensile_strength",
    "note",
    meaning="The Ansys Engineering Data file has no tensile strength, which nCode DesignLife needs.",
    trigger="The format is ansys-xml, and the card has no `tensile_strength`.",
    remedy="No action is needed for Workbench. For nCode DesignLife, add `tensile_strength`.",
)
NASTRAN_UNITS = WarningType(
    "nastran_units",
    "caution",
    meaning="The stresses in the Nastran card are not in MPa, and Nastran must be told their unit.",
    trigger="The format is nastran, and the unit system is not mm-MPa.",
    remedy="Declare the stress unit in the Nastran model with DTI,UNITS, or write the card in mm-MPa.",
)
CARD_WITHOUT_SCATTER = WarningType(
    "card_without_scatter",
    "note",
    meaning="The solver card has no scatter, so the solver gives the median life for every probability of survival.",
    trigger="The format is nastran or optistruct, and a median card has no `scatter`, `uncertainty` or `life_curve`.",
    remedy="No action is needed for median lives. Otherwise add `scatter` to the card, or use a design curve.",
)
SOLVER_SCATTER_TOO_SMALL = WarningType(
    "solver_scatter_too_small",
    "caution",
    meaning="The standard errors on the solver card give less scatter of life than the tests show.",
    trigger="The format is nastran or optistruct. Somewhere in the tested range, the standard deviation of log life of "
    "the life curve is more than {cards.formats.scatter.MAX_SCATTER_FACTOR} times that from the standard errors.",
    remedy="Use the solver card of the design curve, with a probability of survival of 50 %.",
)
TEMPERATURES_INTERPOLATED = WarningType(
    "temperatures_interpolated",
    "note",
    meaning="The solver interpolates the constants between the tested temperatures, which are in °C.",
    trigger="One solver card is written from the cards of several temperatures.",
    remedy="Give the model's temperatures in °C, and keep them within the tested range.",
)
YIELD_STRENGTH_ASSUMED = WarningType(
    "yield_strength_assumed",
    "caution",
    meaning="The solver card holds an assumed yield strength.",
    trigger="The format is nastran or optistruct, and the card has no `yield_strength`. The stress of the cyclic curve "
    "at a plastic strain of {laws.ramberg_osgood.PROOF_STRAIN:%} is written instead, or the tensile strength if that "
    "is lower.",
    remedy="Add the measured `yield_strength` to the card. In a campaign, set `material.yield_strength`.",
)
