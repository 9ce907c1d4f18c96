"""The hysteresis loops that are kept with a reduced specimen, for figures and for plasticity models."""

from collections.abc import Iterable

import numpy as np

from strainfit.reduction.averages import drop_missing
from strainfit.reduction.closed_loops import OuterTips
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


def opening_path(record: Record) -> tuple[Loop | None, Loop | None]:
    """The stress-strain path from the start of the record until a cycle is skipped.

    It is the first value if it begins with the first loading, and otherwise the second.
    """
    first = min(record.loops, default=0)
    parts: list[Samples] = []
    while len(parts) < FIRST_CYCLES and _loop(record, first + len(parts)):
        parts.append(record.loops[first + len(parts)])
    if not parts:
        return None, None
    before = [end for end in record.ends if end.position[-1] == parts[0].position[0]]
    after = [end for end in record.ends if end.position[0] == parts[-1].position[-1]]
    loops = [loop for part in (*before, *parts, *after) if (loop := _as_loop(first, part))]
    strain, stress = [loops[0].strain[:1]], [loops[0].stress[:1]]
    for loop in loops:
        # Each loop starts with the last sample of the loop before.
        kept = outline(loop.strain, loop.stress, MAX_HISTORY_POINTS // len(loops))[1:]
        strain.append(loop.strain[kept])
        stress.append(loop.stress[kept])
    path = Loop(first, np.concatenate(strain), np.concatenate(stress))
    from_start = first == 1 and starts_unloaded(before[0] if before else parts[0])
    return (path, None) if from_start else (None, path)


def outer_tips(record: Record) -> OuterTips:
    """The tips of the record that belong to no row of its table."""
    before, after = (record.loops.get(int(cycle)) for cycle in record.table.cycle[[0, -1]])
    ends = [(end.position, (end.strain[-1], end.stress[-1])) for end in record.ends if end.strain is not None]
    return (
        next((tip for position, tip in ends if before and position[-1] == before.position[0]), None),
        next((tip for position, tip in ends if after and position[0] == after.position[-1]), None),
    )


def starts_unloaded(loop: Samples) -> bool:
    """Whether a loop starts near zero stress and zero strain, as the first loading does."""
    channels = [drop_missing(values) for values in (loop.stress, loop.strain)]
    return all(len(values) and abs(values[0]) <= MAX_INITIAL_FRACTION * np.abs(values).max() for values in channels)


def _loop(record: Record, cycle: int) -> Loop | None:
    return _as_loop(cycle, record.loops.get(cycle))


def _as_loop(cycle: int, samples: Samples | None) -> Loop | None:
    """The samples that have a strain, if there are at least two."""
    if samples is None or samples.strain is None:
        return None
    present = np.isfinite(samples.strain)
    return Loop(cycle, samples.strain[present], samples.stress[present]) if present.sum() > 1 else None
