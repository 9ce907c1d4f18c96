"""The results of a Voce-Chaboche calibration."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import chaboche as codes
from strainfit.core.models import Answer, Result, Settings
from strainfit.laws.chaboche import Chaboche
from strainfit.model.material import Modulus

MAX_BACKSTRESSES = 4


class Backstress(Settings):
    """dX = C·dεp − γ·X·dp, with C in MPa."""

    C: PositiveFloat
    gamma: NonNegativeFloat


class ChabocheConstants(Settings):
    """|σ − ΣX| = σ0 + Q(1 − exp(−b·p)), in MPa. The other constants hold only with this `modulus`."""

    modulus: Modulus
    sigma_0: PositiveFloat
    Q: float = 0.0
    b: NonNegativeFloat = 0.0
    backstresses: Annotated[list[Backstress], Field(min_length=1, max_length=MAX_BACKSTRESSES)]

    @model_validator(mode="after")
    def _keeps_a_yield_surface(self) -> Self:
        if self.sigma_0 + self.Q <= 0:
            raise ValueError("The sum sigma_0 + Q must be positive, because it is the final size of the yield surface.")
        return self

    def law(self) -> Chaboche:
        """The model with these constants. Its method `stress` simulates a strain history."""
        pairs = tuple((backstress.C, backstress.gamma) for backstress in self.backstresses)
        return Chaboche(self.modulus, self.sigma_0, self.Q, self.b, pairs)


class Parameter(Result):
    """One constant. If the data does not determine it, `doubt` gives the reason."""

    name: str
    value: float
    doubt: str | None = None

    @property
    def unit(self) -> str:
        return "MPa" if self.name.startswith(("sigma", "Q", "C")) else ""

    @property
    def verdict(self) -> str:
        """Whether the data determines this constant, as text for a table."""
        return f"no: {self.doubt}" if self.doubt else "yes"


class Misfit(Result):
    """The root-mean-square error in stress, in MPa and as a fraction of the stress amplitude."""

    rms: float
    share: float


class Overlay(Result):
    """Measured and simulated stress on one strain path. It is a loop if it has a `cycle`, else a record or curve."""

    specimen: str
    cycle: int | None = None
    strain: list[float]
    measured: list[float]
    simulated: list[float]
    from_first_loading: bool = True  # of a record
    stabilised: bool = False  # a loop whose true cycle number is unknown

    @classmethod
    def of(cls, specimen: str, cycle: int | None, strain: FloatArray, measured: FloatArray, model: FloatArray) -> Self:
        """The values are rounded to the precision of a figure, to keep results.json small."""
        return cls(
            specimen=specimen,
            cycle=cycle,
            strain=strain.round(6).tolist(),
            measured=measured.round(2).tolist(),
            simulated=model.round(2).tolist(),
        )


class Hardening(Result):
    """Measured and simulated stress amplitude over a specimen's cycles."""

    specimen: str
    cycles: list[int]
    measured: list[float]
    simulated: list[float]


class ChabocheFit(Answer):
    """Either the `constants` with their errors and simulated loops, or the reason for the `failure` of the fit."""

    constants: ChabocheConstants | None = None
    failure: str | None = None
    source: Literal["loops", "cyclic_curve"] | None = None
    error: Misfit | None = None
    largest_strain: float | None = None  # the largest fitted strain amplitude
    parameters: list[Parameter] = []
    specimens: dict[str, Misfit] = {}
    overlays: list[Overlay] = []
    hardening: list[Hardening] = []

    @classmethod
    def failed(cls, because: str) -> "ChabocheFit":
        """The result without constants. `because` is a sentence that gives the cause."""
        notice = codes.CHABOCHE_FAILED.notice(f"The Chaboche model was not calibrated. {because}")
        return cls(failure=because, warnings=[notice])
