"""The manual's campaign of real tests, from the laboratory's unchanged files to the report."""

import json

import pytest

from tests.workflow.campaigns import ROOT, copy_of, replace_in, results, run

EXAMPLE = ROOT / "docs" / "examples" / "alloy617"


@pytest.fixture(scope="module")
def folder(reference_data, tmp_path_factory):
    folder = copy_of(EXAMPLE, tmp_path_factory.mktemp("alloy617") / "campaign")
    replace_in(
        folder / "config.yaml", "raw_data: alloy617", f"raw_data: {json.dumps(str(reference_data / 'alloy617'))}"
    )
    run(folder)
    return folder


def test_the_850_group_calibrates_with_every_specimen(folder):
    group = results(folder)["groups"][0]
    onset = group["calibrations"]["onset"]
    assert (group["verdict"]["criterion"], onset["flagged"], len(onset["points"])) == ("onset", False, 20)
    assert onset["constants"]["b"]["high"] < 0 and onset["constants"]["c"]["high"] < 0
    assert "coffin" not in group["calibrations"]  # no reduction of area is known


def test_the_950_group_is_flagged_and_its_card_has_a_life_curve_but_no_constants(folder):
    group = results(folder)["groups"][1]
    onset = group["calibrations"]["onset"]
    assert onset["flagged"] and onset["constants"]["b"]["value"] > 0
    assert "mixed_strain_rates" in [notice["code"] for notice in group["verdict"]["warnings"]]
    card = json.loads((folder / "reports" / "cards" / "950C.json").read_bytes())
    assert card["life_curve"] and card.keys().isdisjoint({"sigma_f", "b", "epsilon_f", "c", "K", "n"})


def test_the_manual_shows_this_config():
    config = (EXAMPLE / "config.yaml").read_text(encoding="utf-8")
    assert config in (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
