"""How a specimen's record is reduced."""

from typing import Literal

from pydantic import Field

from strainfit.core.models import Settings

DEFAULT_CRITERIA = ("onset", "asymmetry_1", "asymmetry_20", "load_drop_25", "fracture")
# It is added under load control, where the stress peaks cannot show a crack.
LOAD_CONTROL_CRITERION = "strain_rise_10"


class ReductionSettings(Settings):
    """`measures` applies to the results. If `control` is None, the control mode is detected from each record."""

    criteria: tuple[str, ...] = Field(default=DEFAULT_CRITERIA, min_length=1)
    plastic_strain: Literal["difference", "loop_width"] = "difference"
    measures: Literal["engineering", "true"] = "engineering"
    control: Literal["strain", "load"] | None = None
