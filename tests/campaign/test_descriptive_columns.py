import datetime

import openpyxl
import pytest

from strainfit.campaign.descriptive_columns import fracture_zone
from strainfit.campaign.drafting.writing import draft_campaign
from strainfit.campaign.loading import load_campaign
from strainfit.core.errors import InputError
from tests.workflow.campaigns import ROOT


def described(folder, heading, cells, config="title: Tests"):
    rows = [f"S{number};0.01;500;{cell}" for number, cell in enumerate(cells)]
    (folder / "config.yaml").write_text(config, encoding="utf-8")
    sheet = "\n".join([f"specimen;strain_amplitude;cycles;{heading}", *rows])
    (folder / "specimens.csv").write_text(sheet, encoding="utf-8")
    return [specimen.description for specimen in load_campaign(folder).specimens]


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        (
            "Test date",
            ["2025-03-14", "14.3.2025", "14 March 2025", "Mar 14, 2025", "2025年3月14日"],
            ["2025-03-14"] * 5,
        ),
        ("Prüfdatum", ["45730", "20250314", "2025-03-14 08:30:00", "14. März 2025"], ["2025-03-14"] * 4),
        ("Date", ["03/04/2025", "14/04/2025"], ["2025-04-03", "2025-04-14"]),
        ("Date tested", ["03/04/2025", "04/14/2025"], ["2025-03-04", "2025-04-14"]),
        ("Date (dd/mm/yyyy)", ["03/04/2025"], ["2025-04-03"]),
        ("Date MM/DD/YYYY", ["03/04/2025"], ["2025-03-04"]),
        ("date", ["03/04/2025", "14.03.98", "March 2025", "-"], ["03/04/2025", "14.03.98", "March 2025", None]),
        ("date", ["03/04/2025", "13/04/2025", "04/13/2025"], ["03/04/2025", "13/04/2025", "04/13/2025"]),
    ],
)
def test_a_date_is_converted_only_if_it_is_clear(tmp_path, heading, cells, expected):
    assert [each.test_date for each in described(tmp_path, heading, cells)] == expected


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [("Date", "31.02.2025", "does not exist"), ("Frequency", "0", "not positive"), ("Frequency (ms)", "9", "in Hz")],
)
def test_an_impossible_cell_is_refused_with_its_place(tmp_path, heading, cell, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        described(tmp_path, heading, [cell])
    assert "specimens.csv" in str(refusal.value) and heading in str(refusal.value)


def test_the_dates_and_numbers_of_a_workbook_read_as_they_are_shown(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Specimen", "strain_amplitude", "cycles", "Test date", "Test machine", "Frequency (Hz)"])
    dates = [datetime.date(2025, 3, 4), datetime.datetime(2025, 3, 4, 14, 30), 45720]
    for number, date in enumerate(dates):
        book.active.append([f"S{number}", 0.01, 500, date, 8802, 0.5])
    book.save(tmp_path / "sheet.xlsx")
    (tmp_path / "config.yaml").write_text("specimens: sheet.xlsx")
    found = [specimen.description for specimen in load_campaign(tmp_path).specimens]
    assert [(each.test_date, each.machine, each.frequency) for each in found] == [("2025-03-04", "8802", 0.5)] * 3


@pytest.mark.parametrize(
    ("zone", "locations"),
    [
        ("inside", "inside|In|in gauge|Gage section|within the gauge length|centre|mittig|innerhalb der Messlänge|IG"),
        ("inside", "inside gauge, near the shoulder|inside gauge length, 3 mm from the centre|标距内|GL"),
        ("outside", "outside|OUT|out-of-gauge|outside_gauge|OGL|not in gauge|shoulder|in the thread|inside the grip"),
        ("outside", "außerhalb der Messlänge|Gewinde|hors zone utile|标距外|2 mm outside|inside and outside gauge"),
        ("no_fracture", "none|runout|run-out|no crack|not broken|Durchläufer|n/a"),
        ("unclear", "B|surface|at knife edge|15 mm from centre|not outside|outside the middle third|not known"),
    ],
)
def test_fracture_locations_as_people_type_them(zone, locations):
    assert {text: fracture_zone(text) for text in locations.split("|")} == dict.fromkeys(locations.split("|"), zone)


def test_a_statement_with_a_colon_is_refused_with_its_remedy(tmp_path):
    with pytest.raises(InputError, match="in quotes"):
        described(tmp_path, "machine", ["A"], "report:\n  statements:\n    - Note: as received")


def test_a_draft_takes_the_date_and_the_machine_from_the_header(tmp_path):
    record = (ROOT / "raw_data" / "S01_record.csv").read_text().splitlines()[1:900]
    for name, date in (("A1", "14.03.2025 08:30"), ("A2", "00.00.2000")):
        (tmp_path / f"{name}.csv").write_text("\n".join([f"Test date,{date}", "Machine,Frame 2", *record]))
    draft_campaign(tmp_path)
    found = [specimen.description for specimen in load_campaign(tmp_path).specimens]
    assert [(each.test_date, each.machine) for each in found] == [("2025-03-14", "Frame 2"), (None, "Frame 2")]
