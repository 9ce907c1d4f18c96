import json

import numpy as np
import pytest
from scipy.stats import CensoredData, norm

from benchmarks.estimates import classes, clean_metals, held_out, life_ratios, scores
from strainfit.calibration.estimates.bands import SCORES_FILE
from strainfit.calibration.estimates.compare import compare_estimates
from strainfit.calibration.estimates.methods import METHODS, EstimateMethod, _require
from strainfit.calibration.estimates.model import Estimates
from strainfit.laws.strain_life import StrainLife
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from tests.calibration.campaigns import campaign

# 30CrNiMo8 as Janković (2001) gives it, and a steel with round numbers.
JANKOVIC = Material(modulus=212_000, fracture_strength=2405, reduction_of_area=0.66)
STEEL = Material(family="steel", modulus=200_000, tensile_strength=800, reduction_of_area=0.6)


def values(material, name, observations=()):
    constants = compare_estimates(material, observations).calibrations[name].constants
    return {key: estimate.value for key, estimate in constants.items() if estimate.value is not None}


def but(material, **changes):
    return material.model_copy(update=changes)


def codes(estimates):
    return {notice.code: notice for notice in estimates.warnings}


@pytest.mark.parametrize(("name", "C"), [("coffin", 0.5394), ("martin", 0.3814)])
def test_coffin_and_martin_give_jankovics_columns(name, C):
    assert values(JANKOVIC, name) == pytest.approx({"C": C, "c": -0.5, "epsilon_f": C * 2**0.5}, abs=1e-4)


def test_without_a_reduction_of_area_the_estimates_that_need_it_are_left_out_with_a_note():
    estimates = compare_estimates(but(STEEL, reduction_of_area=None))
    assert set(estimates.calibrations) == {"uniform_material_law", "medians"}
    (notice,) = estimates.warnings
    assert notice.severity == "note"
    assert "reduction of area" in notice.message
    assert "Coffin, Martin, Universal slopes" in notice.message


def test_universal_slopes_give_mansons_strain_range():
    found = values(STEEL, "universal_slopes")
    curve = StrainLife(200_000, found["sigma_f"], found["b"], found["epsilon_f"], found["c"])
    cycles = np.array([10.0, 1e3, 1e5])
    assert 2 * curve.strain(cycles) == pytest.approx(3.5 * 0.004 * cycles**-0.12 + 0.91629**0.6 * cycles**-0.6, 1e-5)
    assert (found["B"], found["C"]) == pytest.approx((curve.B, curve.C))


@pytest.mark.parametrize(
    ("name", "family", "strength", "expected"),
    [
        ("uniform_material_law", "steel", 500, (750, -0.087, 0.59, -0.58, 825, 0.15)),
        ("uniform_material_law", "steel", 1400, (2100, -0.087, 0.295, -0.58, 2310, 0.15)),
        ("uniform_material_law", "aluminium", 400, (668, -0.095, 0.35, -0.69, 644, 0.11)),
        ("uniform_material_law", "titanium", 1000, (1670, -0.095, 0.35, -0.69, 1610, 0.11)),
        ("medians", "steel", 800, (1200, -0.09, 0.45, -0.59, None, None)),
        ("medians", "aluminium", 400, (760, -0.11, 0.28, -0.66, None, None)),
    ],
)
def test_each_family_has_its_own_formula(name, family, strength, expected):
    found = values(but(STEEL, family=family, tensile_strength=strength), name)
    assert tuple(map(found.get, ("sigma_f", "b", "epsilon_f", "c", "K", "n"))) == pytest.approx(expected)


def test_the_uniform_material_law_gives_no_negative_ductility():
    estimates = compare_estimates(but(STEEL, tensile_strength=2400))
    assert "uniform_material_law" not in estimates.calibrations
    assert "Uniform material law" in codes(estimates)["estimate_left_out"].message


def test_a_family_is_never_assumed_without_a_warning():
    assumed = compare_estimates(but(STEEL, family=None))
    assert assumed.family == "steel"
    assert codes(assumed)["family_assumed"].severity == "caution"
    unknown = compare_estimates(but(STEEL, family=None, modulus=115_000))
    assert set(unknown.calibrations) == {"coffin", "martin", "universal_slopes"}
    assert "`family`" in codes(unknown)["estimate_left_out"].message
    assert compare_estimates(STEEL).warnings == []


def test_with_fatigue_tests_the_warnings_of_the_estimates_are_notes():
    warnings = compare_estimates(but(STEEL, family=None, modulus=70_000), campaign()).warnings
    assert {notice.code: notice.severity for notice in warnings} == {
        "family_assumed": "note",
        "bands_from_steels": "note",
    }


def test_a_new_estimate_needs_only_its_entry_in_the_registry(monkeypatch):
    def formula(material):
        _, strength = _require(material, "modulus", "yield_strength")
        return {"sigma_f": 2 * strength, "b": -0.09, "epsilon_f": 0.5, "c": -0.6}

    monkeypatch.setitem(METHODS, "from_yield", EstimateMethod("From yield", formula))
    assert "`yield_strength`" in codes(compare_estimates(STEEL))["estimate_left_out"].message
    ranking = compare_estimates(but(STEEL, yield_strength=600), campaign()).ranking
    (added,) = (estimate for estimate in ranking if estimate.name == "from_yield")
    assert added.rank and added.whole_curve and added.band == []


def test_a_polymer_gets_no_estimate():
    assert compare_estimates(Material(modulus=1900, tensile_strength=48, reduction_of_area=0.2)).ranking == []


def test_another_metal_is_told_that_the_bands_are_those_of_steels():
    estimates = compare_estimates(but(STEEL, family="aluminium", modulus=70_000, tensile_strength=400))
    assert {one.name for one in estimates.ranking if one.band} == {"coffin", "martin", "universal_slopes"}
    assert codes(estimates)["bands_from_steels"].severity == "caution"


def test_without_tests_the_whole_curve_with_the_narrowest_band_comes_first():
    estimates = compare_estimates(STEEL)
    assert [one.whole_curve for one in estimates.ranking] == [True] * 3 + [False] * 2
    assert {one.rank for one in estimates.ranking} == {None}
    best = estimates.ranking[0]
    assert best.name == "uniform_material_law"
    curve = StrainLife(200_000, 1200, -0.087, 0.59 * 0.875, -0.58)
    for point in best.band:
        assert curve.cycles(point.amplitude) == pytest.approx(point.cycles)
        assert point.low < point.cycles / 4 < 2 * point.cycles < point.high
    assert Estimates.model_validate_json(estimates.model_dump_json()) == estimates


def test_a_hardened_steel_gets_a_band_that_reaches_lower():
    soft, hard = (
        next(one for one in compare_estimates(but(STEEL, tensile_strength=rm)).ranking if one.name == "medians")
        for rm in (800, 1800)
    )
    assert all(harder.low < softer.low / 5 for harder, softer in zip(hard.band, soft.band, strict=True))


def test_the_estimate_that_the_tests_follow_ranks_first():
    curve = StrainLife(200_000, 1200, -0.09, 0.45, -0.59)
    tests = [
        Observation(
            specimen=str(n), cycles=n, strain_amplitude=curve.strain(n), stress_amplitude=curve.stress_amplitude(n)
        )
        for n in (100, 1000, 10_000, 100_000)
    ]
    ranking = compare_estimates(STEEL, tests).ranking
    assert [one.rank for one in ranking] == list(range(1, len(METHODS) + 1))
    assert (ranking[0].name, ranking[0].miss.factor) == ("medians", pytest.approx(1))
    assert [one.miss.factor for one in ranking] == sorted(one.miss.factor for one in ranking)


def test_mansons_exponents_take_their_coefficient_from_the_tests_with_runouts_as_bounds():
    tests = campaign(seed=3, limit=150_000, own_plastic=True)
    runout = np.array([one.runout for one in tests])
    assert runout.any()
    for name, c in (("manson_initiation", -0.6), ("manson_fracture", -1 / 3)):
        heights = np.array([np.log(one.cycles) - np.log(one.plastic_strain_amplitude) / c for one in tests])
        height, _ = norm.fit(CensoredData.right_censored(heights, runout))
        found = values(Material(), name, tests)
        assert (found["c"], found["C"]) == pytest.approx((c, np.exp(-c * height)), rel=1e-3)


@pytest.fixture(scope="module")
def metals(reference_data):
    return clean_metals(reference_data / "tables" / "metals_constants.csv")


def test_the_shipped_bands_are_those_that_the_published_metals_give(metals):
    assert json.loads(SCORES_FILE.read_text(encoding="utf-8")) == scores(metals[0])


def test_every_row_of_the_published_metals_is_kept_or_counted(metals):
    kept, counts = metals
    removed = sum(count for rule, count in counts.items() if not rule.startswith(("rows", "kept")))
    assert len(kept) == counts["kept"] == counts["rows"] - removed
    assert not kept.duplicated(["TS", "sf", "b", "ef", "c"]).any()


def test_a_band_holds_metals_that_it_was_not_made_from(metals):
    for some in classes(metals[0]).values():
        assert 0.93 < held_out(life_ratios("universal_slopes", some)).to_numpy().mean() < 0.97
