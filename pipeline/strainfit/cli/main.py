"""The `strainfit` command. A subcommand is imported only when it is called, so that --help is quick."""

import gc
import importlib
import io
import sys
from typing import Any

import click

from strainfit.core.errors import BAD_INPUT, InputError, system_error
from strainfit.core.version import __version__

# Each is the `command` of the module strainfit.cli.NAME.
COMMANDS = {
    "init": "Draft a campaign from a folder, or write the example.",
    "review": "Set up, check and correct a campaign in the browser.",
    "check": "Show how each file of a campaign will be read.",
    "run": "Turn a campaign into a report, tables and cards.",
    "verify": "Check stored results against their inputs.",
    "explain": "Explain a warning code, or list all codes.",
    "reduce": "Find one specimen's lives and stable loops.",
    "tensile": "Evaluate a tensile test.",
    "fit": "Fit constants to a table with one row per specimen.",
    "card": "Print a solver's material card.",
    "chaboche": "Fit Voce-Chaboche plasticity to measured loops.",
    "life": "Find the life at an amplitude, or the reverse.",
    "notch": "Find the stress, strain and life at a notch.",
    "damage": "Find the life under a load history.",
    "multiaxial": "Find the life on an axial-torsional strain path.",
    "inelasticity": "Evaluate inelastic strain in high-cycle fatigue.",
    "simulate": "Write a simulated campaign with known constants.",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return importlib.import_module(f"strainfit.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly when the reader of a pipe has gone
        except (InputError, OSError) as error:
            click.echo(str(system_error(error) if isinstance(error, OSError) else error), err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="strainfit")
def cli() -> None:
    """From a fatigue laboratory's machine files to strain-life constants, a report and solver cards.

    Run `strainfit COMMAND --help` for the arguments and options of a command.

    \b
    Example, with simulated data:
      strainfit init demo --example
      strainfit run demo
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe's code page has no Greek letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        cli(prog_name="strainfit")
    finally:
        gc.freeze()  # Otherwise Python searches every imported module for garbage before it exits.
