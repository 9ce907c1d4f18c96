"""Run every check on one calibration, and say in words what they found. No specimen is ever dropped."""

import math
from collections.abc import Sequence

import numpy as np

from strainfit.calibration.diagnostics.conditions import condition_notices
from strainfit.calibration.diagnostics.influence import InfluenceMeasures, pull_of
from strainfit.calibration.diagnostics.life_error import life_miss
from strainfit.calibration.diagnostics.linear import LinearModel, linear_models
from strainfit.calibration.diagnostics.model import LAW_NAMES, Diagnostics, Influence, Law, LawCheck, Residual
from strainfit.calibration.diagnostics.plausibility import extrapolation, few_levels, unusual_constants
from strainfit.calibration.diagnostics.shape import Departure, curvature, lack_of_fit, straight_range
from strainfit.calibration.model import SYMBOLS, Calibration
from strainfit.calibration.specimens import Specimens, gather
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF
from strainfit.core.models import Notice
from strainfit.core.numbers import finite, format_number
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

_LIFE_LINES = ("coffin_manson", "basquin")
_WORTH_SAYING = 0.02
_EXPONENTS: dict[str, str] = {law: SYMBOLS[exponent] for law, (_, exponent) in CONSTANTS_OF.items()}


def diagnose(
    observations: Sequence[Observation], calibration: Calibration, settings: CalibrationSettings
) -> Diagnostics:
    specimens, _ = gather(observations, calibration.modulus)
    models = linear_models(specimens, calibration, settings)
    lines = [model for model in models if model.law in _LIFE_LINES]
    checks, influential = [], []
    bends: dict[Law, Departure] = {}
    misfits: dict[Law, Departure] = {}
    for model in models:
        # Where the lines were fitted one by one, testing their sum as well would only say the same again.
        tested = model.only(np.zeros_like(model.bound)) if model.law == "strain_life" and lines else model.testable()
        bend, misfit, pull = curvature(tested), lack_of_fit(tested), pull_of(tested)
        checks.append(_check(model, tested, specimens, bend, misfit, pull))
        influential += _influential(tested, specimens, pull) if pull else []
        misfits_levels = misfit is not None and misfit.is_found
        if bend and (bend.is_found or (misfits_levels and bend.is_suspect)):
            bends[model.law] = bend
        elif misfit and misfits_levels:
            misfits[model.law] = misfit
    proposed = straight_range(lines, specimens) if bends.keys() & _LIFE_LINES else None
    levels = max((check.levels for check in checks if check.law != "ramberg_osgood"), default=0)
    fitted = set(specimens.named(~specimens.outside(settings)))
    notices = [
        *condition_notices([one for one in observations if one.specimen in fitted]),
        *_curvature_notices(bends, proposed),
        *(_misfit_notice(law, misfit) for law, misfit in misfits.items()),
        *_influence_notices(influential),
        *few_levels(levels, constants=2 if lines else 4),
        *extrapolation(specimens, calibration, settings),
        *unusual_constants(calibration),
    ]
    return Diagnostics(
        criterion=calibration.criterion,
        levels=levels,
        miss=life_miss(calibration, observations, settings),
        laws=checks,
        influential=influential,
        proposed_range=proposed,
        # The finer points of constants that must not be used would only bury what may have caused the flag.
        warnings=[notice for notice in notices if not (calibration.flagged and notice.severity == "note")],
    )


def _check(
    model: LinearModel,
    tested: LinearModel,
    specimens: Specimens,
    bend: Departure | None,
    misfit: Departure | None,
    pull: InfluenceMeasures | None,
) -> LawCheck:
    measures = (
        dict(zip(tested.rows, zip(pull.studentised, pull.cooks_distance, strict=True), strict=True)) if pull else {}
    )
    residuals = []
    for row, amplitude, residual, bound in zip(model.rows, model.amplitude, model.residual, model.bound, strict=True):
        studentised, cooks_distance = measures.get(row, (None, None))
        residuals.append(
            Residual(
                specimen=specimens.names[row],
                runout=bool(bound),
                amplitude=amplitude,
                ratio=math.exp(residual),
                studentised=finite(studentised),
                cooks_distance=finite(cooks_distance),
            )
        )
    return LawCheck(
        law=model.law,
        levels=len(np.unique(model.levels[~model.bound])),
        residuals=residuals,
        lack_of_fit_p=misfit.p if misfit else None,
        curvature_p=bend.p if bend else None,
    )


def _influential(model: LinearModel, specimens: Specimens, pull: InfluenceMeasures) -> list[Influence]:
    return [
        Influence(
            specimen=specimens.names[model.rows[place]],
            law=model.law,
            ratio=math.exp(model.residual[place]),
            exponent_shift=finite(pull.exponent_shift[place]),
            outlier=bool(pull.outlier[place]),
        )
        for place in np.flatnonzero(pull.influential)
    ]


def _distance(law: Law, logarithm: float) -> str:
    if law == "ramberg_osgood":
        return f"{100 * math.expm1(abs(logarithm)):.0f} % in stress"
    return f"a factor of {format_number(math.exp(abs(logarithm)), 2)} in life"


def _curvature_notices(bends: dict[Law, Departure], proposed: tuple[float, float] | None) -> list[Notice]:
    notices = []
    if curved := [law for law in bends if law in _LIFE_LINES]:
        names = " and ".join(f"the {LAW_NAMES[law]} by up to {_distance(law, bends[law].size)}" for law in curved)
        advice = "No shorter range of these tests is both straight and large enough to fit."
        if proposed:
            low, high = (f"{end:.0f}" if end >= 10 else f"{end:.2g}" for end in proposed)
            advice = f"They are straight from {low} to {high} cycles: set `valid_range: [{low}, {high}]` to fit those."
        notices.append(Notice(code="curvature", message=f"The tests curve away from {names}. {advice}"))
    if bend := bends.get("ramberg_osgood"):
        message = (
            f"The stable loops curve away from the cyclic curve by up to {_distance('ramberg_osgood', bend.size)}, so "
            "one K' and n' do not suit all amplitudes. If the smallest plastic strains cause it, raise their cut-off."
        )
        notices.append(Notice(code="cyclic_curvature", message=message))
    return notices


def _misfit_notice(law: Law, misfit: Departure) -> Notice:
    return Notice(
        code="lack_of_fit",
        message=f"Whole levels lie off the {LAW_NAMES[law]}, by up to {_distance(law, misfit.size)}, which is more "
        "than the scatter of their replicates explains. Look for a change of batch, machine or mechanism.",
    )


def _influence_notices(influential: Sequence[Influence]) -> list[Notice]:
    """One for each specimen, however many laws lean on it."""
    notices = []
    for specimen in dict.fromkeys(one.specimen for one in influential):
        own = [one for one in influential if one.specimen == specimen]
        moves = [
            f"{_EXPONENTS[one.law]} by about {100 * abs(one.exponent_shift):.0f} %"
            for one in own
            if one.exponent_shift and abs(one.exponent_shift) >= _WORTH_SAYING
        ]
        effect = f" Leaving it out would move {' and '.join(moves)}." if moves else ""
        if outlier := next((one for one in own if one.outlier), None):
            side = "above" if outlier.ratio > 1 else "below"
            message = (
                f'Specimen "{specimen}" lies {side} the {LAW_NAMES[outlier.law]} by '
                f"{_distance(outlier.law, math.log(outlier.ratio))}, far beyond the scatter of the others.{effect} "
                "It is kept in the fits: check its record and its fracture surface."
            )
            notices.append(Notice(code="outlier", message=message))
        else:
            message = (
                f'Specimen "{specimen}" weighs more than the others in the fit.{effect} '
                "A further test near its amplitude would show whether it is typical."
            )
            notices.append(Notice(code="influential_specimen", message=message, severity="note"))
    return notices
