"""Every request here goes to the test's own review on 127.0.0.1. Other hosts appear only as text in a header."""

import json
from urllib.parse import quote

import pytest

from strainfit.core.errors import InputError
from strainfit.core.output import MANIFEST
from strainfit.review import server
from tests.report.campaigns import HOSTILE
from tests.review.client import contents, reviewing

PAGES = ("setup", "files", "new-files", "specimens", "corrections", "constants", "constants/summary", "report")
SECRET = "Not part of the campaign"


def test_it_listens_on_the_loopback_address_with_a_new_token_each_time(client, tmp_path, monkeypatch):
    servers, create = [], server.create_server
    monkeypatch.setattr(server, "create_server", lambda *a, **k: servers.append(create(*a, **k)) or servers[-1])
    (tmp_path / "config.yaml").write_text("title: Empty\n")
    (tmp_path / "specimens.csv").write_text("specimen,files\n")
    with reviewing(tmp_path) as other:
        assert servers[0].socket.getsockname() == ("127.0.0.1", other.port)
        assert other.get("setup").status == 200
        assert other.request(f"{client.prefix}setup").status == 403
    with pytest.raises(InputError, match=f"Port {client.port} cannot be used"), server.serving(tmp_path, client.port):
        pass


@pytest.mark.parametrize("page", ["", "setup", "status", "static/page.js", "plotly.js", "results/report.pdf"])
def test_a_request_without_the_token_is_refused(client, page):
    token = client.prefix.strip("/")
    for prefix in ("/", f"/{token[:-1]}/", f"/{token}x/", f"/{token.swapcase()}/", "/%C3%A9/", f"/x/{token}/"):
        reply = client.request(prefix + page)
        assert reply.status == 403
        assert token.encode() not in reply.body


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Host", "example.invalid:{port}"),
        ("Host", "127.0.0.1.example.invalid:{port}"),
        ("Host", "127.0.0.1"),
        ("Origin", "http://example.invalid"),
        ("Origin", "http://127.0.0.1:{port}0"),
        ("Origin", "https://127.0.0.1:{port}"),
        ("Origin", "null"),
    ],
)
def test_another_host_or_origin_is_refused_even_with_the_token(client, folder, header, value):
    before, headers = contents(folder), {header: value.format(port=client.port)}
    assert client.request(f"{client.prefix}setup", **headers).status == 403
    assert client.post("setup", "save", {("config", "title"): "Changed"}, headers=headers).status == 403
    assert contents(folder) == before


def test_its_own_origin_is_accepted_and_only_a_post_changes_anything(client, folder):
    before = contents(folder)
    client.get("specimens", name="S01", action="mark", version=client.status["version"])
    assert contents(folder) == before
    assert (
        client.post("specimens?name=S01", "mark", headers={"Origin": f"http://127.0.0.1:{client.port}"}).status == 303
    )
    assert contents(folder) != before


@pytest.fixture
def outside(folder):
    path = folder.parent / "outside.csv"
    path.write_text(f"{SECRET},Stress (MPa)\n1,2\n")
    return path


def test_no_path_leads_out_of_the_results(client, folder, outside):
    reports = folder / "reports"
    reports.mkdir(exist_ok=True)
    (reports / "constants.csv").write_text("group\n")
    (reports / "private.csv").write_text(SECRET)
    (reports / "link.csv").symlink_to(outside)
    listed = ["constants.csv", "link.csv", "../../outside.csv"]
    (reports / MANIFEST).write_text(json.dumps({"config": "", "files": dict.fromkeys(listed, "0" * 64)}))
    for name in (*listed[1:], "private.csv", "..%2f..%2foutside.csv", "..%5c..%5coutside.csv", quote(str(outside))):
        for route in ("results", "static"):
            reply = client.request(f"{client.prefix}{route}/{name}")
            assert reply.status != 200 and SECRET.encode() not in reply.body
    assert client.get("static/../guards.py").status == 404
    (reports / MANIFEST).write_text(json.dumps({"config": "", "files": dict.fromkeys(listed[:2], "0" * 64)}))
    assert client.get("results/constants.csv").body == b"group\n"
    assert client.get("results/link.csv").status == 404


def test_no_edit_brings_in_a_file_from_outside(client, folder, outside):
    before = contents(folder)
    for name in (str(outside), "../../outside.csv", "../../out*.csv"):
        reply = client.post("setup", "save", {("cell", "S01", "files"): name})
        assert reply.status == 422 and reply.faulty == ["files of S01"]
    for keys in (("raw_data",), ("specimens",), ("report", "logo")):
        client.post("setup", "save", {("config", *keys): str(outside)})
    assert client.post("new-files", "add", file="../../outside.csv").status == 422
    assert contents(folder) == before


def test_a_file_from_outside_that_the_sheet_names_is_not_shown(client, folder, outside):
    (folder / "specimens.csv").write_text("specimen,files\nS01,../../outside.csv\n")
    client.wait()
    reply = client.get("files", name="S01")
    assert "outside the campaign" in reply.text and not any(reply.tables[0][2:])


def test_text_stays_text_on_every_page(client, folder):
    name, group, reason = (f"A{text}" for text in HOSTILE[:3])
    cells = {("cell", "S01", "specimen"): name, ("config", "title"): group}
    cells |= {("cell", f"S0{number}", "group"): group for number in range(1, 6)}
    assert client.post("setup", "save", cells).status == 200
    assert client.correct(name, "life", reason, criterion="onset", cycles="50").status == 200
    for page in PAGES:
        reply = client.get(page, name=name, group=group)
        assert reply.status == 200 and group in reply.text
        assert "script-src 'self';" in reply.headers["Content-Security-Policy"]
        assert "img" not in dict(reply.tags)
        assert all("src" in given or "data-plot" in given for tag, given in reply.tags if tag == "script")
    assert name in client.get("corrections").text and reason in client.get("specimens", name=name).text
    labels = json.dumps(client.get("constants").figures["life"])
    assert "&lt;script&gt;" in labels and "<script" not in labels


@pytest.mark.parametrize("formula", HOSTILE[3:6])
def test_a_reason_does_not_become_a_formula_in_the_sheet(client, folder, formula):
    client.correct("S01", "exclude", formula)
    row = (folder / "specimens.csv").read_text().splitlines()[1]
    assert not any(cell.lstrip('"').startswith(tuple("=+@")) for cell in row.split(","))
