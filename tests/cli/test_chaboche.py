import numpy as np
import pytest

from benchmarks.chaboche import RECORDS
from strainfit.calibration.chaboche.model import ChabocheConstants
from tests.calibration.chaboche.specimens import STEEL
from tests.cards.samples import keywords
from tests.laws.neml_model import through


def record(path, amplitude, cycles=8):
    """A simulated test of the known steel."""
    strain = np.append(0, through([amplitude, 0, -amplitude, 0] * cycles, 30))
    rows = np.column_stack([0.1 * np.arange(len(strain)), strain, STEEL.stress(strain)])
    np.savetxt(path, rows, delimiter=",", header="Time (s),Strain (mm/mm),Stress (MPa)", comments="")
    return path


def test_files_become_a_card_and_the_card_a_solvers(strainfit, tmp_path):
    files = [record(tmp_path / f"{amplitude}.csv", amplitude) for amplitude in (0.005, 0.02)]
    card, figure = tmp_path / "steel.yaml", tmp_path / "loops.png"
    flags = ["--separate", "--backstresses", 2, "--modulus", 200000, "--card", card, "--figure", figure]
    assert "RMS error" in strainfit("chaboche", *files, *flags).stdout
    assert figure.read_bytes().startswith(b"\x89PNG")
    written = strainfit("card", card, "--format", "abaqus", "--poisson", 0.3).stdout
    assert "fitted to measured loops" in written
    _, _, [plastic], [cyclic] = keywords(written).values()
    assert [*plastic, *cyclic] == pytest.approx([250, 90000, 700, 12000, 70, 250, 80, 4], rel=0.01)


def test_a_short_record_brings_no_warning_about_lives(strainfit, tmp_path):
    answer = strainfit.json(
        "chaboche", record(tmp_path / "short.csv", 0.01, cycles=3), "--modulus", 200000, "--backstresses", 2
    )
    assert [each["code"] for each in answer["warnings"] if each["severity"] != "note"] == ["chaboche_not_saturated"]


@pytest.mark.parametrize("names", [("low", "high"), ("loop_1", "loop_2"), ("cycle_500", "cycle_2000")], ids=str)
def test_one_stabilised_loop_per_file_needs_no_flag(strainfit, tmp_path, names):
    files = [tmp_path / f"{name}.csv" for name in names]
    for file, amplitude in zip(files, (0.006, 0.012), strict=True):
        strain = through([amplitude, 0, -amplitude, 0] * 500, 30)
        rows = np.column_stack([strain, STEEL.stress(strain)])[-121:]
        np.savetxt(file, rows, delimiter=",", header="Strain,Stress (MPa)", comments="")
    answer = strainfit.json("chaboche", *files, "--modulus", 200000)
    law = ChabocheConstants(**answer["constants"]).law()
    assert [law.sigma_0, law.Q, *np.ravel(law.backstresses)] == pytest.approx([330, 0, 90000, 700, 12000, 70], rel=0.01)
    assert len(answer["specimens"]) == 2
    assert {warning["severity"] for warning in answer["warnings"]} == {"note"}
    assert "chaboche_separate_loops" in {warning["code"] for warning in answer["warnings"]}


def test_whole_records_that_do_not_continue_each_other_bring_the_advice_to_separate_them(strainfit, tmp_path):
    files = [record(tmp_path / f"{name}.csv", amplitude, 3) for name, amplitude in (("low", 0.005), ("high", 0.02))]
    answer = strainfit.json("chaboche", *files, "--modulus", 200000, "--backstresses", 1)
    assert "--separate" in " ".join(each["message"] for each in answer["warnings"] if each["severity"] == "caution")


def test_a_random_path_brings_no_warning_about_the_extensometer_or_a_crack(strainfit, tmp_path):
    strain = np.append(0, through(np.random.default_rng(3).uniform(-0.02, 0.02, 70), 12))
    rows = np.column_stack([strain, STEEL.stress(strain)])
    np.savetxt(tmp_path / "path.csv", rows, delimiter=",", header="Strain,Stress (MPa)", comments="")
    answer = strainfit.json("chaboche", tmp_path / "path.csv", "--backstresses", 2)
    assert answer["error"]["share"] < 0.001
    assert {warning["severity"] for warning in answer["warnings"]} == {"note"}


def test_an_elastic_record_is_refused_and_writes_nothing(strainfit, tmp_path):
    card = tmp_path / "steel.json"
    message = strainfit.refusal("chaboche", record(tmp_path / "low.csv", 0.001), "--card", card)
    assert "low.csv" in message and "plastic strain" in message
    assert not card.exists()
    assert ".json or .yaml" in strainfit.refusal("chaboche", tmp_path / "low.csv", "--card", tmp_path / "steel.inp")


@pytest.mark.parametrize(
    ("file", "read", "flags", "target"), [*RECORDS[:2], RECORDS[4]], ids=["stainless", "rising amplitude", "random"]
)
def test_real_records_are_fitted_over_their_whole_length(strainfit, reference_data, file, read, flags, target):
    answer = strainfit.json("chaboche", reference_data / file, *flags)
    strain, stress = (column.to_numpy() for column in read(reference_data / file))
    deviations = ChabocheConstants(**answer["constants"]).law().stress(strain) - stress
    assert np.sqrt(np.mean(deviations**2)) < target * np.ptp(stress) / 2
    assert answer["error"]["share"] < target


def test_a_real_record_that_the_model_cannot_follow_is_warned_of(strainfit, reference_data):
    answer = strainfit.json("chaboche", reference_data / RECORDS[2][0], "--backstresses", 2)
    assert answer["largest_strain"] == pytest.approx(0.03, rel=0.02)
    assert "chaboche_poor_fit" in [warning["code"] for warning in answer["warnings"]]
