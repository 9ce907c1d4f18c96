import pytest

from strainfit.core.errors import InputError
from strainfit.io.tables.results import read_results


@pytest.fixture
def read(tmp_path):
    def read(headings, cells, **options):
        (tmp_path / "table.csv").write_text(f"{headings},cycles\n{cells},5000\n{cells},7000\n", encoding="utf-8")
        table = read_results(tmp_path / "table.csv", **options)
        return table.groups["all"][0], [notice.code for notice in table.notices]

    return read


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("stress_amplitude,R", "270,0.1"),
        ("Δσ (MPa),Stress ratio R", "540,R = 0.1"),
        ("σmax (GPa),R-ratio", "0.6,0.1"),
        ("Min stress,Load ratio", "60,0.1"),
        ("Mean stress,Rσ", "330,0.1"),
        ("Oberspannung,Spannungsverhältnis", "600,0.1"),
        ("Smax,Smin/Smax", "600,0.1"),
        ("σa,σm", "270,330"),
        ("σa,σmax", "270,600"),
        ("σa,σmin", "270,60"),
        ("σm,σmax", "330,600"),
        ("σmax,σmin,R [-]", "600,60,0.1"),
        ("εa,σa,σm,R", "0.002,270,330,0.1"),
    ],
)
def test_any_two_values_give_a_cycle_from_60_to_600_mpa(read, headings, cells):
    row, codes = read(headings, cells)
    assert (row.stress_amplitude, row.mean_stress, codes) == (pytest.approx(270), pytest.approx(330), [])


@pytest.mark.parametrize(("ratio", "mean"), [("-1", 0), ("0", 90), ("-inf", -90), ("−∞", -90), ("10", -110)])
def test_the_mean_of_special_ratios(read, ratio, mean):
    assert read("σa,stress_ratio", f"90,{ratio}")[0].mean_stress == pytest.approx(mean)


@pytest.mark.parametrize(
    ("headings", "cells", "codes"),
    [
        ("εa,σa,Rε", "0.005,400,0", []),
        ("εmax (%),σa,Strain ratio", "1,400,0", []),
        ("εmax,εmin,σa,R", "0.01,0,400,0", []),
        ("εa,σa,R", "0.005,400,0", ["ratio_assumed"]),
    ],
)
def test_a_strain_ratio_gives_no_mean_stress(read, headings, cells, codes):
    row, found = read(headings, cells)
    assert (row.strain_amplitude, row.mean_strain) == pytest.approx((0.005, 0.005))
    assert (row.strain_ratio, row.stress_ratio, row.mean_stress, found) == (0, None, None, codes)


def test_fully_reversed_tests_keep_their_small_mean_stress(read):
    row, codes = read("εa,σa,σm,R", "0.005,400,-12,-1")
    assert (row.mean_stress, codes) == (-12, [])


def test_a_ratio_that_contradicts_the_other_columns_is_not_used(read):
    row, codes = read("σa,σmax,R", "540,600,0.1")
    assert (row.mean_stress, row.stress_ratio, codes) == (60, None, ["ratio_contradicted"])


@pytest.mark.parametrize(("heading", "cell"), [("R", "1"), ("R", "A"), ("R (mm)", "0.5"), ("Poisson ratio", "0.3")])
def test_other_columns_are_not_taken_for_a_ratio(read, heading, cell):
    row, codes = read(f"σa,{heading}", f"270,{cell}")
    assert (row.mean_stress, codes) == (None, ["columns_not_used"])


@pytest.mark.parametrize(("cells", "said"), [("600,10", "negative amplitude"), ("600,1", "not the ratio")])
def test_an_impossible_cycle_is_refused(read, cells, said):
    with pytest.raises(InputError, match=said):
        read("σmax,stress_ratio", cells)
