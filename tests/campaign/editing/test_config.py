import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit.campaign.editing.config import Renamed, edited_config, lookup
from strainfit.core.errors import InputError
from strainfit.io.documents import parse_yaml

CONFIG = """\
# Ours
title: 'Old'   # shown on top
Material:
    name: Steel
    modulus: 2e5  # measured
    # poisson: 0.3

groups:
  cold: {temperature: 20, material: {modulus: 210000}}
  hot:
reduction:
  criteria:
    - onset
    - fracture
# The end
"""


def edit(changes, text=CONFIG):
    return edited_config(Path("config.yaml"), text.encode(), changes.items()).decode()


@pytest.mark.parametrize(
    ("keys", "value", "old", "new"),
    [
        ("title", "New", "'Old'", "New"),
        ("title", "007", "'Old'", '"007"'),
        ("material.modulus", 205000, "2e5", "205000"),
        ("material.modulus", None, "modulus: 2e5  #", "#"),
        ("material.name", None, "    name: Steel\n", ""),
        ("material.poisson", 0.29, "# measured\n", "# measured\n    poisson: 0.29\n"),
        ("groups.cold.material.poisson", 0.3, "210000}", "210000, poisson: 0.3}"),
        ("groups.cold.temperature", None, "temperature: 20, ", ""),
        ("groups.cold.material", None, ", material: {modulus: 210000}", ""),
        ("groups.hot.material.modulus", 1000, "  hot:\n", "  hot:\n    material:\n      modulus: 1000\n"),
        ("groups.850C", {}, "  hot:\n", '  hot:\n  "850C":\n'),
        ("groups.cold", Renamed("20 °C"), "cold:", '"20 °C":'),
        ("reduction.criteria", ["onset"], "\n    - onset\n    - fracture", " [onset]"),
        ("report.author", "A: B #1", "# The end\n", '# The end\nreport:\n  author: "A: B #1"\n'),
        ("report.author", None, "Ours", "Ours"),
    ],
)
def test_only_the_entry_changes(keys, value, old, new):
    assert edit({tuple(keys.split(".")): value}) == CONFIG.replace(old, new)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_and_the_line_ends_stay(encoding):
    text = "# 20 °C\r\nmaterial:\r\n  name: A"
    edited = edited_config(Path("c.yaml"), text.encode(encoding), [(("material", "poisson"), 0.3)])
    assert edited == f"{text}\r\n  poisson: 0.3\r\n".encode(encoding)


def test_a_file_of_comments_gets_its_first_key():
    assert edit({("material", "name"): "A"}, "# nothing yet\n") == "# nothing yet\nmaterial:\n  name: A\n"


def test_json_stays_json():
    edited = edited_config(Path("config.json"), b'{"title": "A"}', [(("material", "modulus"), 2e5)])
    assert json.loads(edited) == {"title": "A", "material": {"modulus": 2e5}}


def test_a_change_that_an_alias_would_spread_is_refused():
    text = "groups:\n  a: &same {temperature: 20}\n  b: *same\n"
    with pytest.raises(InputError, match="text editor"):
        edit({("groups", "a", "temperature"): 30}, text)


@given(st.text(st.characters(categories=("L", "N", "P", "S"), include_characters=" "), min_size=1, max_size=12))
def test_any_text_stays_text(text):
    for keys in (("title",), ("groups", "cold", "material", "name")):
        assert lookup(parse_yaml(edit({keys: text})), keys) == text
