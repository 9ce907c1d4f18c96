"""A material card, from a file or typed in."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from strainfit.cards.model import Card, Curve
from strainfit.cards.reading import parse_card, read_card


def load_card(card: str | PathLike[str] | Mapping[str, Any], curve: Curve | None = None) -> Card:
    """The card in a JSON or YAML file, or in a dict with the same keys. `curve="design"` takes its design curve."""
    if not isinstance(card, Mapping):
        return read_card(Path(card), curve)
    return parse_card(dict(card)).on_curve(curve)
