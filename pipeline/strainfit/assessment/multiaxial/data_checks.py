"""Paths that the material cannot have followed, and lives that the model cannot vouch for."""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks
from strainfit.assessment.constants import has_cyclic_curve, has_torsional_constants, shear_modulus_of, shear_notices
from strainfit.assessment.multiaxial.torsion import TorsionFit
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.models import Notice
from strainfit.io.tables.loads import StrainPath

_UNITS = "Stress is in MPa and strain in mm/mm, so 1 % is 0.01."
_LARGEST_USUAL_AMPLITUDE = 0.06
# A mean stress counts once it is this share of σf'.
_NOTABLE_MEAN = 0.01
# Hardening out of phase can double the stress of a stainless steel, and no more.
_MOST_HARDENING = 2.5
# Of the stress that the path's secant modulus gives. A stress in ksi is a seventh of it.
_LEAST_STRESS = 0.3
# The axial strain counts once it makes this share of the deviatoric amplitude.
_NOTABLE_STRAIN = 0.3
# No stress exceeds the elastic one but by the errors of the modulus and, in shares of σf', of the load cell.
_MOST_STIFFNESS, _STRESS_NOISE = 1.3, 0.02


def check_loads(
    checks: Checks, card: Card, amplitude: FloatArray, swing: FloatArray, mean: FloatArray, cycles: FloatArray
) -> None:
    strength = card.strain_life().sigma_f
    checks.refuse(
        # Equal biaxial stresses have a hydrostatic part of two thirds.
        1.5 * (np.abs(mean) + swing) >= strength,
        "The path's hydrostatic stress reaches {peak} MPa, which this material cannot bear.",
        _UNITS,
        peak=np.abs(mean) + swing,
    )
    checks.refuse(
        cycles == 0,
        "A deviatoric strain amplitude of {amplitude} with these stresses is beyond the first reversal.",
        _UNITS,
        amplitude=amplitude,
    )
    checks.warn(
        amplitude > _LARGEST_USUAL_AMPLITUDE,
        "large_strain",
        "The deviatoric strain amplitude is {percent} %, far above any usual fatigue test. " + _UNITS,
        percent=100 * amplitude,
    )
    checks.warn(
        np.isinf(cycles) & (amplitude > 0),
        "no_damage",
        "The model gives no finite life for this path. That is no proof of safety.",
    )
    if has_cyclic_curve(card):
        most = 2 * card.cyclic_curve().stress(amplitude) / 3
        checks.warn(
            swing > _MOST_HARDENING * most,
            "stress_does_not_fit_strain",
            "The path's stresses are far above what the card's cyclic curve gives at its strains. " + _UNITS,
        )


def check_kappa(checks: Checks, card: Card, mean: FloatArray, kappa: FloatArray) -> None:
    notable = 3 * np.abs(mean) > _NOTABLE_MEAN * card.strain_life().sigma_f
    if has_torsional_constants(card):
        checks.warn(
            notable & (kappa < 0.01),
            "mean_stress_ignored",
            "κ is {kappa} at this life, so the model lets the mean stress do nothing, or act the wrong way. "
            "Under a tensile mean stress this life is too long.",
            kappa=kappa,
        )
    else:
        checks.warn(
            notable,
            "mean_stress_ignored",
            "Estimated torsional constants make κ zero, so the mean hydrostatic stress of {mean} MPa has no effect. "
            "Under a tensile mean stress this life is too long: add torsion tests, or their constants.",
            mean=mean,
        )


def check_axial_stress(
    checks: Checks, card: Card, strain: FloatArray, stress: FloatArray, amplitude: FloatArray
) -> None:
    """A tube's axial stress must suit its axial strain, since it sets both the contraction and the hydrostatic term."""
    law, equivalent = card.strain_life(), amplitude / 3**0.5
    strain = np.broadcast_to(strain, stress.shape)
    strain_amplitude, stress_amplitude = np.ptp(strain, axis=-1) / 2, np.ptp(stress, axis=-1) / 2
    expected = law.stress_amplitude(law.cycles(equivalent)) * strain_amplitude / equivalent
    notable = strain_amplitude > _NOTABLE_STRAIN * equivalent
    checks.warn(
        notable & (stress_amplitude < _LEAST_STRESS * expected),
        "stress_too_low",
        "The axial stress amplitude is {stress} MPa, where this material would carry about {expected} MPa at these "
        "strains. The life depends on it: give the stable stresses, in MPa.",
        stress=stress_amplitude,
        expected=expected,
    )
    together = np.mean((strain - strain.mean(axis=-1, keepdims=True)) * stress, axis=-1)
    checks.warn(
        notable & (stress_amplitude > 0) & (together < -0.5 * strain.std(axis=-1) * stress.std(axis=-1)),
        "stress_opposes_strain",
        "The axial stress falls as the axial strain rises. Tension must be positive in both.",
    )


def check_torsion(checks: Checks, card: Card, torsion: TorsionFit | None, cycles: FloatArray) -> None:
    if torsion and torsion.valid_range:
        shortest, longest = torsion.valid_range
        checks.warn(
            np.isfinite(cycles) & ((cycles < shortest) | (cycles > longest)),
            "outside_torsion_range",
            "A life of {life} cycles is outside those of the torsion tests, {shortest} to {longest} cycles.",
            life=cycles,
            shortest=shortest,
            longest=longest,
        )
    checks.notices += shear_notices(card)
    if torsion is not None:
        checks.notices += torsion.warnings
    elif has_torsional_constants(card) and (card.uncertainty or card.intervals) and "tau_f" not in card.intervals:
        message = "The card's torsional constants have no intervals, so the life's interval takes them as exact."
        checks.notices.append(Notice(code="torsion_taken_as_exact", message=message))


def check_shear_stress(checks: Checks, card: Card, strain_amplitude: ArrayLike, stress_amplitude: ArrayLike) -> None:
    """The model takes no shear stress, but one above G·γ betrays a shear strain that is missing or halved."""
    elastic = shear_modulus_of(card) * floats(strain_amplitude)
    checks.warn(
        floats(stress_amplitude) > _MOST_STIFFNESS * elastic + _STRESS_NOISE * card.strain_life().sigma_f,
        "shear_strain_too_low",
        "The shear stress amplitude is {stress} MPa, but the shear strain gives {elastic} MPa at most, so the life may "
        "be far too long. It must be the engineering shear strain γ, which is twice the tensor's component.",
        stress=stress_amplitude,
        elastic=elastic,
    )


def path_doubts(card: Card, path: StrainPath, points: FloatArray) -> list[Notice]:
    """What only a path from a file can get wrong. `points` are its deviatoric strains."""
    checks = Checks(0.0)
    check_shear_stress(checks, card, np.ptp(path.channels["shear_strain"]) / 2, np.ptp(path.shear_stress) / 2)
    return [*checks.notices, *_part_of_a_cycle(points), *_several_cycles(points)]


def _part_of_a_cycle(points: FloatArray) -> list[Notice]:
    """The corners of a polygon need not close it, but finely sampled instants that end far from their start do."""
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    gap = np.linalg.norm(points[-1] - points[0])
    if gap <= max(4 * steps.max(), np.linalg.norm(np.ptp(points, axis=0)) / 4):
        return []
    message = (
        "The path ends far from its start, and was closed by a straight line. If it is only a part of a cycle, the "
        "life may be far too long: give the whole cycle."
    )
    return [Notice(code="path_not_closed", message=message)]


def _several_cycles(points: FloatArray) -> list[Notice]:
    """The hull sees only a path's outline, however often the path crosses it."""
    centred = points - points.mean(axis=0)
    along = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1]
    along = along - (along.max() + along.min()) / 2
    sides = np.sign(along[np.abs(along) > along.max() / 3])
    swings = int(np.sum(sides != np.roll(sides, 1))) // 2
    if swings < 2:
        return []
    message = (
        f"The path goes to and fro {swings} times. The model sees only its outline, and takes that as one cycle: "
        "the life does not count repeats of a block of cycles."
    )
    return [Notice(code="several_cycles", message=message, severity="note")]
