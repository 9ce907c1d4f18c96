"""The true cyclic curve of a bar's surface, from its curve in nominal stress."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.inelasticity.sections import Bilinear, nominal_stress, section_of
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import inelasticity as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Notice, Result
from strainfit.core.numbers import finite
from strainfit.io.tables.loads import TestTable
from strainfit.model.settings.assessment import SolidSection

_TRIALS = 200
_REFINEMENTS = 5
_DERIVATIVE_STEP = 1e-4
# A point is inelastic if it lies this fraction below the elastic line. A smaller distance can be rounding.
MIN_NONLINEARITY = 1e-3
# The relative error of a measured stress that the sensitivity assumes, which is typical of a load cell.
STRESS_ERROR = 0.005
# The fit is ill-conditioned if it magnifies that error tenfold.
MAX_SENSITIVITY = 0.05
# An RMS residual of four times that error is unlikely to be measurement error.
MAX_RMS_ERROR = 0.02
# A perfectly plastic metal gives a hardening modulus near zero, of either sign. The limit is a fraction of E.
MIN_HARDENING_FRACTION = -0.01


class SurfacePoint(Result):
    """One point of the nominal curve. The inelastic strains are loop widths."""

    specimen: str
    strain_amplitude: float
    nominal_stress: float
    true_stress: float
    nominal_inelastic_strain: float
    true_inelastic_strain: float
    cycles: float | None = None
    runout: bool = False


class TrueCurve(Answer):
    """The bilinear true curve; in torsion its moduli, strains and stresses are those of shear.

    `misfit` is the root mean square error in nominal stress, as a fraction. `sensitivity` is how far the proportional
    limit moves, as a fraction, for errors of 0.5 % in the stresses.
    """

    name: str
    section: SolidSection
    modulus: float
    hardening_modulus: float
    proportional_strain: float
    proportional_limit: float
    inelastic_strain: float
    elastic_limit: float
    misfit: float
    sensitivity: float
    points: list[SurfacePoint]


def fit_true_curve(strain: ArrayLike, nominal: ArrayLike, modulus: float, section: SolidSection) -> Bilinear:
    """Fit the true bilinear cyclic curve of a bar's surface to tests in bending or solid torsion.

    Two points beyond the proportional limit determine its two unknowns, as in Troshchenko's paper. More points are
    fitted by least squares in the nominal stress.

    Parameters
    ----------
    strain : array
        Strain amplitudes at the surface, in mm/mm. For torsion they are engineering shear strains.
    nominal : array
        The nominal stress amplitude at each strain, in MPa.
    modulus : float
        Young's modulus in MPa, or the shear modulus for torsion.
    section : {"rectangle", "round", "torsion"}
        A rectangular or a round bar in bending, or a solid round bar in torsion.

    Returns
    -------
    Bilinear
        The true curve, with the fitted `hardening_modulus` and `proportional_strain`.

    Examples
    --------
    >>> import strainfit
    >>> curve = strainfit.fit_true_curve([0.0013, 0.0025], [242.75, 305.6], 200_000, "rectangle")
    >>> round(curve.hardening_modulus, -2), round(curve.proportional_strain, 5)
    (20000.0, 0.001)
    """
    strain, nominal = floats(strain), floats(nominal)
    if strain.ndim != 1 or strain.shape != nominal.shape or not np.all((strain > 0) & (nominal > 0)):
        raise InputError("The strains and stresses do not form pairs.", "Give two positive numbers per point.")
    inelastic = np.unique(strain[nominal < modulus * strain * (1 - MIN_NONLINEARITY)])
    if len(inelastic) < 2:
        raise InputError(
            "Fewer than two points lie below the elastic line, so the true curve cannot be determined.",
            "Add points at higher strains, and check the modulus and the units.",
        )
    return _best_curve(strain, nominal, modulus, section, inelastic[-2])


def _best_curve(strain: FloatArray, nominal: FloatArray, modulus: float, section: SolidSection, top: float) -> Bilinear:
    """A grid search over the proportional strain. For each trial, the hardening modulus follows by least squares."""
    below_elastic, lowest = modulus * strain - nominal, top / _TRIALS
    for _ in range(_REFINEMENTS):
        trials = np.linspace(lowest, top, _TRIALS)
        # The distance below the elastic line for a perfectly plastic metal with a modulus of 1.
        shapes = floats([strain - nominal_stress(Bilinear(1.0, 0.0, trial), strain, section) for trial in trials])
        softening = shapes @ below_elastic / (shapes**2).sum(axis=1)
        best = int(np.argmin(((softening[:, None] * shapes - below_elastic) ** 2).sum(axis=1)))
        lowest, top = trials[max(best - 1, 0)], trials[min(best + 1, _TRIALS - 1)]
    return Bilinear(modulus, float(modulus - softening[best]), float(trials[best]))


def assess_true_curve(tests: TestTable, modulus: float, section: SolidSection, inelastic_strain: float) -> TrueCurve:
    shear = section_of(section).shear
    (nominal,) = tests.require(tests.shear_or_axial("stress", shear))
    strain_column = tests.shear_or_axial("strain", shear)
    if strain_column not in tests.columns and "inelastic_strain" in tests.columns:
        strain = nominal / modulus + tests.require("inelastic_strain")[0] / 2
    else:
        (strain,) = tests.require(strain_column)
    try:
        curve = fit_true_curve(strain, nominal, modulus, section)
    except InputError as error:
        raise error.in_file(tests.file) from None
    misfit = float(np.sqrt(np.mean((nominal_stress(curve, strain, section) / nominal - 1) ** 2)))
    sensitivity = _sensitivity(curve, strain, nominal, section)
    # Near the proportional limit, a bilinear fit to a rounded curve can put the true stress above the nominal one.
    true = np.minimum(curve.stress(strain), nominal)
    points = [
        SurfacePoint(
            specimen=name,
            strain_amplitude=strain[row],
            nominal_stress=nominal[row],
            true_stress=true[row],
            nominal_inelastic_strain=2 * (strain[row] - nominal[row] / modulus),
            true_inelastic_strain=max(2 * (strain[row] - true[row] / modulus), 0),
            cycles=finite(tests.or_zero("cycles")[row]) or None,
            runout=tests.runout[row],
        )
        for row, name in enumerate(tests.names)
    ]
    return TrueCurve(
        warnings=[*tests.notices, *_check_fit(curve, misfit, sensitivity)],
        name=tests.name,
        section=section,
        **vars(curve),
        proportional_limit=modulus * curve.proportional_strain,
        inelastic_strain=inelastic_strain,
        elastic_limit=float(curve.elastic_limit(inelastic_strain)),
        misfit=misfit,
        sensitivity=sensitivity,
        points=points,
    )


def _sensitivity(curve: Bilinear, strain: FloatArray, nominal: FloatArray, section: SolidSection) -> float:
    """The relative error of the proportional strain, by linear propagation of independent errors in the stresses."""
    perturbed = Bilinear(curve.modulus, curve.hardening_modulus, curve.proportional_strain * (1 - _DERIVATIVE_STEP))
    fitted = nominal_stress(curve, strain, section)
    slopes = [(fitted - nominal_stress(perturbed, strain, section)) / _DERIVATIVE_STEP, curve.modulus * strain - fitted]
    return float(np.linalg.norm(np.linalg.pinv(np.transpose(slopes))[0] * STRESS_ERROR * nominal))


def _check_fit(curve: Bilinear, misfit: float, sensitivity: float) -> Iterator[Notice]:
    if curve.hardening_modulus < MIN_HARDENING_FRACTION * curve.modulus:
        yield codes.NEGATIVE_HARDENING.notice(
            "The true stress decreases beyond the proportional limit, which is not plausible. Check the section."
        )
    if misfit > MAX_RMS_ERROR:
        yield codes.NOT_BILINEAR.notice(
            f"The bilinear curve has an RMS error of {100 * misfit:.1f} % in the nominal stress. "
            "Check the modulus, or keep only the points near the elastic limit."
        )
    if sensitivity > MAX_SENSITIVITY:
        yield codes.ILL_CONDITIONED.notice(
            f"Errors of {100 * STRESS_ERROR:g} % in the stresses would change the proportional limit by "
            f"{100 * sensitivity:.0f} %. Add points that lie further apart, with one just beyond the limit."
        )
