"""What a heading says that its column holds."""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

# A machine file, a table of axial test results, a table of tests in tension and torsion, or a strain path.
Context = Literal["record", "results", "tests", "path"]


class Clarity(IntEnum):
    """The rank of a heading in a table."""

    BARE = 1  # "strain" or "stress", with no word for amplitude or range, or with words for both
    DESCRIBED = 2
    STABLE = 3  # says that it belongs to the stable hysteresis loop
    STANDARD = 4  # one of `STANDARD_NAMES`


class Match(IntEnum):
    """How a heading of a table is recognised. A better match is preferred to a higher rank."""

    AMBIGUOUS = 1  # by a word of machine files that can mean something else in a table, such as "cycle" or "upper"
    TRANSLATED = 2  # by other words of machine files, such as "contrainte"
    DIRECT = 3  # by the notation of tables


@dataclass(frozen=True)
class Meaning:
    """The column times `scale` is `quantity`: in a table, a range and a count of reversals are halved.

    Of several columns with one quantity, the one with the highest `rank` is used. `statistic` is for peak logs: peak,
    valley, amplitude, range or mean.
    """

    quantity: str
    scale: float = 1.0
    rank: int = Clarity.DESCRIBED
    statistic: str | None = None
    match: Match = Match.DIRECT


_AMPLITUDES = ("strain", "stress", "plastic_strain", "elastic_strain")
_OTHERS = (
    "mean_stress max_stress min_stress stress_ratio mean_strain max_strain min_strain strain_ratio "
    "cycles runout failed outcome modulus temperature"
)
# strainfit's own headings, which are also the keys of --column and --unit for a table.
STANDARD_NAMES = {
    **{name: Meaning(name, 1.0, Clarity.STANDARD) for name in ("specimen", *_OTHERS.split(), "strain_rate")},
    **{
        f"{name}_{span}": Meaning(f"{name}_amplitude", scale, Clarity.STANDARD)
        for span, scale in (("amplitude", 1.0), ("range", 0.5))
        for name in _AMPLITUDES
    },
    "reversals": Meaning("cycles", 0.5, Clarity.STANDARD),
}


def snake_case(heading: str) -> str:
    return re.sub(r"[\W_]+", "_", heading.casefold()).strip("_")
