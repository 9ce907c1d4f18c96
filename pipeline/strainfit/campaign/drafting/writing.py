"""The drafted config and specimen sheet."""

import csv
import io
import json
import re
from pathlib import Path
from string import Template

from strainfit.campaign.drafting.matching import DraftSpecimen, cell_text, match_specimens
from strainfit.campaign.drafting.survey import Finding, survey
from strainfit.campaign.loading import CONFIG, UNNAMED_GROUP, load_campaign
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Notice
from strainfit.core.output import relative_path, write_file

Row = dict[str, object]

_SHEET_NAMES = ("specimens.csv", "specimen_sheet.csv")
_FOR_THE_USER = ("diameter", "strain_amplitude", "exclude", "life_by_hand", "reason")
_REPORTED = {"strain_amplitude", "stress_amplitude", "plastic_strain_amplitude", "mean_stress", "cycles", "modulus"}


class Drafted(Answer):
    """`groups` counts each group's specimens. The warnings say what is left to do, and which files are not used."""

    config: str
    sheet: str
    groups: dict[str, int]


def draft_campaign(folder: Path, into: Path | None = None) -> Drafted:
    """Write a config and a sheet for the files in `folder`, there or `into` another folder."""
    into = into or folder
    if not folder.is_dir():
        raise InputError("there is no such folder.", "Name the folder with your files, or add --example.", folder)
    sheet = next((into / name for name in _SHEET_NAMES if not (into / name).exists()), None)
    if (into / CONFIG).exists() or sheet is None:
        remedy = "Run it with `strainfit run`, or draft another with --out FOLDER."
        raise InputError("it holds a campaign already, which is left as it is.", remedy, into)
    findings = survey(folder)
    drafts = match_specimens([found for found in findings if found.kind not in ("results", "other")])
    # A table that lies beside records most likely sums them up, and would count each specimen twice.
    tables = [] if any(not draft.tensile for draft in drafts) else [f for f in findings if f.kind == "results"]
    rows = [*map(_row, drafts), *(row for table in tables for row in _reported_rows(table, len(tables) > 1))]
    unused = [_unused(found) for found in findings if found.kind in ("results", "other") and found not in tables]
    if not rows:
        causes = "".join(f"\n{notice.message}" for notice in unused)
        raise InputError(
            "no file here is a test or a table of results.", f"Name the folder with your files.{causes}", folder
        )
    names = [str(row["group"]) for row in rows]
    groups = {name: names.count(name) for name in names}
    write_file(sheet, _sheet_text(rows).encode("utf-8-sig"))  # without the mark, Excel assumes a code page
    write_file(into / CONFIG, _config_text(folder, into, sheet, drafts, list(groups)))
    return Drafted(config=str(into / CONFIG), sheet=str(sheet), groups=groups, warnings=[*_to_do(drafts), *unused])


def describe_campaign(config: Path) -> Drafted:
    campaign = load_campaign(config)
    groups = {group.name: len(group.specimens) for group in campaign.groups}
    return Drafted(config=str(campaign.path), sheet=str(campaign.folder / campaign.config.specimens), groups=groups)


def _row(draft: DraftSpecimen) -> Row:
    problems = [f"{found.path.name}: {found.problem}" for found in draft.files if found.problem]
    if draft.tensile and len(draft.files) > 1:
        problems.append("These files are one run, and none of them holds cycles.")
    elif draft.tensile and draft.files[0].needs_strain:
        problems.append("This tensile test has no strain channel.")
    return {
        "specimen": draft.name,
        "group": draft.group or UNNAMED_GROUP,
        "test": "tensile" if draft.tensile else "fatigue",
        "temperature": draft.temperature,
        "strain_rate": draft.strain_rate,
        **dict.fromkeys(_FOR_THE_USER),
        **({"exclude": "yes", "reason": f"Not read. {' '.join(problems)}"} if problems else {}),
        "files": " | ".join(_file_cell(found.path) for found in draft.files),
    }


def _file_cell(path: Path) -> str:
    """A sign that parts names in the cell becomes a wildcard, and no cell begins like a formula."""
    name = re.sub(r"[;|\n\\]", "?", path.as_posix())
    return name if name[0].isalnum() else f"./{name}"


def _reported_rows(table: Finding, several: bool) -> list[Row]:
    group = cell_text(table.path.stem) if several else UNNAMED_GROUP
    return [
        {
            "specimen": cell_text(f"{group} {row.specimen}" if several else row.specimen),
            "group": group,
            **row.model_dump(include={*_REPORTED, "temperature", "strain_rate"}, exclude_none=True),
            "runout": "yes" if row.runout else None,
        }
        for row in table.rows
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
        raw_data=quoted(relative_path(into.resolve(), folder.resolve())),
        material=quoted(material),
        groups="\n".join(f"#   {quoted(name)}: {{material: {{modulus: 210000}}}}" for name in groups),
    )


def _unused(found: Finding) -> Notice:
    why = found.problem or "It is a table of results, which `strainfit fit` takes as it is."
    return Notice(code="file_not_used", message=f"{found.path.as_posix()} is not used. {why}", severity="note")


def _to_do(drafts: list[DraftSpecimen]) -> list[Notice]:
    tasks = {
        "section_needed": (
            "Fill in the column diameter (or add area, or width and thickness) for",
            [draft for draft in drafts if any(found.needs_section for found in draft.files)],
        ),
        "strain_needed": (
            "No file gives a strain, so fill in the column strain_amplitude (half the range, in mm/mm) for",
            [draft for draft in drafts if not draft.tensile and all(found.needs_strain for found in draft.files)],
        ),
        "files_not_read": (
            "These are excluded until what the column reason says is mended",
            [draft for draft in drafts if _row(draft)["exclude"]],
        ),
    }
    return [
        Notice(code=code, message=f"{task}: {', '.join(draft.name for draft in concerned)}.")
        for code, (task, concerned) in tasks.items()
        if concerned
    ]
