"""The text that `strainfit run` prints: each group's constants and warnings, and the path of the report."""

from pathlib import Path

import click

from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF
from strainfit.cards.formats.base import failure_warnings
from strainfit.cli.console import print_parts
from strainfit.cli.fit_text import constants_table, life_curve_parts
from strainfit.core.wording import counted
from strainfit.report.cells import range_text
from strainfit.report.document import Paragraph, Section, Warnings
from strainfit.report.limit_table import limit_table
from strainfit.report.mean_stress_tables import effect_table
from strainfit.report.sections.warning_list import entries
from strainfit.report.verdict_text import why_no_constants
from strainfit.results.model import CampaignResults, GroupResults


def print_results(results: CampaignResults, out: Path) -> None:
    simulated = Paragraph(text="The data is simulated." * results.simulated)
    campaign = Section(title=results.title, parts=[simulated, Warnings(notices=results.warnings)])
    print_parts([campaign, *map(_group_section, results.groups)])
    click.echo(f"\nReport: {out / 'report.html'}")


def _group_section(group: GroupResults) -> Section:
    verdict = group.verdict
    fit = group.calibrations.get(verdict.criterion or "")
    usable = [name for law, names in CONSTANTS_OF.items() if fit and fit.can_use(law) for name in names]
    known = {name: fit.constants[name] for name in usable if fit and fit.value(name) is not None}
    valid = f"Valid from {range_text(verdict.valid_range)} cycles." if verdict.valid_range else ""
    warned = [
        entry.name
        for entry in entries(group)
        if entry.used and any(notice.severity != "note" for notice in entry.warnings)
    ]
    no_plasticity = failure_warnings(group.chaboche.warnings if group.chaboche else [])
    further = f"The report has {counted(verdict.further_warnings, 'further warning')} on this group. "
    specimens = f"The report has warnings on these specimens: {', '.join(warned)}."
    return Section(
        title=f"Group {group.name}",
        parts=[
            Paragraph(text=verdict.reason if verdict.calibration else why_no_constants(group)),
            constants_table(known, note=valid),
            *(life_curve_parts(fit, group.settings) if fit and fit.flagged else []),
            *(
                [limit_table(examined), effect_table(examined)]
                if (examined := group.calibrations.get(group.examined or ""))
                else []
            ),
            Warnings(notices=[*verdict.warnings, *no_plasticity]),
            Paragraph(text=further * bool(verdict.further_warnings) + specimens * bool(warned)),
        ],
    )
