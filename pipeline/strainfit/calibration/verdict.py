"""The recommendation: which constants to use, why, over which range, and which warnings matter most."""

from collections.abc import Mapping, Sequence

from strainfit.calibration.diagnostics.model import Diagnostics
from strainfit.calibration.estimates.model import Estimates
from strainfit.calibration.model import Calibration
from strainfit.calibration.usable import UsablePart, usable_parts, usable_text
from strainfit.core.catalogue import campaign, comparisons, fatigue_limit, mean_stress
from strainfit.core.catalogue import diagnostics as checks
from strainfit.core.catalogue import regression as codes
from strainfit.core.models import Estimate, Notice, Result
from strainfit.core.wording import listing
from strainfit.model.observation import REPORTED
from strainfit.model.settings.calibration import CalibrationSettings

# The summary must be readable at a glance. The other warnings are shown in their own sections.
MAX_WARNINGS = 5
# The error of an estimate is quoted at this life in cycles, which is typical of low-cycle fatigue.
_QUOTED_LIFE = 1e4

# Cautions in order of their possible effect on a design. All codes that are not listed rank at None.
_PRIORITY = [
    codes.CRITERION_REPLACED.code,
    campaign.FLAGGED_SPECIMENS.code,
    campaign.LEFT_OUT_OF_FITS.code,
    mean_stress.MEAN_STRESS_RULE_ASSUMED.code,
    mean_stress.WALKER_FITS_POORLY.code,
    mean_stress.COMPRESSIVE_MEAN_STRESS.code,
    mean_stress.MEAN_STRESS_MISSING.code,
    checks.MIXED_TEMPERATURES.code,
    checks.MIXED_STRAIN_RATES.code,
    checks.NO_SCATTER.code,
    checks.REPEATED_ROWS.code,
    checks.POSSIBLE_RUNOUT.code,
    fatigue_limit.RUNOUT_ABOVE_FAILURES.code,
    codes.CONSTANTS_DEPART_FROM_LIFE_CURVE.code,
    fatigue_limit.POSSIBLE_FATIGUE_LIMIT.code,
    checks.CURVATURE.code,
    checks.OUTLIER.code,
    checks.MEAN_STRESS.code,
    checks.LACK_OF_FIT.code,
    checks.NARROW_RANGE.code,
    checks.FEW_LEVELS.code,
    codes.EXTRAPOLATION.code,
    None,
    checks.CYCLIC_CURVATURE.code,
    comparisons.INCOMPATIBLE_CONSTANTS.code,
    checks.UNUSUAL_CONSTANT.code,
]


class Verdict(Result):
    """`calibration` is the key of the recommended constants. If it is None, `reason` says why there are none.

    `criterion` is the key of the recommended fit, and `usable` lists the parts of that fit which can be used. A fit
    with flagged constants can still give a life curve, a fatigue limit or a cyclic curve.

    `estimate` names the estimate to use if there are no fatigue tests. `warnings` are the most important ones, in order
    of importance. `further_warnings` counts the others, which the report shows in their own sections.
    """

    calibration: str | None = None
    criterion: str | None = None
    usable: list[UsablePart] = []
    reason: str
    constants: dict[str, Estimate] = {}
    valid_range: tuple[float, float] | None = None  # in cycles
    valid_strain_range: tuple[float, float] | None = None  # the strain amplitudes of the failures within it
    estimate: str | None = None
    warnings: list[Notice] = []
    further_warnings: int = 0


def choose_criterion(calibrations: Mapping[str, Calibration], settings: CalibrationSettings) -> str | None:
    """The selected criterion, else the first with valid constants, a life curve or any usable part, in that order.

    A selected criterion without a usable part gives None.
    """
    usable = [name for name, fit in calibrations.items() if usable_parts(fit)]
    if settings.criterion in calibrations:
        return settings.criterion if settings.criterion in usable else None
    return min(usable, key=lambda name: (calibrations[name].flagged, not calibrations[name].life_curve), default=None)


def give_verdict(
    calibrations: Mapping[str, Calibration],
    settings: CalibrationSettings,
    notices: Sequence[Notice] = (),
    diagnostics: Diagnostics | None = None,
    estimates: Estimates | None = None,
) -> Verdict:
    """`calibrations` are those of the criteria, in order of preference. `notices` are the group's other warnings."""
    chosen = choose_criterion(calibrations, settings)
    examined = chosen or (settings.criterion if settings.criterion in calibrations else next(iter(calibrations), None))
    preferred = settings.criterion or next(iter(calibrations), "")
    own = calibrations[examined].warnings if examined else []
    candidates = [*own, *(diagnostics.warnings if diagnostics else []), *notices]
    if chosen and chosen != preferred:
        message = (
            f"The {preferred} lives are missing or give no valid fit, so the results are for the {chosen} "
            "lives. State this criterion with the results, because its lives can include some crack growth."
        )
        candidates.append(codes.CRITERION_REPLACED.notice(message))
    ranked = _ranked(candidates)
    # One critical warning is enough to reject a fit. More would displace the cautions that explain the cause.
    flags = [notice for notice in own if notice.severity == "critical"]
    warnings = [notice for notice in ranked if notice not in flags[1:]][:MAX_WARNINGS]
    further = len(ranked) - len(warnings)
    if examined is None:
        estimate, reason = _fallback(estimates)
        return Verdict(reason=reason, estimate=estimate, warnings=warnings, further_warnings=further)
    if chosen is None:
        return Verdict(reason=_refusal(calibrations, examined), warnings=warnings, further_warnings=further)
    fit = calibrations[chosen]
    return Verdict(
        calibration=None if fit.flagged else chosen,
        criterion=chosen,
        usable=usable_parts(fit),
        reason=_partial_reason(calibrations, chosen) if fit.flagged else _reason(chosen, preferred, settings),
        constants={} if fit.flagged else fit.constants,
        valid_range=fit.valid_range,
        valid_strain_range=fit.valid_strain_range,
        warnings=warnings,
        further_warnings=further,
    )


def _valid_criteria(calibrations: Mapping[str, Calibration]) -> list[str]:
    return [
        name
        for name, calibration in calibrations.items()
        if not calibration.flagged and any(calibration.value(exponent) is not None for exponent in "bcn")
    ]


def _ranked(notices: Sequence[Notice]) -> list[Notice]:
    """Sort by importance, without notes and repeats. The first warning of each code precedes the second of any code."""
    distinct = [notice for notice in dict.fromkeys(notices) if notice.severity != "note"]

    def rank(notice: Notice) -> tuple[bool, int, int]:
        earlier = [other for other in distinct if other.code == notice.code].index(notice)
        priority = _PRIORITY.index(notice.code if notice.code in _PRIORITY else None)
        return notice.severity != "critical", earlier, priority

    return sorted(distinct, key=rank)


def _reason(chosen: str, preferred: str, settings: CalibrationSettings) -> str:
    if chosen == settings.criterion:
        return f"The config selects the {chosen} criterion, and its lives give a valid fit."
    if chosen == REPORTED:
        return "The constants are fitted to the reported lives, which follow the laboratory's own failure criterion."
    if chosen == preferred == "onset":
        return (
            "The onset criterion ends the life at the first sign of a crack. Its lives therefore include the least "
            "crack growth, which depends on the specimen as well as on the material."
        )
    return f"The {chosen} criterion is the first in the list of criteria whose lives give a valid fit."


def _partial_reason(calibrations: Mapping[str, Calibration], chosen: str) -> str:
    text = f"These results are for the {chosen} lives. {usable_text(calibrations[chosen])}"
    valid = _valid_criteria(calibrations)
    return f"{text} All constants are valid for the {listing(valid)} lives." if valid else text


def _refusal(calibrations: Mapping[str, Calibration], preferred: str) -> str:
    warnings = calibrations[preferred].warnings
    cause = next((notice for notice in warnings if notice.severity == "critical"), next(iter(warnings), None))
    detail = f" {cause.message}" if cause else ""
    if valid := _valid_criteria(calibrations):
        return (
            f"No constants are recommended, because the config selects the {preferred} criterion, whose lives give no "
            f"valid fit.{detail} The fit is valid for {listing(valid)}."
        )
    scope = " for any criterion" if len(calibrations) > 1 else ""
    return f"No constants are recommended, because the tests give no valid fit{scope}.{detail}"


def _fallback(estimates: Estimates | None) -> tuple[str | None, str]:
    """The best estimate from tensile data, if there is one, and the reason for recommending no constants."""
    untested = "No constants are recommended, because there are no fatigue tests to fit."
    if estimates is None or not estimates.ranking:
        return None, untested
    best = estimates.ranking[0]
    point = min(best.band, key=lambda point: abs(point.cycles - _QUOTED_LIFE), default=None)
    error = "Its error for this kind of metal is not known."
    if point:
        error = (
            f"Where it predicts {point.cycles:.0f} cycles, 95 % of published steels {estimates.steels} have lives "
            f"from {point.low:.0f} to {point.high:.0f} cycles."
        )
    return best.name, f'{untested} Use the estimate "{best.title}" for preliminary design only. {error}'
