"""From a tensile curve to its properties. What the curve does not show is None, with the reason."""

import math

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.reduction.tensile.elastic import OFFSET, ElasticLine, elastic_line, proof_stress
from strainfit.reduction.tensile.ending import before_final_drop, trusted_strains
from strainfit.reduction.tensile.model import MonotonicCurve, Tensile
from strainfit.reduction.tensile.noise import noise_of, smoothed, spikes_of
from strainfit.reduction.tensile.strength import TensileStrength, find_strength, fracture_strength, is_unloading

_FEWEST_SAMPLES = 8
_MOST_RELOADINGS = 20
_CURVE_POINTS = 150
_UNSURE_MODULUS = 0.025
_STIFFEST = 800_000.0
# No metal stays elastic to this strain. A polymer may, but carries less stress.
_MOST_ELASTIC_STRAIN, _STRONGER_THAN_POLYMERS = 0.05, 100.0
_YIELD_DROP = 0.005


def evaluate_tensile(
    strain: ArrayLike | None, stress: ArrayLike, area: float | None = None, fracture_area: float | None = None
) -> Tensile:
    """Evaluate engineering strain and stress (mm/mm, MPa) in the order of time. NaN is a missing strain."""
    strain, stress, notices = _cleaned(strain, stress)
    reduction = _reduction_of_area(area, fracture_area)
    drop = before_final_drop(stress)
    intact = len(stress) if drop is None else drop + 1
    measured = np.flatnonzero(np.isfinite(strain[:intact]))
    trusted = measured[: trusted_strains(strain[measured], stress[measured])]
    line, proof, elastic_notices = _elastic(strain[trusted], stress[trusted], float(stress.max()))
    broke = drop is not None and not is_unloading(strain[drop:], stress[drop:], line)
    strength = find_strength(strain[:intact], stress[:intact], broke, line, reduction)
    at_fracture, fracture_notices = fracture_strength(
        strength, reduction, area_is_missing=bool(fracture_area and not area)
    )
    if len(trusted) and trusted[-1] < strength.at - 0.02 * intact and proof is not None:
        message = (
            f"The strain stops following the test at {100 * strain[trusted[-1]]:.3g} %, as when an extensometer is "
            "taken off. The curve ends there, and the strengths beyond come from the force alone."
        )
        notices.append(Notice(code="strain_ends_early", message=message, severity="note"))
    return Tensile(
        modulus=line.modulus if line else None,
        yield_strength=proof,
        upper_yield_strength=_upper_yield(strain[trusted], stress[trusted], line) if line and proof else None,
        tensile_strength=strength.tensile,
        uniform_elongation=_uniform_elongation(strain, strength, line) if strength.at in trusted else None,
        reduction_of_area=reduction,
        fracture_ductility=None if reduction is None else -math.log1p(-reduction),
        fracture_strength=at_fracture,
        elastic_range=(line.low, line.high) if line else None,
        curve=_thinned(strain[trusted], stress[trusted], line),
        warnings=notices + elastic_notices + strength.notices + fracture_notices,
    )


def _cleaned(strains: ArrayLike | None, stresses: ArrayLike) -> tuple[FloatArray, FloatArray, list[Notice]]:
    stress = floats(stresses)
    strain = np.full_like(stress, np.nan) if strains is None else floats(strains)
    if stress.ndim != 1 or strain.shape != stress.shape:
        raise InputError("Strain and stress are not two series of one length.", "Give one strain for each stress.")
    strain, stress = strain[np.isfinite(stress)], stress[np.isfinite(stress)]
    if len(stress) < _FEWEST_SAMPLES:
        raise InputError(
            f"There are only {len(stress)} samples of stress, too few for a curve.", "Export the whole test."
        )
    strain = np.where(np.isfinite(strain), strain, np.nan)
    spikes = spikes_of(stress) | spikes_of(strain)
    strain, stress = strain[~spikes], stress[~spikes]
    _require_tension(stress)
    message = f"Left out as spikes, because they leap off the curve and straight back: {spikes.sum()} of the samples."
    return strain, stress, [Notice(code="spikes_removed", message=message, severity="note")] if spikes.any() else []


def _require_tension(stress: FloatArray) -> None:
    size = np.abs(stress).max()
    if stress.max() <= 0.25 * size or np.ptp(stress) < 20 * noise_of(stress) + 0.1 * size:
        raise InputError(
            "The stress never rises in tension, so this is no tensile test.",
            "If the file counts tension as negative, give --tension negative (`tension: negative` in the config).",
        )
    loaded = np.flatnonzero(stress > 0.6 * stress.max())
    during = stress[loaded[0] : loaded[-1] + 1]
    high = (during > 0.6 * stress.max())[np.abs(during / stress.max() - 0.5) > 0.1]
    if during.min() < -0.25 * size or np.sum(high[1:] & ~high[:-1]) > _MOST_RELOADINGS:
        raise InputError(
            "The load goes up and down in cycles, so this is no tensile test.",
            "Use `strainfit reduce` for a fatigue test.",
        )


def _reduction_of_area(area: float | None, fracture_area: float | None) -> float | None:
    if area is None or fracture_area is None:
        return None
    if not 0 < fracture_area < area:
        raise InputError(
            f"The area after fracture, {fracture_area:.4g} mm², is not between 0 and the original {area:.4g} mm².",
            "Check both, and that neither is a diameter.",
        )
    return 1 - fracture_area / area


def _elastic(
    strain: FloatArray, stress: FloatArray, highest: float
) -> tuple[ElasticLine | None, float | None, list[Notice]]:
    line = elastic_line(strain, stress) if len(strain) > 2 and stress.max() > 0.05 * highest else None
    if line is None:
        message = (
            "E and Rp0.2 are left out, because the record has too little strain that rises with the first loading."
        )
        return None, None, [Notice(code="no_elastic_line", message=message)]
    if line.high > _STRONGER_THAN_POLYMERS and line.high / line.modulus > _MOST_ELASTIC_STRAIN:
        raise InputError(
            f"Read as mm/mm, the strain gives a modulus of {line.modulus:.0f} MPa, which nothing this strong has.",
            'If it is in per cent, give --unit strain=% (`units: {strain: "%"}` in the config).',
        )
    proof = proof_stress(strain, stress, line)
    notices = _modulus_doubts(line, proof or float(stress.max()), toe=float(line.plastic_strain(strain, stress)[0]))
    if proof is None:
        message = "Rp0.2 is left out, because the measured curve never reaches 0.2 % of plastic strain."
        notices.append(Notice(code="no_yield", message=message))
    return line, proof, notices


def _modulus_doubts(line: ElasticLine, top: float, toe: float) -> list[Notice]:
    """`top` is the stress at which the elastic range ends, and `toe` the first sample's strain off the line."""
    if line.error is None:
        doubt = "the elastic part has only a few samples"
    elif line.error > _UNSURE_MODULUS:
        doubt = f"noise in the strain leaves it open by ±{200 * line.error:.0f} %"
    elif line.modulus > _STIFFEST:
        doubt = "no metal is that stiff, so check the section and the unit of strain"
    elif not line.straight:
        doubt = "no part of the first loading is straight"
    elif line.low > 0.4 * top:
        doubt = f"the curve is straight only from {format_number(line.low, 3)} MPa on, as when an extensometer slips"
    elif abs(toe) > 0.5 * top / line.modulus:
        doubt = "the curve starts with a toe of more than half its elastic strain"
    else:
        return []
    message = (
        f"E = {format_number(line.modulus)} MPa is unsure: {doubt}. Prefer a modulus that was measured on its own."
    )
    return [Notice(code="modulus_unsure", message=message)]


def _upper_yield(strain: FloatArray, stress: FloatArray, line: ElasticLine) -> float | None:
    """ReH: a peak before 0.2 % of plastic strain from which the stress falls while the strain goes on."""
    onward = (strain >= np.maximum.accumulate(strain)) & (np.maximum.accumulate(stress) >= line.high)
    plastic, stress, noise = line.plastic_strain(strain, stress)[onward], stress[onward], noise_of(stress)
    early, later = stress[plastic < OFFSET], stress[(plastic >= OFFSET) & (plastic < 3 * OFFSET)]
    if len(early) and len(later) and early.max() - np.percentile(later, 25) > max(_YIELD_DROP * early.max(), 8 * noise):
        return float(early.max())
    return None


def _uniform_elongation(strain: FloatArray, strength: TensileStrength, line: ElasticLine | None) -> float | None:
    if line is None or strength.tensile is None:
        return None
    return max(strain[strength.at] - line.origin - strength.tensile / line.modulus, 0.0)


def _thinned(strain: FloatArray, stress: FloatArray, line: ElasticLine | None) -> MonotonicCurve:
    """The first loading, with the toe replaced by the elastic line. Points crowd at small strains, where it bends."""
    if line is None:
        return MonotonicCurve()
    start = int(np.argmax(stress >= line.low))
    strain, stress = strain[start:] - line.origin, stress[start:]
    widest = np.sum(strain < 2 * OFFSET) / 8
    strain, stress = smoothed(strain, 1e-5, widest), smoothed(stress, 1e-3 * line.high, widest)
    reached = np.maximum.accumulate(strain)
    steps = reached[-1] * np.linspace(0, 1, _CURVE_POINTS) ** 2.5
    kept = np.union1d(np.searchsorted(reached, steps), [np.argmax(stress)])
    return MonotonicCurve(strain=[0, *strain[kept].round(7)], stress=[0, *stress[kept].round(3)])
