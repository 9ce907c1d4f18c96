"""The dimensions of a specimen, and where they come from."""

from typing import Literal

from strainfit.core.models import Result

# "given" is a setting or a flag. A campaign replaces it by "sheet" or "config". "file" is the header of a machine
# file, and "force_and_stress" is the quotient of its two columns.
SizeSource = Literal["given", "sheet", "config", "file", "force_and_stress"]


class SpecimenGeometry(Result):
    """In mm and mm². The dimensions are present only if `area` was calculated from them.

    `area_used` says that the force was divided by `area`. Otherwise the stress was read as such, and the area changes
    no stress. In the same way, `gauge_length_used` says that an extension was divided by `gauge_length`.
    """

    area: float | None = None
    diameter: float | None = None
    inner_diameter: float | None = None
    width: float | None = None
    thickness: float | None = None
    area_source: SizeSource | None = None
    area_used: bool = False
    gauge_length: float | None = None
    gauge_length_source: SizeSource | None = None
    gauge_length_used: bool = False
