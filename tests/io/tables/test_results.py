import pytest

from strainfit.core.errors import InputError
from strainfit.io.tables.results import read_results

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
        "Strain (±%),σa (10^3 psi),Nf,Temp\n±1,72.518869,1.5×10³,RT\n±0.2,43.511321,>2x10^6,RT\n",
        "εa,σa,Nf\n0.01,500,1500 cycles\n0.002,300,2000000*\n* Runout\nSource: Smith, 2001, table 3\n",
        "εmax,εmin,Peak tensile stress,Peak compressive stress,N\n0.02,0,490,510,1500\n0.002,-0.002,300,300,>2e6\n",
        "Total strain,Stress,Cycles to\nrange (%),range (MPa),failure\n2,1000,1500\n0.4,600,>2000000\n",
        "εa,σa,Nf,Runout\n0.01,500,1500,no runout\n0.002,300,2000000,runout\n",
        "εa,ksi stress amplitude,Nf\n0.01,72.518869,1500\n0.002,43.511321,2000000 ->\n",
        "εa,σa,Nf,Failed\n0.01,500,1500,T\n0.002,300,2000000,F\n",
        "Amplitude de déformation (%);Contrainte max;Contrainte minimale;Cycles\n1;500;-500;1500\n0,2;300;-300;>2e6\n",
        "Amplitud de deformación,Amplitud de esfuerzo,Ciclos\n0.01,500,1500\n0.002,300,>2e6\n",
        "Dehnungsbereich,Oberspannung,Druckspannung max,Segments\n0.02,500,500,3000\n0.004,300,300,>4e6\n",
        "εa,σa,Nf,Cycle,Deformation,Elongation (%)\n0.01,500,1500,750,rolled,22\n0.002,300,>2e6,1e6,rolled,22\n",
        "εa,σa,Nf,Runout\n0.01,500,1500,NaN\n0.002,300,2000000,1\n",
        "εa,σa,Nf,Failure mode\n0.01,500,1500,did not fail in the gauge\n0.002,300,2000000,RO\n",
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
        ("strain_amplitude,cycles\n0.9,500\n0.3,20000\n", ["line 2", "is in per cent", "--unit strain=%"]),
        ("plastic_strain_amplitude,cycles\n0.15,20000\n0.03,300000\n", ["is in per cent"]),
        ("strain_amplitude,cycles\n9000,500\n3000,20000\n", ["microstrain"]),
        ("stress_amplitude,cycles\n5e8,500\n3e8,20000\n", ["Pa"]),
        ("strain_amplitude,cycles\n0.009,500\n0.003,many\n", ["line 3", '"many" is not a number of cycles']),
        ("strain_amplitude,cycles\n0.009,500\n0.003,-4\n", ["line 3", "not positive"]),
        ("strain_amplitude,Ni,Nf\n0.009,400,500\n0.003,9000,20000\n", ['"Ni" and "Nf"', "--column cycles="]),
        ("strain_amplitude,cycles,status\n0.009,500,1\n0.003,9000,0\n", ["whether the specimen failed"]),
        ("strain_amplitude,Life (thousands of cycles)\n0.009,5\n0.003,90\n", ["plain counts"]),
        ("strain_amplitude,plastic_strain_amplitude,cycles\n0.009,0.014,500\n", ["larger than the total"]),
        ("strain_amplitude,cycles\n0.009,4321\n0.003,668.176\n", ["line 3", "Write it as 668176"]),
        ("strain_amplitude,cycles,note\n0.009,500,\n0.003,12,345\n", ["line 3", "split into two"]),
        ("strain_amplitude,cycles\n0.009,500\n0.003,9000*\n", ['"9000*" is not a number of cycles']),
        ("strain_amplitude,Life (blocks)\n0.009,5\n0.003,90\n", ["plain counts"]),
        ("Stress amplitude (tsi),cycles\n30,500\n25,9000\n", ['"tsi" is not a known unit of stress']),
        ("Cycle,Max stress,Min stress\n1,500,-500\n10,520,-520\n", ["No column gives the life"]),
        ("strain_amplitude,height\n0.009,5\n0.003,9\n", ["No column gives the life"]),
    ],
)
def test_what_cannot_be_right_is_refused_with_its_cause(read, text, said):
    with pytest.raises(InputError, match=r"table\.csv") as refusal:
        read(text)
    assert [words for words in said if words not in str(refusal.value)] == []


@pytest.mark.parametrize(
    ("cells", "lives", "said"),
    [
        ("450|1.845|>668.176", [450, 1845, 668176], ["thousands_assumed"]),
        ("450|1,845|668,176", [450, 1845, 668176], []),
        ("450|1.845|1.000.000", [450, 1845, 1e6], []),
        ("1'450|12 345|n/a", [1450, 12345, None], ["rows_without_life"]),
        ("668.176|1234.57|123457", [668.176, 1234.57, 123457], []),
        ("2.65|3.6|5.1", [2.65, 3.6, 5.1], ["lives_not_whole"]),
    ],
)
def test_lives_are_counts_even_beside_decimal_strains(read, cells, lives, said):
    table = read("strain_amplitude\tcycles\n" + "".join(f"0.004\t{cell}\n" for cell in cells.split("|")))
    assert ([row.cycles for row in table.groups["all"]], codes(table)) == (lives, said)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("εa,σa,N\n0.01,0.55,450\n0.005,0.45,4000\n", "implausible_stress"),
        ("εa,σa,N\n0.01,75,450\n0.002,45,400000\n", "implausible_stress"),
        ("All stresses in ksi\nεa,σa,N\n0.01,75,450\n0.005,60,4000\n", "implausible_stress"),
        ("εa (%),σa,N\n0.04,750,50\n0.005,450,4000\n0.002,320,90000\n", "implausible_stress"),
        ("εa,σmax,σmin,N\n0.01,500,510,450\n0.005,400,410,4000\n", "valleys_unsigned"),
        ("εa,N,censor\n0.01,450,1\n0.005,4000,1\n0.002,1e6,0\n", "runouts_inverted"),
        ("εa,N\n0.01,450\n0.005,4000*\n* broke at the knife edge\n", "life_with_footnote"),
        ("εa,N,Remark\n0.01,450,retest of a runout\n0.005,4000,\n", "runout_in_remark"),
        ("εa,N,Valid\n0.01,450,yes\n0.005,40,no\n", "columns_not_used"),
        ("Strain amplitude (Δε),N\n0.01,450\n0.005,4000\n", "amplitude_assumed"),
        ("εa (%),N\n0.01,450\n0.005,4000\n", "strain_too_small"),
        ("εa,Cycle\n0.01,450\n0.005,4000\n", "life_assumed"),
        ("Contrainte (MPa),N\n500,450\n400,4000\n", "amplitude_assumed"),
        ("εa,Segments\n0.01,900\n0.005,8000\n", "life_assumed"),
        ("Extensometer range (%),N\n2,450\n1,4000\n", "column_assumed"),
        ("εa,Load range (MPa),N\n0.01,1000,450\n0.005,800,4000\n", "column_assumed"),
        ("εa,Δσ1/2,N\n0.01,900,450\n0.005,800,4000\n", "amplitude_assumed"),
    ],
)
def test_what_is_doubtful_is_a_caution(read, text, code):
    assert [notice.code for notice in read(text).notices if notice.severity == "caution"] == [code]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("εa,N,Temperature\n0.01,450,RT\n", "room_temperature"),
        ("εa,N,Cycle\n0.01,450,225\n", "columns_not_used"),
        ("εa,N,Ciclos\n0.01,450,225\n", "column_passed_over"),
        ("εa,N,σmax\n0.01,450,500\n", "column_passed_over"),
        ("εa,N,Remark\n0.002,2e6,runout\n", "runout_in_remark"),
        ("εa,N\n0.01,450\n0.005,4000\nMean,2225\n", "summary_row"),
        ("εa,N\n0.01,450\n0.005,4000\n* measured in air\n", "footnote"),
    ],
)
def test_what_is_assumed_or_left_out_gets_a_note(read, text, code):
    assert [(notice.code, notice.severity) for notice in read(text).notices] == [(code, "note")]


OTHER_COLUMNS = (
    "Elongation A (%)|Elongation at break (%)|Allongement à la rupture (%)|Deformación a rotura (%)|εu (%)|σu (MPa)"
    "|Contrainte a la rupture (MPa)|Esfuerzo a 0.2% (MPa)|Amplitude de contrainte au premier cycle|Load at break (MPa)"
    "|Amplitude de déformation thermique (%)|Bruchdehnung A (%)|Hoop strain amplitude|Load cell range (MPa)"
    "|Stress, lower bound (MPa)|Lower stress (MPa)|Upper stress limit (MPa)|Spannung im Bereich der Kerbe"
    "|Weld segments|Ciclos de precarga|Torsion range (deg)|Gamma prime size range"
)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("εa;σa;Nf", "0.01;500;1500"),
        ("εa;Nf", "0.01;1500"),
        ("σa;Nf", "500;1500"),
        ("εa;σa", "0.01;500"),
        ("Strain;Stress;Nf", "0.01;500;1500"),
        ("εa;Max stress;Nf", "0.01;500;1500"),
    ],
)
def test_a_column_of_something_else_changes_nothing(read, headings, cells):
    plain = read(f"{headings}\n{cells}\n")
    for other in OTHER_COLUMNS.split("|"):
        table = read(f"{headings};{other}\n{cells};25\n")
        assert (table.groups, codes(table)) == (plain.groups, [*codes(plain), "columns_not_used"]), other


@pytest.mark.parametrize(
    "other", ["Extensometer range (%)", "Plastic deformation (%)", "Load range (MPa)", "Mean load (MPa)", "Segments"]
)
def test_an_ambiguous_heading_is_not_read_beside_clear_ones(read, other):
    headings, cells = "εmax,εmin,σmax,σmin,Nf", "0.01,-0.01,500,-500,1500"
    assert read(f"{headings},{other}\n{cells},10\n").groups == read(f"{headings}\n{cells}\n").groups


@pytest.mark.parametrize(
    ("headings", "cells", "mean"),
    [
        ("Mittlere Spannungsschwingbreite", "1000", None),
        ("Spannungsamplitude im stabilisierten Bereich", "500", None),
        ("Stress amplitude (high speed)", "500", None),
        ("Stress,Actual stress", "500,490", None),
        ("Spannungsamplitude,Spannungsbereich", "500,980", None),
        ("Max. Spannung Zug-Druck,Min. Spannung Zug-Druck", "1100,100", 600),
        ("σo,σu", "600,-400", 100),
    ],
)
def test_a_word_of_machine_files_does_not_overrule_the_notation_of_tables(read, headings, cells, mean):
    (row,) = read(f"{headings},Nf\n{cells},1500\n").groups["all"]
    assert (row.stress_amplitude, row.mean_stress) == (500, mean)


def test_the_column_of_groups_is_not_guessed_to_be_a_strain(read):
    table = read("Deformation (%),σa,Nf\n10,500,1500\n30,500,4000\n", by="Deformation")
    assert ({name: rows[0].strain_amplitude for name, rows in table.groups.items()}, table.notices) == (
        {"10": None, "30": None},
        [],
    )


def test_a_shear_range_is_a_shear_load(read):
    assert codes(read("Δε,Δγ,Nf\n0.01,0,1500\n0.01,0.017,400\n")) == ["multiaxial_rows"]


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
    table = read_results(reference_data / "tables" / f"{name}.csv")
    rows = table.groups["all"]
    cautions = {"inconel_runouts": ["amplitude_assumed"], "cma2022_strain_life": ["columns_not_used"]}  # 26 series
    assert [notice.code for notice in table.notices if notice.severity != "note"] == cautions.get(name, [])
    assert (len(rows), sum(row.runout for row in rows)) == (specimens, runouts)
