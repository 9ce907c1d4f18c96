import pytest

from strainfit.core.errors import InputError
from strainfit.readers.results_table import read_results

KSI = 6.894757293


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return read_results(tmp_path / "table.csv", **options)

    return read


def codes(table):
    return [notice.code for notice in table.notices]


@pytest.mark.parametrize(
    "text",
    [
        "strain_amplitude,stress_amplitude,cycles,runout\n0.01,500,1500,0\n0.002,300,2000000,1\n",
        "Δε (%),Δσ (MPa),2Nf\n2,1000,3000\n0.4,600,>4000000\n",
        f"εa [microstrain],σa [ksi],Nf,Status\n10000,{500 / KSI},1500,Failed\n2000,{300 / KSI},2e6,Run-out\n",
        'Title\n\nStrain amp,Stress amp,Life,Failed\n%,GPa,cycles,\n1,0.5,"1,500",yes\n\n0.2,0.3,"2,000,000",no\n',
        "εa in %;Spannungsamplitude;Lastspielzahl;Bemerkung\n1,0;500;1.500;\n0,2;300;2.000.000;Durchläufer\n",
        "strain amp,max stress,min stress,Life (reversals)\n0.01,510,-490,3000\n0.002,300,-300,4000000 (runout)\n",
        "elastic strain amp,plastic strain amp,E (GPa),N,event\n0.0025,0.0075,200,1500,1\n0.0015,0.0005,200,2e6,0\n",
    ],
)
def test_one_table_reads_alike_however_it_is_headed(read, text):
    rows = read(text).groups["all"]
    numbers = [value for row in rows for value in (row.strain_amplitude, row.stress_amplitude, row.cycles)]
    assert numbers == pytest.approx([0.01, 500, 1500, 0.002, 300, 2e6])
    assert [row.runout for row in rows] == [False, True]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("strain_amplitude,cycles\n0.9,500\n0.3,20000\n", ["line 2", "unlabelled per cent", "--unit strain=%"]),
        ("plastic_strain_amplitude,cycles\n0.15,20000\n0.03,300000\n", ["unlabelled per cent"]),
        ("strain_amplitude,cycles\n9000,500\n3000,20000\n", ["microstrain"]),
        ("stress_amplitude,cycles\n5e8,500\n3e8,20000\n", ["Pa"]),
        ("strain_amplitude,cycles\n0.009,500\n0.003,many\n", ["line 3", '"many" is no life']),
        ("strain_amplitude,cycles\n0.009,500\n0.003,-4\n", ["line 3", "not positive"]),
        ("strain_amplitude,Ni,Nf\n0.009,400,500\n0.003,9000,20000\n", ['"Ni" and "Nf"', "--column cycles="]),
        ("strain_amplitude,cycles,status\n0.009,500,1\n0.003,9000,0\n", ["whether the specimen failed"]),
        ("strain_amplitude,Life (thousands of cycles)\n0.009,5\n0.003,90\n", ["plain counts"]),
        ("strain_amplitude,plastic_strain_amplitude,cycles\n0.009,0.014,500\n", ["larger than the total"]),
        ("strain_amplitude,height\n0.009,5\n0.003,9\n", ["no column gives the life"]),
    ],
)
def test_what_cannot_be_right_is_refused_with_its_cause(read, text, said):
    with pytest.raises(InputError, match=r"table\.csv") as refusal:
        read(text)
    assert [words for words in said if words not in str(refusal.value)] == []


def test_units_and_columns_can_be_given(read):
    table = read("x,Ni,Nf\n1.8,400,500\n", units={"strain": "%"}, columns={"strain_range": "x", "cycles": "Nf"})
    (row,) = table.groups["all"]
    assert (row.strain_amplitude, row.cycles) == pytest.approx((0.009, 500))


def test_nothing_is_left_out_or_assumed_in_silence(read):
    table = read("strain,shear_strain_amp,cycles,rig\n0.01,0,500,A\n0.005,0.004,900,A\n,0,700,B\n0.004,0,,B\n")
    assert [row.specimen for row in table.groups["all"]] == ["line 2", "line 5"]
    expected = [
        "amplitude_assumed",
        "multiaxial_rows",
        "rows_without_amplitude",
        "rows_without_life",
        "columns_not_used",
    ]
    assert codes(table) == expected


def test_groups_keep_their_names_as_text(read):
    table = read("Heat,strain_amplitude,cycles\n007,0.01,500\n7,0.01,600\n007,0.004,9000\n", by="heat")
    assert {name: len(rows) for name, rows in table.groups.items()} == {"007": 2, "7": 1}


@pytest.mark.parametrize(
    ("name", "specimens", "runouts"),
    [
        ("e739", 9, 0),
        ("sae1045", 38, 0),
        ("sae1137", 6, 0),
        ("inconel_runouts", 246, 4),
        ("cma2022_strain_life", 237, 17),
    ],
)
def test_published_tables_read_as_they_are(reference_data, name, specimens, runouts):
    rows = read_results(reference_data / "tables" / f"{name}.csv").groups["all"]
    assert (len(rows), sum(row.runout for row in rows)) == (specimens, runouts)
