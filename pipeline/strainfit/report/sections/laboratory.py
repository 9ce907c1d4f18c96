"""What the laboratory states about the tests: the material, the method, the dates and its own statements."""

import re

from strainfit.report.document import Facts, Paragraph, Section, in_both, with_content
from strainfit.results.model import CampaignResults, GroupResults

TITLE = "Material, method and statements"

_ORIGIN = "These entries come from the config and the specimen sheet. strainfit checks no test against a standard."


def section(results: CampaignResults) -> Section:
    """It has no parts if the laboratory states nothing."""
    settings = results.config.report
    stated = {
        **_material_entries(results.groups, "description", "Material"),
        **_material_entries(results.groups, "condition", "Condition"),
        "Method": settings.method,
        "Deviations from the method": settings.deviations,
        "Environment": settings.environment,
        "Date of receipt": settings.date_received,
        "Dates of the tests": settings.test_dates or _test_dates(results.groups),
        "Authorised by": settings.authorised_by,
    }
    facts = Facts(entries=[(label, text.strip()) for label, text in stated.items() if text])
    parts = with_content(facts, *(Paragraph(text=statement.strip()) for statement in settings.statements))
    return in_both(Section(title=TITLE, parts=[*parts, Paragraph(text=_ORIGIN, minor=True)] if parts else []))


def _material_entries(groups: list[GroupResults], key: str, label: str) -> dict[str, str | None]:
    """One entry if all groups have the same text, and otherwise one for each group."""
    texts = {f"{label} ({group.name})": getattr(group.material, key) for group in groups}
    return {label: texts.popitem()[1]} if len(set(texts.values())) == 1 else texts


def _test_dates(groups: list[GroupResults]) -> str | None:
    """From the first to the last date of the sheet. With a date missing or unclear, this span could be wrong."""
    dates = sorted(entry.test_date or "" for group in groups for entry in (*group.specimens, *group.tensile_tests))
    if not dates or not all(re.fullmatch(r"\d{4}-\d\d-\d\d", date) for date in dates):
        return None
    return " to ".join(dict.fromkeys([dates[0], dates[-1]]))
