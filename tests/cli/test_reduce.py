import pytest

from strainfit.simulation.record import with_noise
from tests.simulation import defects
from tests.simulation.record import SimulatedSpecimen, simulate, write_record

SPECIMEN = SimulatedSpecimen(cycles=300, onset=220)
STABLE = [
    "cycle",
    "stress_amplitude",
    "mean_stress",
    "strain_amplitude",
    "elastic_strain_amplitude",
    "plastic_strain_amplitude",
    "loop_width",
    "loop_energy",
]


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    path = tmp_path_factory.mktemp("reduce") / "simulated.csv"
    write_record(path, with_noise(simulate(SPECIMEN.history()), 1e-5, 0.5))
    return path


def test_json_has_every_life_and_its_stable_loop(strainfit, record):
    answer = strainfit.json("reduce", record)
    assert (answer["cycles"], answer["modulus"]) == (300, pytest.approx(200_000, rel=0.01))
    assert list(answer["lives"]) == ["onset", "asymmetry_1", "asymmetry_20", "load_drop_25", "fracture"]
    life = answer["lives"]["asymmetry_20"]
    assert life["low"] <= life["cycles"] == pytest.approx(SPECIMEN.life(20), abs=2)
    assert all(life["stable"][name] is not None for name in STABLE)


def test_the_table_for_a_person(strainfit, record):
    lines = strainfit("reduce", record, "--criterion", "fracture").stdout.splitlines()
    assert ["fracture", "300", "–", "detected"] in [line.split() for line in lines]
    assert not any("onset" in line for line in lines)


def test_the_cycles_that_are_written_can_be_read_as_a_peak_log(strainfit, record, tmp_path):
    first = strainfit.json("reduce", record, "--cycles-out", tmp_path / "cycles.csv")
    again = strainfit.json("reduce", tmp_path / "cycles.csv", "--modulus", first["modulus"])
    for name, life in first["lives"].items():
        assert again["lives"][name]["cycles"] == life["cycles"]
        plastic = again["lives"][name]["stable"]["plastic_strain_amplitude"]
        assert plastic == pytest.approx(life["stable"]["plastic_strain_amplitude"], rel=1e-4)


def test_a_cut_last_line_is_a_warning(strainfit, record, tmp_path):
    cut = tmp_path / "cut.csv"
    cut.write_bytes(record.read_bytes()[:-13])
    whole, answer = strainfit.json("reduce", record), strainfit.json("reduce", cut)
    assert answer["lives"]["asymmetry_1"]["cycles"] == whole["lives"]["asymmetry_1"]["cycles"]
    assert len(answer["warnings"]) > len(whole["warnings"])


def test_a_test_may_span_files_in_any_order(strainfit, tmp_path):
    history = SPECIMEN.history()
    paths = [tmp_path / "b.csv", tmp_path / "a.csv"]
    for path, cycles in zip(paths, (range(151, 301), range(1, 151)), strict=True):
        write_record(path, defects.without(simulate(history, cycles=list(cycles)), "cycle"))
    assert strainfit.json("reduce", *paths)["lives"]["asymmetry_1"]["cycles"] == pytest.approx(SPECIMEN.life(1), abs=1)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--modulus", "200"], "looks like GPa"),
        (["--modulus", "2e11"], "not in Pa"),
        (["--strain-amplitude", "0.5"], "mm/mm"),
        (["--criterion", "assymetry_1"], "asymmetry"),
        (["--unit", "strain"], "CHANNEL=UNIT"),
        (["--unit", "strain=furlong"], "not a unit of strain"),
        (["--area", "20", "--diameter", "5"], "section once"),
        (["--life", "0"], "--life"),
    ],
)
def test_bad_flags_are_refused(strainfit, record, flags, words):
    assert words in strainfit.refusal("reduce", record, *flags)


def test_the_record_is_never_overwritten(strainfit, record):
    before = record.read_bytes()
    assert "one of the files to be read" in strainfit.refusal("reduce", record, "--cycles-out", record)
    assert record.read_bytes() == before


def test_a_file_without_a_cycle_is_named(strainfit, tmp_path):
    path = tmp_path / "pull.csv"
    path.write_text("Strain,Stress (MPa)\n" + "".join(f"{i / 1e5},{2 * i}\n" for i in range(99)), encoding="utf-8")
    assert f"{path}: The stress never" in strainfit.refusal("reduce", path)
