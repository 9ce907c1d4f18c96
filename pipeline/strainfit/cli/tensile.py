"""`strainfit tensile`: the properties from a tensile test, and the strain-life constants estimated from them."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

import click

from strainfit.cli.console import PATH, POSITIVE, json_option, print_json, print_parts
from strainfit.cli.options import family_option, modulus_option, reading_options
from strainfit.core.numbers import MISSING, format_number
from strainfit.report.document import Paragraph, ReportTable, Row, Warnings

if TYPE_CHECKING:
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
@click.argument("file", type=PATH)
@reading_options
@click.option(
    "--fracture-area",
    type=POSITIVE,
    help="Smallest cross-section after fracture in mm², for the reduction of area. By default it is read from the "
    "file's header.",
)
@click.option(
    "--fracture-diameter", type=POSITIVE, help="Smallest diameter after fracture in mm, instead of --fracture-area."
)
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

    FILE is the machine file of one tensile test. --family and --modulus affect only the estimates. The modulus that
    is printed is always measured on the curve.

    \b
    Example:
      strainfit tensile T1.csv --diameter 5 --fracture-diameter 3.3
    """
    from strainfit.calibration.estimates.from_tensile import with_estimates
    from strainfit.model.material import Material
    from strainfit.report.cells import without_details
    from strainfit.report.shared_tables import error_bands_table, estimates_table
    from strainfit.workflow.tensile import evaluate_file

    if fracture_area and fracture_diameter:
        raise click.UsageError("Give the area after fracture once only: --fracture-area or --fracture-diameter.")
    if fracture_diameter:
        fracture_area = math.pi / 4 * fracture_diameter * fracture_diameter
    known = Material.model_validate({"family": family, "modulus": modulus})
    answer = with_estimates(evaluate_file(file, reading, fracture_area), known)
    if as_json:
        print_json(answer)
        return
    estimates = answer.estimates
    caution = "The following strain-life constants are estimates. Use them for preliminary design only."
    print_parts(
        [
            _properties_table(answer),
            Paragraph(text=caution) if estimates.ranking else None,
            estimates_table(estimates),
            without_details(error_bands_table(estimates)),
            Warnings(notices=[*answer.warnings, *estimates.warnings]),
        ]
    )


def _properties_table(tensile: "Tensile") -> ReportTable:
    rows: list[Row] = []
    for title, symbol, name, unit in _ROWS:
        if (value := getattr(tensile, name)) is not None:
            text = format_number(100 * value, 3) if unit == "%" else format_number(value)
            rows.append([title, symbol, f"{text} {unit}"])
        elif name != "upper_yield_strength":  # Most metals have none.
            rows.append([title, symbol, MISSING])
    return ReportTable(caption="", header=["Property", "", "Value"], rows=rows)
