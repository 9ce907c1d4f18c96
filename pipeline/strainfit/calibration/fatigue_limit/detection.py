"""Whether the tests show a fatigue limit, and which runouts were below it.

The evidence is the Bayes factor

    P(these failures and runouts | a limit) / P(these runouts | no limit)

where `probit` gives the numerator and `no_limit` the denominator. It is large only if runouts lasted far longer than
the failures predict. A runout that was stopped early is as likely with a limit as without, so it is no evidence.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from strainfit.calibration.diagnostics.levels import count_levels
from strainfit.calibration.fatigue_limit.asymptote import fit_asymptote
from strainfit.calibration.fatigue_limit.model import LimitMethod
from strainfit.calibration.fatigue_limit.no_limit import fit_without_limit
from strainfit.calibration.fatigue_limit.probit import LimitPosterior, fit_probit
from strainfit.core.arrays import BoolArray, FloatArray, floats

# The Bayes factors from which a limit is reported, and from which the user is told that there may be one.
CLEAR_EVIDENCE, SOME_EVIDENCE = 10.0, 3.0
# The steps of a staircase can be as small as 2 % of the amplitude.
SAME_STEP = 0.015
# Tests far above the limit say little about it. Those up to this multiple of the lowest failure's amplitude are used,
# and further ones until there are enough failures.
NEAR_FACTOR, NEAR_FAILURES = 2.0, 15
# The failures must give a line and its scatter, to which the runouts are compared.
MIN_FAILURES = 3
# The five parameters of the random fatigue limit model need many failures.
MIN_ASYMPTOTE_FAILURES = 40
# A staircase series has its failures within this factor in amplitude, and this fraction of high-cycle runouts.
STAIRCASE_SPAN, STAIRCASE_RUNOUTS, STAIRCASE_TESTS = 1.35, 0.2, 6
# Its failures are on average about one step above its runouts, and no step is larger than this factor.
STAIRCASE_STEP = 1.2
# An earlier stop says nothing about a fatigue limit, unless the failures have far shorter lives.
HIGH_CYCLE = 1e6
# This many failures, lower in amplitude by this factor and with no runout among them, exclude a limit at a runout.
CONTRADICTING_FAILURES, CONTRADICTING_FACTOR = 4, 1.25


@dataclass(frozen=True)
class LimitEvidence:
    """`posterior` is None if the evidence only suggests a limit. `below` marks the runouts that were below it.

    `cycles` is the median life of these runouts.
    """

    posterior: LimitPosterior | None
    method: LimitMethod
    below: BoolArray
    cycles: float


def detect_limit(amplitude: FloatArray, cycles: FloatArray, runout: BoolArray) -> LimitEvidence | None:
    """None if nothing points to a limit. A failure without a life is used only in a staircase series."""
    usable = (amplitude > 0) & (cycles > 0) & ~contradicted_runouts(amplitude, cycles, runout)
    with_outcome = usable | ((amplitude > 0) & ~runout & np.isnan(cycles))
    if _is_staircase(amplitude, cycles, np.where(with_outcome, runout, np.nan)):
        usable = with_outcome
    if not (np.any(usable & runout) and np.any(usable & ~runout)):
        return None
    return _detect(np.where(usable, [amplitude, cycles, runout], np.nan).tobytes())


def contradicted_runouts(amplitude: FloatArray, cycles: FloatArray, runout: BoolArray) -> BoolArray:
    """The runouts that no fatigue limit explains, because the specimens at far lower amplitudes all failed earlier."""
    contradicted, known = np.zeros_like(runout), (amplitude > 0) & (cycles > 0)
    for row in sorted(np.flatnonzero(runout & known), key=lambda row: amplitude[row]):
        lower = known & (amplitude < amplitude[row] / (1 + SAME_STEP)) & ~contradicted
        lasted = lower & (cycles >= cycles[row] / 2)
        between = (amplitude > amplitude[lasted].max(initial=0)) & (amplitude <= amplitude[row] / CONTRADICTING_FACTOR)
        contradicted[row] = np.sum(lower & between & ~runout) >= CONTRADICTING_FAILURES
    return contradicted


# The fit, its checks and its comparisons all ask about the same tests.
@lru_cache(maxsize=16)
def _detect(table: bytes) -> LimitEvidence | None:
    amplitude, cycles, stopped = np.frombuffer(table).reshape(3, -1)
    failures = np.sort(amplitude[stopped == 0])
    near = amplitude <= max(NEAR_FACTOR * failures[0], failures[:NEAR_FAILURES][-1])
    x, y, runout = np.log(amplitude[near]), np.log(cycles[near]), stopped[near] == 1
    if not runout.any():
        return None
    has_line = np.sum(~runout) >= MIN_FAILURES and count_levels(np.exp(x[~runout]), SAME_STEP) > 1
    without = fit_without_limit(x, y, runout) if has_line and np.isfinite(y).all() else None
    survival = without.survival if without else np.ones_like(x)
    is_staircase = _is_staircase(amplitude, cycles, stopped)
    if is_staircase:  # it counts a runout as below the limit, whatever the lives of the failures
        is_complete = cycles[near] >= np.median(cycles[(stopped == 1) & (cycles >= HIGH_CYCLE)]) / 2
        survival = np.where(is_complete, 0.0, survival)
    probit = fit_probit(x, runout, survival)
    evidence = probit.log_outcomes - without.log_runouts if without else -np.inf
    below = np.zeros_like(near)
    below[near] = probit.below > 0.5
    if not below.any() or not (is_staircase or evidence >= np.log(SOME_EVIDENCE)):
        return None
    reached = float(np.median(cycles[near][_decisive(below[near], survival)]))
    if is_staircase:
        return LimitEvidence(probit.posterior, "staircase", below, reached)
    if evidence < np.log(CLEAR_EVIDENCE):
        return LimitEvidence(None, "knee", below, reached)
    # If lives grow without bound towards the limit, the failures locate it better than the runouts do.
    gradual = fit_asymptote(x, y, runout) if np.sum(~runout) >= MIN_ASYMPTOTE_FAILURES else None
    if gradual and without and gradual.log_likelihood - without.log_likelihood > evidence:
        return LimitEvidence(gradual.strength(np.log(reached)), "asymptote", below, reached)
    return LimitEvidence(probit.posterior, "knee", below, reached)


def _decisive(below: BoolArray, survival: FloatArray) -> BoolArray:
    """The runouts below the limit, without those that were stopped before they could have failed."""
    outlasted = below & (survival < 0.5)
    return outlasted if outlasted.any() else below


def _is_staircase(amplitude: FloatArray, cycles: FloatArray, stopped: FloatArray) -> bool:
    """Whether the whole series was tested around the fatigue limit. The order of the tests does not matter."""
    failures, runouts = amplitude[stopped == 0], amplitude[(stopped == 1) & (cycles >= HIGH_CYCLE)]
    tests = floats([*failures, *runouts])
    return bool(
        len(tests) >= STAIRCASE_TESTS
        and len(failures) > 0
        and len(runouts) >= STAIRCASE_RUNOUTS * len(tests)
        and failures.max() <= STAIRCASE_SPAN * failures.min()
        and count_levels(tests, SAME_STEP) > 1
        and 1 < failures.mean() / runouts.mean() <= STAIRCASE_STEP
    )
