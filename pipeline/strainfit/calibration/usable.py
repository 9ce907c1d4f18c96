"""Which parts of a fit can be used. Each part is judged on its own evidence."""

from typing import Literal

from strainfit.calibration.model import Calibration
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF, PowerLaw
from strainfit.core.wording import listing

UsablePart = Literal["life_curve", "fatigue_limit"] | PowerLaw

_NAMES: dict[UsablePart, str] = {
    "life_curve": "the life curve (with its bands and its design curve)",
    "fatigue_limit": "the fatigue limit",
    "basquin": "Basquin's constants",
    "coffin_manson": "the Coffin-Manson constants",
    "ramberg_osgood": "the cyclic stress-strain curve",
}


def usable_parts(fit: Calibration) -> list[UsablePart]:
    parts: list[UsablePart] = ["life_curve"] if fit.life_curve else []
    if fit.fatigue_limit:
        parts.append("fatigue_limit")
    return [*parts, *filter(fit.can_use, CONSTANTS_OF)]


def usable_text(fit: Calibration) -> str:
    """What can be used of a flagged fit, and then what cannot. Empty if the fit is not flagged or has no such part."""
    if not (fit.flagged and (parts := usable_parts(fit))):
        return ""
    text = f"You can use {listing([_NAMES[part] for part in parts])}."
    rejected = [law for law, (_, exponent) in CONSTANTS_OF.items() if law not in parts and fit.value(exponent)]
    if rejected:
        names = listing([_NAMES[law] for law in rejected], "or")
        return f"{text} Do not use {names}, which these tests do not determine."
    return f"{text} The tests give no {'other ' * any(law in parts for law in CONSTANTS_OF)}constants."
