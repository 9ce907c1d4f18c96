"""The order in which specimens are reviewed: the doubtful ones first.

It rests on the results without manual changes, so a correction does not move a specimen while the user steps through.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from strainfit.calibration.diagnostics.model import Influence
from strainfit.campaign.model import Specimen
from strainfit.campaign.sheet import REVIEWED
from strainfit.core.wording import counted
from strainfit.io.tables.runouts import YES
from strainfit.review.evaluation import GroupReview
from strainfit.review.state import CampaignState

# Each level of doubt and its heading in the list, from the most serious. The names are those of the style sheet.
_FIRST = "Look at these first"
_SECTIONS = {
    "failed": _FIRST,
    "critical": _FIRST,
    "caution": _FIRST,
    "common": "Common warnings",
    "clear": "No warnings",
    "waiting": "Being reduced",
}
# A warning that more than this fraction of the specimens share does not single any of them out.
_MAX_RARE_FRACTION = 0.4
_OUTLIER = "outlier"


@dataclass(frozen=True)
class ListedSpecimen:
    """Each doubt adds 1/n to the `weight`, where n is the number of specimens that have it."""

    specimen: Specimen
    group: str
    level: str
    doubt: str
    weight: float
    reviewed: bool

    @property
    def section(self) -> str:
        return _SECTIONS[self.level]

    @property
    def waiting(self) -> bool:
        return self.level == "waiting"


def is_reviewed(state: CampaignState, name: str) -> bool:
    return state.cell(state.rows_by_name[name], REVIEWED).casefold() in YES


def outliers(review: GroupReview) -> dict[str, Influence]:
    """Empty until the group's diagnostics are done."""
    checked = review.checked()
    influential = checked.diagnostics.influential if checked and checked.diagnostics else []
    return {each.specimen: each for each in reversed(influential) if each.outlier}


def review_order(state: CampaignState, groups: Mapping[str, GroupReview]) -> list[ListedSpecimen]:
    results = {name: result for review in groups.values() for name, result in review.automatic.results.items()}
    outlying = {name for review in groups.values() for name in outliers(review.automatic)}
    warnings = {name: [each for each in result.warnings if each.severity != "note"] for name, result in results.items()}
    doubts = {
        name: {each.code for each in own} | ({_OUTLIER} if name in outlying else set())
        for name, own in warnings.items()
    }
    counts = Counter(code for codes in doubts.values() for code in codes)
    listed = []
    for name, (group, specimen) in state.specimens.items():
        conditions = {
            "waiting": groups[group.name].is_waiting(name),
            "failed": results[name].failure,
            "critical": any(each.severity == "critical" for each in warnings[name]),
            "caution": any(counts[code] <= max(_MAX_RARE_FRACTION * len(results), 1) for code in doubts[name]),
            "common": doubts[name],
        }
        level = next((level for level, applies in conditions.items() if applies), "clear")
        words = [_OUTLIER] * (name in outlying) + [counted(len(warnings[name]), "warning")] * bool(warnings[name])
        doubt = "cannot be read" if level == "failed" else ", ".join(words)
        weight = sum(1 / counts[code] for code in sorted(doubts[name]))
        listed.append(ListedSpecimen(specimen, group.name, level, doubt, weight, is_reviewed(state, name)))
    return sorted(listed, key=lambda each: (list(_SECTIONS).index(each.level), -each.weight))
