"""Miner's sum over the closed loops of a load history."""

from dataclasses import dataclass, replace
from functools import partial
from os import PathLike

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks
from strainfit.assessment.constants import has_cyclic_curve, prefers_stress_life
from strainfit.assessment.damage import data_checks
from strainfit.assessment.damage.interval import LoopSample, SampledBlock
from strainfit.assessment.damage.loops import (
    CountedLoops,
    FirstLoading,
    Loading,
    amplitudes_and_means,
    in_pieces,
    loads_of,
    loop_lives,
    odd_extension,
)
from strainfit.assessment.intervals import Bounds
from strainfit.assessment.mean_stress import Correction
from strainfit.assessment.notch.root import NotchRoot
from strainfit.cards.model import FITTED, Card
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import assessment as codes
from strainfit.core.errors import CardError, InputError
from strainfit.core.models import Notice
from strainfit.io.tables.history import LoadHistory, as_history
from strainfit.laws.mean_stress import MeanStressRule
from strainfit.laws.rainflow import RepeatedBlock, count_block
from strainfit.model.settings.assessment import CyclicCurve, NetSection, NotchRuleName

# A mean stress below this fraction of the largest amplitude is rounding error.
_ZERO_MEAN = 1e-6
# A warning quotes the life under another assumption. For more loops than this, it is estimated from a sample of them.
_MAX_RECOUNTED_LOOPS = 100_000


@dataclass(frozen=True)
class BlockDamage:
    """`damage` is Miner's sum of one block, and `blocks` its inverse, with the 95 % confidence interval of the median.

    The two fractions of the damage come from loops whose own life is below or above the card's valid range.
    `mean_stress_rule` is the rule that was applied, and None if the history has no mean stress and none was named.
    """

    blocks: float
    damage: float
    low: float | None
    high: float | None
    fraction_below_range: float
    fraction_above_range: float
    mean_stress_rule: MeanStressRule | None
    loops: CountedLoops
    warnings: list[Notice]


def damage(
    card: Card,
    history: ArrayLike | str | PathLike[str] | LoadHistory,
    *,
    scale: float = 1.0,
    kt: float | None = None,
    mean_stress_rule: MeanStressRule | None = None,
    rule: NotchRuleName = "neuber",
    net_section: NetSection = "auto",
    cyclic_curve: CyclicCurve = "fitted",
    intervals: bool = True,
    **parameters: float | None,
) -> BlockDamage:
    """Find the damage of a load history that repeats, and the number of repeats (blocks) to crack initiation.

    The loops are found by rainflow counting, and their stresses by Masing's rule with material memory. The damage of a
    block is Miner's sum, Σ 1/N, over its loops. With a card that has only an S-N curve, the stresses are Kt times the
    nominal ones, and there are no strains.

    Parameters
    ----------
    card : Card
        The material, from `load_card`. For the design curve, load it with ``curve="design"``.
    history : array, str or path
        The points of one block, as local strain in mm/mm, or as nominal stress in MPa if `kt` is given. A file has one
        row per point, and a column `strain` or `nominal_stress`.
    scale : float, default 1
        A factor on every point of the history.
    kt : float, optional
        Elastic stress concentration factor, 1 or more.
    mean_stress_rule : {"swt", "morrow", "walker", "none"}, optional
        The mean stress correction. The default is chosen as for `life`, and is applied to every loop unless all loops
        are fully reversed.
    rule : str, default "neuber"
        The notch rule, as for `notch`.
    net_section : {"auto", "elastic", "yielding"}, default "auto"
        As for `notch`. With "auto", the largest nominal stress decides for the whole history.
    cyclic_curve : {"fitted", "compatible"}, default "fitted"
        Use the card's K' and n', or those that follow from its strain-life constants.
    intervals : bool, default True
        False skips the confidence interval.
    **parameters : float
        The parameters of the notch rule, such as `limit_stress`.

    Returns
    -------
    BlockDamage
        `blocks`, with its 95 % confidence interval `low` to `high` or None, and the `damage` per block.
        `fraction_below_range` and `fraction_above_range` of the damage come from outside the card's valid range.
        `loops` has the arrays `strain_amplitude`, `mean_strain`, `stress_amplitude`, `mean_stress`, `load_amplitude`,
        `mean_load`, `cycles` and `damage`. Read `warnings`, which are not printed.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
    >>> block = strainfit.damage(card, [0.01, -0.01, 0.004, -0.004], mean_stress_rule="none")
    >>> round(block.blocks), sorted(block.loops.cycles.round().tolist())
    (917, [990.0, 12421.0])
    """
    root = NotchRoot.checked(rule, net_section, cyclic_curve, parameters)
    if kt is None and (rule, net_section) != ("neuber", "auto"):
        raise InputError("A notch rule applies only to a history of nominal stress.", "Give Kt with --kt, or as `kt`.")
    checks = Checks()
    factor = 1.0 if kt is None else float(root.checked_kt(checks, kt))
    from_stress = uses_stress_life(card, kt)
    if from_stress and (rule, net_section) != ("neuber", "auto"):
        card.require("modulus", *FITTED, purpose="a notch rule")
    loads = as_history(history, "strain" if kt is None else "nominal_stress", scale)
    block = count_block(loads.values)
    loading = FirstLoading(
        cyclic_curve, abs(float(block.values[0])), None if kt is None or from_stress else root, factor
    )
    correction = Correction.choose(card, mean_stress_rule, from_stress)
    with np.errstate(all="ignore"):
        with loads.named_in_errors():
            data_checks.check_peak(checks, card, loading, correction)
        loops, correction = _loops(card, block, loading, correction)
        with loads.named_in_errors():
            data_checks.check_loops(checks, card, loops, correction)
        total = float(loops.damage.sum())
        sampled = SampledBlock(card, block, loading, loops, LoopSample.of(loops), correction) if total > 0 else None
        if sampled:
            data_checks.check_swt_offset(checks, card, loops, sampled.sample, correction)
        interval = sampled.interval() if sampled and intervals else Bounds()

        def blocks_if(section: NetSection, _: tuple[int, ...]) -> float:
            other = replace(loading, root=replace(root, net_section=section))
            if data_checks.yields(card, other) == data_checks.yields(card, loading):
                return 1 / np.float64(total)
            if sampled and len(loops.cycles) > _MAX_RECOUNTED_LOOPS:
                return sampled.blocks(card, other).item()
            return 1 / _loops(card, block, other, correction)[0].damage.sum()

        data_checks.check_notch(checks, card, loading, loops, blocks_if)
    if loops.mean_stress is None and mean_stress_rule is None and len(loops.cycles) + bool(loops.mean_load[0]) > 1:
        message = (
            "The mean stresses of the loops are not corrected, because the card has no cyclic stress-strain curve. If "
            "they are tensile, the life is too long. If they are small, name the mean stress rule `none`. Otherwise "
            "add `K` and `n` to the card."
        )
        checks.notices.append(codes.MEAN_STRESS_UNKNOWN.notice(message))
    below, above = data_checks.check_range(checks, card, loops, total)
    return BlockDamage(
        blocks=1 / total if total else np.inf,
        damage=total,
        low=None if interval.low is None else interval.low.item(),
        high=None if interval.high is None else interval.high.item(),
        fraction_below_range=below,
        fraction_above_range=above,
        mean_stress_rule=correction.rule if correction.named else None,
        loops=loops,
        warnings=[*correction.card_warnings(card), *loads.notices, *checks.notices, *interval.notices],
    )


def uses_stress_life(card: Card, kt: float | None) -> bool:
    """Whether the lives of the loops come from the card's S-N curve."""
    from_stress = prefers_stress_life(card, needs_stress=kt is not None)
    if from_stress and kt is None:
        raise CardError(
            "The card has a curve of life against stress, but none against strain, so it needs a history of stress.",
            "Give a history of nominal stress, together with --kt. For a part without a notch, Kt is 1.",
        )
    return from_stress


def _loops(
    card: Card, block: RepeatedBlock, loading: FirstLoading, correction: Correction
) -> tuple[CountedLoops, Correction]:
    """The loops, and the correction that was applied. It counts as named if it was applied to every loop."""
    load, mean_load = loads_of(block)
    if correction.basis == "stress":
        elastic, elastic_mean = loading.kt * load, loading.kt * mean_load
        correction = _for_all_loops(correction, elastic, elastic_mean)
        cycles = in_pieces(partial(correction.cycles_at_stress, card), elastic, elastic_mean)
        return CountedLoops(load, mean_load, None, elastic, elastic_mean, cycles, lambda: None), correction
    strain_at, stress, mean = partial(loading.strain, card), None, None
    strain = in_pieces(odd_extension(strain_at, block), load) if loading.root else load
    if loading.root or has_cyclic_curve(card, loading.cyclic_curve) or (correction.named and correction.rule != "none"):
        stress, mean = amplitudes_and_means(block, partial(loading.stress, card))
        correction = _for_all_loops(correction, stress, mean)
        cycles = in_pieces(partial(loop_lives, correction, card), strain, stress, mean)
    else:
        correction = Correction("none", named=True)
        cycles = in_pieces(partial(loop_lives, correction, card), strain, strain, strain)
    mean_strain = partial(_mean_strain, block, strain_at if loading.root else None)
    return CountedLoops(load, mean_load, strain, stress, mean, cycles, mean_strain), correction


def _mean_strain(block: RepeatedBlock, local_strain: Loading | None) -> FloatArray:
    with np.errstate(all="ignore"):
        return (amplitudes_and_means(block, local_strain) if local_strain else loads_of(block))[1]


def _for_all_loops(correction: Correction, stress: FloatArray, mean: FloatArray) -> Correction:
    """One rule for all loops avoids a step in life at zero mean stress."""
    has_mean = max(mean.max(), -mean.min()) > _ZERO_MEAN * stress.max()
    return replace(correction, named=correction.named or bool(has_mean))
