"""Options that several commands share."""

import functools
from collections.abc import Callable
from typing import Any, get_args

import click

from strainfit.cli.console import POSITIVE
from strainfit.core.physical_limits import MAX_MODULUS, MIN_MODULUS
from strainfit.model.material import MaterialFamily
from strainfit.model.settings.reduction import ReductionSettings


def parse_pairs(_context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """The callback of an option that is repeated, each time as KEY=VALUE."""
    named: dict[str, str] = {}
    for text in given:
        key, _, value = (part.strip() for part in text.partition("="))
        if not key or not value:
            raise click.BadParameter(f"{text!r} has the wrong form. Write it as {option.metavar}.")
        if named.setdefault(key.lower(), value) != value:
            raise click.BadParameter(f"{key} is given twice, with different values. Give it once.")
    return named


# An option that is repeated, each time as KEY=VALUE. The command receives a dict.
pairs_option = functools.partial(click.option, multiple=True, callback=parse_pairs)


def _check_modulus(_context: click.Context, _option: click.Parameter, modulus: float | None) -> float | None:
    if modulus is not None and modulus < MIN_MODULUS:
        raise click.BadParameter(f"{modulus:g} looks like GPa. Give the modulus in MPa: {modulus * 1000:g}.")
    if modulus is not None and modulus > MAX_MODULUS:
        raise click.BadParameter(f"{modulus:g} is too high for any material. Give it in MPa, not in Pa or psi.")
    return modulus


modulus_option = click.option(
    "--modulus",
    type=POSITIVE,
    metavar="E",
    callback=_check_modulus,
    help="Young's modulus in MPa. By default it is read or measured from the input files, where that is possible.",
)

measures_option = click.option(
    "--measures",
    type=click.Choice(["engineering", "true"]),
    default=ReductionSettings.model_fields["measures"].default,
    help="Calculate the results in engineering or in true stress and strain.",
)

family_option = click.option(
    "--family",
    type=click.Choice(get_args(MaterialFamily), case_sensitive=False),
    help="Family of the metal, which selects the formulas for the estimates from tensile data. By default it is "
    "inferred from the modulus, where that is possible.",
)

# How any file is opened, whether it is a machine file or a table of results.
_FORMAT_OPTIONS = {
    "decimal": click.option(
        "--decimal", type=click.Choice([".", ","]), help="Decimal mark of the file. By default it is detected."
    ),
    "encoding": click.option(
        "--encoding", metavar="NAME", help="Text encoding of the file, such as cp1252. By default it is detected."
    ),
    "sheet": click.option(
        "--sheet",
        metavar="NAME",
        help="Sheet of a workbook, or group of a TDMS file. By default the one with the most data is read.",
    ),
}
_DIMENSIONS = {
    "area": "Cross-section of the specimen in mm², to convert force to stress.",
    "diameter": "Diameter of a round specimen in mm, instead of --area.",
    "width": "Width of a flat specimen in mm. Give it with --thickness, instead of --area.",
    "thickness": "Thickness of a flat specimen in mm. Give it with --width.",
    "gauge_length": "Gauge length of the extensometer in mm, to convert extension to strain.",
}
_READING_OPTIONS = {
    **{
        name: click.option(
            f"--{name.replace('_', '-')}", type=POSITIVE, help=f"{text} By default it is read from the file's header."
        )
        for name, text in _DIMENSIONS.items()
    },
    "columns": pairs_option(
        "--column",
        "columns",
        metavar="CHANNEL=NAME",
        help="Select the column of a channel by its heading or its number, as in strain=Extensometer. The channels "
        "are time, cycle, strain, stress and force; the last three also with peak_ or valley_ in front. Repeat the "
        "option for each channel. By default columns are recognised by their headings.",
    ),
    "units": pairs_option(
        "--unit",
        "units",
        metavar="CHANNEL=UNIT",
        help="Set the unit of a channel, as in strain=% or force=kN. Repeat the option for each channel. By default "
        "units are read from the headings.",
    ),
    "tension": click.option(
        "--tension",
        type=click.Choice(["positive", "negative"]),
        help="Sign of tensile stress and strain in the file. The default is positive, unless a column of true "
        "stress shows otherwise.",
    ),
    "true_measures": click.option(
        "--true-measures",
        is_flag=True,
        default=None,
        help="Read the file's stress and strain as true stress and true strain. By default they are engineering "
        "values, unless the headings say otherwise.",
    ),
    **_FORMAT_OPTIONS,
}


def format_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add --decimal, --encoding and --sheet."""
    for option in reversed(_FORMAT_OPTIONS.values()):
        option(command)
    return command


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options for reading a machine file. The command receives them as `reading`, a ReadingSettings."""

    @functools.wraps(command)
    def with_reading(**arguments: Any) -> None:
        from pydantic import ValidationError

        from strainfit.io.settings import ReadingSettings

        given = {name: arguments.pop(name) for name in _READING_OPTIONS}
        flat = [given["width"], given["thickness"]]
        if sum([given["area"] is not None, given["diameter"] is not None, any(flat)]) > 1:
            raise click.UsageError("Give the cross-section once only: --area, --diameter, or --width with --thickness.")
        try:
            reading = ReadingSettings(**given)
        except ValidationError as error:
            causes = [str(problem.get("ctx", {}).get("error", problem["msg"])) for problem in error.errors()]
            raise click.UsageError(" ".join(causes)) from None
        command(reading=reading, **arguments)

    for option in reversed(_READING_OPTIONS.values()):
        option(with_reading)
    return with_reading
