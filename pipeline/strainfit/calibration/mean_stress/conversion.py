"""Tests with a mean stress as the fully reversed tests of equal life.

With Walker's factor w = (σmax/σa)^(1−γ), a mean stress multiplies the life by w^(1/b) (Dowling 2009). The same life is
reached without a mean stress at

    σar = σa·w,    εp,r = εp·w^(c/b),    εar = εa·((1 − p)·w + p·w^(c/b))

where p is the plastic fraction of the strain-life curve at εa. The measured fraction would not do, because w^(c/b) is
large and would magnify the error of a small plastic strain. Only the amplitudes change. The lives stay as tested.
"""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from strainfit.calibration.mean_stress.model import GammaSource
from strainfit.calibration.mean_stress.walker import StressTests, WalkerFit, fit_walker
from strainfit.calibration.regression.line import MIN_LOG_RANGE, MIN_POINTS
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.models import Estimate
from strainfit.core.statistics import t_95
from strainfit.laws.mean_stress import SWT_GAMMA
from strainfit.laws.powers import solve_power_sum

if TYPE_CHECKING:
    from strainfit.calibration.specimens import Specimens

# An estimate with a wider interval says less about γ than is known of metals in general.
MAX_GAMMA_WIDTH = 0.8
# A mean stress below this fraction of the amplitude is compressive (R < −1.5).
COMPRESSIVE_MEAN = -0.2
# Compressive tests are left out if their lives differ from the curve of the others by this many times the half-width of
# a 95 % interval, and by this factor.
COMPRESSIVE_SCORE, COMPRESSIVE_FACTOR = 1.5, 1.5
# c/b is about 1/n'. A larger value comes from a nearly flat Basquin line, whose exponent is too uncertain to divide by.
_MAX_PLASTIC_POWER = 12.0
# Tests have one stress ratio if z differs by less than this, which allows for control errors.
SAME_RATIO = 0.1


@dataclass(frozen=True)
class Conversion:
    """`tested` holds the amplitudes as they were measured. `mean` is NaN where it is unknown, and then counts as zero.

    `fit` is the fit of γ, even if it was not used. `compressive` marks the tests that are left out because they do not
    follow the rule. `plastic_power` is c/b, and `plastic_fraction` is p.
    """

    tested: "Specimens"
    mean: FloatArray
    gamma: Estimate
    source: GammaSource
    compressive: BoolArray
    fit: WalkerFit | None = None
    plastic_power: float = 1.0
    plastic_fraction: FloatArray | float = 0.0

    @property
    def z(self) -> FloatArray:
        """ln(σmax/σa). It is NaN for a test that has no tension, or that has a mean stress but no stress amplitude."""
        mean = np.nan_to_num(self.mean)
        peak = 1 + mean / np.where(mean == 0, 1, np.where(self.tested.stress > 0, self.tested.stress, np.nan))
        return np.log(np.where(peak > 0, peak, np.nan))

    @property
    def left_out(self) -> BoolArray:
        return np.isnan(self.z) | self.compressive

    @property
    def stress_tests(self) -> StressTests:
        with np.errstate(all="ignore"):
            return StressTests(np.log(self.tested.stress), self.z, np.log(self.tested.cycles), self.tested.runout)

    @property
    def gamma_error(self) -> float:
        """Half the width of the interval of γ, or 0 if γ is not fitted."""
        gamma = self.fit.gamma if self.fit and self.source == "fitted" else Estimate()
        return ((gamma.high or 0) - (gamma.low or 0)) / 2

    def factor(self, step: float = 0.0) -> FloatArray:
        """Walker's factor w, with `step` added to γ. It is NaN for the tests that are left out."""
        return np.where(self.left_out, np.nan, np.exp((1 - (self.gamma.value or 0) - step) * self.z))

    def applied(self, specimens: "Specimens", step: float = 0.0) -> "Specimens":
        """`specimens` with the equivalent amplitudes, for γ + `step`."""
        tested, w = self.tested, self.factor(step)
        plastic_w = w**self.plastic_power
        return replace(
            specimens,
            strain=tested.strain * (w + self.plastic_fraction * (plastic_w - w)),
            stress=tested.stress * w,
            elastic=tested.elastic * w,
            plastic=tested.plastic * plastic_w,
            modulus=tested.modulus,
            conversion=self,
        )


def convert(tested: "Specimens", mean: FloatArray) -> "Specimens":
    """The specimens at R = −1, with their fatigue limit. γ is that of the settings, else fitted, else 0.5.

    The fatigue limit and the valid range select the tests, but can only be found from converted tests. So the first
    pass fits γ to the failures, and the second to the tests that the first pass has selected.
    """
    start = Conversion(tested, mean, Estimate(value=SWT_GAMMA), "assumed", np.zeros_like(tested.runout))
    usable = (tested.cycles > 0) & (tested.stress > 0) & ~start.left_out
    first = _converted(start, usable & ~tested.runout)
    # A test that the first pass has left out is judged again.
    left_out = first.conversion.compressive if first.conversion else False
    chosen = usable & (first.chosen("basquin") | left_out)
    return first if np.array_equal(chosen, usable & ~tested.runout) else _converted(start, chosen)


def _converted(start: Conversion, chosen: BoolArray) -> "Specimens":
    tested, tests = start.tested, start.stress_tests
    fit, conversion = fit_walker(tests.subset(chosen)), start
    is_compressive = start.z < np.log1p(COMPRESSIVE_MEAN)
    if (given := tested.settings.walker_gamma) is not None:
        conversion = replace(start, gamma=Estimate(value=given), source="given", fit=fit)
    else:
        tensile = fit_walker(tests.subset(chosen & ~is_compressive)) if np.any(chosen & is_compressive) else None
        if tensile and _is_precise(tensile) and _differ(tensile, tests, chosen, is_compressive):
            fit, conversion = tensile, replace(start, compressive=is_compressive)
        conversion = replace(conversion, fit=fit)
        if fit and _is_precise(fit):
            gamma = Estimate(**{name: float(np.clip(end, 0, 1)) for name, end in fit.gamma})
            conversion = replace(conversion, gamma=gamma, source="fitted")
    return _with_plasticity(conversion, chosen & ~tested.runout & ~conversion.left_out).applied(tested).with_limit()


def _is_precise(fit: WalkerFit) -> bool:
    return (fit.gamma.high or 0) - (fit.gamma.low or 0) <= MAX_GAMMA_WIDTH


def _differ(tensile: WalkerFit, tests: StressTests, chosen: BoolArray, compressive: BoolArray) -> bool:
    """Whether the compressive failures need another γ than the other tests do.

    Their equivalent stresses follow from the γ of the others. A further column z, for them alone, is then added to the
    linearised fit of all failures, and its coefficient gets a t test.
    """
    failed = chosen & ~tests.runout
    failures, own = tests.subset(failed), compressive[failed]
    x = failures.equivalent(tensile.gamma.value or 0)
    design = np.column_stack([np.vander(x - x.mean(), tensile.degree + 1), failures.z * ~own, failures.z * own])
    solver, dof = np.linalg.pinv(design), len(x) - design.shape[1]
    if not own.any() or dof < 1:
        return False
    coefficients = solver @ failures.log_cycles
    scatter = np.linalg.norm(failures.log_cycles - design @ coefficients) / np.sqrt(dof)
    gap, error = abs(coefficients[-1] - coefficients[-2]), scatter * np.linalg.norm(solver[-1] - solver[-2])
    return bool(gap > COMPRESSIVE_SCORE * t_95(dof) * error and gap * -failures.z.min() > np.log(COMPRESSIVE_FACTOR))


def _with_plasticity(conversion: Conversion, failed: BoolArray) -> Conversion:
    """Add c/b and p, from least-squares lines through the failures. Without both, all strain counts as elastic."""
    tested, log_w = conversion.tested, np.log(conversion.factor())
    with np.errstate(all="ignore"):
        log_cycles, log_elastic, log_plastic = np.log([tested.cycles, tested.elastic, tested.plastic])
    elastic = _power_law((log_elastic + log_w)[failed], log_cycles[failed])
    if elastic is None:
        return conversion
    chosen = failed & tested.above_cut_off
    plastic = _power_law(log_plastic[chosen], (log_cycles - log_w / elastic[1])[chosen])
    if plastic is None or plastic[1] >= elastic[1]:
        return conversion
    with np.errstate(all="ignore"):
        fraction = plastic[0] * solve_power_sum([elastic, plastic], tested.strain) ** plastic[1] / tested.strain
    power = min(plastic[1] / elastic[1], _MAX_PLASTIC_POWER)
    return replace(conversion, plastic_power=power, plastic_fraction=np.nan_to_num(fraction))


def _power_law(log_amplitude: FloatArray, log_cycles: FloatArray) -> tuple[float, float] | None:
    """The coefficient and the exponent per cycle, or None unless life falls with the amplitude."""
    known = np.isfinite(log_amplitude)
    if known.sum() < MIN_POINTS or np.ptp(log_amplitude[known]) < MIN_LOG_RANGE:
        return None
    slope, height = np.polyfit(log_amplitude[known], log_cycles[known], 1)
    # An exponent beyond −2 is no fatigue curve, and its coefficient could overflow.
    return (float(np.exp(-height / slope)), float(1 / slope)) if slope < -0.5 else None
