"""Commands for Ansys Mechanical APDL: Chaboche kinematic hardening with Voce isotropic hardening."""

from strainfit.cards.formats.draft import CardContext
from strainfit.cards.formats.numbers import free


def write_apdl(draft: CardContext) -> list[str]:
    model, number = draft.chaboche(), draft.material_id
    sigma_0 = free(draft.stress(model.sigma_0))
    draft.remarks.append(f"Defines material {number}. Read it in the preprocessor.")
    return [
        f"MP,EX,{number},{free(draft.stress(model.modulus))}",
        f"MP,PRXY,{number},{free(draft.poisson())}",
        f"TB,CHAB,{number},1,{len(model.backstresses)}",
        f"TBDATA,1,{sigma_0}",
        *(
            f"TBDATA,{2 * position},{free(draft.stress(backstress.C))},{free(backstress.gamma)}"
            for position, backstress in enumerate(model.backstresses, start=1)
        ),
        f"TB,NLISO,{number},1,,VOCE",
        f"TBDATA,1,{sigma_0},0,{free(draft.stress(model.Q))},{free(model.b)}",
    ]
