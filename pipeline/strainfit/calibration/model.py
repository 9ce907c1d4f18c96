"""A set of constants, however it was obtained."""

from strainfit.core.models import Estimate, Notice, Result


class Calibration(Result):
    """`constants` holds sigma_f, b, epsilon_f, c, K and n (per reversal), and B and C (per cycle).

    A constant that this calibration does not give has the value None. One with a critical warning is `flagged`.
    """

    constants: dict[str, Estimate]
    criterion: str | None = None
    modulus: float | None = None
    valid_range: tuple[float, float] | None = None  # in cycles
    flagged: bool = False
    warnings: list[Notice] = []
