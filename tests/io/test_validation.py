import re
from typing import Literal

import pytest
from pydantic import PositiveFloat

from strainfit.core.errors import InputError
from strainfit.core.models import Settings
from strainfit.io.validation import validate


class Steel(Settings):
    modulus: PositiveFloat = 210_000


class Example(Settings):
    name: str = ""
    control: Literal["strain", "load"] = "strain"
    material: Steel = Steel()
    groups: dict[str, Steel] = {}


def test_letter_case_and_number_style_are_free():
    found = validate(Example, {"Control": " LOAD", "material": {"MODULUS": "205 000,5"}, "name": "0,5"}, "a.yaml")
    assert found == Example(name="0,5", control="load", material=Steel(modulus=205_000.5))


def test_an_empty_section_has_its_defaults():
    assert validate(Example, {"material": None, "groups": None}, "a.yaml") == Example()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({"contrl": "load"}, 'key "contrl": There is no such key. Did you mean "control"?'),
        (
            {"groups": {"hot": {"modulos": 1}}},
            'key "groups.hot.modulos": There is no such key. Did you mean "modulus"?',
        ),
        ({"modulus": 2e5}, 'It belongs under "material"'),
        ({"material": "steel"}, "This must be a section."),
        ({"name": None}, "This key has no value."),
        ({"name": "a", "Name": "b"}, "is given twice"),
        ({"material": {"modulus": "210,000"}}, "Write 210000 or 210.000."),
        ({"material": {"modulus": True}}, "The value 'True' cannot be used."),
        ({"material": {"modulus": -1}}, "It should be greater than 0. Give it in MPa"),
    ],
)
def test_an_error_names_the_file_the_key_and_the_remedy(content, message):
    with pytest.raises(InputError, match=rf"^a\.yaml.*{re.escape(message)}"):
        validate(Example, content, "a.yaml")


def test_all_errors_are_reported_together():
    with pytest.raises(InputError) as refusal:
        validate(Example, {"control": "stress", "seed": 1}, "a.yaml", "line 3")
    assert [error.place for error in refusal.value.errors] == ['line 3, key "control"', 'line 3, key "seed"']
