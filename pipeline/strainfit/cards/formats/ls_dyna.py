"""LS-DYNA's strain-life keyword, in fields of ten characters."""

from strainfit.cards.formats.draft import CardContext
from strainfit.cards.formats.numbers import integer_field, real_field
from strainfit.cards.model import STRAIN_LIFE

_WIDTH = 10


def write_ls_dyna(draft: CardContext) -> list[str]:
    modulus, K, n, sigma_f, b, epsilon_f, c = draft.card.require(
        "modulus", "K", "n", *STRAIN_LIFE, purpose="the LS-DYNA card"
    )
    draft.remarks.append(f"Adds constants per reversal to material {draft.material_id}, which the model must define.")
    fatigue = {"K": draft.stress(K), "n": n, "sigma_f": draft.stress(sigma_f), "epsilon_f": epsilon_f, "b": b, "c": c}
    return [
        "*KEYWORD",
        "*MAT_ADD_FATIGUE_EN",
        "$#     mid        kp        np    sigmaf      epsp        bp        cp",
        integer_field(draft.material_id, _WIDTH, "material number") + _fields(fatigue),
        "$#       e        pr",
        _fields({"modulus": draft.stress(modulus), "poisson": draft.poisson()}),
        "*END",
    ]


def _fields(values: dict[str, float]) -> str:
    return "".join(real_field(value, _WIDTH, name) for name, value in values.items())
