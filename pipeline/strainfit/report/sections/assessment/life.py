"""The life at a strain amplitude, in words and tables."""

from strainfit.assessment.life.answer import SmoothLife
from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING, format_interval, format_number
from strainfit.core.wording import SYMBOLS
from strainfit.report.cells import design_life_text, life_format
from strainfit.report.digits import number_format
from strainfit.report.document import Facts, ReportTable
from strainfit.report.sections.assessment.wording import (
    computed_cycles,
    life_text,
    megapascals,
    percent,
    related_life_text,
    rule_text,
    with_interval,
)

_SYMBOLS = SYMBOLS | {
    "modulus": "E",
    "shear_modulus": "G",
    "tau_f": "τf'",
    "gamma_f": "γf'",
    "K_shear": "K' in shear",
    "K_compatible": "K' compatible",
    "n_compatible": "n' compatible",
}


def symbol(constant: str) -> str:
    return _SYMBOLS.get(constant, constant)


def load_title(answer: SmoothLife) -> str:
    if answer.shear_strain_amplitude is not None:
        return f"Shear strain amplitude {percent(answer.shear_strain_amplitude)}"
    title = {
        "strain": f"Strain amplitude {percent(answer.strain_amplitude)}",
        "stress": f"Stress amplitude {megapascals(answer.stress_amplitude)}",
        "life": f"Amplitude for {computed_cycles(answer.cycles)} cycles",
    }[answer.given]
    title += f", biaxiality {answer.biaxiality:g}" if answer.biaxiality else ""
    return title + (f", mean stress {answer.mean_stress:.4g} MPa" if answer.mean_stress else "")


def _is_of_strain(answer: SmoothLife) -> bool:
    return answer.amplitude is not None and answer.amplitude.value == answer.strain_amplitude


def result_text(answer: SmoothLife) -> str:
    """The life, or the amplitude where the life was given."""
    if answer.amplitude is None:
        return life_text(answer)
    scale, unit = (100, "%") if _is_of_strain(answer) else (1, "MPa")
    return with_interval(answer.amplitude, number_format(answer.amplitude, scale=scale), unit)


def life_facts(answer: SmoothLife) -> Facts:
    if answer.shear_strain_amplitude is not None:
        entries = [
            ("Shear strain amplitude", percent(answer.shear_strain_amplitude)),
            ("Shear stress amplitude", megapascals(answer.shear_stress_amplitude)),
        ]
    else:
        texts = {
            "Strain amplitude": percent(answer.strain_amplitude),
            "Plastic strain amplitude": percent(answer.plastic_strain_amplitude),
            "Stress amplitude": megapascals(answer.stress_amplitude),
        }
        if answer.amplitude:
            texts["Strain amplitude" if _is_of_strain(answer) else "Stress amplitude"] = result_text(answer)
        entries = [(label, text) for label, text in texts.items() if text != MISSING]
        if answer.biaxiality:
            entries.append(("Biaxiality σ2/σ1", f"{answer.biaxiality:g}; amplitudes are in the direction of σ1"))
    if answer.mean_stress_rule:
        rule = rule_text(answer.mean_stress_rule, answer.walker_gamma)
        entries += [("Mean stress", megapascals(answer.mean_stress)), ("Mean stress rule", rule)]
    if answer.cycles_without_mean_stress:
        entries.append(("Life without correction", related_life_text(answer.cycles_without_mean_stress, answer)))
    by_basquin = answer.given == "stress" and not answer.from_life_curve
    entries.append(("Life by Basquin" if by_basquin else "Life", life_text(answer)))
    if answer.design:
        prediction = Estimate(low=answer.prediction_low, high=answer.prediction_high)
        design = design_life_text(answer.design, Estimate(low=answer.low, high=answer.high))
        entries.append(("95 % prediction interval", f"{format_interval(prediction, life_format(prediction))} cycles"))
        entries.append((f"Design life {answer.design_label}", f"{design} cycles"))
    return Facts(entries=entries)


def curve_tables(answer: SmoothLife) -> list[ReportTable]:
    """The constants of this stress state, and its numerical stress-life curves."""
    if not answer.constants:
        return []
    state = "pure shear" if answer.shear_strain_amplitude else f"a biaxiality of {answer.biaxiality:g}"
    constants = ReportTable(
        caption=f"Constants for {state}, per reversal, with stresses in MPa.",
        header=[symbol(name) for name in answer.constants],
        rows=[[format_number(value) for value in answer.constants.values()]],
    )
    curves = ReportTable(
        caption=f"Stress-life curves for {state}, with the fitted cyclic curve and with the compatible one.",
        header=["Strain ε1", "Life (cycles)", "σ1 fitted (MPa)", "σ1 compatible (MPa)", "Re", "Rp", "Rσ"],
        rows=[
            [
                percent(point.strain_amplitude),
                computed_cycles(point.cycles),
                *map(format_number, (point.stress_amplitude, point.compatible_stress_amplitude)),
                *map(format_number, (point.elastic_ratio, point.plastic_ratio, point.stress_ratio)),
            ]
            for point in answer.stress_life_curve
        ],
        note="Re and Rp are the ratios of the cyclic curve's elastic and plastic strain to those of the strain-life "
        "curve. Rσ is the ratio of the compatible stress to the fitted stress.",
    )
    return [constants, curves] if curves.rows else [constants]
