"""The full result for one load history, with what its figure needs."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from strainfit.assessment.checks import USUAL_LIVES
from strainfit.assessment.damage import data_checks
from strainfit.assessment.damage.loops import CountedLoops, FirstLoading, in_pieces, loop_lives
from strainfit.assessment.damage.solve import BlockDamage, damage, uses_stress_life
from strainfit.assessment.life_curve import valid_lives
from strainfit.assessment.lives import MAX_FINITE_LIFE, Lives
from strainfit.assessment.mean_stress import Correction, gamma_of
from strainfit.assessment.notch.root import NotchRoot
from strainfit.cards.model import Card, Curve
from strainfit.core.arrays import FloatArray, IntArray, floats
from strainfit.core.models import Answer, Result
from strainfit.core.numbers import finite
from strainfit.io.tables.history import HistoryQuantity, read_history
from strainfit.laws.mean_stress import MeanStressRule
from strainfit.laws.notch_rules import rule_parameters
from strainfit.model.settings.assessment import CyclicCurve, DamageCase, with_rule_parameters

# More loops than this are merged into a rainflow matrix, with this many classes of amplitude and of mean.
MAX_LISTED_LOOPS = 10_000
_AMPLITUDE_CLASSES, _MEAN_CLASSES = 128, 32
# A figure is about this many pixels wide.
_OUTLINE_STEPS = 600
_AVERAGED = ("load_amplitude", "mean_load", "strain_amplitude", "mean_strain", "stress_amplitude", "mean_stress")


class LoopDamage(Result):
    """`count` loops of a block, and their `damage` together. `cycles` is the life under such a loop alone."""

    count: int
    load_amplitude: float
    mean_load: float
    strain_amplitude: float | None = None
    mean_strain: float | None = None
    stress_amplitude: float | None = None
    mean_stress: float | None = None
    cycles: float | None
    damage: float


@with_rule_parameters
class HistoryDamage(Answer):
    """`damage` is per block, and `low` and `high` are the 95 % confidence interval of the median of `blocks`.

    `loops` begin with the most damaging. `outline` holds the history as (row, value) pairs, counted from 1. Of a long
    history, it holds only the extremes of each short stretch.
    """

    name: str
    blocks: float | None
    low: float | None = None
    high: float | None = None
    damage: float
    blocks_without_mean_stress: float | None = None
    curve: Curve = "median"
    valid_range: tuple[float, float]
    fraction_outside_range: float
    fraction_below_range: float
    fraction_above_range: float
    quantity: HistoryQuantity
    scale: float = 1.0
    kt: float | None = None
    rule: str | None = None
    net_section: str | None = None
    mean_stress_rule: MeanStressRule | None = None
    walker_gamma: float | None = None
    cyclic_curve: CyclicCurve = "fitted"
    points: int
    loop_count: int
    loops: list[LoopDamage]
    outline: list[tuple[int, float]]


def assess_damage(card: Card, case: DamageCase, folder: Path = Path()) -> HistoryDamage:
    quantity: HistoryQuantity = "strain" if case.kt is None else "nominal_stress"
    from_stress = uses_stress_life(card, case.kt)
    history = read_history(folder / case.history, quantity, case.scale, case.column, case.sheet)
    found = damage(card, history, **case.model_dump(exclude={"history", "scale", "column", "sheet"}))
    low, high = (None if end is None else floats(end) for end in (found.low, found.high))
    stored = Lives(floats(found.blocks), low, high, np.asarray(False), found.warnings).stored()
    return HistoryDamage(
        name=Path(case.history).stem,
        blocks=stored.pop("cycles"),
        **stored,
        damage=found.damage,
        blocks_without_mean_stress=_without_mean_stress(card, found),
        curve=card.curve,
        valid_range=valid_lives(card) or USUAL_LIVES,
        fraction_outside_range=found.fraction_below_range + found.fraction_above_range,
        fraction_below_range=found.fraction_below_range,
        fraction_above_range=found.fraction_above_range,
        quantity=quantity,
        scale=case.scale,
        **({"kt": case.kt} if from_stress else _notch(card, case, float(np.abs(history.values).max()))),
        mean_stress_rule=found.mean_stress_rule,
        walker_gamma=gamma_of(card) if found.mean_stress_rule == "walker" else None,
        cyclic_curve=case.cyclic_curve,
        points=len(history.values),
        loop_count=len(found.loops.cycles),
        loops=_listed(found.loops),
        outline=_outline(history.values),
    )


def _without_mean_stress(card: Card, found: BlockDamage) -> float | None:
    if found.mean_stress_rule in (None, "none"):
        return None
    strain, stress = found.loops.strain_amplitude, np.asarray(found.loops.stress_amplitude)
    plain = Correction.choose(card, None, from_stress=strain is None)
    with np.errstate(all="ignore"):
        if strain is None:
            cycles = in_pieces(lambda piece: plain.cycles_at_stress(card, piece, 0.0), stress)
        else:
            cycles = in_pieces(partial(loop_lives, plain, card), strain, stress, stress)
        return _life(1 / np.sum(1 / cycles))


def _life(value: float) -> float | None:
    return finite(value) if value <= MAX_FINITE_LIFE else None


def _notch(card: Card, case: DamageCase, peak: float) -> dict[str, Any]:
    if case.kt is None:
        return {}
    parameters = case.model_dump(include=set(rule_parameters()))
    root = NotchRoot.checked(case.rule, case.net_section, case.cyclic_curve, parameters)
    yields = data_checks.yields(card, FirstLoading(case.cyclic_curve, peak, root, case.kt))
    return {"kt": case.kt, "rule": case.rule, "net_section": "yielding" if yields else "elastic", **parameters}


def _listed(loops: CountedLoops) -> list[LoopDamage]:
    """A class has the average amplitudes and means of its loops, and the sum of their damage."""
    classes: IntArray = np.arange(len(loops.cycles))
    if len(classes) > MAX_LISTED_LOOPS:
        classes = _class_of(loops.load_amplitude, _AMPLITUDE_CLASSES) * _MEAN_CLASSES
        classes += _class_of(loops.mean_load, _MEAN_CLASSES)
    counts, damages = np.bincount(classes), np.bincount(classes, loops.damage)
    sums = {name: np.bincount(classes, values) for name in _AVERAGED if (values := getattr(loops, name)) is not None}
    return [
        LoopDamage(
            count=counts[row],
            **{name: totals[row] / counts[row] for name, totals in sums.items()},
            cycles=_life(int(counts[row]) / float(damages[row])) if damages[row] > 1 / MAX_FINITE_LIFE else None,
            damage=damages[row],
        )
        for row in np.argsort(-damages, kind="stable")
        if counts[row]
    ]


def _class_of(values: FloatArray, count: int) -> IntArray:
    position = (values - values.min()) / (np.ptp(values) or 1.0)
    return np.minimum(position * count, count - 1).astype(np.intp)


def _outline(values: FloatArray) -> list[tuple[int, float]]:
    size = -(-len(values) // _OUTLINE_STEPS)
    rows = {0, len(values) - 1}
    for start in range(0, len(values), size):
        stretch = values[start : start + size]
        rows |= {start + int(stretch.argmin()), start + int(stretch.argmax())}
    return [(row + 1, float(values[row])) for row in sorted(rows)]
