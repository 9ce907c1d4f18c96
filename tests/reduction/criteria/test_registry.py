import pytest

from strainfit.core.errors import InputError
from strainfit.reduction.criteria.registry import criterion, describe, symbol


def test_a_name_carries_its_percentage():
    assert criterion("load_drop_2.5").percent == 2.5
    assert "2.5 %" in describe("load_drop_2.5")
    assert [symbol(name) for name in ("onset", "asymmetry_1", "fracture")] == ["N_A", "N_A,1%", "N_F"]


@pytest.mark.parametrize("name", ["", "crack", "asymmetry", "asymmetry_0", "asymmetry_100", "asymmetry_-1", "onset_5"])
def test_an_unknown_name_is_refused_with_the_known_ones(name):
    with pytest.raises(InputError, match="load_drop_X"):
        criterion(name)
