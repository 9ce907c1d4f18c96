import pandas as pd
import pytest

from strainfit.core.errors import InputError
from strainfit.io.tables.loads import read_path, read_tests
from strainfit.io.tables.table import table_from_frame
from tests.assessment.samples import AISI_4340_FILE, table_file

PATH = "strain,shear_strain,stress,shear_stress"


@pytest.mark.parametrize(
    "text",
    [
        f"{PATH}\n0.004,0.007,500,200\n-0.004,-0.007,-500,-200\n",
        "Time (s);Axial strain (%);Shear Strain (%);Axial stress (GPa)\n0;0,4;0,7;0,5\n1;-0,4;-0,7;-0,5\n",
        "ε,γ,σ,τ\nmicrostrain,microstrain,MPa,MPa\n4000,7000,500,200\n-4000,-7000,-500,-200\n",
        "eps_x,gamma_xy (rad),sigma_x,tau_xy\n0.004,0.007,500,200\n-0.004,-0.007,-500,-200\n",
    ],
)
def test_a_path_as_people_save_it(tmp_path, text):
    path = read_path(table_file(tmp_path, text))
    first = {name: values[0] for name, values in path.channels.items()}
    assert first == pytest.approx({"strain": 0.004, "shear_strain": 0.007, "stress": 500})
    assert [notice for notice in path.notices if notice.severity != "note"] == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{PATH}\n0.4,0.7,500,200\n-0.4,-0.7,-500,-200\n", r'line 2, column "strain".*per cent'),
        (f"{PATH}\n0.004,0.007,5e8,2e8\n-0.004,-0.007,-5e8,-2e8\n", "Pa"),
        (f"{PATH}\n0.004,,500,200\n-0.004,-0.007,-500,-200\n", "line 2.*empty cell"),
        (f"{PATH}\n0.004,nan,500,200\n-0.004,-0.007,-500,-200\n", "line 2"),
        ("strain,shear_strain\n0.004,0.007\n-0.004,-0.007\n", "--stress-amplitude"),
        ("strain,twist,stress\n0.004,0.007,500\n-0.004,-0.007,-500\n", "no column `shear_strain`"),
        ("strain,stress,shear_stress\n0.004,500,200\n-0.004,-500,-200\n", "no column `shear_strain`"),
        ("strain (mm),shear_strain,stress\n0.04,0,500\n-0.04,0,-500\n", "not a known unit of strain"),
        ("strain,axial strain,shear_strain,stress\n0.004,0.003,0,500\n0,0,0,0\n", "Both"),
    ],
)
def test_a_path_that_would_be_misread_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read_path(table_file(tmp_path, text))


def test_a_path_of_one_instant_is_refused(strainfit, tmp_path):
    message = strainfit.refusal("multiaxial", AISI_4340_FILE, table_file(tmp_path, f"{PATH}\n0.004,0,500,0\n"))
    assert "two points" in message
    assert "table.csv" in message


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("strain,stress\n0.004,500\n-0.004,-500\n", "column_taken_as_zero"),
        ("strain,eps_xy,stress\n0.004,0.003,500\n-0.004,-0.003,-500\n", "shear_strain_assumed"),
    ],
)
def test_what_a_path_leaves_open_is_warned_of(tmp_path, text, code):
    assert [notice.code for notice in read_path(table_file(tmp_path, text)).notices] == [code]


def test_a_large_shear_strain_is_read_if_it_has_its_unit(tmp_path):
    tests = read_tests(table_file(tmp_path, "shear_strain_amplitude (%),cycles,Failed (Y/N)\n25,2000,N\n"))
    assert (tests.columns["shear_strain"].tolist(), tests.runout.tolist()) == ([0.25], [True])


def test_a_stress_amplitude_stands_in_for_the_stresses(tmp_path):
    path = read_path(table_file(tmp_path, "strain,shear_strain\n0.006,0\n0.002,0.005\n-0.002,0\n"), 300)
    assert path.channels["stress"] == pytest.approx([300, 0, -300])


def test_tests_with_ranges_reversals_and_runouts(tmp_path):
    text = "Specimen,Δε (%),Δγ (%),Δσ (MPa),Phase angle (rad),2Nf,runout\n"
    text += "A,0.8,1.4,600,1.5707963,2000,no\nB,0.2,,300,,2e6,yes\n"
    tests = read_tests(table_file(tmp_path, text))
    first = {name: values[0] for name, values in tests.columns.items()}
    assert first == pytest.approx({"strain": 0.004, "shear_strain": 0.007, "stress": 300, "phase": 90, "cycles": 1000})
    assert (tests.names, tests.runout.tolist()) == (["A", "B"], [False, True])


@pytest.mark.parametrize(
    ("heading", "width"),
    [
        ("inelastic_strain", 1e-5),
        ("Loop width", 1e-5),
        ("Δεi", 1e-5),
        ("Inelastic γ", 1e-5),
        ("plastic_strain_amplitude", 2e-5),
        ("Δεp", 1e-5),
    ],
)
def test_a_width_is_told_from_an_amplitude(heading, width):
    tests = read_tests(table_from_frame(pd.DataFrame({heading: [1e-5], "cycles": [1e6]}), "frame"))
    assert tests.columns["inelastic_strain"] == pytest.approx([width])


def test_a_per_cent_that_only_the_life_betrays_is_refused(tmp_path):
    with pytest.raises(InputError, match="per cent"):
        read_tests(table_file(tmp_path, "strain_amplitude,stress_amplitude,cycles\n0.09,180,2000000\n"))


def test_a_load_that_is_not_used_is_warned_of(tmp_path):
    tests = read_tests(table_file(tmp_path, "strain_amplitude,frequency_ratio,cycles\n0.004,2,2000\n"))
    assert [(notice.code, notice.severity) for notice in tests.notices] == [("columns_not_used", "caution")]


def test_a_per_cent_that_short_lives_would_permit_is_refused(tmp_path):
    with pytest.raises(InputError, match="per cent"):
        read_tests(table_file(tmp_path, "stress_amplitude,inelastic_strain,cycles\n500,0.14,1000\n400,0.05,20000\n"))


def test_a_load_that_gives_way_to_a_clearer_heading_is_a_caution(tmp_path):
    tests = read_tests(table_file(tmp_path, "Strain,Equivalent strain amplitude,cycles\n0.004,0.006,2000\n"))
    assert ("columns_not_used", "caution") in [(notice.code, notice.severity) for notice in tests.notices]


@pytest.mark.parametrize("heading", ["Step", "Cycle", "Zeit"])
def test_a_clock_or_a_counter_does_not_disturb_a_path(tmp_path, heading):
    path = read_path(table_file(tmp_path, f"{heading},strain,stress\n1,0,0\n50,0.002,400\n100,0,0\n"))
    assert [notice.code for notice in path.notices] == ["column_taken_as_zero"]


def test_an_ambiguous_heading_in_a_table_of_tests_is_a_caution(tmp_path):
    tests = read_tests(table_file(tmp_path, "Deformation (%),stress_amplitude,cycles\n0.4,500,2000\n"))
    assert [notice.code for notice in tests.notices] == ["column_assumed"]


def test_lives_in_thousands_are_refused(tmp_path):
    with pytest.raises(InputError, match="plain counts"):
        read_tests(table_file(tmp_path, "strain_amplitude,cycles (thousands)\n0.004,20\n"))


def test_cycles_may_stand_beside_reversals(tmp_path):
    tests = read_tests(table_file(tmp_path, "strain_amplitude,cycles,reversals\n0.004,2000,4000\n"))
    assert (tests.columns["cycles"].tolist(), tests.notices) == ([2000], [])
