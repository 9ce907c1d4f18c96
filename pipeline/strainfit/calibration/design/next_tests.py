"""The further tests that would bring the design curve closest to the median curve.

At one amplitude, the tolerance limit lies k standard deviations of log life below the median:

    k = error·t(confidence; dof, Φ⁻¹(reliability)/error)

t is the quantile of the noncentral t distribution, and `error` is the standard error of the median in standard
deviations. The squared errors are the diagonal of the covariance V of the median log lives, in the same units. A test
of weight w at amplitude j raises dof, and changes V to V − Vⱼ·Vⱼᵀ/(Vⱼⱼ + 1/w). Tests are chosen one at a time, to
minimise the mean distance k·σ over the tested range.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import nctdtrit, ndtr, ndtri, poch

from strainfit.calibration.life_curve.fit import FittedLifeCurve
from strainfit.calibration.life_curve.model import LifePoint
from strainfit.calibration.model import NextTest, NextTests
from strainfit.calibration.regression.censored import runout_weight
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.numbers import format_number
from strainfit.model.settings.calibration import DesignSettings

_OPTIONS = 9  # candidate amplitudes
_PLANNED = 3  # tests in the plan
# The mean of ln(median life / design life). Below this range no test can help, and above it the fit is meaningless.
_MIN_GAP, _MAX_GAP = 1e-3, 50


@dataclass(frozen=True)
class _Knowledge:
    """V, for the candidate amplitudes followed by those of the band, and the degrees of freedom of the scatter."""

    covariance: FloatArray
    dof: float

    def after_test(self, option: int, z: float) -> "_Knowledge":
        """The test is stopped z standard deviations above its median life. A likely runout has less weight."""
        weight, column = ndtr(z) + ndtr(-z) * runout_weight(floats(z)), self.covariance[option]
        return _Knowledge(
            self.covariance - np.outer(column, column) / (column[option] + 1 / weight), self.dof + ndtr(z)
        )

    def tolerance_factors(self, design: DesignSettings) -> FloatArray:
        """k along the band, times the expected ratio of estimated to true scatter (the factor c4)."""
        error = np.sqrt(np.diag(self.covariance)[_OPTIONS:])
        c4 = poch(self.dof / 2, 0.5) / np.sqrt(self.dof / 2)
        return floats(c4 * error * nctdtrit(self.dof, ndtri(design.reliability) / error, design.confidence))


def plan_next_tests(fit: FittedLifeCurve, band: list[LifePoint], design: DesignSettings) -> NextTests | None:
    """Propose tests within the tested strains, where the curve is known to hold."""
    gaps = np.log([(point.cycles.value or np.nan) / (point.design or np.nan) for point in band])
    gap, data = float(np.mean(gaps)), fit.data
    if data.basis != "strain" or not _MIN_GAP < gap < _MAX_GAP:
        return None
    amplitudes = np.geomspace(*data.valid_amplitudes[::-1], _OPTIONS)
    mu, sigma = fit.draws.at(np.concatenate([amplitudes, [point.amplitude for point in band]]))
    knowledge = _Knowledge(np.cov((mu - np.median(mu, axis=1)[:, None]) / sigma), data.failures - 2)
    now = knowledge.tolerance_factors(design)
    if not np.all(np.isfinite(now)):
        return None
    longest, cycles = np.argmax(data.cycles), fit.curve.cycles(amplitudes)
    stopped_at = data.cycles[longest] if data.runout[longest] else np.inf
    z = np.minimum(np.log10(stopped_at / cycles) / fit.curve.scatter_at(cycles), 10)  # finite without a cycle limit

    def after(knowledge: _Knowledge, option: int) -> tuple[NextTest, _Knowledge]:
        extended = knowledge.after_test(option, z[option])
        new_gap = np.mean(gaps * extended.tolerance_factors(design) / now)
        gains = {"margin": np.exp(new_gap), "narrowing": 1 - new_gap / gap}
        return NextTest(strain_amplitude=amplitudes[option], cycles=cycles[option], **gains), extended

    options = [after(knowledge, option)[0] for option in range(_OPTIONS)]
    steps = []
    for _ in range(_PLANNED):
        trials = [after(knowledge, option) for option in range(_OPTIONS)]
        step, knowledge = min(trials, key=lambda trial: trial[0].margin)
        steps.append(step)
    return NextTests(margin=np.exp(gap), options=options, plan=steps, statement=_statement(np.exp(gap), steps, design))


def _statement(margin: float, steps: list[NextTest], design: DesignSettings) -> str:
    first, second, third = (format_number(100 * step.strain_amplitude, 3) for step in steps)
    now, next_margin, last = (format_number(value, 3) for value in (margin, steps[0].margin, steps[-1].margin))
    return (
        f"The median life is on average {now} times the life on the {design.label} design curve. One more "
        f"test at a strain amplitude of {first} % is expected to reduce this factor to {next_margin}. Two further "
        f"tests, at {second} % and {third} %, are expected to reduce it to {last}."
    )
