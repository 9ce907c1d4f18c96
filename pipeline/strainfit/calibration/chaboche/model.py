"""The outcome of a Voce-Chaboche calibration."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Answer, Notice, Result, Settings
from strainfit.laws.chaboche import Chaboche
from strainfit.model.material import Modulus

MOST_BACKSTRESSES = 4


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
    backstresses: Annotated[list[Backstress], Field(min_length=1, max_length=MOST_BACKSTRESSES)]

    @model_validator(mode="after")
    def _keeps_a_yield_surface(self) -> Self:
        if self.sigma_0 + self.Q <= 0:
            raise ValueError("sigma_0 + Q must be positive, or softening shrinks the yield surface to nothing")
        return self

    def law(self) -> Chaboche:
        pairs = tuple((backstress.C, backstress.gamma) for backstress in self.backstresses)
        return Chaboche(self.modulus, self.sigma_0, self.Q, self.b, pairs)


class Parameter(Result):
    """One constant. Where the data cannot determine it, `doubt` says why."""

    name: str
    value: float
    doubt: str | None = None

    @property
    def unit(self) -> str:
        return "MPa" if self.name.startswith(("sigma", "Q", "C")) else ""

    @property
    def verdict(self) -> str:
        """The answer to whether the data determines it."""
        return f"no: {self.doubt}" if self.doubt else "yes"


class Misfit(Result):
    """The root-mean-square error in stress, in MPa and as a share of the stress amplitude."""

    rms: float
    share: float


class Overlay(Result):
    """Measured and simulated stress on one strain path: a loop, or with no `cycle` a whole record or curve."""

    specimen: str
    cycle: int | None = None
    strain: list[float]
    measured: list[float]
    simulated: list[float]

    @classmethod
    def of(cls, specimen: str, cycle: int | None, strain: FloatArray, measured: FloatArray, model: FloatArray) -> Self:
        """Rounded to what a figure can show, since results.json holds it."""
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
    """Either `constants` and their evidence, or the `failure` that says why there are none."""

    constants: ChabocheConstants | None = None
    failure: str | None = None
    source: Literal["loops", "cyclic_curve"] | None = None
    error: Misfit | None = None
    largest_strain: float | None = None  # amplitude; the model is untested beyond it
    parameters: list[Parameter] = []
    specimens: dict[str, Misfit] = {}
    overlays: list[Overlay] = []
    hardening: list[Hardening] = []

    @classmethod
    def failed(cls, because: str) -> "ChabocheFit":
        notice = Notice(code="chaboche_failed", message=f"The Chaboche model was not calibrated. {because}")
        return cls(failure=because, warnings=[notice])
