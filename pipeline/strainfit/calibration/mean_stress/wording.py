"""The tested stress ratios and the conversion in words, for warnings, the terminal and the report."""

from strainfit.calibration.mean_stress.model import MeanStressEffect


def ratios_text(effect: MeanStressEffect) -> str:
    if effect.stress_ratio is not None:
        return f"R = {effect.stress_ratio:g}"
    return "R = {:g} to {:g}".format(*effect.stress_ratios)


def conversion_text(effect: MeanStressEffect) -> str:
    gamma = effect.walker_gamma
    rule = {
        "fitted": f"Walker's rule, with the fitted exponent γ = {gamma.value:.2f}",
        "given": f"Walker's rule, with the given exponent γ = {gamma.value:g}",
        "assumed": f"the assumed rule of Smith, Watson and Topper (Walker's rule with γ = {gamma.value:g})",
    }[effect.source]
    return f"The tests are at {ratios_text(effect)}. All results are converted to R = -1 by {rule}."
