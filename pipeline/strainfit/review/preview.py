"""How the files of a specimen are read: their first rows, and which column becomes which channel."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from strainfit.campaign.model import Specimen
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.registry import open_grid
from strainfit.io.records.machine_file import MachineFile
from strainfit.io.records.opening import open_machine_file, open_test
from strainfit.io.records.scaling import Channel
from strainfit.io.settings import ReadingSettings
from strainfit.review.state import CampaignState

_MAX_FILES, _MAX_ROWS, _MAX_COLUMNS = 4, 5, 40


@dataclass(frozen=True)
class FilePreview:
    """`source` is None if the channels cannot be found. There are no `headings` if the file cannot be shown at all."""

    name: str
    description: str
    headings: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    source: MachineFile | None = None

    @property
    def channels(self) -> dict[str, Channel]:
        return self.source.channels if self.source else {}

    @property
    def column_order(self) -> list[int]:
        """The columns that are read come first, so that they are seen without scrolling."""
        return sorted(range(len(self.headings)), key=lambda index: not self.read_as(index))

    def read_as(self, index: int) -> list[tuple[str, Channel]]:
        return [(key, channel) for key, channel in self.channels.items() if channel.column.index == index]


@dataclass(frozen=True)
class SpecimenPreview:
    files: list[FilePreview]
    files_not_shown: int
    errors: list[InputError] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


def preview_of(state: CampaignState, specimen: Specimen) -> SpecimenPreview:
    if outside := [name for name in specimen.files if not state.holds(name)]:
        description = "This file is outside the campaign's folders, so the specimen's files are not shown."
        return SpecimenPreview([FilePreview(name, description) for name in outside[:_MAX_FILES]], 0)
    paths = [state.config.parent / name for name in specimen.files]
    try:
        test = open_test(paths, specimen.reading)
    except InputError as error:
        files = [_on_its_own(path, specimen.reading) for path in paths[:_MAX_FILES]]
        return SpecimenPreview(files, len(paths) - len(files), errors=getattr(error, "errors", [error]))
    files = [_first_rows(source.grid, source) for source in test.sources[:_MAX_FILES]]
    return SpecimenPreview(files, len(test.sources) - len(files), notices=test.notices)


def _on_its_own(path: Path, reading: ReadingSettings) -> FilePreview:
    """As much of a file as can be read. The error of its test may be in another file."""
    with suppress(InputError):
        source = open_machine_file(path, reading)
        return _first_rows(source.grid, source)
    with suppress(InputError):
        return _first_rows(open_grid(path, FormatOptions(reading.encoding, reading.decimal, reading.sheet)), None)
    return FilePreview(path.name, "This file cannot be opened.")


def _first_rows(grid: Grid, source: MachineFile | None) -> FilePreview:
    headings = [column.heading for column in grid.layout.columns[:_MAX_COLUMNS]]
    rows = [[row.cell(index) for index in range(len(headings))] for row in grid.sample[:_MAX_ROWS]]
    kind = "" if source is None else "Peak log, " if source.kind == "peaks" else "Record of samples, "
    return FilePreview(grid.path.name, f"{kind}{grid.description}", headings, rows, source)
