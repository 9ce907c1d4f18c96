"""The material card and the figure that `strainfit fit` writes for each group."""

import re
import statistics
from pathlib import Path

import click

from strainfit.calibration.table import GroupFit, TableFit
from strainfit.calibration.usable import usable_parts
from strainfit.cards.from_fit import card_of_fit
from strainfit.cards.writing import card_text, file_type_of, write_output
from strainfit.cli.assessing import write_figure
from strainfit.cli.console import may_overwrite
from strainfit.core.errors import InputError, raise_all
from strainfit.core.output import OutputKind, refuse_to_replace, safe_name
from strainfit.core.version import __version__
from strainfit.io.tables.results import WHOLE_TABLE, ResultsTable
from strainfit.io.tables.table import Table
from strainfit.model.material import Material

_SIMULATED = re.compile(r"\W*simulated\b", re.IGNORECASE)


def write_cards(answer: TableFit, table: Table, results: ResultsTable, material: Material, path: Path) -> None:
    """A group with nothing usable gets no card. That is an error, which is raised after the others are written."""
    errors = []
    for fit in answer.groups:
        if not usable_parts(fit):
            cause = f'No card is written for the group "{fit.name}", because no part of its fit can be used.'
            errors.append(InputError(cause, "Follow the warnings of the fit.", table.path))
            continue
        temperatures = [row.temperature for row in results.groups[fit.name] if row.temperature is not None]
        facts = {
            "name": table.path.stem if fit.name == WHOLE_TABLE else fit.name,
            "temperature": statistics.median(temperatures) if temperatures else None,
            "simulated": _is_simulated(table),
            "provenance": {"strainfit": __version__, "table": table.path.name},
        }
        warnings = [notice for notice in (*results.notices, *fit.warnings) if notice.severity != "note"]
        target = _target(path, "material card", fit, answer)
        write_output(target, card_text(card_of_fit(fit, material, warnings, facts), file_type_of(path)))
        click.echo(f"Card: {target}", err=True)
    raise_all(errors)


def write_figures(answer: TableFit, table: Table, design_label: str, path: Path) -> None:
    # matplotlib is slow to import
    from strainfit.report.figures.sn_curve import sn_figure
    from strainfit.report.figures.strain_life import has_strains, strain_life_figure, stress_life_figure

    errors = []
    for fit in answer.groups:
        if has_strains(fit):
            figure = strain_life_figure(fit, design_label)
        else:
            figure = (sn_figure(fit) if fit.fatigue_limit else None) or stress_life_figure(fit, design_label)
        if figure is None:
            cause = f'No figure is drawn for the group "{fit.name}", because it has no test with a life.'
            errors.append(InputError(cause, "Follow the warnings of the fit.", table.path))
            continue
        target = _target(path, "figure", fit, answer)
        write_figure(target, figure)
        click.echo(f"Figure: {target}", err=True)
    raise_all(errors)


def _is_simulated(table: Table) -> bool:
    return any(_SIMULATED.match(caption) for caption in table.captions)


def _target(path: Path, kind: OutputKind, fit: GroupFit, answer: TableFit) -> Path:
    if len(answer.groups) == 1:
        return path
    own = path.with_stem(f"{path.stem}-{safe_name(fit.name)}")
    refuse_to_replace(own, kind, overwrite=may_overwrite())
    return own
