"""The 3D method (after Niesłony): one straight line through the specimens in (log εp, log σ, log 2N).

Its three projections are the three power laws, which are therefore compatible. Life scatters far more than either
amplitude, so an orthogonal regression in all three coordinates would let the scatter of life bias the slopes. The line
is therefore fitted in two steps:

1. An orthogonal regression in the plane (ln εp, ln σ) gives the principal axis, σ = K'·εp^n'.
2. Each specimen is projected onto that axis. The projected εp and the life give εp = εf'·(2N)^c, by the same
   regression as in every other fit, with runouts as censored lives.

Then b = n'·c and σf' = K'·εf'^n'.
"""

import numpy as np

from strainfit.calibration.model import Calibration, all_constants
from strainfit.calibration.regression.line import Line, fit_line
from strainfit.calibration.regression.power_laws import MIN_LEVELS, check_slope
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.cyclic_curve import with_instrumental_uncertainty
from strainfit.calibration.uncertainty.distribution import draw_lines, estimate_from_draws
from strainfit.calibration.uncertainty.joint import line_correlation
from strainfit.calibration.uncertainty.quasi_random import DRAWS
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import comparisons as codes
from strainfit.core.models import Estimate
from strainfit.core.numbers import finite


def fit_3d(specimens: Specimens, seed: int, criterion: str | None = None) -> Calibration:
    regress = specimens.settings.regress
    chosen = specimens.chosen("coffin_manson") & (specimens.stress > 0)
    failed = chosen & ~specimens.runout
    life = curve = None
    if specimens.levels(failed) >= MIN_LEVELS:
        names, runout, stress = specimens.named(chosen), specimens.runout[chosen], np.log(specimens.stress[chosen])
        plastic = _projected_plastic_strain(np.log(specimens.plastic[chosen]), stress)
        life = fit_line(names, np.log(2 * specimens.cycles[chosen]), plastic, runout, regress, seed)
        curve = fit_line(names, plastic, stress, np.zeros_like(runout), "amplitude", seed)
    if life is None or curve is None:
        notice = codes.NO_3D_FIT.notice(
            "The 3D method is left out, because it needs failures with both stress and plastic strain at "
            f"{MIN_LEVELS} or more distinct levels."
        )
        return Calibration(constants=all_constants({}), criterion=criterion, warnings=[notice])
    curve = with_instrumental_uncertainty(curve, specimens, chosen)
    warnings = check_slope("coffin_manson", life) + check_slope("ramberg_osgood", curve)
    constants = {
        "epsilon_f": life.amplitude_estimate(),
        "C": life.amplitude_estimate(2),
        "c": life.exponent_estimate(),
        "K": curve.amplitude_estimate(),
        "n": curve.exponent_estimate(),
    } | _basquin(life, curve, specimens.modulus, seed, with_intervals=not warnings)
    return Calibration(
        constants=all_constants(constants),
        criterion=criterion,
        modulus=specimens.modulus,
        valid_range=(specimens.cycles[failed].min(), specimens.cycles[failed].max()),
        regress=regress,
        flagged=bool(warnings),
        warnings=warnings,
    )


def _projected_plastic_strain(plastic: FloatArray, stress: FloatArray) -> FloatArray:
    """ln εp of each point's projection onto the principal axis. A regression of ln σ on it gives the same axis."""
    centred = np.column_stack([plastic - plastic.mean(), stress - stress.mean()])
    axis = np.linalg.svd(centred, full_matrices=False).Vh[0]
    return plastic.mean() + centred @ axis * axis[0]


def _basquin(life: Line, curve: Line, modulus: float | None, seed: int, with_intervals: bool) -> dict[str, Estimate]:
    """The third projection. Its intervals are meaningful only if both other slopes are significant."""
    (lives, curves), _ = draw_lines([life.uncertainty, curve.uncertainty], line_correlation([life, curve]), DRAWS, seed)
    # In each array, the fitted value comes first and the draws follow.
    b = np.append(curve.exponent * life.exponent, curves.exponent * lives.exponent)
    with np.errstate(over="ignore", invalid="ignore"):
        drawn = curves.log_coefficient + curves.exponent * lives.log_coefficient
        sigma_f = np.exp(np.append(curve.log_amplitude(life.log_amplitude()), drawn))
        values = {"b": b, "sigma_f": sigma_f} | ({"B": sigma_f / modulus * 2**b} if modulus else {})
    if not with_intervals:
        return {name: Estimate(value=finite(value[0])) for name, value in values.items()}
    return {name: estimate_from_draws(value[0], value[1:]) for name, value in values.items()}
