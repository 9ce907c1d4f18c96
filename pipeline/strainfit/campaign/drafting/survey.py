"""What each file in a folder is: a fatigue test, a tensile test, a table of results, or none of them."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np

from strainfit.core.errors import InputError
from strainfit.core.output import MANIFEST
from strainfit.io.formats.grid import Options
from strainfit.io.formats.registry import open_grid
from strainfit.io.records.facts import Facts
from strainfit.io.records.source import Source, open_source
from strainfit.io.settings import ReadingSettings
from strainfit.io.tables.results import read_results
from strainfit.model.observation import Observation

Kind = Literal["record", "peaks", "tensile", "results", "unreadable", "other"]

_NO_DATA = {".md", ".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".doc", ".docx", ".html", ".xml", ".py", ".zip"}
_NO_DATA |= {".yaml", ".yml", ".json", ".log", ".ini", ".lnk", ".db", ""}
_SAMPLES_LOOKED_AT = 500_000
_FEWEST_ROWS_OF_A_RECORD = 60
# Any section will do to see what kind of test a file holds.
_SOME_SECTION = ReadingSettings(area=50)


@dataclass(frozen=True)
class Finding:
    """`path` is relative to the folder. `problem` says why the file cannot be used as it is."""

    path: Path
    kind: Kind
    facts: Facts = field(default_factory=dict)
    problem: str | None = None
    needs_section: bool = False
    needs_strain: bool = False
    rows: list[Observation] = field(default_factory=list)


def survey(folder: Path) -> list[Finding]:
    return [_examine(folder, path) for path in sorted(_data_files(folder))]


def _data_files(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name[0] != "." and not Path(parent, name, MANIFEST).exists()]
        paths = (Path(parent, name) for name in names if not name.startswith((".", "~$")))
        yield from (
            path.relative_to(folder) for path in paths if path.suffix.lower() not in _NO_DATA and path.is_file()
        )


def _examine(folder: Path, path: Path) -> Finding:
    file = folder / path
    long = _is_long(file)
    if not long and (rows := _specimen_rows(file)):
        return Finding(path, "results", rows=rows)
    try:
        return _machine_file(path, open_source(file, ReadingSettings()))
    except InputError as error:
        cause, remedy = error.cause, error.remedy
    with suppress(InputError):
        return _machine_file(path, open_source(file, _SOME_SECTION), needs_section=True)
    if not long:
        return Finding(path, "other", problem=cause)
    rows = _specimen_rows(file)
    return Finding(path, "results", rows=rows) if rows else Finding(path, "unreadable", problem=f"{cause} {remedy}")


def _is_long(file: Path) -> bool:
    try:
        return len(open_grid(file, Options()).sample) >= _FEWEST_ROWS_OF_A_RECORD
    except InputError:
        return False


def _specimen_rows(file: Path) -> list[Observation]:
    """Empty if the file is no table of results. A peak log can have the same headings, but counts cycle by cycle."""
    try:
        rows = [row for group in read_results(file).groups.values() for row in group]
    except InputError:
        return []
    steps = np.diff([row.cycles or 0 for row in rows])
    return rows if len(steps) and np.mean((steps == 1) | (steps == 0)) < 0.3 else []


def _machine_file(path: Path, source: Source, needs_section: bool = False) -> Finding:
    kind: Kind = "peaks" if source.kind == "peaks" else "record" if _is_cyclic(source) else "tensile"
    return Finding(path, kind, source.facts, needs_section=needs_section, needs_strain=not source.has_strain)


def _is_cyclic(source: Source) -> bool:
    """Whether the stress swings through most of its range again and again, which no tensile test does."""
    parts, count = [], 0
    for block in source.blocks():
        parts.append(block.stress[np.isfinite(block.stress)])
        count += len(block.stress)
        if count > _SAMPLES_LOOKED_AT:
            break
    stress = np.concatenate(parts)
    if not len(stress):
        return True
    low, high = np.quantile(stress, [0.002, 0.998])
    sides = np.sign(stress - (low + high) / 2)[np.abs(stress - (low + high) / 2) > (high - low) / 4]
    swings = np.count_nonzero(np.diff(sides))
    return bool(swings > 8 or (swings > 1 and low < -0.3 * high < 0))
