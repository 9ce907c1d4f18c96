"""The warnings that are not in the summary, and the specimens that were left out or given a life by hand."""

from strainfit.core.models import Notice, most_severe_first
from strainfit.core.wording import counted
from strainfit.report.cells import cycles_text, specimen_life_text
from strainfit.report.document import Paragraph, Part, ReportTable, Row, Section, Warnings
from strainfit.report.notices import shared_notices
from strainfit.results.model import GroupResults
from strainfit.results.specimen import SpecimenEntry, SpecimenResult

TITLE = "Warnings"
_NO_REASON = "No reason is given."


def entries(group: GroupResults) -> list[SpecimenEntry]:
    return [*group.specimens, *group.tensile_tests]


def _of_specimens(group: GroupResults) -> list[Notice]:
    sources = [(entry.name, entry.warnings) for entry in entries(group) if entry.used]
    return shared_notices(sources, "The details are given with each specimen.")


def main_warnings(group: GroupResults) -> list[Notice]:
    """The warnings shown with the constants: the verdict's, and each critical one of a specimen that is used."""
    critical = [notice for notice in _of_specimens(group) if notice.severity == "critical"]
    return most_severe_first([*group.verdict.warnings, *critical])


def _further_notices(group: GroupResults) -> list[Notice]:
    main = main_warnings(group)
    return most_severe_first(notice for notice in (*group.warnings, *_of_specimens(group)) if notice not in main)


def further_warnings(group: GroupResults) -> list[Notice]:
    """All other warnings, without the notes."""
    return [notice for notice in _further_notices(group) if notice.severity != "note"]


def parts(group: GroupResults) -> list[Part]:
    warnings = further_warnings(group)
    notes = [notice for notice in _further_notices(group) if notice.severity == "note"]
    found: list[Part] = [Paragraph(text=_introduction(main_warnings(group), warnings)), Warnings(notices=warnings)]
    if rows := [row for entry in entries(group) for row in _interventions(entry)]:
        caption = "Specimens that were left out or given a life by hand."
        found.append(ReportTable(caption=caption, header=["Specimen", "What was done", "Why"], rows=rows))
    if notes:
        remark = counted(len(notes), "note")
        found.append(
            Section(title="Notes on the data and the fits", remark=remark, parts=[Warnings(notices=notes)], folded=True)
        )
    return found


def _introduction(main: list[Notice], further: list[Notice]) -> str:
    if not main and not further:
        return "No check of the records or of the fit raised a warning."
    if not main:
        text = "The fit itself raised no warning."
    elif further:
        text = "The most important warnings are shown with the constants in section 1. The others follow here."
    else:
        text = "All warnings are shown with the constants in section 1."
    return f"{text} To learn more about a code in square brackets, run `strainfit explain CODE`."


def _interventions(entry: SpecimenEntry) -> list[Row]:
    reason = entry.reason or _NO_REASON
    if entry.excluded:
        return [[entry.name, "Excluded", reason]]
    if entry.failure is not None:
        return [[entry.name, "Left out: bad file", entry.failure]]
    if not isinstance(entry, SpecimenResult):
        return []
    changes: dict[tuple[str, str], list[str]] = {}
    for name, life in entry.lives.items():
        if life.automatic:
            key = specimen_life_text(life), life.reason or _NO_REASON
            changes.setdefault(key, []).append(f"{name} {specimen_life_text(life.automatic)}")
    if not changes and entry.life_by_hand is not None:  # Results of strainfit 1.0 have no automatic lives.
        return [[entry.name, f"Life set by hand to {cycles_text(entry.life_by_hand)} cycles", reason]]
    return [
        [entry.name, f"Life set by hand to {cycles} cycles (automatic: {'; '.join(automatic)})", why]
        for (cycles, why), automatic in changes.items()
    ]
