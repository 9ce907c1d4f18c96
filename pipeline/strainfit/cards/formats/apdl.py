"""Commands for Ansys Mechanical APDL: Chaboche kinematic hardening with Voce isotropic hardening."""

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.numbers import free_field


def write_apdl(context: CardContext) -> list[str]:
    model, number = context.chaboche(), context.material_id
    sigma_0 = free_field(context.stress(model.sigma_0))
    context.remarks.append(f"This file defines material {number}. Read it in the preprocessor.")
    return [
        f"MP,EX,{number},{free_field(context.stress(model.modulus))}",
        f"MP,PRXY,{number},{free_field(context.poisson())}",
        f"TB,CHAB,{number},1,{len(model.backstresses)}",
        f"TBDATA,1,{sigma_0}",
        *(
            f"TBDATA,{2 * position},{free_field(context.stress(backstress.C))},{free_field(backstress.gamma)}"
            for position, backstress in enumerate(model.backstresses, start=1)
        ),
        f"TB,NLISO,{number},1,,VOCE",
        f"TBDATA,1,{sigma_0},0,{free_field(context.stress(model.Q))},{free_field(model.b)}",
    ]


ANSYS_APDL = SolverFormat(
    name="ansys-apdl",
    write=write_apdl,
    solver="Ansys Mechanical APDL",
    holds="Voce-Chaboche plasticity",
    holds_lives=False,
    suffix=".mac",
    comment="!",
    position=4,
)
