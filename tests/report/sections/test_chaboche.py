from strainfit.calibration.chaboche.curve import fit_cyclic_curve
from strainfit.calibration.chaboche.fit import fit_chaboche
from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.cards import ChabocheSettings
from strainfit.report.document import Paragraph, Picture, ReportTable, Warnings
from strainfit.report.figures.gallery import Gallery
from strainfit.report.sections.chaboche import section
from tests.calibration.chaboche.specimens import cycled
from tests.report.campaigns import group, parts_of, rows


def shown(fit, folder):
    return section(group("steel", rows()).model_copy(update={"chaboche": fit}), Gallery(folder))


def test_a_fit_to_loops_shows_its_error_its_undetermined_constants_and_its_overlays(tmp_path):
    specimens = {f"${each}$": cycled([each] * 120, loops=(10, 60)) for each in (0.004, 0.01)}
    fit = fit_chaboche(specimens, None, None, ChabocheSettings(backstresses=3))
    found = shown(fit, tmp_path)
    assert f"{fit.error.rms:.3g} MPa" in found.remark
    constants, errors = parts_of(found, ReportTable)
    assert any(row[-1].startswith("no: ") for row in constants.rows)
    assert {row[0] for row in errors.rows} == set(specimens)
    assert [(tmp_path / picture.file).exists() for picture in parts_of(found, Picture)] == [True, True]


def test_a_fit_to_the_cyclic_curve_says_so(tmp_path):
    found = shown(fit_cyclic_curve(RambergOsgood(207000, 1655, 0.131)), tmp_path)
    assert "cyclic curve (K', n') alone" in parts_of(found, Paragraph)[0].text
    assert len(parts_of(found, Picture)) == 1


def test_a_failure_gives_its_reason_and_no_fit_no_section(tmp_path):
    [warnings] = parts_of(shown(ChabocheFit.failed("It broke."), tmp_path), Warnings)
    assert "It broke." in warnings.notices[0].message
    assert shown(None, tmp_path) is None
