"""Opening the files of one test, which may be given as files, worksheets, a folder or a zip archive."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePath

from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError, raise_all
from strainfit.core.models import Notice
from strainfit.core.wording import short_list, suggestion
from strainfit.io.formats import limits
from strainfit.io.formats.cells import is_number
from strainfit.io.formats.files import file_size, pieces
from strainfit.io.formats.folders import is_folder, list_folder
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.registry import open_grid
from strainfit.io.formats.worksheets import select_sheets, worksheets
from strainfit.io.records.facts import find_facts
from strainfit.io.records.file_names import numbered_name, without_generic_words, without_roles, without_suffix
from strainfit.io.records.machine_file import MachineFile
from strainfit.io.records.shared_selection import share_selection
from strainfit.io.settings import ReadingSettings

# An unreadable file with fewer rows of numbers is treated as a note. One with more is a test that the user must fix.
MIN_RECORD_ROWS = 60
_MAX_NAMES_LISTED = 10


@dataclass
class Gathered:
    """`found` are the sources that the user did not name, with the folder or archive in which each was found."""

    sources: list[MachineFile] = field(default_factory=list)
    found: dict[MachineFile, Path] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)


@dataclass(frozen=True)
class _RecordPart:
    path: Path
    sheet: str | None
    folder: Path | None
    shares_file: bool = False


def rows_of_numbers(grid: Grid) -> int:
    """Among the first rows, those with at least two numbers. The count stops at `MIN_RECORD_ROWS`."""
    count = 0
    for row in grid.sample:
        if (count := count + (sum(map(is_number, row.cells)) > 1)) == MIN_RECORD_ROWS:
            break
    return count


def gather(paths: Sequence[Path], settings: ReadingSettings) -> Gathered:
    """Facts in the header of one file also apply to the files that lack them. All bad files are reported together."""
    gathered, grids, errors, skipped = Gathered(), {}, list[InputError](), list[InputError]()
    for at, part in enumerate(_parts(paths, settings.sheet, gathered.notices)):
        try:
            grids[at, part] = open_grid(part.path, FormatOptions(settings.encoding, settings.decimal, part.sheet))
        except InputError as error:
            (skipped if part.folder else errors).append(error)
    own_facts = [find_facts(grid) for grid in grids.values()]
    shared = {key: value for facts in own_facts[::-1] for key, value in facts.items()}
    selections = share_selection(settings.columns, list(grids.values()))
    for ((_, part), grid), facts, columns in zip(grids.items(), own_facts, selections, strict=True):
        own = settings.model_copy(update={"columns": columns, "sheet": part.sheet})
        try:
            gathered.sources.append(MachineFile(grid, own, shared | facts))
        except InputError as error:
            (skipped if part.folder and rows_of_numbers(grid) < MIN_RECORD_ROWS else errors).append(error)
            continue
        if part.shares_file:
            gathered.sources[-1].name_by_sheet()
        if part.folder:
            gathered.found[gathered.sources[-1]] = part.folder
    raise_all(errors if errors or gathered.sources else skipped)
    gathered.notices += [codes.FILE_LEFT_OUT.notice(f"This file is left out. {error}", "caution") for error in skipped]
    return gathered


def _parts(paths: Sequence[Path], sheet: str | None, notices: list[Notice]) -> list[_RecordPart]:
    files: list[tuple[Path, Path | None]] = []
    for path in paths:
        files += [(file, path) for file in _files_in(path, notices)] if is_folder(path) else [(path, None)]
    parts, matched, books = [], dict[str, bool](), []
    for file, folder in files:
        if (selected := select_sheets(file, sheet) if sheet else None) is None:
            parts.append(_RecordPart(file, sheet, folder))
            continue
        books.append(file)
        matched = {wanted: matched.get(wanted, False) or bool(names) for wanted, names in selected.items()}
        names = list(dict.fromkeys(name for names in selected.values() for name in names))
        parts += [_RecordPart(file, name, folder, len(names) > 1) for name in names] or [
            _RecordPart(file, sheet, folder)
        ]
    for wanted in (wanted for wanted, is_found in matched.items() if not is_found):
        raise InputError(f'There is no sheet "{wanted}".', suggestion(wanted, list(worksheets(books[0]))), books[0])
    return parts


def _files_in(folder: Path, notices: list[Notice]) -> list[Path]:
    listing = list_folder(folder)
    names = short_list([path.relative_to(folder).as_posix() for path in listing.left_out], _MAX_NAMES_LISTED)
    if not listing.files:
        cause = f"There is no file in it that can be read.{f' It holds {names}.' if names else ''}"
        raise InputError(cause, "Give the machine files of one test.", folder)
    if names:
        notices.append(
            codes.FILE_LEFT_OUT.notice(f"{folder.name}: These files are not tables, and are left out: {names}.")
        )
    return listing.files


def refuse_several_tests(found: dict[MachineFile, Path]) -> None:
    """Files that the user did not name one by one are joined only if their names or headers show one test."""
    for folder in set(found.values()):
        sources = [source for source in found if found[source] == folder]
        tests: dict[str, dict[str, MachineFile]] = {"record": {}, "peaks": {}}
        for source in sources:
            tests[source.kind].setdefault(_test_name(source, folder), source)
        named = tests["record"] | tests["peaks"]
        # A record and a peak log often have unlike names, but not unlike numbers.
        numbers = {tuple(re.findall(r"\d+", PurePath(name).name)) for name in named} - {()}
        specimens = {source.facts["specimen"] for source in sources if "specimen" in source.facts}
        if max(map(len, (*tests.values(), numbers, specimens))) > 1:
            shown = named.values() if len(named) > 1 else sources
            names = short_list([source.path.relative_to(folder).as_posix() for source in shown], _MAX_NAMES_LISTED)
            remedy = (
                f"To evaluate them all, use `strainfit init`. For one test, name its files, as in {sources[0].path}."
            )
            raise InputError(f"It seems to hold several tests: {names}.", remedy, folder)


def _test_name(source: MachineFile, folder: Path) -> str:
    path = without_suffix(source.path.relative_to(folder)).as_posix()
    name = numbered.test if source.is_numbered and (numbered := numbered_name(path)) else path
    # MTS numbers the further files of a run: "DAQ (Timed).txt", "DAQ (Timed)1.txt".
    return without_generic_words(PurePath(without_roles(PurePath(re.sub(r"(?<=\))\d+$", "", name)))))


def content_digest(path: Path) -> bytes:
    digest = hashlib.sha256()
    for piece in pieces(path, limits.MEGABYTE):
        digest.update(piece)
    return digest.digest()


def refuse_copies(sources: Sequence[MachineFile]) -> None:
    """Loops with different cycle numbers in their names may be equal."""
    by_size = defaultdict(list)
    for source in sources:
        if not source.is_numbered:
            by_size[file_size(source.path), source.sheet].append(source)
    for alike in (alike for alike in by_size.values() if len(alike) > 1):
        first: dict[bytes, MachineFile] = {}
        for source in alike:
            if (original := first.setdefault(content_digest(source.path), source)) is not source:
                cause = f"The file has the same content as {original.path}, so its cycles would be counted twice."
                raise InputError(cause, "List each file of the test only once.", source.path)
