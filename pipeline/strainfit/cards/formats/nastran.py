"""MSC Nastran's MATFTG entry and the MAT1 that it belongs to, in fields of eight characters."""

from strainfit.cards.formats.draft import PROOF_STRAIN, CardContext
from strainfit.cards.formats.numbers import integer_field, real_field
from strainfit.cards.model import STRAIN_LIFE
from strainfit.core.errors import InputError, raise_all
from strainfit.core.models import Notice

_WIDTH = 8
_CUT_OFF = 2e8  # reversals
# What MATFTG accepts, in MPa and in the order of its fields: c stands before epsilon_f, and n before K.
_STATIC = {"yield_strength": (50, 3000), "tensile_strength": (100, 4000)}
_EN = {
    "sigma_f": (50, 4000),
    "b": (-0.5, -0.002),
    "c": (-1.2, -0.15),
    "epsilon_f": (0.001, 10),
    "n": (0.005, 0.5),
    "K": (50, 12000),
}
_STRESSES = (*_STATIC, "sigma_f", "K", "modulus")


def write_nastran(draft: CardContext) -> list[str]:
    needed = ("modulus", *STRAIN_LIFE, "K", "n", "tensile_strength")
    values = dict(zip(needed, draft.card.require(*needed, purpose="the Nastran card"), strict=True))
    values["yield_strength"] = draft.card.yield_strength or _cyclic_yield_strength(draft, values)
    _check_ranges(values)
    fields = {name: _real(draft.stress(value) if name in _STRESSES else value, name) for name, value in values.items()}
    number = integer_field(draft.material_id, _WIDTH, "material number")
    cut_off = max(_CUT_OFF, 2 * draft.card.valid_range[1] if draft.card.valid_range else 0)
    draft.remarks += [
        f"Constants per reversal. The cut-off Nc is set to {cut_off:.3g} reversals; it is not measured.",
        f"Remove the MAT1 if the model has material {draft.material_id}, and check that its modulus is this one.",
    ]
    if draft.units != "mm-MPa":
        message = (
            "The stresses are not in MPa. Declare their unit to Nastran's fatigue analysis (DTI,UNITS), since its "
            "limits on MATFTG are in MPa."
        )
        draft.notices.append(Notice(code="nastran_units", message=message))
    return [
        _line("MAT1", number, fields["modulus"], "", _real(draft.poisson(), "poisson")),
        _line("MATFTG", number, _real(1.0, "CNVRT")),
        _line("", "STATIC", *(fields[name] for name in _STATIC)),
        _line("", "EN", *(fields[name] for name in _EN), _real(cut_off, "the cut-off")),
    ]


def _cyclic_yield_strength(draft: CardContext, values: dict[str, float]) -> float:
    strength = min(values["K"] * PROOF_STRAIN ** values["n"], values["tensile_strength"])
    message = (
        f"Nastran needs a yield strength and none is given, so YS is {strength:.0f} MPa: the 0.2 % proof stress of "
        "the cyclic curve, or the tensile strength if that is lower. Set `yield_strength` to the measured one."
    )
    draft.notices.append(Notice(code="yield_strength_assumed", message=message))
    return strength


def _check_ranges(values: dict[str, float]) -> None:
    raise_all(
        [
            InputError(
                f"Nastran's MATFTG takes {name} only from {low:g} to {high:g}{' MPa' if name in _STRESSES else ''}, "
                f"and it is {values[name]:.6g}.",
                "Check the value, or use another format.",
            )
            for name, (low, high) in (_STATIC | _EN).items()
            if not low <= values[name] <= high
        ]
    )


def _real(value: float, name: str) -> str:
    return real_field(value, _WIDTH, name)


def _line(*fields: str) -> str:
    return "".join(field.ljust(_WIDTH) for field in fields).rstrip()
