"""Voce-Chaboche constants for a group of specimens: from their hysteresis loops or else from their cyclic curve."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from strainfit.calibration.chaboche.curve import fit_cyclic_curve
from strainfit.calibration.chaboche.excerpt import simulate_excerpt
from strainfit.calibration.chaboche.measurements import AmplitudeHistory, Measurements, thin_loop
from strainfit.calibration.chaboche.model import ChabocheFit, Hardening, Misfit, Overlay
from strainfit.calibration.chaboche.objective import Objective
from strainfit.calibration.chaboche.paths import evenly_spaced
from strainfit.calibration.chaboche.quality import check_identifiability, quality_notices
from strainfit.calibration.chaboche.search import Scales, search
from strainfit.calibration.chaboche.selection import MIN_LOOP_WIDTH, SATURATED, select_measurements
from strainfit.calibration.model import Calibration
from strainfit.core.catalogue import chaboche as codes
from strainfit.core.models import Notice
from strainfit.core.physical_limits import MAX_MODULUS, MIN_MODULUS
from strainfit.core.wording import short_list
from strainfit.laws.chaboche import Chaboche
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.cards import ChabocheSettings
from strainfit.reduction.model import ReducedSpecimen

_DRAWN_SAMPLES = 120
# Each specimen in the search adds to its run time.
MAX_SPECIMENS = 12
# At this value of b·p, the Voce term is within 14 % of its final value.
SATURATION = 2.0
# A fraction of the stress amplitude. Less hardening or softening after the end of the data is negligible.
MAX_REMAINING_HARDENING = 0.02
# A fraction of the stress. The model and the cyclic curve are separate fits, so a smaller difference is expected.
MAX_CURVE_DIFFERENCE = 0.1


def fit_chaboche(
    reduced: Mapping[str, ReducedSpecimen],
    calibration: Calibration | None,
    modulus: float | None,
    settings: ChabocheSettings,
) -> ChabocheFit:
    """The model for these specimens, with E fixed at `modulus`, or else at that of the calibration or the records.

    `calibration` gives the cyclic curve, against which the model is checked. Without loops, it is fitted instead.
    """
    measured = [each.summary.modulus for each in reduced.values() if each.summary.modulus]
    modulus = modulus or (calibration and calibration.modulus) or (float(np.median(measured)) if measured else None)
    if modulus and not MIN_MODULUS <= modulus <= MAX_MODULUS:
        return ChabocheFit.failed(f"A modulus of {modulus:.4g} MPa is not physically plausible. Check the units.")
    # Whether a specimen has usable loops does not depend on the modulus.
    selected = {name: select_measurements(name, reduced[name], modulus or MAX_MODULUS) for name in sorted(reduced)}
    specimens = [each for each in selected.values() if isinstance(each, Measurements)]
    unusable = {name: reason for name, reason in selected.items() if isinstance(reason, str)}
    constants = _cyclic_constants(calibration, reduced)
    if not specimens and calibration and _is_stress_life(calibration):
        because = "These are stress-life tests, which give neither plastic loops nor a cyclic stress-strain curve."
        notice = codes.CHABOCHE_SKIPPED.notice(f"The Chaboche model was not calibrated. {because}")
        return ChabocheFit(failure=because, warnings=[notice])
    if not specimens and isinstance(constants, str):
        causes = f"No specimen has loops that can be fitted. {_reasons(unusable)}{constants}".strip()
        return ChabocheFit.failed(causes if modulus else f"{causes} The modulus is also unknown.")
    if not modulus:
        return ChabocheFit.failed(
            "Young's modulus is not given, and could not be measured from the records. Give it with --modulus, or "
            "with `modulus` in config.yaml."
        )
    curve = None if isinstance(constants, str) else RambergOsgood(modulus, *constants)
    if curve and not specimens:
        return fit_cyclic_curve(curve, calibration and calibration.valid_strain_range, settings.backstresses)
    fit = _fit_loops(specimens, modulus, settings.backstresses, curve if calibration else None)
    if unusable:
        message = f"Some specimens are left out of the Chaboche fit. {_reasons(unusable)}".strip()
        fit = fit.model_copy(update={"warnings": [*fit.warnings, codes.CHABOCHE_SPECIMENS_LEFT_OUT.notice(message)]})
    return fit


def _is_stress_life(calibration: Calibration) -> bool:
    return bool(calibration.stress_life or calibration.fatigue_limit) and calibration.value("K") is None


def _reasons(unusable: dict[str, str]) -> str:
    """One sentence for each reason, with the specimens to which it applies."""
    groups = {reason: [name for name in unusable if unusable[name] == reason] for reason in unusable.values()}
    return "".join(f"In {short_list(names, 3)}, {reason}. " for reason, names in groups.items())


def _cyclic_constants(
    calibration: Calibration | None, reduced: Mapping[str, ReducedSpecimen]
) -> tuple[float, float] | str:
    """K' and n' of the calibration, or else of a single step test. If there are none, a sentence that says why."""
    if calibration is None:
        curves = [each.summary.cyclic_curve for each in reduced.values()]
        fitted = [(curve.K, curve.n) for curve in curves if curve and curve.K and curve.n]
        return fitted[0] if len(fitted) == 1 else ""
    K, n = calibration.value("K"), calibration.value("n")
    if not K or n is None:
        return "The cyclic curve cannot be fitted instead, because the tests do not give K' and n'."
    if not calibration.can_use("ramberg_osgood") or not 0 < n < 1:
        return "The cyclic curve cannot be fitted instead, because K' and n' are flagged as unusable."
    return K, n


def _fit_loops(
    available: list[Measurements], modulus: float, backstresses: int | None, curve: RambergOsgood | None
) -> ChabocheFit:
    available = sorted(available, key=lambda each: each.strain_amplitude)
    if has_start := any(each.has_start for each in available):
        available = [replace(each, path=each.path and replace(each.path, hardened=True)) for each in available]
    specimens = evenly_spaced(available, MAX_SPECIMENS)
    thinned = [each.thinned() for each in specimens]
    stress = max(each.stress_amplitude for each in specimens)
    plastic = max(MIN_LOOP_WIDTH, *(each.strain_amplitude - each.stress_amplitude / modulus for each in specimens))
    accumulated = max((each.accumulated for each in specimens if not each.stabilised), default=None)
    scales = Scales(modulus, stress, plastic, accumulated)
    objective = Objective(thinned)
    optimum = search(objective.linearize, scales, backstresses, has_start)
    law = optimum.constants.law()
    errors = {each.specimen: _stress_error(each, law) for each in available}
    rms, fraction = np.sqrt(np.mean([[error.rms**2, error.share**2] for error in errors.values()], axis=0))
    error = Misfit(rms=rms, share=fraction)
    parameters = check_identifiability(optimum, objective.linearize, stress)
    return ChabocheFit(
        constants=optimum.constants,
        source="loops",
        error=error,
        largest_strain=specimens[-1].strain_amplitude,
        parameters=parameters,
        specimens=errors,
        overlays=[overlay for pair in zip(specimens, thinned, strict=True) for overlay in _overlays(*pair, law)],
        hardening=[_hardening(each.specimen, each.history, law) for each in specimens if each.history],
        warnings=[*quality_notices(error, parameters), *_validity_notices(law, available, curve)],
    )


def _stress_error(specimen: Measurements, law: Chaboche) -> Misfit:
    """The error on all samples, including those that the search did not use."""
    rms = float(np.linalg.norm(Objective([specimen]).residuals(law)))
    return Misfit(rms=rms, share=rms / specimen.stress_amplitude)


def _overlays(specimen: Measurements, thinned: Measurements, law: Chaboche) -> Iterator[Overlay]:
    """The first cycles, and the loop that is nearest to the middle of the uncracked life."""
    if path := thinned.path:
        simulated = law.stress(path.strain) if path.virgin else simulate_excerpt(law, path)[0]
        overlay = Overlay.of(specimen.specimen, None, path.strain, path.stress, simulated)
        yield overlay.model_copy(update={"from_first_loading": path.virgin})
    if specimen.loops:
        middle = (specimen.history.cycle[-1] if specimen.history else specimen.loops[-1].cycle) / 2
        loop = thin_loop(min(specimen.loops, key=lambda loop: abs(loop.cycle - middle)), _DRAWN_SAMPLES)
        simulated = loop.direction * law.stable_branch(loop.direction * loop.strain, loop.amplitude, loop.accumulated)
        overlay = Overlay.of(specimen.specimen, loop.cycle, loop.strain, loop.stress, simulated)
        yield overlay.model_copy(update={"stabilised": loop.accumulated >= SATURATED})


def _hardening(specimen: str, history: AmplitudeHistory, law: Chaboche) -> Hardening:
    return Hardening(
        specimen=specimen,
        cycles=history.cycle.tolist(),
        measured=history.stress.round(2).tolist(),
        simulated=law.stable_amplitude(history.strain, history.accumulated).round(2).tolist(),
    )


def _validity_notices(law: Chaboche, specimens: list[Measurements], curve: RambergOsgood | None) -> Iterator[Notice]:
    """Warnings where the model extrapolates, omits data, or disagrees with the cyclic curve on the same card."""
    accumulated = max(each.accumulated for each in specimens)
    remaining = law.sigma_0 + law.Q - float(law.yield_stress(accumulated))
    if law.b * accumulated < SATURATION and abs(remaining) > MAX_REMAINING_HARDENING * specimens[-1].stress_amplitude:
        yield codes.CHABOCHE_NOT_SATURATED.notice(
            f"The data ends at an accumulated plastic strain of {accumulated:.3g}, before the stress amplitude has "
            f"stabilised. In further cycles the stress of the Chaboche model changes by another {remaining:+.0f} MPa, "
            "which no test confirms. Test more cycles, or simulate no more cycles than were tested."
        )
    if not any(each.has_start for each in specimens):
        effect = (
            "Its isotropic hardening counts from the start of the data"
            if law.b
            else "It has Q = 0, and σ0 is the yield stress after cyclic hardening or softening"
        )
        yield codes.CHABOCHE_WITHOUT_FIRST_LOADING.notice(
            f"No record starts with the first loading, so the Chaboche model describes material that has already been "
            f"cycled. {effect}. Do not use it for the first cycles."
        )
    if any(each.cracked for each in specimens):
        yield codes.CHABOCHE_BEFORE_CRACK.notice(
            "The Chaboche fit and its error use only the cycles until shortly before crack initiation or fracture."
        )
    if len(specimens) > MAX_SPECIMENS:
        yield codes.CHABOCHE_SOME_SPECIMENS.notice(
            f"The Chaboche model was fitted to {MAX_SPECIMENS} specimens that are spread over the strain levels. Its "
            f"error was computed on all {len(specimens)} specimens."
        )
    if curve:
        strain = np.array([each.strain_amplitude for each in specimens])
        errors = law.stable_amplitude(strain, [each.accumulated / 2 for each in specimens]) / curve.stress(strain) - 1
        worst = int(np.argmax(np.abs(errors)))
        if abs(errors[worst]) > MAX_CURVE_DIFFERENCE:
            yield codes.CHABOCHE_OFF_CYCLIC_CURVE.notice(
                f"At a strain amplitude of {100 * strain[worst]:.2g} %, the mid-life stress of the Chaboche model "
                f"differs from the cyclic curve (K', n') by {100 * errors[worst]:+.0f} %. Do not mix their stresses."
            )
