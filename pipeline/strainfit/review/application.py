"""The Flask application: its screens, and the few requests that all of them make."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from flask import Flask, Response, redirect, render_template, send_file, url_for
from flask.typing import ResponseReturnValue
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from strainfit.core.numbers import format_number
from strainfit.core.wording import counted
from strainfit.report import cells
from strainfit.review.guards import HEADERS
from strainfit.review.messages import with_code
from strainfit.review.page import EXTENSION, Page, explanation
from strainfit.review.screens import constants, corrections, files, report, setup, specimens
from strainfit.review.session import Review

_CACHED_SECONDS = 86_400  # The address is new at each start, so a cached file is never out of date.


def create_application(review: Review) -> Flask:
    application = Flask(__name__)
    application.extensions[EXTENSION] = review
    application.config.update(MAX_FORM_MEMORY_SIZE=None, SEND_FILE_MAX_AGE_DEFAULT=_CACHED_SECONDS)
    templates = application.jinja_env
    templates.undefined, templates.trim_blocks, templates.lstrip_blocks = StrictUndefined, True, True
    templates.globals.update(cells=cells, counted=counted, number=format_number, explanation=explanation, zip=zip)
    templates.filters["with_code"] = with_code
    for screen in (setup, files, specimens, corrections, constants, report):
        application.register_blueprint(screen.routes)
    application.add_url_rule("/", "start", _start)
    application.add_url_rule("/status", "status", _status)
    application.add_url_rule("/plotly.js", "plotly", _plotly)
    application.after_request(_with_headers)
    application.register_error_handler(HTTPException, _failure)
    return application


def _start() -> ResponseReturnValue:
    page = Page()
    is_ready = page.state.specimens and page.review.draft_notices is None
    return redirect(url_for("specimens.show" if is_ready else "setup.show"))


def _status() -> dict[str, Any]:
    """The pages ask for this every second, and reload when the stamp changes."""
    page = Page(thorough=True)
    return {"version": page.state.version, "stamp": page.stamp, "activity": page.activity}


def _plotly() -> Response:
    """The Python package is needed only for this file, so it is found and not imported."""
    package = find_spec("plotly")
    assert package and package.origin
    return send_file(Path(package.origin).parent / "package_data" / "plotly.min.js", "text/javascript")


def _with_headers(response: Response) -> Response:
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def _failure(error: HTTPException) -> ResponseReturnValue:
    cause = getattr(error, "original_exception", None)
    text = f"An internal error occurred ({type(cause).__name__}: {cause}). Please report it." if cause else None
    return render_template("failure.html", title=error.name, text=text or error.description), error.code or 500
