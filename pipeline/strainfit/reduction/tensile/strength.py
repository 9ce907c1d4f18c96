"""The tensile strength and the true fracture strength, and whether the record is long enough to show them."""

from dataclasses import dataclass, replace

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import tensile as codes
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.laws.ramberg_osgood import PROOF_STRAIN
from strainfit.reduction.tensile.elastic import ElasticLine
from strainfit.reduction.tensile.noise import noise_level, smoothed

# The stress is smoothed to this relative noise. Otherwise its highest noisy sample would be taken for Rm.
PEAK_NOISE = 4e-4
# Necking lowers the stress by more than this fraction, and by more than these multiples of serrations and noise.
MIN_NECKING_FALL, NECKING_SERRATIONS, NECKING_SIGMAS = 0.003, 2.0, 7.0
# A fall that ends before this plastic strain may be that of a yield point, followed by its plateau.
MAX_PLATEAU_STRAIN = 0.03
# Unloading is judged between these fractions of the stress, where the samples are clearly inside the drop.
UNLOADING_RANGE = (0.3, 0.8)
# It is elastic if its slope is within this factor of E. At fracture the strain does not decrease.
UNLOADING_TOLERANCE = 2.0
# Without a neck, Z exceeds the uniform reduction of area by less than this.
MAX_LOCAL_REDUCTION = 0.05
# A force that decreases gradually to this fraction of its maximum has no definite value at fracture.
MIN_FRACTURE_FORCE = 0.25
# A neck with more than this Z lowers the force below this fraction of its maximum before the specimen breaks.
DEEP_NECK, MAX_NECKED_FORCE = 1 / 3, 0.97


@dataclass(frozen=True)
class TensileStrength:
    """`peak` is the index of the highest stress. `last` is the stress before the final drop or at the record's end."""

    tensile: float | None
    peak: int
    last: float
    dropped: bool


def find_strength(
    strain: FloatArray, stress: FloatArray, dropped: bool, line: ElasticLine | None, reduction: float | None
) -> tuple[TensileStrength, list[Notice]]:
    """The samples end at the final drop if the force `dropped`. The highest stress is Rm if it could not rise more."""
    noise = noise_level(stress)
    stress = smoothed(stress, PEAK_NOISE * stress.max(), np.sum(stress > 0.99 * stress.max() - 6 * noise) / 4)
    peak = int(np.argmax(stress))
    strength = TensileStrength(float(stress[peak]), peak, float(stress[-1]), dropped)
    broke_without_neck = reduction is not None and reduction < strain[peak] / (1 + strain[peak]) + MAX_LOCAL_REDUCTION
    if _necked(strain, stress, peak, line, noise) or broke_without_neck:
        return strength, []
    if dropped:
        message = (
            "The force drops directly from its maximum, without necking. Rm is valid if the specimen broke there. "
            "It is not valid if the test was stopped or the specimen slipped in the grips."
        )
        return strength, [codes.NO_NECKING.notice(message)]
    message = (
        "Rm is not given, because the test ends before the force has passed its maximum. "
        f"Rm is at least {format_number(strength.tensile)} MPa. Check that the file holds the whole test."
    )
    return replace(strength, tensile=None), [codes.ENDS_BEFORE_MAXIMUM.notice(message)]


def _necked(strain: FloatArray, stress: FloatArray, peak: int, line: ElasticLine | None, noise: float) -> bool:
    """Whether the force falls after its peak by more than its serrations, and not by yielding or unloading."""
    fall = stress[peak] - stress[-1]
    serrations = np.percentile((np.maximum.accumulate(stress) - stress)[peak * 9 // 10 : peak + 1], 90)
    if fall <= max(MIN_NECKING_FALL * stress[peak], NECKING_SERRATIONS * serrations, NECKING_SIGMAS * noise):
        return False
    if line is None:
        return True
    plastic = line.plastic_strain(strain[peak:], stress[peak:])
    yield_point = (
        plastic[0] < PROOF_STRAIN and plastic[-1] < MAX_PLATEAU_STRAIN and strain[-1] - strain[peak] > PROOF_STRAIN / 4
    )
    return not (yield_point or _is_elastic(strain[peak] - strain[-1], fall, line))


def is_unloading(strain: FloatArray, stress: FloatArray, line: ElasticLine | None) -> bool:
    """Whether a drop of the force that starts at the first sample follows the elastic line, and so is not fracture."""
    inside = np.flatnonzero((stress > UNLOADING_RANGE[0] * stress[0]) & (stress < UNLOADING_RANGE[1] * stress[0]))
    if line is None or len(inside) < 3:
        return False
    return _is_elastic(np.median(strain[0] - strain[inside]), np.median(stress[0] - stress[inside]), line)


def _is_elastic(strain_change: float, stress_change: float, line: ElasticLine) -> bool:
    return bool(1 / UNLOADING_TOLERANCE < strain_change * line.modulus / stress_change < UNLOADING_TOLERANCE)


def fracture_strength(
    strength: TensileStrength, reduction: float | None, area_is_missing: bool
) -> tuple[float | None, list[Notice]]:
    """The force just before fracture divided by the area after it. The triaxial stress in the neck is not corrected."""
    if reduction is None:
        message = "Z, δf and the true fracture strength are not given, because " + (
            "the original cross-section is not known. Give --area or --diameter"
            if area_is_missing
            else "the cross-section after fracture is not known. Give --fracture-area or --fracture-diameter"
        )
        message += ", or the corresponding column of the specimen sheet."
        return None, [codes.NO_FRACTURE_AREA.notice(message, "caution" if area_is_missing else "note")]
    if strength.tensile is None:
        cause = "the record ends before fracture"
    elif strength.dropped:
        return strength.last / (1 - reduction), []
    elif strength.last < MIN_FRACTURE_FORCE * strength.tensile:
        cause = "the force decreases gradually, without a final drop"
    elif reduction > DEEP_NECK and strength.last > MAX_NECKED_FORCE * strength.tensile:
        cause = "the record ends at the start of necking, before fracture"
    else:
        message = "The record has no final drop of the force, so its last force is used as the force at fracture."
        return strength.last / (1 - reduction), [codes.NO_FINAL_DROP.notice(message)]
    return None, [codes.NO_FRACTURE_FORCE.notice(f"The true fracture strength is not given, because {cause}.")]
