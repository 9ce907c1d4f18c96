"""The recommendation in words, for the report and the terminal. This module draws nothing."""

from strainfit.calibration.model import Calibration
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF
from strainfit.core.numbers import format_number
from strainfit.core.wording import SYMBOLS, listing
from strainfit.report.cells import range_text, rounded_cycles
from strainfit.results.model import GroupResults


def valid_constants(fit: Calibration) -> list[str]:
    """The constants that can be used even if others of their fit are flagged."""
    return [name for law in fit.valid_laws for name in CONSTANTS_OF[law]]


def critical_code(group: GroupResults) -> str:
    return next((notice.code for notice in group.verdict.warnings if notice.severity == "critical"), "")


def why_no_constants(group: GroupResults) -> str:
    """The verdict's reason quotes the warning that flags a fit. This text does not, since that warning follows it."""
    flagged = [name for name in group.criteria if group.calibrations[name].flagged]
    if group.verdict.usable or not flagged or not critical_code(group):
        return group.verdict.reason
    text = f"No constants are recommended. The fit is flagged for the {listing(flagged)} lives."
    if others := [name for name in group.criteria if name not in flagged]:
        text += f" It is not flagged for the {listing(others)} lives."
    requested = group.settings.criterion
    return f"{text} The config selects the {requested} lives." if requested in group.criteria else text


def design_text(fit: Calibration) -> str:
    """The constants of the design curve, in a sentence."""
    if fit.life_curve and (fit.flagged or not fit.life_curve.from_constants):
        return f"Half of all specimens fail before the median life. For design, use the lives {fit.life_curve.label}."
    median = "The fitted constants give the median life (50 % survival)."
    if fit.design is None:
        return median if fit.valid_range else ""
    design = fit.design
    values = ", ".join(
        f"{SYMBOLS[name]} = {format_number(design.constants[name])}{' MPa' * (name == 'sigma_f')}"
        for name in (("sigma_f", "b", "epsilon_f", "c") if "sigma_f" in design.constants else ("B", "b", "C", "c"))
        if name in design.constants
    )
    return (
        f"{median} The design curve {design.label} ({100 * design.reliability:g} % survival with "
        f"{100 * design.confidence:g} % confidence) has {values}, for {range_text(design.valid_range, rounded_cycles)} "
        "cycles."
    )
