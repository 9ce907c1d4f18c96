"""What every screen does with a request: it saves the submitted edit, if there is one, and shows the current state."""

from collections.abc import Callable
from functools import cache, cached_property
from http import HTTPStatus
from typing import Any

from flask import current_app, render_template, request, url_for
from flask.typing import ResponseReturnValue

from strainfit.campaign.editing.config import lookup
from strainfit.campaign.editing.saving import EditConflictError
from strainfit.campaign.model import Specimen
from strainfit.core.errors import InputError
from strainfit.core.warning_index import Explanation, explain
from strainfit.review.editor import Edit, EditRefusedError
from strainfit.review.evaluation import GroupReview
from strainfit.review.forms import Form, typed_edit
from strainfit.review.manual_changes import inclusion_edit, is_excluded_by_draft
from strainfit.review.session import Review
from strainfit.review.state import CampaignState, Problem, problems_of
from strainfit.workflow.fingerprints import digest

EXTENSION = "strainfit"
Action = Callable[[CampaignState], Edit | None]


def current_review() -> Review:
    return current_app.extensions[EXTENSION]


def requested_specimen(state: CampaignState) -> Specimen:
    name = request.values.get("name", "")
    if name not in state.specimens:
        raise InputError(f'The campaign has no specimen "{name}".', "Reload the page.")
    return state.specimens[name][1]


def specimen_url(name: str) -> str:
    return url_for("specimens.show", name=name)


@cache
def explanation(code: str) -> Explanation:
    return explain(code)


def _readable_again(state: CampaignState, groups: dict[str, GroupReview]) -> list[str]:
    """The specimens that the draft excluded, and whose files can now be read."""
    return [
        name
        for name, (group, specimen) in state.specimens.items()
        if is_excluded_by_draft(specimen) and (outcome := groups[group.name].outcomes.get(name)) and not outcome.failure
    ]


class Page:
    """A submitted form names its `action`. Every screen knows a few, and `actions` adds its own."""

    def __init__(self, thorough: bool = False, **actions: Action) -> None:
        self.review = current_review()
        self.message, self.status = "", HTTPStatus.OK
        self.refusals: list[Problem] = []
        self._thorough = thorough
        if request.method == "POST":
            self._submit({"save": lambda state: typed_edit(state, request.form), "include": self._inclusion, **actions})
        self.state = self.review.editor.current(thorough)
        typed = request.form.to_dict() if self.refusals else {}
        self._checks_finished = self.review.evaluator.checks_finished  # before the screen looks at any of them
        self.form = Form(self.state, typed, [*self.refusals, *self.state.problems])

    @cached_property
    def groups(self) -> dict[str, GroupReview]:
        return self.review.groups(self.state, self._thorough)

    @property
    def title(self) -> str:
        return str(lookup(self.state.document, ["title"]) or self.state.config.parent.name)

    @property
    def undoable(self) -> str | None:
        return self.review.editor.undoable(self.state)

    @property
    def conflict(self) -> bool:
        return self.status == HTTPStatus.CONFLICT

    @cached_property
    def progress(self) -> tuple[str, int, int] | None:
        return self.review.report.progress

    @property
    def activity(self) -> str:
        if self.progress:
            return "Writing the report"
        total = sum(len(group.keys) for group in self.groups.values())
        waiting = sum(group.waiting for group in self.groups.values())
        return f"Reducing: {total - waiting} of {total}" if waiting else ""

    @cached_property
    def stamp(self) -> str:
        """Changes whenever a page may have something new to show."""
        finished = [[group.keys[name] for name in group.outcomes] for group in self.groups.values()]
        return digest(self.state.version, finished, self.progress, self._checks_finished)

    @property
    def readable_again(self) -> list[str]:
        return _readable_again(self.state, self.groups)

    def render(self, template: str, **context: Any) -> ResponseReturnValue:
        if self.review.ended.is_set():
            template = "ended.html"
        return render_template(template, page=self, form=self.form, **context), self.status

    def _inclusion(self, state: CampaignState) -> Edit:
        return inclusion_edit(state, _readable_again(state, self.review.groups(state)))

    def _submit(self, actions: dict[str, Action]) -> None:
        editor, action = self.review.editor, request.form.get("action", "")
        with editor.lock:
            try:
                if self.review.report.progress:
                    raise InputError("The report is being written.", "Wait until it is finished, then try again.")
                if action == "quit":
                    self.review.ended.set()
                    return
                state = editor.based_on(request.form.get("version", ""))
                if action == "undo":
                    self.message = f"Undone: {editor.undo(state)}"
                elif action not in actions or state.table is None:
                    raise InputError("This is not possible on this page.", "Reload it.")
                elif edit := actions[action](state):
                    editor.save(state, edit)
                    self.message = edit.label
            except EditRefusedError as refused:
                self.status, self.refusals = HTTPStatus.UNPROCESSABLE_ENTITY, refused.problems
            except InputError as error:
                is_conflict = isinstance(error, EditConflictError)
                self.status = HTTPStatus.CONFLICT if is_conflict else HTTPStatus.UNPROCESSABLE_ENTITY
                self.refusals = problems_of(error, editor.current())
