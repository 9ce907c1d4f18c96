"""Reading config.yaml and its specimen sheet into a campaign. The errors of all rows are reported together."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from strainfit.campaign.config import Config, GroupSettings, overlay
from strainfit.campaign.manual_columns import with_known_criteria
from strainfit.campaign.model import Campaign, Group
from strainfit.campaign.sheet import SheetRow, read_sheet
from strainfit.campaign.specimens import build_specimen
from strainfit.core.catalogue.campaign import GROUP_NOT_STATED
from strainfit.core.errors import InputError, raise_all
from strainfit.core.models import Notice
from strainfit.core.physical_limits import MAX_STRESS, MIN_STRESS
from strainfit.core.wording import natural_order, short_list, suggestion
from strainfit.io.documents import read_document
from strainfit.io.validation import validate

CONFIG = "config.yaml"
UNNAMED_GROUP = "all"
_MAX_NAMES_LISTED = 10


def find_config(path: Path) -> Path:
    """The file itself, or the config of the campaign in a folder."""
    candidates = (path / CONFIG, path / "config" / CONFIG) if path.is_dir() else (path,)
    for candidate in candidates:
        if candidate.is_file():
            return candidate
    cause = f"This folder has no {CONFIG}." if path.is_dir() else "The file does not exist."
    raise InputError(cause, "Give the path of a config, or create one with `strainfit init FOLDER`.", path)


def load_campaign(path: Path, stand_ins: Mapping[Path, Path] | None = None) -> Campaign:
    """`stand_ins` are read in place of the config or the sheet, to validate an edit before it is saved."""
    path, stand_ins = find_config(path), stand_ins or {}
    content, notices = read_document(stand_ins.get(path, path))
    config = validate(Config, content, path)
    raise_all(list(_implausible_strengths(config, path)))
    sheet, raw_data = path.parent / config.specimens, path.parent / config.raw_data
    if not sheet.is_file():
        raise missing_path_error("specimen sheet", sheet, path, "specimens")
    if not raw_data.is_dir():
        raise missing_path_error("folder", raw_data, path, "raw_data")
    rows, sheet_notices = read_sheet(stand_ins.get(sheet, sheet))
    errors = list(_repeated_names(rows, sheet))
    spellings = {name.casefold(): name for name in config.groups}
    members = defaultdict(list)
    # Specimens are always sorted, so that the order of the sheet cannot change a result.
    for row in sorted(rows, key=lambda row: natural_order(row.name)):
        try:
            name = _group_of(row, config, spellings)
            specimen = build_specimen(row, _settings(config, name), path.parent, config.raw_data, sheet)
            members[name].append(with_known_criteria(specimen, config.reduction.criteria))
        except InputError as error:
            errors.append(error.in_file(sheet, f"line {row.line}"))
    raise_all(errors)
    names = list(config.groups) or sorted(members, key=natural_order)
    groups = [Group(name=name, settings=_settings(config, name), specimens=members[name]) for name in names]
    notices = [*notices, *sheet_notices, *_groups_not_stated(rows, groups, sheet)]
    return Campaign(path, config, groups or [_group_without_specimens(config, sheet)], notices)


def missing_path_error(kind: str, path: Path, config: Path, key: str) -> InputError:
    """The error for a `key` of the config that names a file or a folder that does not exist."""
    remedy = "Give its path relative to the config."
    return InputError(f"The {kind} {path} does not exist.", remedy, config, f'key "{key}"')


def _implausible_strengths(config: Config, path: Path) -> Iterator[InputError]:
    """Detect a strength in GPa or psi, or one with a thousands separator: YAML reads 1.100 as 1.1."""
    materials = {"material": config.material} | {f"groups.{n}.material": g.material for n, g in config.groups.items()}
    remedy = "Give it in MPa, without a thousands separator."
    for section, material in materials.items():
        for key in ("yield_strength", "tensile_strength", "fracture_strength"):
            if (strength := getattr(material, key)) and not MIN_STRESS < strength < MAX_STRESS:
                cause = f"{strength:g} MPa is not a plausible strength."
                yield InputError(cause, remedy, path, f'key "{section}.{key}"')


def _group_without_specimens(config: Config, sheet: Path) -> Group:
    """If the config gives tensile properties, the constants can be estimated without any specimen."""
    if not (config.material.tensile_strength or config.material.reduction_of_area):
        raise InputError("The sheet lists no specimens.", "Add one row for each specimen.", sheet)
    name = config.material.name or UNNAMED_GROUP
    return Group(name=name, settings=_settings(config, name), specimens=[])


def _groups_not_stated(rows: list[SheetRow], groups: list[Group], sheet: Path) -> Iterator[Notice]:
    names = [row.name for row in rows if row.cells.keys().isdisjoint({"group", "exclude"})]
    if names and len(groups) > 1:
        group = next(group for group in groups if any(each.name == names[0] for each in group.specimens))
        yield GROUP_NOT_STATED.notice(
            f'{sheet.name}: The column "group" is empty for {short_list(names, _MAX_NAMES_LISTED)}, so the group '
            f'"{group.name}" is used, and is fitted separately. Enter the group in every row. A merged cell that is '
            "saved as CSV keeps its value only in its first row."
        )


def _repeated_names(rows: list[SheetRow], sheet: Path) -> Iterator[InputError]:
    first_lines: dict[str, int] = {}
    for row in rows:
        if row.name and (line := first_lines.setdefault(row.name.casefold(), row.line)) != row.line:
            cause = f'Specimen "{row.name}" is also on line {line}.'
            yield InputError(cause, "Give each specimen a unique name.", sheet, f"line {row.line}", field="specimen")


def _group_of(row: SheetRow, config: Config, spellings: dict[str, str]) -> str:
    """Group names ignore letter case. `spellings` records the first spelling of each."""
    name = row.cells.get("group")
    if name is None:
        if len(config.groups) > 1:
            remedy = f"Use one of: {', '.join(config.groups)}."
            raise InputError(f'Specimen "{row.name}" has no group.', remedy, field="group")
        name = next(iter(config.groups), config.material.name or UNNAMED_GROUP)
    if config.groups and name.casefold() not in spellings:
        remedy = f"{suggestion(name, list(config.groups))} For a new group, add it under `groups` in the config."
        raise InputError(f'The config has no group "{name}".', remedy, field="group")
    return spellings.setdefault(name.casefold(), name)


def _settings(config: Config, name: str) -> GroupSettings:
    own = config.groups.get(name, GroupSettings())
    sections = ("material", "reading", "calibration", "assessment")
    return own.model_copy(update={key: overlay(getattr(config, key), getattr(own, key)) for key in sections})
