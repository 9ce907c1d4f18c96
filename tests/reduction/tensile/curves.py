"""Simulated tensile curves whose properties are known by construction."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Metal:
    """Stress rises as a power of plastic strain through Rp0.2 to Rm at `uniform`, then sinks along a parabola."""

    modulus: float = 205_000.0
    proof: float = 600.0
    strength: float = 800.0
    uniform: float = 0.08
    elongation: float = 0.18
    at_fracture: float = 560.0

    def curve(self, samples=3000):
        """Strain and stress at even steps of strain, up to the moment of fracture."""
        n = np.log(self.strength / self.proof) / np.log(self.uniform / 0.002)
        rising = np.linspace(0, self.strength, 20_000)
        necking = np.linspace(0, 1, 2000)[1:]
        stress = np.append(rising, self.strength - (self.strength - self.at_fracture) * necking**2)
        plastic = np.append(
            0.002 * (rising / self.proof) ** (1 / n), self.uniform + (self.elongation - self.uniform) * necking
        )
        total = plastic + stress / self.modulus
        strain = np.linspace(0, total[-1], samples)
        return strain, np.interp(strain, total, stress)


STEEL = Metal()
METALS = {
    "steel": STEEL,
    "austenitic": Metal(195_000, 240, 600, 0.45, 0.6, 450),
    "aluminium": Metal(71_000, 480, 560, 0.09, 0.12, 520),
    "copper": Metal(115_000, 70, 220, 0.35, 0.5, 120),
    "hardened": Metal(205_000, 1700, 2100, 0.03, 0.06, 1800),
}


def broken(strain, stress, fall=1, rest=30):
    """The force falls to nothing over `fall` samples, and the machine logs on."""
    after = np.append(np.linspace(stress[-1], 0, fall + 1)[1:], np.zeros(rest))
    return np.append(strain, strain[-1] + 1e-4 * np.arange(1, len(after) + 1)), np.append(stress, after)


def noisy(strain, stress, strain_noise, stress_noise, seed=0):
    generator = np.random.default_rng(seed)
    return strain + generator.normal(0, strain_noise, len(strain)), stress + generator.normal(
        0, stress_noise, len(stress)
    )


def with_toe(strain, stress, slack, until):
    """Grips that seat add `slack` of strain, nearly all of it below the stress `until`. A negative slack is a lag."""
    return strain + slack * (1 - np.exp(-4 * np.maximum.accumulate(stress) / until)), stress


def unloaded(strain, stress, at, modulus, depth=0.95):
    """An elastic loop down and back up at the strain `at`."""
    place = np.searchsorted(strain, at)
    fall = stress[place] * depth * (1 - np.abs(np.linspace(-1, 1, 101)))
    return np.insert(strain, place, strain[place] - fall / modulus), np.insert(stress, place, stress[place] - fall)
