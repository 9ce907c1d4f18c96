"""The sensitivity of the constants to the regression direction and to the plastic strain cut-off."""

from collections.abc import Callable

import numpy as np

from strainfit.calibration.model import Variant, strain_life_of
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate
from strainfit.core.numbers import finite

# No cut-off, the default, and a stricter one.
_USUAL_CUT_OFFS = (0.0, 0.0001, 0.0005)


def sensitivity_variants(
    constants: dict[str, Estimate], specimens: Specimens, refit: Callable[[Specimens], dict[str, Estimate]]
) -> list[Variant]:
    """Refit in the other regression direction, and then with each of the other usual cut-offs."""
    regress = specimens.settings.regress
    other = "amplitude" if regress == "life" else "life"
    trials = {f"Regressing {other} on {regress}": specimens.with_settings(regress=other)}
    for cut_off in _USUAL_CUT_OFFS if specimens.has_plastic else ():
        if cut_off != specimens.settings.min_plastic_strain:
            title = f"Plastic cut-off {cut_off:g}" if cut_off else "No plastic cut-off"
            trials[title] = specimens.with_settings(min_plastic_strain=cut_off)
    lives = _log_lives(constants, specimens, constants)
    variants = []
    for title, trial in trials.items():
        refitted = refit(trial)
        changes = {
            name: finite(after / before - 1)
            for name in constants
            if (before := constants[name].value) and (after := refitted[name].value)
        }
        with np.errstate(all="ignore"):
            factor = np.exp(np.max(np.abs(_log_lives(refitted, specimens, constants) - lives)))
        variants.append(
            Variant(
                title=title,
                regress=trial.settings.regress,
                min_plastic_strain=trial.settings.min_plastic_strain,
                constants=refitted,
                changes={name: change for name, change in changes.items() if change is not None},
                life_factor=finite(factor),
            )
        )
    return variants


def _log_lives(constants: dict[str, Estimate], specimens: Specimens, reference: dict[str, Estimate]) -> FloatArray:
    """Predicted log lives, up to a constant: from the total curve if `reference` has one, else from a single line."""
    failed = specimens.with_life & ~specimens.runout
    if strain_life_of(reference):
        curve, amplitudes = strain_life_of(constants), specimens.strain[failed & (specimens.strain > 0)]
        return np.log(curve.cycles(amplitudes)) if curve and amplitudes.size else np.array([np.nan])
    if reference["c"].value:
        names, amplitudes = ("epsilon_f", "c"), specimens.plastic[specimens.chosen("coffin_manson")]
    else:
        names, amplitudes = ("sigma_f", "b"), specimens.stress[failed & (specimens.stress > 0)]
    coefficient, exponent = (constants[name].value or np.nan for name in names)
    return np.log(amplitudes / coefficient) / exponent if amplitudes.size else np.array([np.nan])
