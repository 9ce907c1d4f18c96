"""Rainflow counting by the four-point method, and the material memory that goes with it.

Of four consecutive reversals A, B, C and D, the pair B, C is a closed loop if it lies within the range from A to D. The
pair is then removed. The order of removal does not change the result, so whole arrays of pairs are removed at once.

The rainflow libraries give ranges and means. The stress at a reversal also needs the branch on which it lies, so the
counting is done here. The tests compare it with pyLife's.
"""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray

# A step of the stack algorithm in Python takes about as long as this many elements of an operation on arrays.
_STEP_COST = 30


@dataclass(frozen=True)
class Rainflow:
    """Indices of reversals. Loop k runs from `first[k]` to `second[k]` and back. The loops are in no particular order.

    `residue` is what is left. In a history that does not repeat, each of its steps is half a cycle.
    """

    first: IntArray
    second: IntArray
    residue: IntArray


@dataclass(frozen=True)
class RepeatedBlock:
    """A history that repeats, as its reversals from the largest absolute value to the same value in the next block.

    Loop k runs from reversal `first[k]` to `second[k]` and back, and every loop is closed. Reversal i lies on the
    branch that starts at reversal `origin[i]`, which is the previous one unless loops have closed since. Reversal 0 is
    its own origin. `rounds` lists the reversals that were removed from arrays, each after its origin.
    """

    values: FloatArray
    first: IntArray
    second: IntArray
    origin: IntArray
    rounds: list[IntArray]

    def accumulate(self, steps: FloatArray) -> FloatArray:
        """The sums x[i] = x[origin[i]] + steps[i], from x[0] = steps[0]. With stress ranges, they are the stresses.

        The sums overwrite the steps, since a new array for a long history costs as much as the sums do.
        """
        totals = steps
        outer, *inner = self.rounds
        for index, origin in zip(outer[1:].tolist(), self.origin[outer[1:]].tolist(), strict=True):
            totals[index] += totals[origin]
        for indices in inner:
            totals[indices] += totals[self.origin[indices]]
        return totals


def reversal_indices(values: FloatArray) -> IntArray:
    """The first point, the peaks and valleys, and the last point. Of equal neighbours, the first is taken."""
    moves = values[1:] != values[:-1]
    if not moves.all():
        distinct = np.flatnonzero(np.concatenate([[True], moves]))
        return distinct[reversal_indices(values[distinct])]
    rises = values[1:] > values[:-1]
    turns = np.ones(len(values), dtype=bool)
    np.not_equal(rises[1:], rises[:-1], out=turns[1:-1])
    return np.flatnonzero(turns)


def count(reversals: FloatArray) -> Rainflow:
    """Count one pass through values that rise and fall in turn."""
    heights = _heights(reversals)
    passes, left = _remove_pairs(heights)
    last, _ = _count_on_stack(heights, left)
    return Rainflow(*_all_pairs(passes, last), last.residue)


def count_block(values: FloatArray) -> RepeatedBlock:
    """Count a history that repeats. It must have at least two different values."""
    reversals = _rotated(values[reversal_indices(values)])
    heights = _heights(reversals)
    passes, left = _remove_pairs(heights)
    last, origins = _count_on_stack(heights, left)
    origin = np.zeros(len(reversals), dtype=np.int64)
    origin[left] = origins
    rounds = [left]
    for first, second, before in reversed(passes):
        if (found := _origins(heights, origin, first, before)) is None:
            rounds = [np.arange(len(reversals))]
            origin = _count_on_stack(heights, rounds[0])[1]
            break
        origin[first], origin[second] = found, first
        rounds += [first, second]
    # The residue is the largest loop: from the start to the opposite extreme, and back.
    first, second = _all_pairs([(last.residue[:1], last.residue[1:2]), *passes], last)
    return RepeatedBlock(reversals, first, second, origin, rounds)


def _rotated(reversals: FloatArray) -> FloatArray:
    """Join the end to the start, and begin and end at the largest absolute value. Of two, the tensile one is taken."""
    highest, lowest = int(reversals.argmax()), int(reversals.argmin())
    start = highest if reversals[highest] >= -reversals[lowest] else lowest
    joined = np.concatenate([reversals[start:], reversals[: start + 1]])
    # Only the two points at the joint can fail to be reversals.
    joint = len(reversals) - start
    low, high = max(joint - 2, 0), joint + 2
    middle = joined[low:high]
    return np.concatenate([joined[:low], middle[reversal_indices(middle)], joined[high:]])


def _heights(reversals: FloatArray) -> FloatArray:
    """Peaks as they are, and valleys with the opposite sign. So of two peaks or two valleys, the outer is higher."""
    heights = reversals.copy()
    heights[int(len(reversals) > 1 and reversals[0] > reversals[1]) :: 2] *= -1
    return heights


def _remove_pairs(heights: FloatArray) -> tuple[list[tuple[IntArray, ...]], IntArray]:
    """Remove all innermost loops, again and again, while that is quicker than the stack algorithm.

    Each pass gives the two reversals of its loops, and for each loop the last reversal before it that was kept.
    """
    left = np.arange(len(heights))
    passes: list[tuple[IntArray, ...]] = []
    while len(left) > 3:
        closed = (heights[2:-1] <= heights[:-3]) & (heights[1:-2] <= heights[3:])
        # Neighbouring pairs share a reversal. Both are closed only if they are equal, and then either may be taken.
        shared = closed[:-1] & closed[1:]
        closed[1::2] &= ~shared[::2]
        closed[1:-1:2] &= ~shared[1::2]
        at = np.flatnonzero(closed) + 1
        if 2 * len(at) * _STEP_COST < len(left):
            break
        kept = np.ones(len(left), dtype=bool)
        kept[1:-2] = ~closed
        kept[2:-1] &= ~closed
        positions = np.flatnonzero(kept)
        first, second = left[at], left[at + 1]
        left, heights = left[positions], heights[positions]
        passes.append((first, second, left[at - np.arange(1, 2 * len(at), 2)]))
    return passes, left


def _count_on_stack(heights: FloatArray, indices: IntArray) -> tuple[Rainflow, IntArray]:
    """The loops among these reversals, one by one, and the origin of each reversal."""
    height = heights[indices].tolist()
    stack, pairs, origins = [0], [], [0]
    for position in range(1, len(height)):
        while len(stack) > 2 and height[stack[-2]] <= height[position] and height[stack[-1]] <= height[stack[-3]]:
            pairs += stack[-2:]
            del stack[-2:]
        origins.append(stack[-1])
        stack.append(position)
    return Rainflow(indices[pairs[::2]], indices[pairs[1::2]], indices[stack]), indices[origins]


def _all_pairs(passes: list[tuple[IntArray, ...]], last: Rainflow) -> tuple[IntArray, IntArray]:
    first = np.concatenate([last.first, *(removed[0] for removed in passes)])
    return first, np.concatenate([last.second, *(removed[1] for removed in passes)])


def _origins(heights: FloatArray, origin: IntArray, reversals: IntArray, before: IntArray) -> IntArray | None:
    """The origins of reversals that follow `before`. None if the stack algorithm would find them more quickly.

    A reversal that goes beyond the origin of its branch has closed that loop, and so lies on the branch before it.
    """
    found, open_ = before.copy(), np.arange(len(reversals))
    height, current, work = heights[reversals], before, 0
    while len(open_):
        if (work := work + len(open_) + _STEP_COST) > _STEP_COST * len(heights):
            return None
        previous = origin[current]
        beyond = np.flatnonzero((height > heights[previous]) & (current > 0))
        open_, height, current = open_[beyond], height[beyond], origin[previous[beyond]]
        found[open_] = current
    return found
