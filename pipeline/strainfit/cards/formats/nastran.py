"""MSC Nastran's MATFTG entry and the MAT1 that it belongs to, in fields of eight characters."""

from collections.abc import Iterator

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.bulk_data import STRESSES, WIDTH, fatigue_constants, fatigue_entry, real
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import CardError, raise_all

# The ranges that MATFTG accepts, in MPa.
_RANGES = {
    "yield_strength": (50, 3000),
    "tensile_strength": (100, 4000),
    "sigma_f": (50, 4000),
    "b": (-0.5, -0.002),
    "c": (-1.2, -0.15),
    "epsilon_f": (0.001, 10),
    "n": (0.005, 0.5),
    "K": (50, 12000),
}


def write_nastran(context: CardContext) -> list[str]:
    values, code = fatigue_constants(context, "Nastran"), context.card.nastran_code
    raise_all(list(_range_errors(values)))
    if code is None:
        context.remarks.append("CODE is blank. For surface finish corrections, set nastran_code on the card.")
    if context.units != "mm-MPa":
        message = "Nastran's limits for MATFTG are in MPa, but these stresses are not. Declare the unit with DTI,UNITS."
        context.warn(codes.NASTRAN_UNITS, message)
    head, errors = ("MATFTG", real(1.0, "CNVRT")), ("elastic", "plastic", "cyclic")
    return fatigue_entry(context, values, head, errors, [str(code or "").rjust(WIDTH)])


def _range_errors(values: dict[str, float]) -> Iterator[CardError]:
    for name, (low, high) in _RANGES.items():
        if not low <= values[name] <= high:
            allowed = f"{low:g} to {high:g}" + (" MPa" if name in STRESSES else "")
            cause = f"Nastran's MATFTG accepts {name} only from {allowed}, but the value is {values[name]:.6g}."
            yield CardError(cause, "Check the value, or use another format.")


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
