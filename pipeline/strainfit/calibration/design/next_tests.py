"""The further tests that would bring the design curve closest to the median curve.

At one amplitude, the tolerance limit lies k standard deviations of log life below the median:

    k = error·t(confidence; dof, Φ⁻¹(reliability)/error)

t is the quantile of the noncentral t distribution, and `error` is the standard error of the median in standard
deviations. A further test reduces `error` and raises dof. Tests are chosen one at a time, to minimise the mean of k.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import nctdtrit, ndtr, ndtri, poch

from strainfit.calibration.design.bands import log_lives_and_limits
from strainfit.calibration.model import Calibration, LifePoint, NextTest, NextTests, strain_life_of
from strainfit.calibration.regression.censored import runout_weight
from strainfit.calibration.regression.power_laws import Lines
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.numbers import format_number
from strainfit.model.settings.calibration import DesignSettings

_OPTIONS = 9  # candidate amplitudes
_PLANNED = 3  # tests in the plan
# The mean of ln(median life / design life). Below this range no test can help, and above it the fit is meaningless.
_MIN_GAP, _MAX_GAP = 1e-3, 50


@dataclass(frozen=True)
class _TestPlan:
    """Tests at their median log lives, with the weight that each has in the elastic and in the plastic line."""

    lives: FloatArray
    weights: FloatArray
    dof: float

    def plus(self, life: float, weights: FloatArray, chance_of_failure: float) -> "_TestPlan":
        all_weights = np.column_stack([self.weights, weights])
        return _TestPlan(np.append(self.lives, life), all_weights, self.dof + chance_of_failure)

    @property
    def scatter_bias(self) -> float:
        """The expected ratio of estimated to true scatter (the factor c4). It rises towards 1 with more tests."""
        return float(poch(self.dof / 2, 0.5) / np.sqrt(self.dof / 2))

    def tolerance_factor(self, lives: FloatArray, elastic_fraction: FloatArray, design: DesignSettings) -> float:
        """The mean of k over the log `lives`. `elastic_fraction` is the elastic line's part of the total slope."""
        rows = np.column_stack([np.ones_like(self.lives), self.lives])
        wanted = np.column_stack([np.ones_like(lives), lives])
        influence = sum(
            fraction[:, None] * (wanted @ np.linalg.pinv(rows * np.sqrt(weights)[:, None]))
            for fraction, weights in zip((elastic_fraction, 1 - elastic_fraction), self.weights, strict=True)
        )
        error = np.linalg.norm(influence, axis=1)
        return float(np.mean(error * nctdtrit(self.dof, ndtri(design.reliability) / error, design.confidence)))


def plan_next_tests(fit: Calibration, band: list[LifePoint], lines: Lines, specimens: Specimens) -> NextTests | None:
    """Propose tests within the tested strains, where the laws are known to hold. A likely runout has less weight."""
    curve, scatter = strain_life_of(fit.constants), fit.uncertainty and fit.uncertainty.scatter
    lives, limits = log_lives_and_limits(band)
    gap = float(np.mean(lives - limits))
    if not (lines and curve and scatter and _MIN_GAP < gap < _MAX_GAP):
        return None
    settings, tested = specimens.settings, specimens.chosen("strain_life")
    weights = [dict(zip(lines[law].specimens, lines[law].weights, strict=True)) for law in ("basquin", "coffin_manson")]
    plan = _TestPlan(
        np.log(curve.cycles(specimens.strain[tested])),
        floats([[line.get(name, 0.0) for name in specimens.named(tested)] for line in weights]),
        lines["coffin_manson"].uncertainty.freedom,
    )
    elastic, plastic = curve.b * curve.elastic_strain(np.exp(lives)), curve.c * curve.plastic_strain(np.exp(lives))
    shape = (lives, elastic / (elastic + plastic), settings.design)
    k_now, bias_now = plan.tolerance_factor(*shape), plan.scatter_bias
    if not np.isfinite(k_now):
        return None

    longest = np.argmax(np.where(tested, specimens.cycles, 0))
    stopped_at = np.log(specimens.cycles[longest]) if specimens.runout[longest] else np.inf
    failed = tested & ~specimens.runout
    amplitudes = np.geomspace(specimens.strain[failed].max(), specimens.strain[failed].min(), _OPTIONS)

    def after(plan: _TestPlan, amplitude: float) -> tuple[NextTest, _TestPlan]:
        cycles = float(curve.cycles(amplitude))
        z = np.minimum((stopped_at - np.log(cycles)) / scatter, 10)  # finite even if there is no cycle limit
        weight = ndtr(z) + ndtr(-z) * runout_weight(z)
        is_plastic = curve.plastic_strain(cycles) >= settings.min_plastic_strain
        extended = plan.plus(np.log(cycles), weight * floats([1, float(is_plastic)]), ndtr(z))
        new_gap = gap - scatter * (k_now - extended.tolerance_factor(*shape) * extended.scatter_bias / bias_now)
        test = NextTest(strain_amplitude=amplitude, cycles=cycles, margin=np.exp(new_gap), narrowing=1 - new_gap / gap)
        return test, extended

    options = [after(plan, amplitude)[0] for amplitude in amplitudes]
    steps = []
    for _ in range(_PLANNED):
        step, plan = min((after(plan, amplitude) for amplitude in amplitudes), key=lambda trial: trial[0].margin)
        steps.append(step)
    first, second, third = (format_number(100 * step.strain_amplitude, 3) for step in steps)
    now, next_margin, last = (format_number(value, 3) for value in (np.exp(gap), steps[0].margin, steps[-1].margin))
    statement = (
        f"The median life is on average {now} times the life on the {settings.design.label} design curve. One more "
        f"test at a strain amplitude of {first} % is expected to reduce this factor to {next_margin}. Two further "
        f"tests, at {second} % and {third} %, are expected to reduce it to {last}."
    )
    return NextTests(margin=np.exp(gap), options=options, plan=steps, statement=statement)
