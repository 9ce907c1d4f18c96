"""Checks whether the compatible constants n' = b/c and K' = σf'/εf'^n' can replace the fitted K' and n'."""

from collections.abc import Mapping

import numpy as np

from strainfit.calibration.compatibility.model import STRESS_TOLERANCE, Compatibility, RatioPoint
from strainfit.calibration.compatibility.ratios import CompatibilityRatios, compatibility_ratios
from strainfit.calibration.model import PER_REVERSAL, Calibration
from strainfit.calibration.uncertainty.distribution import estimate_from_draws
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue.comparisons import INCOMPATIBLE_CONSTANTS
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife

_STRAIN_POINTS = 13
_DRAWS = 2048


def check_compatibility(calibration: Calibration) -> Compatibility:
    """Re, Rp and Rσ over the tested strains, with intervals from the joint uncertainty of the six constants."""
    values = {name: value for name in PER_REVERSAL if (value := calibration.value(name)) is not None}
    drawn = calibration.uncertainty.draws(_DRAWS) if calibration.uncertainty and not calibration.flagged else {}
    modulus, tested = calibration.modulus, calibration.valid_strain_range
    if len(values) < len(PER_REVERSAL) or len(drawn) < len(PER_REVERSAL) or modulus is None or tested is None:
        cause = "the fit is flagged" if calibration.flagged else "it needs all six constants and the modulus"
        return Compatibility(statement=f"Compatibility was not checked, because {cause}.")
    strains = np.geomspace(*tested, _STRAIN_POINTS)
    with np.errstate(all="ignore"):  # extreme draws of an uncertain fit overflow, but lie outside the interval
        fitted, draws = _ratios(modulus, values, strains), _ratios(modulus, drawn, strains[:, None])
    points = [
        RatioPoint(
            strain_amplitude=strain,
            elastic=estimate_from_draws(fitted.elastic[index], draws.elastic[index]),
            plastic=estimate_from_draws(fitted.plastic[index], draws.plastic[index]),
            stress=estimate_from_draws(fitted.stress[index], draws.stress[index]),
        )
        for index, strain in enumerate(strains)
    ]
    return _conclusion(points, fitted.stress - 1)


def _ratios(modulus: float, constants: Mapping[str, float | FloatArray], strains: FloatArray) -> CompatibilityRatios:
    sigma_f, b, epsilon_f, c, K, n = (constants[name] for name in PER_REVERSAL)
    return compatibility_ratios(StrainLife(modulus, sigma_f, b, epsilon_f, c), RambergOsgood(modulus, K, n), strains)


def _per_cent(fraction: float) -> str:
    """For an upper limit, which must not be rounded to zero."""
    return f"{max(100 * fraction, 0.1):.1f} %"


def _conclusion(points: list[RatioPoint], errors: FloatArray) -> Compatibility:
    """`errors` are Rσ − 1 at each point."""
    worst = int(np.argmax(np.abs(errors)))
    low, high = np.array([(point.stress.low or 0.0, point.stress.high or np.inf) for point in points]).T - 1
    widest = max(-low.min(), high.max())
    found = (
        f"At the tested strain amplitudes of {100 * points[0].strain_amplitude:.2g} to "
        f"{100 * points[-1].strain_amplitude:.2g} %, the two cyclic curves differ in stress by up to "
        f"{_per_cent(abs(errors[worst]))}."
    )
    if widest <= STRESS_TOLERANCE:
        can_replace = True
        statement = (
            f"The compatible K' and n' can replace the fitted ones. {found} With 95 % confidence, the difference is at "
            f"most {_per_cent(widest)}."
        )
    elif abs(errors[worst]) > STRESS_TOLERANCE and low[worst] * high[worst] > 0:
        can_replace = False
        statement = (
            f"The compatible K' and n' cannot replace the fitted ones. {found} The difference is largest at a strain "
            f"of {100 * points[worst].strain_amplitude:.2g} %. Take stresses from the fitted cyclic curve, and check "
            "that your solver does not derive K' and n' from the other four constants."
        )
    else:
        can_replace = None
        statement = (
            f"The tests do not show whether the compatible K' and n' can replace the fitted ones. {found} The "
            f"confidence interval includes differences above {100 * STRESS_TOLERANCE:.0f} %. Use the fitted K' and n'."
        )
    return Compatibility(
        stands_in=can_replace,
        statement=statement,
        largest_stress_error=errors[worst],
        ratios=points,
        warnings=[INCOMPATIBLE_CONSTANTS.notice(statement)] if can_replace is False else [],
    )
