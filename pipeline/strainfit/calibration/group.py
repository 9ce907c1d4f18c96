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
from strainfit.calibration.model import Calibration, related_fit
from strainfit.calibration.specimens import gather_specimens
from strainfit.calibration.verdict import choose_criterion, give_verdict
from strainfit.core.catalogue import regression as codes
from strainfit.core.models import Estimate, Notice
from strainfit.core.wording import listing
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.reduction.table import Loop


def fit_criteria(
    observations: Mapping[str, Sequence[Observation]], material: Material, settings: CalibrationSettings, seed: int
) -> dict[str, Calibration]:
    """One fit for each criterion that has observations."""
    return {
        name: calibrate(rows, material.modulus, settings, seed, name) for name, rows in observations.items() if rows
    }


def calibrate_group(
    observations: Mapping[str, Sequence[Observation]],
    material: Material,
    settings: CalibrationSettings,
    seed: int,
    loops: Mapping[str, Loop] | None = None,
    notices: Sequence[Notice] = (),
    fits: dict[str, Calibration] | None = None,
) -> GroupCalibration:
    """Fit each criterion, compare the fits with each other and with the estimates, and recommend one set.

    `observations` are keyed by criterion, in order of preference. `loops` are the stable hysteresis loops, by specimen.
    `notices` are the caller's warnings about this group, which the verdict ranks together with the others.
    `fits` are those of `fit_criteria`, if the caller already has them.
    """
    fits = fits or fit_criteria(observations, material, settings, seed)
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
    requested = settings.criterion if settings.criterion in fits else None
    examined = choose_criterion(fits, settings) or requested or next(iter(fits))
    reference = "onset" if "onset" in fits and not fits["onset"].flagged else examined
    fit, tests, reference_tests = fits[examined], observations[examined], observations[reference]
    material = material.model_copy(update={"modulus": fit.modulus})

    reference_specimens = gather_specimens(reference_tests, fits[reference].modulus, settings)
    tensile_fits, tensile_notes = fit_tensile_points(reference_specimens, fits[reference], material, seed)
    estimates = compare_estimates(material, reference_tests, settings, observations.get("fracture"))
    diagnostics, compatibility = diagnose(tests, fit, settings), check_compatibility(fit)
    masing = check_masing(tests, loops) if loops else None
    calibrations = fits | tensile_fits | estimates.calibrations
    calibrations["compatible"] = _compatible(fit)
    calibrations["compatible_3d"] = fit_3d(gather_specimens(tests, fit.modulus, settings), seed, examined)
    others = [*notices, *tensile_notes, *estimates.warnings, *compatibility.warnings]
    others += masing.warnings if masing else []
    warnings = [*fit.warnings, *diagnostics.warnings, *_other_flags(fits, examined), *others]
    return GroupCalibration(
        calibrations=calibrations,
        criteria=list(fits),
        reference=reference,
        examined=examined,
        verdict=give_verdict(fits, settings, others, diagnostics, estimates),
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
    """The fit with the compatible K' and n', which follow from its Basquin and Coffin-Manson constants."""
    cyclic = {name: fit.compatible.get(name, Estimate()) for name in ("K", "n")}
    notices = [notice for notice in fit.warnings if notice.severity == "critical"]
    if cyclic["n"].value is None:
        message = "The compatible K' and n' are not computed, because they need valid Basquin and Coffin-Manson fits."
        notices.append(codes.NO_COMPATIBLE_CONSTANTS.notice(message))
    return related_fit(fit, fit.constants | cyclic, notices)


def _other_flags(fits: dict[str, Calibration], examined: str) -> list[Notice]:
    """One warning that points to the other flagged criteria. Their own warnings stay with their calibrations."""
    flagged = [name for name, fit in fits.items() if fit.flagged and name != examined]
    message = f"The constants fitted to the {listing(flagged)} lives are flagged as critical. Do not use them."
    return [codes.CRITERIA_FLAGGED.notice(message)] if flagged else []
