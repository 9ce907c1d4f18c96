"""The confidence interval of the blocks to crack initiation, from a weighted sample of the loops.

For each draw of the constants, the damage of a block is D·Σ wₖ·dₖ(draw) / Σ wₖ·dₖ, where D is the damage of all loops,
and dₖ and wₖ are the damage and the weight of sampled loop k. A short history has all its loops in the sample.

A loop's mean stress is a sum of steps 2·f(x), one for each branch that leads to it. The change of f(x)/x in a draw is
interpolated between a few knots. So the changes of all mean stresses in all draws are one product of matrices.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from strainfit.assessment.constants import cyclic_curve_of
from strainfit.assessment.damage.loops import CountedLoops, FirstLoading, loop_lives
from strainfit.assessment.intervals import Bounds, bounds
from strainfit.assessment.mean_stress import Correction
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, IntArray, floats
from strainfit.laws.rainflow import RepeatedBlock

SAMPLED_LOOPS = 100
# A long history is first thinned to this many loops, because sorting all of them would take longer than counting them.
_SORTED_LOOPS = 20_000
# As fractions of the largest load. Below the first knot the material is elastic, so f(x)/x is constant.
_KNOTS = np.geomspace(0.005, 1, 64)


@dataclass(frozen=True)
class LoopSample:
    """Indices of loops, and the number of loops for which each stands."""

    index: IntArray
    weight: FloatArray

    @classmethod
    def of(cls, loops: CountedLoops) -> Self:
        """Small loops get more than their share of the damage, since their lives are the least certain."""
        damage = loops.damage
        if len(damage) <= SAMPLED_LOOPS:
            return cls(np.arange(len(damage)), np.ones(len(damage)))
        chance = np.sqrt(damage)
        root_weight = damage.sum() / chance.sum()
        chance *= root_weight
        chance += damage
        cumulative = np.cumsum(chance, out=chance)  # in place, since a long history has millions of loops
        thinned, repeats = _evenly(cumulative, _SORTED_LOOPS)
        order = np.argsort(damage[thinned], kind="stable")
        chosen, repeats = _evenly(np.cumsum(floats(repeats[order])), SAMPLED_LOOPS)
        index = thinned[order[chosen]]
        own_chance = damage[index] + root_weight * np.sqrt(damage[index])
        return cls(index, repeats * cumulative[-1] / SAMPLED_LOOPS / own_chance)

    def damage(self, cycles: FloatArray) -> FloatArray:
        """Σ wₖ·dₖ, where the first axis of `cycles` runs over the sample."""
        return self.weight @ (1 / cycles)


def _evenly(cumulative: FloatArray, count: int) -> tuple[IntArray, IntArray]:
    """Systematic sampling: the entries at even steps of the cumulative chance, and how often each was taken."""
    return np.unique(np.searchsorted(cumulative, (np.arange(count) + 0.5) / count * cumulative[-1]), return_counts=True)


@dataclass(frozen=True)
class SampledBlock:
    """A finished calculation, from whose `sample` the result under other constants or another loading is estimated."""

    card: Card
    block: RepeatedBlock
    loading: FirstLoading
    loops: CountedLoops
    sample: LoopSample
    correction: Correction

    def blocks(self, card: Card, loading: FirstLoading) -> FloatArray:
        factor = self.loops.damage.sum() / self.sample.damage(self.loops.cycles[self.sample.index])
        return 1 / (factor * self.sample.damage(self._cycles(card, loading)))

    def interval(self) -> Bounds:
        card, correction = self.card, self.correction
        return bounds(
            card,
            lambda drawn, _: self.blocks(drawn, self.loading)[None],
            floats(1.0),
            more_draws=correction.draws(card, correction.named),
            curve=correction.curve(card),
            uses_constants=self.loading.root is not None or correction.uses_constants(card, correction.named),
        )

    def _cycles(self, card: Card, loading: FirstLoading) -> FloatArray:
        loops, index = self.loops, self.sample.index
        load, knots = loops.load_amplitude[index, None], loading.peak * _KNOTS[:, None]
        if self.correction.basis == "stress":
            return self.correction.cycles_at_stress(card, loading.kt * load, loading.kt * loops.mean_load[index, None])
        if loops.mean_stress is None:
            return loop_lives(self.correction, card, load, load, load)
        weights = _mean_stress_weights(self.block, self.block.second[index], knots[:, 0])
        changes = (loading.stress(card, knots) - self.loading.stress(self.card, knots)) / knots
        stress, mean = loading.stress(card, load), loops.mean_stress[index, None] + weights @ changes
        strain = cyclic_curve_of(card, loading.cyclic_curve).strain(stress) if loading.root else load
        return loop_lives(self.correction, card, strain, stress, mean)


def _mean_stress_weights(block: RepeatedBlock, tips: IntArray, knots: FloatArray) -> FloatArray:
    """A row for each loop whose second tip is given. Its product with f(x)/x at the knots is the loop's mean stress."""
    weights = np.zeros((len(tips), len(knots)))
    rows, multiple = np.arange(len(tips)), 1  # the mean is half-way along the loop's own branch
    while len(rows):
        is_start = tips == 0
        half = np.where(is_start, block.values[0], (block.values[tips] - block.values[block.origin[tips]]) / 2)
        step = np.where(is_start, 1, multiple) * half
        position = np.interp(np.abs(half), knots, np.arange(len(knots)))
        lower = np.minimum(position.astype(np.intp), len(knots) - 2)
        weights[rows, lower] += step * (lower + 1 - position)
        weights[rows, lower + 1] += step * (position - lower)
        rows, tips, multiple = rows[~is_start], block.origin[tips[~is_start]], 2
    return weights
