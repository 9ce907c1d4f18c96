"""Keyword cards for Abaqus and CalculiX, which an input file can include as they are."""

import numpy as np

from strainfit.cards.formats.draft import PROOF_STRAIN, CardContext
from strainfit.cards.formats.numbers import row
from strainfit.cards.formats.text import identifier

_VALUES_A_LINE = 8
_TABLE_ROWS = 121  # CalculiX resamples a table of more than 200, without a word
_PLASTIC_STRAINS = (1e-6, 1.0)  # past the last row a solver holds the stress constant, so that lies far out


def write_chaboche(draft: CardContext) -> list[str]:
    model = draft.chaboche()
    draft.remarks.append("For Abaqus only. CalculiX runs this card as perfectly plastic.")
    values = [draft.stress(model.sigma_0)]
    for backstress in model.backstresses:
        values += [draft.stress(backstress.C), backstress.gamma]
    return [
        _material(draft),
        "*ELASTIC",
        row(draft.stress(model.modulus), draft.poisson()),
        f"*PLASTIC, HARDENING=COMBINED, DATA TYPE=PARAMETERS, NUMBER BACKSTRESSES={len(model.backstresses)}",
        *(row(*values[start : start + _VALUES_A_LINE]) for start in range(0, len(values), _VALUES_A_LINE)),
        "*CYCLIC HARDENING, PARAMETERS",
        row(draft.stress(model.sigma_0), draft.stress(model.Q), model.b),
    ]


def write_deformation(draft: CardContext) -> list[str]:
    """Eε = σ + α·σ·(σ/σ0)^(1/n' − 1) is Ramberg-Osgood's curve when σ0 is its 0.2 % proof stress."""
    modulus, K, n = draft.card.require("modulus", "K", "n", purpose="the cyclic stress-strain curve")
    proof_stress = K * PROOF_STRAIN**n
    alpha = PROOF_STRAIN * modulus / proof_stress
    draft.remarks.append("The cyclic curve as nonlinear elasticity: load once, to the amplitude. It gives no loops.")
    return [
        _material(draft),
        "*DEFORMATION PLASTICITY",
        row(draft.stress(modulus), draft.poisson(), draft.stress(proof_stress), 1 / n, alpha),
    ]


def write_table(draft: CardContext) -> list[str]:
    modulus, K, n = draft.card.require("modulus", "K", "n", purpose="the cyclic stress-strain curve")
    plastic = np.geomspace(*_PLASTIC_STRAINS, _TABLE_ROWS)
    stress = K * plastic**n
    plastic[0] = 0.0  # a table begins at yield, which this curve does not have
    draft.remarks += [
        "The cyclic curve as isotropic hardening: load once, to the amplitude. Reversed loading gives wrong loops.",
        f"The stress stays constant past the last row, at a plastic strain of {plastic[-1]:g}.",
    ]
    return [
        _material(draft),
        "*ELASTIC",
        row(draft.stress(modulus), draft.poisson()),
        "*PLASTIC",
        *(row(draft.stress(level), strain) for level, strain in zip(stress, plastic, strict=True)),
    ]


def _material(draft: CardContext) -> str:
    return f"*MATERIAL, NAME={identifier(draft.name)}"
