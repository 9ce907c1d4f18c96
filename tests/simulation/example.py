"""The constants of a simulated campaign, without the workflow around them."""

from strainfit.calibration.fit import calibrate
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.simulation.steel import MODULUS

AMPLITUDES = {"strain_amplitude", "stress_amplitude", "plastic_strain_amplitude"}


def onset_constants(summaries):
    """From each specimen's reduction, by name."""
    observations = []
    for name, summary in summaries.items():
        life = summary.lives["onset"]
        stable = life.stable.model_dump(include=AMPLITUDES)
        observations.append(Observation(specimen=name, cycles=life.cycles, runout=life.status == "runout", **stable))
    return calibrate(observations, MODULUS, CalibrationSettings(), 0, "onset", brief=True).constants
