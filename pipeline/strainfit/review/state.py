"""The campaign as its two files describe it at one moment, including whatever is wrong with them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from strainfit.campaign.config import Config
from strainfit.campaign.editing.config import lookup
from strainfit.campaign.editing.saving import Contents, read_contents, version_of
from strainfit.campaign.editing.sheet import keyed_columns
from strainfit.campaign.loading import load_campaign
from strainfit.campaign.model import Campaign, Group, Specimen
from strainfit.campaign.sheet import read_sheet_table
from strainfit.core.errors import InputError
from strainfit.io.documents import read_document
from strainfit.io.tables.table import Table
from strainfit.review.messages import readable
from strainfit.workflow.preflight import check_campaign

# The forms of `InputError.place`.
_PLACE = re.compile(r'(?:line (?P<line>\d+))?(?:, )?(?:column "(?P<heading>.*)"|key "(?P<key>.*)")?')


@dataclass(frozen=True)
class Problem:
    """An error, and the field that fixes it: a `row` and a `column` of the sheet, or a dotted `key` of the config."""

    text: str
    where: str = ""
    row: int | None = None
    column: str | None = None
    key: str | None = None


@dataclass(frozen=True)
class CampaignState:
    """`campaign` is None if there are `problems`. `document` and `table` are present if their files can be parsed."""

    config: Path
    sheet: Path
    contents: Contents
    document: object = None
    table: Table | None = None
    columns: dict[str, int] = field(default_factory=dict)
    campaign: Campaign | None = None
    problems: list[Problem] = field(default_factory=list)

    @cached_property
    def version(self) -> str:
        return version_of(self.contents)

    @property
    def row_count(self) -> int:
        return len(self.table.rows) if self.table else 0

    def cell(self, row: int, key: str) -> str:
        if self.table is None or row >= self.row_count or key not in self.columns:
            return ""
        return self.table.rows[row].cell(self.columns[key])

    def heading(self, key: str) -> str:
        columns = self.table.columns if self.table else []
        return next((column.heading for column in columns if column.index == self.columns.get(key)), key)

    @cached_property
    def rows_by_name(self) -> dict[str, int]:
        """A row is known by its specimen, so that a form still fits after the sheet was sorted in another program."""
        rows: dict[str, int] = {}
        for row in range(self.row_count):
            name = self.cell(row, "specimen")
            rows[name if name and name not in rows else f"\t{row}"] = row
        return rows

    @cached_property
    def specimens(self) -> dict[str, tuple[Group, Specimen]]:
        groups = self.campaign.groups if self.campaign else []
        return {specimen.name: (group, specimen) for group in groups for specimen in group.specimens}

    def holds(self, name: str) -> bool:
        """Whether a file, given relative to the config, is in the config's folder or in that of the raw data."""
        folder = self.config.parent
        roots = [folder, folder / self.campaign.config.raw_data] if self.campaign else []
        return any((folder / name).resolve().is_relative_to(root.resolve()) for root in roots)

    def readable(self, message: str) -> str:
        return readable(message, self.config.parent)


def read_state(config: Path, stand_ins: Mapping[Path, Path] | None = None) -> CampaignState:
    """`stand_ins` hold the edited files, if an edit is being validated."""
    stand_ins = stand_ins or {}
    # The bytes are read before they are parsed. A change in between then shows as a conflict, and is not overwritten.
    contents, document, table, columns = read_contents([config]), None, None, {}
    with suppress(InputError, OSError):  # loading the campaign reports it
        document = read_document(stand_ins.get(config, config))[0]
    sheet = config.parent / str(lookup(document, ["specimens"]) or Config.model_fields["specimens"].default)
    contents |= read_contents([sheet])
    with suppress(InputError, OSError):
        table = read_sheet_table(stand_ins.get(sheet, sheet))
        columns = keyed_columns(table)
    state = CampaignState(config, sheet, contents, document, table if columns else None, columns)
    try:
        check_campaign(campaign := load_campaign(config, stand_ins))
    except InputError as error:
        return replace(state, problems=problems_of(error, state))
    return replace(state, campaign=campaign)


def problems_of(error: InputError, state: CampaignState) -> list[Problem]:
    return [_located(each, state) for each in getattr(error, "errors", [error])]


def _located(error: InputError, state: CampaignState) -> Problem:
    name = Path(error.file).name if error.file else ""
    text = state.readable(f"{error.cause} {error.remedy}".strip())
    problem = Problem(text, ", ".join(filter(None, (name, error.place))))
    place = _PLACE.fullmatch(error.place or "")
    if place is None:
        return problem
    if name == state.config.name:
        return replace(problem, key=place["key"])
    if name != state.sheet.name or state.table is None:
        return problem
    named = error.field or place["heading"] or place["key"]
    column = next((key for key in state.columns if named == state.heading(key)), named)
    line = int(place["line"] or 0)
    return replace(problem, row=state.table.lines.index(line) if line in state.table.lines else None, column=column)
