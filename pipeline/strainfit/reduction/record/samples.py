"""The part of a record that is in memory."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray
from strainfit.io.records.channels import Block
from strainfit.reduction.record.spans import Spans

CHANNELS = ("stress", "strain", "time", "cycle", "travel")


@dataclass(frozen=True)
class Samples:
    """Channels of equal length. `position` is each sample's number in the record, also after thinning."""

    position: IntArray
    stress: FloatArray
    strain: FloatArray | None = None
    time: FloatArray | None = None
    cycle: FloatArray | None = None
    travel: FloatArray | None = None

    def __len__(self) -> int:
        return len(self.stress)

    def __getitem__(self, index: slice | IntArray | BoolArray) -> "Samples":
        return Samples(**{name: values[index] for name, values in vars(self).items() if values is not None})

    def extended(self, pieces: list[Block], position: int) -> "Samples":
        """A copy with `pieces` appended, numbered from `position`. A channel that only some have is NaN in the rest."""
        parts: list[Samples | Block] = [self, *pieces]
        channels = {}
        for name in CHANNELS:
            columns = [(getattr(part, name), len(part.stress)) for part in parts]
            if any(values is not None for values, _ in columns):
                filled = [np.full(count, np.nan) if values is None else values for values, count in columns]
                channels[name] = np.concatenate(filled, dtype=np.float64)
        positions = np.arange(position - len(self), position - len(self) + len(channels["stress"]))
        positions[: len(self)] = self.position
        return Samples(positions, **channels)

    def thinned(self, buckets: int, whole_head: int, whole_tail: int) -> "Samples":
        """Keep only the extremes within each of `buckets` equal parts, and all of the first and the last samples."""
        head = self.position[:-whole_tail]
        first = np.unique(np.searchsorted(head, np.linspace(head[0], head[-1], buckets, endpoint=False)))
        spans = Spans(first, np.append(first[1:], len(head)) - 1)
        channels = [values[: len(head)] for values in (self.stress, self.strain) if values is not None]
        extremes = [spans.argmax(sign * values) for values in channels for sign in (1, -1)]
        return self[
            np.unique(np.concatenate([np.arange(whole_head), first, *extremes, np.arange(len(head), len(self))]))
        ]


def frames(blocks: Iterable[Block], size: int) -> Iterator[list[Block]]:
    """Regroup blocks into frames of exactly `size` samples and a last, shorter one, which may be empty.

    No result can therefore depend on the size of the blocks that a reader delivers.
    """
    pieces: list[Block] = []
    room = size
    for block in blocks:
        start = 0
        while start < len(block.stress):
            stop = min(start + room, len(block.stress))
            channels = {name: getattr(block, name) for name in CHANNELS}
            pieces.append(Block(**{name: row[start:stop] for name, row in channels.items() if row is not None}))
            room -= stop - start
            start = stop
            if not room:
                yield pieces
                pieces, room = [], size
    yield pieces
