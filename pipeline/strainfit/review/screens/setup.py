"""Screen 1: the material, the groups and the specimen sheet, in tables."""

from typing import get_args

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from strainfit.campaign.model import TestKind
from strainfit.campaign.sheet import REVIEWED
from strainfit.core.catalogue.campaign import FILES_NOT_READ, SECTION_NEEDED, STRAIN_NEEDED
from strainfit.core.catalogue.reduction import NO_STRAIN_AMPLITUDE
from strainfit.core.numbers import format_number
from strainfit.io.formats.archive import real_file
from strainfit.model.material import MaterialFamily
from strainfit.model.settings.reduction import DEFAULT_CRITERIA
from strainfit.review.evaluation import GroupReview
from strainfit.review.forms import NEW_ROW, group_names
from strainfit.review.new_files import addition_edit, raw_folder, unused_files
from strainfit.review.page import Page
from strainfit.review.state import Problem

routes = Blueprint("setup", __name__)

_MATERIAL = {
    "name": ("Material", ""),
    "family": ("Family", ""),
    "modulus": ("E", "MPa"),
    "poisson": ("Poisson's ratio", ""),
    "yield_strength": ("Rp0.2", "MPa"),
    "tensile_strength": ("Rm", "MPa"),
    "fracture_strength": ("True fracture strength", "MPa"),
    "reduction_of_area": ("Reduction of area", "fraction"),
}
# The columns that can be added to the sheet, with the unit that applies if the heading gives none.
_COLUMNS = {
    "specimen": "",
    "group": "",
    "test": "",
    "files": "",
    "sheet": "",
    "strain_amplitude": "mm/mm",
    "temperature": "°C",
    "strain_rate": "1/s",
    "modulus": "MPa",
    **dict.fromkeys(("diameter", "width", "thickness", "gauge_length", "fracture_diameter"), "mm"),
    "area": "mm²",
    "cycles": "",
    "stress_amplitude": "MPa",
    "plastic_strain_amplitude": "mm/mm",
    "mean_stress": "MPa",
    "stress_ratio": "",
    "strain_ratio": "",
    **dict.fromkeys(("test_date", "machine", "fracture_location", "waveform"), ""),
    "frequency": "Hz",
    "runout": "",
    "exclude": "",
    "reason": "",
    "note": "",
}
_SHORT_REMEDIES = {
    "files": "A file of this name is not in the folder of the raw data.",
    "diameter": "The file holds a force, so a valid cross-section is needed.",
    "width": "Give both the width and the thickness.",
    "gauge_length": "The file holds an extension, so the gauge length is needed.",
}
# The table itself shows these, beside the fields that fix them.
_SHOWN_IN_THE_TABLE = {each.code for each in (FILES_NOT_READ, SECTION_NEEDED, STRAIN_NEEDED)}


@routes.route("/setup", methods=["GET", "POST"])
def show() -> ResponseReturnValue:
    page = Page()
    state, form = page.state, page.form
    reading_problems = _reading_problems(page)
    form.problems += [problem for problem in reading_problems.values() if problem.column]
    wanted = [*request.args.getlist("column"), *form.typed_columns(), *(each.column for each in form.problems)]
    added = [key for key in _COLUMNS if key in wanted or key in ("specimen", "group", "files")]
    columns = [key for key in dict.fromkeys(["specimen", *state.columns, *added]) if key != REVIEWED]
    with_unit = {column.index for column in state.table.columns if column.unit} if state.table else set()
    notices = [*(page.review.draft_notices or []), *(state.campaign.notices if state.campaign else [])]
    return page.render(
        "setup.html",
        material=_MATERIAL,
        found={name: _found_values(review) for name, review in page.groups.items()},
        choices={"family": get_args(MaterialFamily), "test": get_args(TestKind), "group": group_names(state)},
        default_criteria=", ".join(DEFAULT_CRITERIA),
        columns={key: "" if state.columns.get(key) in with_unit else _COLUMNS.get(key, "") for key in columns},
        addable=[key for key in _COLUMNS if key not in columns],
        new_row=f"{NEW_ROW}0",
        reading_problems=reading_problems,
        notices=[notice for notice in notices if notice.code not in _SHOWN_IN_THE_TABLE],
    )


@routes.route("/new-files", methods=["GET", "POST"])
def new_files() -> ResponseReturnValue:
    page = Page(add=lambda state: addition_edit(state, request.form.getlist("file")))
    if page.state.campaign is None:
        return page.render("unavailable.html", screen="setup")
    if request.form.get("action") == "add" and not page.refusals:
        return redirect(url_for(".show"), 303)
    return page.render("new_files.html", unused=unused_files(page.state), folder=raw_folder(page.state).resolve())


def _found_values(review: GroupReview) -> dict[str, str]:
    """What applies to a group while its fields are empty: the values from its specimens and its tensile tests."""
    measured = {} if review.waiting else review.data.material.model_dump()
    found = {key: format_number(value) for key, value in measured.items() if isinstance(value, float)}
    for key in ("temperature", "strain_rate"):
        values = {getattr(each, key) for each in review.group.specimens if each.test != "tensile"} - {None}
        found[key] = "various" if len(values) > 1 else "".join(f"{value:g}" for value in values)
    return found


def _reading_problems(page: Page) -> dict[str, Problem]:
    """What the reduction of each specimen lacks. A problem without a column is fixed in the preview of the files."""
    problems = {}
    for name, (group, specimen) in page.state.specimens.items():
        outcome, row = page.groups[group.name].outcomes.get(name), page.state.rows_by_name[name]
        if outcome and outcome.failure:
            field = outcome.field if outcome.field in _SHORT_REMEDIES else None
            if not all(real_file(page.state.config.parent / file).exists() for file in specimen.files):
                field = "files"
            text = _SHORT_REMEDIES[field] if field else page.state.readable(outcome.failure)
            problems[name] = Problem(text, name, row, field)
        elif outcome and outcome.reduction and NO_STRAIN_AMPLITUDE.is_in(outcome.reduction.warnings):
            text = "No file holds a strain, so its amplitude is needed for a strain-life curve."
            problems[name] = Problem(text, name, row, "strain_amplitude")
    return problems
