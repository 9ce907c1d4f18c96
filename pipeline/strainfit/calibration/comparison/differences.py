"""How one criterion's lives and constants differ from another's, on the same specimens."""

from collections.abc import Sequence

import numpy as np
from statsmodels.stats.weightstats import DescrStatsW

from strainfit.calibration.group_model import Difference, LifeRatio
from strainfit.calibration.model import EXPONENTS, Calibration, strain_life_of
from strainfit.calibration.regression.power_laws import Lines, constants_of, fit_laws, valid_lines
from strainfit.calibration.specimens import Specimens, gather_specimens
from strainfit.calibration.uncertainty.distribution import draw_lines, estimate_from_draws, named_constants
from strainfit.calibration.uncertainty.joint import line_correlation
from strainfit.calibration.uncertainty.quasi_random import DRAWS
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate
from strainfit.laws.strain_life import StrainLife
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

Fitted = tuple[Sequence[Observation], Calibration]
Draws = dict[str, FloatArray]


def difference(fitted: Fitted, reference: Fitted, settings: CalibrationSettings, seed: int) -> Difference:
    """A paired comparison. A specimen with a long life has it under both criteria, so most of the scatter cancels.

    Only specimens that failed under both criteria are compared, because a runout leaves the ratio of lives unknown.
    """
    (_, calibration), (_, base) = fitted, reference
    failures = [{row.specimen: row for row in rows if row.cycles and not row.runout} for rows, _ in (fitted, reference)]
    names = sorted(failures[0].keys() & failures[1].keys())
    specimens, base_specimens = (
        gather_specimens([side[name] for name in names], base.modulus, settings) for side in failures
    )
    lines, base_lines = (valid_lines(fit_laws(side, seed)) for side in (specimens, base_specimens))
    constants, base_constants = constants_of(lines, specimens), constants_of(base_lines, base_specimens)
    draws, base_draws = _paired_draws(lines, base_lines, seed)
    exponents, coefficients = {}, {}
    for name in draws:
        value, base_value = (side.get(name, Estimate()).value for side in (constants, base_constants))
        if value and base_value and name in EXPONENTS:
            exponents[name] = estimate_from_draws(value - base_value, draws[name] - base_draws[name])
        elif value and base_value:
            coefficients[name] = estimate_from_draws(value / base_value, draws[name] / base_draws[name])
    return Difference(
        criterion=calibration.criterion or "",
        reference=base.criterion or "",
        specimens=len(names),
        life_ratio=_mean_ratio(*(np.array([side[name].cycles for name in names], float) for side in failures)),
        curve_ratios=_curve_ratios((constants, draws), (base_constants, base_draws), base_specimens),
        exponents=exponents,
        coefficients=coefficients,
    )


def _mean_ratio(lives: FloatArray, base_lives: FloatArray) -> Estimate:
    """The geometric mean of the ratios, with the interval of a paired t test on their logarithms."""
    logarithms = np.log(lives / base_lives)
    if len(logarithms) < 2:
        return Estimate(value=np.exp(logarithms[0]) if len(logarithms) else None)
    low, high = np.exp(DescrStatsW(logarithms).tconfint_mean())
    return Estimate(value=np.exp(logarithms.mean()), low=low, high=high)


def _paired_draws(first: Lines, second: Lines, seed: int) -> tuple[Draws, Draws]:
    laws = [law for law in first if law in second]
    if not laws:
        return {}, {}
    lines = [side[law] for side in (first, second) for law in laws]
    drawn, _ = draw_lines([line.uncertainty for line in lines], line_correlation(lines), DRAWS, seed)
    halves = drawn[: len(laws)], drawn[len(laws) :]
    first_draws, second_draws = (named_constants(dict(zip(laws, half, strict=True))) for half in halves)
    return first_draws, second_draws


def _curve_ratios(
    fit: tuple[dict[str, Estimate], Draws], base: tuple[dict[str, Estimate], Draws], specimens: Specimens
) -> list[LifeRatio]:
    curve, base_curve = strain_life_of(fit[0]), strain_life_of(base[0])
    strains, modulus = specimens.strain[specimens.strain > 0], specimens.strength_modulus
    if not (curve and base_curve and strains.size and modulus):
        return []
    drawn, base_drawn = (StrainLife(modulus, d["sigma_f"], d["b"], d["epsilon_f"], d["c"]) for _, d in (fit, base))
    ratios = []
    for strain in (strains.min(), strains.max()):
        with np.errstate(all="ignore"):
            fitted = float(curve.cycles(strain) / base_curve.cycles(strain))
            ratio = estimate_from_draws(fitted, drawn.cycles(strain) / base_drawn.cycles(strain))
        ratios.append(LifeRatio(strain_amplitude=strain, ratio=ratio))
    return ratios
