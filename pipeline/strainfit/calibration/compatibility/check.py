"""Whether the K' and n' that follow from the laws of life can stand in for the fitted ones."""

from collections.abc import Mapping

import numpy as np

from strainfit.calibration.compatibility.model import STRESS_TOLERANCE, Compatibility, RatioPoint
from strainfit.calibration.compatibility.ratios import Ratios, compatibility_ratios
from strainfit.calibration.model import PER_REVERSAL, Calibration
from strainfit.calibration.uncertainty.distribution import estimate_from_draws
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Notice
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife

_STRAINS = 13
_DRAWS = 2048


def check_compatibility(calibration: Calibration) -> Compatibility:
    """Re, Rp and Rσ over the tested strains, with intervals from the joint uncertainty of the six constants."""
    values = {name: value for name in PER_REVERSAL if (value := calibration.value(name)) is not None}
    drawn = calibration.uncertainty.draws(_DRAWS) if calibration.uncertainty and not calibration.flagged else {}
    modulus, tested = calibration.modulus, calibration.valid_strain_range
    if len(values) < len(PER_REVERSAL) or len(drawn) < len(PER_REVERSAL) or modulus is None or tested is None:
        cause = "the fit is flagged" if calibration.flagged else "that takes all six constants and the modulus"
        return Compatibility(statement=f"Compatibility was not checked: {cause}.")
    strains = np.geomspace(*tested, _STRAINS)
    with np.errstate(all="ignore"):  # the farthest draws of a weak fit overflow, outside any interval
        fitted, draws = _ratios(modulus, values, strains), _ratios(modulus, drawn, strains[:, None])
    points = [
        RatioPoint(
            strain_amplitude=strain,
            elastic=estimate_from_draws(fitted.elastic[place], draws.elastic[place]),
            plastic=estimate_from_draws(fitted.plastic[place], draws.plastic[place]),
            stress=estimate_from_draws(fitted.stress[place], draws.stress[place]),
        )
        for place, strain in enumerate(strains)
    ]
    return _judged(points, fitted.stress - 1)


def _ratios(modulus: float, constants: Mapping[str, float | FloatArray], strains: FloatArray) -> Ratios:
    sigma_f, b, epsilon_f, c, K, n = (constants[name] for name in PER_REVERSAL)
    return compatibility_ratios(StrainLife(modulus, sigma_f, b, epsilon_f, c), RambergOsgood(modulus, K, n), strains)


def _at_most(share: float) -> str:
    return f"{max(100 * share, 0.1):.1f} %"


def _judged(points: list[RatioPoint], errors: FloatArray) -> Compatibility:
    worst = int(np.argmax(np.abs(errors)))
    low = np.array([point.stress.low or 0.0 for point in points]) - 1
    high = np.array([point.stress.high or np.inf for point in points]) - 1
    widest = max(-low.min(), high.max())
    strains = f"{100 * points[0].strain_amplitude:.2g} to {100 * points[-1].strain_amplitude:.2g} %"
    found = f"Over the tested strains of {strains}, their stress differs by up to {_at_most(abs(errors[worst]))}"
    warnings = []
    if widest <= STRESS_TOLERANCE:
        stands_in = True
        statement = (
            f"The compatible K' and n' can stand in for the fitted ones. {found}, and with 95 % confidence by no more "
            f"than {_at_most(widest)}."
        )
    elif abs(errors[worst]) > STRESS_TOLERANCE and low[worst] * high[worst] > 0:
        stands_in = False
        statement = (
            f"The compatible K' and n' cannot stand in for the fitted ones. {found}, at a strain of "
            f"{100 * points[worst].strain_amplitude:.2g} %. Take stresses from the fitted cyclic curve, and check "
            "that a solver does not derive K' and n' from the other four constants."
        )
        warnings.append(Notice(code="incompatible_constants", message=statement))
    else:
        stands_in = None
        statement = (
            f"The tests cannot tell whether the compatible K' and n' may stand in for the fitted ones. {found}, but "
            f"their scatter leaves room for more than {100 * STRESS_TOLERANCE:.0f} %. Prefer the fitted ones."
        )
    return Compatibility(
        stands_in=stands_in, statement=statement, largest_stress_error=errors[worst], ratios=points, warnings=warnings
    )
