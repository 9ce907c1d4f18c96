"""The standard errors from which Nastran and OptiStruct calculate a life for a probability of survival.

The solver lowers each line by its own standard error of log10 strain. So the standard deviation of log10 life is

    (SEe·εe + SEp·εp) / (|b|·εe + |c|·εp)
"""

import numpy as np

from strainfit.calibration.uncertainty.distribution import LineUncertainty
from strainfit.cards.formats.base import CardContext
from strainfit.cards.model import Card, StrainScatter, fitted_life_curve
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import cards as codes
from strainfit.core.numbers import three_digits

# With a scatter that is too small by this factor, a request for 90 % survival gives only 80 %.
MAX_SCATTER_FACTOR = 1.5
_CHECKED_LIVES = 9


def standard_errors(context: CardContext) -> StrainScatter | None:
    """None for a design curve, which already includes the scatter, and for a card whose scatter is not known."""
    card = context.card
    if card.curve == "design":
        context.remarks.append("The design curve includes the scatter. Keep the probability of survival at 50 %.")
        return None
    scatter = card.scatter or _of_regressions(card) or _of_life_curve(card)
    if scatter is None:
        context.warn(
            codes.CARD_WITHOUT_SCATTER,
            "The card has no scatter, so the solver gives the median life for every probability of survival. "
            "For another probability, add `scatter` to the card, or use a design curve.",
        )
        return None
    context.remarks.append(
        "The last line holds the standard errors of log10 strain. They describe the scatter of the tests, "
        "without a confidence level."
    )
    _compare_with_life_curve(context, scatter)
    return scatter


def _of_regressions(card: Card) -> StrainScatter | None:
    lines = card.uncertainty.lines if card.uncertainty else {}
    if not {"basquin", "coffin_manson"} <= lines.keys():
        return None
    return StrainScatter(
        elastic=_standard_error(lines["basquin"], of_base=False),
        plastic=_standard_error(lines["coffin_manson"], of_base=False),
        cyclic=_standard_error(lines["ramberg_osgood"], of_base=True) if "ramberg_osgood" in lines else None,
    )


def _standard_error(line: LineUncertainty, of_base: bool) -> float:
    """Strain is the amplitude of the two life laws, and the base of the cyclic curve, σa = K'·εp^n'."""
    is_dependent = line.inverse == of_base
    return float(line.scatter / (1 if is_dependent else abs(line.middle[1])) / np.log(10))


def _of_life_curve(card: Card) -> StrainScatter | None:
    """The standard errors that reproduce the curve's scatter of life, with the least relative error."""
    from scipy.optimize import nnls  # scipy is slow to import

    if (terms := _life_scatter_terms(card)) is None:
        return None
    _, weights, of_tests = terms
    elastic, plastic = nnls(weights / of_tests[:, None], np.ones(len(of_tests)))[0]
    return StrainScatter(elastic=elastic, plastic=plastic)


def _life_scatter_terms(card: Card) -> tuple[FloatArray, FloatArray, FloatArray] | None:
    """Lives in the tested range, the factors of SEe and SEp in the scatter of each, and the life curve's scatter."""
    curve, law = fitted_life_curve(card), card.strain_life()
    if curve is None or curve.basis != "strain":
        return None
    longest, shortest = curve.cycles(curve.valid_amplitudes)
    lives = np.geomspace(shortest, longest, _CHECKED_LIVES)
    strains = np.column_stack([law.elastic_strain(lives), law.plastic_strain(lives)])
    return lives, strains / -(law.b * strains[:, :1] + law.c * strains[:, 1:]), curve.scatter_at(lives)


def _compare_with_life_curve(context: CardContext, scatter: StrainScatter) -> None:
    if (terms := _life_scatter_terms(context.card)) is None:
        return
    lives, weights, of_tests = terms
    of_solver = weights @ [scatter.elastic, scatter.plastic]
    worst = np.argmax(of_tests - MAX_SCATTER_FACTOR * of_solver)
    if of_tests[worst] > MAX_SCATTER_FACTOR * of_solver[worst]:
        context.warn(
            codes.SOLVER_SCATTER_TOO_SMALL,
            f"At {three_digits(lives[worst])} cycles, the standard errors give a standard deviation of log10 life of "
            f"{of_solver[worst]:.2f}, but that of the life curve is {of_tests[worst]:.2f}. For a probability of "
            "survival above 50 %, the solver's life is too long there. Use the card of the design curve instead.",
        )
