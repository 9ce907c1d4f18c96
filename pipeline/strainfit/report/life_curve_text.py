"""The life curve in words, for the report and the terminal."""

from strainfit.calibration.life_curve.model import LifeCurve
from strainfit.core.numbers import format_number

_SYMBOLS = {"strain": "εa", "plastic_strain": "εpa", "stress": "σa"}


def equation(curve: LifeCurve) -> str:
    terms = " + ".join(f"{format_number(factor)}·N^({format_number(exponent)})" for factor, exponent in curve.terms)
    return f"{_SYMBOLS[curve.basis]} = {terms}{' MPa' * (curve.basis == 'stress')}"


def life_curve_text(curve: LifeCurve) -> str:
    """The equation, if the constants do not give it, and the scatter."""
    short, long = (format_number(scatter, 2) for scatter in curve.scatter)
    span = f"{short} at the shortest lives to {long} at the longest"
    if curve.scatter_grows:
        scatter = f"The scatter grows with life: the standard deviation of log10 life rises from {span}."
    elif short == long:
        scatter = f"The standard deviation of log10 life is {short}."
    else:
        scatter = f"The scatter may grow with life. The bands allow a standard deviation of log10 life from {span}."
    if curve.from_constants:
        return scatter
    whole = " Use it as a whole: its terms are not constants of the material." * (len(curve.terms) > 1)
    return f"The life curve is {equation(curve)}, for a median life of N cycles.{whole} {scatter}"
