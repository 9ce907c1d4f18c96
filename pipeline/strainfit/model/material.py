"""The tensile properties and the family of a group's material."""

import math
from typing import Annotated, Literal

from pydantic import Field, PositiveFloat

from strainfit.core.models import Settings
from strainfit.core.physical_limits import MAX_MODULUS, MIN_MODULUS

MaterialFamily = Literal["steel", "aluminium", "titanium", "nickel", "cast_iron", "other"]
Modulus = Annotated[float, Field(ge=MIN_MODULUS, le=MAX_MODULUS)]
# The number of the material's class in Nastran's manual. It fills the field CODE of MATFTG.
NastranCode = Annotated[int, Field(ge=1, le=9999)]
# These keys are free text for the report. No result depends on them.
DESCRIPTIVE_KEYS = ("description", "condition")


class Material(Settings):
    """Stresses and moduli in MPa. `fracture_strength` is a true stress, and `reduction_of_area` is a fraction."""

    name: str | None = None
    family: MaterialFamily | None = None
    modulus: Modulus | None = None
    poisson: Annotated[float, Field(gt=0, lt=0.5)] | None = None
    yield_strength: PositiveFloat | None = None
    tensile_strength: PositiveFloat | None = None
    fracture_strength: PositiveFloat | None = None
    reduction_of_area: Annotated[float, Field(gt=0, lt=1)] | None = None
    nastran_code: NastranCode | None = None
    description: str | None = None
    condition: str | None = None

    @property
    def fracture_ductility(self) -> float | None:
        """The true fracture strain, −ln(1 − Z), where Z is the reduction of area."""
        return None if self.reduction_of_area is None else -math.log1p(-self.reduction_of_area)
