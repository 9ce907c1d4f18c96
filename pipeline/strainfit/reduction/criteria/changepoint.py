"""Change-point (segmented) regression: a stable trend, and a fall that starts at an unknown onset.

The model of the binned series y, at the cycles n, is

    y(n) = level + a1·g1(n) + a2·g2(n) − d·f(n) + error,        a1, a2, d ≥ 0

g1 and g2 are the two terms of a trend model (see `trend.py`), and d is the final depth of the fall. The fall f is zero
up to the onset τ. After it, with x = (n − τ) / (last cycle − τ), it has one of these shapes:

    f = x^p                          with a power p from 1 to MAX_POWER          curvature c = p − 1
    f = (e^(k·x) − 1) / (e^k − 1)    with a rate k from GROWTH_RATES             curvature c = k / 2

A candidate is one onset, one trend model and one shape. It is linear in level, a1, a2 and d, so weighted least squares
gives them in closed form. With the weights w = 1 / variance and the m parameters of the trend model,

    χ² = Σ w·(y − model)² + TERM_PENALTY·m

and exp(−χ²/2) is the penalised profile likelihood of the candidate. The result is the average of all candidates
(likelihood-weighted model averaging), which varies less than the best one. With the spacing Δτ of the onsets,

    P ∝ exp(−(χ² + penalty·c) / 2)·Δτ

The onset is the median of τ under P with penalty = CURVATURE_PENALTY. Its interval is the central 95 % with no penalty.
"""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.statistics import TAILS
from strainfit.reduction.criteria.series import Bins
from strainfit.reduction.criteria.trend import TREND_MODELS, TrendTerms, count_parameters

# A parameter of the trend must lower χ² by this much, so that scatter is not fitted as a trend.
TERM_PENALTY = 12.0
# A strongly curved fall fits almost any data with an onset that is far too early, so curvature costs this much χ².
CURVATURE_PENALTY = 20.0
# The shapes of the fall. More curved ones are not needed, since only the start of a fall is fitted in the end.
MAX_POWER = 3.25
GROWTH_RATES = np.array([0.5, 1, 1.5, 2, 2.5, 3])
# The onset is at least this multiple of the first fitted cycle, so that some data are left for the trend.
EARLIEST_ONSET = 1.5
# The penalty moves the onset later, so the interval is extended to at least this quantile of the penalised P.
MIN_UPPER_QUANTILE = 0.9
# To save time, the fine search keeps only the onsets above this probability, and this many of the best trend models.
MIN_PROBABILITY = 1e-4
KEPT_MODELS = 8
# To save time, the mean curves are taken over a systematic sample of this many candidates.
SAMPLE_SIZE = 150
# Prevents division by zero where a term is absent.
_TINY = 1e-12


@dataclass(frozen=True)
class ChangePoint:
    """The averaged fit: the `onset` with its interval from `low` to `high`, and the fitted curves.

    `gain` is the likelihood-ratio statistic: the lowest χ² without a fall, minus the lowest χ² with one.
    `fall` is d·f at the bins. `trend` and its standard `error` are given at the bins and then at the later cycles.
    """

    onset: float
    low: float
    high: float
    gain: float
    trend: FloatArray
    error: FloatArray
    fall: FloatArray


def fit_change_point(bins: Bins, variance: FloatArray, terms: TrendTerms, later_cycles: FloatArray) -> ChangePoint:
    """Search all onsets on a coarse grid, and then the probable ones on a fine grid."""
    n = bins.cycle
    earliest = max(n[1], min(EARLIEST_ONSET * n[0], n[-3]))
    onsets = n[-1] - np.geomspace(n[-1] - earliest, (n[-1] - n[-2]) / 2, 14)
    onsets = np.union1d(onsets, np.linspace(earliest, n[-2], 16)[1:])
    coarse = _CandidateFits(bins, variance, terms, onsets, TREND_MODELS, slice(None, None, 4))
    either = coarse.probability(0) + coarse.probability(CURVATURE_PENALTY)
    likely = np.flatnonzero(either.sum(axis=(1, 2)) > MIN_PROBABILITY)
    first, last = onsets[max(likely[0] - 2, 0)], onsets[min(likely[-1] + 2, len(onsets) - 1)]
    models = TREND_MODELS[np.argsort(coarse.chi2.min(axis=(0, 2)), kind="stable")[:KEPT_MODELS]]
    fine = _CandidateFits(bins, variance, terms, np.linspace(first, last, 40), models, slice(None))
    plain, penalised = fine.probability(0), fine.probability(CURVATURE_PENALTY)
    return ChangePoint(
        fine.onset_quantile(penalised, 0.5),
        fine.onset_quantile(plain, TAILS[0]),
        max(fine.onset_quantile(plain, TAILS[1]), fine.onset_quantile(penalised, MIN_UPPER_QUANTILE)),
        float(coarse.solve(d=np.zeros(1))[2].min() - min(coarse.chi2.min(), fine.chi2.min())),
        *fine.mean_curves(plain, later_cycles),
    )


class _CandidateFits:
    """The least-squares fits of all candidates at once. Arrays are indexed by onset, trend model and shape.

    y, g and f have their weighted means subtracted, which removes the level, and are multiplied by √w. A name such as
    `gf` is the dot product g·f over the bins. Gram-Schmidt (QR) makes the two trend terms orthonormal:

        g1 = r11·q1        g2 = r12·q1 + r22·q2

    `q1y` is q1·y, and so on. With the trend projected out (Frisch-Waugh-Lovell theorem), the sums of products are

        s_yy = y·y − q1y² − q2y²        s_ff = f·f − q1f² − q2f²        s_fy = f·y − q1f·q1y − q2f·q2y

    and the solution is

        d  = max(−s_fy / s_ff, 0)
        a2 = (q2y + d·q2f) / r22
        a1 = (q1y + d·q1f − r12·a2) / r11
        χ² = s_yy + 2·d·s_fy + d²·s_ff + TERM_PENALTY·m
    """

    def __init__(
        self, bins: Bins, variance: FloatArray, terms: TrendTerms, onsets: FloatArray, models: IntArray, shapes: slice
    ) -> None:
        self.bins, self.terms, self.onsets, self.models, self.w = bins, terms, onsets, models, 1 / variance
        self.falls, self.curvature = _fall_shapes(bins.cycle, onsets, shapes)
        columns, fraction, root_w = terms(bins.cycle, onsets), self.w / self.w.sum(), np.sqrt(self.w)
        self.y_mean, self.g_mean, self.f_mean = bins.value @ fraction, columns @ fraction, self.falls @ fraction
        y = (bins.value - self.y_mean) * root_w
        g = (columns - self.g_mean[..., None]) * root_w
        f = (self.falls - self.f_mean[..., None]) * root_w

        gg, gf, gy = g @ g.swapaxes(1, 2), g @ f.swapaxes(1, 2), (g @ y)[..., None]
        first, second = models.T
        self.r11 = np.sqrt(gg[:, first, first] + _TINY)[..., None]
        self.r12 = gg[:, first, second][..., None] / self.r11
        self.r22 = np.sqrt(np.maximum(gg[:, second, second][..., None] * (1 + 1e-9) - self.r12**2, _TINY))
        self.q1y, self.q1f = gy[:, first] / self.r11, gf[:, first] / self.r11
        self.q2y = (gy[:, second] - self.r12 * self.q1y) / self.r22
        self.q2f = (gf[:, second] - self.r12 * self.q1f) / self.r22
        self.s_yy = y @ y - self.q1y**2 - self.q2y**2
        self.s_ff = np.maximum((f**2).sum(axis=2)[:, None] - self.q1f**2 - self.q2f**2, _TINY)
        self.s_fy = (f @ y)[:, None] - self.q1f * self.q1y - self.q2f * self.q2y
        self.d = np.maximum(-self.s_fy / self.s_ff, 0)
        self.a1, self.a2, self.chi2 = self.solve(self.d)

    def solve(self, d: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """a1, a2 and χ² for falls of depth d. A candidate that needs a negative a1 or a2 gets an infinite χ²."""
        a2 = (self.q2y + d * self.q2f) / self.r22
        a1 = (self.q1y + d * self.q1f - self.r12 * a2) / self.r11
        chi2 = self.s_yy + TERM_PENALTY * count_parameters(self.models)[:, None] + d * (2 * self.s_fy + d * self.s_ff)
        return a1, a2, np.where((a1 >= 0) & (a2 >= 0), chi2, np.inf)

    def probability(self, penalty: float) -> FloatArray:
        """P of each candidate. The lower limit of the exponent avoids underflow."""
        chi2 = self.chi2 + penalty * self.curvature
        likelihood = np.exp(np.maximum(chi2.min() - chi2, -200) / 2) * np.gradient(self.onsets)[:, None, None]
        return likelihood / likelihood.sum()

    def onset_quantile(self, probability: FloatArray, level: float) -> float:
        marginal = probability.sum(axis=(1, 2))
        return float(np.interp(level, np.cumsum(marginal) - marginal / 2, self.onsets))

    def mean_curves(
        self, probability: FloatArray, later_cycles: FloatArray
    ) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The mean trend, its standard error and the mean fall.

        By the law of total variance, the trend's variance is that between the candidates plus the mean of

            within = 1 / Σw + q1² + q2² + (f_mean + q1·q1f + q2·q2f)² / s_ff
        """
        sample = np.searchsorted(np.cumsum(probability), (np.arange(SAMPLE_SIZE) + 0.5) / SAMPLE_SIZE)
        index = onset, model, shape = np.unravel_index(sample, probability.shape)
        columns = self.terms(np.concatenate([self.bins.cycle, later_cycles]), self.onsets) - self.g_mean[..., None]
        g1, g2 = (columns[onset, term[model]] for term in self.models.T)
        a1, a2, d, q1f, q2f, s_ff = (
            array[index][:, None] for array in (self.a1, self.a2, self.d, self.q1f, self.q2f, self.s_ff)
        )
        f_mean = self.f_mean[onset, shape][:, None]
        trends = self.y_mean + d * f_mean + a1 * g1 + a2 * g2
        q1 = g1 / self.r11[onset, model]
        q2 = (g2 - self.r12[onset, model] * q1) / self.r22[onset, model]
        within = 1 / self.w.sum() + q1**2 + q2**2 + (f_mean + q1 * q1f + q2 * q2f) ** 2 / s_ff
        error = np.sqrt(within.mean(axis=0) + trends.var(axis=0))
        return trends.mean(axis=0), error, (d * self.falls[onset, shape]).mean(axis=0)


def _fall_shapes(cycle: FloatArray, onsets: FloatArray, shapes: slice) -> tuple[FloatArray, FloatArray]:
    """The falls f, indexed by onset, shape and cycle, and the curvature c of each shape."""
    progress = np.maximum(cycle - onsets[:, None], 0) / (cycle[-1] - onsets[:, None])
    begun = progress > 0
    x, p, k = progress[begun], np.linspace(1, MAX_POWER, 19)[:, None], GROWTH_RATES[:, None]
    values = np.vstack([np.exp(p * np.log(x)), np.expm1(k * x) / np.expm1(k)])[shapes]
    falls = np.zeros((len(onsets), len(values), len(cycle)))
    falls.swapaxes(0, 1)[:, begun] = values
    return falls, np.append(p - 1, k / 2)[shapes]
