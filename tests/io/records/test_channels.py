"""Finding channels, units, geometry and sign, and refusing what would have to be guessed."""

import math
import re

import numpy as np
import pytest
from pydantic import ValidationError

from strainfit.core.errors import InputError
from strainfit.io.settings import ReadingSettings
from tests.io.records.records import as_lines, assert_same, codes, read, severities, simulated_record, write

RECORD = simulated_record()
STRESS, STRAIN, TIME, CYCLE = RECORD.stress, RECORD.strain, RECORD.time, RECORD.cycle
FORCE = STRESS * 50
TRAVEL = STRAIN * 20 + FORCE / 100_000
LOADS = ("stress", "strain")


@pytest.fixture
def saved(tmp_path):
    return lambda columns, above=(): write(tmp_path / "test.csv", [*above, *as_lines(columns, ";")])


@pytest.mark.parametrize(
    "columns",
    [
        {"time": TIME, "cycle": CYCLE, "strain": STRAIN, "stress": STRESS},
        {"TIME_S": TIME, "CYCLES": CYCLE, "STRAIN_PCT": STRAIN * 100, "FORCE_KN": FORCE / 1000},
        {"Prüfzeit in min": TIME / 60, "Lastspielzahl": CYCLE, "Dehnung [‰]": STRAIN * 1e3, "Standardkraft [N]": FORCE},
        {"Temps (ms)": TIME * 1e3, "Cycle": CYCLE, "Déformation (µm/m)": STRAIN * 1e6, "Contrainte (Pa)": STRESS * 1e6},
        {"t": TIME, "N": CYCLE, "ε": STRAIN, "σ (ksi)": STRESS / 6.894757},
        {"Time": TIME, "Axial Count (segments)": 2 * CYCLE, "Extensometer (mm)": STRAIN * 10, "Load (MPa)": STRESS},
        {
            "time": TIME,
            "half_cycle": 2 * CYCLE,
            "strain": STRAIN,
            "strain (%)": STRAIN * 100,
            "load_lbf": FORCE / 4.4482216,
        },
        {
            "Cycle Elapsed Time (s)": TIME % 25,
            "Total Time (s)": TIME,
            "Elapsed Cycles": CYCLE % 2,
            "Total Cycle Count(Linear Waveform)": TIME / 25,
            "Total Cycles": CYCLE,
            "Count": np.arange(400),
            "Position (mm)": TRAVEL,
            "Strain Command (%)": STRAIN * 101,
            "Transverse Strain (%)": STRAIN * -30,
            "Plastic Strain (%)": STRAIN * 50,
            "Strain 1 (%)": STRAIN * 0,
            "Strain 2 (%)": STRAIN * 100,
            "True Strain": np.log1p(STRAIN),
            "Spannung (V)": STRAIN * 1000,
            "True Stress (MPa)": STRESS * (1 + STRAIN),
            "Stress (MPa)": STRESS,
        },
    ],
)
def test_channels_and_units_come_from_the_headings(saved, columns):
    found, source = read(saved(columns, ["Area: 50 mm²", "Gauge length: 10 mm"]))
    assert_same(found, RECORD)
    assert source.notices == []


@pytest.mark.parametrize(
    ("above", "area"),
    [
        (["Specimen diameter:;8;mm"], 16 * math.pi),
        (["# diameter = 0.25 in"], math.pi * 3.175**2),
        (["Probendurchmesser d0;7,5;mm"], math.pi * 3.75**2),
        (["Breite [mm];10", "Dicke [mm];4.5"], 45),
        (["L0;8;mm;;D;6;mm"], 9 * math.pi),
        (["Durchmesser: 7,979 mm"], math.pi * 7.979**2 / 4),
        (["Dimension : Diameter;6;mm"], 9 * math.pi),
        (["Specimen;Width;Thickness;Rate", ";(in);(in);(1/s)", "1;0.5;0.25;0.01", ""], 12.7 * 6.35),
        (["Width (mm);Thickness (mm);Length (mm)", "10;5;25"], 50),
        (["Outer diameter;10;mm", "Inner diameter;8;mm"], 9 * math.pi),
        (["Cross-section after fracture;9;mm²", "Reduction of area;55;%", "Original cross-section;20;mm²"], 20),
    ],
)
def test_the_section_comes_from_the_header(saved, above, area):
    found, source = read(saved({"time": TIME, "strain": STRAIN, "force (N)": STRESS * area}, above))
    assert source.facts["area"] == pytest.approx(area)
    assert_same(found, RECORD, LOADS)


def test_a_given_section_wins_and_a_contradiction_is_a_warning(saved):
    path = saved({"strain": STRAIN, "force (N)": FORCE}, ["Width: 3 mm", "Thickness: 5 mm"])
    for given in ({"area": 50}, {"width": 10}):
        found, source = read(path, **given)
        assert_same(found, RECORD, LOADS)
        assert codes(source) == ["geometry_conflict"]


def test_of_stress_and_force_the_force_is_used_only_with_a_given_section(saved):
    path = saved({"strain": STRAIN, "force (N)": FORCE, "stress": STRESS})
    for given, peak, warned in [({}, 400, []), ({"area": 50}, 400, []), ({"area": 40}, 500, ["geometry_conflict"])]:
        found, source = read(path, **given)
        assert (found.stress.max(), codes(source)) == (pytest.approx(peak), warned)


def test_settings_name_columns_units_and_sign(saved):
    path = saved({"a": -STRAIN * 10, "b": -FORCE / 1000, "c": TIME})
    settings = {"columns": {"strain": "A", "load": "2", "time": "c"}, "units": {"strain": "mm", "force": "kN"}}
    found, source = read(path, **settings, tension="negative", area=50, gauge_length=10)
    assert_same(found, RECORD, (*LOADS, "time"))
    assert source.notices == []
    assert dict(source.explanation())["strain"] == (
        'column "a", in mm as given, divided by a gauge length of 10 mm, tension negative'
    )


def test_a_file_without_headings_is_read_by_position(tmp_path):
    path = write(tmp_path / "a.txt", as_lines({"a": STRAIN, "b": STRESS}, " ")[1:])
    with pytest.raises(InputError, match="no headings"):
        read(path)
    assert_same(read(path, columns={"strain": "1", "stress": "2"})[0], RECORD, LOADS)


@pytest.mark.parametrize("settings", [{"columns": {"strian": "a"}}, {"units": {"strain": "kN"}}])
def test_a_mistyped_channel_or_unit_is_an_error(settings):
    with pytest.raises(ValidationError, match=r"no channel|not a unit"):
        ReadingSettings(**settings)


@pytest.mark.parametrize(
    ("columns", "settings", "cause", "flag"),
    [
        ({"strain": STRAIN, "force": FORCE / 1000}, {"area": 50}, '"force" has no unit', "--unit force=kN"),
        ({"strain": STRAIN, "force (N)": FORCE}, {}, "cross-section is not known", "--area"),
        ({"strain": STRAIN, "force (N)": FORCE}, {"width": 5}, "width and a thickness", "--thickness"),
        ({"strain": STRAIN, "force (kN)": FORCE}, {"area": 50}, "no metal can carry", "Check the cross-section"),
        ({"strain": STRAIN, "torque": FORCE}, {}, "No column is recognised as stress", "--column force=NAME"),
        ({"strain": STRAIN, "stress (t/in2)": STRESS}, {}, "not recognised as a unit", "--unit stress="),
        ({"strain": STRAIN, "stress": STRESS}, {"columns": {"strain": "eps"}}, 'no column "eps"', '"strain", "stress"'),
        ({"strain 1": STRAIN, "strain 2": STRAIN * 1.1, "stress": STRESS}, {}, "Several", '"strain=strain 1"'),
        ({"extensometer": STRAIN, "stress": STRESS}, {}, "has no unit", "--unit strain=%"),
        ({"strain": STRAIN * 100, "stress": STRESS}, {}, "per cent", "--unit strain=%"),
        ({"strain": STRAIN * 1e6, "stress": STRESS}, {}, "microstrain", "--unit strain=microstrain"),
        ({"strain": STRAIN, "stress": STRESS * 1e6}, {}, "no metal can carry", "--unit stress=Pa"),
        ({"strain": -STRAIN, "stress": STRESS}, {}, "opposite signs", "--unit strain=-mm/mm"),
        ({"cycle": [1, 2], "max stress": [300, 301]}, {}, "no column of valley", "--column valley_stress="),
        ({"cycle": [1, 2], "max stress": [-3, -3], "min stress": [3, 3]}, {}, "below the valleys", "--tension"),
        ({"smax": [300, 301], "smin": [-300, -301], "emax": [0.2, 0.2], "emin": [-0.2, -0.2]}, {}, "per cent", "=%"),
    ],
)
def test_what_would_be_a_guess_is_refused_with_its_remedy(saved, columns, settings, cause, flag):
    with pytest.raises(InputError, match=re.escape(cause)) as refusal:
        read(saved(columns), **settings)
    assert flag in refusal.value.remedy
    assert refusal.value.file.endswith("test.csv")


def test_a_force_too_large_for_kilonewtons_is_read_as_newtons_with_a_caution(saved):
    found, source = read(saved({"strain": STRAIN, "force": FORCE}), area=50)
    assert_same(found, RECORD, LOADS)
    assert severities(source) == [("force_unit_assumed", "caution")]
    log, source = read(saved({"cycle": [1, 2], "Max Load": [9000, 9100], "Min Load": [-100, -200]}), area=50)
    assert (log.valley_stress.tolist(), codes(source)) == ([-2, -4], ["force_unit_assumed"])


def test_one_channel_is_negated_by_a_minus_before_its_unit(saved):
    assert_same(read(saved({"strain": -STRAIN, "stress": STRESS}), units={"strain": "-mm/mm"})[0], RECORD, LOADS)


def test_per_cent_is_told_by_the_slope_and_not_by_the_size(saved):
    strain = np.concatenate([np.linspace(0, 0.002, 50), np.linspace(0.003, 0.7, 300)])
    assert read(saved({"strain": strain, "stress": np.minimum(2e5 * strain, 400 + 100 * strain)}))[1].notices == []
    polymer = simulated_record(amplitude=0.04, limit=50, modulus=1900)
    assert read(saved({"strain": polymer.strain, "stress": polymer.stress}))[1].notices == []
    small = simulated_record(amplitude=0.0008)
    with pytest.raises(InputError, match="per cent"):
        read(saved({"strain": small.strain * 100, "stress": small.stress}))


def test_spikes_are_no_sign_of_a_wrong_unit(saved):
    strain, stress = STRAIN.copy(), STRESS.copy()
    strain[[120, 310]], stress[200] = 9.0, 99_999
    assert read(saved({"strain": strain, "stress": stress}))[1].notices == []


@pytest.mark.parametrize(
    ("columns", "settings", "code"),
    [
        ({"strain": STRAIN, "stress": STRESS / 6.895}, {}, "implausible_stress"),
        ({"strain": STRAIN, "stress": STRESS / 1000}, {}, "implausible_stress"),
        ({"strain (%)": STRAIN, "stress": STRESS}, {}, "implausible_modulus"),
        ({"strain": STRAIN * 100, "stress": STRESS}, {"units": {"strain": "mm/mm"}}, "implausible_strain"),
        ({"strain (mm/mm)": STRAIN * 100, "stress": STRESS}, {"units": {"strain": "%"}}, "unit_conflict"),
        ({"Strain (Extension) (%)": STRAIN * 100, "stress": STRESS}, {}, "strain_from_travel"),
        ({"strain": TRAVEL / 20, "Crosshead (mm)": TRAVEL, "stress": STRESS}, {}, "strain_from_travel"),
        ({"Position (mm)": TRAVEL, "stress": STRESS}, {"columns": {"strain": "Position"}}, "strain_from_travel"),
        ({"Axial Count": CYCLE, "strain": STRAIN, "stress": STRESS}, {}, "counter_unused"),
        ({"peak_stress": [300, 301], "valley_stress": [-300, -301]}, {}, "no_cycle_column"),
        ({"strain": STRAIN, "force (N)": FORCE / 1000}, {"area": 50}, "implausible_modulus"),
        ({"strain": STRAIN, "force (N)": FORCE}, {"area": 8}, "implausible_modulus"),
        ({"N": [1, 2], "Fmax (N)": [20, 21], "Fmin (N)": [-20, -21]}, {"area": 50}, "implausible_stress"),
        ({"N": [1, 2], "max stress": [300, 301], "min stress": [290, 291]}, {}, "implausible_valleys"),
    ],
)
def test_suspicious_data_gives_a_caution(saved, columns, settings, code):
    source = read(saved(columns), gauge_length=20, **settings)[1]
    assert severities(source) == [(code, "caution")]


def test_a_given_area_is_noted_as_unused_if_the_file_has_only_stress(saved):
    path = saved({"strain": STRAIN, "stress": STRESS})
    assert severities(read(path, area=50)[1]) == [("area_unused", "note")]
    assert read(path)[1].notices == []


def test_a_peak_log_without_mean_strain_is_symmetric_with_a_note(saved):
    columns = {"cycle": [1, 2], "max stress": [300, 301], "min stress": [-300, -301], "strain range": [0.01, 0.01]}
    log, source = read(saved(columns))
    assert (log.peak_strain[0], log.valley_strain[0]) == (0.005, -0.005)
    assert severities(source) == [("mean_strain_unknown", "note")]
    assert read(saved(columns | {"mean strain": [0.001, 0.001]}))[1].notices == []


@pytest.mark.parametrize(("gaps", "severity"), [(2, "note"), (3, "caution")])
def test_a_peak_log_may_begin_and_end_with_a_half_cycle(saved, gaps, severity):
    valleys = np.where(np.arange(10) < gaps, np.nan, -300)
    source = read(saved({"cycle": range(1, 11), "max stress": [300] * 10, "min stress": valleys}))[1]
    assert severities(source) == [("missing_values", severity)]


@pytest.mark.parametrize(
    ("logged", "tension", "sign", "expected"),
    [
        (-1, None, 1, ["tension_negative"]),
        (-1, "positive", -1, ["tension_sign"]),
        (-1, "negative", 1, []),
        (1, None, 1, []),
    ],
)
def test_the_true_stress_shows_the_sign_of_tension(saved, logged, tension, sign, expected):
    columns = {"strain": STRAIN, "stress": STRESS, "true stress": STRESS * (1 + STRAIN)}
    found, source = read(saved({name: logged * values for name, values in columns.items()}), tension=tension)
    np.testing.assert_allclose([found.stress, found.strain], [sign * STRESS, sign * STRAIN])
    assert severities(source) == [(code, "caution") for code in expected]


def test_true_stress_without_strain_is_a_caution(saved):
    found, source = read(saved({"time": TIME, "true stress": STRESS}))
    assert_same(found, RECORD, ("stress",))
    assert severities(source) == [("no_strain", "caution"), ("true_measures", "caution")]


@pytest.mark.parametrize(("heading", "remedy"), [("Position (mm)", "--column"), ("Dehnung (mm)", "--gauge-length")])
def test_a_length_is_not_strain(saved, heading, remedy):
    found, source = read(saved({heading: TRAVEL, "stress": STRESS}))
    assert (found.strain, source.has_strain, codes(source)) == (None, False, ["no_strain"])
    with pytest.raises(InputError, match=remedy):
        source.require_strain()


def test_true_measures_are_converted_to_engineering_ones(saved):
    true = [np.log1p(STRAIN), STRESS * (1 + STRAIN)]
    for names, settings in [(["true strain", "wahre Spannung"], {}), (["strain", "stress"], {"true_measures": True})]:
        found, source = read(saved(dict(zip(names, true, strict=True))), **settings)
        assert_same(found, RECORD, LOADS)
        assert codes(source) == ["true_measures"]


@pytest.mark.parametrize(
    ("columns", "settings"),
    [
        ({"peak_stress": [300, 310, 305], "valley_stress": [-280, -290, -285]}, {}),
        ({"Oberspannung": [300, 310, 305], "Unterspannung": [-280, -290, -285]}, {}),
        ({"σo [MPa]": [300, 310, 305], "σu [MPa]": [-280, -290, -285]}, {}),
        ({"Fmax (kN)": [3, 3.1, 3.05], "Fmin (kN)": [-2.8, -2.9, -2.85]}, {"area": 10}),
        ({"Peak tensile stress": [300, 310, 305], "Peak compressive stress": [280, 290, 285]}, {}),
        ({"Max (MPa)": [280, 290, 285], "Min (MPa)": [-300, -310, -305]}, {"tension": "negative"}),
        ({"stress": [1, 2, 3], "Stress at peak": [300, 310, 305], "Stress at valley": [-280, -290, -285]}, {}),
        ({"stress_amplitude": [290, 300, 295], "mean_stress": [10, 10, 10]}, {}),
        ({"a": [300, 310, 305], "b": [-280, -290, -285]}, {"columns": {"max_stress": "a", "min_stress": "b"}}),
    ],
)
def test_peak_logs(saved, columns, settings):
    log, source = read(saved({"cycle": [10, 20, 30]} | columns), **settings)
    assert (source.kind, source.notices, log.cycle.tolist()) == ("peaks", [], [10, 20, 30])
    np.testing.assert_allclose([log.peak_stress, log.valley_stress], [[300, 310, 305], [-280, -290, -285]])


def test_a_table_of_results_is_no_peak_log(saved):
    with pytest.raises(InputError, match="No column is recognised"):
        read(saved({"cycles": [257, 1461, 20344, 90000], "stress_amp": [524, 465, 350, 300], "mean_stress": [0] * 4}))
