"""The corrections of a specimen, as cells of the specimen sheet.

A life for one criterion has its own reason. The other corrections share the column `reason`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from strainfit.campaign.drafting.writing import UNREADABLE
from strainfit.campaign.manual_columns import FRACTURE, LIFE, LIFE_PREFIX, REASON_PREFIX
from strainfit.campaign.model import Specimen
from strainfit.core.errors import InputError
from strainfit.core.wording import counted
from strainfit.io.headings.meaning import snake_case
from strainfit.io.tables.counts import cycles_per_count
from strainfit.report.cells import cycles_text
from strainfit.review.editor import Edit, EditRefusedError
from strainfit.review.state import CampaignState, Problem

EXCLUDE, RUNOUT, REASON = "exclude", "runout", "reason"
ALL_CRITERIA = ""


@dataclass(frozen=True)
class ManualCorrection:
    """`column` holds the correction and `reason_column` its reason. `criterion` is set if it concerns only one."""

    column: str
    title: str
    reason_column: str = REASON
    criterion: str | None = None


def corrections_of(state: CampaignState, specimen: Specimen) -> list[ManualCorrection]:
    found = [ManualCorrection(EXCLUDE, "Excluded")] if specimen.excluded else []
    if specimen.runout and specimen.files:
        found.append(ManualCorrection(RUNOUT, "Runout"))
    if cycle := specimen.fracture_by_hand:
        place = "the end of the record" if cycle == "end" else f"cycle {cycles_text(cycle)}"
        found.append(ManualCorrection(FRACTURE, f"Fracture at {place}"))
    if specimen.life_by_hand:
        found.append(ManualCorrection(LIFE, f"Every life set to {cycles_text(specimen.life_by_hand)}"))
    for criterion, life in specimen.lives_by_hand.items():
        own = REASON_PREFIX + snake_case(criterion)
        reason = own if state.cell(state.rows_by_name[specimen.name], own) else REASON
        title = f"Life under {criterion} set to {'> ' * life.runout}{cycles_text(life.cycles)}"
        found.append(ManualCorrection(LIFE_PREFIX + snake_case(criterion), title, reason, criterion))
    return found


def correction_edit(state: CampaignState, specimen: Specimen, typed: Mapping[str, str]) -> Edit:
    """`typed` has the fields kind, criterion, cycles, bound and reason."""
    kind, reason = typed.get("kind"), " ".join(typed.get(REASON, "").split())
    criterion = typed.get("criterion", ALL_CRITERIA) if kind == "life" else ALL_CRITERIA
    cycles = _checked_cycles(typed, reason)
    existing, name = corrections_of(state, specimen), specimen.name
    if kind == EXCLUDE:
        label, cells = f"Excluded {name}", {EXCLUDE: "yes"}
    elif kind == RUNOUT:
        label, cells = f"Marked {name} as a runout", {RUNOUT: "yes", FRACTURE: ""}
    elif kind == "fracture":
        label, cells = f"Marked {name} as broken", {FRACTURE: _count(state, FRACTURE, cycles) or "yes", RUNOUT: ""}
    elif criterion:
        column, key = LIFE_PREFIX + snake_case(criterion), REASON_PREFIX + snake_case(criterion)
        label = f"Changed the {criterion} life of {name}"
        cells = {column: ">" * bool(typed.get("bound")) + _count(state, column, cycles), key: reason}
    else:
        label, cells = f"Changed every life of {name}", {LIFE: _count(state, LIFE, cycles)}
        cells |= {RUNOUT: "yes", FRACTURE: ""} if typed.get("bound") else {}
        # A life for one criterion would take priority over the new one.
        cells |= {key: "" for each in existing if each.criterion for key in (each.column, each.reason_column)}
    shared = _shared_reason(state, specimen, cells)
    if not criterion:
        reason = shared if reason in shared.split("; ") else "; ".join(filter(None, (shared, reason)))
        cells[REASON] = reason
    return _edit(state, specimen, label, cells)


def removal_edit(state: CampaignState, specimen: Specimen, column: str) -> Edit:
    correction = next((each for each in corrections_of(state, specimen) if each.column == column), None)
    if correction is None or not state.cell(state.rows_by_name[specimen.name], column):
        raise InputError("This is stated in another column of the specimen sheet.", "Change it under Set up.")
    cells = {column: "", correction.reason_column: ""}
    if correction.reason_column == REASON:
        cells[REASON] = _shared_reason(state, specimen, cells)
    return _edit(state, specimen, f"Removed a correction of {specimen.name}", cells)


def is_excluded_by_draft(specimen: Specimen) -> bool:
    return specimen.excluded and (specimen.reason or "").startswith(UNREADABLE)


def inclusion_edit(state: CampaignState, names: list[str]) -> Edit:
    edit = Edit(f"Included {counted(len(names), 'specimen')}")
    for name in names:
        edit.sheet.cells |= removal_edit(state, state.specimens[name][1], EXCLUDE).sheet.cells
    return edit


def _checked_cycles(typed: Mapping[str, str], reason: str) -> int | None:
    kind, text = typed.get("kind"), re.sub(r"\s", "", typed.get("cycles", ""))
    is_number, problems = re.fullmatch(r"[1-9][0-9]{0,11}", text), []
    if kind not in ("life", "fracture", RUNOUT, EXCLUDE):
        problems.append(Problem("Choose what to correct.", key="kind"))
    if not is_number and (kind == "life" or (kind == "fracture" and text)):
        problems.append(Problem("Give a whole number of cycles, such as 5200.", key="cycles"))
    if not re.search(r"\w", reason):
        problems.append(Problem("Give a reason. The report shows it.", key=REASON))
    if problems:
        raise EditRefusedError(*problems)
    return int(text) if is_number else None


def _count(state: CampaignState, key: str, cycles: int | None) -> str:
    """The user's own column may count reversals."""
    table = state.table
    column = next((each for each in table.columns if each.index == state.columns.get(key)), None) if table else None
    return str(round(cycles / (cycles_per_count(table, column) if table and column else 1))) if cycles else ""


def _shared_reason(state: CampaignState, specimen: Specimen, cells: Mapping[str, str]) -> str:
    """The shared reason if a correction that stays still needs it, and otherwise nothing."""
    staying = [each for each in corrections_of(state, specimen) if each.column not in cells]
    return (specimen.reason or "") if any(each.reason_column == REASON for each in staying) else ""


def _edit(state: CampaignState, specimen: Specimen, label: str, cells: dict[str, str]) -> Edit:
    edit = Edit(label)
    edit.sheet.cells[state.rows_by_name[specimen.name]] = cells
    return edit
