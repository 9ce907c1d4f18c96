"""A row of the specimen sheet, checked and completed from its group."""

import math
import os
import re
from contextlib import suppress
from glob import glob
from pathlib import Path

from strainfit.campaign import descriptive_columns
from strainfit.campaign.config import GroupSettings, overlay
from strainfit.campaign.manual_columns import holds_cycles, manual_fields
from strainfit.campaign.model import Specimen
from strainfit.campaign.sheet import SheetRow
from strainfit.core.errors import InputError
from strainfit.io.formats.archive import files_under, real_file
from strainfit.io.formats.folders import list_folder, path_order
from strainfit.io.settings import ReadingSettings
from strainfit.io.validation import validate

_SECTION_KEYS = ("area", "diameter", "width", "thickness")
_READING_KEYS = (*_SECTION_KEYS, "gauge_length", "tension", "true_measures", "sheet")


def build_specimen(row: SheetRow, group: GroupSettings, folder: Path, raw_data: str, sheet: Path) -> Specimen:
    """`folder` is the config's, and `raw_data` is relative to it."""
    cells, results, place = row.cells, row.results, f"line {row.line}"
    _check_row(row)
    own_reading = {key: cells[key] for key in _READING_KEYS if key in cells}
    own_reading |= {key: value for key, value in (("units", row.units), ("columns", row.columns)) if value}
    files = _files(cells.get("files", ""), folder, raw_data)
    diameter = cells.get("fracture_diameter")
    conditions: dict[str, float | None] = {
        "temperature": group.temperature if results.temperature is None else results.temperature,
        "strain_rate": results.strain_rate or group.strain_rate,
    }
    content: dict[str, object] = {
        "name": row.name,
        "files": files,
        "strain_amplitude": results.strain_amplitude,
        "modulus": results.modulus or group.material.modulus,
        "fracture_area": cells.get("fracture_area", diameter and math.pi * diameter**2 / 4),
        "runout": results.runout,
        "excluded": "exclude" in cells,
        "description": _description(row),
        **conditions,
        **{key: cells[key] for key in ("test", "criterion", "reason", "note") if key in cells},
        **manual_fields(row.name, cells, results.runout),
    }
    specimen = validate(Specimen, content, sheet, place)
    if specimen.test != "fatigue" and not files and not specimen.excluded:
        raise InputError(
            f"A {specimen.test} test needs a file.", 'Enter its name in the column "files".', field="files"
        )
    if specimen.test == "tensile" and len(files) > 1 and not specimen.excluded:
        raise InputError("A tensile test must have only one file.", "Put each file in a separate row.", field="files")
    reading = overlay(group.reading, validate(ReadingSettings, own_reading, sheet, place))
    reported = None if files else results.model_copy(update=conditions)
    return specimen.model_copy(update={"reading": reading, "reported": reported})


def _description(row: SheetRow) -> dict[str, object]:
    return {
        **{key: row.cells.get(key) for key in descriptive_columns.NAMES},
        **row.results.model_dump(include={"strain_ratio", "stress_ratio"}),
        "section_in_sheet": any(key in row.cells for key in _SECTION_KEYS),
        "gauge_length_in_sheet": "gauge_length" in row.cells,
    }


def _check_row(row: SheetRow) -> None:
    cells, results = row.cells, row.results
    if not row.name:
        raise InputError("The specimen has no name.", 'Fill in the column "specimen".', field="specimen")
    if "exclude" in cells and "reason" not in cells:
        raise InputError(
            f'Specimen "{row.name}" is excluded, but no reason is given.',
            'Fill in the column "reason", which the report shows.',
            field="reason",
        )
    for key in ("fracture_area", "fracture_diameter"):
        if cells.get(key, 1) <= 0:
            raise InputError(
                f'The value of "{key}" is not positive.', "Correct it, or leave the cell empty.", field=key
            )
    measured = (results.cycles, results.stress_amplitude, results.plastic_strain_amplitude)
    if "files" in cells and any(value is not None for value in measured):
        raise InputError(
            f'Specimen "{row.name}" has both files and results, but its results are calculated from the files.',
            'Remove one of the two. To state the cycle of fracture, use the column "fracture_by_hand". To override '
            'the life, use "life_by_hand" and "reason".',
            field="files",
        )
    if "files" in cells or "exclude" in cells:
        return
    if key := next(filter(holds_cycles, cells), ""):
        raise InputError(
            f'The column "{key}" overrides the life from a record, but this row has no files.',
            'Put the life in the column "cycles".',
            field=key,
        )
    # Every fit needs a pair of values: two amplitudes, or an amplitude and a life.
    if sum(bool(value) for value in (*measured, results.strain_amplitude)) < 2:
        raise InputError(
            f'Specimen "{row.name}" has neither files nor results.',
            'Enter its files in the column "files", or give its amplitudes and cycles.',
            field="files",
        )


def _files(cell: str, folder: Path, raw_data: str) -> list[str]:
    """A name that matches no file is kept, so that it is reported together with the other unreadable files."""
    root = folder / raw_data
    whole = cell.replace("\\", "/")
    names = []
    for part in [whole] if whole and os.path.isfile(root / whole) else re.split(r"[;|\n]", whole):  # noqa: PTH113 (never raises)
        name = part.strip()
        if "\0" in name:
            raise InputError("A file name contains a NUL character.", "Type the name again.")
        names += (sorted(_matches(name, root), key=path_order) or [name]) if name else []
    return list(dict.fromkeys((Path(raw_data) / name).as_posix() for name in names))


def _matches(name: str, root: Path) -> list[str]:
    """The files that a pattern or a folder stands for. They are listed here, so that a run notices a new file."""
    path, pattern = root / name, name.replace("[", "[[]")
    if os.path.isdir(path):  # noqa: PTH112 (never raises)
        return [f"{name}/{file.relative_to(path).as_posix()}" for file in list_folder(path).files]
    if "*" not in name and "?" not in name:
        return []
    if (archive := real_file(path)) == path:
        return glob(pattern, root_dir=root)  # noqa: PTH207 (may be absolute)
    inner = path.relative_to(archive)
    with suppress(InputError):  # reading the file reports a damaged archive
        members = (file.relative_to(archive) for file in files_under(archive))
        found = (m for m in members if len(m.parts) == len(inner.parts) and m.match(str(inner).replace("[", "[[]")))
        return [name.removesuffix(inner.as_posix()) + member.as_posix() for member in found]
    return []
