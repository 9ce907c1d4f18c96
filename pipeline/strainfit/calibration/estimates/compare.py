"""Makes every estimate that applies to a material, adds its error band, and ranks the estimates."""

from collections.abc import Sequence

import numpy as np

from strainfit.calibration.diagnostics.life_error import life_error_of
from strainfit.calibration.estimates.bands import LIVES, STEEL_CLASSES, Score, amplitudes, score_of, strength_class
from strainfit.calibration.estimates.methods import METHODS, Constants, NotApplicableError, plastic_line
from strainfit.calibration.estimates.model import BandPoint, Estimates, RankedEstimate
from strainfit.calibration.model import Calibration, all_constants
from strainfit.calibration.specimens import Specimens, gather_specimens
from strainfit.core.catalogue import estimates as codes
from strainfit.core.models import Estimate, Notice, Severity
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

# Only these ranges of the modulus, in MPa, suggest one family. Titanium overlaps with copper alloys and cast iron.
FAMILY_MODULI = {"steel": (185_000, 225_000), "aluminium": (65_000, 80_000)}
# A coefficient is fitted to the tests only if there are as many failures as the other fits need.
MIN_FAILURES = 3


def compare_estimates(
    material: Material,
    observations: Sequence[Observation] = (),
    settings: CalibrationSettings | None = None,
    to_fracture: Sequence[Observation] | None = None,
) -> Estimates:
    """The estimates, ranked by the lives in `observations`. A method for fracture lives uses `to_fracture` if given."""
    severity: Severity = "note" if observations else "caution"  # with fatigue tests, no design relies on an estimate
    material, notices = _with_family(material, severity)
    calibrations, ranking = {}, []
    left_out: dict[str, list[str]] = {}
    for name, method in METHODS.items():
        try:
            known = method.formula(material)
        except NotApplicableError as reason:
            left_out.setdefault(str(reason), []).append(method.title)
            continue
        tests = to_fracture if method.to_fracture and to_fracture else observations
        specimens = gather_specimens(tests, material.modulus, settings or CalibrationSettings())
        if constants := _fit_coefficient(known["c"], specimens) if method.uses_tests else known:
            calibrations[name] = _calibration(constants, material)
            # Only steels were scored, so the formula of another family has no band.
            scored = material.family == "steel" or not method.by_family
            score = score_of(name, strength_class(material.tensile_strength)) if scored else None
            ranking.append(
                RankedEstimate(
                    name=name,
                    title=method.title,
                    whole_curve="b" in constants,
                    uses_tests=method.uses_tests,
                    miss=life_error_of(calibrations[name], specimens),
                    band=_band(score, constants, material) if score else [],
                    metals=score.metals if score else None,
                )
            )
    if material.family != "steel" and any(not estimate.uses_tests for estimate in ranking):
        message = (
            "The error bands of the estimates come from published steels, and this material is not known to be a "
            "steel. The bands may be too narrow for it. A formula for another material family has no band."
        )
        notices.append(codes.BANDS_FROM_STEELS.notice(message, severity))
    for cause, titles in left_out.items():
        notices.append(codes.ESTIMATE_LEFT_OUT.notice(f"These estimates are left out: {', '.join(titles)}. {cause}"))
    return Estimates(
        calibrations=calibrations,
        ranking=_ranked(ranking),
        family=material.family,
        steels=STEEL_CLASSES[strength_class(material.tensile_strength)],
        warnings=notices,
    )


def _with_family(material: Material, severity: Severity) -> tuple[Material, list[Notice]]:
    if material.family is None and material.modulus and material.tensile_strength:
        for family, (low, high) in FAMILY_MODULI.items():
            if low <= material.modulus <= high:
                message = (
                    f"The material family is not given. The estimates from tensile data assume {family}, because of "
                    "the modulus. Confirm or change this with `family` in the config, or with --family."
                )
                return material.model_copy(update={"family": family}), [codes.FAMILY_ASSUMED.notice(message, severity)]
    return material, []


def _fit_coefficient(c: float, specimens: Specimens) -> Constants | None:
    """The line εp = C·N^c that fits the tests best for this c, or None if there are too few failures.

    The only unknown is the intercept ln N − ln(εp)/c = −ln(C)/c. Runouts enter by censored regression.
    """
    chosen = specimens.chosen("coffin_manson")
    runout = specimens.runout[chosen]
    if np.sum(~runout) < MIN_FAILURES:
        return None
    intercepts = np.log(specimens.cycles[chosen]) - np.log(specimens.plastic[chosen]) / c
    mean = intercepts[~runout].mean(keepdims=True)
    if runout.any():
        # Imported here, so that a tensile test alone does not wait for statsmodels.
        from strainfit.calibration.regression.censored import fit_censored
        from strainfit.calibration.regression.line import MIN_SCATTER

        mean = fit_censored(np.ones((len(intercepts), 1)), intercepts, runout, mean, MIN_SCATTER, seed=0).estimate
    return plastic_line(float(np.exp(-c * mean[0])), c)


def _calibration(constants: Constants, material: Material) -> Calibration:
    per_cycle = {"C": constants["epsilon_f"] * 2 ** constants["c"]}
    if "b" in constants and material.modulus:
        per_cycle["B"] = constants["sigma_f"] / material.modulus * 2 ** constants["b"]
    values = {name: Estimate(value=value) for name, value in (constants | per_cycle).items()}
    return Calibration(constants=all_constants(values), modulus=material.modulus)


def _band(score: Score, constants: Constants, material: Material) -> list[BandPoint]:
    rows = zip(amplitudes(constants, material.modulus), LIVES, score.low, score.median, score.high, strict=True)
    return [
        BandPoint(amplitude=amplitude, cycles=life, low=life * low, median=life * median, high=life * high)
        for amplitude, life, low, median, high in rows
    ]


def _ranked(estimates: list[RankedEstimate]) -> list[RankedEstimate]:
    """By the error on the tests. Those without an error follow: whole curves first, and narrow bands first."""

    def order(estimate: RankedEstimate) -> tuple[float, bool, float]:
        if estimate.miss:
            return estimate.miss.factor, False, 0.0
        widths = [np.log(point.high / point.low) for point in estimate.band]
        return np.inf, not estimate.whole_curve, float(np.mean(widths)) if widths else np.inf

    return [
        estimate.model_copy(update={"rank": rank}) if estimate.miss else estimate
        for rank, estimate in enumerate(sorted(estimates, key=order), start=1)
    ]
