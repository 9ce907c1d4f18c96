"""Simulated campaigns at several stress ratios, whose Walker exponent and constants at R = −1 are known."""

from dataclasses import dataclass

import numpy as np

from strainfit.laws.strain_life import StrainLife
from strainfit.model.observation import Observation

MODULUS = 205_000.0
STEEL = StrainLife(MODULUS, sigma_f=950.0, b=-0.09, epsilon_f=0.35, c=-0.55)


@dataclass(frozen=True)
class RatioPlan:
    """`count` tests at each stress ratio, whose median lives span `lives`.

    `scatter` is the standard deviation of log10 life at the shortest life, and grows by the factor `growth`. `bend`
    curves the S-N line. `limit` is a fatigue limit in equivalent stress. With `has_strain`, the strain is controlled,
    and the stress is measured with an error of 2 %. `rule` is the true mean stress rule. `compressive_gamma` replaces
    `gamma` below R = −1. With `staggered`, each further ratio is tested at ten times longer lives.
    """

    ratios: tuple[float, ...] = (-1, 0.1)
    count: int = 6
    gamma: float = 0.65
    lives: tuple[float, float] = (1e4, 2e6)
    scatter: float = 0.15
    growth: float = 1.0
    stop: float = np.inf
    bend: float = 0.0
    limit: float = 0.0
    heavy_tails: bool = False
    has_strain: bool = False
    staggered: bool = False
    rule: str = "walker"
    compressive_gamma: float | None = None

    def strength(self, cycles):
        """The stress amplitude at R = −1 that has this median life."""
        return STEEL.stress_amplitude(cycles) * np.exp(self.bend * np.log(cycles / 1e5) ** 2)

    def campaign(self, generator):
        tests = []
        for index, ratio in enumerate(self.ratios):
            for median in np.geomspace(*self.lives, self.count) * (10**index if self.staggered else 1):
                tests.append(self._test(generator, ratio, median, f"S{len(tests) + 1:02}"))
        return tests

    def _test(self, generator, ratio, median, name):
        equivalent, per_amplitude = float(self.strength(median)), (1 + ratio) / (1 - ratio)
        gamma = self.compressive_gamma if ratio < -1 and self.compressive_gamma else self.gamma
        stress = equivalent / (1 + per_amplitude) ** (1 - gamma)
        if self.rule == "morrow":
            stress = equivalent / (1 + per_amplitude * equivalent / STEEL.sigma_f)
        scatter = self.scatter * self.growth ** np.interp(np.log(median), np.log(self.lives), [0, 1])
        error = generator.standard_t(3) / np.sqrt(3) if self.heavy_tails else generator.standard_normal()
        life = median * 10 ** (scatter * error) if equivalent > self.limit * generator.lognormal(0, 0.04) else np.inf
        load = {"stress_amplitude": stress, "mean_stress": per_amplitude * stress}
        if self.has_strain:
            load["strain_amplitude"] = float(STEEL.compatible_curve().strain(stress))
            load["stress_amplitude"] *= generator.lognormal(0, 0.02)
        return Observation(specimen=name, cycles=min(life, self.stop), runout=life > self.stop, **load)


THREE_RATIOS = (-1, 0.1, 0.5)
PLANS = {
    "2 ratios, 8 tests": RatioPlan(count=4),
    "2 ratios, 12 tests": RatioPlan(),
    "3 ratios, 30 tests": RatioPlan(THREE_RATIOS, 10, gamma=0.45),
    "no test at R = -1": RatioPlan((0, 0.5)),
    "a third are runouts": RatioPlan(THREE_RATIOS, stop=4e5),
    "strain control": RatioPlan((-1, -0.4, 0), lives=(500, 2e5), has_strain=True),
    "strain control, runouts": RatioPlan((-1, -0.4, 0), lives=(500, 2e5), has_strain=True, stop=1e5),
    "fatigue limit": RatioPlan(THREE_RATIOS, 8, lives=(1e4, 5e6), limit=260, stop=1e7),
    "growing scatter": RatioPlan(THREE_RATIOS, scatter=0.1, growth=4),
    "heavy tails": RatioPlan(THREE_RATIOS, heavy_tails=True),
    "curved, staggered lives": RatioPlan(THREE_RATIOS, 8, lives=(1e3, 1e5), bend=0.004, staggered=True),
    "another γ in compression": RatioPlan((-1, 0.1, -4), gamma=0.45, compressive_gamma=0.75),
}
