"""Saving and undoing edits. The two files are the only state, apart from the history that undo needs."""

import threading
import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from strainfit.campaign.editing.config import KeyPath, edited_config
from strainfit.campaign.editing.saving import Contents, EditConflictError, read_contents, replace_contents, version_of
from strainfit.campaign.editing.sheet import SheetChanges, edited_sheet
from strainfit.core.errors import InputError
from strainfit.review.state import CampaignState, Problem, problems_of, read_state

# A pattern in the sheet may match a new file at any time, so an unchanged campaign is loaded again after this long.
_RELOAD_SECONDS = 10


@dataclass
class Edit:
    """`label` says what was done, as in "Excluded S07"."""

    label: str
    config: list[tuple[KeyPath, object]] = field(default_factory=list)
    sheet: SheetChanges = field(default_factory=SheetChanges)


class EditRefusedError(Exception):
    """Nothing was saved. The rows of the `problems` are those of the sheet before the edit."""

    def __init__(self, *problems: Problem) -> None:
        self.problems = list(problems)


@dataclass(frozen=True)
class _SavedEdit:
    label: str
    before: Contents
    version_after: str


class Editor:
    def __init__(self, config: Path) -> None:
        self.lock = threading.RLock()
        self._state, self._read_at = read_state(config), time.monotonic()
        self._history: list[_SavedEdit] = []

    def current(self, thorough: bool = False) -> CampaignState:
        """The state of the files as they are now. A `thorough` look also finds new raw files."""
        with self.lock:
            state = self._state
            is_old = thorough and time.monotonic() - self._read_at > _RELOAD_SECONDS
            if is_old or read_contents([state.config, state.sheet]) != state.contents:
                self._state, self._read_at = read_state(state.config), time.monotonic()
            return self._state

    def based_on(self, version: str) -> CampaignState:
        if (state := self.current()).version != version:
            raise EditConflictError.create()
        return state

    def save(self, state: CampaignState, edit: Edit) -> None:
        """A valid campaign is never made invalid. One with errors accepts any edit, since it may need several."""
        with self.lock:
            try:
                after = dict(state.contents)
                if edit.config:
                    after[state.config] = edited_config(state.config, after[state.config], edit.config)
                if edit.sheet:
                    after[state.sheet] = edited_sheet(state.sheet, after[state.sheet], edit.sheet)
            except InputError as error:
                raise EditRefusedError(*problems_of(error, state)) from None
            if after == state.contents:
                return
            edited = _edited_state(state, after)
            if problems := _outside_files(state, edited) or (edited.problems if state.campaign else []):
                raise EditRefusedError(*(_before_the_edit(problem, state, edit.sheet) for problem in problems))
            replace_contents(state.contents, after)
            self._history.append(_SavedEdit(edit.label, state.contents, version_of(after)))

    def undoable(self, state: CampaignState) -> str | None:
        """The label of the last edit. After a change in another program there is none, since undo would discard it."""
        return next((last.label for last in self._history[-1:] if last.version_after == state.version), None)

    def undo(self, state: CampaignState) -> str:
        with self.lock:
            if self.undoable(state) is None:
                raise EditConflictError.create()
            replace_contents(state.contents, self._history[-1].before)
            return self._history.pop().label


def _edited_state(state: CampaignState, contents: Contents) -> CampaignState:
    with TemporaryDirectory() as folder:
        stand_ins = {path: Path(folder, path.name) for path in contents}
        for path, stand_in in stand_ins.items():
            stand_in.write_bytes(contents[path])
        return read_state(state.config, stand_ins)


def _outside_files(state: CampaignState, edited: CampaignState) -> list[Problem]:
    """The pages show what is in a specimen's files, so an edit must not bring in a file from elsewhere."""
    known = {name for _, specimen in state.specimens.values() for name in specimen.files}
    text = "This file is outside the campaign. Copy it into the folder of the raw data."
    return [
        Problem(text, name, edited.rows_by_name.get(name), "files")
        for name, (_, specimen) in edited.specimens.items()
        if not all(file in known or edited.holds(file) for file in specimen.files)
    ]


def _before_the_edit(problem: Problem, state: CampaignState, changes: SheetChanges) -> Problem:
    if problem.row is None:
        return problem
    rows = [row for row in range(state.row_count) if row not in changes.removed]
    row = [*rows, *sorted(row for row in changes.cells if row >= state.row_count)][problem.row]
    typed = list(changes.cells.get(row, {}))
    is_a_column = problem.column in (*state.columns, *typed, "reason", "files", "group")
    return replace(problem, row=row, column=problem.column if is_a_column else next(iter(typed), None))
