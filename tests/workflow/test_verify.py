import hashlib
import json

import pytest

from tests.workflow.campaigns import replace_in


def problems(strainfit, *arguments):
    found = json.loads(strainfit("verify", *arguments, "--json", status=1).stdout)["discrepancies"]
    return [(discrepancy["kind"], discrepancy["name"]) for discrepancy in found]


def test_whole_results_pass_wherever_they_and_their_campaign_lie(campaign, strainfit, tmp_path):
    assert strainfit.json("verify", campaign / "reports")["ok"]
    away = (campaign / "reports").rename(tmp_path / "away")
    assert strainfit.json("verify", away, "--config", campaign)["inputs"] > 5


@pytest.mark.parametrize(
    ("kind", "name"),
    [("input", "config.yaml"), ("input", "specimens.csv"), ("input", "raw_data/S03_peaks.csv")]
    + [("output", name) for name in ("results.json", "constants.csv", "report.html")],
)
def test_any_changed_or_missing_file_is_named(campaign, strainfit, kind, name):
    file = (campaign if kind == "input" else campaign / "reports") / name
    file.write_bytes(file.read_bytes() + b"\n")
    assert problems(strainfit, campaign / "reports") == [(kind, name)]
    if name != "config.yaml":
        file.unlink()
        assert problems(strainfit, campaign / "reports") == [(kind, name)]


def test_recomputing_finds_a_number_that_the_hashes_vouch_for(campaign, strainfit):
    out = campaign / "reports"
    stored = (out / "results.json").read_bytes()
    content = json.loads(stored)
    content["groups"][0]["calibrations"]["onset"]["constants"]["c"]["value"] *= 1.01
    (out / "results.json").write_text(json.dumps(content))
    digests = (hashlib.sha256(data).hexdigest() for data in (stored, (out / "results.json").read_bytes()))
    replace_in(out / "manifest.json", *digests)
    assert problems(strainfit, out, "--recompute") == [("number", "30CrNiMo8 / onset / constants / c / value")]


def test_a_folder_without_results_is_refused(strainfit, tmp_path):
    assert "manifest.json" in strainfit.refusal("verify", tmp_path)
