"""Cards as a user would type them, and a reader of keyword cards."""

import json

from strainfit.cards.formats.registry import write_solver_card
from strainfit.cards.model import Card

AISI_4340 = {
    "name": "AISI 4340", "modulus": 207000, "poisson": 0.333, "sigma_f": 1758, "b": -0.0977, "epsilon_f": 2.12,
    "c": -0.774, "K": 1655, "n": 0.131,
}  # fmt: skip
STRENGTHS = {"yield_strength": 1103, "tensile_strength": 1172}
DESIGN = {"label": "R90C90", "sigma_f": 1600, "b": -0.1, "epsilon_f": 1.4, "c": -0.78}
CHABOCHE = {
    "modulus": 207000,
    "sigma_0": 200,
    "Q": 50,
    "b": 10,
    "backstresses": [{"C": 60000, "gamma": 600}, {"C": 20000, "gamma": 100}, {"C": 2000, "gamma": 5}],
}
SCATTER = {"elastic": 0.02, "plastic": 0.11, "cyclic": 0.07}
PER_MEGAPASCAL = {"mm-MPa": 1, "SI": 1e6, "inch-psi": 145.0377377}


def card(**changes):
    return Card.model_validate(AISI_4340 | STRENGTHS | {"chaboche": CHABOCHE, "scatter": SCATTER} | changes)


def text(format, units="mm-MPa", **changes):
    return write_solver_card(card(**changes), format, units).text


def typed(folder, **changes):
    """A file of the plain card. A change to None leaves that key out."""
    path = folder / "card.json"
    content = {key: value for key, value in (AISI_4340 | changes).items() if value is not None}
    path.write_text(json.dumps(content), encoding="utf-8")
    return path


def keywords(text):
    """The rows of numbers under each keyword line."""
    blocks = {}
    for line in text.splitlines():
        if not line.startswith("*"):
            blocks[next(reversed(blocks))].append([float(number) for number in line.split(",")])
        elif not line.startswith("**"):
            blocks[line] = []
    return blocks
