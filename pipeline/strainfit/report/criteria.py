"""The name, symbol and definition of each failure criterion, including that of lives reported in a table."""

from strainfit.model.observation import REPORTED
from strainfit.reduction.criteria import registry
from strainfit.report.document import Cell


def symbol(criterion: str) -> str:
    return "N" if criterion == REPORTED else registry.symbol(criterion)


def sentence(criterion: str) -> str:
    """The criterion's definition."""
    if criterion == REPORTED:
        return "The specimen sheet gives the lives, but not how they were found."
    return f"Life ends when {registry.describe(criterion)}."


def label(criterion: str) -> str:
    return criterion if criterion == REPORTED else f"{criterion} ({symbol(criterion)})"


def criterion_cell(criterion: str, flagged: bool = False, strong: bool = False) -> Cell:
    return Cell(text=symbol(criterion), detail=criterion, flagged=flagged, strong=strong)
