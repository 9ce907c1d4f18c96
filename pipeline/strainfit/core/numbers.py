"""Numbers as results hold them and as people read them."""

import math
from collections.abc import Callable

from strainfit.core.models import Estimate

MISSING = "–"


def finite(value: float | None) -> float | None:
    """The value as a plain float, or None where JSON has no number for it."""
    return float(value) if value is not None and math.isfinite(value) else None


def format_number(value: float | None, digits: int = 4) -> str:
    """`digits` significant figures, keeping every figure before the point, and with an exponent only at extremes."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    magnitude = int(f"{value:.{digits - 1}e}".partition("e")[2])
    if not -5 <= magnitude < 8:
        return f"{value:.{digits - 1}e}"
    return f"{value:.{max(digits - 1 - magnitude, 0)}f}"


def three_digits(value: float | None) -> str:
    return format_number(value, 3)


def format_interval(estimate: Estimate, text_of: Callable[[float], str] = three_digits) -> str:
    """The interval alone, with each end written by `text_of`, or an empty text if there is no interval."""
    low, high = estimate.low, estimate.high
    if low is not None and high is not None:
        return f"{text_of(low)} to {text_of(high)}"
    if low is not None:
        return f"above {text_of(low)}"
    return "" if high is None else f"below {text_of(high)}"
