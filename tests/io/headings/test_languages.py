"""French, Spanish, Italian, Chinese and Japanese headings, and headings that look like ours but are not."""

import pytest

from strainfit.core.errors import InputError
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import make_column
from strainfit.io.records.opening import open_machine_file
from strainfit.io.settings import ReadingSettings
from strainfit.io.tables.results import read_results

# Each is: specimen, strain amplitude or range, stress amplitude or range, life, outcome.
TABLES = [
    ("cp1252", 1, "Éprouvette;Amplitude de déformation (%);Amplitude de contrainte (MPa);Nombre de cycles à rupture;"
     "Observations", "rompue", "non rompue"),
    ("utf-8", 2, "N° éprouvette;Étendue de déformation totale Δεt (%);Étendue de contrainte à mi-vie (MPa);"
     "Durée de vie (cycles);Rupture", "oui", "non"),
    ("utf-8", 1, "Échantillon;Demi-amplitude de déformation en %;Contrainte alternée stabilisée en MPa;Nb de cycles;"
     "Résultat", "rupture", "arrêté"),
    ("cp1252", 1, "Probeta;Amplitud de deformación (%);Amplitud de tensión (MPa);Ciclos hasta la rotura;Estado",
     "rota", "no rota"),
    ("utf-8", 1, "Essai;εa (%);σa (MPa);Nf;Essai arrêté", "non", "oui"),
    ("utf-8", 1, "試験片;εa (%);σa (MPa);Nf;ランアウト", "", "○"),
    ("utf-8", 2, "Muestra;Rango de deformación total [%];Rango de esfuerzos [MPa];Nº de ciclos a falla;Observaciones",
     "", "sin fallo"),
    ("cp1252", 1, "Provino;Ampiezza di deformazione (%);Ampiezza di tensione (MPa);Cicli a rottura;Esito",
     "rotto", "non rotto"),
    ("utf-8", 2, "Campione;Intervallo di deformazione (%);Escursione dello sforzo a metà vita (MPa);Numero di cicli;"
     "Rottura", "sì", "no"),
    ("gbk", 1, "试样编号;总应变幅/%;半寿命应力幅值/MPa;疲劳寿命Nf/周次;备注", "断裂", "未断"),
    ("utf-8", 2, "试样;应变范围△εt（%）;应力范围（MPa）;失效循环次数（次）;是否断裂", "是", "否"),
    ("big5", 1, "試片編號;應變振幅(%);應力振幅(MPa);破壞循環次數;結果", "斷裂", "未斷裂"),
    ("cp932", 1, "試験片番号;全ひずみ振幅(%);応力振幅(MPa);破断繰返し数(回);備考", "", "未破断"),
    ("utf-8", 2, "試験片No.;ひずみ幅 [%];応力範囲 Δσ [MPa];破損繰り返し数 Nf;結果", "破断", "打切り"),
]  # fmt: skip


@pytest.mark.parametrize(("encoding", "span", "headings", "failed", "runout"), TABLES)
def test_a_table_of_results(tmp_path, encoding, span, headings, failed, runout):
    text = f"{headings}\nA;{span * 0.75};{span * 500};1500;{failed}\nB;{span * 0.25};{span * 300};2000000;{runout}\n"
    (tmp_path / "table.csv").write_bytes(text.encode(encoding))
    table = read_results(tmp_path / "table.csv")
    rows = [(r.specimen, r.strain_amplitude, r.stress_amplitude, r.cycles, r.runout) for r in table.groups["all"]]
    assert rows == [("A", 0.0075, 500, 1500, False), ("B", 0.0025, 300, 2e6, True)]
    assert {notice.severity for notice in table.notices} <= {"note"}


@pytest.mark.parametrize(
    ("encoding", "headings"),
    [
        ("cp1252", "N° de cycle;Contrainte maxi (MPa);Contrainte mini (MPa);Déformation max (%);Déformation min (%)"),
        ("cp1252", "Ciclo;Tensión máxima (MPa);Tensión mínima (MPa);Deformación máx. (%);Deformación mín. (%)"),
        ("cp1252", "Cicli;Sforzo massimo (MPa);Sforzo minimo (MPa);Deformazione massima (%);Deformazione minima (%)"),
        ("gbk", "循环次数;最大应力(MPa);最小应力(MPa);最大应变(%);最小应变(%)"),
        ("utf-8", "周次;应力峰值/MPa;应力谷值/MPa;应变峰值/%;应变谷值/%"),
        ("cp932", "繰返し数;最大応力MPa;最小応力MPa;最大ひずみ(%);最小ひずみ(%)"),
    ],
)
def test_a_peak_log(tmp_path, encoding, headings):
    (tmp_path / "log.csv").write_bytes(f"{headings}\n1;400;-410;0.5;-0.4\n5;401;-411;0.5;-0.4\n".encode(encoding))
    log = open_machine_file(tmp_path / "log.csv", ReadingSettings()).peaks()
    found = [log.cycle[1], log.peak_stress[1], log.valley_stress[1], log.peak_strain[1], log.valley_strain[1]]
    assert found == pytest.approx([5, 401, -411, 0.005, -0.004])


@pytest.mark.parametrize(
    ("size", "headings"),
    [
        ("Diamètre", "Temps (min);Déformation plastique (%);Consigne déformation (%);Déformation (%);Effort (kN)"),
        ("Diámetro", "Tiempo (min);Deformación radial (%);Desplazamiento (mm);Deformación (%);Carga (kN)"),
        ("Diametro", "Tempo (min);Deformazione trasversale (%);Corsa (mm);Deformazione (%);Forza (kN)"),
        ("试样直径", "时间/min;塑性应变/%;位移/mm;轴向应变/%;载荷/kN"),
        ("直径", "時間(分);横ひずみ(%);ひずみ速度;ひずみ(%);試験力(kN)"),
    ],
)
def test_a_record_and_its_header(tmp_path, size, headings):
    rows = "".join(f"{at};{at % 2};{at % 3};{at / 100};{at}\n" for at in range(9))
    (tmp_path / "record.csv").write_text(f"{size}: 10 mm\n{headings}\n{rows}", encoding="utf-8")
    (block,) = open_machine_file(tmp_path / "record.csv", ReadingSettings()).blocks()
    assert [block.time[2], block.strain[2], block.stress[2]] == pytest.approx([120, 0.0002, 2000 / 78.5398])


RESULTS = {
    ("mean_stress", 1): "Contrainte moyenne|Tensión media|Tensione media|平均应力|平均応力",
    ("stress_ratio", 1): "Rapport de charge R|Relación de tensiones|Rapporto di carico|应力比R|応力比",
    ("strain_ratio", 1): "Rapport de déformation|应变比|Rε",
    ("plastic_strain_amplitude", 1): "eps_pa|Amplitude de déformation plastique|Ampiezza di deformazione plastica"
    "|塑性应变幅|塑性ひずみ振幅",
    ("stress_amplitude", 0.5): "Peak to trough stress|Peak-to-valley stress|Contrainte crête à crête|∆σ|応力幅",
    ("elastic_strain_amplitude", 1): "eps_ea|ε_ea|epsilon_e_a",
    ("strain_amplitude", 1): "Amplitude de déformation imposée|Amplitud de deformación unitaria|eps_at|eps_a",
    ("strain_amplitude", 0.5): "Variation de déformation totale|Variazione di deformazione",
    ("cycles", 1): "Cicli a cedimento|Ciclos hasta la iniciación|Ciclos a la falla Nf|Nombre de cycles à l'amorçage",
    ("stress_amplitude", 1): "应力幅|Stress (∆σ/2)",
    ("cycles", 0.5): "Alternances à rupture|Inversioni a rottura|Inversiones hasta el fallo|失效反向次数|破断反転数",
    ("modulus", 1): "Module d'Young|Módulo elástico|Modulo di Young|弹性模量|ヤング率",
    ("temperature", 1): "Température|Temperatura di prova|试验温度",
    ("strain_rate", 1): "Vitesse de déformation|Velocità di deformazione|应变速率|ひずみ速度",
    None: "Bruchdehnung A (%)|Gleichmaßdehnung A|Hoop strain amplitude|Radial strain range|Circumferential strain amp"
    "|Umfangsdehnungsamplitude|Amplitude de déformation radiale|横向应变幅|屈服应力|断裂应变|过渡寿命|预测寿命|疲労限度"
    "|Durée de vie prédite|Tensione di snervamento|Temps|Tempo|Attempt|Sa (µm)|t (mm)|E (%)|Nb (ppm)|Re|σmax-σmin"
    "|Strain at UTS|Stress intensity range (MPa√m)|Back stress amplitude|Pre-strain amplitude|Pre-cycles|εθ,a",
}


@pytest.mark.parametrize(("meant", "headings"), RESULTS.items())
def test_other_headings_of_tables(meant, headings):
    found = {heading: meaning_of(make_column(0, heading), "results") for heading in headings.split("|")}
    assert {heading: m and (m.quantity, m.scale) for heading, m in found.items()} == dict.fromkeys(found, meant)


@pytest.mark.parametrize(
    ("meant", "headings"),
    [
        (("strain", "range"), "∆ε|Δε|△ε (%)|Peak to trough strain"),
        (("stress", "range"), "Peak to trough stress|∆σ (MPa)|应力范围"),
        (None, "eps_pa|εp|Bruchdehnung A (%)|Circumferential strain|Radialdehnung|Umfangsdehnung|sigma slope (GPa)"),
        (
            None,
            "Tangential strain|Tangentialdehnung|Déformation circonférentielle|eps_r|εθ|残余应变|応力拡大係数",
        ),
    ],
)
def test_other_headings_of_machine_files(meant, headings):
    found = {heading: meaning_of(make_column(0, heading), "record") for heading in headings.split("|")}
    assert {heading: m and (m.quantity, m.statistic) for heading, m in found.items()} == dict.fromkeys(found, meant)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Nb", "5.1 5.1 5.3"), ("Nb", "5 3 4"), ("Ni", "52.5 53.25 52.8"), ("N", "0.02 0.03 0.02"), ("n", "1 2 3")],
)
def test_an_element_or_a_row_number_is_no_life(tmp_path, heading, cells):
    def read(last_heading):
        rows = [f"{0.009 - 0.002 * at:g},{cell},{900 * 7**at}\n" for at, cell in enumerate(cells.split())]
        (tmp_path / "table.csv").write_text(f"strain_amplitude,{heading},{last_heading}\n{''.join(rows)}")
        return [row.cycles for row in read_results(tmp_path / "table.csv").groups["all"]]

    assert read("Nf") == [900, 6300, 44100]
    with pytest.raises(InputError, match="No column gives the life"):
        read("Ende")


@pytest.mark.parametrize(("heading", "contents"), [("Ni", (8, 12)), ("N", (120, 140))])
def test_whole_numbers_beside_other_elements_are_contents(tmp_path, heading, contents):
    rows = f"0.02,18,{contents[0]},900\n0.01,17,{contents[1]},44100\n"
    (tmp_path / "table.csv").write_text(f"strain_amplitude,Cr,{heading},Ende\n{rows}")
    with pytest.raises(InputError, match=r'values, "Ende" could be the life \(--column cycles=4\)\. Name'):
        read_results(tmp_path / "table.csv")


@pytest.mark.parametrize(("heading", "lives"), [("Nb", (900, 44100)), ("Ni", (35, 480)), ("N", (12, 85))])
def test_the_same_symbols_can_head_lives(tmp_path, heading, lives):
    (tmp_path / "table.csv").write_text(f"strain_amplitude,{heading}\n0.02,{lives[0]}\n0.01,{lives[1]}\n")
    assert tuple(row.cycles for row in read_results(tmp_path / "table.csv").groups["all"]) == lives


@pytest.mark.parametrize(
    ("headings", "expected"),
    [("Temps (heures);Effort (kilonewtons)", (3600, 1000)), ("时间(毫秒);负荷(千牛)", (0.001, 1000)),
     ("Tempo (minuti);Forza (N)", (60, 1))],
)  # fmt: skip
def test_units_that_are_written_as_words(tmp_path, headings, expected):
    (tmp_path / "record.csv").write_text(f"{headings}\n0;0\n1;100\n2;-100\n3;0\n", encoding="utf-8")
    (block,) = open_machine_file(tmp_path / "record.csv", ReadingSettings(area=100)).blocks()
    assert (block.time[1], block.stress[1]) == pytest.approx(expected)


@pytest.mark.parametrize(("flag", "yes"), [("Rupture (O/N)", "O"), ("Rotura (S/N)", "S"), ("Rompue (oui/non)", "O")])
def test_the_french_nr_is_a_life_and_the_german_one_a_specimen(tmp_path, flag, yes):
    (tmp_path / "table.csv").write_text(f"σa;NR;{flag}\n500;1500;{yes}\n300;2000000;N\n", encoding="utf-8")
    table = read_results(tmp_path / "table.csv")
    assert [(row.cycles, row.runout) for row in table.groups["all"]] == [(1500, False), (2e6, True)]
    assert [notice.code for notice in table.notices] == ["life_assumed"]
    (tmp_path / "table.csv").write_text("σa;Nr;Lastspiele\n500;15;900\n300;2001;50000\n", encoding="utf-8")
    assert [row.specimen for row in read_results(tmp_path / "table.csv").groups["all"]] == ["15", "2001"]


@pytest.mark.parametrize("heading", ["寿命(万次)", "Milliers de cycles", "寿命/10^4周次"])
def test_lives_in_thousands_are_never_read_as_cycles(tmp_path, heading):
    (tmp_path / "table.csv").write_text(f"stress_amplitude,{heading}\n400,12\n300,250\n", encoding="utf-8")
    with pytest.raises(InputError):
        read_results(tmp_path / "table.csv")


@pytest.mark.parametrize("remark", ["essai arrêté", "ensayo detenido", "prova interrotta", "试验停止", "試験中止"])
def test_a_stopped_test_is_a_runout_with_a_caution(tmp_path, remark):
    (tmp_path / "table.csv").write_text(f"σa;Nf;Note\n500;1500;\n300;2000000;{remark}\n", encoding="utf-8")
    table = read_results(tmp_path / "table.csv")
    assert [row.runout for row in table.groups["all"]] == [False, True]
    assert [(notice.code, notice.severity) for notice in table.notices] == [("runout_in_remark", "caution")]


@pytest.mark.parametrize("headings", ["Déf. maxi (%);Déf. mini (%)", "Def. máxima [%];Def. mínima [%]"])
def test_the_abbreviation_of_strain(tmp_path, headings):
    rows = "".join(f"{cycle};400;-400;0,5;-0,25\n" for cycle in range(1, 30))
    (tmp_path / "log.csv").write_text(f"Cycle;Max stress (MPa);Min stress (MPa);{headings}\n{rows}", "utf-8")
    log = open_machine_file(tmp_path / "log.csv", ReadingSettings()).peaks()
    assert (log.peak_strain[0], log.valley_strain[0]) == (0.005, -0.0025)
