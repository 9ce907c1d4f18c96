"""Screen 2: one specimen's history, loops, lives and warnings, with the form that corrects it."""

import math
from typing import Any

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from strainfit.calibration.diagnostics.model import LAW_NAMES
from strainfit.campaign.sheet import REVIEWED
from strainfit.core.models import most_severe_first
from strainfit.reduction.model import Life, ReducedSpecimen
from strainfit.report.criteria import sentence
from strainfit.results.specimen import SpecimenResult
from strainfit.review.doubts import is_reviewed, outliers, review_order
from strainfit.review.editor import Edit
from strainfit.review.evaluation import GroupReview
from strainfit.review.manual_changes import correction_edit, corrections_of, removal_edit
from strainfit.review.page import Page, requested_specimen, specimen_url
from strainfit.review.plots.curves import ShownFit, life_figure, usual_quantity
from strainfit.review.plots.history import Window, around_the_lives, history_figure
from strainfit.review.plots.loops import loop_figure, stored_loops, tensile_figure
from strainfit.review.plots.style import Spec, colour
from strainfit.review.state import CampaignState

routes = Blueprint("specimens", __name__)


@routes.route("/specimens", methods=["GET", "POST"])
def show() -> ResponseReturnValue:
    page = Page(
        correct=lambda state: correction_edit(state, requested_specimen(state), request.form),
        remove=lambda state: removal_edit(state, requested_specimen(state), request.form.get("column", "")),
        mark=_toggled_mark,
    )
    listed = review_order(page.state, page.groups)
    names, name = [each.specimen.name for each in listed], request.args.get("name")
    if not listed:
        return page.render("unavailable.html", screen="specimens")
    if name not in names:
        return redirect(url_for(".show", name=min(listed, key=lambda each: each.reviewed).specimen.name), 303)
    place = names.index(name)
    if request.form.get("action") == "mark" and not page.refusals and listed[place].reviewed:
        remaining = [each for each in listed[place:] + listed[:place] if not (each.reviewed or each.waiting)]
        if remaining:
            return redirect(url_for(".show", name=remaining[0].specimen.name), 303)
    current = listed[place]
    review = page.groups[current.group]
    result = review.results[current.specimen.name]
    tensile = getattr(result, "tensile", None)
    return page.render(
        "specimen.html",
        listed=listed,
        current=current,
        previous=names[place - 1],
        following=names[(place + 1) % len(names)],
        result=result,
        lives=_lives(review, result.name),
        warnings=most_severe_first(result.warnings),
        outlier=outliers(review).get(result.name),
        corrections=corrections_of(page.state, current.specimen),
        tensile=tensile and tensile_figure(tensile.curve),
        record=_record_view(review, result.name),
        curve=None if result.files else _place_on_the_curve(review, result.name),
        law_names=LAW_NAMES,
        colour=colour,
        definition=sentence,
    )


@routes.get("/specimens/history")
def history() -> dict[str, Any]:
    review, name, reduced = _requested_record()
    return history_figure(reduced, _lives(review, name), _window())


@routes.get("/specimens/loop")
def loop() -> dict[str, Any]:
    review, name, reduced = _requested_record()
    cycle, loops = _number("cycle"), stored_loops(reduced)
    if cycle is None or not loops:
        abort(404)
    return loop_figure(loops, _stable_cycle(review, name), cycle)


def _toggled_mark(state: CampaignState) -> Edit:
    name = requested_specimen(state).name
    was_reviewed = is_reviewed(state, name)
    edit = Edit(f"Marked {name} as {'not ' * was_reviewed}reviewed")
    edit.sheet.put(state.rows_by_name[name], REVIEWED, "" if was_reviewed else "yes")
    return edit


def _reduced(review: GroupReview, name: str) -> ReducedSpecimen | None:
    outcome = review.outcomes.get(name)
    return review.reduced(name) if outcome and outcome.reduction else None


def _requested_record() -> tuple[GroupReview, str, ReducedSpecimen]:
    page, name = Page(), request.args.get("name", "")
    review = page.groups[page.state.specimens[name][0].name] if name in page.state.specimens else abort(404)
    return review, name, _reduced(review, name) or abort(404)


def _number(key: str) -> float | None:
    number = request.args.get(key, type=float)
    return number if number is not None and math.isfinite(number) else None


def _window() -> Window | None:
    first, last = _number("from"), _number("to")
    return (first, last) if first is not None and last is not None and first < last else None


def _lives(review: GroupReview, name: str) -> dict[str, Life]:
    result = review.results[name]
    return result.lives if isinstance(result, SpecimenResult) and result.test == "fatigue" else {}


def _stable_cycle(review: GroupReview, name: str) -> float:
    lives = _lives(review, name)
    preferred = [lives.get(review.group.settings.calibration.criterion or ""), *lives.values()]
    middle = review.reduced(name).summary.cycles / 2
    return next((life.stable.cycle for life in preferred if life and life.stable), middle)


def _place_on_the_curve(review: GroupReview, name: str) -> Spec | None:
    """A specimen without files can only be judged against the others."""
    criterion = next(iter(_lives(review, name)), "")
    if (fit := review.fit(criterion)) is None:
        return None
    shown = [ShownFit(criterion, colour(0), fit)]
    return life_figure(shown, usual_quantity(shown), specimen_url, marked=name)


def _record_view(review: GroupReview, name: str) -> dict[str, Any] | None:
    """At first the loop at the earliest life is shown, which is the one that a reviewer wants to compare."""
    if (reduced := _reduced(review, name)) is None:
        return None
    lives, loops = _lives(review, name), stored_loops(reduced)
    earliest = min((life.cycles for life in lives.values() if life.cycles), default=reduced.summary.cycles)
    return {
        "history": history_figure(reduced, lives, _window()),
        "end": around_the_lives(lives),
        "loop": loop_figure(loops, _stable_cycle(review, name), earliest) if loops else None,
        "loop_cycles": [loop.cycle for loop in loops],
    }
