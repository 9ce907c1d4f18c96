"""Checks for strain paths that the material cannot have followed, and for lives outside the model's validity."""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import CHECK_UNITS, Checks
from strainfit.assessment.constants import (
    has_cyclic_curve,
    has_torsional_constants,
    shear_modulus_of,
    shear_notices,
    torsional_curve,
)
from strainfit.assessment.multiaxial.torsion import TorsionFit
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import assessment as codes
from strainfit.core.models import Notice
from strainfit.io.tables.loads import StrainPath
from strainfit.laws.rainflow import count_block

# In plane stress, the largest principal stress is at least this multiple of the hydrostatic stress.
_MIN_PRINCIPAL_FACTOR = 1.5
# Multiaxial fatigue tests stay far below this deviatoric amplitude, so a larger value suggests a wrong unit.
MAX_USUAL_AMPLITUDE = 0.06
# A mean stress below this fraction of σf' has too little effect to report.
MIN_MEAN_FRACTION = 0.01
# κ multiplies the mean stress term, so below this value the term is negligible or has the wrong sign.
MIN_KAPPA = 0.01
# Non-proportional hardening can about double the stress of a stainless steel. The factor includes a margin.
MAX_HARDENING_FACTOR = 2.5
# The fraction of the expected stress below which a stress is suspect. A stress in ksi is a seventh of that in MPa.
MIN_STRESS_FRACTION = 0.3
# The axial stress is checked only if the axial strain is this fraction of the equivalent strain, and so matters.
MIN_AXIAL_FRACTION = 0.3
# Plasticity shifts the phase of the stress by less than 90°, so a clearly negative correlation shows a wrong sign.
MIN_CORRELATION = -0.5
# A shear stress can exceed G·γ only by the error of G (a factor) and by the noise of the load cell (a fraction of σf').
MAX_STIFFNESS_FACTOR, STRESS_NOISE_FRACTION = 1.3, 0.02
# The corners of a polygon need not close it. So a gap counts only if it is large against both the steps and the path.
MAX_GAP_STEPS, MAX_GAP_FRACTION = 4, 0.25
# A reversal must pass the centre by the path's amplitude divided by this number, so that noise is not counted.
REVERSAL_DIVISOR = 3
# A loop above this fraction of the largest is a repeat of the same cycle. The damage of smaller loops is not in the
# life, which matters if it is more than this fraction of the damage of the repeats.
MIN_ALIKE, MAX_IGNORED_DAMAGE = 0.9, 0.1


def check_loads(
    checks: Checks, card: Card, amplitude: FloatArray, hydrostatic: FloatArray, mean: FloatArray, cycles: FloatArray
) -> None:
    peak = np.abs(mean) + hydrostatic
    cause = "The path's hydrostatic stress reaches {peak} MPa, which is more than this material can carry."
    checks.refuse(_MIN_PRINCIPAL_FACTOR * peak >= card.strain_life().sigma_f, cause, CHECK_UNITS, peak=peak)
    checks.first_reversal(cycles == 0, "At these stresses, a deviatoric strain of {strain}", strain=amplitude)
    checks.large_strain("deviatoric strain amplitude", amplitude, MAX_USUAL_AMPLITUDE)
    checks.warn(
        np.isinf(cycles) & (amplitude > 0),
        codes.NO_DAMAGE,
        "The model gives no finite life for this path. This does not prove that the part is safe.",
    )
    if has_cyclic_curve(card):
        # The hydrostatic amplitude under equibiaxial stress, which is the largest that plane stress gives.
        expected = 2 * card.cyclic_curve().stress(amplitude) / 3
        checks.warn(
            hydrostatic > MAX_HARDENING_FACTOR * expected,
            codes.STRESS_DOES_NOT_FIT_STRAIN,
            "The path's stresses are far above what the card's cyclic curve gives at its strains. " + CHECK_UNITS,
        )


def check_kappa(checks: Checks, card: Card, mean: FloatArray, kappa: FloatArray) -> None:
    relevant = 3 * np.abs(mean) > MIN_MEAN_FRACTION * card.strain_life().sigma_f
    if has_torsional_constants(card):
        relevant &= kappa < MIN_KAPPA
        cause = "κ is {kappa} at this life, so the mean stress has no effect or acts in the wrong direction."
    else:
        cause = (
            "Estimated torsional constants make κ zero, so the mean hydrostatic stress of {mean} MPa has no effect. "
            "Add torsion tests or torsional constants."
        )
    message = f"{cause} Under a tensile mean stress the predicted life is too long."
    checks.warn(relevant, codes.MEAN_STRESS_IGNORED, message, kappa=kappa, mean=mean)


def check_axial_stress(
    checks: Checks, card: Card, strain: FloatArray, stress: FloatArray, amplitude: FloatArray
) -> None:
    """A tube's axial stress must match its axial strain. It sets the transverse strain and the hydrostatic term."""
    law, equivalent = card.strain_life(), amplitude / 3**0.5
    strain = np.broadcast_to(strain, stress.shape)
    strain_amplitude, stress_amplitude = np.ptp(strain, axis=-1) / 2, np.ptp(stress, axis=-1) / 2
    expected = law.stress_amplitude(law.cycles(equivalent)) * strain_amplitude / equivalent
    relevant = strain_amplitude > MIN_AXIAL_FRACTION * equivalent
    checks.warn(
        relevant & (stress_amplitude < MIN_STRESS_FRACTION * expected),
        codes.STRESS_TOO_LOW,
        "The axial stress amplitude is {stress} MPa, but about {expected} MPa is expected at these strains. "
        "The life depends on the stress, so give the stabilised stresses in MPa.",
        stress=stress_amplitude,
        expected=expected,
    )
    covariance = np.mean((strain - strain.mean(axis=-1, keepdims=True)) * stress, axis=-1)
    checks.warn(
        relevant & (stress_amplitude > 0) & (covariance < MIN_CORRELATION * strain.std(axis=-1) * stress.std(axis=-1)),
        codes.STRESS_OPPOSES_STRAIN,
        "The axial stress decreases as the axial strain increases. Make tension positive in both.",
    )


def check_torsion(checks: Checks, card: Card, torsion: TorsionFit | None, cycles: FloatArray) -> None:
    if torsion and torsion.valid_range:
        shortest, longest = torsion.valid_range
        outside = np.isfinite(cycles) & ((cycles < shortest) | (cycles > longest))
        message = "A life of {life} cycles is an extrapolation. The torsion tests cover {shortest} to {longest} cycles."
        checks.warn(outside, codes.OUTSIDE_TORSION_RANGE, message, life=cycles, shortest=shortest, longest=longest)
    checks.notices += shear_notices(card)
    if torsion is not None:
        checks.notices += torsion.warnings
    elif has_torsional_constants(card) and (card.uncertainty or card.intervals) and "tau_f" not in card.intervals:
        message = "The card's torsional constants have no intervals, so the life's confidence interval is too narrow."
        checks.notices.append(codes.TORSION_TAKEN_AS_EXACT.notice(message))


def check_shear_stress(checks: Checks, card: Card, strain_amplitude: ArrayLike, stress_amplitude: ArrayLike) -> None:
    """The model does not use the shear stress, but a value above G·γ shows that the shear strain is too low."""
    elastic = shear_modulus_of(card) * floats(strain_amplitude)
    checks.warn(
        floats(stress_amplitude) > MAX_STIFFNESS_FACTOR * elastic + STRESS_NOISE_FRACTION * card.strain_life().sigma_f,
        codes.SHEAR_STRAIN_TOO_LOW,
        "The shear stress amplitude is {stress} MPa, but the shear strain gives at most {elastic} MPa. The life may be "
        "far too long. Give the engineering shear strain γ, which is twice the tensor component.",
        stress=stress_amplitude,
        elastic=elastic,
    )


def check_path_file(card: Card, path: StrainPath, points: FloatArray) -> list[Notice]:
    """Checks that apply only to a path from a file. `points` are its deviatoric strains."""
    checks = Checks()
    check_shear_stress(checks, card, np.ptp(path.channels["shear_strain"]) / 2, np.ptp(path.shear_stress) / 2)
    largest_step = np.linalg.norm(np.diff(points, axis=0), axis=1).max()
    gap, size = np.linalg.norm(points[-1] - points[0]), np.linalg.norm(np.ptp(points, axis=0))
    checks.warn(
        gap > max(MAX_GAP_STEPS * largest_step, MAX_GAP_FRACTION * size),
        codes.PATH_NOT_CLOSED,
        "The path ends far from its start, and was closed by a straight line. If it is only part of a cycle, the "
        "life may be far too long. Give the whole cycle.",
    )
    centred = points - points.mean(axis=0)
    along = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1]
    ignored = _ignored_damage(card, along)
    checks.warn(
        ignored > MAX_IGNORED_DAMAGE,
        codes.SEVERAL_CYCLES,
        "The path contains cycles of different sizes, but the model uses only its outline and treats that as one "
        "cycle. The smaller cycles multiply the damage by about {factor}, so the life is too long. For an axial load "
        "history, use `strainfit damage`, which counts every cycle.",
        "caution",
        factor=float(f"{1 + ignored:.2g}"),
    )
    checks.warn(
        (cycles := _count_cycles(along)) > 1 and ignored <= MAX_IGNORED_DAMAGE,
        codes.SEVERAL_CYCLES,
        f"The path contains {cycles} cycles, but the model uses only its outline and treats that as one cycle. "
        "The life is in cycles of this outline, not in repeats of the whole path.",
    )
    return checks.notices


def _ignored_damage(card: Card, along: FloatArray) -> float:
    """The damage of the smaller loops along the path's principal axis, over that of the largest ones."""
    if np.ptp(along) == 0:
        return 0.0
    block = count_block(along)
    # γdev is √2 times half the range, and its life is estimated from the torsional curve.
    strains = np.abs(block.values[block.first] - block.values[block.second]) / 2**0.5
    is_alike = strains > MIN_ALIKE * strains.max()
    with np.errstate(all="ignore"):
        damage = 1 / torsional_curve(card).cycles(strains)
        return float(np.nan_to_num(damage[~is_alike].sum() / damage[is_alike].sum()))


def _count_cycles(along: FloatArray) -> int:
    """The number of large cycles along the path's principal axis."""
    along = along - (along.max() + along.min()) / 2
    sides = np.sign(along[np.abs(along) > along.max() / REVERSAL_DIVISOR])
    return int(np.sum(sides != np.roll(sides, 1))) // 2
