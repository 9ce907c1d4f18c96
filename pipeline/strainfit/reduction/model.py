"""The outcome of reducing one specimen."""

from dataclasses import dataclass, field
from typing import Literal

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Answer, Result
from strainfit.reduction.table import CycleTable, Loop

Status = Literal["detected", "at_fracture", "runout", "invalid"]
Control = Literal["strain", "load"]


class StableLoop(Result):
    """The loop at half of a life. Its width is a range; its shape comes from cycle `loop_cycle`."""

    cycle: int
    stress_amplitude: float | None = None
    mean_stress: float | None = None
    strain_amplitude: float | None = None
    elastic_strain_amplitude: float | None = None
    plastic_strain_amplitude: float | None = None
    loop_width: float | None = None
    loop_energy: float | None = None
    loop_cycle: int | None = None


class Life(Result):
    """Cycles until a criterion was met, with a 95 % interval of the detection."""

    cycles: int | None
    status: Status
    low: float | None = None
    high: float | None = None
    stable: StableLoop | None = None


class Reduction(Answer):
    cycles: int
    modulus: float | None
    lives: dict[str, Life]
    control: Control = "strain"
    behaviour: Literal["hardening", "softening", "neutral", "mixed"] | None = None
    strain_rate: float | None = None


@dataclass(frozen=True)
class ReducedSpecimen:
    """The summary and the evidence for it. `loops` holds the first cycles, the stable loops and a spread over the life.

    `ratio_trend` is the stable trend of peak / |valley| that the lives were measured from, for each row of `table`.
    """

    summary: Reduction
    table: CycleTable
    loops: list[Loop] = field(default_factory=list)
    ratio_trend: FloatArray | None = None
