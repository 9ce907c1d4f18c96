"""The scatter, the cut-off and the code of Nastran's MATFTG and OptiStruct's MATFAT. The campaigns are simulated."""

import numpy as np
import pytest

from strainfit import InputError, write_solver_card
from strainfit.cards.from_fit import card_of_fit
from strainfit.model.material import Material
from tests.assessment.samples import changed, codes
from tests.assessment.test_life_curve import card_of
from tests.calibration.campaigns import MODULUS, campaign, fitted
from tests.cards.formats.test_layouts import nastran_fields
from tests.cards.groups import STEEL, built
from tests.cards.samples import DESIGN, PER_MEGAPASCAL, card, text, typed

BOTH = pytest.mark.parametrize("format", ["nastran", "optistruct"])


@pytest.mark.parametrize("regress", ["life", "amplitude"])
def test_the_standard_errors_are_those_of_log_strain_about_the_fitted_lines(regress):
    tests = campaign(2, specimens=15, own_plastic=True, lives=(300, 30_000))
    fit = card_of_fit(fitted(tests, regress=regress), Material(modulus=MODULUS, tensile_strength=700), [], {})
    names = ("cycles", "stress_amplitude", "plastic_strain_amplitude")
    cycles, stress, plastic = np.log10([[getattr(test, name) for test in tests] for name in names])
    residuals = [
        stress - np.log10(fit.sigma_f) - fit.b * (cycles + np.log10(2)),
        plastic - np.log10(fit.epsilon_f) - fit.c * (cycles + np.log10(2)),
        plastic - (stress - np.log10(fit.K)) / fit.n,
    ]
    expected = np.sqrt(np.sum(np.square(residuals), axis=1) / (len(tests) - 2))
    *_, line = nastran_fields(write_solver_card(fit, "nastran").text)
    assert line[:2] == ["", ""]
    assert list(map(float, line[2:4])) == pytest.approx(expected[:2], rel=1e-3)
    # The scatter of the cyclic curve comes from a regression with the set strain as its instrument.
    assert float(line[4]) == pytest.approx(expected[2], rel=0.03)


@pytest.mark.parametrize(("units", "unit"), [("mm-MPa", "MPA"), ("SI", "PA"), ("inch-psi", "PSI")])
def test_the_layout_of_matfat(units, unit):
    scale = PER_MEGAPASCAL[units]
    mat1, head, static, en, scatter = nastran_fields(write_solver_card(card(), "optistruct", units, 42).text)
    assert (mat1[:2], head, static[:2], en[:2]) == (["MAT1", "42"], ["MATFAT", "42", unit], ["", "STATIC"], ["", "EN"])
    assert list(map(float, static[2:])) == pytest.approx([1103 * scale, 1172 * scale], rel=1e-5)
    expected = [1758 * scale, -0.0977, -0.774, 2.12, 0.131, 1655 * scale]
    assert list(map(float, en[2:])) == pytest.approx(expected, rel=1e-5)
    assert scatter == ["", "", "0.02", "0.11"]


@BOTH
def test_without_scatter_the_card_says_that_every_survival_gives_the_median(format):
    written = write_solver_card(card(scatter=None), format)
    assert nastran_fields(written.text)[-1][1] == "EN" and codes(written) == ["card_without_scatter"]


@BOTH
def test_a_design_curve_does_not_count_the_scatter_twice(format):
    written = write_solver_card(card(design=DESIGN).on_curve("design"), format)
    assert nastran_fields(written.text)[-1][1] == "EN" and codes(written) == ["design_curve"]


@BOTH
def test_the_cut_off_is_blank_unless_the_tests_reach_beyond_it(format):
    assert nastran_fields(text(format, valid_range=(100, 1e8)))[3][8:] == []
    assert float(nastran_fields(text(format, valid_range=(100, 1e9)))[3][8]) == 2e9


def test_the_code_follows_the_tensile_strength(strainfit, tmp_path):
    path = typed(tmp_path, tensile_strength=1172, nastran_code=99)
    assert nastran_fields(strainfit("card", path, "--format", "nastran").stdout)[2][3:] == ["1172.0", "99"]
    assert nastran_fields(strainfit("card", path, "--format", "nastran", "--nastran-code", 13).stdout)[2][4] == "13"
    assert nastran_fields(built(material=changed(STEEL, nastran_code=7)).texts["20C.nastran.bdf"])[2][4] == "7"


@BOTH
def test_equivalent_constants_take_the_scatter_of_the_life_curve(format):
    only_curve = changed(card_of("sound"), sigma_f=None, b=None, epsilon_f=None, c=None, tensile_strength=700)
    written = write_solver_card(only_curve, format)
    *_, en, scatter = nastran_fields(written.text)
    sigma_f, b, c, epsilon_f = map(float, en[2:6])
    lives = np.array([1000, 10_000, 100_000])
    elastic, plastic = sigma_f / MODULUS * (2 * lives) ** b, epsilon_f * (2 * lives) ** c
    lowered = elastic / 10 ** float(scatter[2]) + plastic / 10 ** float(scatter[3])
    curve = only_curve.life_curve
    assert np.log10(curve.cycles(lowered) / lives) == pytest.approx(curve.scatter_at(lives), rel=0.3)
    assert "equivalent_constants" in codes(written) and "solver_scatter_too_small" not in codes(written)
    with pytest.raises(InputError, match="only as a table"):
        write_solver_card(card_of("S-N"), format)


def test_standard_errors_that_understate_the_scatter_of_long_lives_are_warned_of():
    fit = changed(
        card_of("sound"), tensile_strength=700, scatter=card(scatter={"elastic": 0.005, "plastic": 0.05}).scatter
    )
    assert "solver_scatter_too_small" in codes(write_solver_card(fit, "nastran"))
