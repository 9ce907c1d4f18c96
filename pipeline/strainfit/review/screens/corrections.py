"""Screen 3: every manual change with its reason, beside the automatic result."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from strainfit.review.manual_changes import corrections_of, removal_edit
from strainfit.review.page import Page, requested_specimen

routes = Blueprint("corrections", __name__)


@routes.route("/corrections", methods=["GET", "POST"])
def show() -> ResponseReturnValue:
    page = Page(remove=lambda state: removal_edit(state, requested_specimen(state), request.form.get("column", "")))
    if page.state.campaign is None:
        return page.render("unavailable.html", screen="corrections")
    changed = [
        (group.name, page.groups[group.name].results[name], corrections)
        for name, (group, specimen) in page.state.specimens.items()
        if (corrections := corrections_of(page.state, specimen))
    ]
    return page.render("corrections.html", changed=changed)
