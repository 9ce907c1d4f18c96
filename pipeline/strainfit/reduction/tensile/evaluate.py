"""Evaluates a tensile curve. A property that the curve does not show is None, and a warning gives the reason."""

import math

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import tensile as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.physical_limits import MAX_ELASTIC_STRAIN, MAX_METAL_MODULUS, MAX_POLYMER_STRESS
from strainfit.laws.ramberg_osgood import PROOF_STRAIN
from strainfit.reduction.averages import rises
from strainfit.reduction.tensile.elastic import WAVY_LIMIT, ElasticLine, elastic_line, proof_stress
from strainfit.reduction.tensile.ending import before_final_drop, count_valid_strains
from strainfit.reduction.tensile.model import MonotonicCurve, Tensile
from strainfit.reduction.tensile.noise import find_spikes, noise_level, smoothed
from strainfit.reduction.tensile.strength import find_strength, fracture_strength, is_unloading

# Fewer samples cannot show both an elastic and a plastic part.
MIN_SAMPLES = 8
# A stress beyond this fraction of the largest magnitude is a real tension or compression, and not an offset.
MIN_LOAD = 0.25
# The stress range must exceed this multiple of the noise plus this fraction of the largest magnitude.
MIN_RANGE_SIGMAS, MIN_RANGE = 20.0, 0.1
# A reloading goes from below the first to above the second fraction of the highest stress. A tensile test has few.
RELOADING_RANGE, MAX_RELOADINGS = (0.4, 0.6), 20

# The strain must be valid up to this fraction of the highest stress. Otherwise it misses the elastic range.
MIN_STRESS_WITH_STRAIN = 0.05
# It ends early if it ends more than this fraction of the samples before the highest stress.
MAX_MISSING_STRAIN = 0.02
# The modulus is uncertain above this relative standard error, which gives a 95 % interval of about ±5 %.
MAX_MODULUS_ERROR = 0.025
# It is also uncertain if the line starts above this fraction of the yield stress, or if the toe region exceeds this
# fraction of the elastic strain.
MAX_LINE_START, MAX_TOE = 0.4, 0.5
# A yield point is followed by a fall of more than this fraction and this multiple of the noise.
MIN_YIELD_DROP, YIELD_DROP_SIGMAS = 0.005, 8.0

_CURVE_POINTS = 150


def evaluate_tensile(
    strain: ArrayLike | None, stress: ArrayLike, area: float | None = None, fracture_area: float | None = None
) -> Tensile:
    """Evaluate engineering strain and stress (mm/mm, MPa) in the order of time. NaN is a missing strain."""
    strain, stress, notices = _cleaned(strain, stress)
    reduction = _reduction_of_area(area, fracture_area)
    drop = before_final_drop(stress)
    intact = len(stress) if drop is None else drop + 1
    measured = np.flatnonzero(np.isfinite(strain[:intact]))
    valid = measured[: count_valid_strains(strain[measured], stress[measured])]
    line, proof, elastic_notices = _elastic(strain[valid], stress[valid], float(stress.max()))
    broke = drop is not None and not is_unloading(strain[drop:], stress[drop:], line)
    strength, strength_notices = find_strength(strain[:intact], stress[:intact], broke, line, reduction)
    at_fracture, fracture_notices = fracture_strength(strength, reduction, bool(fracture_area and not area))
    if proof is not None and valid[-1] < strength.peak - MAX_MISSING_STRAIN * intact:
        message = (
            f"The strain signal is valid only up to {100 * strain[valid[-1]]:.3g} %, as when an extensometer is "
            "removed. The curve ends there. The strengths after that point are found from the force alone."
        )
        notices.append(codes.STRAIN_ENDS_EARLY.notice(message))
    uniform_elongation = None
    if line and strength.tensile is not None and strength.peak in valid:
        uniform_elongation = max(strain[strength.peak] - line.origin - strength.tensile / line.modulus, 0.0)
    return Tensile(
        modulus=line.modulus if line else None,
        yield_strength=proof,
        upper_yield_strength=_upper_yield(strain[valid], stress[valid], line) if line and proof else None,
        tensile_strength=strength.tensile,
        uniform_elongation=uniform_elongation,
        reduction_of_area=reduction,
        fracture_ductility=None if reduction is None else -math.log1p(-reduction),
        fracture_strength=at_fracture,
        elastic_range=(line.low, line.high) if line else None,
        curve=_thinned(strain[valid], stress[valid], line) if line else MonotonicCurve(),
        warnings=notices + elastic_notices + strength_notices + fracture_notices,
    )


def _cleaned(strains: ArrayLike | None, stresses: ArrayLike) -> tuple[FloatArray, FloatArray, list[Notice]]:
    stress = floats(stresses)
    strain = np.full_like(stress, np.nan) if strains is None else floats(strains)
    if stress.ndim != 1 or strain.shape != stress.shape:
        raise InputError("Strain and stress are not two series of the same length.", "Give one strain for each stress.")
    strain, stress = np.where(np.isfinite(strain), strain, np.nan)[np.isfinite(stress)], stress[np.isfinite(stress)]
    if len(stress) < MIN_SAMPLES:
        raise InputError(f"There are only {len(stress)} samples of stress.", "Export the whole test.")
    spikes = find_spikes(stress) | find_spikes(strain)
    _require_tensile_test(stress[~spikes])
    message = f"Single spikes in the stress or strain were removed ({spikes.sum()} of {len(spikes)} samples)."
    return strain[~spikes], stress[~spikes], [codes.SPIKES_REMOVED.notice(message)] if spikes.any() else []


def _require_tensile_test(stress: FloatArray) -> None:
    largest = np.abs(stress).max()
    min_range = MIN_RANGE_SIGMAS * noise_level(stress) + MIN_RANGE * largest
    if stress.max() <= MIN_LOAD * largest or np.ptp(stress) < min_range:
        raise InputError(
            "The stress never rises in tension, so this is not a tensile test.",
            "If tension is negative in this file, give --tension negative (`tension: negative` in the config).",
        )
    low, high = np.multiply(RELOADING_RANGE, stress.max())
    loaded = np.flatnonzero(stress > high)
    during = stress[loaded[0] : loaded[-1] + 1]
    if during.min() < -MIN_LOAD * largest or len(rises(during < low, during > high)) > MAX_RELOADINGS:
        raise InputError(
            "The load rises and falls in cycles, so this is not a tensile test.",
            "Use `strainfit reduce` for a fatigue test.",
        )


def _reduction_of_area(area: float | None, fracture_area: float | None) -> float | None:
    if area is None or fracture_area is None:
        return None
    if not 0 < fracture_area < area:
        raise InputError(
            f"The area after fracture, {fracture_area:.4g} mm², is not between 0 and the original {area:.4g} mm².",
            "Check both values, and check that no diameter was given as an area.",
        )
    return 1 - fracture_area / area


def _elastic(
    strain: FloatArray, stress: FloatArray, highest: float
) -> tuple[ElasticLine | None, float | None, list[Notice]]:
    """The elastic line and Rp0.2."""
    line = elastic_line(strain, stress) if len(strain) > 2 and stress.max() > MIN_STRESS_WITH_STRAIN * highest else None
    if line is None:
        message = (
            "E and Rp0.2 are not given, because the record has too few samples in which the strain rises with the "
            "first loading. Check the strain column and the sampling rate."
        )
        return None, None, [codes.NO_ELASTIC_LINE.notice(message)]
    # Only a polymer can stay elastic beyond this strain.
    if line.high > MAX_POLYMER_STRESS and line.high / line.modulus > MAX_ELASTIC_STRAIN:
        raise InputError(
            f"With the strain in mm/mm, the modulus is {line.modulus:.0f} MPa, which is too low for this strength.",
            'If the strain is in per cent, give --unit strain=% (`units: {strain: "%"}` in the config).',
        )
    proof = proof_stress(strain, stress, line)
    notices = _check_modulus(line, proof or float(stress.max()), toe=float(line.plastic_strain(strain, stress)[0]))
    if proof is None:
        message = "Rp0.2 is not given, because the measured curve never reaches a plastic strain of 0.2 %."
        notices.append(codes.NO_YIELD.notice(message))
    return line, proof, notices


def _check_modulus(line: ElasticLine, yield_stress: float, toe: float) -> list[Notice]:
    """`toe` is the strain by which the first sample lies off the elastic line."""
    if line.error is None:
        cause = "The elastic range has only a few samples."
    elif line.error > MAX_MODULUS_ERROR:
        cause = f"Noise in the strain gives an uncertainty of ±{200 * line.error:.0f} %."
    elif line.modulus > MAX_METAL_MODULUS:
        cause = "No metal is this stiff. Check the cross-section and the unit of strain."
    elif not line.nonlinearity < WAVY_LIMIT:
        cause = "No part of the first loading is straight."
    elif line.low > MAX_LINE_START * yield_stress:
        cause = f"The curve is straight only above {format_number(line.low, 3)} MPa, as when an extensometer slips."
    elif abs(toe) > MAX_TOE * yield_stress / line.modulus:
        cause = f"The curve starts with a toe region of more than {100 * MAX_TOE:g} % of its elastic strain."
    else:
        return []
    message = f"E = {format_number(line.modulus)} MPa is uncertain. {cause} Use a separately measured modulus."
    return [codes.MODULUS_UNSURE.notice(message)]


def _upper_yield(strain: FloatArray, stress: FloatArray, line: ElasticLine) -> float | None:
    """ReH: a peak before 0.2 % of plastic strain, after which the stress falls while the strain increases."""
    loading = (strain >= np.maximum.accumulate(strain)) & (np.maximum.accumulate(stress) >= line.high)
    plastic, stress, noise = line.plastic_strain(strain, stress)[loading], stress[loading], noise_level(stress)
    early, later = stress[plastic < PROOF_STRAIN], stress[(plastic >= PROOF_STRAIN) & (plastic < 3 * PROOF_STRAIN)]
    if not (len(early) and len(later)):
        return None
    peak = float(early.max())
    return peak if peak - np.percentile(later, 25) > max(MIN_YIELD_DROP * peak, YIELD_DROP_SIGMAS * noise) else None


def _thinned(strain: FloatArray, stress: FloatArray, line: ElasticLine) -> MonotonicCurve:
    """The first loading, with the toe replaced by the elastic line. The points are densest where the curve bends."""
    start = int(np.argmax(stress >= line.low))
    strain, stress = strain[start:] - line.origin, stress[start:]
    window = np.sum(strain < 2 * PROOF_STRAIN) / 8
    strain, stress = smoothed(strain, 1e-5, window), smoothed(stress, 1e-3 * line.high, window)
    reached = np.maximum.accumulate(strain)
    steps = reached[-1] * np.linspace(0, 1, _CURVE_POINTS) ** 2.5
    kept = np.union1d(np.searchsorted(reached, steps), [np.argmax(stress)])
    return MonotonicCurve(strain=[0, *strain[kept].round(7)], stress=[0, *stress[kept].round(3)])
