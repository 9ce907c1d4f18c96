"""Screen 5: writing the report, and opening its files."""

import io
from pathlib import PurePosixPath

from flask import Blueprint, abort, request, send_file
from flask.typing import ResponseReturnValue

from strainfit.core.errors import InputError
from strainfit.review.doubts import is_reviewed
from strainfit.review.manual_changes import corrections_of
from strainfit.review.page import Page, current_review
from strainfit.review.state import CampaignState

routes = Blueprint("report", __name__)

_TITLE_BLOCK = {
    "laboratory": "Laboratory",
    "address": "Address",
    "customer": "Customer",
    "number": "Report number",
    "author": "Author",
    "date": "Date",
    "authorised_by": "Authorised by",
    "method": "Test method",
    "deviations": "Deviations from the method",
    "environment": "Environment",
    "date_received": "Specimens received on",
    "test_dates": "Dates of the tests",
}
_DOCUMENTS = {
    "report.pdf": "The report as PDF",
    "report_short.pdf": "The short report as PDF",
    "report.html": "The report as a web page",
}
_TABLES = {
    "tables.xlsx": "All tables, for Excel",
    "constants.csv": "The constants",
    "specimens.csv": "Lives and stable loops",
    "results.json": "All results, for programs",
}
_TYPES = {".pdf": "application/pdf", ".html": "text/html", ".png": "image/png", ".svg": "image/svg+xml"}
_DOWNLOADED = (".xlsx", ".csv")
# The report's page gets an origin of its own, so nothing in it can act on the campaign.
_POLICY = "sandbox allow-scripts allow-modals; default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'; "
_POLICY += "script-src 'unsafe-inline'"


@routes.route("/report", methods=["GET", "POST"])
def show() -> ResponseReturnValue:
    page = Page(write=_start)
    state, run = page.state, page.review.report
    if state.campaign is None:
        return page.render("unavailable.html", screen="report")
    files = run.files()
    failed = [
        name
        for name, (group, specimen) in state.specimens.items()
        if (outcome := page.groups[group.name].outcomes.get(name)) and outcome.failure and not specimen.excluded
    ]
    return page.render(
        "report.html",
        run=run,
        is_current=bool(files) and run.is_current(state),
        failed=failed,
        unreviewed=[name for name in state.specimens if not is_reviewed(state, name)],
        corrected=[name for name, (_, specimen) in state.specimens.items() if corrections_of(state, specimen)],
        title_block=_TITLE_BLOCK,
        documents={name: title for name, title in _DOCUMENTS.items() if name in files},
        tables={name: title for name, title in _TABLES.items() if name in files},
        cards=[name for name in files if name.startswith("cards/")],
    )


@routes.get("/results/<path:name>")
def result(name: str) -> ResponseReturnValue:
    path, suffix = current_review().report.path_of(name) or abort(404), PurePosixPath(name).suffix
    download = suffix in _DOWNLOADED or "download" in request.args
    # The content is read at once, because Windows cannot replace a file that is open.
    content = io.BytesIO(path.read_bytes())
    mimetype = None if suffix in _DOWNLOADED else _TYPES.get(suffix, "text/plain")
    response = send_file(content, mimetype, download, path.name, max_age=0)
    response.headers["Cache-Control"] = "no-store"
    # A browser's PDF viewer does not work in a sandbox.
    response.headers["Content-Security-Policy"] = "frame-ancestors 'none'" if suffix == ".pdf" else _POLICY
    return response


def _start(state: CampaignState) -> None:
    if state.campaign is None:
        raise InputError("The campaign has errors.", "Fix them under Set up.")
    current_review().report.start()
