import pytest

from strainfit.campaign.loading import load_campaign
from strainfit.core.errors import InputError
from strainfit.model.manual import ManualLife


def load(folder, sheet):
    (folder / "config.yaml").write_text("reduction: {criteria: [onset, asymmetry_0.5, fracture]}")
    (folder / "specimens.csv").write_text(sheet)
    return load_campaign(folder).specimens


def test_each_criterion_has_its_own_life_and_reason(tmp_path):
    header = "specimen,files,life_by_hand_onset,Life by hand asymmetry_0.5,reason_onset,reason"
    (specimen,) = load(tmp_path, f"{header}\nA,a.csv,800,>950,Replica,Stopped\n")
    assert specimen.manual_changes.lives == {
        "onset": ManualLife(cycles=800, reason="Replica"),
        "asymmetry_0.5": ManualLife(cycles=950, runout=True, reason="Stopped"),
    }


def test_a_fracture_is_a_cycle_or_yes(tmp_path):
    specimens = load(tmp_path, "specimen,files,fracture_by_hand\nA,a.csv,1250\nB,b.csv,Yes\nC,c.csv,no\nD,d.csv,\n")
    assert [each.manual_changes.fracture for each in specimens] == [1250, "end", None, None]


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("files,life_by_hand_onset", "a.csv,800", "no reason"),
        ("files,life_by_hand_onzet,reason", "a.csv,800,Replica", 'Did you mean "onset"'),
        ("files,life_by_hand_onset,reason", "a.csv,-8,Replica", "not positive"),
        ("files,fracture_by_hand", "a.csv,80.5", "not a whole number"),
        ("files,fracture_by_hand", "a.csv,perhaps", "not a number"),
        ("files,fracture_by_hand,runout", "a.csv,800,yes", "both as a runout and as broken"),
        ("strain_amplitude,cycles,fracture_by_hand", "0.01,500,800", "has no files"),
    ],
)
def test_a_wrong_entry_is_refused(tmp_path, columns, cells, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, f"specimen,{columns}\nA,{cells}\n")
