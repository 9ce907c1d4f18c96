from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit.core.errors import InputError
from strainfit.reduction.tensile.evaluate import evaluate_tensile
from tests.reduction.tensile.curves import METALS, STEEL, broken, noisy, unloaded, with_toe

STRAIN, STRESS = STEEL.curve()


def codes(tensile, severity=None):
    return {notice.code for notice in tensile.warnings if severity in (None, notice.severity)}


def assert_matches(tensile, metal=STEEL):
    assert tensile.modulus == pytest.approx(metal.modulus, rel=0.02)
    assert tensile.yield_strength == pytest.approx(metal.proof, rel=0.005)
    assert tensile.tensile_strength == pytest.approx(metal.strength, rel=0.002)
    assert tensile.fracture_strength == pytest.approx(2 * metal.at_fracture, rel=0.01)
    assert codes(tensile, "caution") == set()


def evaluated(strain, stress):
    return evaluate_tensile(strain, stress, area=20, fracture_area=10)


@pytest.mark.parametrize("name", ["steel", "austenitic", "aluminium", "hardened"])
def test_a_clean_curve_gives_its_properties_and_no_warning(name):
    tensile = evaluated(*broken(*METALS[name].curve(20_000)))
    assert_matches(tensile, METALS[name])
    assert tensile.uniform_elongation == pytest.approx(METALS[name].uniform, rel=0.01)
    assert (tensile.reduction_of_area, tensile.fracture_ductility) == pytest.approx((0.5, np.log(2)))
    assert (tensile.warnings, tensile.upper_yield_strength) == ([], None)


def with_spikes(strain, stress):
    strain, stress = strain.copy(), stress.copy()
    stress[[20, 900, 2000]] += [300, 150, -400]
    strain[[30, 500]] += [0.01, -0.02]
    return strain, stress


def idling(strain, stress):
    return np.append(np.zeros(500), strain), np.append(np.zeros(500), stress)


def ringing(strain, stress):
    after = 300 * np.cos(2.0 * np.arange(1, 60)) * 0.9 ** np.arange(1, 60)
    return np.append(strain, np.full(59, 0.4)), np.append(stress, after)


SPOILED = {
    "toe": broken(*with_toe(STRAIN, STRESS, 1e-3, 120)),
    "lagging extensometer": broken(*with_toe(STRAIN, STRESS, -1.5e-4, 120)),
    "strain offset": broken(STRAIN - 0.003, STRESS),
    "preload": broken(STRAIN[12:] - STRAIN[12], STRESS[12:]),
    "idle start": noisy(*broken(*idling(STRAIN, STRESS)), 2e-6, 0.3),
    "noise": noisy(*broken(*STEEL.curve(40_000)), 5e-5, 2.5),
    "spikes": broken(*with_spikes(STRAIN, STRESS)),
    "unloading loops": broken(*unloaded(*unloaded(STRAIN, STRESS, 0.015, STEEL.modulus), 0.0015, STEEL.modulus)),
    "filtered drop": broken(STRAIN, STRESS, fall=8),
    "drop as the last sample": broken(STRAIN, STRESS, rest=0),
    "ringing": ringing(STRAIN, STRESS),
    "no drop": (STRAIN, STRESS),
}


@pytest.mark.parametrize("fault", SPOILED)
def test_the_faults_of_real_records_change_nothing(fault):
    assert_matches(evaluated(*SPOILED[fault]))


def test_what_was_repaired_or_assumed_is_said():
    assert codes(evaluated(*SPOILED["spikes"])) == {"spikes_removed"}
    assert codes(evaluated(*SPOILED["no drop"])) == {"no_final_drop"}


@pytest.mark.parametrize("after", [0.02, 0.0, 0.3, np.nan])
def test_an_extensometer_that_is_taken_off_costs_only_the_rest_of_the_curve(after):
    tensile = evaluated(*broken(np.where(STRAIN > 0.02, after, STRAIN), STRESS))
    assert_matches(tensile)
    assert (codes(tensile), tensile.uniform_elongation) == ({"strain_ends_early"}, None)
    assert tensile.curve.strain[-1] == pytest.approx(0.02, abs=2e-4)


def test_an_extensometer_that_freezes_before_yield_gives_no_proof_stress():
    tensile = evaluated(*broken(np.minimum(STRAIN, 0.002), STRESS))
    assert (tensile.modulus, tensile.yield_strength) == (pytest.approx(STEEL.modulus, rel=0.02), None)
    assert tensile.tensile_strength == pytest.approx(STEEL.strength, rel=0.002)


def mild_steel(until):
    strain = np.arange(0, until, 2e-5)
    corners = [(0, 0), (0.0016, 328), (0.0022, 290), (0.02, 290), (0.08, 400), (0.2, 430), (0.25, 420), (0.33, 320)]
    return strain, np.interp(strain, *np.transpose(corners))


def test_the_waves_of_a_one_sided_extensometer_are_averaged_over_the_whole_elastic_range():
    strain, stress = mild_steel(0.33)
    waves = 1.5e-5 * np.cos(np.minimum(strain / 0.0016, 0.9) / 0.45 * np.pi * 0.9)
    assert evaluated(*broken(strain + waves, stress)).modulus == pytest.approx(205_000, rel=0.015)


def test_a_yield_point_gives_the_upper_yield_strength_and_a_proof_stress_on_the_plateau():
    tensile = evaluated(*broken(*mild_steel(0.33)))
    found = (tensile.modulus, tensile.upper_yield_strength, tensile.yield_strength, tensile.tensile_strength)
    assert found == pytest.approx((205_000, 328, 290, 430), rel=1e-3)


@pytest.mark.parametrize(
    "curve",
    [
        (STRAIN[:400], STRESS[:400]),
        noisy(STRAIN[:1200], STRESS[:1200], 1e-5, 2),
        [channel[:380] for channel in unloaded(STRAIN, STRESS, STRAIN[330], STEEL.modulus)],
        (
            STRAIN[:900],
            STRESS[:900] - 15 * (STRAIN[:900] > 0.01) * (np.arange(900) % 23 > 1) * (1 - np.arange(900) % 23 / 23),
        ),
        mild_steel(0.015),
    ],
    ids=["cut", "cut and noisy", "stopped and unloaded", "cut in a serration", "cut on the yield plateau"],
)
def test_a_test_that_ends_before_its_maximum_has_no_tensile_strength(curve):
    tensile = evaluated(*curve)
    assert (tensile.tensile_strength, tensile.fracture_strength) == (None, None)
    assert tensile.yield_strength is not None
    assert codes(tensile, "caution") == {"ends_before_maximum", "no_fracture_force"}


def test_a_brittle_specimen_has_a_strength_and_no_proof_stress():
    strain = np.linspace(0, 0.004, 400)
    tensile = evaluate_tensile(*broken(strain, 200_000 * strain))
    assert (tensile.modulus, tensile.tensile_strength) == pytest.approx((200_000, 800))
    assert tensile.yield_strength is None
    assert codes(tensile) == {"no_yield", "no_necking", "no_fracture_area"}


def test_a_specimen_that_broke_without_a_neck_needs_no_drop_in_its_record():
    tensile = evaluate_tensile(STRAIN[:600], STRESS[:600], area=20, fracture_area=19.2)
    assert (tensile.tensile_strength, tensile.fracture_strength) == pytest.approx((STRESS[599], STRESS[599] / 0.96))


def test_a_force_that_sinks_to_nothing_has_no_value_at_fracture():
    tensile = evaluated(*replace(STEEL, at_fracture=30).curve())
    assert (tensile.fracture_strength, codes(tensile)) == (None, {"no_fracture_force"})


@pytest.mark.parametrize(
    "curve",
    [
        METALS["copper"].curve(20_000),
        STEEL.curve(500),
        noisy(*METALS["austenitic"].curve(20_000), 1e-4, 1),
        with_toe(*METALS["austenitic"].curve(20_000), 1e-3, 50),
    ],
    ids=["curved throughout", "few samples", "noisy", "large toe"],
)
def test_a_doubtful_modulus_is_said_to_be(curve):
    assert "modulus_unsure" in codes(evaluated(*curve), "caution")


@pytest.mark.parametrize("curve", [(None, STRESS), METALS["austenitic"].curve(100)], ids=["no strain", "coarse"])
def test_without_an_elastic_line_only_the_strengths_remain(curve):
    tensile = evaluated(*curve)
    assert (tensile.modulus, tensile.yield_strength) == (None, None)
    assert tensile.tensile_strength == pytest.approx(curve[1].max())
    assert "no_elastic_line" in codes(tensile)


def test_the_thinned_curve_starts_at_the_origin_and_follows_the_test_without_its_toe():
    curve = evaluated(*broken(*with_toe(*unloaded(STRAIN, STRESS, 0.015, STEEL.modulus), 1e-3, 120))).curve
    assert len(curve.strain) < 200
    assert np.all(np.diff(curve.strain) > 0)
    assert curve.stress == pytest.approx(np.interp(curve.strain, STRAIN, STRESS), abs=12)
    assert curve.strain[-1] == pytest.approx(STRAIN[-1], abs=2e-4)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((STRAIN, -STRESS), "never rises in tension"),
        ((STRAIN, 0 * STRESS), "never rises in tension"),
        ((100 * STRAIN, STRESS), "per cent"),
        ((100 * STRAIN, STRESS / 4), "per cent"),
        ((STRAIN[:5], STRESS[:5]), "only 5 samples"),
        ((STRAIN[1:], STRESS), "same length"),
        ((np.sin(np.arange(900) / 9) / 100, 400 * np.sin(np.arange(900) / 9)), "cycles"),
        ((STRAIN, STRESS, 20, 25), "area after fracture"),
    ],
)
def test_what_is_no_tensile_test_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        evaluate_tensile(*arguments)


@pytest.mark.filterwarnings("error")
@given(
    st.lists(
        st.tuples(st.integers(-100, 3000).map(lambda steps: steps * 1e-4), st.integers(-50, 900)),
        min_size=2,
        max_size=8,
    ),
    st.integers(1, 60),
)
def test_any_path_ends_in_a_result_or_a_refusal(corners, samples):
    places = np.linspace(0, len(corners), samples * len(corners) + 1)
    strain, stress = (
        np.interp(places, range(len(corners) + 1), [0, *channel]) for channel in zip(*corners, strict=True)
    )
    try:
        tensile = evaluated(strain, stress)
    except InputError as error:
        assert error.remedy
    else:
        assert tensile.warnings or None not in (tensile.modulus, tensile.yield_strength, tensile.tensile_strength)
        assert tensile.tensile_strength is None or tensile.tensile_strength <= stress.max() * (1 + 1e-9)
