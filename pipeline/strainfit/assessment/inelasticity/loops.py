"""Equations of one thin hysteresis loop. Its width is the inelastic strain per cycle, Δεi.

Each holds for a thin tube in torsion too, with τ, γ and G instead of σ, ε and E (Troshchenko's Eq. 5).
"""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks
from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.ramberg_osgood import RambergOsgood

# Troshchenko's value of K, which is that of a loop with parabolic branches.
SHAPE_FACTOR = 1.33
# Usual grip factors are 0.5 to 0.8, so a value this large was probably given in per cent.
MAX_GRIP_FACTOR = 20
# The theoretical strength of a solid is about its modulus divided by this number.
MIN_MODULUS_TO_STRESS = 10


def inelastic_strain_from_signal(
    stress_amplitude: ArrayLike, signal_ratio: ArrayLike, modulus: float, grip_factor: ArrayLike = 0.0
) -> FloatArray:
    """Find the inelastic strain per cycle from an uncalibrated elongation signal, with a correction for the grips.

    Δεi = σa(1 + β1) / (E(1/β − 1/2)), which is Troshchenko's Eq. 2.

    Parameters
    ----------
    stress_amplitude : float or array
        σa, in MPa.
    signal_ratio : float or array
        β, the ratio of the loop's width to its amplitude in the signal, from 0 to below 2.
    modulus : float
        Young's modulus E in MPa, or the shear modulus G for a thin tube in torsion.
    grip_factor : float or array, default 0
        β1, the ratio of the elastic elongation of the grips and shoulders to that of the gauge length.

    Returns
    -------
    array
        Δεi, the width of the hysteresis loop, in mm/mm.

    Examples
    --------
    >>> import strainfit
    >>> print(f"{strainfit.inelastic_strain_from_signal(250, 0.02, 207_000, grip_factor=0.6):.2e}")
    3.90e-05
    """
    checks = Checks(stress_amplitude, signal_ratio, grip_factor)
    stress = np.abs(checks.number("stress amplitude", stress_amplitude))
    ratio, grips = checks.number("signal ratio", signal_ratio), checks.number("grip factor", grip_factor)
    remedy = "Give the ratio of the loop's width to its amplitude, from 0 to below 2."
    checks.out_of_range((ratio < 0) | (ratio >= 2), "signal ratio", ratio, remedy)
    remedy = "Give it as a ratio. It is usually 0.5 to 0.8, and 0 for a gauge on the specimen itself."
    checks.out_of_range((grips < 0) | (grips > MAX_GRIP_FACTOR), "grip factor", grips, remedy)
    remedy = "No solid of this modulus is so strong. Give both the stress and the modulus in MPa."
    checks.out_of_range(stress > modulus / MIN_MODULUS_TO_STRESS, "stress amplitude", stress, remedy)
    return stress * (1 + grips) / modulus * ratio / (1 - ratio / 2)


def loop_energy(
    stress_amplitude: ArrayLike, inelastic_strain: ArrayLike, shape_factor: ArrayLike = SHAPE_FACTOR
) -> FloatArray:
    """Find the energy that is dissipated per cycle, ΔW = K·σa·Δεi (Troshchenko's Eq. 3).

    Parameters
    ----------
    stress_amplitude : float or array
        σa, in MPa.
    inelastic_strain : float or array
        Δεi, the width of the hysteresis loop, in mm/mm.
    shape_factor : float or array, default 1.33
        K, which is 4/3 for parabolic branches and π/2 for an ellipse.

    Returns
    -------
    array
        ΔW, the area of the loop, in MJ/m³.

    Examples
    --------
    >>> import strainfit
    >>> print(strainfit.loop_energy(250, 4e-5).round(4))
    0.0133
    """
    return floats(shape_factor) * floats(stress_amplitude) * floats(inelastic_strain)


def masing_shape_factor(curve: RambergOsgood) -> FloatArray:
    """K = 2(1 − n')/(1 + n') of a Masing loop, whose branches are the cyclic curve scaled by two."""
    return floats(2 * (1 - curve.n) / (1 + curve.n))


def elastic_limit(curve: RambergOsgood, inelastic_strain: ArrayLike) -> FloatArray:
    """Find the cyclic elastic limit K'(Δεi/2)^n', the stress amplitude at which the loop has the given width.

    Parameters
    ----------
    curve : RambergOsgood
        The cyclic stress-strain curve, such as `card.cyclic_curve()`.
    inelastic_strain : float or array
        Δεi, the width of the hysteresis loop, in mm/mm.

    Returns
    -------
    array
        Stress amplitude, in MPa.

    Examples
    --------
    >>> import strainfit
    >>> curve = strainfit.load_card("docs/examples/aisi4340.yaml").cyclic_curve()
    >>> round(strainfit.elastic_limit(curve, 2e-4))
    495
    """
    return curve.K * (floats(inelastic_strain) / 2) ** curve.n
