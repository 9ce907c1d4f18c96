"""The report's section on the cases of the config's `assessment`."""

from collections.abc import Iterator, Sequence

from strainfit.assessment.inelasticity.sections import SECTIONS
from strainfit.assessment.model import Assessment
from strainfit.cards.model import Card
from strainfit.core.models import Answer
from strainfit.report.document import Paragraph, Part, Section, Warnings
from strainfit.report.figures.assessment import inelasticity as inelasticity_figures
from strainfit.report.figures.assessment.life import life_figure
from strainfit.report.figures.assessment.multiaxial import path_figure, predictions_figure
from strainfit.report.figures.assessment.notch import notch_figure
from strainfit.report.figures.style import Gallery
from strainfit.report.sections.assessment import inelasticity, life, multiaxial, notch
from strainfit.report.sections.assessment.wording import life_text
from strainfit.results.model import GroupResults


def section(group: GroupResults, gallery: Gallery) -> Section | None:
    if group.assessment is None:
        return None
    return assessment_section(group.assessment, group.cards.card if group.cards else None, gallery)


def assessment_section(assessment: Assessment, card: Card | None, gallery: Gallery) -> Section | None:
    parts: list[Part] = [Warnings(notices=assessment.warnings)] if assessment.warnings else []
    cases: list[Section] = []
    # A card without the requested curve has no cases, and a warning says so.
    if card is not None:
        writer = _Writer(card.on_curve(assessment.curve), gallery)
        cases = [*writer.lives(assessment), *writer.notches(assessment), *writer.paths(assessment)]
        cases += [*writer.loops(assessment), *writer.bars(assessment)]
    if cases and card is not None:
        curve = f"design curve {card.design.label}" if assessment.curve == "design" and card.design else "median curve"
        text = f"Lives are those of the {curve} of the recommended constants, at constant amplitude."
        if assessment.curve == "median":
            text += " Intervals are 95 % confidence intervals of the median life. Single parts scatter more widely."
        parts.insert(0, Paragraph(text=text))
    return Section(title="The constants put to use", parts=[*parts, *cases]) if parts else None


class _Writer:
    def __init__(self, card: Card, gallery: Gallery) -> None:
        self._card, self._add = card, gallery.add

    def _case(self, title: str, answer: Answer, parts: Sequence[Part], remark: str = "") -> Section:
        """The card's own warnings are shown elsewhere in the report."""
        notices = [notice for notice in answer.warnings if notice not in self._card.warnings]
        warnings = [Warnings(notices=notices)] if notices else []
        # A collapsed case shows only its title and this remark.
        severities = {notice.severity for notice in notices}
        alert = "do not use" if "critical" in severities else "see the warning" if "caution" in severities else ""
        return Section(title=title, parts=[*warnings, *parts], remark="; ".join(filter(None, [remark, alert])))

    def lives(self, assessment: Assessment) -> Iterator[Section]:
        shown: set[tuple[float, bool]] = set()
        for answer in assessment.life:
            parts: list[Part] = [life.life_facts(answer)]
            state = (answer.biaxiality, answer.shear_strain_amplitude is None)
            if state not in shown:
                shown.add(state)
                caption = (
                    "The curves under proportional biaxial stress, after Durán et al. (2018), in the first principal "
                    "direction. The dot is this load."
                )
                parts += [self._add("life", life_figure(self._card, answer), caption), *life.curve_tables(answer)]
            yield self._case(life.load_title(answer), answer, parts, life_text(answer))

    def notches(self, assessment: Assessment) -> Iterator[Section]:
        caption = (
            "Stress and strain at the notch root by each rule, the concentration factors against nominal stress, and "
            "the life by each rule. After Janković."
        )
        for answer in assessment.notch:
            picture = self._add("notch", notch_figure(self._card, answer), caption)
            parts: list[Part] = [notch.notch_facts(answer), notch.rules_table(answer), picture]
            yield self._case(f"Notch: {notch.notch_title(answer)}", answer, parts, life_text(answer))

    def paths(self, assessment: Assessment) -> Iterator[Section]:
        for path in assessment.paths:
            caption = "The deviatoric strain path in its largest prismatic hull, and the life by Mamiya et al."
            picture = self._add("path", path_figure(self._card, path), caption)
            yield self._case(f"Strain path {path.name}", path, [multiaxial.path_facts(path), picture], life_text(path))
        if tests := assessment.multiaxial_tests:
            caption = "Life by Mamiya et al. against the observed life, with scatter bands of factors 2 and 3."
            picture = self._add("multiaxial", predictions_figure(tests), caption)
            parts: list[Part] = [multiaxial.score_facts(tests), picture, multiaxial.predictions_table(tests)]
            remark = f"{multiaxial.fraction_text(tests.within_two, tests.compared)} within a factor of two"
            yield self._case(f"Multiaxial tests {tests.name}", tests, parts, remark)

    def loops(self, assessment: Assessment) -> Iterator[Section]:
        if limit := assessment.elastic_limit:
            caption = "The start of the cyclic curve, with the elastic limit and its loop's width."
            picture = self._add("elastic-limit", inelasticity_figures.limit_figure(self._card, limit), caption)
            yield self._case("Cyclic elastic limit", limit, [*inelasticity.limit_parts(limit), picture])
        for record in assessment.records:
            caption = "The averaged loop relative to its centre line, and its width with 95 % confidence intervals."
            picture = self._add("loop-width", inelasticity_figures.record_figure(record), caption)
            yield self._case(f"Loop width of {record.name}", record, [*inelasticity.record_parts(record), picture])
        if tests := assessment.endurance:
            caption = "Life against stress and against inelastic strain, after Troshchenko (1996)."
            picture = self._add("inelastic-life", inelasticity_figures.endurance_figure(tests), caption)
            yield self._case("Life against inelastic strain", tests, [*inelasticity.endurance_parts(tests), picture])

    def bars(self, assessment: Assessment) -> Iterator[Section]:
        for curve in assessment.true_curves:
            caption = "The measured nominal curve, and the bilinear true curve that was fitted to it."
            picture = self._add("true-curve", inelasticity_figures.true_curve_figure(curve), caption)
            title = f"True stress of a {SECTIONS[curve.section].title}"
            yield self._case(title, curve, [*inelasticity.true_curve_parts(curve), picture])
        for gradient in assessment.gradients:
            caption = "The bar's nominal curves, predicted from the curves without a stress gradient."
            picture = self._add("gradient", inelasticity_figures.gradient_figure(self._card, gradient), caption)
            title = f"Stress gradient in a {SECTIONS[gradient.section].title}"
            yield self._case(title, gradient, [*inelasticity.gradient_parts(gradient), picture])
        if tests := assessment.octahedral:
            caption = "Tension and torsion in octahedral terms, with the curves of the axial constants."
            picture = self._add("octahedral", inelasticity_figures.octahedral_figure(self._card, tests), caption)
            yield self._case("Tension with torsion", tests, [*inelasticity.octahedral_tests_parts(tests), picture])
