"""The strain-life and cyclic constants of one set of specimens, with their uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from strainfit.calibration.design.bands import bands_of, curve_points, design_curve
from strainfit.calibration.design.next_tests import plan_next_tests
from strainfit.calibration.diagnostics.data_checks import check_data
from strainfit.calibration.model import BudgetLine, Calibration, Curve, DirectFit, Point, all_constants, strain_life_of
from strainfit.calibration.regression.nonlinear import fit_direct
from strainfit.calibration.regression.power_laws import (
    GIVE_MODULUS,
    Lines,
    check_laws,
    constants_of,
    fit_laws,
    regression_summary,
)
from strainfit.calibration.specimens import Specimens, excluded_specimens, gather_specimens
from strainfit.calibration.uncertainty.budget import error_budget, error_effects, error_shifts, perturbed, widen
from strainfit.calibration.uncertainty.distribution import JointDraws, Uncertainty
from strainfit.calibration.uncertainty.joint import compatible_constants, joint_uncertainty, transition_cycles
from strainfit.calibration.uncertainty.quasi_random import DRAWS
from strainfit.calibration.uncertainty.sensitivity import sensitivity_variants
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import regression as codes
from strainfit.core.models import Estimate, Notice
from strainfit.core.numbers import finite, format_number
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

# A requested amplitude may be the nominal value of a tested level, which the measured amplitudes miss slightly.
STRAIN_RANGE_MARGIN = 0.01


@dataclass(frozen=True)
class _Fit:
    constants: dict[str, Estimate]
    notices: list[Notice]
    uncertainty: Uncertainty | None
    lines: Lines
    direct: DirectFit | None = None


def calibrate(
    observations: Sequence[Observation],
    modulus: float | None,
    settings: CalibrationSettings,
    seed: int,
    criterion: str | None = None,
    brief: bool = False,
) -> Calibration:
    """Fit all constants that the observations allow. A `brief` fit omits the bands, design curve and comparisons."""
    specimens, notices = gather_specimens(observations, modulus)
    fit = _fit(specimens, settings, seed)
    notices += check_data(specimens, fit.lines, fit.direct) + excluded_specimens(specimens, settings) + fit.notices
    fitted = specimens.with_life(settings) & ~specimens.runout
    if fit.lines:
        fitted &= (specimens.strength > 0) | specimens.chosen("coffin_manson", settings)
    valid_range, strain_range = _span(specimens.cycles[fitted]), _span(specimens.strain[fitted])
    constants, uncertainty, budget = _with_stated_errors(fit, specimens, settings, seed, strain_range)
    draws = uncertainty.joint_draws(DRAWS) if uncertainty else None
    derived, life_notices = _derive(constants, draws, settings, strain_range)
    calibration = Calibration(
        constants=constants,
        criterion=criterion,
        modulus=specimens.modulus,
        valid_range=valid_range,
        flagged=any(notice.severity == "critical" for notice in notices),
        warnings=notices + life_notices,
        method="total_strain" if fit.direct else "regression",
        regress=settings.regress,
        valid_strain_range=strain_range,
        regressions={law: regression_summary(law, line, specimens, settings) for law, line in fit.lines.items()},
        budget=budget,
        uncertainty=uncertainty,
        direct=fit.direct,
        **derived,
    )
    if brief:
        return calibration
    return calibration.model_copy(update=_details(calibration, fit, draws, specimens, settings, seed))


def _fit(specimens: Specimens, settings: CalibrationSettings, seed: int) -> _Fit:
    """One regression per law or, if only total strains are known, the nonlinear fit."""
    if specimens.has_stress or specimens.has_plastic or not np.any(specimens.strain > 0):
        lines = fit_laws(specimens, settings, seed)
        constants = all_constants(constants_of(lines, specimens))
        uncertainty = joint_uncertainty(lines, constants, specimens, settings, seed)
        return _Fit(constants, check_laws(lines, specimens, settings), uncertainty, lines)
    direct, uncertainty = fit_direct(specimens, settings, seed)
    message = "No stress is known, so the constants are fitted to total strain alone. K' and n' are not fitted."
    if specimens.modulus is None:
        message += f" σf' needs a modulus. {GIVE_MODULUS}"
    return _Fit(direct.constants, [codes.TOTAL_STRAIN_ONLY.notice(message), *direct.warnings], uncertainty, {}, direct)


def _span(values: FloatArray) -> tuple[float, float] | None:
    known = values[values > 0]
    return (float(known.min()), float(known.max())) if known.size else None


def _with_stated_errors(
    fit: _Fit, specimens: Specimens, settings: CalibrationSettings, seed: int, strain_range: tuple[float, float] | None
) -> tuple[dict[str, Estimate], Uncertainty | None, list[BudgetLine]]:
    """The constants and their uncertainty with the stated measurement errors added, and the error budget."""
    middle = float(np.sqrt(np.prod(strain_range))) if strain_range else None

    def quantities(source: str, factor: float) -> dict[str, float | None]:
        constants = _fit(perturbed(specimens, settings, source, factor), settings, seed).constants
        curve = strain_life_of(constants)
        life = finite(float(curve.cycles(middle))) if curve and middle else None
        return {name: estimate.value for name, estimate in constants.items()} | {"cycles": life}

    errors = settings.errors.model_copy(update={"reduction_of_area": 0.0})
    effects = error_effects(errors, quantities)
    if not effects or fit.uncertainty is None:
        return fit.constants, fit.uncertainty, []
    draws = fit.uncertainty.joint_draws(DRAWS)
    lives = curve_points("total", floats([middle]), fit.constants, draws, settings.design) if middle else []
    estimates = fit.constants | ({"cycles": lives[0].cycles} if lives else {})
    titles = {"cycles": f"Life at {format_number(100 * (middle or 0), 3)} % strain"}
    shifts = error_shifts(effects, errors, has_sigma_f=fit.constants["sigma_f"].value is not None)
    uncertainty = fit.uncertainty.model_copy(update={"shifts": shifts})
    return widen(fit.constants, effects), uncertainty, error_budget(estimates, effects, titles)


def _derive(
    constants: dict[str, Estimate],
    draws: JointDraws | None,
    settings: CalibrationSettings,
    strain_range: tuple[float, float] | None,
) -> tuple[dict[str, Any], list[Notice]]:
    """The values that follow from the constants, and the warnings about the requested lives."""
    wanted = floats(settings.strain_amplitudes)
    derived: dict[str, Any] = {}
    if draws is not None:
        derived["compatible"] = compatible_constants(constants, draws)
        derived["transition_cycles"] = transition_cycles(constants, draws)
        derived["lives"] = curve_points("total", wanted, constants, draws, settings.design) if wanted.size else []
    if not wanted.size:
        return derived, []
    if not derived.get("lives") or strain_range is None:
        message = "The requested lives cannot be computed, because they need valid Basquin and Coffin-Manson fits."
        return derived, [codes.NO_LIFE_AT_STRAIN.notice(message)]
    low, high = strain_range
    return derived, [
        codes.EXTRAPOLATION.notice(
            f"The life at a strain amplitude of {amplitude:g} is extrapolated. The failed specimens were tested at "
            f"strain amplitudes from {format_number(low, 3)} to {format_number(high, 3)}."
        )
        for amplitude in wanted
        if not (1 - STRAIN_RANGE_MARGIN) * low <= amplitude <= (1 + STRAIN_RANGE_MARGIN) * high
    ]


def _details(
    calibration: Calibration,
    fit: _Fit,
    draws: JointDraws | None,
    specimens: Specimens,
    settings: CalibrationSettings,
    seed: int,
) -> dict[str, Any]:
    """The fields of a full calibration that a brief one lacks."""
    constants = calibration.constants
    details: dict[str, Any] = {"points": _points(specimens, fit.lines)}
    if any(estimate.value for estimate in constants.values()):
        details["sensitivity"] = sensitivity_variants(
            constants, specimens, settings, lambda other: _fit(specimens, other, seed).constants
        )
    if fit.direct is None and np.any(specimens.strain > 0):
        details["direct"] = fit_direct(specimens, settings, seed)[0]
    if draws is None or calibration.valid_range is None or calibration.uncertainty is None:
        return details
    curves: list[Curve] = ["total"] if fit.direct else ["elastic", "plastic", "total"]
    bands = bands_of(curves, constants, draws, calibration.valid_range, calibration.valid_strain_range, settings.design)
    details["bands"] = bands
    curve, scatter = strain_life_of(constants), calibration.uncertainty.scatter
    if "total" in bands and not calibration.flagged:
        details["design"] = design_curve(bands["total"], constants, specimens.modulus, settings.design)
        if fit.lines and curve and scatter:
            details["next_tests"] = plan_next_tests(curve, bands["total"], scatter, fit.lines, specimens, settings)
    return details


def _points(specimens: Specimens, lines: Lines) -> list[Point]:
    members = {law: set(line.specimens) for law, line in lines.items()}
    return [
        Point(
            specimen=name,
            cycles=finite(specimens.cycles[row]),
            runout=bool(specimens.runout[row]),
            strain_amplitude=finite(specimens.strain[row]),
            stress_amplitude=finite(specimens.stress[row]),
            elastic_strain_amplitude=finite(specimens.elastic[row]),
            plastic_strain_amplitude=finite(specimens.plastic[row]),
            laws=[law for law, names in members.items() if name in names],
        )
        for row, name in enumerate(specimens.names)
    ]
