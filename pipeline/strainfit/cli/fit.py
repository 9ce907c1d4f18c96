"""`strainfit fit`: constants from a table with one row a specimen."""

import re
from pathlib import Path
from typing import Any

import click

from strainfit.cli.console import POSITIVE, Number, json_option, print_json
from strainfit.cli.options import family_option, modulus_option, pairs
from strainfit.core.errors import InputError

_SOURCES = "load_cell, extensometer, area, modulus or reduction_of_area"


def _errors(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, object]:
    """A stated error is a fraction, unless it carries a per cent sign."""
    errors: dict[str, object] = {}
    for source, text in pairs(context, option, given).items():
        number = Number(min=0).convert(text.removesuffix("%"), option, context)
        errors[source.replace("-", "_")] = number / 100 if text.endswith("%") else number
    return errors


def _checked(model: Any, values: dict[str, Any]) -> Any:
    """The flags are checked as the config's keys are, but a fault is named by its flag."""
    from strainfit.io.validation import validate

    try:
        return validate(model, values, "")
    except InputError as refusal:
        fault = getattr(refusal, "errors", [refusal])[0]
        keys = re.findall(r"\w+", fault.place or "")
        context = click.get_current_context()
        flag = next((option for option in context.command.params if option.name in keys), None)
        raise click.BadParameter(f"{fault.cause} {fault.remedy}".strip(), context, flag) from None


@click.command("fit")
@click.argument("table", type=click.Path(path_type=Path))
@modulus_option
@click.option("--by", metavar="COLUMN", help="Fit each value of this column by itself.")
@click.option(
    "--regress",
    type=click.Choice(["life", "amplitude"], case_sensitive=False),
    help="The variable that scatters.  [default: life]",
)
@click.option(
    "--min-plastic-strain",
    type=Number(min=0),
    metavar="X",
    help="Leave smaller plastic amplitudes out of the fits that use them.  [default: 0.0001]",
)
@click.option("--valid-range", type=POSITIVE, nargs=2, metavar="LOW HIGH", help="Fit only these lives, in cycles.")
@click.option(
    "--strain-amplitude",
    "strain_amplitudes",
    type=POSITIVE,
    multiple=True,
    metavar="X",
    help="Also give the life at this total strain, in mm/mm. Repeatable.",
)
@click.option("--reliability", type=POSITIVE, metavar="R", help="Of the design curve.  [default: 0.9]")
@click.option("--confidence", type=POSITIVE, metavar="C", help="Of the design curve.  [default: 0.9]")
@click.option(
    "--error",
    "errors",
    multiple=True,
    callback=_errors,
    metavar="SOURCE=X",
    help=f"Propagate the ± error of {_SOURCES}: load_cell=1%. Repeatable.",
)
@click.option("--tensile-strength", type=POSITIVE, metavar="RM", help="In MPa, for the estimates.")
@click.option("--fracture-strength", type=POSITIVE, metavar="RR", help="The true one, in MPa, for the tensile point.")
@click.option("--reduction-of-area", type=POSITIVE, metavar="Z", help="A fraction, for the tensile point.")
@family_option
@click.option(
    "--tensile-point",
    type=click.Choice(["forced", "one_more_point"], case_sensitive=False),
    help="Force the lines through it, or count it as one more test.  [default: forced]",
)
@click.option("--column", "columns", multiple=True, callback=pairs, metavar="NAME=HEADING", help="Such as cycles=Nf.")
@click.option("--unit", "units", multiple=True, callback=pairs, metavar="NAME=UNIT", help="Such as strain=%.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The table's decimal mark.")
@click.option("--encoding", metavar="NAME", help="The table's text encoding, such as cp1252.")
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
@click.option("--full", is_flag=True, help="With --by, also give each group's bands, design curve and comparisons.")
@click.option("--seed", type=click.IntRange(min=0), default=0, show_default=True, help="Of the sampled intervals.")
@json_option
def command(table: Path, by: str | None, full: bool, seed: int, as_json: bool, **flags: Any) -> None:
    """Fit Basquin, Coffin-Manson and Ramberg-Osgood constants, with 95 % intervals.

    TABLE has one row a specimen. Its plain headings are strain_amplitude, stress_amplitude, plastic_strain_amplitude,
    cycles (or reversals) and runout, in MPa and mm/mm. It gets the fits that its columns allow.
    """
    from strainfit.calibration.table import fit_table
    from strainfit.cli.fit_text import print_fit
    from strainfit.io.tables.results import read_results
    from strainfit.io.tables.table import read_table
    from strainfit.model.material import Material
    from strainfit.model.settings.calibration import CalibrationSettings, DesignSettings

    def given(names: Any) -> dict[str, Any]:
        return {name: flags[name] for name in names if flags.get(name) is not None}

    material = _checked(Material, given(Material.model_fields))
    chosen = given(CalibrationSettings.model_fields) | {"design": given(DesignSettings.model_fields)}
    settings = _checked(CalibrationSettings, chosen)
    source = read_table(table, **given(["encoding", "decimal", "sheet"]))
    results = read_results(source, by, flags["units"], flags["columns"], material.modulus)
    wants_more = given(["tensile_strength", "fracture_strength", "reduction_of_area", "reliability", "confidence"])
    brief = by is not None and not full and not wants_more
    answer = fit_table(results.groups, material, settings, seed, results.notices, brief, by)
    if as_json:
        print_json(answer)
    else:
        print_fit(answer, results.notices, settings)
