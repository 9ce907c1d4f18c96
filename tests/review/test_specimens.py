import json
from concurrent.futures import Future
from urllib.parse import parse_qs, urlsplit

import numpy as np

from strainfit.reduction.model import ReducedSpecimen, Reduction
from strainfit.reduction.table import CycleTable
from strainfit.review.plots.history import history_figure
from strainfit.review.workers import BackgroundJobs
from tests.workflow.campaigns import replace_in


def name_in(address):
    return parse_qs(urlsplit(address).query)["name"][0]


def long_log(cycles, control="strain", **columns):
    noise = np.random.default_rng(0).normal(0, 0.5, (2, cycles))
    table = CycleTable(np.arange(1, cycles + 1), 400 + noise[0], -400 + noise[1], **columns)
    return ReducedSpecimen(Reduction(cycles=cycles, modulus=None, lives={}, control=control), table)


def test_no_spike_is_lost_among_a_million_cycles_and_zooming_shows_every_cycle():
    reduced = long_log(10**6)
    spikes = {7: 450, 333_333: 340, 333_334: 470, 999_998: 460}
    reduced.table.peak_stress[np.array(list(spikes)) - 1] = list(spikes.values())

    _, peak, ratio = history_figure(reduced, {})["data"]
    assert len(peak["x"]) < 3000
    assert spikes.items() <= dict(zip(peak["x"], peak["y"], strict=True)).items()
    assert set(spikes) <= set(ratio["x"])
    assert history_figure(reduced, {}, (333_000, 334_000))["data"][1]["x"] == list(range(332_999, 334_001))


def test_under_load_control_the_range_and_the_mean_of_the_strain_are_shown():
    reduced = long_log(3, "load", peak_strain=np.array([3, 4, 6]) / 1000, valley_strain=np.array([-1, 0, 1]) / 1000)
    assert [trace["y"] for trace in history_figure(reduced, {})["data"][2:4]] == [[0.4, 0.4, 0.5], [0.1, 0.2, 0.35]]


def test_a_cycle_is_drawn_over_the_stable_loop_as_it_was_logged(client, folder):
    logged = np.loadtxt(folder / "raw_data" / "S01_record.csv", delimiter=",", skiprows=2)
    stable, shown = json.loads(client.get("specimens/loop", name="S01", cycle=3).body)["data"]
    assert max(shown["y"]) == logged[logged[:, 1] == 3, 3].max() != max(stable["y"])
    assert client.get("specimens/loop", name="S01", cycle="nan").status == 404


def test_the_doubtful_specimen_comes_first_and_explains_its_warning(client, folder):
    replace_in(folder / "specimens.csv", "S04,30CrNiMo8,0.00", "S04,30CrNiMo8,0.01")
    client.wait()
    assert name_in(client.get("specimens").headers["Location"]) == "S04"
    page = client.get("specimens", name="S04")
    assert page.text.index("Look at these first") < page.text.index("S01")
    assert all(word in page.text for word in ("Warning", "Meaning", "Threshold", "Remedy"))


def test_marking_a_specimen_leads_to_the_next_until_all_are_reviewed(client):
    reply, marked = client.get("specimens"), []
    while reply.status == 303:
        marked.append(name_in(reply.headers["Location"]))
        reply = client.post(f"specimens?name={marked[-1]}", "mark")
    assert sorted(marked) == ["S01", "S02", "S03", "S04", "S05"] and "5 of 5 reviewed" in reply.text
    assert "4 of 5 reviewed" in client.post("specimens?name=S01", "mark").text


def test_finished_specimens_can_be_corrected_while_another_is_being_reduced(client, folder, monkeypatch):
    monkeypatch.setattr(BackgroundJobs, "submit", lambda *_: Future())
    replace_in(folder / "specimens.csv", "S01,30CrNiMo8,0.02,", "S01,30CrNiMo8,0.0201,")
    assert client.status["activity"] == "Reducing: 4 of 5"
    assert "being reduced" in client.get("specimens", name="S01").text
    assert "history" in client.correct("S02", "life", criterion="onset", cycles="150").figures
    assert "preliminary" in client.get("constants").text
