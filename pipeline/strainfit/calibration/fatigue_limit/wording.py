"""The fatigue limit in sentences, for the fit and for the lives from a card."""

from strainfit.calibration.fatigue_limit.model import Quantity
from strainfit.core.models import Estimate
from strainfit.core.numbers import format_number


def amplitude_text(amplitude: float | None, quantity: Quantity) -> str:
    if quantity == "stress":
        return f"{format_number(amplitude, 3)} MPa"
    return f"{format_number(amplitude and 100 * amplitude, 3)} %"


def limit_message(subject: str, limit: Estimate, quantity: Quantity, is_below: bool) -> str:
    """For a load that is at or below the limit, or else within its confidence interval."""
    named = f"the fatigue limit of {amplitude_text(limit.value, quantity)}"
    if is_below:
        finding = f"{subject} is at or below {named}, so at least half of the specimens are not expected to fail."
    else:
        finding = f"{subject} is within the confidence interval of {named}, so some specimens may not fail."
    return f"{finding} A life from the finite-life curve applies only to the specimens that do fail."
