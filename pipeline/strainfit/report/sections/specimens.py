"""The results of each specimen: an overview table, then the history and the lives of each."""

from collections.abc import Callable
from pathlib import PurePosixPath

from strainfit.core.numbers import MISSING, format_number, three_digits
from strainfit.core.output import safe_name
from strainfit.core.wording import counted
from strainfit.reduction.model import Life, ReducedSpecimen, StableLoop
from strainfit.report.cells import (
    conditions_text,
    cycles_text,
    modulus_text,
    percent_number,
    percent_text,
    specimen_life_interval,
    specimen_life_text,
    without_empty_columns,
)
from strainfit.report.criteria import criterion_cell
from strainfit.report.document import Cell, Paragraph, Part, ReportTable, Row, Section, Warnings, in_both, with_content
from strainfit.report.figures.gallery import Gallery
from strainfit.report.figures.specimen import specimen_figure
from strainfit.report.notices import as_footnote, own_notices
from strainfit.report.ratcheting import ratcheting_table
from strainfit.results.model import GroupResults
from strainfit.results.specimen import SpecimenEntry, SpecimenResult

Loader = Callable[[str], ReducedSpecimen | None]

TITLE = "Specimen results"

_MAX_UNFOLDED_SPECIMENS = 40  # More are folded, so that the later sections are easy to reach.
_MAX_FILES_NAMED = 4
_MIN_SHOWN_MEAN = 0.1  # of the stress amplitude. Fully reversed tests have smaller mean stresses.
_STATUSES = {"detected": "detected", "at_fracture": "at fracture", "runout": "runout", "invalid": "invalid"}
_STATUS_NOTES = {
    "runout": "A life marked > is a runout: the test ended before the criterion was met.",
    "at_fracture": '"At fracture" means that the specimen broke before the criterion was met.',
}
_BEHAVIOURS = {"neutral": "cyclically stable", "mixed": "cyclic hardening and softening"}


def parts(group: GroupResults, gallery: Gallery, load: Loader) -> list[Part]:
    found: list[Part] = []
    if group.specimens:
        table = in_both(without_empty_columns(_overview(group)))
        folded = Section(title="Table of specimens", parts=[table], folded=True)
        found.append(folded if len(table.rows) > _MAX_UNFOLDED_SPECIMENS else table)
    each: list[Part] = [_specimen(group, one, gallery, load) for one in _in_order(group) if _has_record(one)]
    if len(each) > _MAX_UNFOLDED_SPECIMENS:
        each = [Section(title="Individual specimens", remark=counted(len(each), "specimen"), parts=each, folded=True)]
    tensile = _tensile_table(group)
    return with_content(*found, in_both(without_empty_columns(tensile)) if tensile.rows else None, *each)


def _has_record(specimen: SpecimenResult) -> bool:
    return specimen.source == "files" and specimen.failure is None


def _in_order(group: GroupResults) -> list[SpecimenResult]:
    """From the largest amplitude to the smallest, as along the life curve."""

    def place(specimen: SpecimenResult) -> tuple[float, float, str]:
        stable = _stable(group, specimen)
        stress = 0 if stable.strain_amplitude else stable.stress_amplitude or 0
        return -float(f"{stable.strain_amplitude or 0:.2g}"), -float(f"{stress:.2g}"), specimen.name

    return sorted(group.specimens, key=place)


def _stable(group: GroupResults, specimen: SpecimenResult) -> StableLoop:
    """The stable loop of the criterion in use, or else that of any other criterion."""
    lives = [specimen.lives.get(group.examined or ""), *specimen.lives.values()]
    return next((life.stable for life in lives if life and life.stable), StableLoop(cycle=0))


def _key(specimen: SpecimenEntry) -> str:
    return f"specimen-{safe_name(specimen.name)}"


def _special_status(specimen: SpecimenEntry) -> str:
    if specimen.failure is not None:
        return "faulty file"
    if specimen.excluded:
        return "excluded"
    if isinstance(specimen, SpecimenResult) and specimen.changed_by_hand:
        return "life set by hand"
    return "step test" if specimen.test == "step" else ""


def _overview(group: GroupResults) -> ReportTable:
    criteria = list(dict.fromkeys([*group.criteria, *(name for each in group.specimens for name in each.lives)]))
    criteria = [name for name in criteria if any(name in specimen.lives for specimen in group.specimens)]
    loops = [_stable(group, specimen) for specimen in group.specimens]
    has_mean = any(abs(each.mean_stress or 0) > _MIN_SHOWN_MEAN * (each.stress_amplitude or 0) for each in loops)
    rows: list[Row] = []
    for specimen in _in_order(group):
        link = _key(specimen) if _has_record(specimen) else None
        stable = _stable(group, specimen)
        row: Row = [Cell(text=specimen.name, detail=_special_status(specimen), link=link)]
        row += [percent_number(stable.strain_amplitude), percent_number(stable.plastic_strain_amplitude)]
        row.append(format_number(stable.stress_amplitude, 3))
        row.append(f"{stable.mean_stress:z.0f}" if has_mean and stable.mean_stress is not None else MISSING)
        for life in (specimen.lives.get(name) if specimen.test == "fatigue" else None for name in criteria):
            remark = _STATUSES[life.status] if life and life.status in ("at_fracture", "invalid") else ""
            remark = "by hand" if life and life.automatic else remark
            row.append(Cell(text=specimen_life_text(life) if life else MISSING, detail=remark))
        rows.append(row)
    caption = f"Test results ({group.name})."
    if group.examined and len(criteria) > 1:
        caption += f" The amplitudes are half-life values for the criterion {group.examined}."
    statuses = {life.status for specimen in group.specimens for life in specimen.lives.values()}
    return ReportTable(
        caption=caption,
        spans=[("", 1), ("Amplitudes", 3), ("", 1), *([("Life (cycles)", len(criteria))] if criteria else [])],
        header=[
            "Specimen",
            Cell(text="Strain", detail="%"),
            Cell(text="Plastic strain", detail="%"),
            Cell(text="Stress", detail="MPa"),
            Cell(text="Mean stress", detail="MPa"),
            *map(criterion_cell, criteria),
        ],
        rows=rows,
        note=" ".join(note for status, note in _STATUS_NOTES.items() if status in statuses),
    )


def _tensile_table(group: GroupResults) -> ReportTable:
    rows: list[Row] = []
    for test in group.tensile_tests:
        row: Row = [Cell(text=test.name, detail=_special_status(test))]
        if found := test.tensile:
            row += [
                modulus_text(found.modulus),
                three_digits(found.yield_strength),
                three_digits(found.tensile_strength),
            ]
            row += [percent_number(found.reduction_of_area), format_number(found.fracture_ductility, 3)]
            row.append(three_digits(found.fracture_strength))
        rows.append(row + [MISSING] * (7 - len(row)))
    return ReportTable(
        caption=f"Tensile test results ({group.name}).",
        header=["Specimen", "E (MPa)", "Rp0.2 (MPa)", "Rm (MPa)", "Z (%)", "δf", "True fracture strength (MPa)"],
        rows=rows,
    )


def _specimen(group: GroupResults, specimen: SpecimenResult, gallery: Gallery, load: Loader) -> Section:
    notices = own_notices(group, specimen)
    warnings = Warnings(notices=[notice for notice in notices if notice.severity != "note"])
    content: list[Part] = [Paragraph(text=_description(specimen), minor=True)]
    lives = {} if specimen.test == "step" else specimen.lives
    has_lives = any(life.cycles for life in lives.values())
    if (reduced := load(specimen.name)) is not None:
        caption = f"Stress history of {specimen.name}" + " with its lives" * has_lives
        caption += ", and the recorded hysteresis loop nearest to half life." if reduced.loops else "."
        picture = gallery.draw(f"specimen_{specimen.name}", caption, specimen_figure, reduced, lives, group.examined)
        content.append(picture)
    if has_lives:
        content.append(without_empty_columns(_lives_table(specimen)))
    if ratcheting := ratcheting_table(specimen.ratcheting):
        content.append(ratcheting)
    content += with_content(warnings)
    if notes := as_footnote(notice for notice in notices if notice.severity == "note"):
        content.append(Paragraph(text=notes, minor=True))
    return Section(
        title=specimen.name,
        remark=_remark(group, specimen),
        parts=content,
        folded=True,
        one_page=True,
        key=_key(specimen),
    )


def _remark(group: GroupResults, specimen: SpecimenResult) -> str:
    strain = _stable(group, specimen).strain_amplitude
    life = specimen.lives.get(group.examined or "")
    facts = [
        f"±{percent_text(strain)}" if strain else "",
        f"{specimen_life_text(life)} cycles" if life and life.cycles else "",
        _special_status(specimen),
    ]
    return " · ".join(fact for fact in facts if fact)


def _description(specimen: SpecimenResult) -> str:
    facts = [
        f"{cycles_text(specimen.cycles)} cycles under {specimen.control} control" if specimen.control else "",
        conditions_text(specimen.temperature, specimen.strain_rate, specimen.modulus),
        _BEHAVIOURS.get(specimen.behaviour, f"cyclic {specimen.behaviour}") if specimen.behaviour else "",
    ]
    files = [PurePosixPath(file).name for file in specimen.files[:_MAX_FILES_NAMED]]
    more = len(specimen.files) - _MAX_FILES_NAMED
    status = _special_status(specimen)
    sentences = [
        f"{', '.join(fact for fact in facts if fact)}." if any(facts) else "",
        f"Data: {', '.join(files)}{f' and {more} more' if more > 0 else ''}.",
        f"{status.capitalize()}: {specimen.reason}" if status and specimen.reason else "",
        f"Note: {specimen.note}" if specimen.note else "",
    ]
    return " ".join(sentence for sentence in sentences if sentence)


def _automatic_text(life: Life) -> str:
    return f"automatic: {specimen_life_text(life.automatic)}" if life.automatic else ""


def _lives_table(specimen: SpecimenResult) -> ReportTable:
    rows: list[Row] = []
    for name, life in specimen.lives.items():
        stable = life.stable or StableLoop(cycle=0)
        rows.append(
            [
                name,
                "by hand" if life.automatic or specimen.life_by_hand is not None else _STATUSES[life.status],
                Cell(text=specimen_life_text(life), detail=_automatic_text(life)),
                specimen_life_interval(life),
                cycles_text(stable.cycle or None),
                format_number(stable.stress_amplitude, 3),
                MISSING if stable.mean_stress is None else f"{stable.mean_stress:z.1f}",
                percent_number(stable.elastic_strain_amplitude),
                percent_number(stable.plastic_strain_amplitude),
                percent_number(stable.loop_width),
                format_number(stable.loop_energy, 3),
            ]
        )
    return ReportTable(
        caption=f"Lives of {specimen.name}, and the half-life hysteresis loop for each criterion.",
        spans=[
            ("", 2),
            ("Life (cycles)", 2),
            ("", 1),
            ("Stress (MPa)", 2),
            ("Strain ampl. (%)", 2),
            ("Loop (%, MJ/m³)", 2),
        ],
        header=[
            "Criterion",
            "Status",
            "Life",
            "95 % interval",
            "Cycle",
            *("Amplitude", "Mean", "Elastic", "Plastic", "Width", "Energy"),
        ],
        rows=rows,
    )
