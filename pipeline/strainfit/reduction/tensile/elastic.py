"""The elastic line of a tensile curve, and the proof stress that is measured from it."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.laws.ramberg_osgood import PROOF_STRAIN
from strainfit.reduction.tensile.noise import smoothed

# Noise would make the curve cross the offset line early. It is smoothed to this strain and this fraction of the stress.
PROOF_STRAIN_NOISE, PROOF_STRESS_NOISE = 5e-6, 2e-4
# A sample that lies this fraction of the highest stress below an earlier one belongs to an unloading loop.
UNLOADING_DEPTH = 0.03
# The line is searched for again if Rp0.2 differs by this fraction from the estimate that set the stress levels.
YIELD_TOLERANCE = 0.05
# That estimate has converged when one more pass leaves more than this fraction of it.
YIELD_CONVERGENCE = 0.98

# The line is fitted between two of these fractions of the yield stress: above the toe, and below yielding.
LEVELS = np.linspace(0.1, 0.9, 17)
# A range must span this many steps between levels, and hold more samples than a cubic has coefficients.
MIN_STEPS, MIN_RANGE_SAMPLES = 5, 5
# With fewer samples than that, the line must still span this fraction of the yield stress.
MIN_SPARSE_RANGE = 0.2
# Limits of the nonlinearity. A range below the first counts as straight. The second allows for the waviness of a
# one-sided extensometer, which is best averaged over nearly the whole range.
STRAIGHT_LIMIT, WAVY_LIMIT = 0.003, 0.006
# Minimum steps and maximum nonlinearity, best first. A short range can be straight by chance in a bent curve.
PREFERENCES = ((12, STRAIGHT_LIMIT), (14, WAVY_LIMIT), (16, 2 * WAVY_LIMIT), (8, STRAIGHT_LIMIT))


@dataclass(frozen=True)
class ElasticLine:
    """strain = origin + stress / modulus, fitted between the stresses `low` and `high`.

    `error` is the relative standard error of the modulus. It is None if there were too few samples to estimate it,
    and the `nonlinearity` is then infinite.
    """

    modulus: float
    origin: float
    low: float
    high: float
    nonlinearity: float = np.inf
    error: float | None = None

    def plastic_strain(self, strain: FloatArray, stress: FloatArray) -> FloatArray:
        return strain - self.origin - stress / self.modulus


def elastic_line(strain: FloatArray, stress: FloatArray) -> ElasticLine | None:
    """The longest straight range of the first loading, or the steepest range if none is straight."""
    rising = stress >= np.maximum.accumulate(stress) - UNLOADING_DEPTH * stress.max()
    strain, stress = strain[rising], stress[rising]
    estimate = _estimate_yield_stress(strain, stress)
    line = _best_line(strain, stress, estimate)
    proof = line and proof_stress(strain, stress, line)
    if proof and abs(proof / estimate - 1) > YIELD_TOLERANCE:
        return _best_line(strain, stress, proof) or line
    return line


def proof_stress(strain: FloatArray, stress: FloatArray, line: ElasticLine) -> float | None:
    """Rp0.2: the stress at which the curve first crosses the elastic line shifted by 0.2 %."""
    start = int(np.argmax(stress >= line.low))  # A toe may lie on either side of the line.
    plastic = line.plastic_strain(strain, stress)[start:]
    if not np.any(plastic >= PROOF_STRAIN):
        return None
    window = int(np.sum((plastic > PROOF_STRAIN / 2) & (plastic < 1.5 * PROOF_STRAIN)))
    plastic = smoothed(plastic, PROOF_STRAIN_NOISE, window)
    stress = smoothed(stress[start:], PROOF_STRESS_NOISE * line.high, window)
    past = int(np.argmax(plastic >= PROOF_STRAIN))
    return float(np.interp(PROOF_STRAIN, plastic[past - 1 : past + 1], stress[past - 1 : past + 1])) if past else None


def _estimate_yield_stress(strain: FloatArray, stress: FloatArray) -> float:
    """Lower an estimate until a line through its lower half confirms it. A soft metal yields far below Rm."""
    envelope = np.maximum.accumulate(stress)
    estimate = float(envelope[-1])
    for _ in range(10):
        levels = np.linspace(max(LEVELS[0] * estimate, stress[0]), estimate / 2, 30)
        if levels[-1] - levels[0] < LEVELS[0] * estimate:
            break
        strains = np.interp(levels, envelope, strain)
        compliance, origin = np.polyfit(levels, strains, 1)
        if compliance <= 0:
            break
        line = ElasticLine(1 / compliance, origin, levels[-1], levels[-1])
        yielded = line.plastic_strain(strains, levels)[-1] > PROOF_STRAIN / 2
        proof = levels[-1] if yielded else proof_stress(strain, stress, line)
        if not proof or proof > YIELD_CONVERGENCE * estimate:
            break
        estimate = proof
    return estimate


def _best_line(strain: FloatArray, stress: FloatArray, yield_stress: float) -> ElasticLine | None:
    edges = np.searchsorted(np.maximum.accumulate(stress), yield_stress * LEVELS)
    if edges[len(edges) // 2] - edges[0] <= MIN_RANGE_SAMPLES:
        return _sparse_line(strain[: edges[-1] + 1], stress[: edges[-1] + 1], yield_stress)
    fits = [
        (last - first, line)
        for first, last in combinations(range(len(edges)), 2)
        if last - first >= MIN_STEPS and edges[last] - edges[first] >= MIN_RANGE_SAMPLES
        if (line := _fit_line(strain[edges[first] : edges[last]], stress[edges[first] : edges[last]]))
    ]
    for min_steps, limit in PREFERENCES:
        if accepted := [(steps, line) for steps, line in fits if steps >= min_steps and line.nonlinearity < limit]:
            return max(accepted, key=lambda fit: (fit[0], fit[1].modulus))[1]
    return max((line for _, line in fits), key=lambda line: line.modulus, default=None)


def _fit_line(strain: FloatArray, stress: FloatArray) -> ElasticLine | None:
    """Linear regression of strain on stress, with a lack-of-fit measure from a cubic through the same n samples:

    nonlinearity = √((Σ(cubic − line)² − 4·variance) / n) / strain range,    variance = Σ(strain − cubic)² / (n − 4)
    """
    if np.ptp(stress) == 0:
        return None
    powers = np.vander((stress - stress.mean()) / np.ptp(stress), 4, increasing=True)
    line, cubic = (np.linalg.lstsq(design, strain)[0] for design in (powers[:, :2], powers))
    mean_strain, strain_range = line
    if strain_range <= 0:
        return None
    variance = np.sum((strain - powers @ cubic) ** 2) / (len(strain) - 4)
    explained = np.sum((powers @ cubic - powers[:, :2] @ line) ** 2)
    nonlinearity = np.sqrt(max(explained - 4 * variance, 0) / len(strain)) / strain_range
    modulus, error = np.ptp(stress) / strain_range, np.sqrt(variance / np.sum(powers[:, 1] ** 2)) / strain_range
    return ElasticLine(modulus, mean_strain - stress.mean() / modulus, stress.min(), stress.max(), nonlinearity, error)


def _sparse_line(strain: FloatArray, stress: FloatArray, yield_stress: float) -> ElasticLine | None:
    """A line through as many of the lowest samples as lie on one. It takes three, since any two lie on a line."""
    start = max(int(np.sum(stress < LEVELS[0] * yield_stress)) - 1, 0)
    for end in range(len(stress), start + 2, -1):
        strains, stresses = strain[start:end], stress[start:end]
        if np.ptp(stresses) < MIN_SPARSE_RANGE * yield_stress:
            break
        compliance, origin = np.polyfit(stresses, strains, 1)
        line = ElasticLine(1 / compliance, origin, stresses.min(), stresses.max()) if compliance > 0 else None
        if line and np.std(line.plastic_strain(strains, stresses)) < WAVY_LIMIT * compliance * np.ptp(stresses):
            return line
    return None
