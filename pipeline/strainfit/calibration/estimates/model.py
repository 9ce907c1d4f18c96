"""Estimates of a group's constants, ranked and with their error bands."""

from strainfit.calibration.diagnostics.model import LifeError
from strainfit.calibration.model import Calibration
from strainfit.core.models import Notice, Result


class BandPoint(Result):
    """Where an estimate gave `cycles`, the lives of 95 % of published steels lay from `low` to `high` cycles.

    `amplitude` is the strain at which it gives that life: the plastic one for an estimate without an elastic line.
    """

    amplitude: float
    cycles: float
    low: float
    median: float
    high: float

    def factors(self) -> str:
        """The band as real life over estimated life, to two figures."""
        return " to ".join(f"{float(f'{end / self.cycles:.2g}'):g}" for end in (self.low, self.high))


class RankedEstimate(Result):
    """`name` is the key of its calibration. It has a `rank` where there are tests to rank it by."""

    name: str
    title: str
    whole_curve: bool = False  # else it is a line of plastic strain alone
    uses_tests: bool = False  # its coefficient is fitted to the fatigue tests
    rank: int | None = None
    miss: LifeError | None = None
    band: list[BandPoint] = []
    metals: int | None = None  # how many published metals the band rests on


class Estimates(Result):
    """`ranking` runs from the least miss of the tests or, without tests, from the narrowest band."""

    calibrations: dict[str, Calibration] = {}
    ranking: list[RankedEstimate] = []
    family: str | None = None
    steels: str = ""  # which steels the bands rest on, such as "with Rm up to 1200 MPa"
    warnings: list[Notice] = []
