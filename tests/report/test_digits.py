import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit.core.models import Estimate
from strainfit.report.cells import design_life_text, estimate_cell, life_cell
from strainfit.report.round_lives import round_amplitudes


def plain(text):
    return text.replace("\N{NARROW NO-BREAK SPACE}", "")


@pytest.mark.parametrize(
    ("numbers", "expected"),
    [
        ((504.53, 474.2, 540.1), ("505", "474 to 540")),
        ((2013.4, 1648.0, 2604.9), ("2010", "1650 to 2600")),
        ((-0.83041, -0.89843, -0.77191), ("-0.830", "-0.898 to -0.772")),
        ((11.37, 0.01234, 397.3), ("11", "0.012 to 400")),
        ((0.000123, -0.0312, 0.0347), ("0.000", "-0.031 to 0.035")),
        ((9.97, 7.5, 13.2), ("10", "7.5 to 13.2")),
        ((1.0791, 1.0791, 1.0791), ("1.079", "fixed")),
        ((1234.5, 812.3, None), ("1200", "above 810")),
        ((0.123456, None, None), ("0.1235", "")),
    ],
)
def test_a_constant_is_rounded_at_the_second_digit_of_half_its_interval(numbers, expected):
    cell = estimate_cell(Estimate(**dict(zip(("value", "low", "high"), numbers, strict=True))))
    assert (cell.text, cell.detail) == expected


def test_a_life_with_a_wide_interval_has_two_digits_and_a_design_life_is_rounded_down():
    life = Estimate(value=3571, low=703, high=51_234)
    assert (life_cell(life).text, plain(life_cell(life).detail)) == ("3600", "700 to 51000")
    assert [design_life_text(design, life) for design in (1999.9, 2000, 5.78, None)] == ["1900", "2000", "5.7", "–"]


@given(st.floats(1e-4, 1e6), st.floats(1.002, 100), st.floats(1.002, 100))
def test_rounding_keeps_the_order_and_moves_no_number_by_more_than_five_per_cent(value, below, above):
    numbers = value / below, value, value * above
    cell = estimate_cell(Estimate(low=numbers[0], value=value, high=numbers[2]))
    low, high = map(float, cell.detail.split(" to "))
    assert (low, float(cell.text), high) == pytest.approx(numbers, rel=0.05)
    assert low <= float(cell.text) <= high


@pytest.mark.parametrize(
    ("ends", "expected"),
    [
        ((0.00151, 0.00996), [0.01, 0.008, 0.006, 0.005, 0.004, 0.003, 0.002, 0.0015]),
        ((0.001, 0.05), [0.05, 0.02, 0.01, 0.005, 0.002, 0.001]),
        ((310, 460), [450, 425, 400, 375, 350, 325]),
        ((88, 131), [130, 120, 110, 100, 90]),
    ],
)
def test_round_amplitudes_cover_the_tested_range(ends, expected):
    assert round_amplitudes(*ends) == expected
