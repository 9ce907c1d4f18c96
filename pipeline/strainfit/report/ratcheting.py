"""The ratcheting of a load-controlled test in words and as a table, for the terminal and the report."""

from strainfit.core.numbers import format_number
from strainfit.reduction.model import Ratcheting
from strainfit.report.cells import cycles_text
from strainfit.report.document import ReportTable

_COLUMNS = 7


def ratcheting_table(ratcheting: Ratcheting | None) -> ReportTable | None:
    if ratcheting is None:
        return None
    points = ratcheting.points
    shown = [points[at] for at in sorted({round(i * (len(points) - 1) / (_COLUMNS - 1)) for i in range(_COLUMNS)})]
    caption = f"Ratcheting: the mean strain changes by {100 * ratcheting.strain:+z.3f} % in total"
    if ratcheting.rate is not None:
        caption += f", and by {format_number(100 * ratcheting.rate, 2)} % per cycle in the middle half of the test"
    return ReportTable(
        caption=f"{caption}.",
        header=["Cycle", *(cycles_text(point.cycle) for point in shown)],
        rows=[["Mean strain (%)", *(f"{100 * point.mean_strain:z.3f}" for point in shown)]],
    )
