"""The design curve as constants, for solvers that take no table."""

import numpy as np
from scipy.optimize import minimize_scalar

from strainfit.calibration.design.bands import BAND_POINTS
from strainfit.calibration.life_curve.model import LifeCurve
from strainfit.calibration.model import DesignConstants

# The search range of the exponent q. At q = 1, the design life is a fixed fraction of the median life.
_Q_RANGE = (0.25, 4)


@np.errstate(all="ignore")
def design_constants(curve: LifeCurve, modulus: float | None) -> DesignConstants | None:
    """The closest curve N = k·(median life)^q that never gives a longer life than the tolerance limit.

    q minimises the range of ln(limit) − q·ln(median life) over the tested amplitudes, and ln k is the smallest of those
    differences. The exponents become b/q and c/q, so the compatible K' and n' are unchanged. A solver's mean stress
    rules rely on that, because they compare σf' with the stress on the cyclic curve.
    """
    last, first = curve.cycles(curve.valid_amplitudes)
    median = np.geomspace(first, last, BAND_POINTS)
    lives, limits = np.log([median, curve.limit("design", median)])
    if not np.all(np.isfinite(lives + limits)):
        return None
    q = minimize_scalar(lambda q: np.ptp(limits - q * lives), bounds=_Q_RANGE, method="bounded").x
    differences = limits - q * lives
    log_k = differences.min()
    terms = [(coefficient * np.exp(-exponent / q * log_k), exponent / q) for coefficient, exponent in curve.terms]
    constants = curve.model_copy(update={"terms": terms}).constants(modulus)
    shortest, longest, shortfall = np.exp([*(log_k + q * lives[[0, -1]]), np.ptp(differences)])
    if not np.all(np.isfinite([*constants.values(), longest, shortfall])):
        return None
    return DesignConstants(
        label=curve.label,
        reliability=curve.reliability,
        confidence=curve.confidence,
        constants=constants,
        valid_range=(shortest, longest),
        largest_shortfall=shortfall,
    )
