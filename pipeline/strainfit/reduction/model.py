"""The outcome of reducing one specimen."""

from dataclasses import dataclass, field
from typing import Literal

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Answer, Result
from strainfit.model.geometry import SpecimenGeometry
from strainfit.reduction.table import CycleTable, Loop

Status = Literal["detected", "at_fracture", "runout", "invalid"]
Control = Literal["strain", "load"]
# What the last samples show, from the weakest sign of fracture to the strongest:
#   none      the record ends while the machine is cycling
#   stop      the stress comes to rest without a sudden drop
#   unclear   the load is lost at once, but the specimen springs back, or the moment was not logged
#   sudden    the load is lost at once, and no other channel says why
#   fracture  the load is lost while the specimen extends or the machine goes on counting
LoadLoss = Literal["none", "stop", "unclear", "sudden", "fracture"]
Behaviour = Literal["hardening", "softening", "neutral", "mixed"]


class StableLoop(Result):
    """The hysteresis loop at half life. `loop_width` is a range. Width and energy come from cycle `loop_cycle`.

    `plastic_strain_amplitude` repeats the result of the chosen method, by difference or by loop width.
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
    mean_strain: float | None = None


class Life(Result):
    """The cycles until a criterion was met. `low` and `high` are the 95 % confidence interval of the detection.

    A life that was changed by hand has the result of the detection in `automatic`, and the user's `reason`.
    """

    cycles: int | None
    status: Status
    low: float | None = None
    high: float | None = None
    stable: StableLoop | None = None
    automatic: "Life | None" = None
    reason: str | None = None


class CyclicPoint(Result):
    cycle: int
    strain_amplitude: float
    stress_amplitude: float


class CyclicCurve(Result):
    """The loop tips of one specimen that was tested at many amplitudes, and their Ramberg-Osgood constants."""

    points: list[CyclicPoint]
    K: float | None = None
    n: float | None = None


class MeanStrainPoint(Result):
    cycle: int
    mean_strain: float


class Ratcheting(Result):
    """The mean strain of a load-controlled test against its cycles. `points` samples it from the first to the last.

    `strain` is the mean strain gained between those two. `rate` is the gain per cycle in the middle half of the test.
    """

    strain: float
    rate: float | None = None
    points: list[MeanStrainPoint]


class Waveform(Result):
    """`shape` is "triangular", "trapezoidal" or "sine", or the words of the specimen sheet. In Hz and s."""

    shape: str | None = None
    frequency: float | None = None
    hold_at_peak: float | None = None
    hold_at_valley: float | None = None


class FirstCycle(Result):
    """The first logged cycle at the full amplitude. `cycle` is above 1 after a ramp-in, or if logging began late."""

    cycle: int
    peak_stress: float | None = None
    valley_stress: float | None = None
    stress_amplitude: float | None = None
    peak_strain: float | None = None
    valley_strain: float | None = None
    strain_amplitude: float | None = None
    plastic_strain_amplitude: float | None = None


class Reduction(Answer):
    """`hardening` is the relative change of the stress amplitude from the first full cycle to half life."""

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
    last_loaded_cycle: int | None = None
    ratcheting: Ratcheting | None = None
    geometry: SpecimenGeometry | None = None
    waveform: Waveform | None = None
    first_cycle: FirstCycle | None = None


@dataclass(frozen=True)
class StableLoopSettings:
    """What is needed, besides the table of cycles, to evaluate the stable loop of any life.

    `strain_amplitude` is the nominal amplitude. It is used if the strain was logged in few cycles, or in none.
    """

    strain_amplitude: float | None = None
    plastic_strain: Literal["difference", "loop_width"] = "difference"
    first_full_cycle: int = 1


@dataclass(frozen=True)
class ReducedSpecimen:
    """The summary and the data behind it. `loops` holds the first cycles, the stable loops and some later cycles.

    `ratio_trend` is the stable trend of peak / |valley| that the lives were measured from, for each row of `table`.
    `history` is the path from first loading on, with every reversal, until a cycle is skipped.
    `further_loops` are the other stored loops. They are only for viewing, and no result depends on them.
    `excerpt` takes the place of `history` if the record does not start with the first loading.
    """

    summary: Reduction
    table: CycleTable
    loops: list[Loop] = field(default_factory=list)
    ratio_trend: FloatArray | None = None
    history: Loop | None = None
    stable_loop_settings: StableLoopSettings = StableLoopSettings()
    further_loops: list[Loop] = field(default_factory=list)
    excerpt: Loop | None = None
