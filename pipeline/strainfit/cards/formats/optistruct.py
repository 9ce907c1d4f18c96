"""OptiStruct's MATFAT entry and the MAT1 that it belongs to."""

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.bulk_data import fatigue_constants, fatigue_entry
from strainfit.model.settings.cards import UnitSystem

_STRESS_UNITS: dict[UnitSystem, str] = {"mm-MPa": "MPA", "SI": "PA", "inch-psi": "PSI"}


def write_optistruct(context: CardContext) -> list[str]:
    unit = _STRESS_UNITS[context.units]
    context.remarks.append(f"MAT1 has no unit of its own, so the stresses of the model must be in {unit} too.")
    return fatigue_entry(context, fatigue_constants(context, "OptiStruct"), ("MATFAT", unit), ("elastic", "plastic"))


OPTISTRUCT = SolverFormat(
    name="optistruct",
    write=write_optistruct,
    solver="Altair OptiStruct",
    holds="Strain-life and cyclic curves",
    holds_lives=True,
    suffix=".fem",
    comment="$",
    position=8,
)
