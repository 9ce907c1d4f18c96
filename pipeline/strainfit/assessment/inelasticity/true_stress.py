"""The true cyclic curve of a bar's surface, from its curve in nominal stress."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.inelasticity.sections import Bilinear, nominal_stress, section_of
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Notice, Result
from strainfit.core.numbers import finite
from strainfit.io.tables.loads import TestTable
from strainfit.model.settings.assessment import SolidSection

_TRIALS = 200
_ZOOMS = 5
_LEAST_BEND = 1e-3
_STRESS_ERROR = 0.005
_GOOD_ENOUGH = 0.05
_GOOD_FIT = 0.02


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
    """The bilinear curve that gives these nominal stresses at these surface strains.

    Two points beyond the proportional limit fix its two unknowns, as in the paper; more are fitted by least squares.
    """
    strain, nominal = floats(strain), floats(nominal)
    if strain.ndim != 1 or strain.shape != nominal.shape or not np.all((strain > 0) & (nominal > 0)):
        raise InputError("Strains and stresses are not two series of amplitudes.", "Give one of each for every point.")
    bent = np.unique(strain[nominal < modulus * strain * (1 - _LEAST_BEND)])
    if len(bent) < 2:
        raise InputError(
            "Fewer than two points lie below the elastic line, so the true curve's two unknowns cannot be solved.",
            "Add points at higher strains, and check the modulus and the units.",
        )
    return _best_curve(strain, nominal, modulus, section, bent[-2])


def _best_curve(strain: FloatArray, nominal: FloatArray, modulus: float, section: SolidSection, top: float) -> Bilinear:
    """For any proportional strain the hardening modulus follows by linear least squares, so only one is searched."""
    shortfall, lowest = modulus * strain - nominal, top / _TRIALS
    for _ in range(_ZOOMS):
        trials = np.linspace(lowest, top, _TRIALS)
        # The shortfall of a metal with a unit modulus that does not harden.
        shapes = floats([strain - nominal_stress(Bilinear(1.0, 0.0, trial), strain, section) for trial in trials])
        softening = shapes @ shortfall / (shapes**2).sum(axis=1)
        best = int(np.argmin(((softening[:, None] * shapes - shortfall) ** 2).sum(axis=1)))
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
    # Where the two lines cut the corner of a rounded curve, they would put the true stress above the nominal one.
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
        warnings=[*tests.notices, *_doubts(curve, misfit, sensitivity)],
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
    """The root sum of squares of what an error in each stress does to the proportional strain."""
    nudged = Bilinear(curve.modulus, curve.hardening_modulus, curve.proportional_strain * (1 - 1e-4))
    fitted = nominal_stress(curve, strain, section)
    slopes = [(fitted - nominal_stress(nudged, strain, section)) / 1e-4, curve.modulus * strain - fitted]
    return float(np.linalg.norm(np.linalg.pinv(np.transpose(slopes))[0] * _STRESS_ERROR * nominal))


def _doubts(curve: Bilinear, misfit: float, sensitivity: float) -> Iterator[Notice]:
    if curve.hardening_modulus < -0.01 * curve.modulus:
        message = "The true curve falls beyond its proportional limit, which no stable cyclic curve does."
        yield Notice(code="negative_hardening", message=f"{message} Check the section.", severity="critical")
    if misfit > _GOOD_FIT:
        message = f"Two straight lines miss the nominal stresses by {100 * misfit:.1f} %. Check the modulus"
        yield Notice(code="not_bilinear", message=f"{message}, or keep only the points near the elastic limit.")
    if sensitivity > _GOOD_ENOUGH:
        message = (
            f"Errors of {100 * _STRESS_ERROR:g} % in the stresses would move the proportional limit by "
            f"{100 * sensitivity:.0f} %. Add points that lie further apart, one of them just beyond the limit."
        )
        yield Notice(code="ill_conditioned", message=message)
