"""`strainfit chaboche`: Voce-Chaboche constants from a specimen's files."""

from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from strainfit.cli.assessing import FILE, write_figure
from strainfit.cli.console import json_option, print_json, print_table, print_warnings
from strainfit.cli.options import modulus_option, reading_options
from strainfit.core.errors import InputError

if TYPE_CHECKING:
    from strainfit.calibration.chaboche.model import ChabocheFit
    from strainfit.io.settings import ReadingSettings

# The reduction's warnings about lives and about K' and n', on which the model does not rest.
_NOT_OF_THE_MODEL = {"amplitude_varies", "few_cycles", "no_cyclic_constants", "outlying_cycles"}


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--backstresses", type=click.IntRange(1, 4), help="By default the fewest that fit as well as three.")
@click.option("--separate", is_flag=True, help="Each file is a specimen of its own, and one model fits them all.")
@modulus_option
@click.option(
    "--measures",
    type=click.Choice(["engineering", "true"]),
    default="engineering",
    help="Fit engineering stress and strain (default), or convert them to true ones.",
)
@reading_options
@click.option("--card", "card_path", type=FILE, help="Write a material card (.json or .yaml) for `strainfit card`.")
@click.option("--name", help="The material's name on the card.")
@click.option("--figure", "figure_path", type=FILE, help="Draw simulated over measured loops (.png, .svg or .pdf).")
@json_option
def command(
    files: tuple[Path, ...],
    backstresses: int | None,
    separate: bool,
    modulus: float | None,
    measures: Literal["engineering", "true"],
    reading: "ReadingSettings",
    card_path: Path | None,
    name: str | None,
    figure_path: Path | None,
    as_json: bool,
) -> None:
    """Fit Voce-Chaboche plasticity to measured loops.

    FILE... is one specimen: a full record at constant or changing amplitude, or a peak log and its loops.
    """
    from strainfit.calibration.chaboche.fit import fit_chaboche
    from strainfit.cards.model import Card, CardChaboche
    from strainfit.cards.writing import card_text, file_type_of, write_output
    from strainfit.model.settings.cards import ChabocheSettings
    from strainfit.model.settings.reduction import ReductionSettings
    from strainfit.workflow.specimen import reduce_files

    file_type = file_type_of(card_path) if card_path else ""
    tests = {str(file): [file] for file in files} if separate else {files[0].name: list(files)}
    settings = ReductionSettings(measures=measures)
    reduced = {specimen: reduce_files(paths, reading, settings, modulus) for specimen, paths in tests.items()}
    fit = fit_chaboche(reduced, None, modulus, ChabocheSettings(backstresses=backstresses))
    if (constants := fit.constants) is None:
        remedy = "The fit needs strain and stress through whole cycles with plastic strain, and E (--modulus)."
        raise InputError(f"The Chaboche model cannot be calibrated. {fit.failure}", remedy, files[0])
    read = [notice for specimen in reduced.values() for notice in specimen.summary.warnings]
    relevant = [notice for notice in dict.fromkeys(read) if notice.code not in _NOT_OF_THE_MODEL]
    fit = fit.model_copy(update={"warnings": [*relevant, *fit.warnings]})
    if figure_path:
        from strainfit.report.figures.chaboche import draw_loops

        write_figure(figure_path, draw_loops(fit.overlays))
    if card_path:
        card = Card(
            name=name or card_path.stem,
            modulus=constants.modulus,
            chaboche=CardChaboche.of(fit),
            provenance={"files": ", ".join(file.name for file in files), "measures": measures},
        )
        write_output(card_path, card_text(card, file_type), files)
    if as_json:
        print_json(fit)
    else:
        _print_fit(fit, constants.modulus)


def _print_fit(fit: "ChabocheFit", modulus: float) -> None:
    from strainfit.core.numbers import format_number

    rows = [["modulus", format_number(modulus, 5), "MPa", "held fixed"]]
    rows += [[each.name, format_number(each.value, 5), each.unit, each.verdict] for each in fit.parameters]
    print_table(["Constant", "Value", "Unit", "Determined by the data?"], rows, "Voce-Chaboche constants")
    click.echo()
    errors = [[name, f"{error.rms:.1f}", f"{100 * error.share:.2f}"] for name, error in fit.specimens.items()]
    print_table(["Specimen", "RMS error (MPa)", "Of the stress amplitude (%)"], errors)
    print_warnings(fit.warnings)
