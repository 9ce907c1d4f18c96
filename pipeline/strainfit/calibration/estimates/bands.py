"""The error bands of the estimates, measured on published steels. benchmarks/estimates.py writes scores.json."""

import json
from functools import cache
from pathlib import Path

import numpy as np

from strainfit.calibration.estimates.methods import Constants
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Result

LIVES = (100, 1_000, 10_000, 100_000, 1_000_000)
SCORES_FILE = Path(__file__).with_name("scores.json")

# The errors are much larger above this tensile strength in MPa, so one band for all steels would be too narrow there.
HARDENED_STRENGTH = 1200.0
# The keys of scores.json, and the words that describe each class after "steels".
STEEL_CLASSES = {
    "all": "of any strength",
    "ordinary": f"with Rm up to {HARDENED_STRENGTH:.0f} MPa",
    "hardened": f"with Rm above {HARDENED_STRENGTH:.0f} MPa",
}


class Score(Result):
    """The 2.5, 50 and 97.5 % quantiles of published life / estimated life, at each estimated life in LIVES."""

    metals: int
    low: list[float]
    median: list[float]
    high: list[float]


def amplitudes(constants: Constants, modulus: float | None) -> FloatArray:
    """The strain amplitudes at which an estimate gives LIVES. They are plastic strains if it has no elastic line."""
    reversals = 2.0 * np.array(LIVES)
    plastic = constants["epsilon_f"] * reversals ** constants["c"]
    if "b" not in constants or modulus is None:
        return plastic
    return plastic + constants["sigma_f"] / modulus * reversals ** constants["b"]


def strength_class(tensile_strength: float | None) -> str:
    """The key in STEEL_CLASSES of the steels whose band applies."""
    if tensile_strength is None:
        return "all"
    return "ordinary" if tensile_strength <= HARDENED_STRENGTH else "hardened"


@cache
def score_of(name: str, steels: str) -> Score | None:
    """None if this estimate was not scored on this class of steels."""
    score = json.loads(SCORES_FILE.read_text(encoding="utf-8")).get(name, {}).get(steels)
    return Score(**score) if score else None
