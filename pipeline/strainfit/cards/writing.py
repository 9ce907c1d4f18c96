"""Writing a card as JSON or YAML."""

import json
from pathlib import Path
from typing import Any

import yaml

from strainfit.cards.model import Card
from strainfit.core.errors import InputError
from strainfit.core.output import write_file


class _Dumper(yaml.SafeDumper):
    """Quotes text that begins like a number. PyYAML leaves 1e5 unquoted, and YAML 1.2 reads it as a number."""

    def represent_text(self, text: str) -> yaml.ScalarNode:
        style = '"' if text.startswith(tuple("0123456789+-.")) or not text.isprintable() else None
        return self.represent_scalar("tag:yaml.org,2002:str", text, style)


_Dumper.add_representer(str, _Dumper.represent_text)


def card_text(card: Card, file_type: str = "json") -> str:
    """JSON or YAML, without the empty keys."""
    content = {key: value for key, value in card.model_dump(mode="json").items() if value not in (None, {})}
    if file_type == "json":
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"
    return yaml.dump(content, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)


def file_type_of(path: Path) -> str:
    suffix = path.suffix.lower()
    if suffix not in (".json", ".yaml", ".yml"):
        raise InputError("A card can be written only as JSON or YAML.", "Use a name that ends in .json or .yaml.", path)
    return "json" if suffix == ".json" else "yaml"


def card_schema() -> dict[str, Any]:
    """The JSON Schema that is published as docs/card.schema.json."""
    schema = Card.model_json_schema()
    schema["properties"]["$schema"] = {"type": "string", "description": "For editors; strainfit ignores it."}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def write_output(path: Path, text: str) -> None:
    """Write a file that the user named."""
    try:
        write_file(path, text)
    except OSError as error:
        raise InputError(f"The file cannot be written: {error.strerror}.", "Choose another path.", path) from None
