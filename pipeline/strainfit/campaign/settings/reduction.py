"""How a specimen's record is reduced."""

from typing import Literal

from strainfit.core.models import Settings

DEFAULT_CRITERIA = ("onset", "asymmetry_1", "asymmetry_20", "load_drop_25", "fracture")


class ReductionSettings(Settings):
    criteria: tuple[str, ...] = DEFAULT_CRITERIA
    plastic_strain: Literal["difference", "loop_width"] = "difference"
    measures: Literal["engineering", "true"] = "engineering"
    control: Literal["strain", "load"] | None = None
