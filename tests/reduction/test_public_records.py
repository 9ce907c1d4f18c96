import csv

import numpy as np
import pytest

from tests.reduction.alloy617 import errors, reduced_tests


@pytest.fixture(scope="module")
def alloy617(reference_data):
    return list(reduced_tests(reference_data))


# Limits of the median, the upper quartile and the largest error. Each is about a tenth above the measured value.
LIMITS = {
    "stress amplitude": (0.0045, 0.0095, 0.063),
    "loop width": (0.005, 0.027, 0.34),
    "strain rate": (0.011, 0.016, 0.032),
    "modulus": (0.031, 0.049, 0.105),
}


@pytest.mark.parametrize("name", LIMITS)
def test_stable_loops_match_the_laboratory(alloy617, name):
    found = {row["sample"]: abs(errors(row, summary)[name]) for row, summary in alloy617}
    assert len(found) == 24
    assert [sample for sample in found if np.isnan(found[sample])] == (["43-17"] if name == "modulus" else [])
    np.testing.assert_array_less(np.nanquantile(list(found.values()), [0.5, 0.75, 1]), LIMITS[name])


def test_the_modulus_of_the_loops_is_that_of_the_tensile_test(alloy617):
    moduli = [summary.modulus for row, summary in alloy617 if row["T_C"] == "850"]
    assert np.median(moduli) == pytest.approx(153_000, rel=0.03)


def test_serrated_loops_are_not_taken_for_load_control_or_steps(alloy617):
    assert {(summary.control, summary.constant_amplitude) for _, summary in alloy617} == {("strain", True)}


def test_restarts_are_reported_and_only_they(alloy617):
    def having(code):
        return {row["sample"] for row, summary in alloy617 if code in {each.code for each in summary.warnings}}

    assert having("time_runs_backwards") == {"416-3", "416-9", "416-15"}
    assert having("counts_disagree") | having("counter_and_clock_disagree") == set()


def test_polymer_logs_match_the_half_life_values_of_their_author(reference_data, strainfit):
    folder = reference_data / "instron-polymer"
    with (folder / "HalfLifeData.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        answer = strainfit.json("reduce", folder / "fatigue" / row["FileName"], "--modulus", 1902)
        stable = answer["lives"]["fracture"]["stable"]
        assert answer["cycles"] == int(row["MaxCycles"])
        assert stable["stress_amplitude"] == pytest.approx(float(row["StressAmp"]) / 1e6, rel=0.02)
        assert stable["strain_amplitude"] == pytest.approx(float(row["StrainAmp"]), rel=0.01)
        negative = "negative_plastic_strain" in {warning["code"] for warning in answer["warnings"]}
        assert negative == (float(row["PlasticAmp"]) < 0)


def test_ten_loops_of_stainless_steel(reference_data, strainfit):
    answer = strainfit.json("reduce", reference_data / "stainless-loops" / "sample_data_2_1-10c.csv")
    assert (answer["cycles"], answer["lives"]["onset"]["status"]) == (10, "runout")
    assert answer["lives"]["onset"]["stable"]["strain_amplitude"] == pytest.approx(0.008, rel=0.03)


def test_the_first_loading_counts_among_few_branches(reference_data, strainfit):
    answer = strainfit.json(
        "reduce", reference_data / "steel-rising-amplitude/HEM320C-LP8_Specimen_1_processed_data.csv"
    )
    assert answer["modulus"] == pytest.approx(205_000, rel=0.05)  # any structural steel


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("HEM320C-LP8_Specimen_1_processed_data.csv", []),
        ("LP9_1_181211.xlsx", ["--column", "strain=Angle", "--tension", "negative"]),
    ],
)
def test_rising_amplitudes_give_no_life(reference_data, strainfit, name, flags):
    answer = strainfit.json("reduce", reference_data / "steel-rising-amplitude" / name, *flags)
    assert {life["status"] for life in answer["lives"].values()} == {"invalid"}
    assert len(answer["cyclic_curve"]["points"]) >= 2
