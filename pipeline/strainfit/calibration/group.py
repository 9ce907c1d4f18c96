"""Every calibration and check of one group of specimens, and the verdict on them."""

from collections.abc import Mapping, Sequence

from strainfit.calibration.comparison.differences import difference
from strainfit.calibration.comparison.table import compare_columns
from strainfit.calibration.comparison.tensile_points import fit_tensile_points
from strainfit.calibration.compatibility.check import check_compatibility
from strainfit.calibration.compatibility.masing import check_masing
from strainfit.calibration.compatibility.three_d import fit_3d
from strainfit.calibration.diagnostics.diagnose import diagnose
from strainfit.calibration.estimates.compare import compare_estimates
from strainfit.calibration.fit import calibrate
from strainfit.calibration.group_model import GroupCalibration
from strainfit.calibration.model import Calibration, all_constants
from strainfit.calibration.verdict import choose_criterion, give_verdict
from strainfit.core.models import Estimate, Notice
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.reduction.table import Loop

__all__ = ["GroupCalibration", "calibrate_group"]


def calibrate_group(
    observations: Mapping[str, Sequence[Observation]],
    material: Material,
    settings: CalibrationSettings,
    seed: int,
    loops: Mapping[str, Loop] | None = None,
    notices: Sequence[Notice] = (),
) -> GroupCalibration:
    """`observations` are keyed by criterion, in order of preference, and `loops` are the stable ones, by specimen.

    `notices` are the caller's own about this group, which the verdict weighs with the rest.
    """
    fits = {
        name: calibrate(rows, material.modulus, settings, seed, name) for name, rows in observations.items() if rows
    }
    if not fits:
        estimates = compare_estimates(material, [], settings)
        return GroupCalibration(
            calibrations=estimates.calibrations,
            criteria=[],
            verdict=give_verdict({}, settings, [*notices, *estimates.warnings], None, estimates),
            comparison=compare_columns(estimates.calibrations, [], [], settings),
            estimates=estimates,
            warnings=[*notices, *estimates.warnings],
        )
    asked = settings.criterion if settings.criterion in fits else None
    examined = choose_criterion(fits, settings) or asked or next(iter(fits))
    reference = "onset" if "onset" in fits and not fits["onset"].flagged else examined
    fit, tests, reference_tests = fits[examined], observations[examined], observations[reference]
    material = material.model_copy(update={"modulus": fit.modulus})

    tensile_fits, tensile_notes = fit_tensile_points(reference_tests, fits[reference], material, settings, seed)
    estimates = compare_estimates(material, reference_tests, settings, observations.get("fracture"))
    diagnostics, compatibility = diagnose(tests, fit, settings), check_compatibility(fit)
    masing = check_masing(tests, loops) if loops else None
    calibrations = fits | tensile_fits | estimates.calibrations
    calibrations["compatible"] = _compatible(fit)
    calibrations["compatible_3d"] = fit_3d(tests, fit.modulus, settings, seed, examined)
    remarks = [*notices, *tensile_notes, *estimates.warnings, *compatibility.warnings]
    remarks += masing.warnings if masing else []
    warnings = [*fit.warnings, *diagnostics.warnings, *_other_flags(fits, examined), *remarks]
    return GroupCalibration(
        calibrations=calibrations,
        criteria=list(fits),
        reference=reference,
        examined=examined,
        verdict=give_verdict(fits, settings, remarks, diagnostics, estimates),
        comparison=compare_columns(calibrations, list(fits), reference_tests, settings),
        differences=[
            difference((observations[name], other), (reference_tests, fits[reference]), settings, seed)
            for name, other in fits.items()
            if name != reference
        ],
        estimates=estimates,
        diagnostics=diagnostics,
        compatibility=compatibility,
        masing=masing,
        warnings=list(dict.fromkeys(warnings)),
    )


def _compatible(fit: Calibration) -> Calibration:
    """The fit with the K' and n' that follow from its two laws of life."""
    cyclic = {name: fit.compatible.get(name, Estimate()) for name in ("K", "n")}
    notices = [notice for notice in fit.warnings if notice.severity == "critical"]
    if cyclic["n"].value is None:
        message = "Compatible K' and n' need both a sound Basquin and a sound Coffin-Manson line, so they are left out."
        notices.append(Notice(code="no_compatible_constants", message=message, severity="note"))
    return Calibration(
        constants=all_constants(fit.constants | cyclic),
        criterion=fit.criterion,
        modulus=fit.modulus,
        valid_range=fit.valid_range,
        valid_strain_range=fit.valid_strain_range,
        flagged=fit.flagged,
        warnings=notices,
    )


def _other_flags(fits: dict[str, Calibration], examined: str) -> list[Notice]:
    """The other criteria's own warnings stay with their calibrations. Here they are only pointed to."""
    flagged = [name for name, fit in fits.items() if fit.flagged and name != examined]
    message = f"The constants under {', '.join(flagged)} are flagged, and must not be used."
    return [Notice(code="criteria_flagged", message=message)] if flagged else []
