"""Compatibility of the cyclic curve with the strain-life constants, and Masing behaviour of the loops."""

from strainfit.calibration.compatibility.model import Compatibility
from strainfit.calibration.model import PER_REVERSAL, Calibration
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.report.cells import constant_cells, estimate_cell, heading, percent_number
from strainfit.report.document import Cell, Paragraph, Part, ReportTable, Row, Section
from strainfit.report.figures.compatibility import draw_masing, draw_ratios
from strainfit.report.figures.gallery import Gallery
from strainfit.results.model import GroupResults

_TITLE = "Compatibility and Masing behaviour"
_COMPATIBLE = {
    True: "The constants are compatible",
    False: "The constants are not compatible",
    None: "Compatibility cannot be decided",
}
_MASING = {True: "The loops show Masing behaviour", False: "The loops show non-Masing behaviour"}


def section(group: GroupResults, gallery: Gallery) -> Section | None:
    compatibility, masing = group.compatibility, group.masing
    if compatibility is None or group.examined is None or not (compatibility.ratios or (masing and masing.branches)):
        return None
    parts: list[Part] = [Paragraph(text=compatibility.statement)]
    remarks = []
    if compatibility.ratios:
        remarks.append(_COMPATIBLE[compatibility.stands_in])
        caption = "Compatibility ratios of Durán et al. (2018), with 95 % confidence bands. Ideally, they equal 1."
        picture = gallery.draw("compatibility", caption, draw_ratios, compatibility.ratios)
        parts += [_sets(group, group.examined), picture, _ratios(compatibility)]
    if masing:
        parts.append(Paragraph(text=masing.statement))
    if masing and masing.holds is not None:
        remarks.append(_MASING[masing.holds])
        curve = _cyclic_curve(group.calibrations[group.examined])
        caption = "Rising branches of the half-life hysteresis loops. For Masing behaviour, they coincide."
        parts.append(gallery.draw("masing", caption, draw_masing, masing.branches, curve))
    return Section(title=_TITLE, parts=parts, remark=". ".join(remarks))


def _cyclic_curve(fit: Calibration) -> RambergOsgood | None:
    K, n = fit.value("K"), fit.value("n")
    return RambergOsgood(fit.modulus, K, n) if fit.modulus and K and n and not fit.flagged else None


def _sets(group: GroupResults, examined: str) -> ReportTable:
    titles = {examined: "Separate fits", "compatible": "Compatible", "compatible_3d": "3D method"}
    rows: list[Row] = [
        [
            Cell(text=title, detail="flagged" * fit.flagged, flagged=fit.flagged),
            *constant_cells(fit.constants, PER_REVERSAL, fit.flagged, 4),
        ]
        for name, title in titles.items()
        if (fit := group.calibrations.get(name))
    ]
    return ReportTable(
        caption="Constants per reversal by three methods, with 95 % confidence intervals.",
        header=["Method", *map(heading, PER_REVERSAL)],
        rows=rows,
        note="Compatible: n' = b/c and K' = σf'/εf'^n'. The 3D method fits one straight line to the logarithms of "
        "plastic strain, stress and life. It uses orthogonal regression for the two amplitudes, and then regression of "
        "life, with runouts as lower bounds. Specimens below the plastic strain cut-off are not used.",
    )


def _ratios(compatibility: Compatibility) -> ReportTable:
    points = compatibility.ratios[:: len(compatibility.ratios) // 2]
    return ReportTable(
        caption="Compatibility ratios across the tested strains, with 95 % confidence intervals.",
        header=["Strain amplitude (%)", "Re", "Rp", "Rσ"],
        rows=[
            [
                percent_number(point.strain_amplitude),
                *map(estimate_cell, (point.elastic, point.plastic, point.stress)),
            ]
            for point in points
        ],
        note="Re and Rp are the elastic and the plastic strain of the cyclic curve, divided by those of the "
        "strain-life curve at the same total strain. Rσ is the compatible stress divided by the fitted stress. "
        "Compatibility is judged by Rσ, because Rp is sensitive where the plastic strain is small. Fits to the same "
        "specimens usually agree, so a ratio near 1 does not show that the models are adequate.",
    )
