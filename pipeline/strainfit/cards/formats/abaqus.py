"""Keyword cards for Abaqus and CalculiX, which an input file can include unchanged."""

from functools import partial

import numpy as np

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.numbers import row
from strainfit.cards.formats.text import identifier
from strainfit.laws.ramberg_osgood import PROOF_STRAIN

_VALUES_PER_LINE = 8
_TABLE_ROWS = 121  # CalculiX resamples a table of more than 200 rows without a warning
_PLASTIC_STRAINS = (1e-6, 1.0)  # the range is wide, because a solver holds the stress constant after the last row


def write_chaboche(context: CardContext) -> list[str]:
    model = context.chaboche()
    context.remarks.append("For Abaqus only. CalculiX runs this card as perfectly plastic.")
    values = [context.stress(model.sigma_0)]
    for backstress in model.backstresses:
        values += [context.stress(backstress.C), backstress.gamma]
    return [
        _material(context),
        "*ELASTIC",
        row(context.stress(model.modulus), context.poisson()),
        f"*PLASTIC, HARDENING=COMBINED, DATA TYPE=PARAMETERS, NUMBER BACKSTRESSES={len(model.backstresses)}",
        *(row(*values[start : start + _VALUES_PER_LINE]) for start in range(0, len(values), _VALUES_PER_LINE)),
        "*CYCLIC HARDENING, PARAMETERS",
        row(context.stress(model.sigma_0), context.stress(model.Q), model.b),
    ]


def write_deformation(context: CardContext) -> list[str]:
    """Eε = σ + α·σ·(σ/σ0)^(1/n' − 1) is the Ramberg-Osgood curve if σ0 is its 0.2 % proof stress."""
    modulus, K, n = context.card.require("modulus", "K", "n", purpose="the cyclic stress-strain curve")
    proof_stress = K * PROOF_STRAIN**n
    alpha = PROOF_STRAIN * modulus / proof_stress
    context.remarks.append(
        "This is the cyclic curve as nonlinear elasticity. Load once, up to the amplitude. It gives no loops."
    )
    constants = row(context.stress(modulus), context.poisson(), context.stress(proof_stress), 1 / n, alpha)
    return [_material(context), "*DEFORMATION PLASTICITY", constants]


def write_table(context: CardContext) -> list[str]:
    modulus, K, n = context.card.require("modulus", "K", "n", purpose="the cyclic stress-strain curve")
    plastic = np.geomspace(*_PLASTIC_STRAINS, _TABLE_ROWS)
    stress = K * plastic**n
    plastic[0] = 0.0  # a table must begin at the yield point, which this curve does not have
    context.remarks += [
        "This is the cyclic curve as isotropic hardening. Load once, up to the amplitude.",
        "Reversed loading gives wrong hysteresis loops.",
        f"The stress stays constant after the last row, at a plastic strain of {plastic[-1]:g}.",
    ]
    return [
        _material(context),
        "*ELASTIC",
        row(context.stress(modulus), context.poisson()),
        "*PLASTIC",
        *(row(context.stress(level), strain) for level, strain in zip(stress, plastic, strict=True)),
    ]


def _material(context: CardContext) -> str:
    return f"*MATERIAL, NAME={identifier(context.name)}"


_keyword_format = partial(SolverFormat, holds_lives=False, suffix=".inp", comment="**")

ABAQUS = _keyword_format(
    name="abaqus", write=write_chaboche, solver="Abaqus", holds="Voce-Chaboche plasticity", position=1
)
ABAQUS_DEFORMATION = _keyword_format(
    name="abaqus-deformation",
    write=write_deformation,
    solver="Abaqus, CalculiX",
    holds="The cyclic curve as a formula",
    read_by="CalculiX",
    position=2,
)
CALCULIX = _keyword_format(
    name="calculix",
    write=write_table,
    solver="CalculiX",
    holds="The cyclic curve as a table",
    read_by="CalculiX",
    position=3,
)
