"""The name, symbol and definition of each failure criterion, including that of lives reported in a table."""

from strainfit.model.observation import REPORTED
from strainfit.reduction.criteria import registry
from strainfit.report.document import Cell

_LIVES = {
    REPORTED: "the reported lives",
    "onset": "the lives to crack initiation (onset)",
    "fracture": "the lives to fracture",
}


def symbol(criterion: str) -> str:
    return "N" if criterion == REPORTED else registry.symbol(criterion)


def sentence(criterion: str) -> str:
    """The criterion's definition."""
    if criterion == REPORTED:
        return "The lives are those of the specimen sheet, which does not state the failure criterion."
    return f"Life ends when {registry.describe(criterion)}."


def label(criterion: str) -> str:
    return criterion if criterion == REPORTED else f"{criterion} ({symbol(criterion)})"


def lives_text(criterion: str | None) -> str:
    """The lives of a criterion as a phrase for a sentence, such as "the lives to fracture"."""
    return _LIVES.get(criterion or REPORTED, f"the lives by the criterion {criterion}")


def criterion_cell(criterion: str, flagged: bool = False, strong: bool = False) -> Cell:
    return Cell(text=symbol(criterion), detail=criterion, flagged=flagged, strong=strong)
