"""The tables that make each test traceable: its dimensions, its conditions and its first cycle."""

from collections.abc import Sequence

from strainfit.core.numbers import MISSING, format_number
from strainfit.core.wording import counted
from strainfit.model.geometry import SpecimenGeometry
from strainfit.reduction.model import FirstCycle, Waveform
from strainfit.report.cells import cycles_text, without_empty_columns
from strainfit.report.document import Cell, Paragraph, Part, ReportTable, Row, Section, as_cell, in_both
from strainfit.results.model import GroupResults
from strainfit.results.specimen import SpecimenEntry, SpecimenResult, load_ratios

TITLE = "Specimens and test conditions"

_MAX_UNFOLDED_SPECIMENS = 40
_LOGGED = "stress column"
_SOURCES = {
    "given": "settings",
    "sheet": "specimen sheet",
    "config": "config",
    "file": "file header",
    "force_and_stress": "force / stress in the file",
}


def parts(group: GroupResults) -> list[Part]:
    entries = [*group.specimens, *group.tensile_tests]
    tables = [in_both(_dimensions(entries)), _conditions(group.specimens), _first_cycles(group.specimens)]
    tables = [without_empty_columns(table) for table in tables if table.rows]
    # A table that says nothing but this is replaced by a sentence.
    logged = [table for table in tables if {tuple(map(str, row[1:])) for row in table.rows} == {(_LOGGED,)}]
    found: list[Part] = [
        table.model_copy(update={"caption": f"{table.caption} ({group.name})."})
        for table in tables
        if len(table.header) > 1 and table not in logged
    ]
    if (found or logged) and not any(entry.geometry and entry.geometry.area for entry in entries):
        text = "The cross-sections are not stated in the input files or in the config."
        found.insert(0, in_both(Paragraph(text=text + " All stresses are used as logged." * bool(logged))))
    if len(entries) > _MAX_UNFOLDED_SPECIMENS and found:
        return [Section(title="Tables", remark=counted(len(entries), "specimen"), parts=found, folded=True)]
    return found


def _number(value: float | None) -> str:
    """A stated value, with the digits that were typed."""
    return MISSING if value is None else f"{value:.6g}"


def _dimensions(entries: Sequence[SpecimenEntry]) -> ReportTable:
    rows: list[Row] = []
    for entry in entries:
        geometry = entry.geometry or SpecimenGeometry()
        rows.append(
            [
                Cell(text=entry.name, detail="tensile test" if entry.test == "tensile" else ""),
                _section_text(geometry),
                Cell(text=format_number(geometry.area), detail=_SOURCES.get(geometry.area_source or "", "")),
                _stress_origin(entry),
                Cell(text=_number(geometry.gauge_length), detail=_SOURCES.get(geometry.gauge_length_source or "", "")),
                *(text or MISSING for text in (entry.test_date, entry.machine, entry.fracture_location)),
            ]
        )
    header: Row = ["Specimen", "Section (mm)", "Area (mm²)", "Stress from", "Gauge length (mm)"]
    table = ReportTable(
        caption="Dimensions and test details of each specimen",
        header=[*header, "Test date", "Machine", "Fracture location"],
        rows=rows,
        note=_dimensions_note([entry.geometry for entry in entries if entry.geometry]),
    )
    return _shared_details_in_header(table)


def _shared_details_in_header(table: ReportTable) -> ReportTable:
    """A source that all specimens share is given once, below the heading, which halves the height of the table."""
    header, rows = list(table.header), [list(row) for row in table.rows]
    for column in range(1, len(header)):
        cells = [as_cell(row[column]) for row in rows]
        details = {cell.detail for cell in cells if cell.text != MISSING}
        if len(details) == 1 and all(details):
            header[column] = Cell(text=as_cell(header[column]).text, detail=details.pop())
            for row, cell in zip(rows, cells, strict=True):
                row[column] = cell.text
    return table.model_copy(update={"header": header, "rows": rows})


def _section_text(geometry: SpecimenGeometry) -> str:
    if geometry.diameter:
        bore = f", bore Ø\N{NO-BREAK SPACE}{_number(geometry.inner_diameter)}" if geometry.inner_diameter else ""
        return f"Ø\N{NO-BREAK SPACE}{_number(geometry.diameter)}{bore}"
    return f"{_number(geometry.width)} × {_number(geometry.thickness)}" if geometry.width else MISSING


def _stress_origin(entry: SpecimenEntry) -> str:
    if entry.geometry is None or entry.failure is not None or not entry.files:
        return MISSING
    return "force / area" if entry.geometry.area_used else _LOGGED


def _dimensions_note(geometries: list[SpecimenGeometry]) -> str:
    lengths = [each.gauge_length_used for each in geometries if each.gauge_length]
    sentences = {
        "The source of a value is given below it or below its heading.": any(
            each.area or each.gauge_length for each in geometries
        ),
        "A stress column is used as logged, and the area does not change it.": any(
            each.area and not each.area_used for each in geometries
        ),
        "Where a file holds an extension, it was divided by the gauge length.": any(lengths),
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _conditions(specimens: Sequence[SpecimenResult]) -> ReportTable:
    rows: list[Row] = []
    for specimen in specimens:
        waveform = specimen.waveform or Waveform()
        rows.append(
            [
                specimen.name,
                specimen.control or MISSING,
                Cell(text=waveform.shape or MISSING, detail=_holds_text(waveform)),
                _ratio_text(specimen, "strain_ratio"),
                _ratio_text(specimen, "stress_ratio"),
                _rate_cell(specimen),
                format_number(waveform.frequency, 3),
                _number(specimen.temperature),
            ]
        )
    header: Row = ["Specimen", "Control", "Waveform", "Strain ratio", "Stress ratio", "Strain rate (1/s)"]
    has_ratio = any(as_cell(cell).text != MISSING for row in rows for cell in row[3:5])
    notes = {
        "A ratio R is the minimum divided by the maximum, at half life.": has_ratio,
        "The waveform and the frequency are measured from the record, unless the specimen sheet states them.": any(
            specimen.waveform and specimen.files for specimen in specimens
        ),
    }
    return ReportTable(
        caption="Test conditions of each specimen",
        header=[*header, "Frequency (Hz)", "Temperature (°C)"],
        rows=rows,
        note=" ".join(sentence for sentence, applies in notes.items() if applies),
    )


def _holds_text(waveform: Waveform) -> str:
    holds = {"maximum": waveform.hold_at_peak, "minimum": waveform.hold_at_valley}
    return ", ".join(f"hold of {format_number(time, 2)} s at the {end}" for end, time in holds.items() if time)


def _ratio_text(specimen: SpecimenResult, name: str) -> str:
    if (ratio := getattr(specimen, name)) is not None:
        return f"{ratio:z.2f}"
    has_zero_maximum = load_ratios(specimen.lives).get(name, 0) is None
    return "−∞" if has_zero_maximum else MISSING


def _rate_cell(specimen: SpecimenResult) -> Cell:
    rate, measured = (format_number(each, 2) for each in (specimen.strain_rate, specimen.measured_strain_rate))
    return Cell(text=rate, detail="" if measured in (rate, MISSING) else f"measured {measured}")


def _first_cycles(specimens: Sequence[SpecimenResult]) -> ReportTable:
    firsts = {specimen.name: specimen.first_cycle for specimen in specimens if specimen.first_cycle}
    late = "A cycle after 1 is shown if the amplitude was ramped up, or if the earlier cycles were not logged."
    return ReportTable(
        caption="The first cycle of each specimen",
        spans=[("", 2), ("Stress (MPa)", 3), ("Strain (%)", 4)],
        header=["Specimen", "Cycle", *["Maximum", "Minimum", "Amplitude"] * 2, "Plastic amplitude"],
        rows=[[name, *_first_cycle_cells(first)] for name, first in firsts.items()],
        note=late if any(first.cycle > 1 for first in firsts.values()) else "",
    )


def _first_cycle_cells(first: FirstCycle) -> Row:
    stresses = first.peak_stress, first.valley_stress, first.stress_amplitude
    strains = first.peak_strain, first.valley_strain, first.strain_amplitude, first.plastic_strain_amplitude
    return [
        cycles_text(first.cycle),
        *(MISSING if stress is None else f"{stress:z.1f}" for stress in stresses),
        *(MISSING if strain is None else f"{100 * strain:z.3f}" for strain in strains),
    ]
