"""Lives for arrays of strain paths."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks, Impossible
from strainfit.assessment.constants import on_shear_life_curve, poisson_of, shear_life_curve, torsional_curve
from strainfit.assessment.intervals import bounds
from strainfit.assessment.lives import Lives, collect_lives
from strainfit.assessment.multiaxial.data_checks import check_axial_stress, check_kappa, check_loads, check_torsion
from strainfit.assessment.multiaxial.model import DeviatoricModel, deviatoric_amplitude
from strainfit.assessment.multiaxial.torsion import TorsionFit
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.errors import InputError
from strainfit.model.settings.assessment import MEAN_STRESS_WEIGHT


@dataclass(frozen=True)
class PathLives(Lives):
    """γdev, σHa, σHm, and κ at the life. The last two axes of `deviatoric_path` are time and the 3 components."""

    deviatoric_amplitude: FloatArray
    hydrostatic_amplitude: FloatArray
    hydrostatic_mean: FloatArray
    kappa: FloatArray
    deviatoric_path: FloatArray


def model_of(card: Card) -> DeviatoricModel:
    return DeviatoricModel(card.strain_life(), torsional_curve(card), poisson_of(card))


def _cycles_of(card: Card, amplitude: FloatArray, hydrostatic: FloatArray) -> FloatArray:
    return on_shear_life_curve(card, model_of(card).cycles(amplitude, hydrostatic))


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
    """Find the life on strain paths of any shape, by the deviatoric strain model of Mamiya et al.

    The life N solves γdev + (κ/G)(σHa + α·σHm) = (τf'/G)(2N)^b0 + γf'(2N)^c0. γdev is the amplitude of the largest
    prismatic hull of the deviatoric strain path. σHa and σHm are the amplitude and the mean of the hydrostatic stress.
    The last axis of each array runs over the points of one cycle. The other axes are broadcast, with one path each.

    Parameters
    ----------
    card : Card
        The material, from `load_card`. It needs `poisson` or `shear_modulus`.
    strain, shear_strain : array
        Axial strain and engineering shear strain, in mm/mm.
    stress : array
        Stabilised axial stress, in MPa.
    transverse_strain : array, optional
        Transverse strain in mm/mm, for general plane stress. By default the part is a thin tube in tension and torsion.
    transverse_stress : array, default 0
        Transverse stress in MPa. It needs `transverse_strain`.
    alpha : float, default 3
        The weight α of the mean hydrostatic stress, zero or more.
    torsion : TorsionFit, optional
        The result of `fit_torsion`, to use instead of the card's torsional constants.
    intervals : bool, optional
        True always computes the confidence intervals, and False skips them. By default they are skipped only for a
        large number of paths that differ in their hydrostatic stress.
    impossible : {"raise", "mark"}, default "raise"
        Whether an impossible path raises an InputError, or is marked in the result and gets a life of 0.
    names : sequence of str, optional
        A name for each path of a list, which messages use instead of its index.

    Returns
    -------
    PathLives
        `cycles`, `low`, `high`, `impossible` and `warnings` as for `life`, with one entry per path. Also
        `deviatoric_amplitude`, `hydrostatic_amplitude` and `hydrostatic_mean` in MPa, `kappa` and `deviatoric_path`.

    Examples
    --------
    >>> import strainfit
    >>> import numpy as np
    >>> card = strainfit.load_card("docs/examples/s460n.yaml")
    >>> angle = np.linspace(0, 2 * np.pi, 360)
    >>> path = strainfit.multiaxial(card, 0.002 * np.sin(angle), 0.0035 * np.cos(angle), 380 * np.sin(angle))
    >>> print(f"{path.deviatoric_amplitude:.5f} {path.cycles:.0f}")
    0.00464 11471
    """
    card = card if torsion is None else torsion.onto(card)
    model = model_of(card)
    if not 0 <= alpha < np.inf:
        raise InputError(f"The weight α of the mean stress cannot be {alpha}.", "Give a finite number, zero or more.")
    with np.errstate(all="ignore"):
        path, normal_stress = _path(model, strain, shear_strain, stress, transverse_strain, transverse_stress)
        checks = Checks(path[..., 0, 0], impossible=impossible, names=names)
        invalid = ~np.isfinite(path).all(axis=(-2, -1))
        checks.refuse(invalid, "The path contains a value that is not a finite number.", "Correct or remove the point.")
        amplitude = np.zeros(checks.shape)
        for index in np.ndindex(checks.shape):
            if not checks.impossible[index]:
                amplitude[index] = deviatoric_amplitude(path[index])
        highest, lowest = normal_stress.max(axis=-1) / 3, normal_stress.min(axis=-1) / 3
        hydrostatic_amplitude, mean = (highest - lowest) / 2, (highest + lowest) / 2
        hydrostatic = hydrostatic_amplitude + alpha * mean
        # A constant load causes no fatigue, whatever its magnitude.
        cycles = np.where((amplitude == 0) & (hydrostatic_amplitude == 0), np.inf, model.cycles(amplitude, hydrostatic))
        kappa = np.where(np.isfinite(cycles), model.kappa(cycles), np.nan)
        cycles = on_shear_life_curve(card, cycles)
        check_loads(checks, card, amplitude, hydrostatic_amplitude, mean, cycles)
        if transverse_strain is None:
            check_axial_stress(checks, card, floats(strain), normal_stress, amplitude)
        check_kappa(checks, card, mean, kappa)
    checks.life(cycles, card)
    check_torsion(checks, card, torsion, cycles)
    draws = None if torsion is None or intervals is False else torsion.draws()
    interval = bounds(
        card,
        _cycles_of,
        checks.masked(amplitude),
        hydrostatic,
        wanted=intervals,
        more_draws=draws,
        curve=shear_life_curve(card),
    )
    return PathLives(
        **collect_lives(card, checks, cycles, interval),
        deviatoric_amplitude=checks.masked(amplitude),
        hydrostatic_amplitude=checks.masked(hydrostatic_amplitude),
        hydrostatic_mean=checks.masked(mean),
        kappa=checks.masked(kappa),
        deviatoric_path=path,
    )


def _path(
    model: DeviatoricModel,
    strain: ArrayLike,
    shear_strain: ArrayLike,
    stress: ArrayLike,
    transverse_strain: ArrayLike | None,
    transverse_stress: ArrayLike,
) -> tuple[FloatArray, FloatArray]:
    """The deviatoric strain and the sum of the normal stresses at each point."""
    given = [strain, shear_strain, stress, transverse_stress, 0.0 if transverse_strain is None else transverse_strain]
    shape = Checks(*given).shape
    if not shape or shape[-1] < 2:
        raise InputError("A path needs at least two points.", "Give one whole cycle.")
    strain_x, shear, stress_x, stress_y, strain_y = (np.broadcast_to(floats(values), shape) for values in given)
    if transverse_strain is None:
        if np.any(stress_y):
            raise InputError("The path has a transverse stress but no transverse strain.", "Add `transverse_strain`.")
        strain_y = model.tube_transverse_strain(strain_x, stress_x)
    return model.deviatoric_strain(strain_x, strain_y, shear, stress_x + stress_y), stress_x + stress_y
