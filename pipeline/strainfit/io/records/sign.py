"""Whether a file logs tension as negative."""

import numpy as np

from strainfit.core.catalogue import records as codes
from strainfit.io.headings.channels import is_true
from strainfit.io.records.messages import TENSION_REMEDY
from strainfit.io.records.scaling import Channel
from strainfit.io.records.selection import ColumnFinder

# The residual sum of squares, relative to that of σ·ε, is about 0 if tension is negative and 4 if it is positive.
MAX_RELATIVE_RESIDUAL = 0.01


def tension_is_negative(finder: ColumnFinder, strain: Channel | None) -> bool:
    given = finder.settings.tension
    detected = strain is not None and _true_stress_shows_negative(finder, strain)
    if detected and given is None:
        message = "The true stress shows that tension is logged as negative, so the signs of stress and strain were"
        finder.warnings.add(codes.TENSION_NEGATIVE, f"{message} reversed. To confirm this, {TENSION_REMEDY}.")
    elif detected and given == "positive":
        message = "Tension is read as positive, as you specified, but the true stress shows that it is negative."
        finder.warnings.add(codes.TENSION_SIGN, f"{message} To reverse the signs, {TENSION_REMEDY}.")
    return given == "negative" or (detected and given is None)


def _true_stress_shows_negative(finder: ColumnFinder, strain: Channel) -> bool:
    """A hysteresis loop looks the same with both signs reversed, but the true stress σ(1 + ε) does not.

    With the logged strain ε, |σ_true| − |σ| is |σ|·ε if tension is positive, and −|σ|·ε if it is negative.
    """
    columns = finder.candidates("stress")
    true = next((column for column in columns if is_true(column)), None)
    engineering = next((column for column in columns if not is_true(column)), None)
    if true is None or engineering is None or strain.true_measure:
        return False
    stress = np.abs(finder.values(engineering))
    difference = np.abs(finder.values(true)) - stress
    expected = stress * finder.values(strain.column) * strain.scale
    return bool(np.nansum((difference + expected) ** 2) < MAX_RELATIVE_RESIDUAL * np.nansum(expected**2))
