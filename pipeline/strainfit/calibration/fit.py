"""The strain-life and cyclic constants of one set of specimens, with their uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from strainfit.calibration.design.bands import bands_of
from strainfit.calibration.design.constants import design_constants
from strainfit.calibration.design.next_tests import plan_next_tests
from strainfit.calibration.diagnostics.data_checks import check_data
from strainfit.calibration.fatigue_limit.notices import limit_notices
from strainfit.calibration.fatigue_limit.stress_life import stress_life
from strainfit.calibration.life_curve.data import life_data
from strainfit.calibration.life_curve.fit import FittedLifeCurve, fit_life_curve
from strainfit.calibration.life_curve.notices import curve_notices, missing_curve_notice, requested_life_notices
from strainfit.calibration.mean_stress.effect import applied_load, mean_stress_effect, unconverted_ratio
from strainfit.calibration.mean_stress.notices import mean_stress_notices
from strainfit.calibration.model import (
    CURVE_OF,
    LAWS_OF,
    BudgetLine,
    Calibration,
    DirectFit,
    Point,
    all_constants,
    strain_life_of,
    terms_of,
)
from strainfit.calibration.regression.nonlinear import fit_direct
from strainfit.calibration.regression.power_laws import (
    GIVE_MODULUS,
    Lines,
    check_laws,
    constants_of,
    fit_laws,
    regression_summary,
    usable_laws,
)
from strainfit.calibration.specimens import Specimens, excluded_specimens, gather_specimens
from strainfit.calibration.uncertainty.budget import (
    WALKER_GAMMA,
    Effects,
    error_budget,
    error_effects,
    error_shifts,
    perturbed,
    shifted,
    widen,
)
from strainfit.calibration.uncertainty.distribution import JointDraws, PowerLaw, Uncertainty, estimate_from_draws
from strainfit.calibration.uncertainty.joint import compatible_constants, joint_uncertainty, transition_cycles
from strainfit.calibration.uncertainty.quasi_random import DRAWS
from strainfit.calibration.uncertainty.sensitivity import sensitivity_variants
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import regression as codes
from strainfit.core.models import Estimate, Notice
from strainfit.core.numbers import finite, format_number
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings


@dataclass(frozen=True)
class _Fit:
    constants: dict[str, Estimate]
    notices: list[Notice]
    uncertainty: Uncertainty | None
    lines: Lines
    valid_laws: list[PowerLaw]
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
    specimens = gather_specimens(observations, modulus, settings)
    fit = _fit(specimens, seed)
    notices = specimens.notices + check_data(specimens, fit.lines, fit.direct) + excluded_specimens(specimens)
    notices += fit.notices + limit_notices(specimens.limit, specimens)
    fitted = specimens.with_life & ~specimens.runout
    if fit.lines:
        fitted &= (specimens.strength > 0) | specimens.chosen("coffin_manson")
    valid_range, strain_range = specimens.life_range(fitted), _span(specimens.strain[fitted])
    constants, uncertainty, budget, effects = _with_stated_errors(fit, specimens, seed, strain_range)
    mean_stress = mean_stress_effect(specimens, constants["sigma_f"])
    notices += mean_stress_notices(mean_stress, specimens, observations)
    draws = uncertainty.joint_draws(DRAWS) if uncertainty else None
    requested = floats(settings.strain_amplitudes)
    life = _life_curve(specimens, constants, fit.valid_laws, effects)
    curve = life.curve if life else None
    if fit.direct and not (curve or specimens.limit):
        notices.append(missing_curve_notice())
    calibration = Calibration(
        constants=constants,
        criterion=criterion,
        modulus=specimens.modulus,
        valid_range=valid_range,
        flagged=any(notice.severity == "critical" for notice in notices),
        warnings=[*notices, *curve_notices(life), *requested_life_notices(curve, requested)],
        method="total_strain" if fit.direct else "regression",
        regress=settings.regress,
        valid_strain_range=strain_range,
        life_curve=curve,
        valid_laws=fit.valid_laws,
        regressions={law: regression_summary(law, line, specimens) for law, line in fit.lines.items()},
        compatible=compatible_constants(constants, draws) if draws else {},
        transition_cycles=transition_cycles(constants, draws) if draws else Estimate(),
        lives=curve.points(requested) if curve and curve.basis == "strain" else [],
        budget=budget,
        uncertainty=uncertainty,
        fatigue_limit=specimens.limit,
        stress_life=stress_life(fit.lines, specimens.limit, specimens, seed),
        mean_stress=mean_stress,
        unconverted_ratio=unconverted_ratio(specimens, observations),
        direct=fit.direct,
    )
    return calibration if brief else _with_details(calibration, fit.lines, life, draws, specimens, seed)


def _fit(specimens: Specimens, seed: int) -> _Fit:
    """One regression per law or, if only total strains are known, the nonlinear fit."""
    if specimens.has_stress or specimens.has_plastic or not np.any(specimens.strain > 0):
        lines = fit_laws(specimens, seed)
        constants = all_constants(constants_of(lines, specimens))
        uncertainty = joint_uncertainty(lines, strain_life_of(constants), specimens, seed)
        return _Fit(constants, check_laws(lines, specimens), uncertainty, lines, usable_laws(lines, specimens))
    direct, uncertainty = fit_direct(specimens, seed)
    message = "No stress is known, so the constants are fitted to total strain alone. K' and n' are not fitted."
    if specimens.modulus is None and direct.separable:
        message += f" σf' needs a modulus. {GIVE_MODULUS}"
    notices = [codes.TOTAL_STRAIN_ONLY.notice(message), *direct.warnings]
    return _Fit(direct.constants, notices, uncertainty, {}, list(LAWS_OF["strain"]) if direct.separable else [], direct)


def _span(values: FloatArray) -> tuple[float, float] | None:
    known = values[values > 0]
    return (float(known.min()), float(known.max())) if known.size else None


def _with_stated_errors(
    fit: _Fit, specimens: Specimens, seed: int, strain_range: tuple[float, float] | None
) -> tuple[dict[str, Estimate], Uncertainty | None, list[BudgetLine], Effects]:
    """The constants and their uncertainty with the stated errors and that of γ added, the budget and the effects."""
    middle = float(np.sqrt(np.prod(strain_range))) if strain_range else None

    def quantities(source: str, factor: float) -> dict[str, float | None]:
        constants = _fit(perturbed(specimens, source, factor), seed).constants
        curve = strain_life_of(constants)
        life = finite(float(curve.cycles(middle))) if curve and middle else None
        return {name: estimate.value for name, estimate in constants.items()} | {"cycles": life}

    errors = specimens.settings.errors.model_copy(update={"reduction_of_area": 0.0})
    gamma_error = specimens.conversion.gamma_error if specimens.conversion else 0.0
    effects = error_effects([*errors, (WALKER_GAMMA, gamma_error)], quantities)
    if not effects or fit.uncertainty is None:
        return fit.constants, fit.uncertainty, [], effects
    median, drawn = strain_life_of(fit.constants), fit.uncertainty.joint_draws(DRAWS).strain_life()
    estimates = dict(fit.constants)
    if median and drawn and middle:
        with np.errstate(all="ignore"):
            estimates["cycles"] = estimate_from_draws(float(median.cycles(middle)), drawn.cycles(middle))
    titles = {"cycles": f"Life at {format_number(100 * (middle or 0), 3)} % strain"}
    shifts = error_shifts(effects, errors, has_sigma_f=fit.constants["sigma_f"].value is not None)
    uncertainty = fit.uncertainty.model_copy(update={"shifts": shifts})
    return widen(fit.constants, effects), uncertainty, error_budget(estimates, effects, titles), effects


def _life_curve(
    specimens: Specimens, constants: dict[str, Estimate], valid: list[PowerLaw], effects: Effects
) -> FittedLifeCurve | None:
    """The life curve, whose median is the curve of the constants where the laws that it needs are valid."""
    data = life_data(specimens)
    if data is None:
        return None
    terms = terms_of(constants, data.basis) if set(LAWS_OF[data.basis]) <= set(valid) else None
    variants = [terms_of(shifted(constants, effect), data.basis) for effect in effects.values()]
    return fit_life_curve(data, terms, specimens.settings, [variant for variant in variants if variant])


def _with_details(
    brief: Calibration,
    lines: Lines,
    life: FittedLifeCurve | None,
    draws: JointDraws | None,
    specimens: Specimens,
    seed: int,
) -> Calibration:
    """Add the fields of a full calibration that a brief one lacks."""
    constants, design = brief.constants, specimens.settings.design
    bands = bands_of(brief, draws, design)
    details: dict[str, Any] = {"points": _points(specimens, lines), "bands": bands}
    if any(estimate.value for estimate in constants.values()):
        details["sensitivity"] = sensitivity_variants(constants, specimens, lambda trial: _fit(trial, seed).constants)
    if brief.direct is None and np.any(specimens.strain > 0):
        details["direct"] = fit_direct(specimens, seed)[0]
    if life:
        details["design"] = design_constants(life.curve, specimens.modulus)
        details["next_tests"] = plan_next_tests(life, bands[CURVE_OF[life.curve.basis]], design)
    return brief.model_copy(update=details)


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
            below_limit=bool(specimens.below_limit[row]),
            load=applied_load(specimens, row),
        )
        for row, name in enumerate(specimens.names)
    ]
