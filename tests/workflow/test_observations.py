"""Which specimens are reported as left out of a fit."""

from strainfit.campaign.model import Specimen
from strainfit.reduction.model import Life
from strainfit.results.observations import observe
from strainfit.results.specimen import SpecimenResult


def left_out(**specimens):
    """Each specimen is given as its lives under onset and fracture."""
    pairs = []
    for name, cycles in specimens.items():
        lives = [Life(cycles=each, status="detected" if each else "invalid") for each in cycles]
        result = SpecimenResult(name=name, lives=dict(zip(("onset", "fracture"), lives, strict=True)))
        pairs.append((Specimen(name=name, files=[f"{name}.csv"]), result))
    return [notice.message.partition(".")[0] for notice in observe(pairs)[1] if notice.code == "left_out_of_fits"]


def test_a_criterion_that_suits_no_test_of_the_group_gives_no_caution():
    assert left_out(A=(None, 900), B=(None, 5000)) == []


def test_a_specimen_that_is_missing_from_a_fit_or_from_all_fits_is_named():
    assert left_out(A=(800, 900), B=(None, 5000)) == ["No life under onset was found for B"]
    assert left_out(A=(None, None)) == ["No life under onset, fracture was found for A"]
