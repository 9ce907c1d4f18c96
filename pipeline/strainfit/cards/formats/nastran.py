"""MSC Nastran's MATFTG entry and the MAT1 that it belongs to, in fields of eight characters."""

from collections.abc import Iterator

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.numbers import material_field, real_field
from strainfit.cards.model import STRAIN_LIFE
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import CardError, raise_all
from strainfit.laws.ramberg_osgood import PROOF_STRAIN

_WIDTH = 8
_MIN_CUT_OFF = 2e8  # MATFTG's Nc, in reversals. It is not measured, and is raised if the valid range ends later.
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
    raise_all(list(_range_errors(values)))
    fields = {
        name: _real(context.stress(value) if name in _STRESSES else value, name) for name, value in values.items()
    }
    number = material_field(context.material_id, _WIDTH)
    cut_off = max(_MIN_CUT_OFF, 2 * context.card.valid_range[1] if context.card.valid_range else 0)
    context.remarks += [
        f"The constants are per reversal. The cut-off Nc of {cut_off:.3g} reversals is assumed, not measured.",
        f"If the model already has material {context.material_id}, remove this MAT1 and check that the moduli agree.",
    ]
    if context.units != "mm-MPa":
        message = "Nastran's limits for MATFTG are in MPa, but these stresses are not. Declare the unit with DTI,UNITS."
        context.warn(codes.NASTRAN_UNITS, message)
    return [
        _line("MAT1", number, fields["modulus"], "", _real(context.poisson(), "poisson")),
        _line("MATFTG", number, _real(1.0, "CNVRT")),
        _line("", "STATIC", *(fields[name] for name in _STATIC)),
        _line("", "EN", *(fields[name] for name in _EN), _real(cut_off, "the cut-off")),
    ]


def _cyclic_yield_strength(context: CardContext, values: dict[str, float]) -> float:
    strength = min(values["K"] * PROOF_STRAIN ** values["n"], values["tensile_strength"])
    context.warn(
        codes.YIELD_STRENGTH_ASSUMED,
        f"Nastran needs a yield strength, so YS = {strength:.0f} MPa is assumed. This is the 0.2 % proof stress of the "
        "cyclic curve, or the tensile strength if that is lower. Set `yield_strength` to the measured value.",
    )
    return strength


def _range_errors(values: dict[str, float]) -> Iterator[CardError]:
    for name, (low, high) in (_STATIC | _EN).items():
        if not low <= values[name] <= high:
            allowed = f"{low:g} to {high:g}" + (" MPa" if name in _STRESSES else "")
            cause = f"Nastran's MATFTG accepts {name} only from {allowed}, but the value is {values[name]:.6g}."
            yield CardError(cause, "Check the value, or use another format.")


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
