import pytest

from tests.calibration.campaigns import campaign, changed, codes, fitted


def test_valid_campaigns_get_no_warning():
    assert not any(codes(fitted(campaign(seed, scatter=0.05))) for seed in range(30))


def test_a_stress_range_given_as_an_amplitude_exceeds_the_elastic_line():
    tests = campaign(own_plastic=True)
    fit = fitted(tests[:-1] + changed(tests[-1:], stress_amplitude=2 * tests[-1].stress_amplitude))
    assert "strains_do_not_add_up" not in codes(fit)
    assert "S08" in fit.warnings[codes(fit).index("stress_exceeds_elastic_line")].message


@pytest.mark.parametrize(("factor", "expected"), [(2, ["strains_do_not_add_up"]), (1.1, [])])
def test_a_plastic_strain_range_given_as_an_amplitude_does_not_add_up(factor, expected):
    first, *others = campaign(own_plastic=True)
    wrong = changed([first], plastic_strain_amplitude=factor * first.plastic_strain_amplitude)
    assert codes(fitted(wrong + others)) == expected


@pytest.mark.parametrize("specimens", [3, 8])
def test_points_taken_from_a_curve_are_detected(specimens):
    fit = fitted(campaign(specimens=specimens, scatter=0, stress_scatter=0))
    assert codes(fit) == ["no_scatter"] and not fit.flagged


def test_rows_that_were_pasted_twice_are_named():
    tests = campaign()
    copies = [one.model_copy(update={"specimen": f"{one.specimen}b"}) for one in tests]
    (notice,) = fitted(tests + copies).warnings
    assert notice.code == "repeated_rows" and all(one.specimen in notice.message for one in copies)


def test_one_pair_of_identical_replicates_and_identical_runouts_are_accepted():
    tests = campaign()
    assert codes(fitted([*tests, tests[0], *changed([tests[-1]] * 5, cycles=150_000, runout=True)])) == []


@pytest.mark.parametrize("limit", [1e6, 2.5e6])  # the second is 5,000,000 reversals
def test_a_round_longest_life_may_be_a_runout(limit):
    tests = campaign()
    (notice,) = fitted(tests[:-1] + changed(tests[-1:], cycles=limit)).warnings
    assert notice.code == "possible_runout" and "S08" in notice.message
    assert "possible_runout" not in codes(fitted(tests[:-1] + changed(tests[-1:], cycles=limit, runout=True)))


def test_a_round_life_among_rounded_ones_is_no_sign_of_a_runout():
    tests = [one.model_copy(update={"cycles": float(f"{one.cycles:.2g}")}) for one in campaign()]
    assert codes(fitted(tests[:-1] + changed(tests[-1:], cycles=1e6))) == []
