"""The full result of one load case: its life, and the comparison of Durán et al. (2018) at its stress state."""

from typing import Any, Literal

import numpy as np

from strainfit.assessment.checks import FIRST_REVERSAL
from strainfit.assessment.constants import (
    cyclic_shear_curve,
    has_cyclic_curve,
    has_strain_life,
    prefers_stress_life,
    torsional_curve,
)
from strainfit.assessment.intervals import stored_ends
from strainfit.assessment.life.method import curve_at, law_at
from strainfit.assessment.life.solve import life, shear_life
from strainfit.assessment.life_curve import CurveLives
from strainfit.assessment.lives import LifeAnswer
from strainfit.assessment.mean_stress import Correction
from strainfit.calibration.compatibility.ratios import compatibility_ratios
from strainfit.calibration.life_curve.model import Limit
from strainfit.cards.model import TORSIONAL, Card
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate, Result
from strainfit.core.numbers import finite
from strainfit.laws.mean_stress import MeanStressRule
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.assessment import CyclicCurve, LifeCase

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
    this load, and `stress_life_curve` over the card's valid range. `given` says which quantity was the input. For a
    given life, `amplitude` is the strain amplitude with its interval, or the stress amplitude if there is no strain.

    A life that is read `from_life_curve` also has, if it is the median, the 95 % prediction interval for one more
    specimen, and the `design` life of the curve `design_label`.
    """

    given: Literal["strain", "stress", "life"] = "strain"
    from_life_curve: bool = False
    prediction_low: float | None = None
    prediction_high: float | None = None
    design: float | None = None
    design_label: str | None = None
    stress_amplitude: float | None
    strain_amplitude: float | None
    amplitude: Estimate | None = None
    plastic_strain_amplitude: float | None = None
    shear_stress_amplitude: float | None = None
    shear_strain_amplitude: float | None = None
    biaxiality: float = 0.0
    mean_stress: float = 0.0
    mean_stress_rule: MeanStressRule | None = None
    walker_gamma: float | None = None
    cyclic_curve: CyclicCurve = "fitted"
    cycles_without_mean_stress: float | None = None
    constants: dict[str, float | None] = {}
    compatibility: CompatibilityPoint | None = None
    stress_life_curve: list[CompatibilityPoint] = []


def assess_life(card: Card, case: LifeCase) -> SmoothLife:
    if (shear := case.shear_strain_amplitude) is not None:
        lives = shear_life(card, shear, cyclic_curve=case.cyclic_curve)
        stress = _number(lives.stress_amplitude)
        return SmoothLife(
            **lives.stored(),
            **_state(card, case, shear / 2, stress, -1.0) | {"constants": _shear_constants(card, case)},
            shear_stress_amplitude=stress,
            shear_strain_amplitude=shear,
        )
    lives = life(card, **case.model_dump(exclude={"shear_strain_amplitude"}))
    strain, stress, mean = map(_number, (lives.strain_amplitude, lives.stress_amplitude, lives.mean_stress))
    from_stress = bool(case.stress_amplitude or (case.cycles and prefers_stress_life(card, bool(mean))))
    correction = Correction.choose(card, case.mean_stress_rule, from_stress)
    fields = lives.stored() | _state(card, case, strain, stress, case.biaxiality, correction)
    fields |= correction.stored(card, mean or 0) | {"mean_stress": mean}
    fields |= _curve_limits(correction.curve(card), fields["cycles"])
    if fields["mean_stress_rule"] not in (None, "none"):
        load: dict[str, Any] = {"strain_amplitude": strain}
        if from_stress:
            load = {"stress_amplitude": stress}
        plain = life(card, **load, biaxiality=case.biaxiality, intervals=False, impossible="mark")
        fields["cycles_without_mean_stress"] = plain.stored()["cycles"]
    if case.cycles:
        fields["amplitude"] = Estimate(
            value=stress if from_stress else strain, **stored_ends(lives.amplitude_low, lives.amplitude_high)
        )
    return SmoothLife(**fields, given="life" if case.cycles else "stress" if case.stress_amplitude else "strain")


def _curve_limits(lives: CurveLives | None, median: float | None) -> dict[str, Any]:
    if lives is None or lives.is_design or median is None:
        return {"from_life_curve": lives is not None}
    names: tuple[Limit, ...] = ("prediction_low", "prediction_high", "design")
    limits: dict[str, Any] = {name: finite(float(lives.curve.limit(name, median))) or None for name in names}
    return {**limits, "from_life_curve": True, "design_label": lives.curve.label}


def _number(value: FloatArray | None) -> float | None:
    return None if value is None else finite(float(value))


def _state(
    card: Card,
    case: LifeCase,
    strain: float | None,
    stress: float | None,
    biaxiality: float,
    correction: Correction | None = None,
) -> dict[str, Any]:
    """The amplitudes, and the constants and curves of this stress state where the card has them."""
    fields = {"strain_amplitude": strain, "stress_amplitude": stress, "biaxiality": biaxiality}
    if strain is None or not has_strain_life(card):
        return fields | {"cyclic_curve": case.cyclic_curve}
    law = law_at(card, biaxiality, correction)
    curve = None if stress is None else curve_at(card, biaxiality, case.cyclic_curve)
    tested = card.valid_range and law.strain(np.geomspace(*card.valid_range, _CURVE_POINTS)[::-1]).tolist()
    strains = (strain, *(tested or _CURVE_STRAINS))
    points = _compare_curves(law, curve_at(card, biaxiality), strains) if has_cyclic_curve(card) else []
    return fields | {
        "plastic_strain_amplitude": None if curve is None or stress is None else float(curve.plastic_strain(stress)),
        "cyclic_curve": case.cyclic_curve,
        "constants": _principal_constants(law, curve),
        "compatibility": points[0] if points else None,
        "stress_life_curve": [point for point in points[1:] if (point.cycles or 1) >= FIRST_REVERSAL],
    }


def _compare_curves(law: StrainLife, curve: RambergOsgood, strains: tuple[float, ...]) -> list[CompatibilityPoint]:
    """The numerical stress-life curves, with the card's own cyclic curve and with the compatible one."""
    with np.errstate(all="ignore"):
        ratios = compatibility_ratios(law, curve, strains)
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
