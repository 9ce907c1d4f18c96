"""The fatigue limit and the S-N curve, as they are stored and printed."""

from typing import Literal

from strainfit.core.models import Estimate, Result

Quantity = Literal["strain", "stress"]
# What shows the limit: runouts far beyond the finite-life curve, tests near the limit only, or a curve that levels off.
LimitMethod = Literal["knee", "staircase", "asymptote"]


class FatigueLimit(Result):
    """The amplitude at which half of the specimens do not fail. The tests support it up to `cycles`.

    It is fitted to the `controlled` amplitude, and the other amplitude is interpolated between the tests. The next
    three fields refer to the controlled amplitude. `scatter` is the standard deviation of log10 of the specimens' own
    limits, and `scatter_range` is the ratio of their 90 % and 10 % quantiles (T_S). `design` is the lower tolerance
    limit, such as R90C90. With fewer than two `mixed_levels`, which have both failures and runouts, the scatter is
    mostly assumed. `runouts` names those that were below their own limit, and are left out of the finite-life fits.
    """

    stress_amplitude: Estimate = Estimate()
    strain_amplitude: Estimate = Estimate()
    controlled: Quantity
    scatter: Estimate
    scatter_range: Estimate
    design: float
    design_label: str
    mixed_levels: int
    cycles: float
    method: LimitMethod
    runouts: list[str]

    @property
    def amplitude(self) -> Estimate:
        """The limit of the controlled amplitude."""
        return self.strain_amplitude if self.controlled == "strain" else self.stress_amplitude


class StressLife(Result):
    """The S-N line N = knee_cycles·(S/S_D)^−slope, where S_D is the fatigue limit. It is Basquin's law: slope = −1/b.

    `scatter` is the standard deviation of log10 life. `life_scatter_range` (T_N) is the ratio of the 90 % and 10 %
    quantiles of life, and `stress_scatter_range` is the same ratio in stress, T_N^(1/slope). `finite_life_zone` spans
    the stress amplitudes of the failures above the highest runout, and `finite_zone_slope` is fitted to these alone.
    """

    slope: Estimate
    knee_cycles: Estimate = Estimate()
    scatter: float
    life_scatter_range: Estimate
    stress_scatter_range: float
    finite_life_zone: tuple[float, float] | None = None
    finite_zone_slope: Estimate = Estimate()
