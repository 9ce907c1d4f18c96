"""The list of the files that a run wrote, which shows whether a results folder is complete and unchanged."""

from pathlib import Path, PurePosixPath, PureWindowsPath

from pydantic import ValidationError, field_validator

from strainfit.core.models import Answer
from strainfit.core.output import MANIFEST


class Manifest(Answer):
    """`config` is relative to the results folder, if possible. `files` gives the SHA-256 of each file."""

    config: str
    files: dict[str, str]

    @field_validator("files")
    @classmethod
    def _inside_the_folder(cls, files: dict[str, str]) -> dict[str, str]:
        for name in files:
            if any(path.anchor or ".." in path.parts for path in (PurePosixPath(name), PureWindowsPath(name))):
                raise ValueError(f"{name} is outside the results folder")
        return files


def read_manifest(folder: Path) -> Manifest | None:
    try:
        return Manifest.model_validate_json((folder / MANIFEST).read_bytes())
    except (OSError, ValidationError):
        return None
