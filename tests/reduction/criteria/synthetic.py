"""Simulated peak logs whose crack is known, made without the package's own simulator."""

from dataclasses import dataclass

import numpy as np

from strainfit.model.settings.reduction import DEFAULT_CRITERIA
from strainfit.reduction.criteria.lives import find_lives
from strainfit.reduction.table import CycleTable

SHAPES = {
    "linear": lambda x: x,
    "power 1.5": lambda x: x**1.5,
    "power 2": lambda x: x**2,
    "power 3": lambda x: x**3,
    "exponential": lambda x: np.expm1(4 * x) / np.expm1(4),
    "levelling": lambda x: x**2 * (3 - 2 * x),
}
# Each is the mean stress as a fraction of the amplitude, from the cycle and the fraction of the test that has passed.
MEAN_STRESSES = {
    "none": lambda cycle, age: 0 * age,
    "relaxes early": lambda cycle, age: 0.3 * np.exp(-age / 0.04),
    "relaxes throughout": lambda cycle, age: 0.2 * np.exp(-age / 0.4),
    "relaxes as a power": lambda cycle, age: 0.4 * cycle**-0.2,
    "relaxes steadily": lambda cycle, age: 0.1 - 0.06 * age,
    "climbs": lambda cycle, age: -0.015 * np.exp(-age / 0.12),
    "steps down": lambda cycle, age: -0.01 * (age > 0.4),
    "steps up": lambda cycle, age: 0.01 * (age > 0.4),
}
SOFTENINGS = {
    "none": lambda cycle, age: 0 * age,
    "early": lambda cycle, age: 0.35 * -np.expm1(-age / 0.1),
    "steady": lambda cycle, age: 0.35 * age,
    "logarithmic": lambda cycle, age: 0.35 * np.log(cycle) / np.log(cycle[-1]),
    "late": lambda cycle, age: 0.35 * age**2,
    "hardening": lambda cycle, age: 0.3 * np.expm1(-age / 0.1),
}


@dataclass(frozen=True)
class Log:
    """From the fraction `onset` of the test on, a crack lowers the tensile peak, finally by `fall`.

    `noise` is that of each peak. The tensile peak also gains `climb` along a parabola whose top is at the onset, and
    changes by `step` at the fraction `step_at` of the test. The last third of the fall adds `steep_end` to it.
    """

    cycles: int = 2000
    onset: float = 0.7
    fall: float = 0.5
    shape: str = "power 2"
    noise: float = 0.002
    mean_stress: str = "none"
    softening: str = "none"
    every: int = 1
    spikes: float = 0.0
    serrations: float = 0.0
    wander: float = 0.0
    climb: float = 0.0
    step: float = 0.0
    step_at: float = 0.5
    steep_end: float = 0.0
    ramp_in: int = 0
    after_fracture: int = 0
    seed: int = 0

    def life(self, percent):
        x = np.linspace(0, 1, 20_001)
        return self.cycles * (self.onset + (1 - self.onset) * np.interp(percent / 100, self.crack(x), x))

    def crack(self, x):
        return self.fall * SHAPES[self.shape](x) + self.steep_end * np.maximum(3 * x - 2, 0) ** 2

    def table(self):
        random = np.random.default_rng(self.seed)
        cycle = np.arange(1, self.cycles + 1)
        age = cycle / self.cycles
        amplitude = 400 * (1 - SOFTENINGS[self.softening](cycle, age)) * np.minimum(cycle / (self.ramp_in + 1), 1)
        mean = amplitude * MEAN_STRESSES[self.mean_stress](cycle, age)
        crack = self.crack(np.maximum(age - self.onset, 0) / (1 - self.onset))
        knots = np.linspace(0, 1, 25)
        drift = np.interp(age, knots, random.normal(0, self.wander, len(knots)))
        level = 1 - self.climb * np.maximum(1 - age / self.onset, 0) ** 2 + self.step * (age > self.step_at)
        stresses = np.array([(mean + amplitude) * level * (1 - crack + drift), mean - amplitude])
        stresses = np.hstack([stresses, np.tile([[0.0], [stresses[1, -1]]], self.after_fracture)])
        size = stresses.shape
        stresses *= 1 - random.exponential(self.serrations, size) + 0.4 * (random.random(size) < self.spikes)
        stresses += random.normal(0, 400 * self.noise, size)
        cycle = np.arange(1, size[1] + 1)
        logged = (cycle % self.every == 0) | (cycle == 1)
        return CycleTable(cycle[logged], *stresses[:, logged])

    def found(self, criteria=DEFAULT_CRITERIA):
        return find_lives(self.table(), criteria)


def codes(found):
    return {notice.code for notice in found.notices}
