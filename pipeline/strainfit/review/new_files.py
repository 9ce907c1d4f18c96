"""Files in the folder that no specimen uses yet, and the rows of the sheet that add them."""

import os
from collections.abc import Collection, Iterator
from pathlib import Path

from strainfit.campaign.drafting.writing import Row, draft_rows
from strainfit.campaign.loading import UNNAMED_GROUP
from strainfit.core.errors import InputError
from strainfit.core.wording import counted
from strainfit.io.formats.folders import list_folder
from strainfit.review.editor import Edit
from strainfit.review.forms import group_names, list_groups
from strainfit.review.state import CampaignState

_CONDITIONS = ("temperature", "strain_rate")


def raw_folder(state: CampaignState) -> Path:
    if state.campaign is None:
        raise InputError("The campaign has errors.", "Fix them under Set up.")
    return state.config.parent / state.campaign.config.raw_data


def unused_files(state: CampaignState) -> list[str]:
    """Relative to the folder of the raw data."""
    names = [name for _, specimen in state.specimens.values() for name in specimen.files]
    names += state.campaign.input_files() if state.campaign else []
    root, used = raw_folder(state), {os.path.normpath(state.config.parent / name) for name in names}
    return [name for name in _all_files(root) if os.path.normpath(root / name) not in used]


def addition_edit(state: CampaignState, selected: Collection[str]) -> Edit:
    """The files are matched to specimens as in a new draft."""
    root = raw_folder(state)
    if not (files := [root / name for name in unused_files(state) if name in selected]):
        raise InputError("No file is selected.", "Tick the files that you want to add.")
    rows = draft_rows(root, files, _all_files(root))
    edit, taken = Edit(f"Added {counted(len(rows), 'specimen')}"), {name.casefold() for name in state.specimens}
    for index, row in enumerate(rows, state.row_count):
        name = str(row["specimen"])
        unique = f"{name} ({index + 1})" if name.casefold() in taken else name
        edit.sheet.cells[index] = dict(_cells(state, row)) | {"specimen": unique}
    list_groups(state, edit)
    return edit


def _all_files(root: Path) -> list[str]:
    return [file.relative_to(root).as_posix() for file in list_folder(root).files] if root.is_dir() else []


def _cells(state: CampaignState, row: Row) -> Iterator[tuple[str, str]]:
    groups = group_names(state)
    for key, value in row.items():
        # A heading of the user's own may state another unit than that of the draft.
        is_unsafe = key in _CONDITIONS and (key not in state.columns or state.heading(key) != key)
        is_default = key not in state.columns and (key == "group" or (key, value) == ("test", "fatigue"))
        if (key, value, len(groups)) == ("group", UNNAMED_GROUP, 1):
            value = groups[0]
        if value is not None and not (is_unsafe or is_default):
            yield key, str(value)
