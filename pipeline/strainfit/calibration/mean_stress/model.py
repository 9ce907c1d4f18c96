"""The calibrated mean stress effect, as it is stored and printed."""

from typing import Literal

from strainfit.core.models import Estimate, Result
from strainfit.laws.mean_stress import MeanStressRule

# Where Walker's exponent comes from: the tests, the rule of Smith, Watson and Topper, or the settings.
GammaSource = Literal["fitted", "assumed", "given"]


class RuleError(Result):
    """How well one rule brings the failures onto one S-N curve.

    `factor` is the RMS error in life, as a factor, with allowance for the number of fitted constants. `within_two` is
    the fraction of lives within a factor of two. `compressive_bias` is the median of predicted over observed life for
    the tests with a compressive mean stress, if these were left out of the fits.
    """

    rule: MeanStressRule
    factor: float
    within_two: float
    compressive_bias: float | None = None


class MeanStressEffect(Result):
    """The tests were converted to R = −1 by Walker's rule. All constants, lives and limits of the fit hold for R = −1.

    `walker_gamma` has an interval only if its `source` is "fitted". `rule` is "swt" if the exponent is assumed.
    `stress_ratios` are the smallest and the largest R of the fitted tests. If they have one ratio, it is also in
    `stress_ratio`, and `sigma_f_as_tested` and `fatigue_limit_as_tested` (a stress amplitude) hold for that ratio.
    `ranking` starts with the best rule, and is empty unless the tests can tell the rules apart.
    """

    walker_gamma: Estimate
    source: GammaSource
    rule: MeanStressRule
    stress_ratios: tuple[float, float]
    stress_ratio: float | None = None
    sigma_f_as_tested: Estimate = Estimate()
    fatigue_limit_as_tested: Estimate = Estimate()
    ranking: list[RuleError] = []
    left_out: list[str] = []


class AppliedLoad(Result):
    """The load of a specimen before it was converted to R = −1."""

    strain_amplitude: float | None
    stress_amplitude: float | None
    mean_stress: float | None
