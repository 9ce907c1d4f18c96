"""Runs every check on one calibration, and turns the findings into warnings. No specimen is ever removed."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from strainfit.calibration.diagnostics.conditions import check_conditions
from strainfit.calibration.diagnostics.goodness_of_fit import Departure, curvature, lack_of_fit, straight_range
from strainfit.calibration.diagnostics.influence import InfluenceMeasures, measure_influence
from strainfit.calibration.diagnostics.life_error import life_error_of
from strainfit.calibration.diagnostics.linear_models import LinearModel, linear_models
from strainfit.calibration.diagnostics.model import LAW_NAMES, Diagnostics, Influence, Law, LawCheck, Residual
from strainfit.calibration.diagnostics.plausibility import extrapolation, few_levels, unusual_constants
from strainfit.calibration.model import Calibration
from strainfit.calibration.specimens import Specimens, gather_specimens
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF
from strainfit.core.catalogue import diagnostics as codes
from strainfit.core.models import Notice
from strainfit.core.numbers import finite, format_number
from strainfit.core.wording import SYMBOLS
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

_LIFE_LINES = ("coffin_manson", "basquin")
_EXPONENT_SYMBOLS: dict[str, str] = {law: SYMBOLS[exponent] for law, (_, exponent) in CONSTANTS_OF.items()}
# A smaller relative change of an exponent is not worth mentioning in a message.
MIN_REPORTED_SHIFT = 0.02


def diagnose(
    observations: Sequence[Observation], calibration: Calibration, settings: CalibrationSettings
) -> Diagnostics:
    """The residuals, statistical tests and warnings of `calibration`, which was fitted to `observations`."""
    specimens = gather_specimens(observations, calibration.modulus, settings)
    models = linear_models(specimens, calibration)
    lines = [model for model in models if model.law in _LIFE_LINES]
    has_own_curve = calibration.life_curve is not None and not calibration.life_curve.from_constants
    checks, influential = [], []
    curved: dict[Law, Departure] = {}
    poorly_fitted: dict[Law, Departure] = {}
    for model in models:
        # If the life curve is the sum of the two lines, a test of it would only repeat their findings.
        skipped = model.law == "strain_life" and lines and not has_own_curve
        tested = model.subset(np.zeros_like(model.censored)) if skipped else model.testable()
        curvature_test, fit_test, measures = curvature(tested), lack_of_fit(tested), measure_influence(tested)
        checks.append(
            LawCheck(
                law=model.law,
                levels=len(np.unique(model.levels[~model.censored])),
                residuals=list(_residuals(model, tested, specimens, measures)),
                lack_of_fit_p=fit_test.p if fit_test else None,
                curvature_p=curvature_test.p if curvature_test else None,
            )
        )
        influential += _influential(tested, specimens, measures) if measures else []
        if _is_superseded(model.law, calibration):
            continue
        lacks_fit = fit_test is not None and fit_test.is_significant
        if curvature_test and (curvature_test.is_significant or (lacks_fit and curvature_test.is_suspected)):
            curved[model.law] = curvature_test
        elif fit_test and lacks_fit:
            poorly_fitted[model.law] = fit_test
    proposed = straight_range(lines, specimens) if curved.keys() & _LIFE_LINES else None
    levels = max((check.levels for check in checks if check.law != "ramberg_osgood"), default=0)
    fitted = set(specimens.named(~specimens.outside))
    # In a staircase series only the outcome of each test counts, so an unusual life bears on no result.
    limit = calibration.fatigue_limit
    is_staircase = limit is not None and limit.method == "staircase" and calibration.life_curve is None
    notices = [
        *check_conditions([test for test in observations if test.specimen in fitted], bool(specimens.conversion)),
        *_departure_notices(curved, poorly_fitted, proposed),
        *_influence_notices([] if is_staircase else influential),
        *few_levels(levels, calibration),
        *extrapolation(specimens, calibration),
        *unusual_constants(calibration),
    ]
    return Diagnostics(
        criterion=calibration.criterion,
        levels=levels,
        miss=life_error_of(calibration, specimens),
        laws=checks,
        influential=influential,
        proposed_range=proposed,
        # Notes on constants that must not be used would distract from the warnings that explain the flag.
        warnings=[notice for notice in notices if not (calibration.flagged and notice.severity == "note")],
    )


def _is_superseded(law: Law, calibration: Calibration) -> bool:
    """Whether this law is rejected while a strain-life curve can be used. Its shape then bears on no result."""
    curve = calibration.life_curve
    return law != "strain_life" and curve is not None and curve.basis == "strain" and not calibration.can_use(law)


def _residuals(
    model: LinearModel, tested: LinearModel, specimens: Specimens, measures: InfluenceMeasures | None
) -> Iterator[Residual]:
    """One for each row of `model`. Only the `tested` rows have influence measures."""
    studentised = dict(zip(tested.rows, measures.studentised, strict=True)) if measures else {}
    cooks_distance = dict(zip(tested.rows, measures.cooks_distance, strict=True)) if measures else {}
    for index, row in enumerate(model.rows):
        yield Residual(
            specimen=specimens.names[row],
            runout=bool(model.censored[index]),
            amplitude=model.amplitude[index],
            ratio=math.exp(model.residual[index]),
            studentised=finite(studentised.get(row)),
            cooks_distance=finite(cooks_distance.get(row)),
        )


def _influential(model: LinearModel, specimens: Specimens, measures: InfluenceMeasures) -> list[Influence]:
    return [
        Influence(
            specimen=specimens.names[model.rows[index]],
            law=model.law,
            ratio=math.exp(model.residual[index]),
            exponent_shift=finite(measures.exponent_shift[index]),
            outlier=bool(measures.outlier[index]),
        )
        for index in np.flatnonzero(measures.influential)
    ]


def _size_text(law: Law, log_ratio: float) -> str:
    if law == "ramberg_osgood":
        return f"{100 * math.expm1(abs(log_ratio)):.0f} % in stress"
    return f"a factor of {format_number(math.exp(abs(log_ratio)), 2)} in life"


def _departure_notices(
    curved: dict[Law, Departure], poorly_fitted: dict[Law, Departure], proposed: tuple[float, float] | None
) -> Iterator[Notice]:
    if laws := [law for law in curved if law in _LIFE_LINES]:
        sizes = ", and from ".join(f"the {LAW_NAMES[law]} by up to {_size_text(law, curved[law].size)}" for law in laws)
        remedy = "No narrower range of lives is straight and still has enough specimens for a fit."
        if proposed:
            low, high = (f"{end:.0f}" if end >= 10 else f"{end:.2g}" for end in proposed)
            remedy = (
                f"They are straight from {low} to {high} cycles. To fit only this range, set "
                f"`valid_range: [{low}, {high}]`."
            )
        yield codes.CURVATURE.notice(f"The test results are curved on log-log axes. They depart from {sizes}. {remedy}")
    if departure := curved.get("ramberg_osgood"):
        size = _size_text("ramberg_osgood", departure.size)
        yield codes.CYCLIC_CURVATURE.notice(
            "Stress against plastic strain is curved on log-log axes. The stable loops depart from the cyclic curve by "
            f"up to {size}, so one pair of K' and n' does not fit all amplitudes. "
            "If the smallest plastic strains cause this, raise the cut-off `min_plastic_strain`."
        )
    for law, departure in poorly_fitted.items():
        yield codes.LACK_OF_FIT.notice(
            f"The mean results of the test levels depart from the {LAW_NAMES[law]} by up to "
            f"{_size_text(law, departure.size)}. The scatter within the levels is too small to explain this. Check "
            "whether the material batch, the test machine or the failure mechanism differs between the levels."
        )


def _influence_notices(influential: Sequence[Influence]) -> Iterator[Notice]:
    """One warning for each specimen, even if it influences several laws."""
    for specimen in dict.fromkeys(entry.specimen for entry in influential):
        entries = [entry for entry in influential if entry.specimen == specimen]
        shifts = [
            f"{_EXPONENT_SYMBOLS[entry.law]} by about {100 * abs(entry.exponent_shift):.0f} %"
            for entry in entries
            if entry.exponent_shift and abs(entry.exponent_shift) >= MIN_REPORTED_SHIFT
        ]
        effect = f" Leaving it out would change {' and '.join(shifts)}." if shifts else ""
        if outlier := next((entry for entry in entries if entry.outlier), None):
            yield codes.OUTLIER.notice(
                f'Specimen "{specimen}" is an outlier. It lies {"above" if outlier.ratio > 1 else "below"} the '
                f"{LAW_NAMES[outlier.law]} by {_size_text(outlier.law, math.log(outlier.ratio))}.{effect} "
                "It is kept in the fits. Check its test record and its fracture surface."
            )
        else:
            yield codes.INFLUENTIAL_SPECIMEN.notice(
                f'Specimen "{specimen}" influences the fit more than the other specimens do.{effect} '
                "A further test near its amplitude would show whether it is typical."
            )
