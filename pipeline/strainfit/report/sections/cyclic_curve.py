"""The cyclic stress-strain curve, with the half-life hysteresis loops and any incremental step tests."""

from strainfit.core.numbers import format_number
from strainfit.reduction.table import Loop
from strainfit.report.cells import heading
from strainfit.report.document import Part, ReportTable, Row, in_both, with_content
from strainfit.report.figures.cyclic import cyclic_figure
from strainfit.report.figures.gallery import Gallery
from strainfit.report.figures.marks import evenly_spaced
from strainfit.report.figures.specimen import stable_loop
from strainfit.report.sections.specimens import Loader
from strainfit.results.model import GroupResults, fits_of

TITLE = "Cyclic stress-strain curve"
_MAX_LOOPS = 12


def parts(group: GroupResults, gallery: Gallery, load: Loader) -> list[Part]:
    """Without constant-amplitude tests, the table of step tests is in the summary."""
    fit, loops = group.calibrations.get(group.examined or ""), _stable_loops(group, load)
    subject = "Half-life hysteresis loops and cyclic stress-strain curve" if loops else "Stress-strain curves"
    caption = f"{subject} ({group.name})."
    if fit and fit.compatible and group.compatibility:
        caption += f" {group.compatibility.statement}"
    picture = gallery.draw("cyclic_curve", caption, cyclic_figure, fits_of(group), fit, loops)
    return with_content(in_both(picture), in_both(step_table(group)) if group.criteria else None)


def step_table(group: GroupResults) -> ReportTable:
    rows: list[Row] = [
        [specimen.name, str(len(curve.points)), format_number(curve.K, 3), format_number(curve.n, 3)]
        for specimen in group.specimens
        if specimen.used and specimen.test == "step" and (curve := specimen.cyclic_curve)
    ]
    return ReportTable(
        caption="Cyclic stress-strain curves from incremental step tests: εa = σa/E + (σa/K')^(1/n').",
        header=["Specimen", "Loop tips", heading("K"), heading("n")],
        rows=rows,
        note="Each curve is fitted to one specimen, so it has no confidence interval. It is not used for the constants "
        "of the group.",
    )


def _stable_loops(group: GroupResults, load: Loader) -> list[Loop]:
    """A selection of loops across the strain amplitudes, since too many would hide the curve."""
    lives = {each.name: each.lives.get(group.examined or "") for each in group.specimens if each.used}
    strains = {name: life.stable.strain_amplitude or 0 for name, life in lives.items() if life and life.stable}
    names = sorted(strains, key=lambda name: (strains[name], name))
    loops = [stable_loop(reduced, lives[name]) for name in evenly_spaced(names, _MAX_LOOPS) if (reduced := load(name))]
    return [loop for loop in loops if loop]
