"""Voce-Chaboche plasticity in uniaxial stress."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Chaboche:
    modulus: float
    sigma_0: float
    Q: float
    b: float
    backstresses: tuple[tuple[float, float], ...]
