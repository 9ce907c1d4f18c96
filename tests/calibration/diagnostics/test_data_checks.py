import pytest

from tests.calibration.campaigns import campaign, changed, codes, fitted


def test_sound_campaigns_show_no_slip():
    assert not any(codes(fitted(campaign(seed, scatter=0.05))) for seed in range(30))


@pytest.mark.parametrize("specimens", [3, 8])
def test_points_taken_from_a_curve_do_not_pass_for_tests(specimens):
    fit = fitted(campaign(specimens=specimens, scatter=0, stress_scatter=0))
    assert codes(fit) == ["no_scatter"] and not fit.flagged


def test_rows_that_were_pasted_twice_are_named():
    tests = campaign()
    copies = [one.model_copy(update={"specimen": f"{one.specimen}b"}) for one in tests]
    (notice,) = fitted(tests + copies).warnings
    assert notice.code == "repeated_rows" and all(one.specimen in notice.message for one in copies)


def test_one_pair_of_like_replicates_and_like_runouts_are_no_copies():
    tests = campaign()
    assert codes(fitted([*tests, tests[0], *changed([tests[-1]] * 5, cycles=150_000, runout=True)])) == []


@pytest.mark.parametrize("limit", [1e6, 2.5e6])  # the second is 5,000,000 reversals
def test_a_round_longest_life_may_be_a_runout(limit):
    tests = campaign()
    (notice,) = fitted(tests[:-1] + changed(tests[-1:], cycles=limit)).warnings
    assert notice.code == "possible_runout" and "S08" in notice.message
    assert codes(fitted(tests[:-1] + changed(tests[-1:], cycles=limit, runout=True))) == []


def test_a_round_life_among_rounded_ones_is_no_sign_of_a_runout():
    tests = [one.model_copy(update={"cycles": float(f"{one.cycles:.2g}")}) for one in campaign()]
    assert codes(fitted(tests[:-1] + changed(tests[-1:], cycles=1e6))) == []
