"""What each file in a folder is: a fatigue test, a tensile test, a table of results, or none of them."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np

from strainfit.core.catalogue.tables import LIFE_ASSUMED
from strainfit.core.errors import InputError
from strainfit.core.output import MANIFEST
from strainfit.io.formats.grid import FormatOptions
from strainfit.io.formats.registry import open_grid
from strainfit.io.records.facts import Facts
from strainfit.io.records.machine_file import MachineFile
from strainfit.io.records.opening import open_machine_file
from strainfit.io.settings import ReadingSettings
from strainfit.io.tables.results import read_results
from strainfit.model.observation import Observation

Kind = Literal["record", "peaks", "tensile", "results", "unreadable", "other"]

_IGNORED_SUFFIXES = {
    ".md", ".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".doc", ".docx", ".html", ".xml", ".py", ".zip",
    ".yaml", ".yml", ".json", ".log", ".ini", ".lnk", ".db", "",
}  # fmt: skip
# The start of a record is enough to recognise the kind of test.
_MAX_SAMPLES = 500_000
# An unreadable file with fewer rows is treated as a note. One with more is a test that the user must fix.
MIN_RECORD_ROWS = 60
# Lives in a table of results seldom differ by 0 or 1 from row to row. A table where this fraction does is a peak log.
MAX_CONSECUTIVE_FRACTION = 0.3
# The quantiles that give the stress range without its spikes.
RANGE_QUANTILES = (0.002, 0.998)
# Separates a tensile test with a few unloadings from a fatigue test. Each unloading crosses the stress range twice.
MAX_TENSILE_SWINGS = 8
# A test with a load reversal is cyclic if its compressive stress exceeds this fraction of its highest stress.
MAX_TENSILE_COMPRESSION = 0.3
# The kind of test does not depend on the cross-section, so any value serves.
_ASSUMED_SECTION = ReadingSettings(area=50)


@dataclass(frozen=True)
class SurveyedFile:
    """`path` is relative to the folder. `problem` says why the file cannot be used as it is."""

    path: Path
    kind: Kind
    facts: Facts = field(default_factory=dict)
    problem: str | None = None
    needs_section: bool = False
    needs_strain: bool = False
    rows: list[Observation] = field(default_factory=list)


def survey(folder: Path) -> list[SurveyedFile]:
    return [_classify(folder, path) for path in sorted(_data_files(folder))]


def _data_files(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name[0] != "." and not Path(parent, name, MANIFEST).exists()]
        for path in (Path(parent, name) for name in names if not name.startswith((".", "~$"))):
            if path.suffix.lower() not in _IGNORED_SUFFIXES and path.is_file():
                yield path.relative_to(folder)


def _classify(folder: Path, path: Path) -> SurveyedFile:
    """A short file is first read as a table of results, and a long file first as a machine file."""
    file = folder / path
    long = _is_long(file)
    if not long and (rows := _specimen_rows(file)):
        return SurveyedFile(path, "results", rows=rows)
    try:
        return _machine_file(path, open_machine_file(file, ReadingSettings()))
    except InputError as error:
        cause, remedy = error.cause, error.remedy
    with suppress(InputError):
        return _machine_file(path, open_machine_file(file, _ASSUMED_SECTION), needs_section=True)
    if not long:
        return SurveyedFile(path, "other", problem=cause)
    if rows := _specimen_rows(file):
        return SurveyedFile(path, "results", rows=rows)
    return SurveyedFile(path, "unreadable", problem=f"{cause} {remedy}")


def _is_long(file: Path) -> bool:
    try:
        return len(open_grid(file, FormatOptions()).sample) >= MIN_RECORD_ROWS
    except InputError:
        return False


def _specimen_rows(file: Path) -> list[Observation]:
    """The rows, or an empty list if the file is not a table of results. A peak log can have the same headings."""
    try:
        table = read_results(file)
    except InputError:
        return []
    rows = [row for group in table.groups.values() for row in group]
    steps = np.diff([row.cycles or 0 for row in rows])
    if not len(steps) or LIFE_ASSUMED.is_in(table.notices) or (rows[0].cycles == 1 and np.all(steps > 0)):
        return []
    return rows if np.mean((steps == 1) | (steps == 0)) < MAX_CONSECUTIVE_FRACTION else []


def _machine_file(path: Path, source: MachineFile, needs_section: bool = False) -> SurveyedFile:
    kind: Kind = "peaks" if source.kind == "peaks" else "record" if _is_cyclic(source) else "tensile"
    return SurveyedFile(path, kind, source.facts, needs_section=needs_section, needs_strain=not source.has_strain)


def _is_cyclic(source: MachineFile) -> bool:
    """Whether the stress repeatedly swings between the top and the bottom quarter of its range."""
    parts, count = [], 0
    for block in source.blocks():
        parts.append(block.stress[np.isfinite(block.stress)])
        count += len(block.stress)
        if count > _MAX_SAMPLES:
            break
    stress = np.concatenate(parts)
    if not len(stress):
        return True
    low, high = np.quantile(stress, RANGE_QUANTILES)
    sides = np.sign(stress - (low + high) / 2)[np.abs(stress - (low + high) / 2) > (high - low) / 4]
    swings = np.count_nonzero(np.diff(sides))
    return bool(swings > MAX_TENSILE_SWINGS or (swings > 1 and low < -MAX_TENSILE_COMPRESSION * high < 0))
