"""Compatibility of the cyclic curve with the strain-life constants, and Masing behaviour of the loops."""

from strainfit.calibration.compatibility.model import Compatibility
from strainfit.calibration.model import PER_REVERSAL, Calibration
from strainfit.core.numbers import format_number
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.report.cells import constant_cells, heading, interval_cell, percent_number
from strainfit.report.document import Cell, Paragraph, Part, ReportTable, Row, Section
from strainfit.report.figures.compatibility import draw_masing, draw_ratios
from strainfit.report.figures.style import Gallery
from strainfit.results.model import GroupResults

_TITLE = "Compatibility and Masing behaviour"
_STANDS_IN = {True: "Compatible K' and n' can stand in", False: "Compatible K' and n' cannot stand in"}
_MASING = {True: "Masing behaviour holds", False: "Masing behaviour does not hold"}


def section(group: GroupResults, gallery: Gallery) -> Section | None:
    compatibility, masing = group.compatibility, group.masing
    if compatibility is None or group.examined is None or not (compatibility.ratios or (masing and masing.branches)):
        return None
    parts: list[Part] = [Paragraph(text=compatibility.statement)]
    remarks = []
    if compatibility.ratios:
        remarks.append(
            "Compatibility is open" if compatibility.stands_in is None else _STANDS_IN[compatibility.stands_in]
        )
        caption = "The ratios of Durán et al. (2018) with 95 % bands. All are 1 for compatible constants."
        picture = gallery.draw("compatibility", caption, draw_ratios, compatibility.ratios)
        parts += [_sets(group, group.examined), picture, _ratios(compatibility)]
    if masing:
        parts.append(Paragraph(text=masing.statement))
    if masing and masing.holds is not None:
        remarks.append(_MASING[masing.holds])
        curve = _cyclic_curve(group.calibrations[group.examined])
        caption = "The rising branches of the stable loops by strain amplitude. With Masing behaviour they coincide."
        parts.append(gallery.draw("masing", caption, draw_masing, masing.branches, curve))
    return Section(title=_TITLE, parts=parts, remark=". ".join(remarks))


def _cyclic_curve(fit: Calibration) -> RambergOsgood | None:
    K, n = fit.value("K"), fit.value("n")
    return RambergOsgood(fit.modulus, K, n) if fit.modulus and K and n and not fit.flagged else None


def _sets(group: GroupResults, examined: str) -> ReportTable:
    titles = {examined: "Fitted one by one", "compatible": "Compatible", "compatible_3d": "3D method"}
    rows: list[Row] = [
        [
            Cell(text=title, detail="flagged" * fit.flagged, flagged=fit.flagged),
            *constant_cells(fit.constants, PER_REVERSAL, fit.flagged, 4),
        ]
        for name, title in titles.items()
        if (fit := group.calibrations.get(name))
    ]
    return ReportTable(
        caption="Three ways to the six constants, per reversal and with 95 % intervals.",
        header=["", *map(heading, PER_REVERSAL)],
        rows=rows,
        note="Compatible: n' = b/c and K' = σf'/εf'^n'. The 3D method lays one line through the specimens in log "
        "plastic strain, log stress and log life: by least orthogonal distance in the plane of the two amplitudes, and "
        "then by regression in life, with runouts as lower bounds. The plastic cut-off applies to it.",
    )


def _ratios(compatibility: Compatibility) -> ReportTable:
    """The intervals have one significant figure more than elsewhere, since the ratios are close to 1."""
    points = compatibility.ratios[:: len(compatibility.ratios) // 2]
    return ReportTable(
        caption="The ratios at the least, the middle and the greatest tested strain, with 95 % intervals.",
        header=["Strain amplitude (%)", "Re", "Rp", "Rσ"],
        rows=[
            [
                percent_number(point.strain_amplitude),
                *(interval_cell(ratio, format_number) for ratio in (point.elastic, point.plastic, point.stress)),
            ]
            for point in points
        ],
        note="Re and Rp are the cyclic curve's elastic and plastic strain over those of the laws of life, at one total "
        "strain. Rp strays where plastic strain is small and matters little, so Rσ decides. Three fits to the same "
        "specimens usually agree, so a ratio near 1 does not show that the laws themselves fit.",
    )
