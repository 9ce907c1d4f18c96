"""What results.json holds of one specimen."""

from typing import Literal

from strainfit.campaign.model import TestKind
from strainfit.core.models import Notice, Result
from strainfit.reduction.model import Control, CyclicCurve, Life, Ratcheting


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

    @property
    def used(self) -> bool:
        return not self.excluded and self.failure is None


class SpecimenResult(SpecimenEntry):
    """A fatigue test, with the keys that `strainfit reduce` prints. A row of results has the one life `reported`.

    `cyclic_curve` is present if the amplitude varied, as it does in an incremental step test.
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

    @property
    def changed_by_hand(self) -> bool:
        return self.life_by_hand is not None or any(life.automatic for life in self.lives.values())

    @property
    def step_curve(self) -> list[tuple[float, float]]:
        """The strain and stress amplitude of each level of `cyclic_curve`."""
        points = self.cyclic_curve.points if self.cyclic_curve else []
        return [(point.strain_amplitude, point.stress_amplitude) for point in points]
