"""The stored result of the conversion to R = −1, and the part of its uncertainty that comes from γ."""

from collections.abc import Sequence

import numpy as np

from strainfit.calibration.mean_stress.conversion import SAME_RATIO
from strainfit.calibration.mean_stress.detection import MAX_CONTROL_ERROR
from strainfit.calibration.mean_stress.model import AppliedLoad, MeanStressEffect
from strainfit.calibration.mean_stress.ranking import rank_rules
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import floats
from strainfit.core.models import Estimate
from strainfit.core.numbers import finite
from strainfit.laws.mean_stress import ratio_factor
from strainfit.model.observation import Observation

_RATIO_DIGITS = 2


def mean_stress_effect(specimens: Specimens, sigma_f: Estimate) -> MeanStressEffect | None:
    """None for fully reversed tests. `sigma_f` is the fitted coefficient at R = −1."""
    conversion = specimens.conversion
    if conversion is None or not np.any(used := ~conversion.left_out):
        return None
    z = conversion.z[used & specimens.with_life if np.any(specimens.with_life) else used]
    lowest, median, highest = (
        round(1 - 2 * np.exp(-each), _RATIO_DIGITS) + 0.0 for each in np.quantile(z, (0, 0.5, 1))
    )
    has_one_ratio = np.ptp(z) < SAME_RATIO and median < 1
    factor = float(ratio_factor(median, conversion.gamma.value or 0)) if has_one_ratio else None
    limit = specimens.limit.stress_amplitude if specimens.limit else Estimate()
    return MeanStressEffect(
        walker_gamma=conversion.gamma,
        source=conversion.source,
        rule="swt" if conversion.source == "assumed" else "walker",
        stress_ratios=(lowest, highest),
        stress_ratio=median if has_one_ratio else None,
        sigma_f_as_tested=_divided(sigma_f, factor),
        fatigue_limit_as_tested=_divided(limit, factor),
        ranking=rank_rules(conversion, specimens.chosen("basquin")),
        left_out=specimens.named(conversion.left_out),
    )


@np.errstate(divide="ignore", invalid="ignore")
def unconverted_ratio(specimens: Specimens, tests: Sequence[Observation]) -> float | None:
    """The one stress ratio, other than −1, of tests that cannot be converted: they have no stresses, or no tension."""
    mean, amplitude, stated = (
        floats([getattr(test, name) for test in tests]) for name in ("mean_stress", "stress_amplitude", "stress_ratio")
    )
    relative = np.where(np.isnan(stated), mean / amplitude, 2 / (1 - stated) - 1)
    relative = relative[np.isfinite(relative)]
    if specimens.conversion or 2 * len(relative) <= len(tests):
        return None
    median = np.median(relative)
    is_reversed = median > -1 if specimens.has_stress else abs(median) <= MAX_CONTROL_ERROR
    if is_reversed or np.ptp(relative) > SAME_RATIO * max(abs(median), 1):
        return None
    ratio = finite(round((median - 1) / (median + 1), _RATIO_DIGITS) + 0.0)
    return None if ratio == 1 else ratio


def applied_load(specimens: Specimens, row: int) -> AppliedLoad | None:
    """None unless the specimens were converted."""
    if (conversion := specimens.conversion) is None:
        return None
    return AppliedLoad(
        strain_amplitude=finite(conversion.tested.strain[row]),
        stress_amplitude=finite(conversion.tested.stress[row]),
        mean_stress=finite(conversion.mean[row]),
    )


def _divided(estimate: Estimate, factor: float | None) -> Estimate:
    return Estimate(**{name: value / factor for name, value in estimate if value and factor})
