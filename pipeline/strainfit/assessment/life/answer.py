"""The full result of one load case: its life, and the comparison of Durán et al. (2018) at its stress state."""

import numpy as np

from strainfit.assessment.checks import FIRST_REVERSAL
from strainfit.assessment.constants import cyclic_shear_curve, has_cyclic_curve, torsional_curve
from strainfit.assessment.life.solve import curve_at, law_at, life, shear_life
from strainfit.assessment.lives import LifeAnswer
from strainfit.calibration.compatibility.ratios import compatibility_ratios
from strainfit.cards.model import TORSIONAL, Card
from strainfit.core.models import Result
from strainfit.core.numbers import finite
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.assessment import CyclicCurve, LifeCase, MeanStressRule

_CURVE_POINTS = 7
# The strain range of Durán et al., for a card with no `valid_range`.
_CURVE_STRAINS = (0.0001, 0.0002, 0.0005, 0.001, 0.0015, 0.002, 0.003, 0.005, 0.007, 0.01)


class CompatibilityPoint(Result):
    """Both curves solved at one strain, with no mean stress. The ratios are Re, Rp and Rσ."""

    strain_amplitude: float
    cycles: float | None
    stress_amplitude: float | None
    compatible_stress_amplitude: float | None
    elastic_ratio: float | None
    plastic_ratio: float | None
    stress_ratio: float | None


class SmoothLife(LifeAnswer):
    """Amplitudes are those of the first principal direction; in pure shear that is τ and γ/2.

    `constants` are those of this stress state, in shear terms for pure shear. `compatibility` compares the curves at
    this load, and `stress_life_curve` over the card's valid range.
    """

    stress_amplitude: float | None
    strain_amplitude: float
    plastic_strain_amplitude: float | None = None
    shear_stress_amplitude: float | None = None
    shear_strain_amplitude: float | None = None
    biaxiality: float = 0.0
    mean_stress: float = 0.0
    mean_stress_rule: MeanStressRule | None = None
    cyclic_curve: CyclicCurve = "fitted"
    cycles_without_mean_stress: float | None = None
    constants: dict[str, float | None] = {}
    compatibility: CompatibilityPoint | None = None
    stress_life_curve: list[CompatibilityPoint] = []


def assess_life(card: Card, case: LifeCase) -> SmoothLife:
    shear = case.shear_strain_amplitude
    if shear is None:
        strain, ratio = case.strain_amplitude or 0.0, case.biaxiality
        lives = life(card, strain, **case.model_dump(exclude={"strain_amplitude", "shear_strain_amplitude"}))
    else:
        strain, ratio = shear / 2, -1.0
        lives = shear_life(card, shear, cyclic_curve=case.cyclic_curve)
    stress = None if lives.stress_amplitude is None else float(lives.stress_amplitude)
    law = law_at(card, ratio)
    curve = None if stress is None else curve_at(card, ratio, case.cyclic_curve)
    tested = card.valid_range and law.strain(np.geomspace(*card.valid_range, _CURVE_POINTS)[::-1]).tolist()
    points = _compare_curves(card, ratio, (strain, *(tested or _CURVE_STRAINS))) if has_cyclic_curve(card) else []
    return SmoothLife(
        **lives.stored(),
        stress_amplitude=stress,
        strain_amplitude=strain,
        plastic_strain_amplitude=None if curve is None or stress is None else float(curve.plastic_strain(stress)),
        shear_stress_amplitude=None if shear is None else stress,
        shear_strain_amplitude=shear,
        biaxiality=ratio,
        mean_stress=case.mean_stress,
        mean_stress_rule=case.mean_stress_rule if case.mean_stress else None,
        cyclic_curve=case.cyclic_curve,
        cycles_without_mean_stress=finite(float(law.cycles(strain))) if case.mean_stress else None,
        constants=_principal_constants(law, curve) if shear is None else _shear_constants(card, case),
        compatibility=points[0] if points else None,
        stress_life_curve=[point for point in points[1:] if (point.cycles or 1) >= FIRST_REVERSAL],
    )


def _compare_curves(card: Card, biaxiality: float, strains: tuple[float, ...]) -> list[CompatibilityPoint]:
    """The numerical stress-life curves, with the card's own cyclic curve and with the compatible one."""
    with np.errstate(all="ignore"):
        ratios = compatibility_ratios(law_at(card, biaxiality), curve_at(card, biaxiality), strains)
    return [
        CompatibilityPoint(
            strain_amplitude=strain,
            cycles=finite(ratios.cycles[row]),
            stress_amplitude=finite(ratios.fitted_stress[row]),
            compatible_stress_amplitude=finite(ratios.compatible_stress[row]),
            elastic_ratio=finite(ratios.elastic[row]),
            plastic_ratio=finite(ratios.plastic[row]),
            stress_ratio=finite(ratios.stress[row]),
        )
        for row, strain in enumerate(strains)
    ]


def _principal_constants(law: StrainLife, curve: RambergOsgood | None) -> dict[str, float | None]:
    compatible = law.compatible_curve()
    values = vars(law) | (vars(curve) if curve else {}) | {"K_compatible": compatible.K, "n_compatible": compatible.n}
    return {name: finite(float(value)) for name, value in values.items()}


def _shear_constants(card: Card, case: LifeCase) -> dict[str, float | None]:
    values = dict(zip(("shear_modulus", *TORSIONAL), vars(torsional_curve(card)).values(), strict=True))
    if has_cyclic_curve(card, case.cyclic_curve):
        curve = cyclic_shear_curve(card, case.cyclic_curve)
        values |= {"K_shear": curve.K, "n": curve.n}
    return {name: float(value) for name, value in values.items()}
