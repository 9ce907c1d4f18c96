"""Flags that several commands share."""

import functools
from collections.abc import Callable
from typing import Any

import click

from strainfit.cli.console import POSITIVE
from strainfit.core.physical_limits import MAX_MODULUS, MIN_MODULUS


def pairs(_context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """The callback of a flag that is given once for each KEY=VALUE."""
    named: dict[str, str] = {}
    for text in given:
        channel, _, value = (part.strip() for part in text.partition("="))
        if not channel or not value:
            raise click.BadParameter(f"{text!r} is not of the form {option.metavar}.")
        if named.setdefault(channel.lower(), value) != value:
            raise click.BadParameter(f"{channel} is given twice.")
    return named


def _in_megapascals(_context: click.Context, _option: click.Parameter, modulus: float | None) -> float | None:
    if modulus is not None and modulus < MIN_MODULUS:
        raise click.BadParameter(f"{modulus:g} looks like GPa. Give it in MPa: {modulus * 1000:g}.")
    if modulus is not None and modulus > MAX_MODULUS:
        raise click.BadParameter(f"{modulus:g} is stiffer than any material. Give it in MPa, not in Pa or psi.")
    return modulus


modulus_option = click.option(
    "--modulus", type=POSITIVE, metavar="E", callback=_in_megapascals, help="Young's modulus in MPa."
)

family_option = click.option(
    "--family",
    type=click.Choice(["steel", "aluminium", "titanium", "nickel", "cast_iron", "other"], case_sensitive=False),
    help="The kind of metal, for the estimates.",
)

_READING_FLAGS: dict[str, tuple[str, dict[str, Any]]] = {
    "area": ("--area", {"type": POSITIVE, "help": "Cross-section in mm², to turn force into stress."}),
    "diameter": ("--diameter", {"type": POSITIVE, "help": "Diameter of a round section in mm."}),
    "width": ("--width", {"type": POSITIVE, "help": "Width of a flat section in mm."}),
    "thickness": ("--thickness", {"type": POSITIVE, "help": "Thickness of a flat section in mm."}),
    "gauge_length": ("--gauge-length", {"type": POSITIVE, "help": "In mm, to turn extension into strain."}),
    "columns": (
        "--column",
        {"multiple": True, "callback": pairs, "metavar": "CHANNEL=NAME", "help": "Name a column: strain=Angle."},
    ),
    "units": (
        "--unit",
        {"multiple": True, "callback": pairs, "metavar": "CHANNEL=UNIT", "help": "Give a unit: strain=%."},
    ),
    "tension": ("--tension", {"type": click.Choice(["positive", "negative"]), "help": "The file's sign of tension."}),
    "true_measures": (
        "--true-measures",
        {"is_flag": True, "default": None, "help": "The file's stress and strain are true ones."},
    ),
    "decimal": ("--decimal", {"type": click.Choice([".", ","]), "help": "The file's decimal mark."}),
    "encoding": ("--encoding", {"metavar": "NAME", "help": "The file's text encoding, such as cp1252."}),
    "sheet": ("--sheet", {"metavar": "NAME", "help": "The sheet of a workbook."}),
}


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the flags that say how a machine file is read. The command gets them as `reading`, a ReadingSettings."""

    @functools.wraps(command)
    def with_reading(**arguments: Any) -> None:
        from pydantic import ValidationError

        from strainfit.io.settings import ReadingSettings

        given = {name: arguments.pop(name) for name in _READING_FLAGS}
        flat = [given["width"], given["thickness"]]
        if sum([given["area"] is not None, given["diameter"] is not None, any(flat)]) > 1:
            raise click.UsageError("Give the section once: --area, or --diameter, or --width with --thickness.")
        try:
            reading = ReadingSettings(**given)
        except ValidationError as error:
            causes = [fault["msg"].removeprefix("Value error, ") for fault in error.errors()]
            raise click.UsageError(" ".join(causes)) from None
        command(reading=reading, **arguments)

    for name, (flag, attributes) in reversed(_READING_FLAGS.items()):
        click.option(flag, name, **attributes)(with_reading)
    return with_reading
