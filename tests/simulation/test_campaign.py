from pathlib import Path

import numpy as np
import pytest

from strainfit.campaign.loading import load_campaign
from strainfit.simulation.campaign import write_campaign
from strainfit.workflow.specimen import reduce_files
from tests.simulation.example import onset_constants

REPOSITORY = Path(__file__).parents[2]
# Janković (2001), the column for N_A.
PAPER = {"B": 0.0055, "b": -0.062, "C": 0.85, "c": -0.8}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("example")


@pytest.fixture(scope="module")
def example(folder):
    return write_campaign(folder, layout="repository")


@pytest.fixture(scope="module")
def reduced(example):
    path = Path(example.config)
    campaign = load_campaign(path)
    settings = campaign.config.reduction
    return {
        each.name: reduce_files(
            [path.parent / file for file in each.files], each.reading, settings, each.modulus
        ).summary
        for each in campaign.groups[0].specimens
    }


def test_the_intervals_hold_the_constants_that_it_was_made_from(example, reduced):
    assert {name: example.constants[name] for name in PAPER} == pytest.approx(PAPER)
    constants = onset_constants(reduced)
    for name, truth in example.constants.items():
        assert constants[name].low < truth < constants[name].high, name


def test_the_lives_are_found_again_without_a_caution(example, reduced):
    for specimen in example.specimens:
        summary = reduced[specimen.name]
        assert summary.lives["onset"].status == ("runout" if specimen.runout else "detected")
        for name, truth in specimen.lives.items():
            assert summary.lives[name].cycles == pytest.approx(truth, rel=0.03 if name == "onset" else 0.01)
        assert [notice for notice in summary.warnings if notice.severity != "note"] == []
    assert sum(specimen.runout for specimen in example.specimens) == 1


def test_the_gap_to_the_one_per_cent_life_is_the_papers(example):
    gaps = [each.lives["asymmetry_1"] / each.lives["onset"] - 1 for each in example.specimens if not each.runout]
    assert (gaps[0], gaps[-1]) == pytest.approx((0.28, 0.14))


def test_the_repository_holds_what_the_simulator_writes(example, folder):
    for name in ("config.yaml", "specimens.csv"):
        kept, written = ((root / "config" / name).read_text(encoding="utf-8") for root in (REPOSITORY, folder))
        assert kept == written
    names = sorted(path.name for path in (folder / "raw_data").iterdir())
    assert sorted(path.name for path in (REPOSITORY / "raw_data").glob("*.csv")) == names
    for name in names:
        kept, written = (
            np.loadtxt(root / "raw_data" / name, delimiter=",", skiprows=2) for root in (REPOSITORY, folder)
        )
        # Another processor may round the last printed digit the other way.
        assert np.all(np.abs(kept - written) <= 2e-4 * np.abs(written).max(axis=0))


def test_it_is_small_and_every_file_says_that_it_is_simulated(example, folder):
    paths = [path for path in folder.rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in paths) < 5e6
    assert all(b"simulated" in path.read_bytes()[:200].lower() for path in paths)


def test_every_option_shown_in_the_config_is_valid(tmp_path):
    path = Path(write_campaign(tmp_path, specimens=4).config)
    _, _, settings = path.read_text(encoding="utf-8").partition("\n\n")
    lines = [line for line in settings.splitlines() if ": " in line or line.endswith(":")]
    path.write_text(
        "\n".join(line.replace("# ", "", line.lstrip().startswith("#")) for line in lines), encoding="utf-8"
    )
    (tmp_path / "logo.png").write_bytes(b"")
    config = load_campaign(path).config
    assert (config.reading.diameter, config.cards.units, config.report.customer) == (8, "SI", "Our customer")


def test_the_command_prints_the_truth_and_another_seed_gives_other_lives(strainfit, tmp_path):
    first, second = (strainfit.json("simulate", tmp_path / seed, "--seed", seed, "--specimens", 5) for seed in "12")
    assert len(first["specimens"]) == 5
    assert first["constants"] == second["constants"]
    assert first["specimens"][0]["lives"] != second["specimens"][0]["lives"]
    assert "strainfit run" in strainfit("simulate", tmp_path / "3", "--specimens", 4).stdout


@pytest.mark.parametrize("name", ["config.yaml", "raw_data/S01_record.csv"])
def test_a_users_file_is_never_overwritten(strainfit, tmp_path, name):
    path = tmp_path / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(b"mine")
    assert path.name in strainfit.refusal("simulate", tmp_path)
    assert [each.read_bytes() for each in tmp_path.rglob("*") if each.is_file()] == [b"mine"]
