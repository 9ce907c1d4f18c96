"""`strainfit chaboche`: Voce-Chaboche constants from a specimen's files."""

from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from strainfit.cli.assessing import write_figure
from strainfit.cli.console import PATH, SHOW_DEFAULTS, json_option, output_option, print_answer
from strainfit.cli.options import measures_option, modulus_option, reading_options
from strainfit.core.catalogue import criteria, reduction
from strainfit.core.errors import InputError
from strainfit.core.warning_type import WarningType

if TYPE_CHECKING:
    from strainfit.io.settings import ReadingSettings

# These warnings concern the lives, the half-life loop, K' and n'. The Chaboche model does not depend on those.
_IRRELEVANT = {
    *(each for each in vars(criteria).values() if isinstance(each, WarningType)),
    reduction.AMPLITUDE_VARIES,
    reduction.CYCLIC_POINTS_SCATTER,
    reduction.HALF_LIFE_NOT_LOGGED,
    reduction.IRREGULAR_CYCLES,
    reduction.LEVELS_LEFT_OUT,
    reduction.NEAREST_LOOP,
    reduction.NO_CYCLIC_CONSTANTS,
    reduction.NO_LOOPS,
    reduction.OTHER_AMPLITUDE,
    reduction.PARTIAL_UNLOADINGS,
    reduction.RAMP_IN,
} - {criteria.COMPRESSION_FALLS}  # a sign of reversed tension or of buckling
_IRRELEVANT_CODES = {each.code for each in _IRRELEVANT}


@click.command(context_settings=SHOW_DEFAULTS)
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
@click.option(
    "--backstresses",
    type=click.IntRange(1, 4),
    help="Number of backstresses. The default is the smallest number that fits about as well as three.",
)
@click.option(
    "--separate", is_flag=True, help="Treat each file as a separate specimen, and fit one model to all of them."
)
@modulus_option
@measures_option
@reading_options
@output_option(
    "--card",
    "card_path",
    kind="material card",
    help="Write a material card to this .json or .yaml file. `strainfit card` converts it for a solver.",
)
@click.option(
    "--name", help="Name of the material on the card. The default is the card's file name without its suffix."
)
@output_option(
    "--figure", kind="figure", help="Draw the simulated and the measured loops in this .png, .svg or .pdf file."
)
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
    figure: Path | None,
    as_json: bool,
) -> None:
    """Fit the Voce-Chaboche plasticity model to measured hysteresis loops.

    FILE... are the machine files of one specimen: a record of any strain path, a stabilised loop, or a peak log and
    its loops. Files that each hold one stabilised loop are fitted as separate specimens.

    \b
    Example:
      strainfit chaboche raw_data/S01_record.csv --card steel.json
    """
    from strainfit.calibration.chaboche.fit import fit_chaboche
    from strainfit.calibration.chaboche.grouping import group_files
    from strainfit.cards.model import Card, CardChaboche
    from strainfit.cards.writing import card_text, file_type_of, write_output
    from strainfit.model.settings.cards import ChabocheSettings
    from strainfit.model.settings.reduction import ReductionSettings
    from strainfit.report.shared_tables import chaboche_constants_table, chaboche_errors_table
    from strainfit.workflow.specimen import reduce_files

    file_type = file_type_of(card_path) if card_path else ""
    settings = ReductionSettings(measures=measures)
    reduced, notices = group_files(files, separate, lambda paths: reduce_files(paths, reading, settings, modulus))
    fit = fit_chaboche(reduced, None, modulus, ChabocheSettings(backstresses=backstresses))
    if (constants := fit.constants) is None:
        remedy = "The fit needs the modulus, and a record of stress and strain with plastic strain and a reversal."
        raise InputError(f"The Chaboche model cannot be calibrated. {fit.failure}", remedy, files[0])
    notices += [notice for specimen in reduced.values() for notice in specimen.summary.warnings]
    relevant = [notice for notice in dict.fromkeys(notices) if notice.code not in _IRRELEVANT_CODES]
    fit = fit.model_copy(update={"warnings": [*relevant, *fit.warnings]})
    if figure:
        from strainfit.report.figures.chaboche import draw_loops

        # A title has no room for the folders, unless only they tell the files apart.
        titles = {str(file): file.name for file in files if [each.name for each in files].count(file.name) == 1}
        overlays = [
            each.model_copy(update={"specimen": titles.get(each.specimen, each.specimen)}) for each in fit.overlays
        ]
        write_figure(figure, draw_loops(overlays))
    if card_path:
        card = Card(
            name=name or card_path.stem,
            modulus=constants.modulus,
            chaboche=CardChaboche.of(fit),
            provenance={"files": ", ".join(file.name for file in files), "measures": measures},
        )
        write_output(card_path, card_text(card, file_type))
    print_answer(fit, [chaboche_constants_table(fit, constants.modulus), chaboche_errors_table(fit)], as_json)
