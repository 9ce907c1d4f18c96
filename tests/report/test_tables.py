import csv

import openpyxl
import pandas as pd
import pytest

from strainfit.report.tables import write_tables
from tests.report.campaigns import HOSTILE


def sheet_rows(report, title):
    header, *rows = openpyxl.load_workbook(report.folder / "tables.xlsx")[title].iter_rows()
    return [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]


def test_constants_csv_holds_every_constant_with_its_flag(report):
    table = pd.read_csv(report.folder / "constants.csv").set_index(["group", "calibration", "constant"])
    assert table.index.is_unique and table["simulated"].all()
    for group in report.results.groups:
        for name, calibration in group.calibrations.items():
            for constant, estimate in calibration.constants.items():
                row = table.loc[group.name, name, constant]
                written = row[["value", "low", "high"]].dropna().to_dict()
                assert written == pytest.approx(estimate.model_dump(exclude_none=True), rel=1e-11)
                usable = group.name == "Hot" and calibration.valid_laws and constant in ("epsilon_f", "c")
                assert row["flagged"] == (calibration.flagged and not usable)
                assert row["recommended"] == ((group.name, name) == ("Steel", "onset"))
    assert "b_not_negative" in table.loc["Hot", "reported", "b"]["warnings"]
    assert table.loc["Steel", "design_R90C90", "c"]["value"] < 0


def test_specimens_csv_has_a_row_for_each_life_and_loses_no_specimen(report):
    table = pd.read_csv(report.folder / "specimens.csv").query("group == 'Steel'")
    assert table.groupby("specimen").size().to_dict() == {"S1": 3, "S2": 3, "S3": 3, "S4": 3, "S5": 3, "S6": 1}
    assert set(table.query("not used")["specimen"]) == {"S4", "S6"}
    row = table.set_index(["specimen", "criterion"]).loc["S2", "asymmetry_1"]
    life = report.results.groups[0].specimens[1].lives["asymmetry_1"]
    assert (row["cycles"], row["status"], row["warnings"]) == (life.cycles, "detected", "time_backwards spikes")
    assert row["stress_amplitude"] == pytest.approx(life.stable.stress_amplitude, rel=1e-11)


def test_the_bytes_do_not_depend_on_the_run_or_on_the_order_of_specimens(report, tmp_path):
    groups = [group.model_copy(update={"specimens": group.specimens[::-1]}) for group in report.results.groups[::-1]]
    write_tables(report.results.model_copy(update={"groups": groups}), tmp_path)
    for name in ("specimens.csv", "constants.csv", "tables.xlsx"):
        assert (tmp_path / name).read_bytes() == (report.folder / name).read_bytes()


def test_no_text_in_a_csv_starts_a_formula_and_negative_numbers_stay_numbers(hostile_report):
    with (hostile_report.folder / "specimens.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    reasons = {row["reason"] for row in rows}
    assert {f"'{text}" if text[0] in "=+-@" else text for text in HOSTILE} <= reasons
    assert "_試験片" in {row["specimen"] for row in rows}
    constants = pd.read_csv(hostile_report.folder / "constants.csv")
    assert (constants.query("constant == 'c'")["value"] < 0).any()
    assert """'=HYPERLINK("x")""" in set(constants["group"])


def test_text_in_the_workbook_is_never_a_formula_or_a_link(hostile_report):
    book = openpyxl.load_workbook(hostile_report.folder / "tables.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert set(HOSTILE) <= {row["reason"].value for row in sheet_rows(hostile_report, "Specimens")}


def test_the_workbook_holds_numbers_as_numbers_and_shades_what_is_flagged(report):
    hot, *steel = sheet_rows(report, "Recommended")
    assert hot["flagged"].value is True and hot["value"].value is None
    expected = {name: estimate.value for name, estimate in report.results.groups[0].verdict.constants.items()}
    assert {row["constant"].value: row["value"].value for row in steel} == pytest.approx(expected, rel=1e-14)
    for title in ("Comparison", "Constants"):
        rows = sheet_rows(report, title)
        assert {row["flagged"].value for row in rows} == {True, False}
        assert all((row["group"].fill.fill_type == "solid") == row["flagged"].value for row in rows)
