"""How far each estimate missed the published curves of real steels. benchmarks/estimates.py writes the scores."""

import json
from functools import cache
from pathlib import Path

import numpy as np

from strainfit.calibration.estimates.methods import Constants
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Result

LIVES = (100, 1_000, 10_000, 100_000, 1_000_000)
SCORES_FILE = Path(__file__).with_name("scores.json")

# Every estimate misses hardened steels by far more, so one band for all would be too narrow for them.
HARDENED = 1200.0
ANY_STRENGTH = "of any strength"


class Score(Result):
    """The 2.5, 50 and 97.5 % points of published life over estimated life, where the estimate gives LIVES."""

    metals: int
    low: list[float]
    median: list[float]
    high: list[float]


def amplitudes(constants: Constants, modulus: float | None) -> FloatArray:
    """The strains at which an estimate gives LIVES: plastic ones, if it has no elastic line."""
    reversals = 2.0 * np.array(LIVES)
    plastic = constants["epsilon_f"] * reversals ** constants["c"]
    if "b" not in constants or modulus is None:
        return plastic
    return plastic + constants["sigma_f"] / modulus * reversals ** constants["b"]


def strength_class(tensile_strength: float | None) -> str:
    """The class of steels whose band applies, as words that can follow "steels"."""
    if tensile_strength is None:
        return ANY_STRENGTH
    return f"with Rm {'up to' if tensile_strength <= HARDENED else 'above'} {HARDENED:.0f} MPa"


@cache
def score_of(name: str, steels: str) -> Score | None:
    scores = json.loads(SCORES_FILE.read_text(encoding="utf-8"))
    return Score(**scores[name][steels]) if name in scores else None
