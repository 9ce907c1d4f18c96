"""Voce-Chaboche plasticity as neml integrates it in three dimensions, driven in uniaxial stress."""

from itertools import pairwise

import numpy as np
import pytest


def through(turns, steps):
    """A strain path from zero through the turning points."""
    return np.concatenate([np.linspace(start, end, steps + 1)[1:] for start, end in pairwise([0, *turns])])


def neml_stress(law, strain):
    pytest.importorskip("neml")
    from neml import elasticity, hardening, models, ri_flow, surfaces, uniaxial

    count = len(law.backstresses)
    rule = hardening.Chaboche(
        hardening.VoceIsotropicHardeningRule(law.sigma_0, law.Q, law.b),
        [float(C) for C, _ in law.backstresses],
        [hardening.ConstantGamma(float(gamma)) for _, gamma in law.backstresses],
        [0.0] * count,  # no static recovery
        [1.0] * count,
    )
    flow = ri_flow.RateIndependentNonAssociativeHardening(surfaces.IsoKinJ2(), rule)
    elastic = elasticity.IsotropicLinearElasticModel(law.modulus, "youngs", 0.3, "poissons")
    model = uniaxial.UniaxialModel(models.SmallStrainRateIndependentPlasticity(elastic, flow))
    stresses, state = [0.0], model.init_store()
    for step, (before, after) in enumerate(pairwise([0.0, *strain])):
        stress, state, *_ = model.update(after, before, 300.0, 300.0, step + 1.0, step, stresses[-1], state, 0.0, 0.0)
        stresses.append(stress)
    return np.array(stresses[1:])
