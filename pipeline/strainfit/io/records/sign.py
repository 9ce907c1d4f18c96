"""Whether a file counts tension as negative."""

import numpy as np

from strainfit.io.headings.channels import is_true
from strainfit.io.records.advice import TENSION_REMEDY, Remarks
from strainfit.io.records.scaling import Channel
from strainfit.io.records.selection import Selection
from strainfit.io.settings import ReadingSettings


def tension_is_negative(
    selection: Selection, strain: Channel | None, settings: ReadingSettings, remarks: Remarks
) -> bool:
    shown = strain is not None and _true_stress_shows_negative(selection, strain)
    if shown and settings.tension is None:
        remarks.caution(
            "tension_negative",
            "tension is negative in this file, as its column of true stress shows, so stress and strain were turned "
            f"over. To confirm it, {TENSION_REMEDY}.",
        )
    elif shown and settings.tension == "positive":
        remarks.caution("tension_sign", "tension is taken as positive, as given, but the true stress says otherwise.")
    return settings.tension == "negative" or (shown and settings.tension is None)


def _true_stress_shows_negative(selection: Selection, strain: Channel) -> bool:
    """Loops look alike either way up. But true stress is σ(1 + ε), and so exceeds σ in tension only."""
    columns = selection.candidates("stress")
    true = next((column for column in columns if is_true(column)), None)
    plain = next((column for column in columns if not is_true(column)), None)
    if true is None or plain is None or strain.true_measure:
        return False
    stress = np.abs(selection.values(plain))
    gain = np.abs(selection.values(true)) - stress
    expected = stress * selection.values(strain.column) * strain.scale
    return bool(np.nansum((gain + expected) ** 2) < 0.01 * np.nansum(expected**2))
