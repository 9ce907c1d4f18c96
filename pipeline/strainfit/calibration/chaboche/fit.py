"""Voce-Chaboche constants for a group of specimens: from their hysteresis loops or else from their cyclic curve."""

from collections.abc import Iterator, Mapping

import numpy as np

from strainfit.calibration.chaboche.curve import fit_cyclic_curve
from strainfit.calibration.chaboche.measurements import (
    MIN_LOOP_WIDTH,
    AmplitudeHistory,
    Measurements,
    select_measurements,
    thin_loop,
)
from strainfit.calibration.chaboche.model import ChabocheFit, Hardening, Misfit, Overlay
from strainfit.calibration.chaboche.objective import Objective
from strainfit.calibration.chaboche.paths import evenly_spaced
from strainfit.calibration.chaboche.quality import check_identifiability, quality_notices
from strainfit.calibration.chaboche.search import Scales, search
from strainfit.calibration.model import Calibration
from strainfit.core.catalogue import chaboche as codes
from strainfit.core.models import Notice
from strainfit.core.physical_limits import MAX_MODULUS, MIN_MODULUS
from strainfit.laws.chaboche import Chaboche
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.cards import ChabocheSettings
from strainfit.reduction.model import ReducedSpecimen

_NO_LOOPS = "No specimen has loops with plastic strain, and there is no usable cyclic curve."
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
    if calibration is None and not any(each.loops or each.history for each in reduced.values()):
        return ChabocheFit.failed(_NO_LOOPS)
    measured = [each.summary.modulus for each in reduced.values() if each.summary.modulus]
    modulus = modulus or (calibration and calibration.modulus) or (float(np.median(measured)) if measured else None)
    if not modulus:
        return ChabocheFit.failed("Young's modulus is not given, and could not be measured from the records.")
    if not MIN_MODULUS <= modulus <= MAX_MODULUS:
        return ChabocheFit.failed(f"A modulus of {modulus:.4g} MPa is not physically plausible. Check the units.")
    curve = _cyclic_curve(calibration, modulus)
    specimens = [found for name in sorted(reduced) if (found := select_measurements(name, reduced[name], modulus))]
    if specimens:
        return _fit_loops(specimens, modulus, settings.backstresses, curve)
    if curve is None:
        return ChabocheFit.failed(_NO_LOOPS)
    return fit_cyclic_curve(curve, calibration and calibration.valid_strain_range, settings.backstresses)


def _cyclic_curve(calibration: Calibration | None, modulus: float) -> RambergOsgood | None:
    K, n = (
        calibration.value(name) if calibration and calibration.can_use("ramberg_osgood") else None
        for name in ("K", "n")
    )
    return RambergOsgood(modulus, K, n) if K and n and 0 < n < 1 else None


def _fit_loops(
    available: list[Measurements], modulus: float, backstresses: int | None, curve: RambergOsgood | None
) -> ChabocheFit:
    available = sorted(available, key=lambda each: each.strain_amplitude)
    specimens = evenly_spaced(available, MAX_SPECIMENS)
    thinned = [each.thinned() for each in specimens]
    stress = max(each.stress_amplitude for each in specimens)
    plastic = max(MIN_LOOP_WIDTH, *(each.strain_amplitude - each.stress_amplitude / modulus for each in specimens))
    scales = Scales(modulus, stress, plastic, accumulated=max(each.accumulated for each in specimens))
    objective = Objective(thinned)
    optimum = search(objective.linearize, scales, backstresses)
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
        yield Overlay.of(specimen.specimen, None, path.strain, path.stress, law.stress(path.strain))
    if specimen.loops:
        middle = (specimen.history.cycle[-1] if specimen.history else specimen.loops[-1].cycle) / 2
        loop = thin_loop(min(specimen.loops, key=lambda loop: abs(loop.cycle - middle)), _DRAWN_SAMPLES)
        simulated = loop.direction * law.stable_branch(loop.direction * loop.strain, loop.amplitude, loop.accumulated)
        yield Overlay.of(specimen.specimen, loop.cycle, loop.strain, loop.stress, simulated)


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
