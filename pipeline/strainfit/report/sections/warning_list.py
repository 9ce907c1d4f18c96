"""The warnings that are not in the summary, and the specimens that were left out or given a life by hand."""

from strainfit.core.models import Notice, most_severe_first
from strainfit.core.warning_index import warning_types
from strainfit.core.wording import counted, name_list
from strainfit.report.cells import cycles_text, specimen_life_text
from strainfit.report.document import Cell, Paragraph, Part, ReportTable, Row, Section, Warnings, in_both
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
    introduction = _introduction(main_warnings(group), warnings)
    found: list[Part] = [Paragraph(text=introduction, report="full" if warnings else "both")]
    if warnings:
        found += [Warnings(notices=warnings), _brief_table(group, warnings)]
    if rows := [row for entry in entries(group) for row in _interventions(entry)]:
        caption = "Excluded specimens and manually set lives."
        found.append(in_both(ReportTable(caption=caption, header=["Specimen", "Action", "Reason"], rows=rows)))
    if notes:
        remark = counted(len(notes), "note")
        found.append(
            Section(title="Notes on the data and the fits", remark=remark, parts=[Warnings(notices=notes)], folded=True)
        )
    return found


def _brief_table(group: GroupResults, warnings: list[Notice]) -> ReportTable:
    """The short report names every warning, but gives only its meaning."""
    rows: list[Row] = []
    for code, severity in dict.fromkeys((notice.code, notice.severity) for notice in warnings):
        names = [
            entry.name
            for entry in entries(group)
            if entry.used and any((notice.code, notice.severity) == (code, severity) for notice in entry.warnings)
        ]
        known = warning_types().get(code)
        meaning = known.meaning if known else next(notice.message for notice in warnings if notice.code == code)
        specimens = f"Specimen{'s' * (len(names) > 1)} {name_list(names)}" if names else "The group"
        rows.append([Cell(text=meaning, flagged=severity == "critical"), specimens, f"[{code}]"])
    return ReportTable(
        caption=f"Further warnings ({group.name}). The full report gives the values and the remedies.",
        header=["Warning", "Applies to", "Code"],
        rows=rows,
        report="short",
    )


def _introduction(main: list[Notice], further: list[Notice]) -> str:
    if not main and not further:
        return "The checks of the data and of the fit gave no warning."
    if not main:
        text = "The checks of the fit gave no warning."
    elif further:
        text = "The most important warnings are in section 1. The others follow here."
    else:
        text = "All warnings are in section 1."
    return f"{text} The command `strainfit explain CODE` describes each code in square brackets."


def _interventions(entry: SpecimenEntry) -> list[Row]:
    reason = entry.reason or _NO_REASON
    if entry.excluded:
        return [[entry.name, "Excluded", reason]]
    if entry.failure is not None:
        return [[entry.name, "Not used: faulty file", entry.failure]]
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
