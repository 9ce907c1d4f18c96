"""`strainfit fit`: constants from a table with one row per specimen."""

from pathlib import Path
from typing import Any, get_args

import click

from strainfit.cli.console import PATH, POSITIVE, SHOW_DEFAULTS, Number, json_option, output_option, print_json
from strainfit.cli.options import family_option, format_options, modulus_option, pairs_option, parse_pairs
from strainfit.core.errors import InputError
from strainfit.model.settings.calibration import CalibrationSettings, DesignSettings, Direction, TensilePoint

_DEFAULTS = CalibrationSettings()
# These would have no effect on the brief fit that --by gives, so each of them implies --full.
_FLAGS_OF_A_FULL_FIT = (
    "tensile_strength",
    "fracture_strength",
    "reduction_of_area",
    "reliability",
    "confidence",
    "card",
    "figure",
)


def _parse_errors(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, object]:
    """A stated error is a fraction, or in per cent if it ends with %."""
    errors: dict[str, object] = {}
    for source, text in parse_pairs(context, option, given).items():
        number = Number(min=0).convert(text.removesuffix("%"), option, context)
        errors[source.replace("-", "_")] = number / 100 if text.endswith("%") else number
    return errors


def _validated(model: Any, flags: dict[str, Any]) -> Any:
    """The settings `model` from the flags that are its fields. Each is checked alone, so that an error can name it."""
    from strainfit.io.validation import validate

    given = {name: flags[name] for name in model.model_fields if flags.get(name) is not None}
    for option in click.get_current_context().command.params:
        if option.name in given:
            try:
                validate(model, {option.name: given[option.name]}, "")
            except InputError as errors:
                error = getattr(errors, "errors", [errors])[0]
                raise click.BadParameter(f"{error.cause} {error.remedy}".strip(), param=option) from None
    return validate(model, given, "")


@click.command("fit", context_settings=SHOW_DEFAULTS)
@click.argument("table", type=PATH)
@modulus_option
@click.option(
    "--by",
    metavar="COLUMN",
    help="Group the rows by this column, and fit each group separately. By default all rows form one group.",
)
@click.option(
    "--regress",
    type=click.Choice(get_args(Direction), case_sensitive=False),
    default=_DEFAULTS.regress,
    help="Dependent variable of the regressions.",
)
@click.option(
    "--min-plastic-strain",
    type=Number(min=0),
    metavar="X",
    default=_DEFAULTS.min_plastic_strain,
    help="Smallest plastic strain amplitude, in mm/mm, that enters the Coffin-Manson and Ramberg-Osgood fits.",
)
@click.option(
    "--valid-range",
    type=POSITIVE,
    nargs=2,
    metavar="LOW HIGH",
    help="Fit only the test levels whose median life is in this range, in cycles. By default all levels are fitted.",
)
@click.option(
    "--walker-gamma",
    type=Number(min=0),
    metavar="X",
    help="Walker's exponent, from 0 to 1, with which tests with a mean stress are converted to R = -1. By default it "
    "is fitted, or taken as 0.5 if the tests have only one stress ratio.",
)
@click.option(
    "--strain-amplitude",
    "strain_amplitudes",
    type=POSITIVE,
    multiple=True,
    metavar="X",
    help="Also print the life at this total strain amplitude, in mm/mm. Repeat the option for several amplitudes.",
)
@click.option(
    "--reliability",
    type=POSITIVE,
    metavar="R",
    help="Reliability of the design curve, from 0.5 to 0.99999, or in per cent. The default is 0.9.",
)
@click.option(
    "--confidence",
    type=POSITIVE,
    metavar="C",
    help="Confidence level of the design curve, from 0.5 to 0.99, or in per cent. The default is 0.9.",
)
@pairs_option(
    "--error",
    "errors",
    callback=_parse_errors,
    metavar="SOURCE=X",
    help="Include a systematic error in the intervals, as in load_cell=1%. SOURCE is load_cell, extensometer, area, "
    "modulus or reduction_of_area. X is the ± limit at 95 %, as a fraction or with a % sign. Repeat the option "
    "for each source. By default no such error is included.",
)
@click.option(
    "--tensile-strength",
    type=POSITIVE,
    metavar="RM",
    help="Tensile strength in MPa, for the estimates from tensile data.",
)
@click.option(
    "--fracture-strength",
    type=POSITIVE,
    metavar="RR",
    help="True fracture strength in MPa, for the fits that include the tensile test.",
)
@click.option(
    "--reduction-of-area",
    type=POSITIVE,
    metavar="Z",
    help="Reduction of area in the tensile test, as a fraction: 66 % is 0.66. It adds the estimates of Coffin and "
    "Martin, and the fits that include the tensile test.",
)
@family_option
@click.option(
    "--tensile-point",
    type=click.Choice(get_args(TensilePoint), case_sensitive=False),
    default=_DEFAULTS.tensile_point,
    help="Force the lines through the point of the tensile test, or count that point as one more fatigue test.",
)
@pairs_option(
    "--column",
    "columns",
    metavar="NAME=HEADING",
    help="Select the column of a quantity by its heading, as in cycles=Nf or strain_range=Delta. Repeat the option "
    "for each quantity. By default columns are recognised by their headings.",
)
@pairs_option(
    "--unit",
    "units",
    metavar="NAME=UNIT",
    help="Set the unit of strain, stress or modulus, as in strain=% or stress=ksi. Repeat the option for each. By "
    "default units are read from the headings.",
)
@format_options
@click.option(
    "--full",
    is_flag=True,
    help="With --by, also compute each group's confidence bands, design curve and comparisons. This is slower.",
)
@output_option(
    "--card",
    kind="material card",
    help="Also write a material card to this .json or .yaml file. With several groups, each group's name is added to "
    "the file name.",
)
@output_option(
    "--figure",
    kind="figure",
    help="Also draw the life curve in this .png, .svg or .pdf file. With several groups, each gets its own file.",
)
@click.option("--seed", type=click.IntRange(min=0), default=0, help="Seed of the random sampling for the intervals.")
@json_option
def command(table: Path, by: str | None, full: bool, seed: int, as_json: bool, **flags: Any) -> None:
    """Fit Basquin, Coffin-Manson and Ramberg-Osgood constants, with 95 % confidence intervals.

    TABLE is a CSV file or a workbook with one row per specimen. The standard headings are strain_amplitude,
    stress_amplitude, plastic_strain_amplitude, cycles (or reversals) and runout, in MPa and mm/mm. Each law is fitted
    if the table has the columns that it needs. Tests with a mean_stress or a stress_ratio are converted to R = -1.

    \b
    Examples:
      strainfit fit docs/examples/simulated_results.csv --modulus 205000
      strainfit fit results.xlsx --modulus 205000 --card steel.json --figure steel.png
    """
    from strainfit.calibration.table import fit_table
    from strainfit.cli.fit_files import write_cards, write_figures
    from strainfit.cli.fit_text import print_fit
    from strainfit.io.tables.results import read_results
    from strainfit.io.tables.table import read_table
    from strainfit.model.material import Material

    material = _validated(Material, flags)
    settings = _validated(CalibrationSettings, flags | {"design": _validated(DesignSettings, flags)})
    source = read_table(table, encoding=flags["encoding"], decimal=flags["decimal"], sheet=flags["sheet"])
    results = read_results(source, by, flags["units"], flags["columns"], material.modulus)
    brief = by is not None and not full and not any(flags[name] for name in _FLAGS_OF_A_FULL_FIT)
    answer = fit_table(results.groups, material, settings, seed, results.notices, brief, by)
    if as_json:
        print_json(answer)
    else:
        print_fit(answer, results.notices, settings)
    if flags["figure"]:
        write_figures(answer, source, settings.design.label, flags["figure"])
    if flags["card"]:
        write_cards(answer, source, results, material, flags["card"])
