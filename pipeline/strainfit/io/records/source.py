"""Opening a machine file, or all the files of one test."""

from collections.abc import Sequence
from pathlib import Path

from strainfit.core.errors import InputError, raise_all
from strainfit.io.formats.grid import Grid, Options
from strainfit.io.formats.registry import open_grid
from strainfit.io.records.facts import find_facts
from strainfit.io.records.machine_file import Source
from strainfit.io.records.selection import columns_called
from strainfit.io.records.series import TestFiles
from strainfit.io.settings import ReadingSettings

__all__ = ["Source", "TestFiles", "open_source", "open_test"]


def _grid(path: Path | str, settings: ReadingSettings) -> Grid:
    return open_grid(Path(path), Options(settings.encoding, settings.decimal, settings.sheet))


def open_source(path: Path | str, settings: ReadingSettings) -> Source:
    grid = _grid(path, settings)
    return Source(grid, settings, find_facts(grid))


def _settings_for(grid: Grid, all_grids: Sequence[Grid], settings: ReadingSettings) -> ReadingSettings:
    """A peak log and its loops have other headings, so a named column need only be in one file of the test."""

    def has(one: Grid, name: str) -> bool:
        return len(columns_called(name, one.layout.columns)) == 1

    columns = {
        channel: name
        for channel, name in settings.columns.items()
        if has(grid, name) or not any(has(other, name) for other in all_grids)
    }
    return settings.model_copy(update={"columns": columns})


def open_test(paths: Sequence[Path | str], settings: ReadingSettings) -> TestFiles:
    """What one file says of the specimen serves for those that do not say it. Every bad file is named at once."""
    opened, sources, errors = [], [], []
    for path in paths:
        try:
            grid = _grid(path, settings)
            opened.append((grid, find_facts(grid)))
        except InputError as error:
            errors.append(error)
    shared = {key: value for _, facts in opened[::-1] for key, value in facts.items()}
    for grid, facts in opened:
        try:
            sources.append(Source(grid, _settings_for(grid, [other for other, _ in opened], settings), shared | facts))
        except InputError as error:
            errors.append(error)
    raise_all(errors)
    return TestFiles(sources)
