import pytest

from strainfit import InputError, load_card


def test_walkers_exponent_may_have_an_interval():
    card = load_card({"walker_gamma": 0.6, "intervals": {"walker_gamma": {"low": 0.5, "high": 0.7}}})
    assert (card.walker_gamma, card.stress_ratio, card.warnings) == (0.6, -1, [])


def test_constants_at_another_ratio_carry_a_warning():
    assert [notice.code for notice in load_card({"stress_ratio": 0.1}).warnings] == ["not_fully_reversed"]


@pytest.mark.parametrize(("key", "value"), [("walker_gamma", 60), ("stress_ratio", 1)])
def test_impossible_values_are_refused(key, value):
    with pytest.raises(InputError, match=key):
        load_card({key: value})
