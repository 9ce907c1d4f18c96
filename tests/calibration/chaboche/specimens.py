"""Simulated specimens of a known Chaboche material, as a reduction hands them over."""

import numpy as np

from strainfit.laws.chaboche import Chaboche
from strainfit.reduction.model import Life, ReducedSpecimen, Reduction
from strainfit.reduction.table import CycleTable, Loop
from tests.laws.neml_model import through

STEEL = Chaboche(200000.0, 250.0, 80.0, 4.0, ((90000.0, 700.0), (12000.0, 70.0)))
SOFTENING = Chaboche(205000.0, 520.0, -180.0, 1.5, ((120000.0, 600.0), (15000.0, 60.0)))
_SAMPLES = 80  # a cycle


def cycled(amplitudes, law=STEEL, loops=(), with_history=True, with_strain=True, onset=None, noise=1.0):
    """One cycle for each amplitude. From `onset` on, a crack takes ever more of the tensile stress."""
    count = len(amplitudes)
    strain = through([amplitude * turn for amplitude in amplitudes for turn in (1, 0, -1, 0)], _SAMPLES // 4)
    stress = law.stress(strain) + np.random.default_rng(count).normal(0, noise, len(strain))
    strain, stress = strain.reshape(count, _SAMPLES), stress.reshape(count, _SAMPLES)
    cycle = np.arange(1, count + 1)
    if onset:
        left = np.interp(cycle, [onset, count], [1, 0.3])[:, None]
        stress = np.where(stress > 0, left * stress, stress)
    strains = (strain.max(axis=1), strain.min(axis=1)) if with_strain else ()
    life = Life(cycles=onset or count, status="detected" if onset else "runout")
    return ReducedSpecimen(
        summary=Reduction(cycles=count, modulus=law.modulus, lives={"onset": life}),
        table=CycleTable(cycle, stress.max(axis=1), stress.min(axis=1), *strains),
        loops=[Loop(number, strain[number - 1], stress[number - 1]) for number in loops],
        history=Loop(1, np.append(0, strain[:100]), np.append(0, stress[:100])) if with_history else None,
    )
