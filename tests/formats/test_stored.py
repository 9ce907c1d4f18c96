"""Each numbered folder holds what a release stored in that format, from simulated tests. None is ever edited."""

import json
from pathlib import Path

import pytest

import strainfit as sf
from strainfit.core.models import SCHEMA
from tests.workflow.campaigns import copy_of, results, run

FORMATS = [Path(__file__).with_name(str(number)) for number in range(1, SCHEMA + 1)]

pytestmark = pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)


def leaves(content, path=()):
    if isinstance(content, dict | list):
        for key, value in content.items() if isinstance(content, dict) else enumerate(content):
            yield from leaves(value, (*path, key))
    else:
        yield path, content


def lost(file, opened):
    """What the file holds and the opened model does not."""
    kept = dict(leaves(json.loads(opened.model_dump_json())))
    return [path for path, value in leaves(json.loads(file.read_bytes())) if kept.get(path, "lost") != value]


def test_results_open_whole(folder):
    assert lost(folder / "results.json", sf.load_results(folder)) == []


def test_the_card_opens_whole_and_serves(folder, strainfit):
    card = sf.load_card(folder / "card.json")
    assert lost(folder / "card.json", card) == []
    strain = card.sigma_f / card.modulus * 2000**card.b + card.epsilon_f * 2000**card.c
    life = strainfit.json("life", folder / "card.json", "--strain-amplitude", strain)
    assert life["low"] < life["cycles"] == pytest.approx(1000)
    assert "*MATERIAL" in strainfit("card", folder / "card.json", "--format", "abaqus").stdout


def test_the_campaign_runs_and_its_results_keep_every_key(folder, tmp_path):
    campaign = copy_of(folder / "campaign", tmp_path / "campaign")
    run(campaign)
    stored, now = json.loads((folder / "results.json").read_bytes()), results(campaign)

    def keys(content):
        return {tuple(step for step in path if isinstance(step, str)) for path, _ in leaves(content)}

    # A warning may be mended away, and its keys with it.
    assert {path for path in keys(stored) - keys(now) if "warnings" not in path} == set()
    for name, before in stored["groups"][0]["calibrations"]["onset"]["constants"].items():
        assert before["low"] < now["groups"][0]["calibrations"]["onset"]["constants"][name]["value"] < before["high"]


def test_a_later_format_is_refused_with_the_remedy(folder, tmp_path):
    later = json.loads((folder / "results.json").read_bytes()) | {"schema": SCHEMA + 1}
    (tmp_path / "results.json").write_text(json.dumps(later))
    with pytest.raises(sf.InputError, match="Upgrade"):
        sf.load_results(tmp_path)
