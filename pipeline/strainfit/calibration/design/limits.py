"""The limits of life at an amplitude, from draws of the median log life μ and of the scatter σ.

    confidence interval     the 2.5 % and 97.5 % quantiles of μ
    prediction interval     the same quantiles of μ + σ·e, where e is standard normal
    lower tolerance limit   the (1 − confidence) quantile of μ − Φ⁻¹(reliability)·σ

Each limit holds at one amplitude, and not at all amplitudes together.
"""

import numpy as np
from scipy.special import ndtri

from strainfit.core.arrays import FloatArray
from strainfit.core.statistics import TAILS
from strainfit.model.settings.calibration import DesignSettings


def life_limits(mu: FloatArray, sigma: FloatArray, e: FloatArray, design: DesignSettings) -> FloatArray:
    """The five limits of log life, in the order above. `mu` has a row of draws for each amplitude."""
    reliable = mu - ndtri(design.reliability) * sigma
    intervals = [np.quantile(draws, TAILS, axis=1) for draws in (mu, mu + sigma * e)]
    return np.vstack([*intervals, np.quantile(reliable, 1 - design.confidence, axis=1)])
