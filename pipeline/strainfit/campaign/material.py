"""What is known of a group's material before its fatigue tests."""

import math
from typing import Annotated, Literal

from pydantic import Field, PositiveFloat

from strainfit.core.models import Settings

# The bounds catch a modulus in GPa or in Pa, and still admit polymers.
SOFTEST, STIFFEST = 500, 1_500_000
Modulus = Annotated[float, Field(ge=SOFTEST, le=STIFFEST)]


class Material(Settings):
    """Stresses and moduli in MPa. `fracture_strength` is the true one, R_R; `reduction_of_area` is Z, a fraction."""

    name: str | None = None
    family: Literal["steel", "aluminium", "titanium", "nickel", "cast_iron", "other"] | None = None
    modulus: Modulus | None = None
    poisson: Annotated[float, Field(gt=0, lt=0.5)] | None = None
    yield_strength: PositiveFloat | None = None
    tensile_strength: PositiveFloat | None = None
    fracture_strength: PositiveFloat | None = None
    reduction_of_area: Annotated[float, Field(gt=0, lt=1)] | None = None

    @property
    def fracture_ductility(self) -> float | None:
        return None if self.reduction_of_area is None else -math.log1p(-self.reduction_of_area)
