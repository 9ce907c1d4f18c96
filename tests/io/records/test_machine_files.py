"""Real machines' files, unchanged, against pandas or against what their own headers state."""

import numpy as np
import pandas as pd
import pytest

from strainfit.io.records.opening import open_test
from strainfit.io.settings import ReadingSettings
from tests.io.records.records import codes, joined, read


def test_alloy_617(reference_data):
    folder = reference_data / "alloy617"
    for test in pd.read_csv(folder / "laboratory_results.csv").itertuples():
        files = open_test([folder / test.loop_file, folder / test.peak_file], ReadingSettings())
        loops, peaks = joined(files.blocks()), files.peaks()
        logged, extremes = (pd.read_csv(folder / name, na_values=".") for name in (test.loop_file, test.peak_file))
        labels = logged["Cycle Label"].str.extract(r"Cycle (\d+)")[0].astype(float)
        np.testing.assert_allclose([loops.stress, loops.strain], logged[["Stress Mpa", "Strain"]].T)
        np.testing.assert_array_equal(loops.cycle, logged.get("Cycle", labels))
        np.testing.assert_allclose([peaks.cycle, peaks.valley_stress], extremes[["Cycle", "Min Stress Mpa"]].T)
        assert set(codes(files)) <= {"missing_values"}


def test_tensile_files_with_a_long_header(reference_data):
    for path in (reference_data / "42crmos4-tensile").glob("*.csv"):
        header = dict(line.split("\t")[:2] for line in path.read_text(encoding="utf-8").splitlines()[:23])
        record, source = read(path)
        assert record.stress.max() == pytest.approx(float(header["Ultimate tensile strength:"]))
        assert source.facts["fracture_area"] == pytest.approx(float(header["Cross-section after fracture:"]))
        assert source.notices == []


def test_wavematrix_trends_with_the_section_in_columns(reference_data):
    for path in (reference_data / "instron-polymer/fatigue").glob("*.csv"):
        logged = pd.read_csv(path)
        peaks, source = read(path, width=13, thickness=5)
        np.testing.assert_allclose(peaks.peak_stress, logged.iloc[:, 7] * 1000 / 65)
        np.testing.assert_allclose(peaks.valley_strain, logged.iloc[:, 10] / 100)
        assert codes(source) == ["geometry_conflict"] * (path.name == "12-9.csv")


@pytest.mark.parametrize("name", ["HEM320C-LP8_Specimen_1_processed_data.csv", "LP9_1_181211.xlsx"])
def test_negative_tension_is_found_from_the_true_stress(reference_data, name):
    path = reference_data / "steel-rising-amplitude" / name
    logged = pd.read_excel(path, header=6, engine="calamine") if path.suffix == ".xlsx" else pd.read_csv(path)
    record, source = read(path)
    np.testing.assert_allclose(record.stress * (1 + record.strain), logged.rename(columns=str.lower)["sigma_true"])
    assert codes(source) == ["tension_negative"]
    assert read(path, tension="negative")[1].notices == []


def test_an_extensometer_under_another_name_uses_the_header_gauge_length(reference_data):
    path = reference_data / "steel-rising-amplitude/LP9_1_181211.xlsx"
    named, _ = read(path, columns={"strain": "Angle", "force": "Force"}, tension="negative")
    np.testing.assert_allclose([named.strain, named.stress], [read(path)[0].strain, read(path)[0].stress])


@pytest.mark.parametrize(
    ("name", "rows", "first_force", "last_cycle"),
    [
        ("formats/mts793/specimen.dat", 55567, -736.597, None),
        ("formats/mts793-cyclic/sampledatafiletype1.dat", 510, -4.1995568 * 9.80665, 999.5),
        ("formats/mts793-cyclic/sampledatafiletype2.dat", 510, -8.9147396 * 9.80665, 999.5),
        ("formats/wavematrix-german/Test1.steps.tracking.csv", 14522, -6.90627942713469, 1000),
        ("formats/zwick/HNE_Z_VV_XX_25_1.tra", 5003, -1.74226, None),
    ],
)
def test_records_without_an_extensometer(reference_data, name, rows, first_force, last_cycle):
    record, source = read(reference_data / name, area=22.5)
    assert (len(record.stress), record.strain, codes(source)) == (rows, None, ["no_strain"])
    assert record.stress[0] == pytest.approx(first_force / 22.5)
    assert (None if record.cycle is None else record.cycle[-1]) == last_cycle


def test_zwick_strain_is_its_travel(reference_data):
    record, source = read(reference_data / "formats/zwick/HNE_Z_VV_XX_25_1.tra", area=10, gauge_length=50)
    assert (record.strain[-1], codes(source)) == (pytest.approx(3.32665 / 50), ["strain_from_travel"])


def test_german_trends(reference_data):
    peaks, _ = read(reference_data / "formats/wavematrix-german/Test1.steps.trends.csv")
    assert (peaks.cycle[[0, 1, -1]].tolist(), peaks.valley_stress[0]) == ([1, 1, 1000], -0.74512237836966)


def test_one_testsuite_run_in_three_files(reference_data):
    files = open_test(sorted((reference_data / "formats/mts-testsuite").iterdir()), ReadingSettings(area=1))
    assert (np.diff(joined(files.blocks()).time) > 0).all()
    assert codes(files) == ["no_strain"]


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("stainless-loops/sample_data_2_1-10c.csv", {"diameter": 5}),
        ("instron-polymer/tensile/M-4-D.csv", {}),
        ("instron-polymer/tensile/mono_data_ex2.csv", {}),
        ("alloy617/tensile/AirBase_850_D9.csv", {}),
        ("alloy617/tensile/AirBase_950_D11.csv", {}),
    ],
)
def test_clean_records_give_no_warning(reference_data, name, settings):
    record, source = read(reference_data / name, **settings)
    assert (len(record.strain), source.notices) == (len(pd.read_csv(reference_data / name)), [])
