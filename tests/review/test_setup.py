import shutil

import pytest

from tests.review.client import contents
from tests.workflow.campaigns import replace_in


@pytest.mark.parametrize(
    ("key", "text", "label"),
    [
        (("config", "material", "modulus"), "212", "modulus of all groups"),
        (("config", "groups", "30CrNiMo8", "material", "poisson"), "high", "poisson of 30CrNiMo8"),
        (("config", "reduction", "criteria"), "onset, ending", "Failure criteria"),
        (("cell", "S02", "specimen"), "S01", "specimen of S02"),
        (("cell", "S02", "strain_amplitude"), "much", "strain_amplitude of S02"),
        (("cell", "S02", "exclude"), "yes", "reason of S02"),
    ],
)
def test_an_error_stands_beside_the_field_that_fixes_it_and_nothing_is_saved(client, folder, key, text, label):
    before = contents(folder)
    reply = client.post("setup", "save", {key: text})
    assert (reply.status, reply.faulty) == (422, [label])
    assert text in (given.get("value") for _, given in reply.tags)
    assert contents(folder) == before


def test_a_missing_file_is_marked_in_the_sheet_and_holds_back_the_report(client):
    client.post("setup", "save", {("cell", "S02", "files"): "missing.csv"})
    client.wait()
    assert client.get("setup").faulty == ["files of S02"]
    assert "The files of S02 cannot be read" in client.get("report").text


def test_a_campaign_that_was_broken_elsewhere_can_be_repaired(client, folder):
    replace_in(folder / "config.yaml", "0.3}", "3}")
    assert "The campaign has errors" in client.get("constants").text
    assert client.get("setup").faulty == ["poisson of all groups"]
    assert client.post("setup", "save", {("config", "material", "poisson"): "0.3"}).faulty == []
    assert client.get("constants").tables


@pytest.mark.parametrize(("file", "content"), [("config.yaml", b"a: [1"), ("specimens.csv", b"\x00\x01")])
def test_a_file_that_cannot_be_parsed_is_named_and_left_alone(client, folder, file, content):
    (folder / file).write_bytes(content)
    for page in ("setup", "specimens", "corrections", "constants", "report"):
        assert file in client.get(page).text
    client.post("setup", "save", {("config", "title"): "New", ("cell", "S01", "note"): "New"})
    assert (folder / file).read_bytes() == content


def test_groups_are_made_renamed_and_overlaid(client):
    client.post("setup", "save", {("cell", name, "group"): "Hot" for name in ("S01", "S02")})
    client.post("setup", "save", {("group", "30CrNiMo8"): "Cold", ("config", "groups", "Hot", "temperature"): "600"})
    page = client.get("constants", group=["Cold", "Hot"], criterion=["onset", "fracture"])
    shown = {trace["name"].removesuffix(" (do not use)") for trace in page.figures["life"]["data"]}
    assert {"Cold, onset", "Cold, fracture", "Hot, onset", "Hot, fracture"} <= shown


def test_new_files_are_added_as_one_specimen(client, folder):
    for kind in ("peaks", "loops"):
        shutil.copy(folder / "raw_data" / f"S03_{kind}.csv", folder / "raw_data" / f"S09_{kind}.csv")
    offered = [given["value"] for _, given in client.get("new-files").tags if given.get("name") == "file"]
    assert offered == ["S09_loops.csv", "S09_peaks.csv"]
    assert client.post("new-files", "add", file=offered).status == 303
    added = (folder / "specimens.csv").read_text().splitlines()[-1]
    assert added.rstrip(",") == "S09,30CrNiMo8,,S09_loops.csv | S09_peaks.csv"
    assert "Every file is in use" in client.get("new-files").text


def test_the_preview_leads_from_each_error_to_its_field_until_the_file_is_read(client, folder):
    """A copy of S01 as another machine would log it: a force without a unit, and tension negative in the strain."""
    rows = [line.split(",") for line in (folder / "raw_data" / "S01_record.csv").read_text().splitlines()[2:]]
    lines = [f"{cycle},{-100 * float(strain):.5f},{float(stress) / 20:.4f}" for _, cycle, strain, stress in rows]
    (folder / "raw_data" / "X.csv").write_text("\n".join(["Cycle,Strain (%),Load", *lines]))
    client.post("new-files", "add", file="X.csv")

    for column, text, label in [
        ("force_unit", "kN", "Unit of force"),
        ("area", "50", "diameter"),
        ("strain_unit", "-%", "Unit of strain"),
    ]:
        client.wait()
        page = client.get("files", name="X")
        assert page.faulty == client.get("files", name="X", scope="all").faulty == [label]
        assert "--unit" not in page.text
        assert client.post("files?name=X", "save", {("cell", "X", column): text}).status == 200

    client.wait()
    page = client.get("files", name="X")
    assert [cell[0] for cell in page.tables[0][0]] == ["cycle", "strain · -%", "stress · kN"]
    assert "1 excluded specimen can now be read" in page.text
    client.post("setup", "include")
    assert "No corrections" in client.get("corrections").text
    assert client.get("specimens", name="X").tables[0] == client.get("specimens", name="S01").tables[0]
