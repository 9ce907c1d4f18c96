"""What the fatigue entries of Nastran and OptiStruct share. Their fields have eight characters."""

from collections.abc import Iterable

from strainfit.cards.formats.base import CardContext
from strainfit.cards.formats.numbers import material_field, real_field
from strainfit.cards.formats.scatter import standard_errors
from strainfit.cards.model import STRAIN_LIFE
from strainfit.core.catalogue import cards as codes
from strainfit.laws.ramberg_osgood import PROOF_STRAIN

WIDTH = 8
STRESSES = ("yield_strength", "tensile_strength", "sigma_f", "K", "modulus")
# In the order of the fields: c comes before epsilon_f, and n before K.
_STATIC, _EN = ("yield_strength", "tensile_strength"), ("sigma_f", "b", "c", "epsilon_f", "n", "K")
# The solvers' default for Nc, in reversals. In some solutions Nastran reads this field as Walker's exponent, so it is
# left blank unless the valid range ends later.
_DEFAULT_CUT_OFF = 2e8
# More decimals than these would not fit into the field.
_SCATTER_DECIMALS = 6


def fatigue_constants(context: CardContext, solver: str) -> dict[str, float]:
    """The constants of the lines STATIC and EN and the modulus, in MPa."""
    needed = ("modulus", *STRAIN_LIFE, "K", "n", "tensile_strength")
    values = dict(zip(needed, context.card.require(*needed, purpose=f"the {solver} card"), strict=True))
    if context.card.yield_strength:
        return values | {"yield_strength": context.card.yield_strength}
    strength = min(values["K"] * PROOF_STRAIN ** values["n"], values["tensile_strength"])
    context.warn(
        codes.YIELD_STRENGTH_ASSUMED,
        f"No yield strength is given, so YS = {strength:.0f} MPa is assumed. This is the 0.2 % proof stress of "
        "the cyclic curve, or the tensile strength if that is lower. Set `yield_strength` to the measured value.",
    )
    return values | {"yield_strength": strength}


def fatigue_entry(
    context: CardContext,
    values: dict[str, float],
    head: tuple[str, str],
    errors: Iterable[str],
    after_static: Iterable[str] = (),
) -> list[str]:
    """MAT1 and the fatigue entry. `head` is the entry's name and its third field, and `errors` are its scatter."""
    fields = {name: real(context.stress(value) if name in STRESSES else value, name) for name, value in values.items()}
    number = material_field(context.material_id, WIDTH)
    cut_off = max(_DEFAULT_CUT_OFF, 2 * context.card.valid_range[1] if context.card.valid_range else 0)
    is_default = cut_off == _DEFAULT_CUT_OFF
    context.remarks += [
        "The constants are per reversal.",
        f"The cut-off Nc is left at its default of {cut_off:.3g} reversals, which is not measured."
        if is_default
        else f"The cut-off Nc of {cut_off:.3g} reversals is the end of the valid range.",
        f"If the model already has material {context.material_id}, remove this MAT1 and check that the moduli agree.",
    ]
    lines = [
        _line("MAT1", number, fields["modulus"], "", real(context.poisson(), "poisson")),
        _line(head[0], number, head[1]),
        _line("", "STATIC", *(fields[name] for name in _STATIC), *after_static),
        _line("", "EN", *(fields[name] for name in _EN), "" if is_default else real(cut_off, "the cut-off")),
    ]
    if scatter := standard_errors(context):
        known = (getattr(scatter, name) for name in errors)
        lines.append(_line("", "", *("" if e is None else real(round(e, _SCATTER_DECIMALS), "scatter") for e in known)))
    return lines


def real(value: float, name: str) -> str:
    return real_field(value, WIDTH, name)


def _line(*fields: str) -> str:
    return "".join(field.ljust(WIDTH) for field in fields).rstrip()
