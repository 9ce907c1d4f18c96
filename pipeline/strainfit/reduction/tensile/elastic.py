"""The elastic line of a tensile curve, and the proof stress that is measured from it."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.reduction.tensile.noise import smoothed

OFFSET = 0.002

# The line is sought between these shares of the yield stress, over at least so many of their steps.
_SHARES = np.linspace(0.1, 0.9, 17)
_NARROWEST = 5
# By what share of its strain a stretch may bow. The first moves its slope by under 1 %; the second is the waviness
# that a one-sided extensometer gives, which is best averaged over nearly the whole range.
_STRAIGHT, _WAVY = 0.003, 0.006
# The fewest steps and the most bow, best first. A shorter straight stretch can be chance in a bent curve.
_PREFERENCES = ((12, _STRAIGHT), (14, _WAVY), (16, 2 * _WAVY), (8, _STRAIGHT))
_FEWEST_SAMPLES = 5
_PROOF_NOISE = 5e-6


@dataclass(frozen=True)
class ElasticLine:
    """strain = origin + stress / modulus, fitted between the stresses `low` and `high`.

    `error` is the standard error of the modulus, over it; it is None where the samples were too few to tell.
    """

    modulus: float
    origin: float
    low: float
    high: float
    straight: bool = False
    error: float | None = None

    def plastic_strain(self, strain: FloatArray, stress: FloatArray) -> FloatArray:
        return strain - self.origin - stress / self.modulus


@dataclass(frozen=True)
class _Stretch:
    line: ElasticLine
    steps: int
    bow: float


def elastic_line(strain: FloatArray, stress: FloatArray) -> ElasticLine | None:
    """The longest straight stretch of the first loading, which leaves out a toe below it and the yielding above.

    A curve with no such stretch gets its steepest one.
    """
    # An unloading loop returns to the stress that it left, so what lies well below that stress is part of one.
    rising = stress >= np.maximum.accumulate(stress) - 0.03 * stress.max()
    strain, stress = strain[rising], stress[rising]
    top = _rough_yield(strain, stress)
    line = _best_stretch(strain, stress, top)
    proof = line and proof_stress(strain, stress, line)
    if proof and abs(proof / top - 1) > 0.05:
        return _best_stretch(strain, stress, proof) or line
    return line


def proof_stress(strain: FloatArray, stress: FloatArray, line: ElasticLine) -> float | None:
    """Rp0.2: where the curve first crosses the elastic line shifted by 0.2 %."""
    start = int(np.argmax(stress >= line.low))  # a toe may lie on either side of the line
    plastic = line.plastic_strain(strain, stress)[start:]
    if not np.any(plastic >= OFFSET):
        return None
    widest = int(np.sum((plastic > OFFSET / 2) & (plastic < 1.5 * OFFSET)))
    plastic, stress = smoothed(plastic, _PROOF_NOISE, widest), smoothed(stress[start:], 2e-4 * line.high, widest)
    past = int(np.argmax(plastic >= OFFSET))
    return float(np.interp(OFFSET, plastic[past - 1 : past + 1], stress[past - 1 : past + 1])) if past else None


def _rough_yield(strain: FloatArray, stress: FloatArray) -> float:
    """Lower a guess until its own elastic line confirms it: a soft metal yields far below its highest stress."""
    reached = np.maximum.accumulate(stress)
    top = float(reached[-1])
    for _ in range(10):
        levels = np.linspace(max(0.1 * top, stress[0]), 0.5 * top, 30)
        if levels[-1] - levels[0] < 0.1 * top:
            break
        strains = np.interp(levels, reached, strain)
        compliance, origin = np.polyfit(levels, strains, 1)
        if compliance <= 0:
            break
        line = ElasticLine(1 / compliance, origin, levels[-1], levels[-1])
        yielded = line.plastic_strain(strains, levels)[-1] > OFFSET / 2
        proof = levels[-1] if yielded else proof_stress(strain, stress, line)
        if not proof or proof > 0.98 * top:
            break
        top = proof
    return top


def _best_stretch(strain: FloatArray, stress: FloatArray, top: float) -> ElasticLine | None:
    edges = np.searchsorted(np.maximum.accumulate(stress), top * _SHARES)
    if edges[len(edges) // 2] - edges[0] <= _FEWEST_SAMPLES:
        return _through_few(strain[: edges[-1] + 1], stress[: edges[-1] + 1], top)
    stretches = [
        stretch
        for first, last in combinations(range(len(edges)), 2)
        if last - first >= _NARROWEST and edges[last] - edges[first] >= _FEWEST_SAMPLES
        if (stretch := _fit(strain[edges[first] : edges[last]], stress[edges[first] : edges[last]], last - first))
    ]
    for fewest_steps, bow in _PREFERENCES:
        if fitting := [stretch for stretch in stretches if stretch.steps >= fewest_steps and stretch.bow < bow]:
            return max(fitting, key=lambda stretch: (stretch.steps, stretch.line.modulus)).line
    return max((stretch.line for stretch in stretches), key=lambda line: line.modulus, default=None)


def _fit(strain: FloatArray, stress: FloatArray, steps: int) -> _Stretch | None:
    """The bow is what a cubic explains beyond the line, less what it would explain of mere noise."""
    if np.ptp(stress) == 0:
        return None
    powers = np.vander((stress - stress.mean()) / np.ptp(stress), 4, increasing=True)
    line, cubic = (np.linalg.lstsq(design, strain)[0] for design in (powers[:, :2], powers))
    height, rise = line
    if rise <= 0:
        return None
    noise = np.sum((strain - powers @ cubic) ** 2) / (len(strain) - 4)
    explained = np.sum((powers @ cubic - powers[:, :2] @ line) ** 2)
    bow = np.sqrt(max(explained - 4 * noise, 0) / len(strain)) / rise
    modulus = np.ptp(stress) / rise
    error = np.sqrt(noise / np.sum(powers[:, 1] ** 2)) / rise
    origin = height - stress.mean() / modulus
    return _Stretch(ElasticLine(modulus, origin, stress.min(), stress.max(), bool(bow < _WAVY), error), steps, bow)


def _through_few(strain: FloatArray, stress: FloatArray, top: float) -> ElasticLine | None:
    """The lowest samples, as far up as they lie on one line. Two would not show that they are elastic."""
    idle = max(int(np.sum(stress < _SHARES[0] * top)) - 1, 0)
    for end in range(len(stress), idle + 2, -1):
        low, high = stress[idle:end].min(), stress[idle:end].max()
        if high - low < 0.2 * top:
            break
        compliance, origin = np.polyfit(stress[idle:end], strain[idle:end], 1)
        line = ElasticLine(1 / compliance, origin, low, high) if compliance > 0 else None
        if line and np.std(line.plastic_strain(strain[idle:end], stress[idle:end])) < _WAVY * compliance * (high - low):
            return line
    return None
