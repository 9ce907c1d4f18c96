"""One thin loop from a card: the cyclic elastic limit and the life at a given inelastic strain."""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import FIRST_REVERSAL, Checks
from strainfit.assessment.constants import cyclic_shear_curve, shear_notices, torsional_curve
from strainfit.assessment.inelasticity import loops
from strainfit.assessment.intervals import bounds, estimate_of
from strainfit.assessment.lives import LifeAnswer, Lives, collect_lives
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import inelasticity as codes
from strainfit.core.models import Answer, Estimate
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife

# Plastic strain amplitudes below this are seldom among the points of a fitted curve.
MIN_FITTED_STRAIN = 1e-4


class ElasticLimit(LifeAnswer):
    """`cycles` is the life at this inelastic strain by the Coffin-Manson law. With `shear`, all is in shear terms."""

    shear: bool = False
    inelastic_strain: float
    elastic_limit: Estimate
    strain_amplitude: float
    shape_factor: float
    masing_shape_factor: float
    loop_energy: float


class SignalLoop(Answer):
    """A loop whose width was read from the ratio of two signals."""

    stress_amplitude: float
    signal_ratio: float
    grip_factor: float
    inelastic_strain: float
    strain_amplitude: float
    shape_factor: float
    loop_energy: float


def true_curve(card: Card, shear: bool) -> RambergOsgood:
    """The cyclic curve without a stress gradient, in tension or in shear."""
    return cyclic_shear_curve(card) if shear else card.cyclic_curve()


def true_law(card: Card, shear: bool) -> StrainLife:
    return torsional_curve(card) if shear else card.strain_life()


def inelastic_life(card: Card, inelastic_strain: ArrayLike, shear: bool = False) -> Lives:
    """Find the life at each inelastic strain per cycle, by the Coffin-Manson equation Δεi/2 = εf'(2N)^c.

    Parameters
    ----------
    card : Card
        The material, from `load_card`.
    inelastic_strain : float or array
        Δεi, the width of the hysteresis loop, in mm/mm. It is twice the plastic strain amplitude.
    shear : bool, default False
        If true, the width is a shear strain, and the torsional constants γf' and c0 are used.

    Returns
    -------
    Lives
        `cycles`, the 95 % confidence interval `low` and `high` if the card has intervals, and `warnings`.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
    >>> round(strainfit.inelastic_life(card, 0.004).cycles)
    4052
    """

    def cycles_of(card: Card, width: FloatArray) -> FloatArray:
        law = true_law(card, shear)
        with np.errstate(divide="ignore", over="ignore"):
            return (width / 2 / law.epsilon_f) ** (1 / law.c) / 2

    checks = Checks(inelastic_strain)
    width = checks.amplitude("inelastic strain", inelastic_strain)
    cycles = cycles_of(card, width)
    checks.first_reversal(cycles < FIRST_REVERSAL, "An inelastic strain of {width}", width=width)
    checks.life(cycles, card)
    checks.warn(
        (width > 0) & (width / 2 < MIN_FITTED_STRAIN),
        codes.BELOW_FITTED_STRAINS,
        "The result at a loop width of {width} is an extrapolation, because a card's curves are seldom fitted to such "
        "thin loops. Loop widths that were measured in high-cycle tests are more reliable.",
        width=width,
    )
    checks.notices += shear_notices(card) if shear else []
    return Lives(**collect_lives(card, checks, cycles, bounds(card, cycles_of, width)))


def assess_limit(
    card: Card, inelastic_strain: float, shape_factor: float = loops.SHAPE_FACTOR, shear: bool = False
) -> ElasticLimit:
    curve, lives = true_curve(card, shear), inelastic_life(card, inelastic_strain, shear)
    stress = float(loops.elastic_limit(curve, inelastic_strain))
    limit = estimate_of(
        card, lambda card, width: loops.elastic_limit(true_curve(card, shear), width), floats(inelastic_strain)
    )
    return ElasticLimit(
        **lives.stored(),
        shear=shear,
        inelastic_strain=inelastic_strain,
        elastic_limit=limit,
        strain_amplitude=float(curve.strain(stress)),
        shape_factor=shape_factor,
        masing_shape_factor=float(loops.masing_shape_factor(curve)),
        loop_energy=float(loops.loop_energy(stress, inelastic_strain, shape_factor)),
    )


def assess_signal(
    stress_amplitude: float, signal_ratio: float, modulus: float, grip_factor: float, shape_factor: float
) -> SignalLoop:
    width = float(loops.inelastic_strain_from_signal(stress_amplitude, signal_ratio, modulus, grip_factor))
    return SignalLoop(
        stress_amplitude=stress_amplitude,
        signal_ratio=signal_ratio,
        grip_factor=grip_factor,
        inelastic_strain=width,
        strain_amplitude=stress_amplitude / modulus + width / 2,  # Troshchenko's Eq. 1
        shape_factor=shape_factor,
        loop_energy=float(loops.loop_energy(stress_amplitude, width, shape_factor)),
    )
