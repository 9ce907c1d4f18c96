"""Voce-Chaboche constants for a group of specimens: from their loops, or else from their cyclic curve."""

from collections.abc import Iterator, Mapping

import numpy as np
from pydantic import TypeAdapter, ValidationError

from strainfit.calibration.chaboche.comparison import Comparison
from strainfit.calibration.chaboche.curve import fit_cyclic_curve
from strainfit.calibration.chaboche.measurements import Measurements, gather, thin_loop
from strainfit.calibration.chaboche.model import ChabocheFit, Hardening, Misfit, Overlay
from strainfit.calibration.chaboche.quality import judge_parameters, quality_notices
from strainfit.calibration.chaboche.search import Scales, search
from strainfit.calibration.model import Calibration
from strainfit.core.models import Notice
from strainfit.laws.chaboche import Chaboche
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.material import Modulus
from strainfit.model.settings.cards import ChabocheSettings
from strainfit.reduction.model import ReducedSpecimen

_NO_LOOPS = "No specimen has loops with plastic strain, and there is no usable cyclic curve."
_MOST_SPECIMENS = 12
_DRAWN_SAMPLES = 120
_SATURATED = 2.0  # b·p at which Voce's term has come within 14 % of its end
_LARGEST_CURVE_GAP = 0.1


def fit_chaboche(
    reduced: Mapping[str, ReducedSpecimen],
    calibration: Calibration | None,
    modulus: float | None,
    settings: ChabocheSettings,
) -> ChabocheFit:
    """The model for these specimens, with E held at `modulus` or else at that of the records.

    `calibration` gives the cyclic curve, which stands in for missing loops and which the model is checked against.
    """
    if calibration is None and not any(each.loops or each.history for each in reduced.values()):
        return ChabocheFit.failed(_NO_LOOPS)
    measured = [each.summary.modulus for each in reduced.values() if each.summary.modulus]
    modulus = modulus or (calibration and calibration.modulus) or (float(np.median(measured)) if measured else None)
    if not modulus:
        return ChabocheFit.failed("Young's modulus is neither given nor found in the records. Give it.")
    try:
        TypeAdapter(Modulus).validate_python(modulus)
    except ValidationError:
        return ChabocheFit.failed(f"A modulus of {modulus:.4g} MPa is not that of a structural solid. Check the units.")
    curve = _cyclic_curve(calibration, modulus)
    specimens = [found for name in sorted(reduced) if (found := gather(name, reduced[name], modulus))]
    if specimens:
        return _fit_loops(specimens, modulus, settings.backstresses, curve)
    if curve is None:
        return ChabocheFit.failed(_NO_LOOPS)
    return fit_cyclic_curve(curve, calibration and calibration.valid_strain_range, settings.backstresses)


def _cyclic_curve(calibration: Calibration | None, modulus: float) -> RambergOsgood | None:
    if calibration is None or calibration.flagged:
        return None
    K, n = (calibration.constants[name].value if name in calibration.constants else None for name in ("K", "n"))
    return RambergOsgood(modulus, K, n) if K and n and 0 < n < 1 else None


def _fit_loops(
    offered: list[Measurements], modulus: float, backstresses: int | None, curve: RambergOsgood | None
) -> ChabocheFit:
    offered = sorted(offered, key=lambda each: each.strain_amplitude)
    picks = np.unique(np.linspace(0, len(offered) - 1, _MOST_SPECIMENS).round().astype(int))
    specimens = [offered[index] for index in picks]
    thinned = [each.thinned() for each in specimens]
    scales = Scales(
        modulus,
        stress=max(each.stress_amplitude for each in specimens),
        plastic_strain=max(1e-4, *(each.strain_amplitude - each.stress_amplitude / modulus for each in specimens)),
        accumulated=max(each.accumulated for each in specimens),
    )
    comparison = Comparison(thinned)
    optimum = search(comparison.residuals, scales, backstresses)
    law = optimum.constants.law()
    errors = {each.specimen: _misfit(each, law) for each in offered}
    rms, share = np.sqrt(np.mean([[error.rms**2, error.share**2] for error in errors.values()], axis=0))
    error = Misfit(rms=rms, share=share)
    parameters = judge_parameters(optimum, comparison.residuals, scales.stress)
    return ChabocheFit(
        constants=optimum.constants,
        source="loops",
        error=error,
        largest_strain=specimens[-1].strain_amplitude,
        parameters=parameters,
        specimens=errors,
        overlays=[overlay for pair in zip(specimens, thinned, strict=True) for overlay in _overlays(*pair, law)],
        hardening=[found for each in specimens if (found := _hardening(each, law))],
        warnings=[*quality_notices(error, parameters), *_limits(law, offered, curve)],
    )


def _misfit(specimen: Measurements, law: Chaboche) -> Misfit:
    """On every sample, not only on those that the search saw."""
    rms = float(np.linalg.norm(Comparison([specimen]).residuals(law)))
    return Misfit(rms=rms, share=rms / specimen.stress_amplitude)


def _overlays(specimen: Measurements, thinned: Measurements, law: Chaboche) -> Iterator[Overlay]:
    """The first cycles, and the loop that is nearest to the middle of the sound life."""
    if path := thinned.path:
        yield Overlay.of(specimen.specimen, None, path.strain, path.stress, law.stress(path.strain))
    if specimen.loops:
        middle = (specimen.history.cycle[-1] if specimen.history else specimen.loops[-1].cycle) / 2
        loop = thin_loop(min(specimen.loops, key=lambda loop: abs(loop.cycle - middle)), _DRAWN_SAMPLES)
        simulated = loop.direction * law.stable_branch(loop.direction * loop.strain, loop.amplitude, loop.accumulated)
        yield Overlay.of(specimen.specimen, loop.cycle, loop.strain, loop.stress, simulated)


def _hardening(specimen: Measurements, law: Chaboche) -> Hardening | None:
    if (history := specimen.history) is None:
        return None
    return Hardening(
        specimen=specimen.specimen,
        cycles=history.cycle.tolist(),
        measured=history.stress.round(2).tolist(),
        simulated=law.stable_amplitude(history.strain, history.accumulated).round(2).tolist(),
    )


def _limits(law: Chaboche, specimens: list[Measurements], curve: RambergOsgood | None) -> Iterator[Notice]:
    """Where the model reaches beyond its data, or disagrees with the card that it will stand on."""
    accumulated = max(each.accumulated for each in specimens)
    to_come = law.sigma_0 + law.Q - float(law.yield_stress(accumulated))
    if law.b * accumulated < _SATURATED and abs(to_come) > 0.02 * specimens[-1].stress_amplitude:
        yield Notice(
            code="chaboche_not_saturated",
            message=f"The data ends at an accumulated plastic strain of {accumulated:.3g}, before the stress has "
            f"settled. In further cycles the Chaboche model moves by another {to_come:+.0f} MPa, which no test shows.",
        )
    if any(each.cracked for each in specimens):
        message = (
            "Cycles from shortly before a crack or fracture onward are left out of the Chaboche fit and its error."
        )
        yield Notice(code="chaboche_before_crack", message=message, severity="note")
    if len(specimens) > _MOST_SPECIMENS:
        yield Notice(
            code="chaboche_some_specimens",
            message=f"The Chaboche model was fitted to {_MOST_SPECIMENS} specimens from over the strain levels. Its "
            f"error is that on all {len(specimens)}.",
            severity="note",
        )
    if curve:
        strain = np.array([each.strain_amplitude for each in specimens])
        gaps = law.stable_amplitude(strain, [each.accumulated / 2 for each in specimens]) / curve.stress(strain) - 1
        worst = int(np.argmax(np.abs(gaps)))
        if abs(gaps[worst]) > _LARGEST_CURVE_GAP:
            yield Notice(
                code="chaboche_off_cyclic_curve",
                message=f"At a strain amplitude of {100 * strain[worst]:.2g} %, the Chaboche model's mid-life stress "
                f"differs from the cyclic curve (K', n') by {100 * gaps[worst]:+.0f} %.",
            )
