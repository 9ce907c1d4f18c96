"""The tensile strength and the true fracture strength, and whether the record goes far enough to show them."""

from dataclasses import dataclass, field

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.reduction.tensile.elastic import OFFSET, ElasticLine
from strainfit.reduction.tensile.noise import noise_of, smoothed

_PEAK_NOISE = 4e-4  # of the stress: what may be left of noise, whose highest sample would else pass for Rm
_PAST_THE_PEAK = 0.003
_LONGEST_PLATEAU = 0.03  # of plastic strain: a fall before this may be a yield point's
_DRAWN_OUT = 0.25  # of Rm: a force that sinks this low with no drop has no value at fracture
_NO_NECK = 0.05  # of the section: how much more than its even thinning a specimen without a neck has lost


@dataclass(frozen=True)
class TensileStrength:
    """`at` is the sample of the highest stress, and `last` the stress before the final drop or at the record's end."""

    tensile: float | None
    at: int
    last: float
    dropped: bool
    notices: list[Notice] = field(default_factory=list)


def find_strength(
    strain: FloatArray, stress: FloatArray, dropped: bool, line: ElasticLine | None, reduction: float | None
) -> TensileStrength:
    """Of the samples up to the final drop, if the force `dropped`. The highest stress is Rm if no more could come."""
    noise = noise_of(stress)
    calm = smoothed(stress, _PEAK_NOISE * stress.max(), np.sum(stress > 0.99 * stress.max() - 6 * noise) / 4)
    at = int(np.argmax(calm))
    highest, last = float(calm[at]), float(calm[-1])
    if _necked(strain, calm, at, line, noise) or _broke_evenly(strain[at], reduction):
        return TensileStrength(highest, at, last, dropped)
    if dropped:
        message = (
            "The force drops while it is still at its highest, with no necking. Rm holds if the specimen broke there, "
            "and not if the test was stopped or the specimen slipped."
        )
        return TensileStrength(
            highest, at, last, dropped, [Notice(code="no_necking", message=message, severity="note")]
        )
    message = (
        "Rm is left out, because the test ends before the force has passed its maximum. "
        f"It is at least {format_number(highest)} MPa."
    )
    return TensileStrength(None, at, last, dropped, [Notice(code="ends_before_maximum", message=message)])


def _necked(strain: FloatArray, stress: FloatArray, at: int, line: ElasticLine | None, noise: float) -> bool:
    """Whether the force sinks after its peak by more than it wavered before, and not because it was taken off."""
    fall = stress[at] - stress[-1]
    wavering = np.percentile((np.maximum.accumulate(stress) - stress)[at * 9 // 10 : at + 1], 90)
    if fall <= max(_PAST_THE_PEAK * stress[at], 2 * wavering, 7 * noise):
        return False
    if line is None:
        return True
    plastic = line.plastic_strain(strain[at:], stress[at:])
    just_yielded = plastic[0] < OFFSET and plastic[-1] < _LONGEST_PLATEAU and strain[-1] - strain[at] > OFFSET / 4
    return not (just_yielded or _springs_back(strain[at] - strain[-1], fall, line))


def is_unloading(strain: FloatArray, stress: FloatArray, line: ElasticLine | None) -> bool:
    """Whether a fall of the force, from its first sample on, runs down the elastic line and so is no fracture."""
    midway = np.flatnonzero((stress > 0.3 * stress[0]) & (stress < 0.8 * stress[0]))
    if line is None or len(midway) < 3:
        return False
    return _springs_back(np.median(strain[0] - strain[midway]), np.median(stress[0] - stress[midway]), line)


def _springs_back(strain: float, stress: float, line: ElasticLine) -> bool:
    return bool(0.5 < strain * line.modulus / stress < 2)


def _broke_evenly(strain: float, reduction: float | None) -> bool:
    """A broken specimen whose section shrank no more than its stretch explains had no neck to record."""
    return reduction is not None and bool(reduction < strain / (1 + strain) + _NO_NECK)


def fracture_strength(
    strength: TensileStrength, reduction: float | None, area_is_missing: bool
) -> tuple[float | None, list[Notice]]:
    """The force just before fracture over the area after it, with no correction for the triaxial stress in the neck."""
    if reduction is None:
        lacking = "the original section (--area or --diameter)" if area_is_missing else "the section after fracture"
        how = (
            ""
            if area_is_missing
            else " Give --fracture-area or --fracture-diameter, or the same in the specimen sheet."
        )
        message = f"Z, δf and the true fracture strength are left out, because {lacking} is not known.{how}"
        return None, [
            Notice(code="no_fracture_area", message=message, severity="caution" if area_is_missing else "note")
        ]
    if strength.tensile is None or (not strength.dropped and strength.last < _DRAWN_OUT * strength.tensile):
        cause = (
            "the record ends before fracture" if strength.tensile is None else "the force sinks away with no final drop"
        )
        return None, [
            Notice(code="no_fracture_force", message=f"The true fracture strength is left out, because {cause}.")
        ]
    at_fracture = strength.last / (1 - reduction)
    if strength.dropped:
        return at_fracture, []
    # A neck that took a third of the section has let the force sink well below its peak.
    cut_short = reduction > 1 / 3 and strength.last > 0.97 * strength.tensile
    message = "The record shows no final drop, so its last force is taken as the force at fracture."
    if cut_short:
        message = "The true fracture strength is left out, because the record ends as necking begins, before fracture."
        return None, [Notice(code="no_fracture_force", message=message)]
    return at_fracture, [Notice(code="no_final_drop", message=message, severity="note")]
