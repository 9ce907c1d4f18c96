"""How one criterion's lives and constants differ from another's, on the same specimens."""

from collections.abc import Sequence

import numpy as np
from statsmodels.stats.weightstats import DescrStatsW

from strainfit.calibration.group_model import Difference, LifeRatio
from strainfit.calibration.joint import correlate
from strainfit.calibration.line import Line
from strainfit.calibration.model import EXPONENTS, Calibration, strain_life_of
from strainfit.calibration.power_laws import fit_laws, is_sound
from strainfit.calibration.scores import DRAWS
from strainfit.calibration.specimens import gather
from strainfit.calibration.uncertainty import PowerLaw, draw_lines, estimate_from_draws, named_constants
from strainfit.campaign.observation import Observation
from strainfit.campaign.settings.calibration import CalibrationSettings
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate
from strainfit.laws.strain_life import StrainLife

Fitted = tuple[Sequence[Observation], Calibration]
Draws = dict[str, FloatArray]


def difference(fitted: Fitted, reference: Fitted, settings: CalibrationSettings, seed: int) -> Difference:
    """A specimen that lives long under one criterion does so under the other, which cancels most of the scatter."""
    (observations, calibration), (base_observations, base) = fitted, reference
    count, life_ratio = _life_ratio(observations, base_observations)
    ours, theirs = _paired_draws(_sound_lines(fitted, settings, seed), _sound_lines(reference, settings, seed), seed)
    exponents, coefficients = {}, {}
    for name in ours:
        value, base_value = calibration.constants[name].value, base.constants[name].value
        if value and base_value and name in EXPONENTS:
            exponents[name] = estimate_from_draws(value - base_value, ours[name] - theirs[name])
        elif value and base_value:
            coefficients[name] = estimate_from_draws(value / base_value, ours[name] / theirs[name])
    return Difference(
        criterion=calibration.criterion or "",
        reference=base.criterion or "",
        specimens=count,
        life_ratio=life_ratio,
        curve_ratios=_curve_ratios(calibration, ours, base, theirs),
        exponents=exponents,
        coefficients=coefficients,
    )


def _life_ratio(observations: Sequence[Observation], reference: Sequence[Observation]) -> tuple[int, Estimate]:
    ours, theirs = (
        {row.specimen: row.cycles for row in rows if row.cycles and not row.runout}
        for rows in (observations, reference)
    )
    logarithms = np.log([ours[name] / theirs[name] for name in sorted(ours.keys() & theirs.keys())])
    if len(logarithms) < 2:
        return len(logarithms), Estimate(value=np.exp(logarithms[0]) if len(logarithms) else None)
    low, high = np.exp(DescrStatsW(logarithms).tconfint_mean())
    return len(logarithms), Estimate(value=np.exp(logarithms.mean()), low=low, high=high)


def _sound_lines(fitted: Fitted, settings: CalibrationSettings, seed: int) -> dict[PowerLaw, Line]:
    specimens, _ = gather(fitted[0], fitted[1].modulus)
    return {law: line for law, line in fit_laws(specimens, settings, seed).items() if is_sound(law, line)}


def _paired_draws(ours: dict[PowerLaw, Line], theirs: dict[PowerLaw, Line], seed: int) -> tuple[Draws, Draws]:
    laws = [law for law in ours if law in theirs]
    if not laws:
        return {}, {}
    lines = [side[law] for side in (ours, theirs) for law in laws]
    drawn, _ = draw_lines([line.uncertainty for line in lines], correlate(lines), DRAWS, seed)
    first, second = (
        named_constants(dict(zip(laws, half, strict=True))) for half in (drawn[: len(laws)], drawn[len(laws) :])
    )
    return first, second


def _curve_ratios(calibration: Calibration, ours: Draws, base: Calibration, theirs: Draws) -> list[LifeRatio]:
    curve, base_curve = strain_life_of(calibration.constants), strain_life_of(base.constants)
    if not (curve and base_curve and base.valid_strain_range and {"b", "c"} <= ours.keys()):
        return []
    modulus = (base.uncertainty and base.uncertainty.modulus) or 1.0
    drawn, base_drawn = (StrainLife(modulus, d["sigma_f"], d["b"], d["epsilon_f"], d["c"]) for d in (ours, theirs))
    with np.errstate(all="ignore"):
        return [
            LifeRatio(
                strain_amplitude=strain,
                ratio=estimate_from_draws(
                    float(curve.cycles(strain) / base_curve.cycles(strain)),
                    drawn.cycles(strain) / base_drawn.cycles(strain),
                ),
            )
            for strain in base.valid_strain_range
        ]
