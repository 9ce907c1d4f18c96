"""The single pass over a record, frame by frame: clean the samples, find the cycles, and measure them."""

from collections.abc import Iterable

import numpy as np

from strainfit.core.arrays import IntArray
from strainfit.io.records.channels import Block
from strainfit.reduction.averages import median
from strainfit.reduction.model import LoadLoss
from strainfit.reduction.record.cleaning import MARGIN, Cleaner
from strainfit.reduction.record.gaps import find_gaps
from strainfit.reduction.record.load_loss import find_load_loss
from strainfit.reduction.record.loop_store import LoopStore
from strainfit.reduction.record.partial_unloadings import MAX_PER_BRANCH, find_partial_unloadings, outside
from strainfit.reduction.record.post_fracture import unloaded_cycles, with_own_valley
from strainfit.reduction.record.reversals import Reversals, StressScale, cycle_reversals, find_turns
from strainfit.reduction.record.rows import Rows, concatenate_rows, measure
from strainfit.reduction.record.samples import Samples, frames
from strainfit.reduction.record.segmentation import Segments, rotate
from strainfit.reduction.record.stress_noise import StressNoise

# The median of this many cycles describes the end of a test, even if the very last ones are disturbed.
RECENT_CYCLES = 9
# A median cycle length needs three intervals. A frame with fewer cycles uses the length from earlier frames.
MIN_CYCLES = 4
# A cycle that starts upwards from its mean reaches its valley after 75 % of its samples. A shorter one is incomplete.
MIN_LAST_CYCLE_FRACTION = 0.78
# The next frame can still change this many reversals at the end of a frame.
UNDECIDED_REVERSALS = 3


class Scanner:
    """Scans a whole record when it is created. Between frames it holds only the samples of unfinished cycles.

    The results are `parts` (one row per cycle, not yet numbered), `gaps` (the positions at which logging resumes),
    `store` (some whole loops), `fragments` (the number of segments with less than one cycle), `stress_noise`,
    `partial_unloadings` (their number), and `load_loss` (how the load ends).
    """

    def __init__(self, blocks: Iterable[Block], frame: int) -> None:
        self.parts: list[Rows] = []
        self.gaps: list[IntArray] = []
        self.store = LoopStore()
        self.load_loss: LoadLoss = "none"
        self.stress_noise = StressNoise()
        self.cleaner = Cleaner()
        self.frame = frame
        self.scale = StressScale()
        self.waiting = Samples(np.empty(0, dtype=np.int64), np.empty(0))
        self.waiting_gaps = np.empty(0, dtype=np.int64)
        self.continuing = False
        self.last_loaded_parts: list[Rows] = []
        self.isolated_length = 0
        self.fragments = 0
        self.partial_unloadings = 0
        for number, pieces in enumerate(frames(blocks, frame)):
            self._scan_frame(pieces, number * frame)

    def _scan_frame(self, pieces: list[Block], position: int) -> None:
        ended = sum(len(piece.stress) for piece in pieces) < self.frame
        samples = self.cleaner.clean(self.waiting.extended(pieces, position), len(self.waiting))
        clean = samples if ended else samples[:-MARGIN]
        done = 0
        if len(clean) > 1:
            self.gaps.append(find_gaps(clean, len(self.waiting) - MARGIN, self.cleaner.stress.noise, self.scale))
            gaps = np.concatenate([self.waiting_gaps, self.gaps[-1]])
            self.waiting_gaps = gaps[gaps > clean.position[0]]
            done = self._measure_cycles(clean, ended)
            if ended or self._continues_unloaded(clean[done:]):
                done += 0 if ended else self._measure_cycles(clean[done:], ended=True)
                done += self._store_unloaded(clean[done:], ended)
            if ended and self.last_loaded_parts:
                peak, valley = (median(self._recent()[name]) for name in ("peak_stress", "valley_stress"))
                self.load_loss = find_load_loss(clean, peak, valley, self._cycle_length())
        self.waiting = samples[done:]
        if len(self.waiting) > self.frame:
            # If the record goes on for long after a fracture, the first of these samples hold the moment of fracture.
            head = int(min(np.nan_to_num(MIN_CYCLES * self._cycle_length()), self.frame // 4))
            self.waiting = self.waiting.thinned(self.frame // 16, head, 4 * MARGIN)

    def _measure_cycles(self, logged: Samples, ended: bool) -> int:
        """Measure the finished cycles, and return the index from which the samples are still needed."""
        samples, starts, reversals, unloadings = self._without_partial_unloadings(logged)
        segments = Segments(samples.stress, starts, reversals, self.scale, self.continuing)
        # A partial unloading is recognised only when its branch is complete.
        undecided = UNDECIDED_REVERSALS + (2 * MAX_PER_BRANCH if len(unloadings) or self.partial_unloadings else 0)
        cycles = segments.consecutive_cycles(0 if ended else undecided)
        if ended:
            last_peaks = cycles.peak[-RECENT_CYCLES:]
            length = median(np.diff(last_peaks)) if len(cycles) >= MIN_CYCLES else self._cycle_length()
            cycles = with_own_valley(samples.stress, cycles, length)
        noise = self.cleaner.strain.noise
        parts = [measure(samples, cycles, noise)] if len(cycles) else []
        self.stress_noise.examine(samples, cycles, self.cleaner.stress.noise)
        first, last = self._isolated_cycles(segments, ended)
        if len(first):
            joined, isolated = rotate(samples, first, last)
            parts.append(measure(joined, isolated, noise))
            self.stress_noise.examine(joined, isolated, self.cleaner.stress.noise)
            if samples.time is not None:
                parts[-1]["period"] = (samples.time[last] - samples.time[first]) * (1 + 1 / (last - first))
        in_last_segment = len(cycles) > 0 and cycles.peak[-1] >= starts[-1]
        self.continuing = in_last_segment or (self.continuing and len(starts) == 1)
        done = (cycles.valley[-1] if cycles.has_valley[-1] else cycles.peak[-1]) if in_last_segment else starts[-1]
        indices = [np.append(cycles.start, first), np.append(cycles.valley, last), done]
        first, last, done = (np.searchsorted(logged.position, samples.position[each]) for each in indices)
        if parts:
            if len(starts) == 1 or np.any(cycles.peak < starts[1]):
                self.store.offer_ends(logged, int(first[0]), int(last[-1]) if ended and len(starts) == 1 else None)
            self._store(logged, parts, first, last)
        self.partial_unloadings += int(np.count_nonzero(ended | (unloadings < done)))
        return int(done)

    def _without_partial_unloadings(self, samples: Samples) -> tuple[Samples, IntArray, Reversals, IntArray]:
        """The remaining samples, the starts of their segments, their reversals, and the start of each unloading."""
        starts, turns, reversals = self._reversals(samples)
        first, last = find_partial_unloadings(samples, turns, reversals, self.scale, self.cleaner.strain.noise)
        if len(first):
            samples = samples[outside(first, last, len(samples))]
            starts, _, reversals = self._reversals(samples)
        return samples, starts, reversals, first

    def _reversals(self, samples: Samples) -> tuple[IntArray, Reversals, Reversals]:
        """The starts of the segments, all turns of the stress, and the reversals of the cycles among them."""
        starts = np.unique(np.append(0, np.searchsorted(samples.position, self.waiting_gaps)))
        turns = find_turns(samples.stress, starts)
        reversals, self.scale = cycle_reversals(turns, self.cleaner.stress.noise, self.scale)
        return starts, turns, reversals

    def _isolated_cycles(self, segments: Segments, ended: bool) -> tuple[IntArray, IntArray]:
        """The first and the last sample of each segment that holds exactly one whole cycle."""
        isolated, fragment = segments.isolated.copy(), segments.fragment.copy()
        lengths = segments.last - segments.first + 1
        earlier = lengths[:-1][isolated[:-1] & ~fragment[:-1]]
        self.isolated_length = int(earlier[-1]) if len(earlier) else self.isolated_length
        isolated[-1] &= ended
        fragment[-1] |= lengths[-1] < MIN_LAST_CYCLE_FRACTION * self.isolated_length
        self.fragments += int(np.count_nonzero(isolated & fragment))
        return segments.first[isolated & ~fragment], segments.last[isolated & ~fragment]

    def _store(self, samples: Samples, parts: list[Rows], first: IntArray, last: IntArray) -> None:
        rows = parts[0]
        if len(parts) > 1:
            order = np.argsort(first)
            rows = {name: values[order] for name, values in concatenate_rows(parts).items()}
            first, last = first[order], last[order]
        self.store.offer(samples, first, last, rows["position"])
        self.parts.append(rows)
        self.last_loaded_parts = [*self.last_loaded_parts[-1:], rows]

    def _recent(self) -> Rows:
        """The last cycles under load."""
        parts = [{name: row[-RECENT_CYCLES:] for name, row in part.items()} for part in self.last_loaded_parts]
        return concatenate_rows(parts)

    def _cycle_length(self) -> float:
        return median(np.diff(self._recent()["position"])) if self.last_loaded_parts else np.nan

    def _unloaded(self, tail: Samples) -> Rows:
        """The cycles that the stress does not show, except those that are stored already."""
        if not self.continuing:
            return {}
        recent, length = self._recent(), self._cycle_length()
        rows = unloaded_cycles(tail, (median(recent.get("valley_strain")), median(recent.get("peak_strain"))), length)
        stored = self.parts[-1]["position"][-1] + np.nan_to_num(length) / 2
        return {name: values[rows["position"] > stored] for name, values in rows.items()}

    def _continues_unloaded(self, tail: Samples) -> bool:
        return len(tail) > self.frame // 2 and len(self._unloaded(tail).get("position", ())) > RECENT_CYCLES

    def _store_unloaded(self, tail: Samples, ended: bool) -> int:
        """Return the index from which the samples are still needed, since the newest cycle may be unfinished."""
        rows = {name: values if ended else values[:-1] for name, values in self._unloaded(tail).items()}
        if not len(rows.get("position", ())):
            return 0
        self.parts.append(rows)
        return int(np.searchsorted(tail.position, rows["position"][-1]))
