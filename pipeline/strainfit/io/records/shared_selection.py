"""Which of the user's selected columns apply to each file of a test. A peak log and its loops have different ones."""

from collections.abc import Mapping, Sequence

from strainfit.io.formats.grid import Grid
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import columns_called

_KINDS = {"force": "stress", "travel": "strain"}


def share_selection(selected: Mapping[str, str], grids: Sequence[Grid]) -> list[dict[str, str]]:
    """A selection that fits no file is kept for all of them, so that it is obeyed or reported."""
    fitting = [_fitting(selected, grid) for grid in grids]
    placed = set[str]().union(*fitting)
    return [{key: name for key, name in selected.items() if key in own or key not in placed} for own in fitting]


def _fitting(selected: Mapping[str, str], grid: Grid) -> set[str]:
    """The channels whose column is in this file.

    A position exists in every file, so it does not fit where the heading names another channel. The positions of
    the peaks and valleys fit together or not at all, and so do those of the stress and strain of a record.
    """
    found = {key: columns_called(name, grid.layout.columns) for key, name in selected.items()}
    columns = {key: matches[0] for key, matches in found.items() if len(matches) == 1}
    positions = {key for key, name in selected.items() if name.isdecimal()}
    clashes = {_family(key) for key in positions if key not in columns or _names_other(key, grid, columns[key].index)}
    return {key for key in columns if key not in positions or _family(key) not in clashes}


def _family(channel: str) -> str:
    return channel if channel in ("time", "cycle") else "extreme" if "_" in channel else "signal"


def _names_other(channel: str, grid: Grid, index: int) -> bool:
    statistic, _, quantity = channel.rpartition("_")
    meaning = meaning_of(grid.layout.columns[index], "record")
    if meaning is None:
        return False
    if _KINDS.get(meaning.quantity, meaning.quantity) != _KINDS.get(quantity, quantity):
        return True
    # "Stress T" may be a peak, but "Max stress" is not the signal of a record.
    return bool(meaning.statistic) and not statistic and quantity not in ("time", "cycle")
