"""A simulated group of specimens, calibrated, and its cards."""

from functools import cache

import numpy as np

from strainfit.calibration.group import calibrate_group
from strainfit.cards.build import build_cards
from strainfit.laws.strain_life import StrainLife
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.model.settings.cards import CardSettings

STEEL = Material(name="Č5432", modulus=207000, poisson=0.3, yield_strength=1100, tensile_strength=1200)


@cache
def calibrated(b=-0.08, lives=(150, 600, 2500, 10000, 50000), replicates=2):
    law, random = StrainLife(207000, 1500, b, 0.9, -0.62), np.random.default_rng(1)
    observations = [
        Observation(
            specimen=f"S{number}",
            cycles=round(life * random.lognormal(0, 0.15)),
            strain_amplitude=float(law.strain(life)),
            stress_amplitude=float(law.stress_amplitude(life)),
            plastic_strain_amplitude=float(law.plastic_strain(life)),
        )
        for number, life in enumerate(np.repeat(lives, replicates))
    ]
    return calibrate_group({"onset": observations}, STEEL, CalibrationSettings(), seed=0)


def built(group=None, material=STEEL, chaboche=None, name="20C", **settings):
    provenance = {"inputs": "12e34"}
    return build_cards(
        name, group or calibrated(), material, 20.0, chaboche, provenance, CardSettings(**settings), True
    )
