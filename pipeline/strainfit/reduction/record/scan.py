"""The single pass over a record."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import IntArray
from strainfit.core.models import Notice
from strainfit.io.records.channels import Block
from strainfit.reduction.averages import median
from strainfit.reduction.record.breaks import find_breaks
from strainfit.reduction.record.cleaning import MARGIN, Cleaner
from strainfit.reduction.record.loop_store import LoopKeeper
from strainfit.reduction.record.post_fracture import has_snapped, unloaded_cycles, with_first_valley
from strainfit.reduction.record.reversals import Scale, find_reversals
from strainfit.reduction.record.rows import Rows, joined, measure
from strainfit.reduction.record.samples import Samples, frames
from strainfit.reduction.record.segmentation import Stretches, rotate

FRAME = 2**17
_RECENT_CYCLES = 9
_UP_TO_THE_VALLEY = 0.78


@dataclass(frozen=True)
class Scan:
    """One row a cycle, not yet numbered, and the kept loops by the `position` of their row.

    `breaks` holds the positions at which the log resumes after skipping. `snapped` says that the record ends with
    the specimen breaking.
    """

    rows: Rows
    breaks: IntArray
    loops: dict[int, Samples]
    strain_noise: float
    snapped: bool
    notices: list[Notice]


def scan_record(blocks: Iterable[Block], frame: int = FRAME) -> Scan:
    scanner = _Scanner(frame)
    for pieces in frames(blocks, frame):
        scanner.take(pieces)
    return scanner.result()


class _Scanner:
    """Between frames it holds only the samples of the cycles that are not finished."""

    def __init__(self, frame: int) -> None:
        self.frame = frame
        self.position = 0
        self.waiting = Samples(np.empty(0, dtype=np.int64), np.empty(0))
        self.continuing = False
        self.scale = Scale()
        self.cleaner = Cleaner()
        self.keeper = LoopKeeper()
        self.parts: list[Rows] = []
        self.loaded: list[Rows] = []
        self.breaks: list[IntArray] = []
        self.open_breaks = np.empty(0, dtype=np.int64)
        self.lone_length = 0
        self.fragments = 0
        self.snapped = False

    def take(self, pieces: list[Block]) -> None:
        count = sum(len(piece.stress) for piece in pieces)
        ended = count < self.frame
        samples = self.cleaner.clean(self.waiting.extended(pieces, self.position), len(self.waiting))
        self.position += count
        settled = samples if ended else samples[:-MARGIN]
        done = 0
        if len(settled) > 1:
            self.breaks.append(find_breaks(settled, len(self.waiting) - MARGIN, self.cleaner.stress.noise, self.scale))
            self.open_breaks = np.concatenate([self.open_breaks, self.breaks[-1]])
            self.open_breaks = self.open_breaks[self.open_breaks > settled.position[0]]
            done = self._cut(settled, ended)
            if ended or self._has_long_run_unloaded(settled[done:]):
                done += 0 if ended else self._cut(settled[done:], ended=True)
                done += self._store_unloaded(settled[done:], ended)
            if ended and self.loaded:
                self.snapped = has_snapped(settled, median(self._recent()["peak_stress"]), self._cycle_length())
        self.waiting = samples[done:]
        if len(self.waiting) > self.frame:
            self.waiting = self.waiting.thinned(self.frame // 16, 4 * MARGIN)

    def _cut(self, samples: Samples, ended: bool) -> int:
        """Measure the finished cycles, and return the index from which samples are still needed."""
        starts = np.unique(np.append(0, np.searchsorted(samples.position, self.open_breaks)))
        reversals, self.scale = find_reversals(samples.stress, starts, self.cleaner.stress.noise, self.scale)
        stretches = Stretches(samples.stress, starts, reversals, self.scale, self.continuing)
        cuts = stretches.running_cycles(ended)
        if ended:
            length = median(np.diff(cuts.peak[-_RECENT_CYCLES:])) if len(cuts) > 3 else self._cycle_length()
            cuts = with_first_valley(samples.stress, cuts, length)
        found = [(measure(samples, cuts, self.cleaner.strain.noise), cuts.start, cuts.valley)] if len(cuts) else []
        first, last = self._lone_cycles(stretches, ended)
        if len(first):
            rows = measure(*rotate(samples, first, last), self.cleaner.strain.noise)
            if samples.time is not None:
                rows["period"] = (samples.time[last] - samples.time[first]) * (1 + 1 / (last - first))
            found.append((rows, first, last))
        if found:
            self._store(samples, found)
        in_last_stretch = len(cuts) > 0 and cuts.peak[-1] >= starts[-1]
        self.continuing = in_last_stretch or (self.continuing and len(starts) == 1)
        done = int(starts[-1])
        if in_last_stretch:
            done = int(cuts.valley[-1] if cuts.has_valley[-1] else cuts.peak[-1])
        return done

    def _lone_cycles(self, stretches: Stretches, ended: bool) -> tuple[IntArray, IntArray]:
        lone, fragment = stretches.lone.copy(), stretches.fragment.copy()
        lengths = stretches.last - stretches.first + 1
        earlier = lengths[:-1][lone[:-1] & ~fragment[:-1]]
        self.lone_length = int(earlier[-1]) if len(earlier) else self.lone_length
        lone[-1] &= ended
        fragment[-1] |= lengths[-1] < _UP_TO_THE_VALLEY * self.lone_length
        self.fragments += int(np.count_nonzero(lone & fragment))
        return stretches.first[lone & ~fragment], stretches.last[lone & ~fragment]

    def _store(self, samples: Samples, found: list[tuple[Rows, IntArray, IntArray]]) -> None:
        rows, first, last = found[0]
        if len(found) > 1:
            first, last = np.append(first, found[1][1]), np.append(last, found[1][2])
            order = np.argsort(first)
            rows = {name: values[order] for name, values in joined([rows, found[1][0]]).items()}
            first, last = first[order], last[order]
        self.keeper.offer(samples, first, last, rows["position"])
        self.parts.append(rows)
        self.loaded = [*self.loaded[-1:], rows]

    def _recent(self) -> Rows:
        """The last cycles under load."""
        return joined([{name: row[-_RECENT_CYCLES:] for name, row in part.items()} for part in self.loaded])

    def _cycle_length(self) -> float:
        return median(np.diff(self._recent()["position"])) if self.loaded else np.nan

    def _unloaded(self, tail: Samples) -> Rows:
        """The cycles that the stress does not show, but for those that are stored already."""
        if not self.continuing:
            return {}
        recent, length = self._recent(), self._cycle_length()
        limits = (median(recent.get("valley_strain")), median(recent.get("peak_strain")))
        rows = unloaded_cycles(tail, limits, length)
        stored = self.parts[-1]["position"][-1] + np.nan_to_num(length) / 2
        return {name: values[rows["position"] > stored] for name, values in rows.items()}

    def _has_long_run_unloaded(self, tail: Samples) -> bool:
        return len(tail) > self.frame // 2 and len(self._unloaded(tail).get("position", ())) > _RECENT_CYCLES

    def _store_unloaded(self, tail: Samples, ended: bool) -> int:
        """Return the index from which samples are still needed: the newest cycle may not be over."""
        rows = {name: values if ended else values[:-1] for name, values in self._unloaded(tail).items()}
        if not len(rows.get("position", ())):
            return 0
        self.parts.append(rows)
        return int(np.searchsorted(tail.position, rows["position"][-1]))

    def result(self) -> Scan:
        notices = self.cleaner.notices()
        if self.fragments and self.parts:
            message = f"Pieces of the record that hold less than a whole cycle were left out ({self.fragments})."
            notices.append(Notice(code="incomplete_cycles", message=message, severity="note"))
        breaks = np.concatenate([self.open_breaks[:0], *self.breaks])
        return Scan(joined(self.parts), breaks, self.keeper.loops, self.cleaner.strain.noise, self.snapped, notices)
