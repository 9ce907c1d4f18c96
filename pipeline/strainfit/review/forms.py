"""The fields of the pages. Each stands for a key of the config or a cell of the sheet, and its name says which."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from strainfit.campaign.editing.config import KeyPath, Renamed, lookup
from strainfit.core.errors import InputError
from strainfit.core.wording import counted
from strainfit.model.material import DESCRIPTIVE_KEYS
from strainfit.review.editor import Edit
from strainfit.review.state import CampaignState, Problem

NEW_ROW = "\n"  # followed by a number. No specimen has such a name.
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,15})(\.\d+)?([eE][-+]?\d{1,2})?")
_LISTS = {("reduction", "criteria")}


@dataclass(frozen=True)
class Field:
    """`saved` is the text in the file. `value` differs from it if the user's text could not be saved."""

    name: str
    saved: str
    value: str
    errors: list[str]


@dataclass
class Form:
    """`typed` holds the submitted fields of an edit that was not saved, so that the user need not type them again."""

    state: CampaignState
    typed: Mapping[str, str]
    problems: list[Problem]

    def config(self, *keys: str) -> Field:
        dotted = ".".join(keys)
        errors = [each.text for each in self.problems if each.key and f"{each.key}.".startswith(f"{dotted}.")]
        return self._field(["config", *keys], _as_text(lookup(self.state.document, keys)), errors)

    def cell(self, specimen: str, column: str) -> Field:
        row = _row_of(self.state, specimen)
        errors = [each.text for each in self.problems if each.row == row and (each.column or "specimen") == column]
        return self._field(["cell", specimen, column], self.state.cell(row, column), errors)

    def removal(self, specimen: str) -> Field:
        return self._field(["remove", specimen], "", [])

    def group_name(self, name: str) -> Field:
        return self._field(["group", name], name, [])

    def plain(self, name: str, default: str = "") -> Field:
        """A field that a screen interprets itself. Its problems name it as their key."""
        errors = [each.text for each in self.problems if each.key == name]
        return Field(name, default, self.typed.get(name, default), errors)

    def typed_columns(self) -> list[str]:
        return [parts[2] for parts in map(_parts, self.typed) if parts[:1] == ["cell"]]

    def _field(self, parts: list[str], saved: str, errors: list[str]) -> Field:
        name = json.dumps(parts)
        return Field(name, saved, self.typed.get(name, saved), errors)


def group_names(state: CampaignState) -> list[str]:
    if state.campaign:
        return [group.name for group in state.campaign.groups]
    cells = (state.cell(row, "group") for row in range(state.row_count))
    return _distinct([*_listed_groups(state), *filter(None, cells)])


def typed_edit(state: CampaignState, typed: Mapping[str, str]) -> Edit | None:
    edit, renamed, count = Edit(""), {}, 0
    for name, text in typed.items():
        text = text.strip()
        match _parts(name):
            case ["config", *keys] if _is_editable(keys):
                edit.config.append((tuple(keys), _as_value(tuple(keys), text)))
            case ["cell", specimen, column]:
                edit.sheet.put(_row_of(state, specimen), column, text)
            case ["remove", specimen] if text and specimen in state.rows_by_name:
                edit.sheet.removed.add(state.rows_by_name[specimen])
            case ["group", group] if text != group:
                renamed[group] = text
            case _:
                continue
        count += 1
    list_groups(state, edit)
    _rename_groups(state, edit, renamed)
    edit.label = f"Saved {counted(count, 'change')}"
    return edit if count else None


def _parts(name: str) -> list[str]:
    try:
        parts = json.loads(name)
    except ValueError:
        return []
    return parts if isinstance(parts, list) and all(isinstance(part, str) for part in parts) else []


def _row_of(state: CampaignState, specimen: str) -> int:
    if specimen in state.rows_by_name:
        return state.rows_by_name[specimen]
    if not re.fullmatch(rf"{NEW_ROW}\d{{1,6}}", specimen):
        raise InputError(f'The sheet has no specimen "{specimen}".', "Reload the page.")
    return state.row_count + int(specimen)


def _is_editable(keys: Sequence[str]) -> bool:
    """No key that names a file or a folder can be set here, so the pages cannot be made to show another file."""
    match keys:
        case ["groups", _, "temperature" | "strain_rate"] | ["title"] | ["reduction", "criteria"]:
            return True
        case ["groups", _, *rest]:
            return rest[:1] in (["material"], ["calibration"]) and _is_editable(rest)
        case ["report", key]:
            return key.strip().casefold() != "logo"
    return len(keys) > 1 and keys[0] in ("material", "reading", "calibration")


def _as_text(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_as_text, value))
    if isinstance(value, float) and math.isfinite(value):
        return f"{value:.15g}"
    return "" if value is None else json.dumps(value) if isinstance(value, bool) else " ".join(str(value).split())


def _as_value(keys: KeyPath, text: str) -> object:
    """Anything that is not plainly a number is stored as text, for the validation of the config to read or refuse."""
    if not text:
        return None
    if keys in _LISTS:
        return re.findall(r"[^\s,;]+", text)
    if keys[-1] == "true_measures":
        return {"true": True, "false": False}.get(text, text)
    is_text = (
        keys[0] in ("title", "report")
        or keys[-1] in ("name", "sheet", *DESCRIPTIVE_KEYS)
        or keys[1] in ("columns", "units")
    )
    return json.loads(text) if not is_text and _NUMBER.fullmatch(text) else text


def _listed_groups(state: CampaignState) -> list[str]:
    groups = lookup(state.document, ["groups"])
    return list(map(str, groups)) if isinstance(groups, dict) else []


def _distinct(names: list[str]) -> list[str]:
    spellings: dict[str, str] = {}
    for name in names:
        spellings.setdefault(name.casefold(), name)
    return list(spellings.values())


def list_groups(state: CampaignState, edit: Edit) -> None:
    """A config that lists one group must list all of them."""
    listed = _listed_groups(state)
    if listed or any(keys[0] == "groups" and value is not None for keys, value in edit.config):
        typed = [cells["group"] for cells in edit.sheet.cells.values() if cells.get("group")]
        missing = _distinct([*listed, *([] if listed else group_names(state)), *typed])[len(listed) :]
        edit.config[:0] = [(("groups", name), {}) for name in missing]


def _rename_groups(state: CampaignState, edit: Edit, renamed: Mapping[str, str]) -> None:
    """A group whose name is cleared is removed from the config. It must have no specimens."""
    for old, new in renamed.items():
        rows = [state.rows_by_name[name] for name, (group, _) in state.specimens.items() if group.name == old]
        rows = [row for row in rows if row not in edit.sheet.removed and "group" not in edit.sheet.cells.get(row, {})]
        if rows and not new:
            raise InputError(f'The group "{old}" still has specimens.', "Give it a name, or move them to another.")
        if new.casefold() in {name.casefold() for name in group_names(state) if name != old}:
            raise InputError(f'There is already a group "{new}".', "To join the two, change the specimens' group.")
        edit.config.append((("groups", old), Renamed(new) if new else None))
        for row in rows:
            edit.sheet.put(row, "group", new)
