"""Make every estimate that a material allows, give each its error band, and rank them by the user's tests."""

from collections.abc import Sequence

import numpy as np

from strainfit.calibration.diagnostics.life_error import life_miss
from strainfit.calibration.estimates.bands import LIVES, Score, amplitudes, score_of, strength_class
from strainfit.calibration.estimates.methods import (
    MANSON_FRACTURE,
    MANSON_INITIATION,
    METHODS,
    Constants,
    NotApplicableError,
    plastic_line,
)
from strainfit.calibration.estimates.model import BandPoint, Estimates, RankedEstimate
from strainfit.calibration.model import Calibration, all_constants
from strainfit.calibration.specimens import gather
from strainfit.core.models import Estimate, Notice
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

# Only these moduli point to one family. Titanium shares its own with copper alloys and cast iron.
_FAMILY_BY_MODULUS = {"steel": (185_000, 225_000), "aluminium": (65_000, 80_000)}
_SOFTEST_METAL = 35_000
_UNSCORED = Notice(
    code="bands_from_steels",
    message="The error bands of the estimates were measured on steels, and this material is not known to be one. "
    "They may be too narrow for it, and a formula that is not for steels has no band at all.",
)


def compare_estimates(
    material: Material,
    observations: Sequence[Observation] = (),
    settings: CalibrationSettings | None = None,
    to_fracture: Sequence[Observation] | None = None,
) -> Estimates:
    """`observations` hold the lives to rank by. Manson's exponent to fracture gets `to_fracture` if there are such."""
    settings = settings or CalibrationSettings()
    material, notices = _with_family(material)
    formulas, left_out = _formulas(material)
    calibrations, ranking = {}, []
    for name, constants in formulas.items():
        calibrations[name] = _calibration(constants, material)
        score = _score(name, material)
        ranking.append(
            RankedEstimate(
                name=name,
                title=METHODS[name].title,
                whole_curve="b" in constants,
                miss=life_miss(calibrations[name], observations, settings),
                band=_band(score, constants, material) if score else [],
                metals=score.metals if score else None,
            )
        )
    for name, title, exponent, lives in (
        ("manson_initiation", "Manson, c = −0.6", MANSON_INITIATION, observations),
        ("manson_fracture", "Manson, c = −1/3", MANSON_FRACTURE, to_fracture or observations),
    ):
        if line := _line_of_slope(exponent, lives, material, settings):
            calibrations[name] = _calibration(line, material)
            miss = life_miss(calibrations[name], lives, settings)
            ranking.append(RankedEstimate(name=name, title=title, uses_tests=True, miss=miss))
    if formulas and material.family != "steel":
        notices.append(_UNSCORED)
    if observations:  # with fatigue tests, nothing is designed on an estimate
        notices = [notice.model_copy(update={"severity": "note"}) for notice in notices]
    return Estimates(
        calibrations=calibrations,
        ranking=_ranked(ranking),
        family=material.family,
        steels=strength_class(material.tensile_strength),
        warnings=notices + left_out,
    )


def _with_family(material: Material) -> tuple[Material, list[Notice]]:
    if material.family is None and material.modulus and material.tensile_strength:
        for family, (low, high) in _FAMILY_BY_MODULUS.items():
            if low <= material.modulus <= high:
                message = (
                    f"The kind of metal is not given. The estimates from tensile data take it for {family}, because "
                    "of its modulus. Confirm or change that with `family` in the config, or --family."
                )
                return material.model_copy(update={"family": family}), [Notice(code="family_assumed", message=message)]
    return material, []


def _formulas(material: Material) -> tuple[dict[str, Constants], list[Notice]]:
    """The constants of each method that applies, and one note for each reason why others do not."""
    formulas = {}
    left_out: dict[str, list[str]] = {}
    for name, method in METHODS.items():
        try:
            if material.modulus is not None and material.modulus < _SOFTEST_METAL:
                raise NotApplicableError("the modulus is not a metal's")
            formulas[name] = method.formula(material)
        except NotApplicableError as reason:
            left_out.setdefault(str(reason), []).append(method.title)
    return formulas, [
        Notice(
            code="estimate_left_out", message=f"Not estimated, because {reason}: {', '.join(titles)}.", severity="note"
        )
        for reason, titles in left_out.items()
    ]


def _line_of_slope(
    c: float, observations: Sequence[Observation], material: Material, settings: CalibrationSettings
) -> Constants | None:
    """The plastic line of this slope that fits the tests best, with runouts as bounds."""
    specimens, _ = gather(observations, material.modulus)
    chosen = specimens.chosen("coffin_manson", settings)
    runout = specimens.runout[chosen]
    if np.sum(~runout) < 3:
        return None
    heights = np.log(specimens.cycles[chosen]) - np.log(specimens.plastic[chosen]) / c
    height = heights[~runout].mean(keepdims=True)
    if runout.any():
        # Imported here, so that a tensile test alone does not wait for statsmodels.
        from strainfit.calibration.regression.censored import fit_censored
        from strainfit.calibration.regression.line import LEAST_SCATTER

        height = fit_censored(np.ones((len(heights), 1)), heights, runout, height, LEAST_SCATTER, seed=0).estimate
    return plastic_line(float(np.exp(-c * height[0])), c)


def _calibration(constants: Constants, material: Material) -> Calibration:
    per_cycle = {"C": constants["epsilon_f"] * 2 ** constants["c"]}
    if "b" in constants and material.modulus:
        per_cycle["B"] = constants["sigma_f"] / material.modulus * 2 ** constants["b"]
    values = {name: Estimate(value=value) for name, value in (constants | per_cycle).items()}
    return Calibration(constants=all_constants(values), modulus=material.modulus)


def _score(name: str, material: Material) -> Score | None:
    """A formula for all metals was scored, if only on steels. One for another family never was."""
    if METHODS[name].by_family and material.family != "steel":
        return None
    return score_of(name, strength_class(material.tensile_strength))


def _band(score: Score, constants: Constants, material: Material) -> list[BandPoint]:
    return [
        BandPoint(amplitude=amplitude, cycles=life, low=life * low, median=life * median, high=life * high)
        for amplitude, life, low, median, high in zip(
            amplitudes(constants, material.modulus), LIVES, score.low, score.median, score.high, strict=True
        )
    ]


def _ranked(estimates: list[RankedEstimate]) -> list[RankedEstimate]:
    def untested_order(estimate: RankedEstimate) -> tuple[bool, float]:
        """Whole curves first, and of those the narrowest band."""
        widths = [np.log(point.high / point.low) for point in estimate.band]
        return not estimate.whole_curve, float(np.mean(widths)) if widths else np.inf

    judged = sorted((one for one in estimates if one.miss), key=lambda one: one.miss.factor if one.miss else 0)
    ranked = [one.model_copy(update={"rank": rank}) for rank, one in enumerate(judged, start=1)]
    return ranked + sorted((one for one in estimates if not one.miss), key=untested_order)
