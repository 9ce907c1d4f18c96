"""Relations of one thin loop. Its width is the inelastic strain a cycle, Δεi.

Each holds for a thin tube in torsion too, with τ, γ and G in the place of σ, ε and E (Troshchenko's Eq. 5).
"""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks
from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.ramberg_osgood import RambergOsgood

SHAPE_FACTOR = 1.33
_SOFTEST_GRIPS = 20


def strain_amplitude(stress_amplitude: ArrayLike, inelastic_strain: ArrayLike, modulus: float) -> FloatArray:
    """Eq. 1."""
    return floats(stress_amplitude) / modulus + floats(inelastic_strain) / 2


def inelastic_strain_from_signal(
    stress_amplitude: ArrayLike, signal_ratio: ArrayLike, modulus: float, grip_factor: ArrayLike = 0.0
) -> FloatArray:
    """Δεi from β, the loop's width over its amplitude in any signal that follows the elongation (Eq. 2).

    `grip_factor` is β1: the elastic stretch of the grips and shoulders, over that of the gauge length.
    """
    checks = Checks(stress_amplitude, signal_ratio, grip_factor)
    stress = np.abs(checks.number("stress amplitude", stress_amplitude))
    ratio, grips = checks.number("signal ratio", signal_ratio), checks.number("grip factor", grip_factor)
    checks.refuse(
        (ratio < 0) | (ratio >= 2),
        "A signal ratio of {ratio} is not possible.",
        "It is the loop's width over its amplitude, from 0 to below 2.",
        ratio=ratio,
    )
    checks.refuse(
        (grips < 0) | (grips > _SOFTEST_GRIPS),
        "A grip factor of {grips} is not plausible.",
        "It is a ratio, usually 0.5 to 0.8, and 0 for a gauge on the specimen itself.",
        grips=grips,
    )
    checks.refuse(
        stress > modulus / 10, "No solid bears {stress} MPa at this modulus.", "Give both in MPa.", stress=stress
    )
    return stress * (1 + grips) / modulus * ratio / (1 - ratio / 2)


def loop_energy(
    stress_amplitude: ArrayLike, inelastic_strain: ArrayLike, shape_factor: ArrayLike = SHAPE_FACTOR
) -> FloatArray:
    """ΔW = K·σa·Δεi, in MJ/m³ (Eq. 3). K is 4/3 for parabolic branches and π/2 for an ellipse."""
    return floats(shape_factor) * floats(stress_amplitude) * floats(inelastic_strain)


def masing_shape_factor(curve: RambergOsgood) -> FloatArray:
    """K of the loop whose branches are the cyclic curve doubled."""
    return floats(2 * (1 - curve.n) / (1 + curve.n))


def elastic_limit(curve: RambergOsgood, inelastic_strain: ArrayLike) -> FloatArray:
    """The cyclic elastic limit: the stress amplitude at which the loop is this wide."""
    return curve.K * (floats(inelastic_strain) / 2) ** curve.n
