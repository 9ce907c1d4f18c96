"""Lives for arrays of strain paths."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks, Impossible
from strainfit.assessment.constants import poisson_of, torsional_curve
from strainfit.assessment.intervals import bounds
from strainfit.assessment.lives import Lives, collect_lives
from strainfit.assessment.multiaxial.data_checks import check_axial_stress, check_kappa, check_loads, check_torsion
from strainfit.assessment.multiaxial.model import (
    DeviatoricModel,
    deviatoric_amplitude,
    deviatoric_strain,
    tube_transverse_strain,
)
from strainfit.assessment.multiaxial.torsion import TorsionFit
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.errors import InputError
from strainfit.model.settings.assessment import MEAN_STRESS_WEIGHT


@dataclass(frozen=True)
class PathLives(Lives):
    """γdev, σHa, σHm, and κ at the life. `deviatoric_path` has the instants and the three components as last axes."""

    deviatoric_amplitude: FloatArray
    hydrostatic_amplitude: FloatArray
    hydrostatic_mean: FloatArray
    kappa: FloatArray
    deviatoric_path: FloatArray


def model_of(card: Card) -> DeviatoricModel:
    return DeviatoricModel(card.strain_life(), torsional_curve(card), poisson_of(card))


def multiaxial(
    card: Card,
    strain: ArrayLike,
    shear_strain: ArrayLike,
    stress: ArrayLike,
    *,
    transverse_strain: ArrayLike | None = None,
    transverse_stress: ArrayLike = 0.0,
    alpha: float = MEAN_STRESS_WEIGHT,
    torsion: TorsionFit | None = None,
    intervals: bool | None = None,
    impossible: Impossible = "raise",
    names: Sequence[str] = (),
) -> PathLives:
    """The life on each path. The last axis of each array runs over the instants of one cycle, and the others broadcast.

    Without `transverse_strain` the path is that of a thin tube in tension and torsion. The shear strain is the
    engineering one. `torsion` takes the place of the card's torsional constants. Messages call a list of paths
    by their `names`.
    """
    card = card if torsion is None else torsion.onto(card)
    model = model_of(card)
    if not 0 <= alpha < np.inf:
        raise InputError(f"A weight α of {alpha} on the mean stress is not possible.", "Give zero or more.")
    with np.errstate(all="ignore"):
        path, normal_stress = _path(card, strain, shear_strain, stress, transverse_strain, transverse_stress)
        checks = Checks(path[..., 0, 0], impossible=impossible, names=names)
        checks.refuse(
            ~np.isfinite(path).all(axis=(-2, -1)), "The path holds a value that is not a finite number.", "Mend it."
        )
        amplitude = np.zeros(checks.shape)
        for index in np.ndindex(checks.shape):
            if not checks.impossible[index]:
                amplitude[index] = deviatoric_amplitude(path[index])
        highest, lowest = normal_stress.max(axis=-1) / 3, normal_stress.min(axis=-1) / 3
        swing, mean = (highest - lowest) / 2, (highest + lowest) / 2
        hydrostatic = swing + alpha * mean
        # A load that does not alternate does not fatigue, whatever its mean.
        cycles = np.where((amplitude == 0) & (swing == 0), np.inf, model.cycles(amplitude, hydrostatic))
        kappa = np.where(np.isfinite(cycles), model.kappa(cycles), np.nan)
        check_loads(checks, card, amplitude, swing, mean, cycles)
        if transverse_strain is None:
            check_axial_stress(checks, card, floats(strain), normal_stress, amplitude)
        check_kappa(checks, card, mean, kappa)
    checks.life(cycles, card)
    check_torsion(checks, card, torsion, cycles)
    spread = bounds(
        card,
        lambda card, amplitude, hydrostatic: model_of(card).cycles(amplitude, hydrostatic),
        checks.masked(amplitude),
        hydrostatic,
        wanted=intervals,
        more_draws=None if torsion is None or intervals is False else torsion.draws(),
    )
    return PathLives(
        **collect_lives(card, checks, cycles, spread),
        deviatoric_amplitude=checks.masked(amplitude),
        hydrostatic_amplitude=checks.masked(swing),
        hydrostatic_mean=checks.masked(mean),
        kappa=checks.masked(kappa),
        deviatoric_path=path,
    )


def _path(
    card: Card,
    strain: ArrayLike,
    shear_strain: ArrayLike,
    stress: ArrayLike,
    transverse_strain: ArrayLike | None,
    transverse_stress: ArrayLike,
) -> tuple[FloatArray, FloatArray]:
    """The deviatoric strain and the sum of the normal stresses at each instant."""
    given = [strain, shear_strain, stress, transverse_stress, 0.0 if transverse_strain is None else transverse_strain]
    shape = Checks(*given).shape
    if not shape or shape[-1] < 2:
        raise InputError("A path needs at least two instants.", "Give one whole cycle.")
    strain_x, shear, stress_x, stress_y, strain_y = (np.broadcast_to(floats(values), shape) for values in given)
    modulus, poisson = float(card.strain_life().modulus), poisson_of(card)
    if transverse_strain is None:
        if np.any(stress_y):
            raise InputError("The path has a transverse stress but no transverse strain.", "Add `transverse_strain`.")
        strain_y = tube_transverse_strain(strain_x, stress_x, modulus, poisson)
    return deviatoric_strain(strain_x, strain_y, shear, stress_x + stress_y, modulus, poisson), stress_x + stress_y
