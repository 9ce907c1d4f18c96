"""LS-DYNA's strain-life keyword, in fields of ten characters."""

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.numbers import material_field, real_field
from strainfit.cards.model import STRAIN_LIFE

_WIDTH = 10


def write_ls_dyna(context: CardContext) -> list[str]:
    modulus, K, n, sigma_f, b, epsilon_f, c = context.card.require(
        "modulus", "K", "n", *STRAIN_LIFE, purpose="the LS-DYNA card"
    )
    context.remarks.append(f"The constants are per reversal. The model must define material {context.material_id}.")
    number = material_field(context.material_id, _WIDTH)
    return [
        "*KEYWORD",
        "*MAT_ADD_FATIGUE_EN",
        "$#     mid        kp        np    sigmaf      epsp        bp        cp",
        number + _fields(K=context.stress(K), n=n, sigma_f=context.stress(sigma_f), epsilon_f=epsilon_f, b=b, c=c),
        "$#       e        pr",
        _fields(modulus=context.stress(modulus), poisson=context.poisson()),
        "*END",
    ]


def _fields(**values: float) -> str:
    return "".join(real_field(value, _WIDTH, name) for name, value in values.items())


LS_DYNA = SolverFormat(
    name="ls-dyna",
    write=write_ls_dyna,
    solver="LS-DYNA",
    holds="Strain-life and cyclic curves",
    holds_lives=True,
    suffix=".k",
    comment="$",
    read_by="Ansys's parser",
    position=7,
)
