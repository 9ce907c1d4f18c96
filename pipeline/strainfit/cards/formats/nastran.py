"""MSC Nastran's MATFTG entry and the MAT1 that it belongs to, in fields of eight characters."""

from strainfit.cards.formats.base import PROOF_STRAIN, CardContext, SolverFormat
from strainfit.cards.formats.numbers import integer_field, real_field
from strainfit.cards.model import STRAIN_LIFE
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import CardError, raise_all

_WIDTH = 8
_CUT_OFF = 2e8  # the least value of the cut-off Nc, in reversals
# The ranges that MATFTG accepts, in MPa and in the order of its fields: c comes before epsilon_f, and n before K.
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


def write_nastran(context: CardContext) -> list[str]:
    needed = ("modulus", *STRAIN_LIFE, "K", "n", "tensile_strength")
    values = dict(zip(needed, context.card.require(*needed, purpose="the Nastran card"), strict=True))
    values["yield_strength"] = context.card.yield_strength or _cyclic_yield_strength(context, values)
    _check_ranges(values)
    fields = {
        name: _real(context.stress(value) if name in _STRESSES else value, name) for name, value in values.items()
    }
    number = integer_field(context.material_id, _WIDTH, "material number")
    cut_off = max(_CUT_OFF, 2 * context.card.valid_range[1] if context.card.valid_range else 0)
    context.remarks += [
        f"The constants are per reversal. The cut-off Nc of {cut_off:.3g} reversals is assumed, not measured.",
        f"If the model already has material {context.material_id}, remove this MAT1 and check that the moduli agree.",
    ]
    if context.units != "mm-MPa":
        context.notices.append(
            codes.NASTRAN_UNITS.notice(
                "The stresses are not in MPa, but Nastran's limits for MATFTG are. Declare the stress unit in the "
                "model with DTI,UNITS."
            )
        )
    return [
        _line("MAT1", number, fields["modulus"], "", _real(context.poisson(), "poisson")),
        _line("MATFTG", number, _real(1.0, "CNVRT")),
        _line("", "STATIC", *(fields[name] for name in _STATIC)),
        _line("", "EN", *(fields[name] for name in _EN), _real(cut_off, "the cut-off")),
    ]


def _cyclic_yield_strength(context: CardContext, values: dict[str, float]) -> float:
    strength = min(values["K"] * PROOF_STRAIN ** values["n"], values["tensile_strength"])
    context.notices.append(
        codes.YIELD_STRENGTH_ASSUMED.notice(
            f"Nastran needs a yield strength and none is given, so YS = {strength:.0f} MPa is assumed. This is the "
            "0.2 % proof stress of the cyclic curve, or the tensile strength if that is lower. "
            "Set `yield_strength` to the measured value."
        )
    )
    return strength


def _check_ranges(values: dict[str, float]) -> None:
    raise_all(
        [
            CardError(
                f"Nastran's MATFTG accepts {name} only from {low:g} to {high:g}{' MPa' * (name in _STRESSES)}, "
                f"but the value is {values[name]:.6g}.",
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


NASTRAN = SolverFormat(
    name="nastran",
    write=write_nastran,
    solver="MSC Nastran",
    holds="Strain-life and cyclic curves",
    holds_lives=True,
    suffix=".bdf",
    comment="$",
    position=6,
)
