"""The report's section on the cases of the config's `assessment`."""

from collections.abc import Callable, Iterator, Sequence

from matplotlib.figure import Figure

from strainfit.assessment.inelasticity.sections import SECTIONS
from strainfit.assessment.model import Assessment
from strainfit.cards.model import Card
from strainfit.core.models import Answer
from strainfit.report.document import Paragraph, Part, Section, Warnings
from strainfit.report.figures.assessment import inelasticity as plots
from strainfit.report.figures.assessment.damage import damage_figure
from strainfit.report.figures.assessment.life import life_figure
from strainfit.report.figures.assessment.multiaxial import path_figure, predictions_figure
from strainfit.report.figures.assessment.notch import notch_figure
from strainfit.report.figures.gallery import Gallery
from strainfit.report.sections.assessment import damage, inelasticity, life, multiaxial, notch
from strainfit.report.sections.assessment.wording import life_text
from strainfit.results.model import GroupResults

# Each case is its title, its result, its parts, and the remark beside the title.
Cases = Iterator[tuple[str, Answer, Sequence[Part], str]]

_CAPTIONS = {
    "life": "Curves in the first principal direction for this stress state, after Durán et al. (2018). The point "
    "marks this load.",
    "life-curve": "Life curve of the material card. The point marks this load.",
    "notch": "Stress and strain at the notch root by each rule, the concentration factors against nominal stress, and "
    "the life by each rule. The method follows Janković.",
    "damage": "Load history, its closed hysteresis loops by rainflow counting with Masing's rule and material memory, "
    "and their contributions to Miner's sum.",
    "path": "The deviatoric strain path in its largest prismatic hull, and the life by Mamiya et al.",
    "multiaxial": "Life by Mamiya et al. against the observed life, with scatter bands of factors 2 and 3.",
    "elastic-limit": "The start of the cyclic curve, with the cyclic elastic limit and the width of its loop.",
    "loop-width": "The averaged loop relative to its centre line, and its width with 95 % confidence intervals.",
    "inelastic-life": "Life against stress and against inelastic strain, after Troshchenko (1996).",
    "true-curve": "The measured nominal curve, and the bilinear true curve that was fitted to it.",
    "gradient": "Nominal curves of the bar, predicted from the curves without a stress gradient.",
    "octahedral": "Tension and torsion in octahedral terms, with the curves of the axial constants.",
}


def section(group: GroupResults, gallery: Gallery) -> Section | None:
    if group.assessment is None:
        return None
    return assessment_section(group.assessment, group.cards.card if group.cards else None, gallery)


def assessment_section(assessment: Assessment, card: Card | None, gallery: Gallery) -> Section | None:
    parts: list[Part] = [Warnings(notices=assessment.warnings)] if assessment.warnings else []
    # A card without the requested curve has no cases, and a warning says so.
    if card is not None and (cases := _cases(assessment, card.on_curve(assessment.curve), gallery)):
        design = card.design or card.life_curve
        curve = f"design curve {design.label}" if assessment.curve == "design" and design else "median curve"
        text = f"The lives are calculated from the {curve} of the material card."
        if assessment.curve == "median":
            text += " The 95 % confidence intervals are for the median life. Single parts scatter more widely."
        parts = [Paragraph(text=text), *parts, *cases]
    return Section(title="Fatigue assessment", parts=parts) if parts else None


def _cases(assessment: Assessment, card: Card, gallery: Gallery) -> list[Section]:
    def picture(name: str, function: Callable[..., Figure], *shown: object) -> Part:
        return gallery.draw(name, _CAPTIONS[name], function, *shown)

    cases = [*_life_cases(assessment, card, picture), *_inelasticity_cases(assessment, card, picture)]
    return [_case(card, *case) for case in cases]


def _case(card: Card, title: str, answer: Answer, parts: Sequence[Part], remark: str) -> Section:
    """The card's own warnings are shown elsewhere in the report."""
    notices = [notice for notice in answer.warnings if notice not in card.warnings]
    warnings = [Warnings(notices=notices)] if notices else []
    # A collapsed case shows only its title and this remark.
    severities = {notice.severity for notice in notices}
    alert = "do not use" if "critical" in severities else "see the warning" if "caution" in severities else ""
    return Section(title=title, parts=[*warnings, *parts], remark="; ".join(filter(None, [remark, alert])))


def _life_cases(assessment: Assessment, card: Card, picture: Callable[..., Part]) -> Cases:
    shown: set[tuple[float, bool]] = set()
    for smooth in assessment.life:
        parts: list[Part] = [life.life_facts(smooth)]
        if (state := (smooth.biaxiality, smooth.shear_strain_amplitude is None)) not in shown:
            shown.add(state)
            parts += [
                picture("life" if smooth.constants else "life-curve", life_figure, card, smooth),
                *life.curve_tables(smooth),
            ]
        yield life.load_title(smooth), smooth, parts, life.result_text(smooth)
    for root in assessment.notch:
        parts = [notch.notch_facts(root), notch.rules_table(root), picture("notch", notch_figure, card, root)]
        title = f"Notch: Kt {root.kt:g} at a nominal stress amplitude of {root.nominal_stress:g} MPa"
        title += f", with a mean of {root.nominal_mean_stress:.4g} MPa" if root.nominal_mean_stress else ""
        yield title, root, parts, life_text(root)
    for block in assessment.damage:
        parts = [damage.damage_facts(block), picture("damage", damage_figure, card, block), damage.loops_table(block)]
        yield f"Load history {block.name}", block, parts, damage.blocks_text(block)
    for path in assessment.paths:
        parts = [multiaxial.path_facts(path), picture("path", path_figure, card, path)]
        yield f"Strain path {path.name}", path, parts, life_text(path)
    if tests := assessment.multiaxial_tests:
        figure = picture("multiaxial", predictions_figure, tests)
        parts = [multiaxial.score_facts(tests), figure, multiaxial.predictions_table(tests)]
        remark = f"{multiaxial.fraction_text(tests.within_two, tests.compared)} within a factor of two"
        yield f"Multiaxial tests {tests.name}", tests, parts, remark


def _inelasticity_cases(assessment: Assessment, card: Card, picture: Callable[..., Part]) -> Cases:
    if limit := assessment.elastic_limit:
        parts = [*inelasticity.limit_parts(limit), picture("elastic-limit", plots.limit_figure, card, limit)]
        yield "Cyclic elastic limit", limit, parts, ""
    for record in assessment.records:
        parts = [*inelasticity.record_parts(record), picture("loop-width", plots.record_figure, record)]
        yield f"Loop width of {record.name}", record, parts, ""
    if tests := assessment.endurance:
        parts = [*inelasticity.endurance_parts(tests), picture("inelastic-life", plots.endurance_figure, tests)]
        yield "Life against inelastic strain", tests, parts, ""
    for curve in assessment.true_curves:
        parts = [*inelasticity.true_curve_parts(curve), picture("true-curve", plots.true_curve_figure, curve)]
        yield f"True stress of a {SECTIONS[curve.section].title}", curve, parts, ""
    for bar in assessment.gradients:
        parts = [*inelasticity.gradient_parts(bar), picture("gradient", plots.gradient_figure, card, bar)]
        yield f"Stress gradient in a {SECTIONS[bar.section].title}", bar, parts, ""
    if tubes := assessment.octahedral:
        figure = picture("octahedral", plots.octahedral_figure, card, tubes)
        yield "Tension with torsion", tubes, [*inelasticity.octahedral_tests_parts(tubes), figure], ""
