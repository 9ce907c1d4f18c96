from strainfit.core.models import Notice
from strainfit.model.material import Material
from strainfit.reduction.tensile.merge import merge_material
from strainfit.reduction.tensile.model import Tensile

TESTS = {
    "T1": Tensile(modulus=204_000, tensile_strength=790, reduction_of_area=0.5),
    "T2": Tensile(modulus=208_000, tensile_strength=800),
    "T3": Tensile(modulus=205_000, tensile_strength=830),
}


def codes(notices):
    return [notice.code for notice in notices]


def test_the_tests_fill_in_what_the_config_lacks_by_their_median():
    material, notices = merge_material(Material(name="S", modulus=210_000), TESTS)
    assert material == Material(name="S", modulus=210_000, tensile_strength=800, reduction_of_area=0.5)
    assert codes(notices) == ["tensile_values_used"]


def test_a_typed_value_wins_but_not_in_silence_when_the_tests_disagree():
    material, notices = merge_material(Material(tensile_strength=1000), TESTS)
    assert material.tensile_strength == 1000
    assert "tensile_disagrees" in codes(notices)


def test_tests_that_are_not_of_one_material_are_named():
    _, notices = merge_material(Material(), TESTS | {"T4": Tensile(tensile_strength=500)})
    assert "(T4)" in next(notice.message for notice in notices if notice.code == "tensile_scatter")


def test_an_unsure_modulus_is_not_passed_on():
    doubt = Notice(code="modulus_unsure", message="E is unsure.")
    material, _ = merge_material(Material(), {"T": Tensile(modulus=100_000, tensile_strength=216, warnings=[doubt])})
    assert material == Material(tensile_strength=216)


def test_no_tests_change_nothing():
    assert merge_material(Material(modulus=70_000), {}) == (Material(modulus=70_000), [])
