"""Simulated campaigns with and without a fatigue limit, whose true lives and limits are known."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from strainfit.calibration.fit import calibrate
from strainfit.laws.strain_life import StrainLife
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

MODULUS = 205_000.0
STEEL = StrainLife(MODULUS, sigma_f=950.0, b=-0.09, epsilon_f=0.35, c=-0.55)


def basquin(stress, own_limit=0.0):
    """An S-N line with k = 8."""
    return 1.2e6 * (stress / 300) ** -8.0


def two_slopes(stress, own_limit=0.0):
    """The slope changes from k = 8 to 2k − 1 at 400,000 cycles, and there is no limit."""
    line = basquin(stress)
    return np.maximum(line, 4e5 * (line / 4e5) ** (15 / 8))


def gradual(stress, own_limit):
    """A curve that approaches the limit gradually, as in the model of Pascual and Meeker."""
    return 1e5 * (np.maximum(stress - own_limit, 1e-9) / 100) ** -1.2


def strain_life(strain, own_limit=0.0):
    return STEEL.cycles(strain)


@dataclass(frozen=True)
class Series:
    """`curve(amplitude, own_limit)` is the median life. A specimen at or below its own limit never fails.

    `limit_scatter` is the standard deviation of ln limit, and `scatter` that of log10 life at the highest amplitude. It
    grows by the factor `growth` towards the lowest. `staircase` is the number of further tests and their step.
    `early` is the fraction of tests that are stopped at a random time. A `skewed` limit has a Weibull distribution.
    """

    curve: Callable
    amplitudes: tuple[float, ...]
    limit: float = 0.0
    limit_scatter: float = 0.04
    scatter: float = 0.15
    growth: float = 1.0
    stop: float = 1e7
    staircase: tuple[int, float] = (0, 0.0)
    early: float = 0.0
    skewed: bool = False

    @property
    def is_strain_life(self):
        return self.curve is strain_life

    def median_life(self, amplitude):
        return float(self.curve(amplitude, self.limit))

    def strength(self):
        """The amplitude at which half of the specimens reach the cycle limit."""
        low = self.limit * (1 + 1e-9) or min(self.amplitudes, default=300) / 3
        if self.median_life(low) < self.stop:
            return self.limit
        return brentq(lambda amplitude: self.median_life(amplitude) - self.stop, low, 10 * low)

    def campaign(self, generator):
        tests = [self._test(generator, amplitude, index) for index, amplitude in enumerate(self.amplitudes)]
        count, step = self.staircase
        amplitude = self.strength() + step * generator.uniform(-1.5, 1.5) if count else 0
        for _ in range(count):
            tests.append(self._test(generator, round(amplitude, 6), len(tests)))
            amplitude += step if tests[-1].runout else -step
        return tests

    def _test(self, generator, amplitude, index):
        skewed = np.log(generator.exponential() / np.log(2)) / 1.28  # a median of 0 and a deviation of 1
        own_limit = self.limit * np.exp(self.limit_scatter * (skewed if self.skewed else generator.standard_normal()))
        scatter = self.scatter
        if self.growth != 1:
            ends = np.log([min(self.amplitudes), max(self.amplitudes)])
            scatter *= self.growth ** np.interp(np.log(amplitude), ends, [1, 0])
        median = float(self.curve(amplitude, own_limit))
        life = median * 10 ** (scatter * generator.standard_normal()) if amplitude > own_limit else np.inf
        stop = min(self.stop, median * generator.uniform(0.2, 1.5)) if generator.random() < self.early else self.stop
        amplitudes = {"stress_amplitude": amplitude}
        if self.is_strain_life:
            stress = float(STEEL.stress_amplitude(median)) * generator.lognormal(0, 0.015)
            amplitudes = {"strain_amplitude": amplitude, "stress_amplitude": stress}
        return Observation(specimen=f"S{index + 1:02}", cycles=min(life, stop), runout=life > stop, **amplitudes)


def finite_lives(series, tests):
    """The fitted life at the highest, the middle and the lowest amplitude that is clearly above the limit."""
    finite = [amplitude for amplitude in series.amplitudes if amplitude > 1.15 * series.limit]
    if not finite:
        return {}
    amplitudes = np.geomspace(max(finite), min(finite), 3)
    curve = calibrate(tests, MODULUS, CalibrationSettings(), seed=0, brief=True).life_curve
    return {point.amplitude: point.cycles for point in curve.points(amplitudes)} if curve else {}


def levels(*pairs):
    """Each pair is an amplitude and its number of tests."""
    return tuple(amplitude for amplitude, count in pairs for _ in range(count))


STRAINS = levels((0.01, 2), (0.006, 2), (0.004, 2), (0.0025, 2), (0.0018, 3), (0.0015, 3))
STRESSES = levels((440, 3), (400, 3), (360, 3), (320, 4), (300, 4), (285, 4))
FINITE_ZONE = levels((460, 3), (410, 3), (360, 3))
PEARL_STRING = tuple(np.geomspace(480, 260, 12))
LONG_STRAINS = levels((0.01, 3), (0.005, 3), (0.0025, 3), (0.0015, 3), (0.00105, 3))
LONG_STRESSES = levels((420, 3), (360, 3), (300, 3), (260, 3), (230, 3))

WITH_LIMIT = {
    "strain-life": Series(strain_life, STRAINS, 0.0017),
    "S-N": Series(basquin, STRESSES, 305),
    "S-N and staircase": Series(basquin, FINITE_ZONE, 305, staircase=(15, 12)),
    "staircase alone": Series(basquin, (), 305, staircase=(15, 12)),
    "staircase, coarse steps": Series(basquin, (), 305, limit_scatter=0.02, staircase=(12, 20)),
    "one test per level": Series(basquin, PEARL_STRING, 305),
    "some stopped early": Series(basquin, STRESSES, 305, early=0.2),
    "stopped at 2e6": Series(basquin, STRESSES, 305, stop=2e6),
    "no scatter of the limit": Series(strain_life, STRAINS, 0.0017, limit_scatter=0.0),
    "wide, skewed limit": Series(basquin, STRESSES, 305, limit_scatter=0.1, skewed=True),
    "growing scatter": Series(strain_life, STRAINS, 0.0017, scatter=0.1, growth=3),
    "gradual approach": Series(gradual, STRESSES, 305),
    "gradual, 63 tests": Series(gradual, STRESSES * 3, 305),
}
WITHOUT_LIMIT = {
    "strain-life": Series(strain_life, LONG_STRAINS),
    "strain-life, stopped at 2e5": Series(strain_life, STRAINS, stop=2e5),
    "strain-life, growing scatter": Series(strain_life, LONG_STRAINS, scatter=0.1, growth=4),
    "S-N": Series(basquin, LONG_STRESSES),
    "S-N, 60 tests": Series(basquin, LONG_STRESSES * 4, scatter=0.25),
    "S-N, six tests": Series(basquin, levels((420, 2), (320, 2), (230, 2))),
    "S-N and staircase": Series(basquin, FINITE_ZONE, staircase=(15, 12)),
    "S-N, growing scatter": Series(basquin, LONG_STRESSES, scatter=0.12, growth=4),
    "S-N, some stopped early": Series(basquin, LONG_STRESSES, early=0.3),
    "S-N with two slopes": Series(two_slopes, levels((440, 3), (390, 3), (345, 3), (305, 3), (275, 3))),
}
