"""The whole report, in the order of a reader's questions."""

from collections.abc import Callable, Sequence
from pathlib import Path

from strainfit.core.catalogue.campaign import SPECIMENS_SKIPPED
from strainfit.core.catalogue.cards import SIMULATED
from strainfit.core.models import Notice, most_severe_first
from strainfit.core.output import write_file
from strainfit.core.version import __version__
from strainfit.core.wording import counted, listing
from strainfit.report.document import Document, Part, Picture, Section, with_content
from strainfit.report.figures.cache import FigureCache
from strainfit.report.figures.gallery import Gallery
from strainfit.report.figures.strain_life import has_strains
from strainfit.report.figures.style import styled
from strainfit.report.logo import logo_png
from strainfit.report.sections import (
    cards,
    chaboche,
    comparison,
    compatibility,
    conditions,
    cyclic_curve,
    diagnostics,
    estimates,
    fatigue_limit,
    laboratory,
    mean_stress,
    methods,
    overview,
    provenance,
    specimens,
    summary,
    uncertainty,
    warning_list,
)
from strainfit.report.sections.assessment.section import section as assessment_section
from strainfit.results.model import CampaignResults, GroupResults

ASSETS = "assets"  # the folder into which a run copies the files that the report's settings name

_FURTHER_ANALYSES = (diagnostics, compatibility, estimates, chaboche, cards)
_MAX_OPEN_GROUPS = 3  # With more groups, each is folded so that the page stays short.
_TYPED_FIELDS = {"name", "reason", "note", "files", "test_date", "machine", "fracture_location", "waveform"}
_SIMULATED_STAMP = "Simulated data"


def draw_in_advance(results: CampaignResults, load_specimen: specimens.Loader, cache: FigureCache) -> None:
    """Put the figures of these results into the cache, from which `build_document` later takes them."""
    _chapters(results, load_specimen, None, cache)


@styled
def _chapters(
    results: CampaignResults, load_specimen: specimens.Loader, folder: Path | None, cache: FigureCache | None
) -> list[Section]:
    groups, gallery = results.groups, Gallery(folder, _SIMULATED_STAMP if results.simulated else "", cache)

    def chapter(title: str, parts_of: Callable[[GroupResults, Gallery], list[Part]]) -> Section:
        """With several groups, each has a section of its own."""
        if len(groups) == 1:
            return Section(title=title, parts=parts_of(groups[0], gallery))
        folded = len(groups) > _MAX_OPEN_GROUPS
        each = [(group.name, _short_without_figures(parts_of(group, gallery.within(group.name)))) for group in groups]
        return Section(title=title, parts=[Section(title=name, parts=own, folded=folded) for name, own in each if own])

    curves = _usable_first(
        groups,
        life=chapter(uncertainty.title(groups), _uncertainty),
        limit=chapter(fatigue_limit.TITLE, fatigue_limit.parts),
        cyclic=chapter(cyclic_curve.TITLE, lambda group, inner: cyclic_curve.parts(group, inner, load_specimen)),
    )
    main_figure = _take_first_figure(curves) if len(groups) == 1 else overview.picture(groups, gallery)
    return [
        summary.section(groups, main_figure),
        *curves,
        chapter(mean_stress.TITLE, mean_stress.parts),
        chapter(warning_list.TITLE, lambda group, _: warning_list.parts(group)),
        chapter(comparison.TITLE, comparison.parts),
        laboratory.section(results),
        chapter(conditions.TITLE, lambda group, _: conditions.parts(group)),
        chapter(specimens.TITLE, lambda group, inner: specimens.parts(group, inner, load_specimen)),
        chapter("Fatigue assessment", _assessment),
        chapter("Further analysis", _further),
        methods.section(results),
        provenance.section(results.provenance),
    ]


def _usable_first(groups: list[GroupResults], life: Section, limit: Section, cyclic: Section) -> list[Section]:
    """The chapters on the curves. The first is the main result of these groups."""
    fits = [fit for group in groups if (fit := group.calibrations.get(group.examined or ""))]
    if fits and all(fit.fatigue_limit and not (fit.life_curve and has_strains(fit)) for fit in fits):
        return [limit, life, cyclic]
    has_cyclic_curve = any(fit.can_use("ramberg_osgood") for fit in fits)
    has_cyclic_curve |= not fits and any(cyclic_curve.step_table(group).rows for group in groups)
    if has_cyclic_curve and not any(fit.life_curve or not fit.flagged for fit in fits):
        return [cyclic, life, limit]
    return [life, limit, cyclic]


def _take_first_figure(chapters: list[Section]) -> Picture | None:
    """Remove the first figure from these chapters, so that the summary can show it."""
    for index, chapter in enumerate(chapters):
        for part in chapter.parts:
            if isinstance(part, Picture):
                chapters[index] = chapter.model_copy(update={"parts": [p for p in chapter.parts if p is not part]})
                return part
    return None


def _short_without_figures(parts: list[Part]) -> list[Part]:
    """The short report of several groups has only the figure that they share."""
    return [part.model_copy(update={"report": "full"}) if isinstance(part, Picture) else part for part in parts]


def build_document(
    results: CampaignResults, load_specimen: specimens.Loader, folder: Path, cache: FigureCache | None = None
) -> Document:
    """Draws the figures into `folder`. `load_specimen` gives a specimen's history by its name, where it has one."""
    chapters = _chapters(results, load_specimen, folder, cache)
    settings = results.config.report
    block = {
        "Report number": settings.number,
        "Customer": settings.customer,
        "Author": settings.author,
        "Date": settings.date,
        "Authorised by": settings.authorised_by,
    }
    marks = [
        settings.number,
        _SIMULATED_STAMP if results.simulated else None,
        f"Evaluated with strainfit {__version__}",
    ]
    return Document(
        title=settings.title or results.title,
        subtitle="Fatigue test report",
        laboratory=settings.laboratory or "",
        address=settings.address or "",
        logo=_logo(settings.logo, folder),
        title_block=[(label, text) for label, text in block.items() if text],
        declarations=_declarations(results),
        sections=[section for section in chapters if section.parts],
        footer=" · ".join(mark for mark in marks if mark),
        as_typed=_typed_with_backticks(results),
    )


def _typed_with_backticks(results: CampaignResults) -> list[str]:
    """The user's own texts that contain a backtick, and so must not be typeset as code."""

    def texts(node: object) -> list[str]:
        if isinstance(node, dict):
            return texts([*node, *node.values()])
        if isinstance(node, list | tuple):
            return [text for each in node for text in texts(each)]
        return [node] if isinstance(node, str) else []

    typed: list[object] = [
        results.config.model_dump(),
        results.title,
        [file.path for file in results.provenance.inputs],
    ]
    for group in results.groups:
        typed += [group.name, group.material.name]
        typed += [entry.model_dump(include=_TYPED_FIELDS) for entry in warning_list.entries(group)]
    return sorted({text for text in texts(typed) if "`" in text})


def _uncertainty(group: GroupResults, gallery: Gallery) -> list[Part]:
    """Without fatigue tests, the estimates are the main result, so they are shown here."""
    estimated = None if group.criteria else estimates.section(group, gallery)
    return [*(estimated.parts if estimated else []), *uncertainty.parts(group, gallery)]


def _assessment(group: GroupResults, gallery: Gallery) -> list[Part]:
    section = assessment_section(group, gallery)
    return _folded(section.parts) if section else []


def _further(group: GroupResults, gallery: Gallery) -> list[Part]:
    modules = [module for module in _FURTHER_ANALYSES if group.criteria or module is not estimates]
    return _folded(with_content(*(module.section(group, gallery) for module in modules)))


def _folded(parts: Sequence[Part]) -> list[Part]:
    return [part.model_copy(update={"folded": True}) if isinstance(part, Section) else part for part in parts]


def _logo(logo: str | None, folder: Path) -> str | None:
    if logo is None:
        return None
    file = f"{ASSETS}/report/logo.png"
    write_file(folder / file, logo_png(folder / ASSETS / Path(logo).name))
    return file


def _declarations(results: CampaignResults) -> list[Notice]:
    """The warnings that are shown above all results."""
    notices = []
    if results.simulated:
        message = "Simulated data. No material was tested, and these constants must not be used for a real part."
        notices.append(SIMULATED.notice(message, "caution"))
    entries = [entry for group in results.groups for entry in warning_list.entries(group)]
    if failed := [entry.name for entry in entries if entry.failure is not None and not entry.excluded]:
        message = (
            f"This report leaves out {counted(len(failed), 'specimen')} whose files could not be used: "
            f'{listing(failed)}. The section "{warning_list.TITLE}" gives the causes.'
        )
        notices.append(SPECIMENS_SKIPPED.notice(message))
    declared = {notice.code for notice in notices}
    return notices + most_severe_first(notice for notice in results.warnings if notice.code not in declared)
