"""Screen 4: the curves and the constants, beside those without the manual changes."""

from dataclasses import dataclass

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from strainfit.calibration.model import PER_REVERSAL, Calibration, Curve
from strainfit.core.models import most_severe_first
from strainfit.report.figures.marks import amplitude_of
from strainfit.report.limit_table import limit_table
from strainfit.review.evaluation import GroupReview
from strainfit.review.page import Page
from strainfit.review.plots.curves import QUANTITIES, ShownFit, cyclic_figure, life_figure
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
    quantity = next((key for key in QUANTITIES if key == request.args.get("quantity")), None) or _usual_quantity(shown)

    def link(name: str) -> str:
        return url_for("specimens.show", name=name)

    return page.render(
        "constants.html",
        reviews=reviews,
        criteria=criteria,
        chosen=chosen or [row.criterion for row in rows],
        is_explicit=bool(chosen),
        quantities=QUANTITIES,
        quantity=quantity,
        rows=rows,
        names=PER_REVERSAL,
        life_figure=life_figure(shown, quantity, link),
        cyclic_figure=cyclic_figure(shown, link),
        limit_table=limit_table,
        most_severe_first=most_severe_first,
    )


@routes.get("/constants/summary")
def summary() -> ResponseReturnValue:
    """The recommended constants of one group. A specimen's page asks for them separately, so it waits for no fit."""
    review = Page().groups.get(request.args.get("group", "")) or abort(404)
    row = None if review.waiting else _fit_row(review, review.examined or "", 0, named=True)
    return render_template("summary.html", review=review, rows=[row] if row else [], names=PER_REVERSAL)


def _fit_row(review: GroupReview, criterion: str, index: int, named: bool) -> FitRow | None:
    if (fit := review.fit(criterion)) is None:
        return None
    automatic = review.automatic.fit(criterion)
    name = f"{review.group.name}, {criterion}" if named else criterion
    return FitRow(review, criterion, ShownFit(name, colour(index), fit, None if _same(fit, automatic) else automatic))


def _same(fit: Calibration, other: Calibration | None) -> bool:
    return other is None or (other.constants, other.points) == (fit.constants, fit.points)


def _usual_quantity(shown: list[ShownFit]) -> Curve:
    points = [point for each in shown for point in each.fit.points]
    is_stress_life = any(each.fit.stress_life for each in shown)
    return "total" if any(amplitude_of(point, "total") for point in points) and not is_stress_life else "stress"
