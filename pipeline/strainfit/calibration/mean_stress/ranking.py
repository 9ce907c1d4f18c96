"""The mean stress rules in the order of their error. Each gets its own S-N curve, of the same form."""

from typing import get_args

import numpy as np

from strainfit.calibration.mean_stress.conversion import Conversion
from strainfit.calibration.mean_stress.model import RuleError
from strainfit.calibration.mean_stress.walker import curve_values
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.laws.mean_stress import MeanStressRule, equivalent_stress

_MORROW_STEPS = 30
# Morrow's σf' is kept this far above the largest mean stress, where its equivalent stress would be infinite.
_MORROW_MARGIN = 1.05
_MAX_LOG = 50.0


def rank_rules(conversion: Conversion, chosen: BoolArray) -> list[RuleError]:
    """`chosen` are the tests of Basquin's line. The list is empty if they do not determine Walker's exponent."""
    if conversion.fit is None:
        return []
    tested, degree = conversion.tested, conversion.fit.degree
    failed = chosen & ~tested.runout
    compressive = conversion.compressive & ~tested.runout & (tested.cycles > 0)
    mean, log_cycles = np.nan_to_num(conversion.mean), conversion.stress_tests.log_cycles
    if failed.sum() <= degree + 2:
        return []
    sigma_f = _morrow_strength(tested.stress[failed], mean[failed], log_cycles[failed])
    errors = []
    for rule in get_args(MeanStressRule):
        with np.errstate(all="ignore"):
            x = np.log(equivalent_stress(rule, tested.stress, mean, sigma_f=sigma_f, gamma=conversion.gamma.value or 0))
            residuals = np.clip(
                curve_values(x[failed], log_cycles[failed], degree, x) - log_cycles, -_MAX_LOG, _MAX_LOG
            )
        dof = failed.sum() - degree - 1 - (rule == "walker" and conversion.source == "fitted")
        errors.append(
            RuleError(
                rule=rule,
                factor=np.exp(np.sqrt(np.sum(residuals[failed] ** 2) / dof)),
                within_two=np.mean(np.abs(residuals[failed]) <= np.log(2)),
                compressive_bias=np.exp(np.median(residuals[compressive])) if compressive.any() else None,
            )
        )
    return sorted(errors, key=lambda error: error.factor)


def _morrow_strength(stress: FloatArray, mean: FloatArray, log_cycles: FloatArray) -> float:
    """The σf' that is also the coefficient of the Basquin line through Morrow's equivalent stresses."""
    lowest = np.log(_MORROW_MARGIN * max(mean.max(), stress.max()))
    log_strength = lowest + 1
    for _ in range(_MORROW_STEPS):
        x = np.log(equivalent_stress("morrow", stress, mean, sigma_f=np.exp(log_strength)))
        slope, height = np.polyfit(x, log_cycles + np.log(2), 1)
        own = np.clip(-height / slope, lowest, _MAX_LOG) if slope < 0 else _MAX_LOG
        log_strength = (log_strength + own) / 2  # a full step would overshoot
    return float(np.exp(log_strength))
