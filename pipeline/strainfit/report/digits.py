"""How many digits of a result its confidence interval supports.

A value and its limits are rounded at the second significant digit of half the interval's width, as is usual for an
uncertainty of measurement. The CSV files, the workbook and the cards keep every digit.
"""

import math
from collections.abc import Callable

from strainfit.core.models import Estimate
from strainfit.core.numbers import format_number

_DIGITS_OF_UNCERTAINTY = 2


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def supported_digits(estimate: Estimate, number: float, max_digits: int) -> int:
    """The significant digits for `number`, which is the estimate's value or a limit. Near zero it can be below 1."""
    low, high = estimate.low, estimate.high
    if low is None or high is None:
        return max_digits if low is None and high is None else min(max_digits, _DIGITS_OF_UNCERTAINTY)
    if math.isclose(low, high, rel_tol=1e-9) or not (number and math.isfinite(number * (high - low))):
        return max_digits
    digits = min(_magnitude(number) - _magnitude((high - low) / 2) + _DIGITS_OF_UNCERTAINTY, max_digits)
    # The lower limit of a life or a coefficient can be far smaller than the width, and must not be rounded to zero.
    return digits if low <= 0 <= high else max(digits, _DIGITS_OF_UNCERTAINTY)


def number_format(estimate: Estimate, max_digits: int = 4, scale: float = 1) -> Callable[[float], str]:
    """The function that writes the value and the limits of this estimate, multiplied by a power of ten."""

    def text(number: float) -> str:
        number_shown = scale * number
        if not (number and math.isfinite(number)):
            return format_number(number)
        # As in `format_number`, `max_digits` does not limit the digits before the decimal point.
        digits = supported_digits(estimate, number, max(max_digits, _magnitude(number_shown) + 1))
        decimals = digits - 1 - _magnitude(number_shown)
        if estimate.low is not None and estimate.high is not None and estimate.low <= 0 <= estimate.high:
            return f"{round(number_shown, decimals):z.{max(decimals, 0)}f}"
        return format_number(round(number_shown, decimals), digits)

    return text


def rounded_life(cycles: float, estimate: Estimate, down: bool = False) -> float:
    """A life to the digits that the estimate supports, and at most three. A design life is rounded `down`."""
    if not (cycles and math.isfinite(cycles)):
        return cycles
    step = 10.0 ** (_magnitude(cycles) + 1 - max(supported_digits(estimate, cycles, 3), _DIGITS_OF_UNCERTAINTY))
    return step * (math.floor(cycles / step + 1e-9) if down else round(cycles / step))
