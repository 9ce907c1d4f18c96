import csv

import openpyxl
import pytest

from tests.review.client import contents
from tests.workflow.campaigns import replace_in


def row_of(folder, name):
    with (folder / "specimens.csv").open(encoding="utf-8-sig", newline="") as file:
        return next(row for row in csv.DictReader(file) if row["specimen"] == name)


def lives_of(client, name):
    """Each criterion's life, and the text beside it."""
    return {row[0][0]: (row[1][0], row[2][0]) for row in client.get("specimens", name=name).tables[0][1:]}


def test_a_life_for_one_criterion_leaves_the_others_and_shows_the_automatic_one(client, folder):
    before = lives_of(client, "S02")
    assert client.correct("S02", "life", criterion="onset", cycles="150").status == 200
    assert lives_of(client, "S02") == before | {"onset": ("150", f"automatic: {before['onset'][0]}")}
    assert {"150", "Seen on the replica"} <= set(row_of(folder, "S02").values())
    assert f"{before['onset'][0]} → 150" in client.get("corrections").text


def test_a_life_for_all_criteria_replaces_those_for_one(client):
    client.correct("S02", "life", criterion="onset", cycles="150")
    client.correct("S02", "life", criterion="", cycles="1 60")
    assert [life for life, _ in lives_of(client, "S02").values()] == ["160", "160"]


def test_a_runout_and_a_fracture_replace_each_other(client):
    client.correct("S02", "runout")
    assert all(life.startswith(">") for life, _ in lives_of(client, "S02").values())
    client.correct("S02", "fracture", cycles="170")
    assert lives_of(client, "S02")["fracture"][0] == "170"


def test_the_constants_stand_beside_those_without_the_changes(client):
    def constants():
        return [row[1:] for row in client.get("constants").tables[0][1:]]

    (automatic,) = constants()
    client.correct("S03", "exclude")
    changed, unchanged = constants()
    assert unchanged == automatic and changed[3] != automatic[3]
    assert (automatic[-1][0], changed[-1][0]) == ("5", "4")


@pytest.mark.parametrize("kind", ["life", "runout", "fracture", "exclude"])
def test_each_correction_needs_a_reason_and_can_be_undone_or_removed(client, folder, kind):
    before, lives = contents(folder), lives_of(client, "S02")
    refused = client.correct("S02", kind, reason=" - ", cycles="150")
    assert (refused.status, refused.faulty, refused.field("Cycles")["value"]) == (422, ["Reason"], "150")
    assert contents(folder) == before

    client.correct("S02", kind, cycles="150")
    assert contents(folder) != before
    client.post("corrections", "undo")
    assert contents(folder) == before

    page = client.correct("S02", kind, cycles="150")
    (column,) = (given["value"] for _, given in page.tags if given.get("name") == "column")
    assert "No corrections" in client.post("corrections", "remove", name="S02", column=column).text
    assert lives_of(client, "S02") == lives and not row_of(folder, "S02")["reason"]


@pytest.mark.parametrize("cycles", ["", "0", "-5", "1.5", "1,200", "many", "1" * 30])
def test_a_life_must_be_a_whole_number(client, cycles):
    assert client.correct("S02", "life", criterion="onset", cycles=cycles).faulty == ["Cycles"]


def test_comments_own_columns_and_the_format_of_the_files_are_kept(client, folder):
    config, sheet = folder / "config.yaml", folder / "specimens.csv"
    config.write_bytes(b"# Order 17\r\n" + config.read_bytes().replace(b"\n", b"  # mine\r\n"))
    text = "# Prüfung\r\nspecimen;note_Prüfer;files;strain_amplitude\r\nS01;Müller;S01_*.csv;0,02\r\n"
    sheet.write_bytes(text.encode("cp1252"))
    before = config.read_bytes()

    edits = {("config", "material", "poisson"): "0.29", ("cell", "S01", "strain_amplitude"): "0.021"}
    assert client.post("setup", "save", edits).status == 200
    assert config.read_bytes() == before.replace(b"0.3", b"0.29")
    assert sheet.read_bytes() == text.replace("0,02", "0,021").encode("cp1252")


def test_a_sheet_that_is_a_workbook_is_corrected_in_place(client, folder):
    book = openpyxl.Workbook()
    for row in csv.reader((folder / "specimens.csv").read_text().splitlines()):
        book.active.append([cell or None for cell in row])
    book.create_sheet("Notes")["A1"] = "=1+1"
    book.save(folder / "specimens.xlsx")
    replace_in(folder / "config.yaml", "raw_data:", "specimens: specimens.xlsx\nraw_data:")

    assert client.correct("S02", "exclude", "Buckled").status == 200
    book = openpyxl.load_workbook(folder / "specimens.xlsx")
    assert {"S02", "yes", "Buckled"} <= {cell.value for cell in book.active[3]}
    assert book["Notes"]["A1"].value == "=1+1"


@pytest.mark.parametrize(
    ("file", "old", "new"), [("specimens.csv", ",simulated", ",polished"), ("config.yaml", "0.3}", "0.31}")]
)
def test_a_change_in_another_program_is_noticed_and_never_overwritten(client, folder, file, old, new):
    client.correct("S01", "exclude")
    shown = client.status
    replace_in(folder / file, old, new)
    theirs = contents(folder)
    assert client.status["stamp"] != shown["stamp"]

    refused = client.correct("S02", "life", criterion="onset", cycles="150", version=shown["version"])
    assert refused.status == 409 and "changed in another program" in refused.text
    assert refused.field("Cycles")["value"] == "150"
    assert client.post("setup", "undo").status == 409
    assert contents(folder) == theirs

    assert client.correct("S02", "life", criterion="onset", cycles="150").status == 200
    assert new in (folder / file).read_text()


def test_a_second_tab_does_not_overwrite_the_first(client, folder):
    version, note = client.status["version"], ("cell", "S01", "note")
    assert client.post("setup", "save", {note: "first"}, version).status == 200
    refused = client.post("setup", "save", {note: "second"}, version)
    assert refused.status == 409 and "In the file: first" in refused.text
    assert row_of(folder, "S01")["note"] == "first"


def test_an_edit_follows_its_specimen_after_the_sheet_was_sorted(client, folder):
    headings, *rows = (folder / "specimens.csv").read_text().splitlines()
    (folder / "specimens.csv").write_text("\n".join([headings, *reversed(rows), ""]))
    client.correct("S01", "exclude")
    assert (row_of(folder, "S01")["exclude"], row_of(folder, "S05")["exclude"]) == ("yes", "")
