"""The sections on diagnostics, compatibility and estimates."""

import pytest

from strainfit.calibration.group import calibrate_group
from strainfit.model.material import Material
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.reduction.table import Loop
from strainfit.report.document import Picture, ReportTable
from strainfit.report.figures.gallery import Gallery
from strainfit.report.sections import compatibility, diagnostics, estimates
from strainfit.results.model import GroupResults
from tests.calibration.campaigns import MODULUS, STEEL, campaign
from tests.calibration.diagnostics.faults import with_outlier

MATERIAL = Material(family="steel", modulus=MODULUS, tensile_strength=700, reduction_of_area=0.55)


def group(tests, material=MATERIAL, loops=None):
    settings = CalibrationSettings()
    calibrated = calibrate_group({"onset": tests} if tests else {}, material, settings, 0, loops)
    return GroupResults(**dict(calibrated), name="G", material=material, settings=settings)


def shown(module, results, folder):
    section = module.section(results, Gallery(folder))
    pictures = [part for part in section.parts if isinstance(part, Picture)]
    assert pictures
    assert all((folder / picture.file).stat().st_size > 5000 for picture in pictures)
    return section, [part for part in section.parts if isinstance(part, ReportTable)]


@pytest.fixture(scope="module")
def tested():
    tests = with_outlier(campaign(specimens=15, limit=200_000))
    loops = {one.specimen: Loop(1, *STEEL.compatible_curve().masing_loop(one.strain_amplitude)) for one in tests}
    return group(tests, loops=loops)


def test_the_estimates_stand_in_their_rank_with_their_bands(tested, tmp_path):
    section, (ranked, bands) = shown(estimates, tested, tmp_path)
    assert [row[0].text for row in ranked.rows] == [f"{one.rank}. {one.title}" for one in tested.estimates.ranking]
    assert len(bands.rows) == 5
    assert "Manson" not in section.remark


def test_a_tensile_test_alone_shows_the_estimates_and_nothing_else(tmp_path):
    untested = group([])
    section, (constants, bands) = shown(estimates, untested, tmp_path)
    assert (section.remark, len(constants.rows), len(bands.rows)) == ("For preliminary design only", 5, 5)
    assert [module.section(untested, Gallery(tmp_path)) for module in (diagnostics, compatibility)] == [None, None]


def test_tests_alone_show_mansons_exponents(tmp_path):
    _, (ranked,) = shown(estimates, group(campaign(), Material(modulus=MODULUS)), tmp_path)
    assert [row[0].detail for row in ranked.rows] == ["C is fitted"] * 2


def test_the_diagnostics_name_the_outlier(tested, tmp_path):
    section, (_, influential) = shown(diagnostics, tested, tmp_path)
    assert section.remark == "1 warning"
    assert {row[0] for row in influential.rows if row[-1] == "outlier"} == {"S08"}


def test_the_compatibility_section_gives_both_conclusions(tested, tmp_path):
    section, (sets, _) = shown(compatibility, tested, tmp_path)
    assert section.remark == "The constants are compatible. The loops show Masing behaviour"
    assert [row[0].text for row in sets.rows] == ["Separate fits", "Compatible", "3D method"]
