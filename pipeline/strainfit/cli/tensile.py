"""strainfit tensile"""

import math
from pathlib import Path
from typing import TYPE_CHECKING

import click

from strainfit.cli.console import POSITIVE, json_option, print_json, print_table, print_warnings
from strainfit.cli.options import family_option, modulus_option, reading_options

if TYPE_CHECKING:
    from strainfit.calibration.estimates.model import Estimates
    from strainfit.io.settings import ReadingSettings
    from strainfit.reduction.tensile.model import Tensile

_ROWS = (
    ("Young's modulus", "E", "modulus", "MPa"),
    ("Proof stress", "Rp0.2", "yield_strength", "MPa"),
    ("Upper yield strength", "ReH", "upper_yield_strength", "MPa"),
    ("Tensile strength", "Rm", "tensile_strength", "MPa"),
    ("Uniform elongation", "Ag", "uniform_elongation", "%"),
    ("Reduction of area", "Z", "reduction_of_area", "%"),
    ("True fracture ductility", "δf", "fracture_ductility", ""),
    ("True fracture strength", "R_R", "fracture_strength", "MPa"),
)


@click.command("tensile")
@click.argument("file", type=click.Path(path_type=Path))
@reading_options
@click.option("--fracture-area", type=POSITIVE, help="Smallest cross-section after fracture, in mm².")
@click.option("--fracture-diameter", type=POSITIVE, help="Smallest diameter after fracture, in mm.")
@family_option
@modulus_option
@json_option
def command(
    file: Path,
    reading: "ReadingSettings",
    fracture_area: float | None,
    fracture_diameter: float | None,
    family: str | None,
    modulus: float | None,
    as_json: bool,
) -> None:
    """Evaluate a tensile test from its curve, and estimate strain-life constants from it.

    --family and --modulus serve the estimates only: the E that is printed is always the curve's.
    """
    from strainfit.calibration.estimates.from_tensile import with_estimates
    from strainfit.model.material import Material
    from strainfit.workflow.tensile import evaluate_file

    if fracture_area and fracture_diameter:
        raise click.UsageError("Give the section after fracture once: --fracture-area or --fracture-diameter.")
    if fracture_diameter:
        fracture_area = math.pi / 4 * fracture_diameter * fracture_diameter
    known = Material.model_validate({"family": family, "modulus": modulus})
    answer = with_estimates(evaluate_file(file, reading, fracture_area), known)
    if as_json:
        print_json(answer)
        return
    _print_properties(answer)
    _print_estimates(answer.estimates)
    print_warnings([*answer.warnings, *answer.estimates.warnings])


def _print_properties(tensile: "Tensile") -> None:
    from strainfit.core.numbers import format_number

    rows = []
    for title, symbol, name, unit in _ROWS:
        value = getattr(tensile, name)
        if value is not None:
            rows.append(
                (title, symbol, f"{format_number(100 * value, 3) if unit == '%' else format_number(value)} {unit}")
            )
        elif name != "upper_yield_strength":
            rows.append((title, symbol, format_number(None)))
    print_table((), rows)
    click.echo()


def _print_estimates(estimates: "Estimates") -> None:
    from strainfit.calibration.model import SYMBOLS
    from strainfit.core.numbers import format_number

    names = ("sigma_f", "b", "epsilon_f", "c", "K", "n")
    if estimates.ranking:
        rows = [
            [one.title, *(format_number(estimates.calibrations[one.name].constants[name].value, 3) for name in names)]
            for one in estimates.ranking
        ]
        title = "Estimated strain-life constants, per reversal and in MPa: for a first sizing only"
        print_table(["", *(SYMBOLS[name] for name in names)], rows, title)
        click.echo()
    if banded := [one for one in estimates.ranking if one.band]:
        rows = [[one.title, *(point.factors() for point in one.band)] for one in banded]
        title = f"Real life over estimated life, for 95 % of published steels {estimates.steels}"
        print_table(["At estimated cycles", *(f"{point.cycles:,.0f}" for point in banded[0].band)], rows, title)
        click.echo()
