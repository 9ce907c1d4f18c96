"""What the user states about a test, in addition to its record."""

from typing import Literal

from strainfit.core.models import Result


class ManualLife(Result):
    """The life under one criterion. That of a `runout` is a lower bound."""

    cycles: int
    runout: bool = False
    reason: str | None = None


class ManualChanges(Result):
    """The changes apply in the order of the fields, so a life for one criterion has the highest priority.

    `fracture` is the cycle at which the specimen broke, or "end" if it broke at the end of its record. `life` replaces
    the life of every criterion. `runout` turns every life into a lower bound.
    """

    fracture: int | Literal["end"] | None = None
    life: int | None = None
    runout: bool = False
    lives: dict[str, ManualLife] = {}
    reason: str | None = None

    def __bool__(self) -> bool:
        return bool(self.fracture or self.life or self.runout or self.lives)
