import pytest
from pydantic import ValidationError

from strainfit.io.settings import ReadingSettings, signed_factor


def test_channels_may_be_given_by_their_synonyms():
    settings = ReadingSettings(columns={"Max Load": " F1 ", "cycles": "N"}, units={"min_stress": "ksi"})
    assert (settings.columns, settings.units) == ({"peak_force": "F1", "cycle": "N"}, {"valley_stress": "ksi"})


def test_two_different_columns_for_one_channel_are_refused():
    assert ReadingSettings(columns={"load": "a", "force": "a"}).columns == {"force": "a"}
    with pytest.raises(ValidationError, match="given twice"):
        ReadingSettings(columns={"load": "a", "force": "b"})


@pytest.mark.parametrize(
    ("unit", "quantity", "expected"),
    [("kN", "force", 1000), ("-kN", "force", -1000), ("-", "strain", 1), ("-kN", "strain", None)],
)
def test_a_minus_before_a_unit_reverses_the_sign(unit, quantity, expected):
    assert signed_factor(unit, quantity) == expected
