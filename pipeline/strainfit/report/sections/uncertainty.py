"""The strain-life curve and its uncertainty: bands, lives with intervals, the error budget and the next tests."""

import numpy as np

from strainfit.calibration.diagnostics.model import LifeError
from strainfit.calibration.model import Calibration, Curve, NextTests
from strainfit.core.numbers import format_interval, format_number
from strainfit.reduction.table import Loop
from strainfit.report.cells import factor_text, heading, percent_number, percent_text, rounded_cycles
from strainfit.report.document import Paragraph, Part, Picture, ReportTable, Row, with_content
from strainfit.report.figures.cyclic import cyclic_figure
from strainfit.report.figures.marks import evenly_spaced, observed_and_predicted
from strainfit.report.figures.specimen import stable_loop
from strainfit.report.figures.strain_life import has_strains, prediction_figure, strain_life_figure, stress_life_figure
from strainfit.report.figures.style import Gallery
from strainfit.report.life_curve_text import life_curve_text
from strainfit.report.sections.specimens import Loader
from strainfit.report.shared_tables import budget_table, is_tested, lives_table
from strainfit.results.model import GroupResults, fits_of

_MAX_LIFE_ROWS = 5
_MAX_LOOPS = 12
_CURVES: tuple[Curve, ...] = ("total", "stress", "plastic", "elastic")  # in order of preference


def parts(group: GroupResults, gallery: Gallery, load: Loader) -> list[Part]:
    fit = group.calibrations.get(group.examined or "")
    found: list[Part | None] = []
    error = group.diagnostics.miss if group.diagnostics else None
    if fit is not None:
        found += [Paragraph(text=_statement(fit, error)), _life_curve(group, fit, gallery), _lives(group, fit)]
        found += [_next_tests(fit.next_tests), budget_table(fit), _prediction(fit, error, gallery)]
    caption = f"The stress-strain curves ({group.name})."
    if fit and fit.compatible and group.compatibility:
        caption += f" {group.compatibility.statement}"
    found.append(gallery.draw("cyclic_curve", caption, cyclic_figure, fits_of(group), fit, _stable_loops(group, load)))
    return with_content(*found, _step_tests(group))


def _step_tests(group: GroupResults) -> ReportTable:
    rows: list[Row] = [
        [specimen.name, str(len(curve.points)), format_number(curve.K), format_number(curve.n)]
        for specimen in group.specimens
        if specimen.used and specimen.test == "step" and (curve := specimen.cyclic_curve)
    ]
    return ReportTable(
        caption="The cyclic curves of the incremental step tests.",
        header=["Specimen", "Loop tips", heading("K"), heading("n")],
        rows=rows,
        note="Each rests on one specimen, so it has no interval and is no part of the group's constants.",
    )


def _stable_loops(group: GroupResults, load: Loader) -> list[Loop]:
    """A selection of loops across the strain amplitudes, since too many would hide the curve."""
    lives = {each.name: each.lives.get(group.examined or "") for each in group.specimens if each.used}
    strains = {name: life.stable.strain_amplitude or 0 for name, life in lives.items() if life and life.stable}
    names = sorted(strains, key=lambda name: (strains[name], name))
    loops = [stable_loop(reduced, lives[name]) for name in evenly_spaced(names, _MAX_LOOPS) if (reduced := load(name))]
    return [loop for loop in loops if loop]


def _statement(fit: Calibration, error: LifeError | None) -> str:
    if fit.flagged and not fit.life_curve:
        return "This fit is flagged. It is drawn only to show what the tests gave."
    sentences = [life_curve_text(fit.life_curve)] if fit.life_curve else []
    if error:
        sentences.append(
            f"The RMS error in predicted life is a factor of {format_number(error.factor, 3)}, and the largest error "
            f"is a factor of {format_number(error.worst, 3)}."
        )
    if (transition := fit.transition_cycles).value is not None and not fit.flagged:
        shortest, longest = fit.valid_range or (0, np.inf)
        beyond = "" if shortest <= transition.value <= longest else ", which is extrapolated beyond the tests"
        interval = f" (95 %: {ends})" if (ends := format_interval(transition, rounded_cycles)) else ""
        sentences.append(
            f"Elastic and plastic strain are equal at {rounded_cycles(transition.value)} cycles{interval}{beyond}."
        )
    return " ".join(sentences)


def _life_curve(group: GroupResults, fit: Calibration, gallery: Gallery) -> Picture | None:
    kind, draw = ("strain", strain_life_figure) if has_strains(fit) else ("stress", stress_life_figure)
    caption = f"The {kind}-life curve ({group.name}), from the {fit.criterion} lives."
    if fit.life_curve or (fit.bands and not fit.flagged):
        caption += (
            " At any one amplitude, the true median life lies in the confidence band, and the life of one more test "
            "in the prediction band, each with 95 % confidence."
        )
    return gallery.draw(f"{kind}_life", caption, draw, fit, group.settings.design.label)


def _lives(group: GroupResults, fit: Calibration) -> ReportTable | None:
    curve = next((curve for curve in _CURVES if fit.bands.get(curve)), None)
    if (fit.flagged and not fit.life_curve) or curve is None:
        return None
    tested = [point for point in fit.bands[curve] if curve != "total" or is_tested(point, fit)]
    points = sorted([*evenly_spaced(tested, _MAX_LIFE_ROWS), *fit.lives], key=lambda point: -point.amplitude)
    return lives_table(fit, group.settings.design, points, curve)


def _next_tests(advice: NextTests | None) -> ReportTable | None:
    if advice is None:
        return None
    return ReportTable(
        caption="Which test next: the amplitudes that would narrow the gap to the design curve most.",
        header=["Further test", "Strain amplitude (%)", "Expected life", "Median over design life", "Gap closed"],
        rows=[
            [
                str(number),
                percent_number(test.strain_amplitude),
                rounded_cycles(test.cycles),
                factor_text(test.margin),
                percent_text(test.narrowing, 2),
            ]
            for number, test in enumerate(advice.plan, start=1)
        ],
        note=f"Each row counts the tests above it. Today the median life is on average {factor_text(advice.margin)} "
        "the design life.",
    )


def _prediction(fit: Calibration, error: LifeError | None, gallery: Gallery) -> Picture | None:
    if error is None or (fit.flagged and not fit.life_curve):
        return None
    fitted = [point for point in fit.points if point.laws] or fit.points
    lives = observed_and_predicted(fit, fitted, error.basis)
    if lives is None or not lives[0].size:
        return None
    observed, predicted, runout = lives
    caption = (
        f"Life predicted from the {error.basis.replace('_', ' ')} amplitude, against the life observed. "
        f"{round(error.within_two * error.specimens)} of the {error.specimens} specimens lie within a factor of two."
    )
    if any(runout):
        caption += " Any runout above the solid line counts among them, since it could have lasted longer."
    return gallery.draw("predicted_life", caption, prediction_figure, observed, predicted, runout)
