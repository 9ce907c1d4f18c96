"""The life curve in words, for the report and the terminal."""

from strainfit.calibration.life_curve.model import LifeCurve
from strainfit.core.numbers import format_number

_SYMBOLS = {"strain": "εa", "plastic_strain": "εpa", "stress": "σa"}


def equation(curve: LifeCurve) -> str:
    terms = " + ".join(f"{format_number(factor)}·N^({format_number(exponent)})" for factor, exponent in curve.terms)
    return f"{_SYMBOLS[curve.basis]} = {terms}{' MPa' * (curve.basis == 'stress')}"


def scatter_text(curve: LifeCurve) -> str:
    short, long = (format_number(scatter, 2) for scatter in curve.scatter)
    span = f"{short} at the shortest lives to {long} at the longest"
    if curve.scatter_grows:
        return f"The scatter increases with life. The standard deviation of log10 N rises from {span}."
    if short == long:
        return f"The standard deviation of log10 N is {short}."
    return f"The scatter may increase with life. The bands allow for a standard deviation of log10 N from {span}."


def equation_text(curve: LifeCurve) -> str:
    whole = " Use only the complete equation, because its two terms are not material constants." * (
        len(curve.terms) > 1
    )
    return f"{equation(curve)}, where N is the median life in cycles.{whole}"


def life_curve_text(curve: LifeCurve) -> str:
    """The equation, if the constants do not give it, and the scatter."""
    return f"The life curve is {equation_text(curve)} " * (not curve.from_constants) + scatter_text(curve)
