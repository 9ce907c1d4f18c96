"""Tension and the torsion of thin tubes on one curve, in octahedral stress and strain (Troshchenko's Table 4)."""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks
from strainfit.assessment.constants import poisson_of
from strainfit.assessment.intervals import bounds
from strainfit.assessment.lives import LifeAnswer, Lives, collect_lives
from strainfit.cards.model import Card
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.catalogue import inelasticity as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Estimate, Result
from strainfit.core.numbers import finite
from strainfit.core.statistics import fieller_interval, t_95
from strainfit.io.tables.loads import TestTable

# The ratio of a thin tube's fatigue limit in torsion to that in tension, if both follow one octahedral curve.
LIMIT_RATIO = 3**-0.5
# Two parallel lines have three coefficients, and their scatter needs one more test.
MIN_TESTS = 4


def octahedral_stress(stress: ArrayLike, shear_stress: ArrayLike) -> FloatArray:
    return 2**0.5 / 3 * np.hypot(floats(stress), 3**0.5 * floats(shear_stress))


def secant_poisson(stress: ArrayLike, strain: ArrayLike, modulus: float, poisson: float) -> FloatArray:
    """μ', which goes from ν towards 1/2 as the plastic strain grows."""
    strain = floats(strain)
    elastic_fraction = np.where(strain == 0, 1.0, floats(stress) / modulus / np.where(strain == 0, 1.0, strain))
    return 0.5 - elastic_fraction * (0.5 - poisson)


def octahedral_strain(strain: ArrayLike, shear_strain: ArrayLike, secant_ratio: ArrayLike) -> FloatArray:
    """The engineering shear strain on the octahedral plane, with μ' as `secant_ratio`."""
    return np.sqrt(8 * ((1 + floats(secant_ratio)) * floats(strain)) ** 2 + 6 * floats(shear_strain) ** 2) / 3


class OctahedralLife(LifeAnswer):
    """A thin tube under tension and torsion in phase.

    `reduced_stresses` are the paper's by largest normal strain (II), largest shear stress (III) and von Mises (IV).
    """

    stress_amplitude: float
    shear_stress_amplitude: float
    strain_amplitude: float
    shear_strain_amplitude: float
    octahedral_stress: float
    octahedral_strain: float
    octahedral_inelastic_strain: float
    secant_poisson: float
    reduced_stresses: dict[str, float]


class OctahedralTest(Result):
    specimen: str
    loading: str
    octahedral_stress: float
    octahedral_strain: float | None
    cycles: float
    runout: bool


class OctahedralTests(Answer):
    """`strength_ratio` is τ/σ at equal life. It `agrees` if its confidence interval contains the octahedral 0.577."""

    name: str
    strength_ratio: Estimate
    expected_ratio: float = LIMIT_RATIO
    agrees: bool | None
    tests: list[OctahedralTest]


def assess_octahedral(card: Card, stress: float, shear_stress: float) -> OctahedralLife:
    def cycles_of(card: Card, mises: FloatArray) -> FloatArray:
        return card.strain_life().cycles(card.cyclic_curve().strain(mises))

    checks = Checks(stress, shear_stress)
    octahedral = octahedral_stress(checks.number("stress", stress), checks.number("shear stress", shear_stress))
    checks.refuse(octahedral == 0, "There is no load.", "Give --stress-amplitude, --shear-stress-amplitude or both.")
    curve, mises = card.cyclic_curve(), 3 / 2**0.5 * octahedral
    with np.errstate(over="ignore"):
        equivalent = curve.strain(mises)
    checks.strain("von Mises strain amplitude", equivalent, card.strain_life())
    cycles = cycles_of(card, mises)
    checks.life(cycles, card)
    ratio = float(secant_poisson(mises, equivalent, float(curve.modulus), poisson_of(card)))
    compliance = float(equivalent / mises)
    strain, shear_strain = compliance * stress, compliance * 2 * (1 + ratio) * shear_stress
    radius = np.hypot(stress / 2, shear_stress)
    return OctahedralLife(
        **Lives(**collect_lives(card, checks, cycles, bounds(card, cycles_of, mises))).stored(),
        stress_amplitude=stress,
        shear_stress_amplitude=shear_stress,
        strain_amplitude=strain,
        shear_strain_amplitude=shear_strain,
        octahedral_stress=float(octahedral),
        octahedral_strain=float(octahedral_strain(strain, shear_strain, ratio)),
        octahedral_inelastic_strain=float(octahedral_strain(2 * curve.plastic_strain(mises), 0, 0.5)),
        secant_poisson=ratio,
        reduced_stresses={
            "normal_strain": (1 - ratio) * abs(stress) / 2 + (1 + ratio) * radius,
            "shear_stress": radius,
            "von_mises": float(mises),
        },
    )


def compare_octahedral(card: Card, tests: TestTable) -> OctahedralTests:
    """Axial, torsion and in-phase tests in octahedral terms. The card gives only E and ν."""
    (cycles,) = tests.require("cycles")
    stress, shear_stress = tests.or_zero("stress"), tests.or_zero("shear_stress")
    tests.refuse(stress + shear_stress == 0, "This test has no stress amplitude.", "Add it, or remove the row.")
    strain, shear_strain = tests.or_zero("strain"), tests.or_zero("shear_strain")
    (modulus,) = card.require("modulus", purpose="the octahedral strain")
    octahedral = octahedral_stress(stress, shear_stress)
    strains = octahedral_strain(strain, shear_strain, secant_poisson(stress, strain, modulus, poisson_of(card)))
    measured = ((strain > 0) == (stress > 0)) & ((shear_strain > 0) == (shear_stress > 0))
    loading = np.select([shear_stress == 0, stress == 0], ["axial", "torsion"], "in phase")
    non_proportional = (tests.or_zero("phase") % 180 != 0) | (np.array(tests.shapes) == "rectangle")
    usable = ~(non_proportional & (loading == "in phase")) & (tests.or_zero("mean_stress") == 0)
    checks = Checks()
    message = f"Number of tests left out because they are out of phase or have a mean stress: {sum(~usable)}."
    checks.warn(not usable.all(), codes.TESTS_LEFT_OUT, message)
    checks.warn(any(usable & tests.runout), codes.RUNOUTS_LEFT_OUT, "Runouts are not used for the strength ratio.")
    fitted = usable & ~tests.runout & (loading != "in phase")
    ratio = _strength_ratio(tests, octahedral[fitted], cycles[fitted], loading[fitted] == "torsion")
    return OctahedralTests(
        warnings=[*tests.notices, *checks.notices],
        name=tests.name,
        strength_ratio=ratio,
        agrees=None if ratio.low is None or ratio.high is None else ratio.low <= LIMIT_RATIO <= ratio.high,
        tests=[
            OctahedralTest(
                specimen=tests.names[row],
                loading=loading[row],
                octahedral_stress=octahedral[row],
                octahedral_strain=finite(strains[row]) if measured[row] else None,
                cycles=cycles[row],
                runout=tests.runout[row],
            )
            for row in np.flatnonzero(usable)
        ],
    )


def _strength_ratio(tests: TestTable, octahedral: FloatArray, cycles: FloatArray, torsion: BoolArray) -> Estimate:
    """τ/σ at equal life, from two parallel lines, ln N = a + slope·ln τoct + offset·[the test is in torsion].

    At equal life, ln τoct in torsion exceeds that in tension by the root x of offset + slope·x = 0. The ratio is
    exp(x)/√3, and its confidence interval is Fieller's.
    """
    from statsmodels.regression.linear_model import OLS  # slow to import

    design = np.column_stack([np.ones(len(cycles)), np.log(octahedral), torsion])
    remedy = f"Give at least {MIN_TESTS} failed specimens at several stresses, in pure tension and in pure torsion."
    if len(cycles) < MIN_TESTS or np.linalg.matrix_rank(design) < design.shape[1]:
        raise InputError("These tests are not enough to compare tension with torsion.", remedy, tests.file)
    fit = OLS(np.log(cycles), design).fit()
    (_, slope, offset), covariance, t = fit.params, fit.cov_params(), t_95(fit.df_resid)

    def quantile(x: float, probability: float) -> float:
        weights = floats([0, x, 1])
        return offset + slope * x + np.sign(probability - 0.5) * t * np.sqrt(max(weights @ covariance @ weights, 0))

    if slope + t * np.sqrt(covariance[1, 1]) >= 0:
        raise InputError("These tests do not show that life decreases with stress.", remedy, tests.file)
    with np.errstate(over="ignore"):
        value, low, high = LIMIT_RATIO * np.exp([-offset / slope, *(fieller_interval(quantile) or (np.nan, np.nan))])
    return Estimate(value=finite(value), low=finite(low), high=finite(high))
