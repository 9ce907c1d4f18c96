"""What results.json holds of one specimen."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from strainfit.campaign.model import TestKind
from strainfit.core.models import Notice, Result
from strainfit.model.geometry import SpecimenGeometry
from strainfit.reduction.model import Control, CyclicCurve, FirstCycle, Life, Ratcheting, Waveform

# A maximum within this fraction of the amplitude is zero with a control error, and the ratio is then −∞.
ZERO_MAXIMUM = 0.02
_DESCRIBED = "note warnings geometry test_date machine fracture_location waveform strain_ratio stress_ratio"


class SpecimenEntry(Result):
    """A specimen of any kind. `failure` says why its files cannot be used. It is then left out of all fits."""

    name: str
    test: TestKind = "fatigue"
    files: list[str] = []
    temperature: float | None = None
    strain_rate: float | None = None
    excluded: bool = False
    reason: str | None = None
    note: str | None = None
    failure: str | None = None
    warnings: list[Notice] = []
    geometry: SpecimenGeometry | None = None
    test_date: str | None = None
    machine: str | None = None
    fracture_location: str | None = None

    @property
    def used(self) -> bool:
        return not self.excluded and self.failure is None

    def without_description(self) -> Self:
        """A copy without the fields that `descriptions.describe` completes after the fits."""
        fields = type(self).model_fields
        return self.model_copy(update={name: fields[name].default for name in _DESCRIBED.split() if name in fields})


class SpecimenResult(SpecimenEntry):
    """A fatigue test, with the keys that `strainfit reduce` prints. A row of results has the one life `reported`.

    `cyclic_curve` is present if the amplitude varied, as it does in an incremental step test. A ratio is the minimum
    over the maximum, at half of the first life. `strain_rate` is the stated rate, or else `measured_strain_rate`.
    """

    source: Literal["files", "row"] = "files"
    life_by_hand: int | None = None
    fracture_by_hand: int | Literal["end"] | None = None
    cycles: int | None = None
    modulus: float | None = None
    lives: dict[str, Life] = {}
    control: Control | None = None
    behaviour: str | None = None
    hardening: float | None = None
    cyclic_curve: CyclicCurve | None = None
    ratcheting: Ratcheting | None = None
    waveform: Waveform | None = None
    strain_ratio: float | None = None
    stress_ratio: float | None = None
    measured_strain_rate: float | None = None
    first_cycle: FirstCycle | None = None

    @property
    def changed_by_hand(self) -> bool:
        return self.life_by_hand is not None or any(life.automatic for life in self.lives.values())

    @property
    def step_curve(self) -> list[tuple[float, float]]:
        """The strain and stress amplitude of each level of `cyclic_curve`."""
        points = self.cyclic_curve.points if self.cyclic_curve else []
        return [(point.strain_amplitude, point.stress_amplitude) for point in points]


def load_ratios(lives: Mapping[str, Life]) -> dict[str, Any]:
    """`strain_ratio` and `stress_ratio` of the first stable loop. −∞ is None, and an unknown ratio is absent."""
    ratios: dict[str, float | None] = {}
    stable = next((life.stable for life in lives.values() if life.stable), None)
    for name in ("strain", "stress") if stable else ():
        mean, amplitude = getattr(stable, f"mean_{name}"), getattr(stable, f"{name}_amplitude")
        if amplitude and mean is not None:
            is_finite = abs(mean + amplitude) > ZERO_MAXIMUM * amplitude
            ratios[f"{name}_ratio"] = (mean - amplitude) / (mean + amplitude) if is_finite else None
    return ratios
