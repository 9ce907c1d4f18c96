"""The hysteresis loops that are kept with a reduced specimen, for figures and for plasticity models."""

from collections.abc import Iterable

import numpy as np

from strainfit.reduction.averages import drop_missing
from strainfit.reduction.record.loop_store import FIRST_CYCLES, outline
from strainfit.reduction.record.reading import Record
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.table import Loop

# These limits keep the stored results and their figures small.
MAX_LOOPS, MAX_HISTORY_POINTS = 24, 30_000
# A record holds the first loading if its stress and strain both start below this fraction of their first extremes.
MAX_INITIAL_FRACTION = 0.3


def chosen_loops(record: Record, stable_cycles: Iterable[int]) -> list[Loop]:
    """The first cycles, those nearest to the stable loops, and some that are spread over the rest of the test."""
    kept = np.array(sorted(record.loops))
    if len(kept) > MAX_LOOPS:
        wanted = [1, 2, 3, 5, 10, 20, 50, 100, *stable_cycles, *np.linspace(0, kept[-1], 11)]
        kept = np.unique([kept[np.argmin(np.abs(kept - cycle))] for cycle in wanted])
    return [loop for cycle in kept if (loop := _loop(record, int(cycle)))]


def further_loops(record: Record, chosen: Iterable[Loop]) -> list[Loop]:
    """The other loops that were stored during the pass over the record."""
    cycles = sorted(record.loops.keys() - {loop.cycle for loop in chosen})
    return [loop for cycle in cycles if (loop := _loop(record, cycle))]


def loading_history(record: Record) -> Loop | None:
    """The stress-strain path from first loading until a cycle is skipped. None if the record lacks the start."""
    loops: list[Loop] = []
    while len(loops) < FIRST_CYCLES and (loop := _loop(record, len(loops) + 1)):
        loops.append(loop)
    if not loops or not starts_unloaded(record.loops[1]):
        return None
    strain, stress = [loops[0].strain[:1]], [loops[0].stress[:1]]
    for loop in loops:
        # Each loop starts with the last sample of the loop before.
        kept = outline(loop.strain, loop.stress, MAX_HISTORY_POINTS // len(loops))[1:]
        strain.append(loop.strain[kept])
        stress.append(loop.stress[kept])
    return Loop(1, np.concatenate(strain), np.concatenate(stress))


def starts_unloaded(loop: Samples) -> bool:
    """Whether a loop starts near zero stress and zero strain, as the first loading does."""
    channels = [drop_missing(values) for values in (loop.stress, loop.strain)]
    return all(len(values) and abs(values[0]) <= MAX_INITIAL_FRACTION * np.abs(values).max() for values in channels)


def _loop(record: Record, cycle: int) -> Loop | None:
    """The stored loop of a cycle, if there is one with at least two strains."""
    if (samples := record.loops.get(cycle)) is None or samples.strain is None:
        return None
    present = np.isfinite(samples.strain)
    return Loop(cycle, samples.strain[present], samples.stress[present]) if present.sum() > 1 else None
