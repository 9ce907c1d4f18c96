import json
from pathlib import Path

import jsonschema
import pytest

from strainfit.cards.writing import card_schema
from tests.cards.samples import AISI_4340, CHABOCHE, DESIGN

PUBLISHED = json.loads((Path(__file__).parents[2] / "docs" / "card.schema.json").read_text(encoding="utf-8"))


def test_the_published_schema_is_current():
    assert card_schema() == PUBLISHED, "CONTRIBUTING.md says how to regenerate it"
    jsonschema.Draft202012Validator.check_schema(PUBLISHED)


def test_a_typed_card_is_valid():
    jsonschema.validate(AISI_4340, PUBLISHED)
    jsonschema.validate(AISI_4340 | {"$schema": "card.schema.json", "design": DESIGN, "chaboche": CHABOCHE}, PUBLISHED)


@pytest.mark.parametrize("mistake", [{"b": 0.1}, {"modulus": 207}, {"sigmaf": 1}, {"schema": 2}, {"n": 7}, {"K": "x"}])
def test_a_typing_error_is_invalid(mistake):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(AISI_4340 | mistake, PUBLISHED)
