"""Errors and warnings about a load history and its loops."""

from dataclasses import replace

import numpy as np

from strainfit.assessment.checks import CHECK_UNITS, FIRST_REVERSAL, USUAL_LIVES, Checks
from strainfit.assessment.constants import cyclic_curve_of
from strainfit.assessment.damage.interval import LoopSample
from strainfit.assessment.damage.loops import CountedLoops, FirstLoading
from strainfit.assessment.life_curve import valid_lives
from strainfit.assessment.mean_stress import MAX_SWT_FACTOR, Correction, warn_of_swt_offset
from strainfit.assessment.notch.root import LifeIf
from strainfit.cards.model import Card
from strainfit.core.arrays import floats
from strainfit.core.catalogue import assessment as codes
from strainfit.core.catalogue.regression import OUTSIDE_VALID_RANGE
from strainfit.core.numbers import format_number

# If the extrapolated damage were twice as large, this fraction of it would shorten the life by about 10 %.
MAX_FRACTION_OUTSIDE = 0.1


def check_peak(checks: Checks, card: Card, loading: FirstLoading, correction: Correction) -> None:
    """The first loading must not break the material."""
    if correction.basis == "stress":
        _check_elastic_peak(checks, card, loading, correction)
        return
    law = correction.law(card)
    strain = np.nan_to_num(loading.strain(card, floats(loading.peak)), nan=np.inf, posinf=np.inf)
    limit = law.strain(FIRST_REVERSAL)
    load = "a nominal stress of {peak} MPa" if loading.root else "a strain of {peak}"
    checks.refuse(
        strain > limit,
        f"The history reaches {load}, which breaks the material in the first loading. "
        "The card's curve ends at a local strain of {limit}.",
        f"{CHECK_UNITS} Check the scale factor too.",
        peak=loading.peak,
        limit=limit,
    )
    checks.large_strain("largest local strain", strain)


def _check_elastic_peak(checks: Checks, card: Card, loading: FirstLoading, correction: Correction) -> None:
    """For an S-N curve."""
    checks.refuse(
        correction.cycles_at_stress(card, loading.kt * loading.peak, 0.0) < FIRST_REVERSAL,
        "The history reaches a nominal stress of {peak} MPa, which breaks the material in the first loading.",
        f"{CHECK_UNITS} Check the scale factor too.",
        peak=loading.peak,
    )
    checks.warn(
        loading.peak > (card.tensile_strength or np.inf),
        codes.ABOVE_TENSILE_STRENGTH,
        "A nominal stress of {peak} MPa is above the tensile strength, so the part may break. Check the load.",
        peak=loading.peak,
    )
    checks.warn(
        True,
        codes.STRESS_LIFE_DAMAGE,
        "The lives come from the card's S-N curve, at Kt times the nominal stress. Yielding is not considered.",
    )


def check_loops(checks: Checks, card: Card, loops: CountedLoops, correction: Correction) -> None:
    worst = int(np.argmin(loops.cycles))
    load = "The history's loop with an amplitude of {amplitude}"
    checks.first_reversal(loops.cycles[worst] < FIRST_REVERSAL, load, amplitude=loops.load_amplitude[worst])
    # Larger loops remove the fatigue limit, so it matters only if no loop exceeds it.
    checks.fatigue_limit(loops.cycles[worst], card, "The most damaging loop")
    if loops.mean_stress is not None and loops.stress_amplitude is not None and correction.rule in ("swt", "walker"):
        checks.warn(
            np.isinf(loops.cycles[worst]) and np.all(loops.mean_stress + loops.stress_amplitude <= 0),
            codes.NO_DAMAGE,
            "The stress never becomes tensile, so this mean stress rule gives no finite life. "
            "This does not prove that the part is safe. Use Morrow's rule to get a life.",
        )
    checks.warn(
        (blocks := 1 / loops.damage.sum()) < 1,
        codes.FAILS_IN_FIRST_BLOCK,
        "The life is only {blocks} blocks, so a crack starts before the history ends. The time of the crack then "
        "depends on the order of the loads, which Miner's sum ignores.",
        blocks=blocks,
    )


def check_swt_offset(
    checks: Checks, card: Card, loops: CountedLoops, sample: LoopSample, correction: Correction
) -> None:
    if not correction.named or correction.rule != "swt" or loops.stress_amplitude is None:
        return
    if loops.strain_amplitude is not None:
        law, strain = correction.law(card), loops.strain_amplitude[sample.index]
        at_zero_mean = correction.cycles(card, law, strain, loops.stress_amplitude[sample.index], 0.0)
        plain = replace(correction, named=False).cycles(card, law, strain, strain, 0.0)
        warn_of_swt_offset(checks, sample.damage(plain) > MAX_SWT_FACTOR * sample.damage(at_zero_mean))


def yields(card: Card, loading: FirstLoading) -> bool:
    """Whether the net section is treated as yielding."""
    if loading.root is None:
        return False
    curve = cyclic_curve_of(card, loading.cyclic_curve)
    return bool(loading.root.yields(curve, floats(loading.kt), floats(loading.peak)))


def check_notch(checks: Checks, card: Card, loading: FirstLoading, loops: CountedLoops, blocks_if: LifeIf) -> None:
    if (root := loading.root) and loops.strain_amplitude is not None:
        peak = floats(loading.peak)
        load = root.load(cyclic_curve_of(card, loading.cyclic_curve), peak, floats(loading.kt), peak)
        root.check(checks, card, load, peak, loops.strain_amplitude.max(), blocks_if, "blocks")


def check_range(checks: Checks, card: Card, loops: CountedLoops, total: float) -> tuple[float, float]:
    """The fractions of the damage from loops whose own life is below and above the valid range."""
    if not total:
        return 0.0, 0.0
    valid = valid_lives(card)
    shortest, longest = valid or USUAL_LIVES
    below, above = (
        float(loops.damage @ outside) / total for outside in (loops.cycles < shortest, loops.cycles > longest)
    )
    span = f"{format_number(shortest, 2)} to {format_number(longest, 2)} cycles"
    where = f"the card's valid range of {span}"
    if not valid:
        where = f"{span}, which strain-life tests usually cover. The card has no `valid_range`"
    checks.warn(
        below + above > MAX_FRACTION_OUTSIDE,
        OUTSIDE_VALID_RANGE,
        f"The life is an extrapolation: {100 * (below + above):.0f} % of the damage comes from loops whose own life is "
        f"outside {where}.",
        "caution",
    )
    return below, above
