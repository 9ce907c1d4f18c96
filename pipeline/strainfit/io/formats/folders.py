"""The files in a folder or a zip archive that may hold data, and the reason why each other file is left out."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.core.output import MANIFEST
from strainfit.core.wording import natural_order, short_list
from strainfit.io.formats.archive import files_under, find_member, is_archive

_MAX_FILES_LISTED = 10
_EXPORT = "Export any test data as CSV, a workbook, TDMS or Parquet."
# These files are not opened. Any other suffix may be that of a machine's text file.
_NOT_TABLES = {
    "Pictures and videos are not read.": ".png .jpg .jpeg .tif .tiff .bmp .gif .svg .heic .mp4 .avi .mov",
    "Documents are not read.": ".md .pdf .doc .docx .odt .rtf .ppt .pptx .html .htm .msg .eml",
    "Programs and settings are not read.": ".py .m .ipynb .exe .dll .yaml .yml .toml .ini .lnk .db .tdms_index",
    f"This format is not supported. {_EXPORT}": ".xml .json .mat .h5 .hdf5 .npy .npz .zs2 .mdb .accdb .opju",
    "This kind of archive is not supported. Unpack it, or use zip.": ".7z .rar .tar .tgz .bz2 .xz",
}
_REASONS = {suffix: reason for reason, suffixes in _NOT_TABLES.items() for suffix in suffixes.split()}
_HIDDEN = "Hidden and temporary files are not read."
_RESULTS = f"A folder with a {MANIFEST} is taken as the results of a run."


@dataclass
class Listing:
    """`files` are in natural order. `left_out` gives a reason for each other file, or for a whole folder."""

    files: list[Path] = field(default_factory=list)
    left_out: dict[Path, str] = field(default_factory=dict)


def is_folder(path: Path) -> bool:
    """Whether this is a folder, a zip archive, or a folder in a zip archive."""
    return os.path.isdir(path) or is_archive(path) or bool(not find_member(path) and files_under(path))  # noqa: PTH112 (never raises)


def path_order(path: Path | str) -> list[tuple[list[str], str]]:
    """The sort key that puts run.txt before run2.txt, and that before run10.txt."""
    path = Path(path)
    return [natural_order(part) for part in (*path.parent.parts, path.stem, path.suffix)]


def list_folder(folder: Path) -> Listing:
    """Subfolders and zip archives are searched too."""
    listing = Listing()
    if os.path.isdir(folder):  # noqa: PTH112
        _add_folder(folder, listing)
    else:
        _add_archive(folder, listing)
    listing.files.sort(key=path_order)
    return listing


def only_file(folder: Path) -> Path:
    """The one data file of a zip archive, where a single file is needed."""
    files = list_folder(folder).files
    if len(files) == 1:
        return files[0]
    names = short_list([file.relative_to(folder).as_posix() for file in files], _MAX_FILES_LISTED)
    cause = f"The zip archive holds several files, but one is needed: {names}."
    if not files:
        raise InputError("The zip archive holds no file that can be read.", _EXPORT, folder)
    raise InputError(cause, f"Name one of them, as in {files[0]}.", folder)


def _reason(path: Path) -> str | None:
    return _HIDDEN if path.name.startswith((".", "~$")) else _REASONS.get(path.suffix.lower())


def _add_folder(folder: Path, listing: Listing) -> None:
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        listing.left_out[folder] = f"The folder cannot be read: {error.strerror}."
        return
    for path in entries:
        try:
            _add_entry(path, listing)
        except InputError as error:
            listing.left_out[path] = f"{error.cause} {error.remedy}"
        except OSError as error:
            listing.left_out[path] = f"It cannot be read: {error.strerror}."


def _add_entry(path: Path, listing: Listing) -> None:
    if path.is_dir() and not path.name.startswith("."):
        if path.is_symlink():
            listing.left_out[path] = "Links to folders are not followed."
        elif (path / MANIFEST).exists():
            listing.left_out[path] = _RESULTS
        else:
            _add_folder(path, listing)
    elif reason := _reason(path):
        listing.left_out[path] = reason
    elif not path.is_file():
        listing.left_out[path] = "This is a broken link or a device, not a file."
    elif is_archive(path):
        _add_archive(path, listing)
    else:
        listing.files.append(path)


def _add_archive(folder: Path, listing: Listing) -> None:
    members = files_under(folder)
    results = {path.parent for path in members if path.name == MANIFEST} - {folder}
    for path in members:
        if any(part.startswith(".") for part in path.relative_to(folder).parts):
            listing.left_out[path] = _HIDDEN
        elif skipped := results.intersection(path.parents):
            listing.left_out[min(skipped)] = _RESULTS
        elif path.suffix.lower() == ".zip":
            listing.left_out[path] = "A zip archive within another is not read. Unpack the outer one."
        elif reason := _reason(path):
            listing.left_out[path] = reason
        else:
            listing.files.append(path)
