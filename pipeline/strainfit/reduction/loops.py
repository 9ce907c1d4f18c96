"""The whole loops that stay with a reduced specimen."""

from collections.abc import Iterable

import numpy as np

from strainfit.reduction.averages import known
from strainfit.reduction.logs import Record
from strainfit.reduction.record.loop_store import FIRST_CYCLES, outline
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.table import Loop

_SHOWN = 24
_POINTS_OF_HISTORY = 30_000
_UNLOADED = 0.3


def chosen_loops(record: Record, stable_cycles: Iterable[int]) -> list[Loop]:
    """The first cycles, those nearest to the stable loops, and a spread over the rest of the test."""
    kept = np.array(sorted(record.loops))
    if len(kept) > _SHOWN:
        wanted = [1, 2, 3, 5, 10, 20, 50, 100, *stable_cycles, *np.linspace(0, kept[-1], 11)]
        kept = np.unique([kept[np.argmin(np.abs(kept - cycle))] for cycle in wanted])
    loops = (_loop(record, int(cycle)) for cycle in kept)
    return [loop for loop in loops if len(loop.stress) > 1]


def loading_history(record: Record) -> Loop | None:
    """The path from first loading on, until a cycle is skipped. None where the record misses the start."""
    loops: list[Loop] = []
    while len(loops) < FIRST_CYCLES and len(loops) + 1 in record.loops:
        loop = _loop(record, len(loops) + 1)
        if len(loop.stress) < 2:
            break
        loops.append(loop)
    if not loops or not starts_unloaded(record.loops[1]):
        return None
    strain, stress = [loops[0].strain[:1]], [loops[0].stress[:1]]
    for loop in loops:
        # Each loop opens with the sample on which the one before closed.
        kept = outline(loop.strain, loop.stress, _POINTS_OF_HISTORY // len(loops))[1:]
        strain.append(loop.strain[kept])
        stress.append(loop.stress[kept])
    return Loop(1, np.concatenate(strain), np.concatenate(stress))


def starts_unloaded(loop: Samples) -> bool:
    """Whether the first loop holds the first loading, which begins near no stress and no strain."""
    channels = [known(values) for values in (loop.stress, loop.strain)]
    return all(len(values) and abs(values[0]) <= _UNLOADED * np.abs(values).max() for values in channels)


def _loop(record: Record, cycle: int) -> Loop:
    samples = record.loops[cycle]
    assert samples.strain is not None
    present = np.isfinite(samples.strain)
    return Loop(cycle, samples.strain[present], samples.stress[present])
