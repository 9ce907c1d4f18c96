"""Numbers as solvers read them: in free format, and in fields of a fixed width."""

import math
from collections.abc import Iterator

from strainfit.core.errors import InputError

MAX_ROUNDING_ERROR = 5e-4  # relative; a field must keep four significant figures


def free_field(value: float) -> str:
    """Free format with nine significant figures. That is at most 16 characters; CalculiX misreads more than 20."""
    if not math.isfinite(value):
        raise InputError("A constant is too large for a solver to read.", "Check the card's constants and units.")
    mantissa, mark, exponent = f"{value + 0.0:.9G}".partition("E")
    return f"{mantissa if '.' in mantissa else f'{mantissa}.0'}{mark}{exponent}"


def row(*values: float) -> str:
    return ", ".join(map(free_field, values))


def real_field(value: float, width: int, name: str) -> str:
    """The value with as many significant figures as fit into the field."""
    fitting = [(text, read) for text, read in _notations(value) if len(text) <= width]
    text, read = min(fitting, key=lambda notation: abs(notation[1] - value), default=("", math.nan))
    if not abs(read - value) <= MAX_ROUNDING_ERROR * abs(value):
        raise InputError(
            f"The value {name} = {value:.9g} does not fit into a field of {width} characters.",
            "Check the value, or choose other units.",
        )
    return text.rjust(width)


def material_field(number: int, width: int) -> str:
    if len(str(number)) > width:
        raise InputError(f"The material number {number} has more than {width} digits.", "Use a smaller number.")
    return str(number).rjust(width)


def _notations(value: float) -> Iterator[tuple[str, float]]:
    """Each way to write the value, the simplest first, with the number that a solver reads from it."""
    if not math.isfinite(value):
        return
    decimals = [f"{value:#.{places}f}" for places in (*range(1, 10), 0)]
    for text in decimals:
        yield text, float(text)
    for text in decimals:
        if text.lstrip("-").startswith("0.") and float(text):
            yield text.replace("0.", ".", 1), float(text)
    power = int(f"{value:e}".partition("e")[2])
    for exponent in (f"{power:+d}", str(power), str(min(power, 9))):  # 207.12E9 has one more figure than 2.071E11
        for places in range(1, 9):
            text = f"{value / 10.0 ** int(exponent):.{places}f}E{exponent}"
            yield text, float(text)
