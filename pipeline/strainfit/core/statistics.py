"""Statistical definitions that several stages share. All intervals are two-sided, at 95 %."""

from collections.abc import Callable

# The probabilities at the two ends of an interval, and the standard normal quantile of the upper end.
TAILS = (0.025, 0.975)
Z_95 = 1.959964

# The search is over the logarithm of a life or an amplitude, and its exponential must stay finite.
_SEARCH_LIMIT = 600.0


def t_95(dof: float) -> float:
    """The quantile of Student's t distribution that gives a 95 % interval with `dof` degrees of freedom."""
    from scipy.special import stdtrit  # slow to import

    return float(stdtrit(dof, TAILS[1]))


def fieller_interval(quantile: Callable[[float, float], float]) -> tuple[float, float] | None:
    """Fieller's confidence interval for the root x of a fitted line, u + v·x = 0, with the lower end first.

    `quantile(x, p)` is the p-quantile of u + v·x. The ends are the x at which the two edges of the confidence band
    cross zero. The result is None if the slope v does not differ from zero, since the interval is then unbounded.
    """
    from scipy.optimize import brentq  # slow to import

    if any(quantile(-_SEARCH_LIMIT, tail) * quantile(_SEARCH_LIMIT, tail) >= 0 for tail in TAILS):
        return None
    low, high = sorted(brentq(quantile, -_SEARCH_LIMIT, _SEARCH_LIMIT, args=(tail,), xtol=1e-11) for tail in TAILS)
    return low, high
