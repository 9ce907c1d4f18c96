"""The outcome of reducing one specimen."""

from dataclasses import dataclass, field
from typing import Literal

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Answer, Result
from strainfit.reduction.table import CycleTable, Loop

Status = Literal["detected", "at_fracture", "runout", "invalid"]
Control = Literal["strain", "load"]
Behaviour = Literal["hardening", "softening", "neutral", "mixed"]


class StableLoop(Result):
    """The loop at half of a life. Its width is a range; its shape comes from cycle `loop_cycle`.

    `plastic_strain_amplitude` repeats whichever of the two ways to that amplitude was chosen.
    """

    cycle: int
    stress_amplitude: float | None = None
    mean_stress: float | None = None
    strain_amplitude: float | None = None
    elastic_strain_amplitude: float | None = None
    plastic_strain_amplitude: float | None = None
    loop_width: float | None = None
    loop_energy: float | None = None
    loop_cycle: int | None = None
    plastic_strain_by_difference: float | None = None
    plastic_strain_by_loop_width: float | None = None


class Life(Result):
    """Cycles until a criterion was met, with a 95 % interval of the detection."""

    cycles: int | None
    status: Status
    low: float | None = None
    high: float | None = None
    stable: StableLoop | None = None


class CyclicPoint(Result):
    cycle: int
    strain_amplitude: float
    stress_amplitude: float


class CyclicCurve(Result):
    """The loop tips of one specimen that was run at many amplitudes, and Ramberg-Osgood's constants for them."""

    points: list[CyclicPoint]
    K: float | None = None
    n: float | None = None


class Reduction(Answer):
    """`hardening` is the share by which the metal grew stronger from its first full cycle to half of its life."""

    cycles: int
    modulus: float | None
    lives: dict[str, Life]
    control: Control = "strain"
    behaviour: Behaviour | None = None
    hardening: float | None = None
    strain_rate: float | None = None
    measured_modulus: float | None = None
    measures: Literal["engineering", "true"] = "engineering"
    constant_amplitude: bool = True
    cyclic_curve: CyclicCurve | None = None


@dataclass(frozen=True)
class ReducedSpecimen:
    """The summary and the evidence for it. `loops` holds the first cycles, the stable loops and a spread over the life.

    `ratio_trend` is the stable trend of peak / |valley| that the lives were measured from, for each row of `table`.
    `history` is the path from first loading on, with every reversal, for as long as no cycle is skipped.
    """

    summary: Reduction
    table: CycleTable
    loops: list[Loop] = field(default_factory=list)
    ratio_trend: FloatArray | None = None
    history: Loop | None = None
