"""The drafted config and specimen sheet."""

import csv
import io
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from os.path import commonprefix
from pathlib import Path
from string import Template, digits

from strainfit.campaign.descriptive_columns import is_date
from strainfit.campaign.drafting.matching import DraftSpecimen, cell_text, match_specimens
from strainfit.campaign.drafting.survey import SurveyedFile, root_of, survey, survey_files
from strainfit.campaign.loading import CONFIG, UNNAMED_GROUP, load_campaign
from strainfit.core.catalogue import campaign as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Notice
from strainfit.core.output import relative_path, write_file
from strainfit.core.wording import listing
from strainfit.io.formats.worksheets import SEPARATOR

Row = dict[str, object]

UNREADABLE = "The files cannot be used."  # how the reason begins if the draft excludes a specimen
_SHEET_NAMES = ("specimens.csv", "specimen_sheet.csv")
_DEFAULT_SHEET = re.compile(r"(sheet|tabelle|feuil|hoja|foglio|工作表) ?\d+|\D*", re.IGNORECASE)
_EMPTY_COLUMNS = ("diameter", "strain_amplitude", "exclude", "life_by_hand", "reason")
_REPORTED = {"strain_amplitude", "stress_amplitude", "plastic_strain_amplitude", "mean_stress", "cycles", "modulus"}
_CONDITIONS = {"temperature", "strain_rate", "mean_strain", "stress_ratio", "strain_ratio"}


class Drafted(Answer):
    """`groups` counts each group's specimens. The warnings say what the user must add, and which files are not used."""

    config: str
    sheet: str
    groups: dict[str, int]


def draft_campaign(folder: Path, into: Path | None = None) -> Drafted:
    """Write a config and a sheet for the files in `folder`. They go into that folder, unless `into` is given.

    `folder` may also be a zip archive or a workbook. The draft is then written beside it.
    """
    root = root_of(folder)
    into = into or root
    if not folder.exists():
        raise InputError("The folder does not exist.", "Give the folder of your test files, or add --example.", folder)
    sheet = next((into / name for name in _SHEET_NAMES if not (into / name).exists()), None)
    if (into / CONFIG).exists() or sheet is None:
        remedy = "Run it with `strainfit run`, or write a new draft elsewhere with --out FOLDER."
        raise InputError("This folder already has a campaign, so nothing was written.", remedy, into)
    surveyed = _without_own_tables(survey(folder))
    kinds = {found.kind for found in surveyed}
    # A table beside records is probably their summary, and using it would count each specimen twice.
    uses_tables = "results" in kinds and kinds.isdisjoint({"record", "peaks"})
    tables = [found for found in surveyed if found.kind == "results" and uses_tables]
    left_out = ("other", "unreadable" if uses_tables else "results")
    drafts = match_specimens([found for found in surveyed if found.kind not in ("results", *left_out)])
    paths = [found.path.as_posix() for found in surveyed]
    rows = [
        *(_row(draft, paths) for draft in drafts),
        *(row for table in tables for row in _reported_rows(table, len(tables) > 1)),
    ]
    unused = _unused([found for found in surveyed if found.kind in left_out])
    if not rows:
        remedy = "\n".join(["Give the folder of your test files.", *(notice.message for notice in unused)])
        raise InputError("This folder has no test file and no table of results.", remedy, folder)
    groups = Counter(str(row["group"]) for row in rows)
    write_file(sheet, _sheet_text(rows).encode("utf-8-sig"))  # Excel needs the byte order mark to read UTF-8
    write_file(into / CONFIG, _config_text(folder, into, sheet, drafts, list(groups)))
    # The sheet has standard headings, so a doubt about a table's own headings can only be raised now.
    doubts = [notice for table in tables if table.results for notice in table.results.notices]
    warnings = [*_missing_information(drafts), *_doubtful_worksheets(drafts), *doubts, *unused]
    return Drafted(config=str(into / CONFIG), sheet=str(sheet), groups=groups, warnings=warnings)


def draft_rows(root: Path, files: list[Path], all_paths: list[str]) -> list[Row]:
    """The rows for further tests of a campaign. `all_paths` are all files below `root`, relative to it."""
    surveyed = survey_files(root, files)
    if unusable := _unused([found for found in surveyed if found.kind in ("results", "other") and not found.sheet]):
        raise InputError(" ".join(notice.message for notice in unusable), "Select only the files of tests.")
    tests = [found for found in surveyed if found.kind not in ("results", "other")]
    return [_row(draft, all_paths) for draft in match_specimens(tests)]


def describe_campaign(config: Path) -> Drafted:
    campaign = load_campaign(config)
    groups = {group.name: len(group.specimens) for group in campaign.groups}
    return Drafted(config=str(campaign.path), sheet=str(campaign.folder / campaign.config.specimens), groups=groups)


def _without_own_tables(surveyed: list[SurveyedFile]) -> list[SurveyedFile]:
    """A table of cycles beside the machine files repeats a test. It is kept as the only peak log of a record."""
    tests = [found for found in surveyed if found.kind in ("record", "peaks")]
    if len({found.is_own_table for found in tests}) < 2:
        return surveyed
    kept = {
        found.path
        for draft in match_specimens(tests)
        if {other.kind for other in draft.files if not other.is_own_table} == {"record"}
        for found in draft.files
    }
    problem = (
        "A table of cycles from `strainfit reduce --cycles-out` repeats the machine files of its test. If those are "
        "not in this folder, add a row for the table to the specimen sheet."
    )
    return [
        replace(found, kind="other", problem=problem) if found.is_own_table and found.path not in kept else found
        for found in surveyed
    ]


def _problems(draft: DraftSpecimen) -> list[str]:
    problems = [f"{found.label}: {found.problem}" for found in draft.files if found.problem]
    if draft.tensile and len(draft.files) > 1:
        problems.append("These files belong to one test, but none of them contains load cycles.")
    elif draft.tensile and draft.files[0].needs_strain:
        problems.append("This tensile test has no strain channel.")
    return problems


def _row(draft: DraftSpecimen, all_paths: list[str]) -> Row:
    problems = _problems(draft)
    sheets = f" {SEPARATOR} ".join(dict.fromkeys(found.sheet for found in draft.files if found.sheet))
    if sheets.startswith(tuple("=+-@")):
        sheets = f"{SEPARATOR} {sheets}"  # otherwise the cell would be a formula
    return {
        "specimen": draft.name,
        "group": draft.group or UNNAMED_GROUP,
        "test": "tensile" if draft.tensile else "fatigue",
        "temperature": draft.temperature,
        "strain_rate": draft.strain_rate,
        **dict.fromkeys(_EMPTY_COLUMNS),
        **({"exclude": "yes", "reason": f"{UNREADABLE} {' '.join(problems)}"} if problems else {}),
        "files": " | ".join(map(_file_cell, _file_patterns(draft, all_paths))),
        **({"sheet": sheets} if sheets else {}),
        **_description(draft),
    }


def _description(draft: DraftSpecimen) -> Row:
    """The date and the machine, if a header states them."""
    date, machine = (str(draft.fact(key) or "") for key in ("test_date", "machine"))
    return {"test_date": date if is_date(date) else None, "machine": cell_text(machine), "fracture_location": None}


def _file_patterns(draft: DraftSpecimen, all_paths: list[str]) -> list[str]:
    """A series of cycle files is written as one pattern, if that matches no other file."""
    names = list(dict.fromkeys(found.path.as_posix() for found in draft.files))
    series = list(dict.fromkeys(found.path.as_posix() for found in draft.files if found.cycle))
    start = commonprefix(series).rstrip(digits)  # noqa: RUF071 (a prefix of the name is wanted)
    end = commonprefix([name[len(start) :][::-1] for name in series])[::-1].lstrip(digits)  # noqa: RUF071
    matched = [name for name in all_paths if name.startswith(start) and name.endswith(end)]
    is_flat = not any("/" in name[len(start) : len(name) - len(end)] for name in series)
    if len(series) > 1 and is_flat and set(matched) == set(series):
        return [*(name for name in names if name not in matched), f"{start}*{end}"]
    return names


def _file_cell(path: str) -> str:
    """Replace separator characters with a wildcard, and make sure that the cell does not begin like a formula."""
    name = re.sub(r"[;|\n\\]", "?", path)
    return name if name[0].isalnum() else f"./{name}"


def _reported_rows(table: SurveyedFile, several: bool) -> list[Row]:
    """Each series is a group. A specimen's name begins with that of its group, if there are several."""
    series = table.results.groups if table.results else {}
    names = {name: cell_text(" ".join([table.stem.name] * several + [name] * (len(series) > 1))) for name in series}
    return [
        {
            "specimen": cell_text(f"{names[name]} {row.specimen}"),
            "group": names[name] or UNNAMED_GROUP,
            **row.model_dump(include={*_REPORTED, *_CONDITIONS}, exclude_none=True),
            "runout": "yes" if row.runout else None,
        }
        for name, rows in series.items()
        for row in rows
    ]


def _sheet_text(rows: list[Row]) -> str:
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    text = io.StringIO()
    writer = csv.DictWriter(text, headings)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _config_text(folder: Path, into: Path, sheet: Path, drafts: list[DraftSpecimen], groups: list[str]) -> str:
    def quoted(text: object) -> str:
        return json.dumps(text, ensure_ascii=False)

    materials = {draft.fact("material") for draft in drafts} - {None}
    material = materials.pop() if len(materials) == 1 else None
    template = Template(Path(__file__).with_name(CONFIG).read_text(encoding="utf-8"))
    return template.substitute(
        title=quoted(f"Fatigue tests of {material}" if material else folder.resolve().name),
        sheet=sheet.name,
        raw_data=quoted(relative_path(into.resolve(), root_of(folder).resolve())),
        material=quoted(material),
        groups="\n".join(f"#   {quoted(name)}: {{material: {{modulus: 210000}}}}" for name in groups),
    )


def _unused(files: list[SurveyedFile]) -> list[Notice]:
    """One note for each cause, with the names of all its files."""
    by_cause = defaultdict(list)
    for found in files:
        by_cause[found.problem or "To fit a table of results, use `strainfit fit`."].append(found.label)
    return [
        codes.FILE_NOT_USED.notice(f"{listing(names)} {'are' if names[1:] else 'is'} not used. {cause}")
        for cause, names in by_cause.items()
    ]


def _doubtful_worksheets(drafts: list[DraftSpecimen]) -> Iterator[Notice]:
    by_workbook = defaultdict(list)
    for found in (draft.files[0] for draft in drafts if not draft.tensile and draft.files[0].sheet):
        by_workbook[found.path].append(str(found.sheet))
    for path, sheets in by_workbook.items():
        if len(sheets) > 1 and any(map(_DEFAULT_SHEET.fullmatch, sheets)):
            yield codes.WORKSHEETS_AS_SPECIMENS.notice(
                f"{path.as_posix()}: The worksheets {listing(sheets)} are drafted as separate specimens. If they "
                "belong to one test, keep only one of their rows in the specimen sheet."
            )


def _missing_information(drafts: list[DraftSpecimen]) -> Iterator[Notice]:
    if names := [draft.name for draft in drafts if any(found.needs_section for found in draft.files)]:
        yield codes.SECTION_NEEDED.notice(
            f"The cross-section is not known for {', '.join(names)}. In the specimen sheet, fill in `diameter`, or add "
            "`area`, or add `width` and `thickness`."
        )
    if names := [draft.name for draft in drafts if not draft.tensile and all(f.needs_strain for f in draft.files)]:
        yield codes.STRAIN_NEEDED.notice(
            f"No file has a strain channel for {', '.join(names)}. In the specimen sheet, fill in `strain_amplitude`, "
            "which is half the strain range in mm/mm."
        )
    if names := [draft.name for draft in drafts if _problems(draft)]:
        yield codes.FILES_NOT_READ.notice(
            f"These specimens are excluded, because their files cannot be used: {', '.join(names)}. Fix the cause that "
            "the column `reason` of the specimen sheet gives, then clear `exclude`."
        )
