"""Keyword cards for Abaqus and CalculiX, which an input file can include unchanged."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.numbers import row
from strainfit.cards.formats.series import chaboche_series, temperature_of
from strainfit.cards.formats.text import identifier
from strainfit.laws.ramberg_osgood import PROOF_STRAIN

_VALUES_PER_LINE = 8
_TABLE_ROWS = 121  # CalculiX resamples a table of more than 200 rows without a warning
_PLASTIC_STRAINS = (1e-6, 1.0)  # the range is wide, because a solver holds the stress constant after the last row

# The rows of numbers under each keyword.
_Blocks = dict[str, list[list[float]]]


def _chaboche(series: Sequence[CardContext]) -> list[_Blocks]:
    result = []
    for context, model in zip(series, chaboche_series(series), strict=True):
        context.remarks.append("For Abaqus only. CalculiX runs this card as perfectly plastic.")
        values = [context.stress(model.sigma_0)]
        for backstress in model.backstresses:
            values += [context.stress(backstress.C), backstress.gamma]
        plastic = f"*PLASTIC, HARDENING=COMBINED, DATA TYPE=PARAMETERS, NUMBER BACKSTRESSES={len(model.backstresses)}"
        voce = [context.stress(model.sigma_0), context.stress(model.Q), model.b]
        elastic = [context.stress(model.modulus), context.poisson()]
        result.append({"*ELASTIC": [elastic], plastic: [values], "*CYCLIC HARDENING, PARAMETERS": [voce]})
    return result


def _deformation(context: CardContext) -> _Blocks:
    """Eε = σ + α·σ·(σ/σ0)^(1/n' − 1) is the Ramberg-Osgood curve if σ0 is its 0.2 % proof stress."""
    modulus, K, n = context.card.require("modulus", "K", "n", purpose="the cyclic stress-strain curve")
    proof_stress = K * PROOF_STRAIN**n
    alpha = PROOF_STRAIN * modulus / proof_stress
    context.remarks.append(
        "This is the cyclic curve as nonlinear elasticity. Load once, up to the amplitude. It gives no loops."
    )
    constants = [context.stress(modulus), context.poisson(), context.stress(proof_stress), 1 / n, alpha]
    return {"*DEFORMATION PLASTICITY": [constants]}


def _table(context: CardContext) -> _Blocks:
    modulus, K, n = context.card.require("modulus", "K", "n", purpose="the cyclic stress-strain curve")
    plastic = np.geomspace(*_PLASTIC_STRAINS, _TABLE_ROWS)
    stress = K * plastic**n
    plastic[0] = 0.0  # a table must begin at the yield point, which this curve does not have
    context.remarks += [
        "This is the cyclic curve as isotropic hardening. Load once, up to the amplitude.",
        "Reversed loading gives wrong hysteresis loops.",
        f"The stress stays constant after the last row, at a plastic strain of {plastic[-1]:g}.",
    ]
    return {
        "*ELASTIC": [[context.stress(modulus), context.poisson()]],
        "*PLASTIC": [[context.stress(level), strain] for level, strain in zip(stress, plastic, strict=True)],
    }


def _lines(
    blocks_of: Callable[[Sequence[CardContext]], list[_Blocks]], name: str, series: Sequence[CardContext]
) -> list[str]:
    """With several temperatures, the temperature is the last value of each row."""
    blocks, lines = blocks_of(series), [f"*MATERIAL, NAME={identifier(name)}"]
    for keyword in blocks[0]:
        lines.append(keyword)
        for context, own in zip(series, blocks, strict=True):
            for values in own[keyword]:
                full = [*values, temperature_of(context.card)] if len(series) > 1 else values
                lines += [
                    row(*full[start : start + _VALUES_PER_LINE]) for start in range(0, len(full), _VALUES_PER_LINE)
                ]
    return lines


def _keyword_format(blocks_of: Callable[[Sequence[CardContext]], list[_Blocks]], **fields: Any) -> SolverFormat:
    return SolverFormat(
        write=lambda context: _lines(blocks_of, context.name, [context]),
        write_series=partial(_lines, blocks_of),
        holds_lives=False,
        suffix=".inp",
        comment="**",
        **fields,
    )


ABAQUS = _keyword_format(_chaboche, name="abaqus", solver="Abaqus", holds="Voce-Chaboche plasticity", position=1)
ABAQUS_DEFORMATION = _keyword_format(
    lambda series: list(map(_deformation, series)),
    name="abaqus-deformation",
    solver="Abaqus, CalculiX",
    holds="The cyclic curve as a formula",
    read_by="CalculiX",
    position=2,
)
CALCULIX = _keyword_format(
    lambda series: list(map(_table, series)),
    name="calculix",
    solver="CalculiX",
    holds="The cyclic curve as a table",
    read_by="CalculiX",
    position=3,
)
