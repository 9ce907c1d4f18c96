"""Estimates of a group's constants, ranked and with their error bands."""

from strainfit.calibration.diagnostics.model import LifeError
from strainfit.calibration.model import Calibration
from strainfit.core.models import Notice, Result


class BandPoint(Result):
    """Where an estimate gives `cycles`, 95 % of published steels have lives from `low` to `high` cycles.

    `amplitude` is the strain at which it gives that life. It is the plastic strain if there is no elastic line.
    """

    amplitude: float
    cycles: float
    low: float
    median: float
    high: float

    def factors(self) -> str:
        """The band as observed life / estimated life, to two significant figures."""
        return " to ".join(f"{float(f'{end / self.cycles:.2g}'):g}" for end in (self.low, self.high))


class RankedEstimate(Result):
    """`name` is the key of its calibration. With fatigue tests it has a `rank`, and `miss` is its error in life."""

    name: str
    title: str
    whole_curve: bool = False  # otherwise it gives only the plastic strain line
    uses_tests: bool = False  # its coefficient is fitted to the fatigue tests
    rank: int | None = None
    miss: LifeError | None = None
    band: list[BandPoint] = []
    metals: int | None = None  # the number of published steels from which the band was computed


class Estimates(Result):
    """`ranking` starts with the smallest error on the tests or, without tests, with the narrowest band."""

    calibrations: dict[str, Calibration] = {}
    ranking: list[RankedEstimate] = []
    family: str | None = None
    steels: str = ""  # the class of steels that the bands apply to, such as "with Rm up to 1200 MPa"
    warnings: list[Notice] = []
