"""Screen 4: the curves and the constants, beside those without the manual changes."""

from dataclasses import dataclass
from functools import cached_property

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from strainfit.calibration.model import Calibration
from strainfit.calibration.usable import usable_text
from strainfit.core.models import Notice, most_severe_first
from strainfit.report.life_curve_text import life_curve_text
from strainfit.report.limit_table import limit_table
from strainfit.review.evaluation import GroupReview
from strainfit.review.fit_tables import BASIS_COLUMNS, fit_tables, summary_table
from strainfit.review.page import Page, specimen_url
from strainfit.review.plots.curves import ShownFit, cyclic_figure, known_quantities, life_figure, usual_quantity
from strainfit.review.plots.style import colour

routes = Blueprint("constants", __name__)


@dataclass(frozen=True)
class FitRow:
    review: GroupReview
    criterion: str
    shown: ShownFit

    @property
    def is_recommended(self) -> bool:
        return self.criterion == self.review.recommended

    @cached_property
    def warnings(self) -> list[Notice]:
        """Those of the diagnostics are added when these are done."""
        checked = self.review.checked()
        if checked and checked.examined == self.criterion:
            return most_severe_first(checked.warnings)
        return most_severe_first([*self.shown.fit.warnings, *self.review.data.notices])


@routes.route("/constants", methods=["GET", "POST"])
def show() -> ResponseReturnValue:
    page = Page()
    if not page.groups:
        return page.render("unavailable.html", screen="constants")
    reviews = [review for name, review in page.groups.items() if name in request.args.getlist("group")]
    reviews = reviews or [max(page.groups.values(), key=lambda review: len(review.group.specimens))]
    criteria = list(dict.fromkeys(name for review in page.groups.values() for name in review.criteria))
    chosen = [name for name in criteria if name in request.args.getlist("criterion")]
    pairs = [(review, name) for review in reviews for name in chosen or [review.examined or ""]]
    rows = [row for index, pair in enumerate(pairs) if (row := _fit_row(*pair, index, len(page.groups) > 1))]
    shown = [row.shown for row in rows]
    quantities = known_quantities(shown)
    quantity = next((key for key in quantities if key == request.args.get("quantity")), None) or usual_quantity(shown)
    return page.render(
        "constants.html",
        reviews=reviews,
        criteria=criteria,
        chosen=chosen or [row.criterion for row in rows],
        quantities=quantities,
        quantity=quantity,
        rows=rows,
        warning_count=len({notice for row in rows for notice in row.warnings if notice.severity != "note"}),
        tables=fit_tables([fit for each in shown for fit in each.fits]),
        basis_columns=BASIS_COLUMNS,
        usable_text=usable_text,
        life_curve_text=life_curve_text,
        life_figure=life_figure(shown, quantity, specimen_url),
        cyclic_figure=cyclic_figure(shown, specimen_url),
        limit_table=limit_table,
    )


@routes.get("/constants/summary")
def summary() -> ResponseReturnValue:
    """The recommended constants of one group. A specimen's page asks for them separately, so it waits for no fit."""
    review = Page().groups.get(request.args.get("group", "")) or abort(404)
    row = None if review.waiting else _fit_row(review, review.examined or "", 0, named=True)
    return render_template("summary.html", review=review, row=row, table=row and summary_table(row.shown.fits))


def _fit_row(review: GroupReview, criterion: str, index: int, named: bool) -> FitRow | None:
    if (fit := review.fit(criterion)) is None:
        return None
    automatic = review.automatic.fit(criterion)
    name = f"{review.group.name}, {criterion}" if named else criterion
    return FitRow(review, criterion, ShownFit(name, colour(index), fit, None if _same(fit, automatic) else automatic))


def _same(fit: Calibration, other: Calibration | None) -> bool:
    return other is None or (other.constants, other.points) == (fit.constants, fit.points)
