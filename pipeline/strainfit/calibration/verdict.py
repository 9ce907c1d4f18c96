"""Which constants to use, why, over which range, and what should worry their user."""

from collections.abc import Mapping, Sequence

from strainfit.calibration.diagnostics.model import Diagnostics
from strainfit.calibration.estimates.model import Estimates
from strainfit.calibration.model import Calibration
from strainfit.core.models import Estimate, Notice, Result
from strainfit.model.settings.calibration import CalibrationSettings

MOST_WARNINGS = 5

# Cautions by how wrong they can make a design. Any other code ranks at the gap.
_GRAVEST = (
    "criterion_replaced",
    "flagged_specimens",
    "left_out_of_fits",
    "mixed_temperatures",
    "mixed_strain_rates",
    "no_scatter",
    "repeated_rows",
    "possible_runout",
    "curvature",
    "outlier",
    "mean_stress",
    "lack_of_fit",
    "narrow_range",
    "few_levels",
    "extrapolation",
)
_MILDEST = ("cyclic_curvature", "incompatible_constants", "unusual_constant")


class Verdict(Result):
    """`calibration` is the key of the recommended constants; where it is None, `reason` says why there are none.

    `estimate` names the estimate to fall back on where nothing was tested in fatigue. `warnings` are the few that
    matter most, gravest first, and `further_warnings` counts those that were left for the sections below.
    """

    calibration: str | None = None
    criterion: str | None = None
    reason: str
    constants: dict[str, Estimate] = {}
    valid_range: tuple[float, float] | None = None  # in cycles
    valid_strain_range: tuple[float, float] | None = None  # the strain amplitudes of the failures within it
    estimate: str | None = None
    warnings: list[Notice] = []
    further_warnings: int = 0


def choose_criterion(calibrations: Mapping[str, Calibration], settings: CalibrationSettings) -> str | None:
    """The criterion that was asked for, else the first with a sound fit. A flag on the user's choice stands."""
    sound = _sound(calibrations)
    if settings.criterion in calibrations:
        return settings.criterion if settings.criterion in sound else None
    return next(iter(sound), None)


def give_verdict(
    calibrations: Mapping[str, Calibration],
    settings: CalibrationSettings,
    notices: Sequence[Notice] = (),
    diagnostics: Diagnostics | None = None,
    estimates: Estimates | None = None,
) -> Verdict:
    """`calibrations` are those of the criteria, in order of preference. `notices` are the group's other warnings."""
    chosen = choose_criterion(calibrations, settings)
    judged = chosen or (settings.criterion if settings.criterion in calibrations else next(iter(calibrations), None))
    preferred = settings.criterion or next(iter(calibrations), "")
    own = calibrations[judged].warnings if judged else []
    pool = [*own, *(diagnostics.warnings if diagnostics else []), *notices]
    if chosen and chosen != preferred:
        pool.append(_replaced(preferred, chosen))
    ranked = _ranked(pool)
    # One flag is enough to refuse a fit. The others would crowd out the cautions that tell its cause.
    flags = [notice for notice in own if notice.severity == "critical"]
    warnings = [notice for notice in ranked if notice not in flags[1:]][:MOST_WARNINGS]
    further = len(ranked) - len(warnings)
    if judged is None:
        estimate, reason = _fallback(estimates)
        return Verdict(reason=reason, estimate=estimate, warnings=warnings, further_warnings=further)
    if chosen is None:
        return Verdict(reason=_refusal(calibrations, judged), warnings=warnings, further_warnings=further)
    return Verdict(
        calibration=chosen,
        criterion=chosen,
        reason=_reason(chosen, preferred, settings),
        constants=calibrations[chosen].constants,
        valid_range=calibrations[chosen].valid_range,
        valid_strain_range=calibrations[chosen].valid_strain_range,
        warnings=warnings,
        further_warnings=further,
    )


def _sound(calibrations: Mapping[str, Calibration]) -> list[str]:
    return [
        name
        for name, calibration in calibrations.items()
        if not calibration.flagged and any(calibration.value(exponent) is not None for exponent in "bcn")
    ]


def _ranked(notices: Sequence[Notice]) -> list[Notice]:
    """Without notes and repeats. The first of each kind comes before the second of any, so that no kind crowds out."""
    order = (*_GRAVEST, None, *_MILDEST)
    distinct = [notice for notice in dict.fromkeys(notices) if notice.severity != "note"]

    def place(position: int) -> tuple[bool, int, int]:
        notice = distinct[position]
        earlier = sum(other.code == notice.code for other in distinct[:position])
        return notice.severity != "critical", earlier, order.index(notice.code if notice.code in order else None)

    return [distinct[position] for position in sorted(range(len(distinct)), key=place)]


def _replaced(preferred: str, chosen: str) -> Notice:
    return Notice(
        code="criterion_replaced",
        message=f"The {preferred} lives are missing or give no sound fit, so the constants rest on the {chosen} "
        "lives. Quote that criterion with them, since it can count part of the crack's growth as life.",
    )


def _reason(chosen: str, preferred: str, settings: CalibrationSettings) -> str:
    if chosen == settings.criterion:
        return f"The config asks for the {chosen} lives, and their fit is sound."
    if chosen == "reported":
        return "These constants rest on the lives as they were reported, by the laboratory's own criterion."
    if chosen != preferred:
        return f"The {chosen} lives are the first in the order of the criteria that give a sound fit."
    if chosen == "onset":
        return (
            "The onset lives end where a crack first shows. They hold the least crack growth, which belongs to the "
            "specimen and not to the material."
        )
    return f"The {chosen} lives come first in the order of the criteria, and their fit is sound."


def _refusal(calibrations: Mapping[str, Calibration], preferred: str) -> str:
    warnings = calibrations[preferred].warnings
    cause = next((notice for notice in warnings if notice.severity == "critical"), next(iter(warnings), None))
    detail = f" {cause.message}" if cause else ""
    if sound := _sound(calibrations):
        return (
            f"No constants are recommended, because the {preferred} lives that the config asks for give no sound "
            f"fit.{detail} The fit is sound under {', '.join(sound)}."
        )
    under = " under any criterion" if len(calibrations) > 1 else ""
    return f"No constants are recommended, because the tests give no sound fit{under}.{detail}"


def _fallback(estimates: Estimates | None) -> tuple[str | None, str]:
    untested = "No constants are recommended, because there are no fatigue tests to fit."
    if estimates is None or not estimates.ranking:
        return None, untested
    best = estimates.ranking[0]
    point = min(best.band, key=lambda point: abs(point.cycles - 1e4), default=None)
    width = (
        f"Where it gives {point.cycles:.0f} cycles, 95 % of published steels {estimates.steels} lasted "
        f"from {point.low:.0f} to {point.high:.0f} cycles."
        if point
        else "Its error for this kind of metal is not known."
    )
    return best.name, f'{untested} The estimate "{best.title}" can serve for a first sizing only. {width}'
