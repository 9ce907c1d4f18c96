"""What each file or worksheet in a folder is: a fatigue test, a tensile test, a table of results, or none of them."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath
from typing import Literal

import numpy as np

from strainfit.campaign.drafting.result_tables import has_lives, has_test_levels, names_amplitude, read_series
from strainfit.core.errors import InputError
from strainfit.core.output import is_own_output
from strainfit.io.formats.archive import find_member
from strainfit.io.formats.files import file_size, first_bytes
from strainfit.io.formats.folders import Listing, is_folder, list_folder
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.registry import open_grid
from strainfit.io.formats.worksheets import worksheets
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.records.cycle_files import CycleFile, LoadPattern, cycle_file, load_pattern
from strainfit.io.records.facts import Facts, find_facts
from strainfit.io.records.file_names import without_suffix
from strainfit.io.records.gathering import MIN_RECORD_ROWS, content_digest, rows_of_numbers
from strainfit.io.records.machine_file import MachineFile
from strainfit.io.settings import ReadingSettings
from strainfit.io.tables.counts import is_cycle_counter
from strainfit.io.tables.results import ResultsTable

Kind = Literal["record", "peaks", "tensile", "results", "unreadable", "other"]

# Separates a tensile test with a few unloadings from a fatigue test. Each unloading crosses the stress range twice.
MAX_TENSILE_SWINGS = 8
# A test with a load reversal is cyclic if its compressive stress exceeds this fraction of its highest stress.
MAX_TENSILE_COMPRESSION = 0.3
# The kind of test does not depend on the cross-section, so any value serves.
_ASSUMED_SECTION = ReadingSettings(area=50)
_HEADING_BYTES = 200


@dataclass(frozen=True)
class SurveyedFile:
    """`path` is relative to the folder. `problem` says why the file cannot be used as it is.

    `sheet` names the worksheet if the workbook has several. `stem` is the name by which files are matched: the path
    without its suffix, followed by the worksheet if several hold data. `cycle` is set if the name may give a cycle.
    """

    path: Path
    kind: Kind
    facts: Facts = field(default_factory=dict)
    problem: str | None = None
    needs_section: bool = False
    needs_strain: bool = False
    results: ResultsTable | None = None
    sheet: str | None = None
    stem: PurePath = field(default_factory=PurePath)
    cycle: CycleFile | None = None
    is_own_table: bool = False  # written by `strainfit reduce --cycles-out`

    @property
    def label(self) -> str:
        return self.path.as_posix() + (f' (sheet "{self.sheet}")' if self.sheet else "")


def root_of(source: Path) -> Path:
    """The folder that the surveyed paths are relative to. `source` is a folder, a zip archive or a single file."""
    return source if source.is_dir() else source.parent


def survey(source: Path) -> list[SurveyedFile]:
    root = root_of(source)
    listing = list_folder(source) if is_folder(source) else Listing([source])
    left_out = listing.left_out | _packed_copies(listing.files)
    found = survey_files(root, [file for file in listing.files if file not in left_out])
    return found + [SurveyedFile(path.relative_to(root), "other", problem=why) for path, why in left_out.items()]


def survey_files(root: Path, files: list[Path]) -> list[SurveyedFile]:
    return [each for file in files for each in _survey_file(root, file)]


def _packed_copies(files: list[Path]) -> dict[Path, str]:
    """An archive often lies beside its unpacked files, and using both would count each specimen twice."""
    packed = {file for file in files if find_member(file)}
    by_size, copies = defaultdict(list), dict[Path, str]()
    for file in files if packed else ():
        with suppress(InputError):
            by_size[file.name, file_size(file)].append(file)
    for alike in by_size.values():
        if packed.intersection(alike) and not packed.issuperset(alike):
            with suppress(InputError):
                unpacked = {content_digest(file) for file in alike if file not in packed}
                twins = [file for file in alike if file in packed and content_digest(file) in unpacked]
                copies |= dict.fromkeys(twins, "The unpacked copy is used instead.")
    return copies


def _survey_file(root: Path, file: Path) -> Iterator[SurveyedFile]:
    blank = SurveyedFile(file.relative_to(root), "other", stem=without_suffix(file.relative_to(root)))
    try:
        sheets = worksheets(file)
    except InputError as error:
        yield replace(blank, problem=_problem(error))
        return
    if len(sheets) < 2:
        yield _classify(file, blank)
        return
    found = [
        _classify(file, replace(blank, sheet=name, stem=blank.stem / name))
        if is_visible
        else replace(blank, sheet=name, problem="Hidden worksheets are not read.")
        for name, is_visible in sheets.items()
    ]
    tests = [each for each in found if each.kind not in ("other", "results")]
    tables = [each for each in found if each.kind == "results"]
    for each in found:
        is_alone = len(tables if each.kind == "results" else tests) == 1
        yield replace(each, stem=blank.stem) if is_alone else each


def _classify(file: Path, blank: SurveyedFile) -> SurveyedFile:
    """A long file, or one with a cycle counter, is first read as a machine file. Any other is first read as results."""
    try:
        grid = open_grid(file, FormatOptions(sheet=blank.sheet))
    except InputError as error:
        return replace(blank, problem=_problem(error))
    numbers = rows_of_numbers(grid)
    is_like_test = numbers >= MIN_RECORD_ROWS or _has_cycle_counter(grid)
    if not is_like_test and has_lives(grid) and (table := _as_results(grid, blank)).results:
        return table
    facts, errors = find_facts(grid), list[InputError]()
    for settings in (ReadingSettings(), _ASSUMED_SECTION):
        try:
            return _machine_file(replace(blank, needs_section=bool(errors)), MachineFile(grid, settings, facts))
        except InputError as error:
            errors.append(error)
    if not _has_cycle_counter(grid) and (has_lives(grid) or (not is_like_test and names_amplitude(grid))):
        return _as_results(grid, blank)
    if is_like_test:
        return replace(blank, kind="unreadable", problem=_problem(errors[0]))
    return replace(blank, problem=errors[0].cause if numbers else "There is no table of numbers in it.")


def _problem(error: InputError) -> str:
    return f"{error.cause} {error.remedy}{f' See {error.place}.' if error.place else ''}"


def _has_cycle_counter(grid: Grid) -> bool:
    """A sparse peak log has as few rows as a table of results, and can have the same headings."""
    if has_lives(grid) and has_test_levels(grid):
        return False  # "N" numbers the specimens, or the lives were sorted
    meanings = {column: meaning_of(column, "record") for column in grid.layout.columns}
    counters = [column for column, meaning in meanings.items() if meaning and meaning.quantity == "cycle"]
    return any(is_cycle_counter(grid.cells(column.index), headed_as_counter=True) for column in counters)


def _as_results(grid: Grid, blank: SurveyedFile) -> SurveyedFile:
    try:
        return replace(blank, kind="results", results=read_series(grid, blank.sheet))
    except InputError as error:
        return replace(blank, problem=f"It cannot be read as a table of results. {_problem(error)}")


def _machine_file(blank: SurveyedFile, source: MachineFile) -> SurveyedFile:
    found = replace(blank, kind="peaks", facts=source.facts, needs_strain=not source.has_strain)
    if source.kind == "peaks":
        return replace(found, is_own_table=is_own_output(first_bytes(source.path, _HEADING_BYTES), "table of cycles"))
    pattern = load_pattern(source)
    cycle = cycle_file(source, blank.stem.as_posix(), pattern)
    return replace(found, kind="record" if _is_cyclic(pattern) else "tensile", cycle=cycle)


def _is_cyclic(pattern: LoadPattern) -> bool:
    is_reversed = pattern.low < -MAX_TENSILE_COMPRESSION * pattern.high < 0
    return pattern.swings > MAX_TENSILE_SWINGS or (pattern.swings > 1 and is_reversed) or bool(np.isnan(pattern.high))
