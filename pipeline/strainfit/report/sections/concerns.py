"""What to watch: the warnings that the summary had no room for, and every specimen that was set aside."""

from strainfit.core.models import Notice
from strainfit.report.cells import counted, cycles_text
from strainfit.report.document import Cell, Paragraph, Part, Section, Table, Warnings
from strainfit.report.notices import gravest_first, shared_notices
from strainfit.results.model import GroupResults
from strainfit.results.specimen import SpecimenEntry, SpecimenResult

TITLE = "What to watch"


def _entries(group: GroupResults) -> list[SpecimenEntry]:
    return [*group.specimens, *group.tensile_tests]


def _further_notices(group: GroupResults) -> list[Notice]:
    of_fits = [notice for notice in group.warnings if notice not in group.verdict.warnings]
    sources = [(entry.name, entry.warnings) for entry in _entries(group) if entry.used]
    return gravest_first([*of_fits, *shared_notices(sources, "The details stand with each specimen.")])


def further_warnings(group: GroupResults) -> list[Notice]:
    """Those beyond the verdict's, and no mere notes."""
    return [notice for notice in _further_notices(group) if notice.severity != "note"]


def parts(group: GroupResults) -> list[Part]:
    warnings = further_warnings(group)
    notes = [notice for notice in _further_notices(group) if notice.severity == "note"]
    found: list[Part] = [Paragraph(text=_lead(group.verdict.warnings, warnings)), Warnings(notices=warnings)]
    if rows := [row for entry in _entries(group) if (row := _intervention(entry))]:
        caption = "Specimens that were left out or given a life by hand."
        found.append(Table(caption=caption, header=["Specimen", "What was done", "Why"], rows=rows))
    if notes:
        remark = counted(len(notes), "note")
        found.append(
            Section(title="Notes on the data and the fits", remark=remark, parts=[Warnings(notices=notes)], folded=True)
        )
    return found


def _lead(said: list[Notice], further: list[Notice]) -> str:
    if not said:
        return (
            "The fit itself raised no warning."
            if further
            else "No check of the records or of the fit raised a warning."
        )
    if further:
        return "The gravest warnings stand with the constants in section 1. These come on top of them."
    return "The warnings stand with the constants in section 1. There are no others."


def _intervention(entry: SpecimenEntry) -> list[Cell | str]:
    reason = entry.reason or "No reason is given."
    if entry.excluded:
        return [entry.name, "Excluded", reason]
    if entry.failure is not None:
        return [entry.name, "Left out: bad file", entry.failure]
    if isinstance(entry, SpecimenResult) and entry.life_by_hand is not None:
        return [entry.name, f"Life set by hand to {cycles_text(entry.life_by_hand)} cycles", reason]
    return []
