from strainfit.calibration.estimates.compare import compare_estimates
from strainfit.calibration.model import Calibration, all_constants
from strainfit.calibration.verdict import MAX_WARNINGS, give_verdict
from strainfit.core.models import Estimate, Notice
from strainfit.model.material import Material
from strainfit.model.settings.calibration import CalibrationSettings

DEFAULTS = CalibrationSettings()
FLAG = Notice(code="b_not_negative", message="b is not negative.", severity="critical")


def fit(c=-0.6, flagged=False):
    constants = all_constants({"c": Estimate(value=c)})
    return Calibration(constants=constants, valid_range=(100, 1e5), flagged=flagged, warnings=[FLAG] * flagged)


def notice(code, severity="caution", message=None):
    return Notice(code=code, message=message or f"{code}.", severity=severity)


def test_the_first_criterion_is_recommended_with_its_range_and_no_warning():
    verdict = give_verdict({"onset": fit(-0.8), "fracture": fit(-0.6)}, DEFAULTS, [notice("done", "note")])
    assert (verdict.calibration, verdict.criterion, verdict.valid_range) == ("onset", "onset", (100, 1e5))
    assert (verdict.constants["c"].value, verdict.warnings) == (-0.8, [])


def test_a_fall_back_to_another_criterion_is_the_first_warning():
    verdict = give_verdict({"onset": fit(flagged=True), "fracture": fit()}, DEFAULTS, [notice("curvature")])
    assert verdict.criterion == "fracture"
    assert [warning.code for warning in verdict.warnings] == ["criterion_replaced", "curvature"]


def test_the_criterion_of_the_config_is_used_and_never_replaced():
    asked = CalibrationSettings(criterion="fracture")
    assert give_verdict({"onset": fit(), "fracture": fit()}, asked).criterion == "fracture"
    refused = give_verdict({"onset": fit(), "fracture": fit(flagged=True)}, asked)
    assert (refused.calibration, refused.constants) == (None, {})
    assert "valid for onset" in refused.reason


def test_a_criterion_of_the_config_that_has_no_lives_is_not_replaced_in_silence():
    verdict = give_verdict({"reported": fit()}, CalibrationSettings(criterion="onset"))
    assert verdict.criterion == "reported"
    assert [warning.code for warning in verdict.warnings] == ["criterion_replaced"]


def test_flagged_fits_give_no_constants_but_their_reason():
    fits = {"onset": fit(flagged=True), "fracture": fit(flagged=True)}
    verdict = give_verdict(fits, DEFAULTS, [notice("mixed_strain_rates"), FLAG])
    assert (verdict.calibration, verdict.constants, verdict.valid_range) == (None, {}, None)
    assert FLAG.message in verdict.reason
    assert [warning.code for warning in verdict.warnings] == ["b_not_negative", "mixed_strain_rates"]


def test_many_flags_do_not_hide_their_likely_cause():
    flags = [FLAG, *(notice(f"flag_{number}", "critical") for number in range(MAX_WARNINGS))]
    flagged = fit(flagged=True).model_copy(update={"warnings": flags})
    verdict = give_verdict({"onset": flagged}, DEFAULTS, [notice("mixed_strain_rates")])
    assert [warning.code for warning in verdict.warnings] == ["b_not_negative", "mixed_strain_rates"]
    assert verdict.further_warnings == MAX_WARNINGS


def test_a_fit_with_no_constants_is_not_recommended():
    assert give_verdict({"reported": fit(c=None)}, DEFAULTS).calibration is None


def test_the_warnings_are_few_and_ranked_and_one_kind_cannot_crowd_out_the_others():
    outliers = [notice("outlier", message=f"Specimen {number}.") for number in range(MAX_WARNINGS)]
    others = [notice(code) for code in ("unusual_constant", "anything_else", "mixed_temperatures")]
    verdict = give_verdict({"onset": fit()}, DEFAULTS, [*outliers, *others])
    codes = [warning.code for warning in verdict.warnings]
    assert codes == ["mixed_temperatures", "outlier", "anything_else", "unusual_constant", "outlier"]
    assert verdict.further_warnings == 3


def test_a_tensile_test_alone_gives_an_estimate_with_its_width_and_no_recommendation():
    estimates = compare_estimates(Material(family="steel", modulus=200_000, tensile_strength=800))
    verdict = give_verdict({}, DEFAULTS, estimates=estimates)
    assert (verdict.calibration, verdict.constants, verdict.estimate) == (None, {}, "uniform_material_law")
    point = next(point for point in estimates.ranking[0].band if point.cycles == 10_000)
    assert f"from {point.low:.0f} to {point.high:.0f} cycles" in verdict.reason
