"""Numbers as results hold them and as people read them."""

import math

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


def format_interval(estimate: Estimate, digits: int = 3) -> str:
    """The interval alone, or nothing where there is none."""
    if estimate.low is None and estimate.high is None:
        return ""
    if estimate.high is None:
        return f"above {format_number(estimate.low, digits)}"
    if estimate.low is None:
        return f"below {format_number(estimate.high, digits)}"
    return f"{format_number(estimate.low, digits)} to {format_number(estimate.high, digits)}"
