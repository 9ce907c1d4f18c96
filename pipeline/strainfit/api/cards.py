"""Loading a material card from a file or a dict."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from strainfit.cards.model import Card, Curve
from strainfit.cards.reading import parse_card, read_card


def load_card(card: str | PathLike[str] | Mapping[str, Any], curve: Curve | None = None) -> Card:
    """Load a material card, and check its values for wrong units and typing errors.

    Parameters
    ----------
    card : str, path or dict
        A JSON or YAML file, or a dict with the same keys. `Card` lists the keys. Stresses are in MPa.
    curve : {"median", "design"}, optional
        The strain-life curve to select. The default is the card's own, which is normally the median curve.

    Returns
    -------
    Card
        The card. An unusual value adds to its `warnings`, and an impossible one raises `InputError`.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
    >>> card.name, card.sigma_f, card.b
    ('AISI 4340', 1758.0, -0.0977)
    >>> strainfit.load_card({"modulus": 207000, "epsilon_f": 212}).warnings[0].code
    'large_epsilon_f'
    """
    if not isinstance(card, Mapping):
        return read_card(Path(card), curve)
    return parse_card(dict(card)).on_curve(curve)
