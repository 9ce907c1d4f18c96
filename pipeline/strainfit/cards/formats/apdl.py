"""Commands for Ansys Mechanical APDL: Chaboche kinematic hardening with Voce isotropic hardening."""

from collections.abc import Sequence

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.numbers import free_field
from strainfit.cards.formats.series import chaboche_series, temperature_of


def write_apdl(series: Sequence[CardContext]) -> list[str]:
    models, number, count = chaboche_series(series), series[0].material_id, len(series)
    temperatures = ["MPTEMP"] if count > 1 else []  # without arguments, it erases an earlier table of temperatures
    kinematic = [f"TB,CHAB,{number},{count},{len(models[0].backstresses)}"]
    isotropic = [f"TB,NLISO,{number},{count},,VOCE"]
    properties: dict[str, list[str]] = {"EX": [], "PRXY": []}
    for place, (context, model) in enumerate(zip(series, models, strict=True), start=1):
        context.remarks.append(f"This file defines material {number}. Read it in the preprocessor.")
        if count > 1:
            temperature = free_field(temperature_of(context.card))
            temperatures.append(f"MPTEMP,{place},{temperature}")
            kinematic.append(f"TBTEMP,{temperature}")
            isotropic.append(f"TBTEMP,{temperature}")
        for label, value in (("EX", context.stress(model.modulus)), ("PRXY", context.poisson())):
            command = f"MPDATA,{label},{number},{place}" if count > 1 else f"MP,{label},{number}"
            properties[label].append(f"{command},{free_field(value)}")
        sigma_0 = free_field(context.stress(model.sigma_0))
        kinematic.append(f"TBDATA,1,{sigma_0}")
        kinematic += [
            f"TBDATA,{2 * position},{free_field(context.stress(backstress.C))},{free_field(backstress.gamma)}"
            for position, backstress in enumerate(model.backstresses, start=1)
        ]
        isotropic.append(f"TBDATA,1,{sigma_0},0,{free_field(context.stress(model.Q))},{free_field(model.b)}")
    return [*temperatures, *properties["EX"], *properties["PRXY"], *kinematic, *isotropic]


ANSYS_APDL = SolverFormat(
    name="ansys-apdl",
    write=lambda context: write_apdl([context]),
    write_series=lambda _, series: write_apdl(series),
    solver="Ansys Mechanical APDL",
    holds="Voce-Chaboche plasticity",
    holds_lives=False,
    suffix=".mac",
    comment="!",
    position=4,
)
